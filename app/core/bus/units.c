#include "app/core/bus/units.h"

#include "app/core/bus/fingerprinter.h"
#include "app/core/bus/hooks.h"
#include "app/core/bus/offload.h"
#include "app/core/bus/parts.h"
#include "app/core/bus/shadow-file.h"
#include "app/core/inventory/position-file.h"
#include "app/core/inventory/profile-edit.h"
#include "app/core/inventory/recognition.h"
#include "app/core/inventory/unit-note.h"
#include "proto/error.h"
#include "proto/link/simulator-mark.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>

/* What awaits the next motor that is admitted on an ID. */
typedef struct
{
  SbClaim claim;
  SbFingerprinter fingerprinter;
} Admission;

struct SbUnits
{
  SbBus *bus;
  SbRegistry *registry;   /* for offloaded work alone */
  GHashTable *admissions; /* by ID */
};

static Admission *
get_admission (SbUnits *self, guint id)
{
  if (!g_hash_table_contains (self->admissions, GUINT_TO_POINTER (id)))
    g_hash_table_insert (self->admissions, GUINT_TO_POINTER (id), g_new0 (Admission, 1));
  return g_hash_table_lookup (self->admissions, GUINT_TO_POINTER (id));
}

/* What is looked up about a motor that has been found. */
typedef struct
{
  SbRegistry *registry;
  SbWriteCache *cache;
  SbAddress address;
  SbMotor *motor;
  SbFingerprint fingerprint;
  SbClaim claim;
  GArray *remarks;
  char *former_key; /* of its joint, if it has come from another ID */
  SbPositionRecord position;
} Lookup;

typedef struct
{
  SbRegistry *registry;
  SbUnitNote note;
} PostedNote;

static void
mark_simulated (const SbUnits *self, SbMotor *motor)
{
  const char *label = sb_sim_builtin_label (motor->dialect.protocol->medium, motor->id);
  const SbLink *link = sb_bus_get_wire (self->bus)->link;

  motor->simulated = sb_address_is_simulated (sb_bus_get_address (self->bus)) ||
                     (link != NULL && sb_terminal_is_simulated (sb_link_get_fd (link)));
  if (sb_bus_get_wire (self->bus)->is_builtin && label != NULL && motor->profile.name[0] == '\0')
    sb_profile_set (&motor->profile, "name", label, NULL);
}

static Lookup
begin_lookup (const SbUnits *self, SbMotor *motor)
{
  return (Lookup){ self->registry, sb_bus_get_offload (self->bus)->cache,
                   *sb_bus_get_address (self->bus), motor };
}

static void
presume (gpointer data)
{
  Lookup *self = data;

  sb_motor_presume (self->motor, self->registry, &self->address);
}

static void
recognise (gpointer data)
{
  Lookup *self = data;

  self->former_key = sb_motor_recognise (self->motor, self->registry, &self->address,
                                         &self->fingerprint, &self->claim, self->remarks);
}

static void
rename_position (gpointer data)
{
  const Lookup *self = data;
  g_autofree char *from = sb_position_file_get_path (self->former_key);
  g_autofree char *to = sb_position_file_get_path (self->motor->key);

  g_rename (from, to);
}

static void
load_position (gpointer data)
{
  Lookup *self = data;

  self->position = sb_position_file_load (self->cache, self->motor);
}

void
sb_units_recall (const SbUnits *self, SbMotor *motor)
{
  Lookup lookup = begin_lookup (self, motor);

  sb_bus_begin_offload (self->bus, presume, &lookup);
  sb_work_queue_drain (sb_bus_get_offload (self->bus)->work);
  mark_simulated (self, motor);
}

