#include "app/core/bus/units.h"

#include "app/core/bus/bus-private.h"
#include "app/core/bus/shadow-file.h"
#include "app/core/inventory/position-file.h"
#include "app/core/inventory/profile-edit.h"
#include "app/core/inventory/recognition.h"
#include "proto/error.h"
#include "proto/link/simulator-mark.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>

static void
mark_simulated (const SbBus *self, SbMotor *motor)
{
  const char *label = sb_sim_builtin_label (motor->dialect.protocol->medium, motor->id);
  const SbLink *link = self->wire.link;

  motor->simulated = sb_address_is_simulated (sb_bus_get_address (self)) ||
                     (link != NULL && sb_terminal_is_simulated (sb_link_get_fd (link)));
  if (self->wire.is_builtin && label != NULL && motor->profile.name[0] == '\0')
    sb_profile_set (&motor->profile, "name", label, NULL);
}

void
sb_bus_recall_motor (const SbBus *self, SbMotor *motor)
{
  sb_motor_presume (motor, self->units.registry, sb_bus_get_address (self));
  mark_simulated (self, motor);
}

/* What is in use is kept, stored or not, unless there is cause to read the file again. */
static void
update_node (SbNode *node, const SbMotor *found, gboolean reloads)
{
  SbMotor *motor = &node->motor;

  if (found->profile_trouble[0] == '\0' &&
      (reloads || motor->profile_trouble[0] != '\0' || motor->successor != 0 ||
       !g_str_equal (motor->key, found->key)))
    {
      motor->profile = found->profile;
      motor->envelope = found->envelope;
    }
  motor->dialect = found->dialect;
  motor->identity = found->identity;
  motor->presence = found->presence;
  motor->unit = found->unit;
  motor->successor = 0;
  g_strlcpy (motor->key, found->key, sizeof motor->key);
  g_strlcpy (motor->profile_trouble, found->profile_trouble, sizeof motor->profile_trouble);
  g_strlcpy (motor->offered_key, found->offered_key, sizeof motor->offered_key);
  sb_node_announce (node);
}

/* The entries of a unit that has left its ID, or its place to this one. */
static void
retire_others (SbBus *self, const SbMotor *motor)
{
  for (guint handle = 1; handle <= sb_bus_count_motors (self); handle++)
    {
      SbNode *node = sb_bus_get_node (self, handle);
      gboolean has_moved = g_str_equal (node->motor.unit.key, motor->unit.key);
      gboolean is_replaced = node->motor.id == motor->id && node->motor.successor == 0 &&
                             node->motor.dialect.protocol == motor->dialect.protocol;

      if (handle == motor->handle || !(has_moved || is_replaced))
        continue;
      node->motor.successor = motor->handle;
      sb_node_set_presence (node, SB_PRESENCE_GONE);
      sb_node_announce (node);
    }
}

/* Turns that were counted under its old ID still count. */
static void
move_position (SbBus *self, const SbMotor *motor, const char *former_key)
{
  g_autofree char *from = sb_position_file_get_path (former_key);
  g_autofree char *to = sb_position_file_get_path (motor->key);

  for (guint i = 0; i < self->nodes->len; i++)
    {
      SbNode *node = self->nodes->pdata[i];

      if (!g_str_equal (node->motor.unit.key, motor->unit.key))
        continue;
      sb_tracking_save (node, FALSE, NULL);
      node->motor.key[0] = '\0';
    }
  if (!self->wire.is_builtin)
    g_rename (from, to);
}

/* NULL for a unit that has none. The caller commits. */
static SbUnitRecord *
begin_record (SbBus *self, const SbMotor *motor)
{
  sb_registry_begin (self->units.registry);
  return sb_registry_find (self->units.registry, motor->unit.key);
}

static void
expect_marks (SbBus *self, const SbMotor *motor, const SbFingerprint *marks, SbStore store)
{
  if (marks->n_marks == 0 || sb_motor_tells_serial (motor))
    return;
  if (begin_record (self, motor) != NULL)
    sb_fingerprint_expect (marks, store, sb_registry_get_file (self->units.registry),
                           motor->unit.key);
  sb_registry_commit (self->units.registry, NULL);
}

/* The first release noted what it saved, which shows only after the next restart, in the shadow
 * file. */
