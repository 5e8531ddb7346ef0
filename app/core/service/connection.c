#include "app/core/service/connection.h"

#include "app/core/bus/units.h"
#include "app/core/model/reason-table.h"
#include "app/core/model/wording.h"
#include "app/core/operations/check-unit.h"

struct _SbConnection
{
  SbLiveSource parent_instance;

  SbScanner *scanner;
  guint awaited;
  GHashTable *outcomes;   /* SbWizardOutcomes, by the units' keys */
  GStringChunk *verdicts; /* their text */
  double reported_s;
};

G_DEFINE_FINAL_TYPE (SbConnection, sb_connection, SB_TYPE_LIVE_SOURCE)

static GParamSpec *scanning_property;
static guint outcomes_changed_signal;

static SbWizardOutcomes *
get_outcomes (SbConnection *self, const SbMotor *motor)
{
  if (!g_hash_table_contains (self->outcomes, motor->unit.key))
    g_hash_table_insert (self->outcomes, g_strdup (motor->unit.key), g_new0 (SbWizardOutcomes, 1));
  return g_hash_table_lookup (self->outcomes, motor->unit.key);
}

/* Without the measurements that follow it. */
static char *
describe_verdict (const SbReasons *reasons)
{
  SbReasons sentences = { 0 };

  for (guint i = 0; i < reasons->n_reasons; i++)
    {
      SbReason reason = sb_reasons_get (reasons, i);
      SbReasonType type = sb_reason_info_find (reason.name)->fields[0].type;

      if (type != SB_REASON_FACT && type != SB_REASON_WORD)
        sb_reasons_add (&sentences, &reason);
    }
  return sb_reasons_describe (&sentences);
}

static void
follow_unit (SbConnection *self, const SbMotor *motor, const SbEvent *event)
{
  g_autoptr (SbOperation) check = NULL;
  gboolean is_verdict = event->kind >= SB_EVENT_CALIBRATION && event->kind <= SB_EVENT_READDRESS;
  g_autofree char *text = is_verdict ? describe_verdict (&event->reasons) : NULL;
  SbRecord record = { .time_us = event->time_us,
                      .kind = event->kind,
                      .text = is_verdict ? g_string_chunk_insert_const (self->verdicts, text) : "",
                      .parameter = event->parameter,
                      .store = event->store,
                      .result = event->result };

  sb_wizard_outcomes_take (get_outcomes (self, motor), &record);
  if ((event->kind != SB_EVENT_MOTOR_BACK && event->kind != SB_EVENT_LINK_BACK) ||
      motor->presence == SB_PRESENCE_GONE)
    return;
  /* What answers after a silence may be the next motor out of its box. */
  check = sb_check_unit_operation_new_after_silence (motor->handle);
  sb_connection_run_async (self, check, NULL, NULL);
}

static void
sb_connection_event (SbSource *source, const SbEvent *event)
{
  for (guint handle = 1; handle <= sb_source_count_handles (source); handle++)
    if (event->motor == 0 || event->motor == handle)
      follow_unit (SB_CONNECTION (source), sb_source_get_motor (source, handle), event);
  g_signal_emit (source, outcomes_changed_signal, 0);
}

static void
notify_scanning (SbSource *source)
{
  sb_source_notify (source, scanning_property);
}

static void
sb_connection_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  g_value_set_boolean (value, sb_scanner_is_running (SB_CONNECTION (object)->scanner));
}

static void
sb_connection_finalize (GObject *object)
{
  SbConnection *self = SB_CONNECTION (object);

  g_object_unref (self->scanner);
  g_hash_table_unref (self->outcomes);
  g_string_chunk_free (self->verdicts);

  G_OBJECT_CLASS (sb_connection_parent_class)->finalize (object);
}