/* Turns that were counted under its old ID still count. */
static void
move_position (SbUnits *self, Lookup *lookup)
{
  const SbBusHooks *hooks = sb_bus_get_hooks (self->bus);

  for (guint handle = 1; handle <= sb_bus_count_motors (self->bus); handle++)
    {
      SbNode *node = sb_bus_get_node (self->bus, handle);

      if (!g_str_equal (sb_node_get_motor (node)->unit.key, lookup->motor->unit.key))
        continue;
      hooks->save_position (node, hooks->data);
      sb_node_leave_joint (node);
    }
  if (sb_bus_get_wire (self->bus)->is_builtin)
    return;
  sb_bus_flush (self->bus);
  sb_bus_offload (self->bus, rename_position, lookup);
}

static void
apply_note (gpointer data)
{
  g_autofree PostedNote *posted = data;

  sb_unit_note_apply (&posted->note, posted->registry);
}

/* Does not wait. */
static void
post_note (SbUnits *self, const SbMotor *motor, SbUnitNote note)
{
  PostedNote posted = { self->registry, note };

  posted.note.id = motor->id;
  g_strlcpy (posted.note.key, motor->unit.key, sizeof posted.note.key);
  sb_bus_begin_offload (self->bus, apply_note, g_memdup2 (&posted, sizeof posted));
}

/* FALSE if there is nothing to note. */
static gboolean
expect_marks (SbUnits *self, const SbMotor *motor, const SbFingerprint *marks, SbStore store)
{
  if (marks->n_marks == 0 || sb_motor_reports_serial (motor))
    return FALSE;
  post_note (self, motor, (SbUnitNote){ SB_UNIT_NOTE_WRITTEN, *marks, store });
  return TRUE;
}

/* The first release noted what it saved, which shows only after the next restart, in the shadow
 * file. */
static void
expect_saved_gains (SbUnits *self, const SbMotor *motor)
{
  g_autoptr (SbShadowFile) file = sb_shadow_file_load (self->bus, motor->handle, NULL);
  g_autoptr (GPtrArray) parameters = sb_motor_list_parameters (motor);
  SbFingerprint marks = { 0 };

  for (guint i = 0; file != NULL && i < parameters->len; i++)
    {
      const SbParameter *parameter = parameters->pdata[i];

      if (sb_parameter_is_mark (parameter))
        sb_fingerprint_add (&marks, parameter->info->name,
                            sb_shadow_file_get (file, parameter).rom);
    }
  expect_marks (self, motor, &marks, SB_STORE_ROM);
}

/* Nothing may hold up a stop, and two motors on one ID would both answer. */
static gboolean
may_read (const SbUnits *self, const SbMotor *motor)
{
  return motor->presence == SB_PRESENCE_ANSWERING &&
         sb_bus_get_scan_mode (self->bus) != SB_SCAN_STOPPING;
}

void
sb_units_prepare_admission (SbUnits *self, const SbMotor *found)
{
  if (may_read (self, found))
    sb_fingerprinter_start (&get_admission (self, found->id)->fingerprinter, self->bus, found);
}

static SbNode *
admit (SbUnits *self, SbMotor *motor, gboolean reloads, GArray *remarks)
{
  SbFingerprinter *fingerprinter = &get_admission (self, motor->id)->fingerprinter;
  const SbBusHooks *hooks = sb_bus_get_hooks (self->bus);
  SbNodeList *nodes = sb_bus_get_nodes (self->bus);
  Lookup lookup = begin_lookup (self, motor);
  SbNode *node;
  gboolean reads;

  if (fingerprinter->bus == NULL)
    sb_units_prepare_admission (self, motor);
  reads = fingerprinter->bus != NULL;
  if (reads)
    {
      SbClaim *claim = &get_admission (self, motor->id)->claim;

      lookup.fingerprint = sb_fingerprinter_finish (fingerprinter);
      lookup.claim = *claim;
      lookup.remarks = remarks;
      *claim = (SbClaim){ 0 };
    }
  sb_bus_offload (self->bus, reads ? recognise : presume, &lookup);
  if (lookup.former_key != NULL && !g_str_equal (lookup.former_key, motor->key))
    move_position (self, &lookup);
  g_free (lookup.former_key);
  sb_bus_offload (self->bus, load_position, &lookup);
  mark_simulated (self, motor);

  node = sb_node_list_find_unit (nodes, motor);
  if (node == NULL)
    node = sb_node_list_add (nodes, motor);
  sb_node_update_found (node, motor, reloads);
  hooks->found (node, &lookup.position, hooks->data);
  if (reads)
    {
      sb_node_list_retire_others (nodes, sb_node_get_motor (node));
      expect_saved_gains (self, sb_node_get_motor (node));
    }
  return node;
}

