#include "app/core/safety/tracker.h"

#include "app/core/bus/offload.h"
#include "app/core/bus/parts.h"
#include "app/core/inventory/position-file.h"
#include "app/core/model/wording.h"
#include "app/core/safety/position.h"
#include "app/core/safety/restart.h"
#include "app/core/safety/travel.h"
#include "proto/error.h"

#define MISSES_UNTIL_RECHECK 2
#define CHECK_TRIES 6
/* A smaller change is not worth a write to the disk. */
#define SAVE_STEP_DEG 0.5

struct SbTracker
{
  SbBus *bus;
  SbNode *node;
  const SbMotor *motor;
  SbEstimator estimator;
  SbRestartDetector detector;
  SbPosition position;
  guint n_restarts_taken;
  gboolean lacks_limit[2]; /* its firmware has no lowest, or no highest angle */

  gboolean is_recalled;
  gboolean must_save;
  SbPositionRecord saved;

  SbTransaction transaction;
  gboolean owes_status;
  gboolean owes_angle;
  gboolean gave_up; /* on the latest check */
};

SbTracker *
sb_tracker_new (SbNode *node)
{
  SbTracker *self = g_new (SbTracker, 1);

  *self = (SbTracker){ sb_node_get_bus (node), node, sb_node_get_motor (node), .saved = { NAN } };
  sb_position_init (&self->position, NULL);
  return self;
}

const SbEstimator *
sb_tracker_get_estimator (const SbTracker *self)
{
  return &self->estimator;
}

gboolean
sb_tracker_is_unsettled (const SbTracker *self)
{
  return self->position.record.unsettled;
}

gboolean
sb_tracker_take_restart (SbTracker *self)
{
  gboolean is_new = self->n_restarts_taken != self->motor->device.n_restarts;

  self->n_restarts_taken = self->motor->device.n_restarts;
  return is_new;
}

/* The built-in motors end with the bus, and a motor that is gone may have a successor in its joint.
 */
static gboolean
is_remembered (const SbTracker *self)
{
  return !sb_bus_get_wire (self->bus)->is_builtin && self->motor->key[0] != '\0' &&
         self->motor->presence != SB_PRESENCE_GONE;
}

void
sb_tracker_set_stored (SbTracker *self, const SbPositionRecord *record)
{
  if (!self->is_recalled)
    self->saved = *record;
}

static void
recall (SbTracker *self)
{
  if (self->is_recalled)
    return;
  self->is_recalled = TRUE;
  if (!is_remembered (self))
    self->saved = (SbPositionRecord){ NAN };
  sb_position_init (&self->position, &self->saved);
  sb_node_set_position (self->node, self->saved.lost, self->saved.carried_deg);
}

/* FALSE if there is nothing to store. */
static gboolean
save (SbTracker *self, gboolean unsettled)
{
  SbWriteCache *cache = sb_bus_get_offload (self->bus)->cache;
  SbPositionRecord record = self->position.record;
  const SbPositionRecord *old = &self->saved;

  record.unsettled |= unsettled;
  if (!is_remembered (self) || isnan (record.drive_deg))
    return FALSE;
  if (fabs (record.drive_deg - old->drive_deg) < SAVE_STEP_DEG &&
      record.carried_deg == old->carried_deg && record.lost == old->lost &&
      record.unsettled == old->unsettled && record.awaits_zero == old->awaits_zero &&
      record.temporary_zero == old->temporary_zero &&
      sb_position_file_check (cache, self->motor, NULL))
    return TRUE;
  sb_position_file_save (cache, &record, self->motor);
  self->saved = record;
  return TRUE;
}

void
sb_tracker_save_behind (SbTracker *self)
{
  save (self, FALSE);
}

gboolean
sb_tracker_save (SbTracker *self, gboolean unsettled, GError **error)
{
  if (!save (self, unsettled))
    return TRUE;
  sb_bus_flush (self->bus);
  return sb_position_file_check (sb_bus_get_offload (self->bus)->cache, self->motor, error);
}

static void
report (SbTracker *self, SbEventKind kind, const char *result, const SbReasons *reasons)
{
  SbEvent event = sb_event_make (kind, self->motor, reasons);

  event.result = result;
  sb_bus_report (self->bus, &event);
}

