#include "app/core/bus/scan.h"

#include "app/core/bus/hooks.h"
#include "app/core/bus/parts.h"
#include "app/core/bus/scan-pass.h"
#include "proto/error.h"

#include <glib/gi18n.h>

#define N_PASSES G_N_ELEMENTS (((SbIdentifier *) NULL)->probe_ops)
/* A motor that is missed runs on, so a stop asks more often. */
#define STOP_PASSES 4
/* Once frames have been seen to get lost. With a third of them lost, one motor in 3,500 is missed.
 */
#define LOSSY_PASSES 8

typedef struct
{
  SbBus *bus;
  const SbScanOptions *options;
  SbScan *scan;
  GArray *admitted; /* handles, of shared IDs too */
  gboolean noisy;
  gboolean lossy;
  guint64 n_troubles; /* at the start */
} Scanner;

void
sb_scan_free (SbScan *self)
{
  g_array_unref (self->motors);
  g_array_unref (self->others);
  g_array_unref (self->remarks);
  g_free (self->advice);
  g_free (self);
}

static void
add_other (Scanner *self, const SbFinding *finding, SbOtherKind kind, const char *reason)
{
  g_autofree char *hex = sb_bytes_to_hex (finding->frame.data, finding->frame.length);
  SbOther other = { finding->id, kind };

  g_strlcpy (other.reason, reason, sizeof other.reason);
  if (finding->frame.can_id != 0 || (finding->frame.flags & SB_FRAME_EXTENDED))
    g_snprintf (other.evidence, sizeof other.evidence, "%0*X: %s",
                sb_frame_count_id_digits (&finding->frame), finding->frame.can_id, hex);
  else
    g_strlcpy (other.evidence, hex, sizeof other.evidence);
  g_debug ("Scan: ID %u is no usable motor (kind %d), by the reply %s", other.id, kind,
           other.evidence);
  g_array_append_val (self->scan->others, other);
}

static void
stop (Scanner *self, SbNode *node)
{
  const SbBusHooks *hooks = sb_bus_get_hooks (self->bus);

  hooks->stop (node, hooks->data);
}

static void
admit (Scanner *self, const SbFinding *finding, const SbDialect *dialect, SbPresence presence)
{
  SbMotor motor = { .id = finding->id,
                    .dialect = *dialect,
                    .identity = finding->probe.identity,
                    .presence = presence };
  SbNode *node = sb_units_admit (sb_bus_get_units (self->bus), &motor, self->scan->remarks);
  guint handle = sb_node_get_motor (node)->handle;

  if (sb_bus_get_scan_mode (self->bus) == SB_SCAN_STOPPING &&
      !sb_device_is_halting (&sb_node_get_motor (node)->device))
    stop (self, node);
  g_debug ("Scan: ID %u speaks %s with traits 0x%x, and has handle %u", motor.id,
           dialect->protocol->name, dialect->traits, handle);
  g_array_append_val (self->admitted, handle);
  if (presence == SB_PRESENCE_ANSWERING)
    g_array_append_val (self->scan->motors, handle);
}

static gboolean
is_admitted (const Scanner *self, guint id)
{
  for (guint i = 0; i < self->admitted->len; i++)
    if (sb_bus_get_motor (self->bus, g_array_index (self->admitted, guint, i))->id == id)
      return TRUE;
  return FALSE;
}

static void
take_finding (Scanner *self, const SbScanPass *pass, const SbFinding *finding)
{
  const SbProbe *probe = &finding->probe;

  if (finding->shared)
    add_other (
        self, finding, SB_OTHER_SHARED_ID,
        _ ("Duplicate ID: two motors answer on it. Disconnect one, and give the other a new ID."));
  else if (finding->garbled)
    add_other (self, finding, SB_OTHER_SHARED_ID,
               _ ("Garbled replies, most likely from two motors with a duplicate ID. Disconnect "
                  "all but one, and scan again."));
  else if (probe->verdict == SB_VERDICT_MOTOR)
    admit (self, finding, &probe->dialect, SB_PRESENCE_ANSWERING);
  else
    add_other (self, finding,
               probe->verdict == SB_VERDICT_FOREIGN ? SB_OTHER_FOREIGN : SB_OTHER_UNIDENTIFIED,
               probe->reason);

  /* Motors that share an ID can still be stopped, if they are known to be ours. */
  if ((finding->shared ||
       (finding->garbled && self->options->stop && !is_admitted (self, finding->id))) &&
      (probe->verdict == SB_VERDICT_PENDING || probe->verdict == SB_VERDICT_MOTOR))
    admit (self, finding, &pass->identifier->dialect, SB_PRESENCE_SHARED);
}