SbNode *
sb_units_admit (SbUnits *self, const SbMotor *found, GArray *remarks)
{
  SbMotor motor = *found;

  return admit (self, &motor, FALSE, remarks);
}

void
sb_bus_claim_unit (SbBus *self, guint id, const SbClaim *claim)
{
  get_admission (sb_bus_get_units (self), id)->claim = *claim;
}

static gboolean
check_idle (const SbMotor *motor, GError **error)
{
  return motor->device.state == SB_DEVICE_IDLE || SB_REFUSE (error, _ ("Disarm the motor first."));
}

static guint
readmit (SbBus *self, guint handle, const SbClaim *claim, gboolean reloads, GError **error)
{
  const SbMotor *old = sb_bus_get_motor (self, handle);
  const SbProtocol *protocol = old->dialect.protocol;
  SbMotor motor = { .id = old->id, .dialect = old->dialect };
  g_autoptr (GArray) remarks = g_array_new (FALSE, FALSE, sizeof (SbReasons));
  SbMessage reply;

  if (!check_idle (old, error) || !sb_bus_probe_motor (self, handle, error))
    return 0;
  if (protocol->read_identity != NULL &&
      sb_bus_ask (self, handle, &(SbMessage){ SB_OP_READ_IDENTITY }, &reply, NULL) &&
      reply.op == SB_OP_READ_IDENTITY)
    protocol->read_identity (&reply, &motor.identity);
  sb_bus_claim_unit (self, motor.id, claim);
  handle = sb_node_get_motor (admit (sb_bus_get_units (self), &motor, reloads, remarks))->handle;
  for (guint i = 0; i < remarks->len; i++)
    sb_bus_log (self, SB_EVENT_WARNING, 0, &g_array_index (remarks, SbReasons, i));
  return handle;
}

guint
sb_bus_check_unit (SbBus *self, guint handle, const SbClaim *claim, GError **error)
{
  return readmit (self, handle, claim, FALSE, error);
}

typedef struct
{
  SbMotor motor;
  gboolean takes_offer;
  GError **error;
  gboolean is_mended;
} Mending;

static void
mend_profile (gpointer data)
{
  Mending *self = data;

  self->is_mended = sb_motor_mend_profile (&self->motor, self->takes_offer, self->error);
}

guint
sb_bus_mend_profile (SbBus *self, guint handle, gboolean takes_offer, GError **error)
{
  const SbMotor *motor = sb_bus_get_motor (self, handle);
  /* Whoever starts afresh with a motor that tells no serial number says that it has none. */
  SbClaim claim = { motor->unit.is_doubtful && sb_motor_withholds_identity (motor)
                        ? SB_CLAIM_NEW
                        : SB_CLAIM_NONE };
  Mending mending = { *motor, takes_offer, error };

  if (check_idle (motor, error))
    sb_bus_offload (self, mend_profile, &mending);
  return mending.is_mended ? readmit (self, handle, &claim, TRUE, error) : 0;
}

void
sb_bus_prefer_own_profile (SbBus *self, guint handle)
{
  post_note (sb_bus_get_units (self), sb_bus_get_motor (self, handle),
             (SbUnitNote){ SB_UNIT_NOTE_OWN_PROFILE });
  sb_bus_flush (self);
}

static void
expect_id (SbUnits *self, const SbMotor *motor, guint id)
{
  post_note (self, motor, (SbUnitNote){ SB_UNIT_NOTE_NEXT_ID, .next_id = id });
}