static void
sb_connection_class_init (SbConnectionClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);

  object_class->get_property = sb_connection_get_property;
  object_class->finalize = sb_connection_finalize;
  SB_SOURCE_CLASS (klass)->event = sb_connection_event;

  scanning_property = g_param_spec_boolean ("scanning", NULL, NULL, FALSE,
                                            G_PARAM_READABLE | G_PARAM_STATIC_STRINGS);
  g_object_class_install_property (object_class, 1, scanning_property);
  outcomes_changed_signal = g_signal_new ("outcomes-changed", SB_TYPE_CONNECTION, G_SIGNAL_RUN_LAST,
                                          0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void
sb_connection_init (SbConnection *self)
{
  self->outcomes = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  self->verdicts = g_string_chunk_new (1024);
  self->reported_s = NAN;
  self->scanner = sb_scanner_new (SB_LIVE_SOURCE (self));
  g_signal_connect_object (self->scanner, "notify::running", G_CALLBACK (notify_scanning), self,
                           G_CONNECT_SWAPPED);
}

SbConnection *
sb_connection_open (const SbConnectionOptions *options, GError **error)
{
  g_autoptr (SbConnection) self = g_object_new (SB_TYPE_CONNECTION, NULL);
  SbBus *bus = sb_live_source_open (SB_LIVE_SOURCE (self), &options->live, FALSE, error);

  if (bus == NULL)
    return NULL;
  sb_bus_set_gap (bus, options->gap_us);
  if (options->claimed_id != 0)
    sb_bus_claim_unit (bus, options->claimed_id, &options->claim);
  return g_steal_pointer (&self);
}

void
sb_connection_run_async (SbConnection *self,
                         gpointer operation,
                         GAsyncReadyCallback callback,
                         gpointer data)
{
  sb_live_source_run_async (SB_LIVE_SOURCE (self), operation, callback, data);
}

void
sb_connection_halt (SbConnection *self, void (*halt) (SbBus *bus, guint handle), guint handle)
{
  sb_scheduler_halt (sb_live_source_get_scheduler (SB_LIVE_SOURCE (self)), halt, handle);
}

static void
apply_polling (SbBus *bus, gpointer data)
{
  const SbPolling *polling = data;

  sb_bus_set_rate (bus, polling->rate_hz);
  sb_bus_set_reads_phases (bus, polling->reads_phases);
}

void
sb_connection_set_polling (SbConnection *self, const SbPolling *polling)
{
  sb_scheduler_call (sb_live_source_get_scheduler (SB_LIVE_SOURCE (self)), apply_polling,
                     g_memdup2 (polling, sizeof *polling), g_free);
}

static void
apply_gap (SbBus *bus, gpointer gap_us)
{
  sb_bus_set_gap (bus, *(const gint64 *) gap_us);
}

void
sb_connection_set_gap (SbConnection *self, gint64 gap_us)
{
  sb_scheduler_call (sb_live_source_get_scheduler (SB_LIVE_SOURCE (self)), apply_gap,
                     g_memdup2 (&gap_us, sizeof gap_us), g_free);
}

SbScanner *
sb_connection_get_scanner (SbConnection *self)
{
  return self->scanner;
}

gboolean
sb_connection_is_free (SbConnection *self)
{
  return !sb_scanner_is_running (self->scanner) &&
         !sb_live_source_is_busy (SB_LIVE_SOURCE (self)) &&
         sb_live_source_get_link_loss (SB_LIVE_SOURCE (self)) == NULL;
}

/* Nothing is polled during a scan, so an armed motor could not be supervised. */
gboolean
sb_connection_can_scan (SbConnection *self)
{
  return sb_connection_is_free (self) && sb_live_source_find_armed (SB_LIVE_SOURCE (self)) == NULL;
}

gboolean
sb_connection_is_empty (SbConnection *self)
{
  return g_list_model_get_n_items (sb_source_get_motors (SB_SOURCE (self))) == 0 &&
         sb_scanner_get_others (self->scanner)->len == 0;
}

SbMotorItem *
sb_connection_get_awaited (SbConnection *self)
{
  return sb_source_get_item (SB_SOURCE (self), self->awaited);
}

void
sb_connection_set_awaited (SbConnection *self, guint handle)
{
  self->awaited = handle;
  sb_live_source_set_reserved (SB_LIVE_SOURCE (self), handle != 0);
}

const SbWizardOutcomes *
sb_connection_get_outcomes (SbConnection *self, const SbMotor *motor)
{
  return get_outcomes (self, motor);
}

double
sb_connection_get_reported_s (SbConnection *self)
{
  return self->reported_s;
}

void
sb_connection_set_reported_s (SbConnection *self, double time_s)
{
  self->reported_s = time_s;
  g_signal_emit (self, outcomes_changed_signal, 0);
}