static void
publish_position (SbTracker *self)
{
  const SbPositionRecord *record = &self->position.record;
  gboolean newly_lost = record->lost && !self->motor->device.position_lost;

  if (!sb_node_set_position (self->node, record->lost, record->carried_deg))
    return;
  self->must_save = TRUE;
  if (newly_lost && sb_motor_lacks_position (self->motor))
    sb_bus_log (self->bus, SB_EVENT_POSITION, self->motor->handle, SB_REASONS ("position-lost"));
}

static void
publish_limits (SbTracker *self)
{
  SbMotor motor = *self->motor;

  if (sb_motor_update_limits (&motor, &self->detector))
    sb_node_set_limits (self->node, &motor.device);
}

static void
recheck (SbTracker *self)
{
  const SbDialect *dialect = &self->motor->dialect;

  self->owes_status = sb_dialect_can (dialect, SB_OP_READ_STATUS, 0);
  self->owes_angle = sb_dialect_can (dialect, SB_OP_READ_ANGLE, 0);
  self->gave_up = FALSE;
  sb_restart_set_due (&self->detector, TRUE);
}

void
sb_tracker_on_restart (SbTracker *self, SbEvidence evidence, gboolean was_asked)
{
  const char *name = sb_evidence_get_name (evidence);

  recall (self);
  g_debug ("Motor %u restarted; evidence: %s", self->motor->id, sb_evidence_get_name (evidence));
  sb_restart_forget (&self->detector);
  sb_position_on_restart (&self->position);
  recheck (self);
  sb_node_add_restart (self->node, evidence);
  report (self, SB_EVENT_RESTARTED, name,
          SB_REASONS (was_asked ? "restarted-as-asked" : "restarted", .texts = { name }));
  publish_position (self);
}

void
sb_tracker_on_request (SbTracker *self, const SbMessage *request)
{
  if (sb_op_is_read (request->op))
    return;
  recall (self);
  sb_restart_on_request (&self->detector, self->motor, request);
  sb_position_on_request (&self->position, self->motor, request->op, sb_bus_now_us (self->bus));
}

void
sb_tracker_on_reply (SbTracker *self, SbMessage *reply, const SbSilence *silence)
{
  gint64 time_us = silence->ended_us;
  gboolean is_expected = self->motor->device.expects != SB_EXPECT_NOTHING;
  SbEvidence evidence;

  recall (self);
  if (silence->n_misses >= MISSES_UNTIL_RECHECK && !sb_tracker_is_checking (self))
    recheck (self);

  self->owes_status &= !sb_message_has (reply, SB_FIELD_FAULT_BYTE);
  self->owes_angle &= !sb_message_has (reply, SB_FIELD_ANGLE_DEG);

  evidence = sb_restart_on_reply (&self->detector, self->motor, reply);
  if (evidence != SB_EVIDENCE_NONE)
    sb_tracker_on_restart (self, evidence, is_expected);
  /* Another controller's off clears the count too. */
  if (sb_position_on_reply (&self->position, self->motor, reply, time_us) &&
      (self->motor->state != SB_STATE_OFF ||
       !sb_dialect_can (&self->motor->dialect, SB_OP_ENABLE, 0)))
    sb_tracker_on_restart (self, SB_EVIDENCE_TURNS, is_expected);
  publish_position (self);
  if (reply->op == SB_OP_READ_RAM)
    publish_limits (self);

  if (sb_message_has (reply, SB_FIELD_ANGLE_DEG))
    reply->values[SB_FIELD_ANGLE_DEG] += self->motor->device.carried_deg;
  sb_estimator_on_reply (&self->estimator, self->motor, reply, time_us);
}

gboolean
sb_tracker_is_checking (const SbTracker *self)
{
  return self->owes_status || self->owes_angle || sb_restart_find_due (&self->detector) != 0 ||
         sb_transaction_is_busy (&self->transaction);
}

static void
give_up (SbTracker *self)
{
  self->owes_status = self->owes_angle = FALSE;
  self->gave_up = TRUE;
  sb_restart_set_due (&self->detector, FALSE);
  /* The next reply starts the check again. */
  sb_node_assume_misses (self->node, MISSES_UNTIL_RECHECK);
}

static void
on_checked (SbTransaction *transaction, gpointer data)
{
  if (transaction->outcome != SB_OUTCOME_ANSWERED || transaction->reply.unknown_block)
    give_up (data);
}