static void
prepare_admissions (Scanner *self, const SbScanPass *pass)
{
  const SbFinding *last = &pass->findings[pass->identifier->dialect.protocol->ids.max];

  for (const SbFinding *finding = pass->findings; finding <= last; finding++)
    if (finding->probe.verdict == SB_VERDICT_MOTOR && !finding->shared && !finding->garbled)
      sb_units_prepare_admission (sb_bus_get_units (self->bus),
                                  &(SbMotor){ .id = finding->id,
                                              .dialect = finding->probe.dialect,
                                              .identity = finding->probe.identity });
}

/* Probes of empty IDs are not among these. */
static guint64
count_troubles (const SbBus *bus)
{
  return sb_bus_get_traffic (bus)->timeouts + sb_bus_get_traffic (bus)->retried +
         (sb_bus_is_linked (bus) ? sb_bus_get_wire (bus)->link->n_refused : 0);
}

static gboolean
found_nothing (const Scanner *self)
{
  return self->scan->motors->len == 0 && self->scan->others->len == 0;
}

static guint
count_passes (const Scanner *self)
{
  const SbScanOptions *options = self->options;
  gboolean is_can = sb_address_get_medium (sb_bus_get_address (self->bus)) == SB_MEDIUM_CAN;
  gboolean is_one = sb_id_set_count (options->ids) == 1;

  if (is_one && !found_nothing (self))
    return N_PASSES;
  if (self->lossy || count_troubles (self->bus) != self->n_troubles ||
      (options->stop && (is_can || is_one || found_nothing (self))))
    return LOSSY_PASSES;
  return options->stop || (is_one && !options->other_rates) ? STOP_PASSES : N_PASSES;
}

static gboolean
scan_present_rate (Scanner *self, GError **error)
{
  g_autoptr (GPtrArray) identifiers = sb_identifiers_list (
      sb_address_get_medium (sb_bus_get_address (self->bus)), self->options->protocol);
  g_autofree SbIdSet *settled = g_new0 (SbIdSet, identifiers->len);
  double n_planned = 0;
  guint n_done = 0;
  SbIdSet late = { 0 };

  for (guint i = 0; i < identifiers->len * N_PASSES; i++)
    n_planned +=
        ((const SbIdentifier *) identifiers->pdata[i / N_PASSES])->probe_ops[i % N_PASSES] !=
        SB_OP_UNKNOWN;

  /* The IDs whose replies came too late are asked once more at the end. */
  for (guint i = 0; i < identifiers->len * (count_passes (self) + N_PASSES); i++)
    {
      guint index = i % identifiers->len;
      guint lap = i / identifiers->len;
      const SbIdentifier *identifier = identifiers->pdata[index];
      SbOp probe_op = identifier->probe_ops[lap % N_PASSES];
      gboolean is_repeat = lap >= N_PASSES || probe_op == SB_OP_UNKNOWN;
      SbIdRange range = identifier->dialect.protocol->ids;
      SbIdSet ids = sb_id_set_intersect (self->options->ids, sb_id_set_of_range (range));
      g_autofree SbFinding *findings = g_new0 (SbFinding, range.max + 1);
      SbScanPass pass;

      if (lap >= count_passes (self))
        ids = sb_id_set_subtract (sb_id_set_intersect (ids, late), settled[index]);
      if (sb_id_set_is_empty (ids) ||
          (probe_op == SB_OP_UNKNOWN && count_passes (self) == N_PASSES))
        continue;
      pass = (SbScanPass){ self->bus,
                           self->options,
                           identifier,
                           probe_op != SB_OP_UNKNOWN ? probe_op : identifier->probe_ops[0],
                           MIN (n_done / n_planned, 1),
                           MIN ((n_done + 1) / n_planned, 1),
                           is_repeat,
                           findings };
      n_done++;
      if (!sb_scan_pass_run (&pass, sb_id_set_subtract (ids, settled[index]), error))
        return FALSE;

      self->noisy |= pass.noisy;
      late = sb_id_set_unite (late, pass.late);
      prepare_admissions (self, &pass);
      SB_FOR_EACH_ID (id, ids)
        if (sb_id_set_has (pass.answered, id) || (findings[id].garbled && !pass.noisy))
          {
            /* Only the earliest units answer none but the last probe. */
            self->lossy |=
                lap > 0 && sb_id_set_has (pass.answered, id) &&
                sb_dialect_can (&findings[id].probe.dialect, identifier->probe_ops[0], 0);
            sb_id_set_add (&settled[index], id);
            take_finding (self, &pass, &findings[id]);
          }
    }
  return TRUE;
}