void
sb_units_note_request (SbUnits *self, guint handle, const SbMessage *request)
{
  const SbMotor *motor = sb_bus_get_motor (self->bus, handle);
  SbOp op = request->op;
  SbStore store = op == SB_OP_WRITE_RAM || op == SB_OP_ZERO_RAM ? SB_STORE_RAM : SB_STORE_ROM;
  SbFingerprint marks = { 0 };
  SbMessage reply;

  if (op == SB_OP_WRITE_ROM || op == SB_OP_STAGE_ROM)
    {
      const SbParameter *id = sb_motor_get_parameter (motor, "bus.id");

      if (id != NULL && id->registers[store].block == request->block)
        {
          expect_id (self, motor, request->payload[id->registers[store].offset]);
          sb_bus_flush (self->bus);
        }
    }
  if (sb_motor_reports_serial (motor))
    return;
  if (op == SB_OP_WRITE_RAM || op == SB_OP_WRITE_ROM || op == SB_OP_STAGE_ROM)
    sb_fingerprint_add_block (&marks, motor, store, request);
  else if (op == SB_OP_WRITE_OFFSET)
    sb_fingerprint_add (&marks, SB_MARK_OFFSET, sb_message_get (request, SB_FIELD_ENCODER_OFFSET));
  else if ((op == SB_OP_ZERO_RAM || op == SB_OP_ZERO_ROM) &&
           sb_bus_ask (self->bus, handle, &(SbMessage){ SB_OP_READ_ENCODER }, &reply, NULL))
    sb_fingerprint_add (&marks, SB_MARK_OFFSET, sb_message_get (&reply, SB_FIELD_ENCODER_RAW));
  /* At worst, a value in RAM that goes unnoted makes this a new unit. */
  if (expect_marks (self, motor, &marks, store) && store == SB_STORE_ROM)
    sb_bus_flush (self->bus);
}

/* Once ROM is proven, a motor with the old values is another one. */
static void
on_event (const SbEvent *event, gpointer data)
{
  SbUnits *self = data;
  gboolean is_proof =
      g_strcmp0 (event->store, "rom") == 0 &&
      ((event->kind == SB_EVENT_CHECK && g_strcmp0 (event->result, "survived") == 0) ||
       (event->kind == SB_EVENT_ZERO && g_strcmp0 (event->result, "verified") == 0));
  const SbMotor *motor;
  const SbParameter *parameter;
  SbFingerprint marks = { 0 };

  if (event->motor == 0 || event->parameter == NULL)
    return;
  motor = sb_bus_get_motor (self->bus, event->motor);
  if (g_str_equal (event->parameter, "bus.id") &&
      ((event->kind == SB_EVENT_WRITE && g_strcmp0 (event->result, "failed") == 0) ||
       (event->kind == SB_EVENT_CHECK && g_strcmp0 (event->result, "lost") == 0)))
    expect_id (self, motor, motor->id);
  if (!is_proof || sb_motor_reports_serial (motor))
    return;
  parameter = sb_motor_get_parameter (motor, event->parameter);
  if (parameter != NULL ? sb_parameter_is_mark (parameter)
                        : g_str_equal (event->parameter, SB_MARK_OFFSET))
    sb_fingerprint_add (&marks, event->parameter, event->new_value);
  post_note (self, motor, (SbUnitNote){ SB_UNIT_NOTE_PROVEN, marks });
}

SbUnits *
sb_units_new (SbBus *bus)
{
  static const SbObserver observer = { .event = on_event };
  SbUnits *self = g_new0 (SbUnits, 1);

  self->bus = bus;
  self->admissions = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  /* The built-in bench's motors are new each time. */
  self->registry = sb_registry_new (!sb_bus_get_wire (bus)->is_builtin);
  sb_registry_set_write_queue (self->registry, sb_bus_get_offload (bus)->writes);
  sb_bus_add_observer (bus, &observer, self);
  return self;
}

void
sb_units_free (SbUnits *self)
{
  sb_bus_remove_observer (self->bus, self);
  sb_registry_free (self->registry);
  g_hash_table_unref (self->admissions);
  g_free (self);
}