void
sb_tracker_tick (SbTracker *self)
{
  SbMessage request = { SB_OP_READ_RAM, .block = sb_restart_find_due (&self->detector) };

  /* It may have been stored as unsettled for what is about to be sent. */
  if (self->must_save)
    save (self, self->saved.unsettled);
  self->must_save = FALSE;
  if (sb_transaction_is_busy (&self->transaction) || !sb_tracker_is_checking (self))
    return;
  if (self->motor->presence > SB_PRESENCE_SILENT)
    {
      give_up (self);
      return;
    }

  /* The status comes first, for it shows another device, to which our reads may be writes. */
  if (self->owes_status || self->owes_angle)
    request = (SbMessage){ self->owes_status ? SB_OP_READ_STATUS : SB_OP_READ_ANGLE };
  sb_node_prepare (self->node, &self->transaction, &request, SB_PRIORITY_JOB);
  self->transaction.retries = CHECK_TRIES - 1;
  self->transaction.done = on_checked;
  self->transaction.data = self;
  if (!sb_transactions_submit (sb_bus_get_transactions (self->bus), &self->transaction, NULL))
    give_up (self);
}

gboolean
sb_tracker_check (SbTracker *self)
{
  recheck (self);
  while (sb_tracker_is_checking (self))
    sb_bus_turn (self->bus, SB_FOREVER);
  return !self->gave_up;
}

gboolean
sb_tracker_read_angle (SbTracker *self, double *angle_deg, GError **error)
{
  const SbDialect *dialect = &self->motor->dialect;
  SbMessage reply;

  /* The speed tells what to make of the angle. */
  if (!sb_bus_ask (self->bus, self->motor->handle,
                   &(SbMessage){ sb_motor_get_motion_read (self->motor) }, &reply, error) ||
      (sb_dialect_can (dialect, SB_OP_READ_ANGLE, 0) &&
       !sb_bus_ask (self->bus, self->motor->handle, &(SbMessage){ SB_OP_READ_ANGLE }, &reply,
                    error)))
    return FALSE;
  *angle_deg = sb_message_get (&reply, SB_FIELD_ANGLE_DEG);
  return !isnan (*angle_deg) || sb_set_error (error, SB_ERROR_REFUSED, SB_REASONS ("no-angle"));
}

gboolean
sb_tracker_confirm (SbTracker *self, double joint_deg, GError **error)
{
  SbPosition *position = &self->position;
  double angle_deg;

  sb_position_confirm (position, self->motor, joint_deg);
  publish_position (self);
  sb_node_rewind_sampler (self->node);
  angle_deg = position->record.drive_deg + position->record.carried_deg;
  report (self, SB_EVENT_POSITION, "confirmed",
          SB_REASONS ("position-confirmed", { angle_deg / sb_motor_get_ratio (self->motor) }));
  return sb_tracker_save (self, FALSE, error);
}

/* Whatever is read from RAM sets the limits. Some firmware lacks one, which is
 * believed only after silence on both sides of another reply. */
static gboolean
read_limit_block (SbTracker *self, guint8 block, gboolean *is_lacking, GError **error)
{
  SbMessage request = { SB_OP_READ_RAM, .block = block };
  guint handle = self->motor->handle;

  if (sb_restart_get_block (&self->detector, block) != NULL)
    return sb_bus_ask (self->bus, handle, &request, NULL, error);
  if (block == 0 || *is_lacking || sb_bus_ask (self->bus, handle, &request, NULL, NULL))
    return TRUE;
  if (!sb_bus_probe_motor (self->bus, handle, error))
    return FALSE;
  *is_lacking = !sb_bus_ask (self->bus, handle, &request, NULL, NULL);
  return TRUE;
}

gboolean
sb_tracker_read_limits (SbTracker *self, GError **error)
{
  static const char *const names[] = { SB_LIMIT_ANGLE_MIN, SB_LIMIT_ANGLE_MAX };

  for (guint i = 0; i < G_N_ELEMENTS (names); i++)
    {
      const SbParameter *parameter = sb_motor_get_parameter (self->motor, names[i]);
      const SbRegister *reg = parameter != NULL ? &parameter->registers[SB_STORE_RAM] : NULL;
      gboolean *is_lacking = &self->lacks_limit[i];

      if (reg != NULL && (!read_limit_block (self, reg->block, is_lacking, error) ||
                          !read_limit_block (self, reg->high_block, is_lacking, error)))
        return FALSE;
    }
  return TRUE;
}