static gboolean
listen_then_scan (Scanner *self, GError **error)
{
  if (!self->options->share_bus && !self->options->stop && sb_scan_detect_controller (self->bus))
    {
      g_set_error_literal (
          error, SB_ERROR, SB_ERROR_BUSY,
          _ ("Another controller is talking to the motors on this bus, and could mistake "
             "Servobench’s traffic for its own. Stop it first, or only listen."));
      return FALSE;
    }
  return scan_present_rate (self, error);
}

static gboolean
scan_other_rates (Scanner *self, GError **error)
{
  const SbWire *wire = sb_bus_get_wire (self->bus);
  g_autoptr (GArray) rates = sb_protocols_list_bitrates (wire->link->medium);
  guint first = wire->bitrate;
  gboolean sound = TRUE;

  /* A virtual interface has no rate to change. */
  if (wire->link->bitrate == 0)
    return TRUE;
  for (const guint *rate = (guint *) rates->data; sound && *rate != 0 && found_nothing (self);
       rate++)
    {
      g_autoptr (GError) cause = NULL;

      if (sb_bitrates_agree (*rate, first))
        continue;
      if (sb_bus_set_bitrate (self->bus, *rate, &cause))
        sound = listen_then_scan (self, error);
      /* Anything else is a rate that this adapter lacks. */
      else if (wire->link == NULL || g_error_matches (cause, SB_ERROR, SB_ERROR_PERMISSION))
        {
          g_propagate_error (error, g_steal_pointer (&cause));
          sound = FALSE;
        }
    }
  if (found_nothing (self) && wire->link != NULL && !sb_bitrates_agree (wire->bitrate, first))
    sb_bus_set_bitrate (self->bus, first, NULL);
  return sound;
}

static const char *
advise (const Scanner *self, const SbLinkHealth *health)
{
  if (sb_address_get_medium (sb_bus_get_address (self->bus)) == SB_MEDIUM_RS485)
    return self->noisy ? _ ("Only garbled bytes came back. Check the baud rate, that A and B are "
                            "not swapped, the termination and the ground.")
                       : _ ("Nothing answers. Check the motor’s power, that A and B are not "
                            "swapped, the ground, the baud rate and the ID.");
  if (health->state == SB_CAN_STATE_BUS_OFF || health->n_bus_offs > 0)
    return _ ("The CAN controller went bus-off after too many errors. Check for a short, swapped "
              "wires or a wrong bit rate, then restart the bus in the Diagnose view, or with "
              "“servobench-cli health --restart-bus”.");
  if (health->ack == SB_ACK_MISSING)
    return _ (
        "No device acknowledges the frames sent, so none is powered and connected at this bit "
        "rate. Check the motor’s power, CAN-H and CAN-L, the 120 Ω terminators and the bit rate.");
  if (health->ack == SB_ACK_SEEN)
    return _ ("A device acknowledges the frames sent, so the wiring and the bit rate are right, "
              "but nothing answers. Check the ID, and that the motor uses a supported protocol.");
  return _ ("Nothing answers, and this adapter cannot tell whether its frames are received. Check "
            "the motor’s power, CAN-H and CAN-L, the 120 Ω terminators, the bit rate and the ID.");
}

/* A motor that the user has named may hear a stop although none of its replies gets through. */
static void
stop_unseen (Scanner *self)
{
  const SbScanOptions *options = self->options;
  SbMotor motor = { .id = sb_id_set_get_only (options->ids),
                    .presence = SB_PRESENCE_SILENT,
                    .envelope = sb_envelope_get_default (options->protocol) };

  if (!options->stop || options->protocol == NULL || sb_id_set_count (options->ids) != 1)
    return;
  motor.dialect = (SbDialect){ options->protocol, options->protocol->identifier->dialect.traits };
  stop (self, sb_node_list_add (sb_bus_get_nodes (self->bus), &motor));
}

static gint
compare_motors (gconstpointer a, gconstpointer b, gpointer bus)
{
  return sb_bus_get_motor (bus, *(const guint *) a)->id -
         sb_bus_get_motor (bus, *(const guint *) b)->id;
}

static gint
compare_others (gconstpointer a, gconstpointer b)
{
  return ((const SbOther *) a)->id - ((const SbOther *) b)->id;
}

static void
retire_missing (Scanner *self)
{
  for (guint handle = 1; handle <= sb_bus_count_motors (self->bus); handle++)
    {
      const SbMotor *motor = sb_bus_get_motor (self->bus, handle);
      const SbProtocol *named = self->options->protocol;
      gboolean missing = sb_id_set_has (self->options->ids, motor->id) &&
                         (named == NULL || sb_protocols_are_kin (named, motor->dialect.protocol));

      for (guint i = 0; i < self->admitted->len; i++)
        missing &= g_array_index (self->admitted, guint, i) != handle;
      /* One that we moved must go on being told to stop. */
      if (missing && !motor->device.driven)
        sb_node_set_presence (sb_bus_get_node (self->bus, handle), SB_PRESENCE_GONE);
    }
}