static void
expect_saved_gains (SbBus *self, const SbMotor *motor)
{
  g_autoptr (SbShadowFile) file = sb_shadow_file_load (self, motor->handle, NULL);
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
may_read (const SbBus *self, const SbMotor *motor)
{
  return motor->presence == SB_PRESENCE_ANSWERING && !self->stops_newcomers;
}

void
sb_bus_prepare_admission (SbBus *self, const SbMotor *found)
{
  if (may_read (self, found))
    sb_fingerprinter_start (&self->units.fingerprinters[found->id - 1], self, found);
}

static SbNode *
admit (SbBus *self, SbMotor *motor, gboolean reloads, GPtrArray *remarks)
{
  SbFingerprinter *fingerprinter = &self->units.fingerprinters[motor->id - 1];
  SbNode *node = NULL;
  gboolean reads;

  if (fingerprinter->bus == NULL)
    sb_bus_prepare_admission (self, motor);
  reads = fingerprinter->bus != NULL;
  if (reads)
    {
      SbFingerprint fingerprint = sb_fingerprinter_finish (fingerprinter);
      SbClaim *claim = &self->units.claims[motor->id - 1];
      g_autofree char *former_key = sb_motor_recognise (
          motor, self->units.registry, sb_bus_get_address (self), &fingerprint, claim, remarks);

      if (former_key != NULL && !g_str_equal (former_key, motor->key))
        move_position (self, motor, former_key);
      mark_simulated (self, motor);
      *claim = (SbClaim){ 0 };
    }
  else
    sb_bus_recall_motor (self, motor);
  for (guint i = 0; i < self->nodes->len; i++)
    {
      SbNode *old = self->nodes->pdata[i];

      if (old->motor.id == motor->id && old->motor.key[0] != '\0' &&
          g_str_equal (old->motor.unit.key, motor->unit.key))
        node = old;
    }
  if (node == NULL)
    node = sb_bus_add_node (self, motor);
  update_node (node, motor, reloads);
  if (reads)
    {
      retire_others (self, &node->motor);
      expect_saved_gains (self, &node->motor);
    }
  return node;
}

SbNode *
sb_bus_admit (SbBus *self, const SbMotor *found, GPtrArray *remarks)
{
  SbMotor motor = *found;

  return admit (self, &motor, FALSE, remarks);
}

void
sb_bus_claim_unit (SbBus *self, guint id, const SbClaim *claim)
{
  self->units.claims[id - 1] = *claim;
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
  g_autoptr (GPtrArray) remarks = g_ptr_array_new_with_free_func (g_free);
  SbMessage reply;

  if (!check_idle (old, error) || !sb_bus_probe_motor (self, handle, error))
    return 0;
  if (protocol->read_identity != NULL &&
      sb_bus_ask (self, handle, &(SbMessage){ SB_OP_READ_IDENTITY }, &reply, NULL) &&
      reply.op == SB_OP_READ_IDENTITY)
    protocol->read_identity (&reply, &motor.identity);
  sb_bus_claim_unit (self, motor.id, claim);
  handle = admit (self, &motor, reloads, remarks)->motor.handle;
  for (guint i = 0; i < remarks->len; i++)
    sb_bus_log (self, SB_EVENT_WARNING, 0, "%s", (const char *) remarks->pdata[i]);
  return handle;
}

guint
sb_bus_check_unit (SbBus *self, guint handle, const SbClaim *claim, GError **error)
{
  return readmit (self, handle, claim, FALSE, error);
}

guint
sb_bus_mend_profile (SbBus *self, guint handle, gboolean takes_offer, GError **error)
{
  const SbMotor *motor = sb_bus_get_motor (self, handle);
  /* Whoever starts afresh with a motor that tells no serial number says that it has none. */
  SbClaim claim = { motor->unit.is_doubtful && sb_motor_withholds_identity (motor)
                        ? SB_CLAIM_NEW
                        : SB_CLAIM_NONE };

  return check_idle (motor, error) && sb_motor_mend_profile (motor, takes_offer, error)
             ? readmit (self, handle, &claim, TRUE, error)
             : 0;
}

void
sb_bus_prefer_own_profile (SbBus *self, guint handle)
{
  SbUnitRecord *record = begin_record (self, sb_bus_get_motor (self, handle));

  if (record != NULL)
    record->replaces_profile = TRUE;
  sb_registry_commit (self->units.registry, NULL);
}

static void
expect_id (SbBus *self, const SbMotor *motor, guint id)
{
  SbUnitRecord *record = begin_record (self, motor);

  if (record != NULL)
    {
      record->replaces_profile &= record->next_id == id;
      record->next_id = id != motor->id ? id : 0;
    }
  sb_registry_commit (self->units.registry, NULL);
}

void
sb_bus_note_request (SbBus *self, guint handle, const SbMessage *request)
{
  const SbMotor *motor = sb_bus_get_motor (self, handle);
  SbOp op = request->op;
  SbStore store = op == SB_OP_WRITE_RAM || op == SB_OP_ZERO_RAM ? SB_STORE_RAM : SB_STORE_ROM;
  SbFingerprint marks = { 0 };
  SbMessage reply;

  if (op == SB_OP_WRITE_ROM || op == SB_OP_STAGE_ROM)
    {
      const SbParameter *id = sb_motor_get_parameter (motor, "bus.id");

      if (id != NULL && id->registers[store].block == request->block)
        expect_id (self, motor, request->payload[id->registers[store].offset]);
    }
  if (sb_motor_tells_serial (motor))
    return;
  if (op == SB_OP_WRITE_RAM || op == SB_OP_WRITE_ROM || op == SB_OP_STAGE_ROM)
    sb_fingerprint_add_block (&marks, motor, store, request);
  else if (op == SB_OP_WRITE_OFFSET)
    sb_fingerprint_add (&marks, SB_MARK_OFFSET, sb_message_get (request, SB_FIELD_ENCODER_OFFSET));
  else if ((op == SB_OP_ZERO_RAM || op == SB_OP_ZERO_ROM) &&
           sb_bus_ask (self, handle, &(SbMessage){ SB_OP_READ_ENCODER }, &reply, NULL))
    sb_fingerprint_add (&marks, SB_MARK_OFFSET, sb_message_get (&reply, SB_FIELD_ENCODER_RAW));
  expect_marks (self, motor, &marks, store);
}

/* Once ROM is proven, a motor with the old values is another one. */
static void
on_event (const SbEvent *event, gpointer data)
{
  SbBus *self = data;
  gboolean is_proof =
      g_strcmp0 (event->store, "rom") == 0 &&
      ((event->kind == SB_EVENT_CHECK && g_strcmp0 (event->result, "survived") == 0) ||
       (event->kind == SB_EVENT_ZERO && g_strcmp0 (event->result, "verified") == 0));
  const SbMotor *motor;
  const SbParameter *parameter;
  SbFingerprint marks = { 0 };

  if (event->motor == 0 || event->parameter == NULL)
    return;
  motor = sb_bus_get_motor (self, event->motor);
  if (g_str_equal (event->parameter, "bus.id") &&
      ((event->kind == SB_EVENT_WRITE && g_strcmp0 (event->result, "failed") == 0) ||
       (event->kind == SB_EVENT_CHECK && g_strcmp0 (event->result, "lost") == 0)))
    expect_id (self, motor, motor->id);
  if (!is_proof || sb_motor_tells_serial (motor))
    return;
  parameter = sb_motor_get_parameter (motor, event->parameter);
  if (parameter != NULL ? sb_parameter_is_mark (parameter)
                        : g_str_equal (event->parameter, SB_MARK_OFFSET))
    sb_fingerprint_add (&marks, event->parameter, event->new_value);
  if (begin_record (self, motor) != NULL)
    sb_fingerprint_settle (&marks, sb_registry_get_file (self->units.registry), motor->unit.key);
  sb_registry_commit (self->units.registry, NULL);
}

void
sb_bus_open_units (SbBus *self)
{
  static const SbObserver observer = { .event = on_event };

  /* The built-in bench's motors are new each time. */
  self->units.registry = sb_registry_new (!self->wire.is_builtin);
  sb_bus_add_observer (self, &observer, self);
}

void
sb_bus_close_units (SbBus *self)
{
  g_clear_pointer (&self->units.registry, sb_registry_free);
}