static void
conclude (Scanner *self)
{
  GArray *motors = self->scan->motors;

  retire_missing (self);
  g_array_sort_with_data (motors, compare_motors, self->bus);
  g_array_sort (self->scan->others, compare_others);
  for (guint i = 1; i < motors->len; i++)
    {
      const SbMotor *motor = sb_bus_get_motor (self->bus, g_array_index (motors, guint, i));

      if (motor->id == sb_bus_get_motor (self->bus, g_array_index (motors, guint, i - 1))->id)
        g_array_append_vals (self->scan->remarks, SB_REASONS ("duplicate-id", { motor->id }), 1);
    }
  self->scan->bitrate = sb_bus_get_stats (self->bus).bitrate;
}

gboolean
sb_bus_check_protocol (const SbBus *bus, const SbProtocol *named, GError **error)
{
  SbMedium medium = sb_address_get_medium (sb_bus_get_address (bus));

  if (named == NULL || named->medium == medium)
    return TRUE;
  g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
               _ ("%s cannot be used on %s. Choose another bus or protocol."), named->name,
               medium == SB_MEDIUM_CAN ? "CAN" : "RS485");
  return FALSE;
}

/* Or silence would be blamed on the wiring, where nothing was asked. */
static gboolean
check_ids (const SbBus *bus, const SbScanOptions *options, GError **error)
{
  g_autoptr (GPtrArray) identifiers =
      sb_identifiers_list (sb_address_get_medium (sb_bus_get_address (bus)), options->protocol);
  SbIdRange all = { G_MAXUINT8, 0 };

  for (guint i = 0; i < identifiers->len; i++)
    all = sb_id_range_unite (all,
                             ((const SbIdentifier *) identifiers->pdata[i])->dialect.protocol->ids);
  return !sb_id_set_is_empty (sb_id_set_intersect (options->ids, sb_id_set_of_range (all))) ||
         sb_id_range_check (all, sb_id_set_next (options->ids, 0), error);
}

SbScan *
sb_scan_run (SbBus *bus, const SbScanOptions *options, GError **error)
{
  g_autoptr (SbScan) scan = g_new0 (SbScan, 1);
  g_autoptr (GArray) admitted = g_array_new (FALSE, FALSE, sizeof (guint));
  Scanner self = { bus, options, scan, admitted, .n_troubles = count_troubles (bus) };
  SbLinkHealth health = { 0 };
  gboolean sound;

  scan->motors = g_array_new (FALSE, FALSE, sizeof (guint));
  scan->others = g_array_new (FALSE, FALSE, sizeof (SbOther));
  scan->remarks = g_array_new (FALSE, FALSE, sizeof (SbReasons));
  if (!sb_bus_check_protocol (bus, options->protocol, error) || !check_ids (bus, options, error))
    return NULL;
  if (sb_node_list_find_armed (sb_bus_get_nodes (bus)) != 0)
    {
      g_set_error_literal (
          error, SB_ERROR, SB_ERROR_REFUSED,
          _ ("Scanning would interrupt the monitoring of the armed motor. Disarm it first."));
      return NULL;
    }

  g_debug ("Scan of %u IDs for %s%s", sb_id_set_count (options->ids),
           options->protocol != NULL ? options->protocol->name : "any protocol",
           options->stop ? ", to stop them" : "");
  sb_bus_set_scan_mode (bus, options->stop ? SB_SCAN_STOPPING : SB_SCAN_FINDING);
  for (guint handle = 1; handle <= sb_bus_count_motors (bus); handle++)
    {
      sb_poller_await (sb_bus_get_poller (bus), sb_bus_get_node (bus, handle));
      sb_node_flush_sample (sb_bus_get_node (bus, handle));
    }
  sound = listen_then_scan (&self, error);
  if (sound && sb_bus_is_linked (bus) && found_nothing (&self))
    {
      sb_link_get_health (sb_bus_get_wire (bus)->link, &health);
      if (options->other_rates)
        sound = scan_other_rates (&self, error);
    }
  sb_bus_set_scan_mode (bus, SB_SCAN_NONE);
  g_debug ("Scan %s with %u motors and %u other devices", sound ? "ended" : "broke off",
           scan->motors->len, scan->others->len);
  if (!sound)
    return NULL;

  conclude (&self);
  if (found_nothing (&self))
    {
      scan->advice = g_strdup (advise (&self, &health));
      stop_unseen (&self);
    }
  return g_steal_pointer (&scan);
}
