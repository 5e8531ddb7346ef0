/* Follows what is known of a motor from all that it is sent and answers: its speed, its position
 * and its restarts. After a silence it reads the witnesses again, since silence proves nothing. */
#include "app/core/bus/bus-private.h"
#include "app/core/inventory/position-file.h"
#include "app/core/safety/travel.h"
#include "proto/error.h"

#include <glib/gi18n.h>

#define MISSES_UNTIL_RECHECK 2
#define MISSES_UNTIL_SILENCE 5
#define CHECK_TRIES 6
/* A smaller change is not worth a write to the disk. */
#define SAVE_STEP_DEG 0.5

void
sb_tracking_init (SbNode *node)
{
  sb_position_init (&node->tracking.position, NULL);
}

/* The built-in motors end with the bus, and a motor that is gone may have a successor in its joint.
 */
static gboolean
is_remembered (const SbNode *node)
{
  return !node->bus->wire.is_builtin && node->motor.key[0] != '\0' &&
         node->motor.presence != SB_PRESENCE_GONE;
}

static void
recall (SbNode *node)
{
  SbTracking *self = &node->tracking;

  if (self->is_recalled)
    return;
  self->is_recalled = TRUE;
  self->saved =
      is_remembered (node) ? sb_position_file_load (&node->motor) : (SbPositionRecord){ NAN };
  sb_position_init (&self->position, &self->saved);
  node->motor.device.position_lost = self->saved.lost;
  node->motor.device.carried_deg = self->saved.carried_deg;
}

gboolean
sb_tracking_save (SbNode *node, gboolean unsettled, GError **error)
{
  SbTracking *self = &node->tracking;
  SbPositionRecord record = self->position.record;
  const SbPositionRecord *old = &self->saved;

  record.unsettled |= unsettled;
  if (!is_remembered (node) || isnan (record.drive_deg) ||
      (fabs (record.drive_deg - old->drive_deg) < SAVE_STEP_DEG &&
       record.carried_deg == old->carried_deg && record.lost == old->lost &&
       record.unsettled == old->unsettled && record.awaits_zero == old->awaits_zero &&
       record.temporary_zero == old->temporary_zero))
    return TRUE;
  if (!sb_position_file_save (&record, &node->motor, error))
    return FALSE;
  self->saved = record;
  return TRUE;
}

static void
report (SbNode *node, SbEventKind kind, const char *result, const char *text)
{
  SbEvent event = {
    .kind = kind, .motor = node->motor.handle, .result = result, .old_value = NAN, .new_value = NAN
  };

  sb_bus_emit (node->bus, &event, text);
}

static void
publish_position (SbNode *node)
{
  const SbPositionRecord *record = &node->tracking.position.record;
  SbDevice *device = &node->motor.device;
  gboolean newly_lost = record->lost && !device->position_lost;

  if (record->lost == device->position_lost && record->carried_deg == device->carried_deg)
    return;
  device->position_lost = record->lost;
  device->carried_deg = record->carried_deg;
  node->tracking.must_save = TRUE;
  sb_node_announce (node);
  if (newly_lost && sb_motor_lacks_position (&node->motor))
    sb_bus_log (node->bus, SB_EVENT_POSITION, node->motor.handle,
                _ ("its position is unknown, because it may have lost count of its turns."));
}

void
sb_tracking_on_restart (SbNode *node, SbEvidence evidence)
{
  SbTracking *self = &node->tracking;
  g_autofree char *text = g_strdup_printf (_ ("restarted: %s."), sb_evidence_describe (evidence));

  recall (node);
  node->motor.device.n_restarts++;
  node->motor.device.evidence = evidence;
  sb_restart_forget (&self->detector);
  sb_position_on_restart (&self->position);
  sb_tracking_recheck (node);
  sb_node_announce (node);
  report (node, SB_EVENT_RESTARTED, sb_evidence_get_name (evidence), text);
  publish_position (node);
}

void
sb_tracking_on_request (SbNode *node, const SbMessage *request)
{
  SbTracking *self = &node->tracking;

  if (sb_op_is_read (request->op))
    return;
  recall (node);
  sb_restart_on_request (&self->detector, &node->motor, request);
  sb_position_on_request (&self->position, &node->motor, request->op, sb_bus_now_us (node->bus));
}

void
sb_tracking_on_miss (SbNode *node, gint64 sent_us)
{
  SbTracking *self = &node->tracking;

  /* One that was overtaken says nothing of the motor's silence. */
  if (sent_us < self->heard_us || node->motor.device.calibrating)
    return;
  if (self->n_misses++ == 0)
    self->silent_us = sent_us;
  if (self->n_misses == MISSES_UNTIL_SILENCE)
    sb_bus_check_link (node->bus);
  self->n_stale = node->bus->transactions.traffic.stale_by_id[node->motor.id - 1];
}

static void
end_silence (SbNode *node, gint64 time_us)
{
  SbTracking *self = &node->tracking;
  gint64 duration_us = time_us - self->silent_us;

  if (self->n_misses >= MISSES_UNTIL_SILENCE && duration_us > self->longest.duration_us)
    self->longest = (SbSilence){ self->n_misses, duration_us, time_us, self->n_stale,
                                 node->bus->health.ack == SB_ACK_MISSING };
  self->n_misses = 0;
  self->heard_us = time_us;
}

void
sb_tracking_on_reply (SbNode *node, SbMessage *reply, gint64 time_us)
{
  SbTracking *self = &node->tracking;
  SbEvidence evidence;

  recall (node);
  if (self->n_misses >= MISSES_UNTIL_RECHECK && !sb_tracking_is_checking (node))
    sb_tracking_recheck (node);
  end_silence (node, time_us);
  self->owes_status &= !sb_message_has (reply, SB_FIELD_FAULT_BYTE);
  self->owes_angle &= !sb_message_has (reply, SB_FIELD_ANGLE_DEG);

  evidence = sb_restart_on_reply (&self->detector, &node->motor, reply);
  if (evidence != SB_EVIDENCE_NONE)
    sb_tracking_on_restart (node, evidence);
  /* Another controller's off clears the count too. */
  if (sb_position_on_reply (&self->position, &node->motor, reply, time_us) &&
      (node->motor.state != SB_STATE_OFF ||
       !sb_dialect_can (&node->motor.dialect, SB_OP_ENABLE, 0)))
    sb_tracking_on_restart (node, SB_EVIDENCE_TURNS);
  publish_position (node);
  if (reply->op == SB_OP_READ_RAM && sb_motor_update_limits (&node->motor, &self->detector))
    sb_node_announce (node);

  if (sb_message_has (reply, SB_FIELD_ANGLE_DEG))
    reply->values[SB_FIELD_ANGLE_DEG] += node->motor.device.carried_deg;
  sb_estimator_on_reply (&self->estimator, &node->motor, reply, time_us);
}

void
sb_tracking_recheck (SbNode *node)
{
  SbTracking *self = &node->tracking;
  const SbDialect *dialect = &node->motor.dialect;

  self->owes_status = sb_dialect_can (dialect, SB_OP_READ_STATUS, 0);
  self->owes_angle = sb_dialect_can (dialect, SB_OP_READ_ANGLE, 0);
  self->gave_up = FALSE;
  sb_restart_set_due (&self->detector, TRUE);
}

gboolean
sb_tracking_is_checking (const SbNode *node)
{
  const SbTracking *self = &node->tracking;

  return self->owes_status || self->owes_angle || sb_restart_find_due (&self->detector) != 0 ||
         sb_transaction_is_busy (&self->transaction);
}

static void
give_up (SbNode *node)
{
  SbTracking *self = &node->tracking;

  self->owes_status = self->owes_angle = FALSE;
  self->gave_up = TRUE;
  sb_restart_set_due (&self->detector, FALSE);
  /* The next reply starts the check again. */
  self->n_misses = MAX (self->n_misses, MISSES_UNTIL_RECHECK);
  sb_node_announce (node);
}

static void
on_checked (SbTransaction *transaction, gpointer data)
{
  if (transaction->outcome != SB_OUTCOME_ANSWERED || transaction->reply.unknown_block)
    give_up (data);
}

void
sb_tracking_tick (SbNode *node)
{
  SbTracking *self = &node->tracking;
  SbMessage request = { SB_OP_READ_RAM, .block = sb_restart_find_due (&self->detector) };

  /* The disk may take its time, which a motor under our command does not have. */
  if (self->must_save && node->bus->armed == NULL && !sb_device_is_halting (&node->motor.device))
    {
      self->must_save = FALSE;
      sb_tracking_save (node, FALSE, NULL);
    }
  if (sb_transaction_is_busy (&self->transaction) || !sb_tracking_is_checking (node))
    return;
  if (node->motor.presence > SB_PRESENCE_SILENT)
    {
      give_up (node);
      return;
    }

  /* The status comes first, for it shows another device, to which our reads may be writes. */
  if (self->owes_status || self->owes_angle)
    request = (SbMessage){ self->owes_status ? SB_OP_READ_STATUS : SB_OP_READ_ANGLE };
  sb_node_prepare (node, &self->transaction, &request, SB_PRIORITY_JOB);
  self->transaction.retries = CHECK_TRIES - 1;
  self->transaction.done = on_checked;
  if (!sb_transactions_submit (&node->bus->transactions, &self->transaction, NULL))
    give_up (node);
}

gboolean
sb_tracking_read_angle (SbNode *node, double *angle_deg, GError **error)
{
  const SbDialect *dialect = &node->motor.dialect;
  SbMessage reply;

  /* The speed tells what to make of the angle. */
  if (!sb_bus_ask (node->bus, node->motor.handle,
                   &(SbMessage){ sb_motor_get_motion_read (&node->motor) }, &reply, error) ||
      (sb_dialect_can (dialect, SB_OP_READ_ANGLE, 0) &&
       !sb_bus_ask (node->bus, node->motor.handle, &(SbMessage){ SB_OP_READ_ANGLE }, &reply,
                    error)))
    return FALSE;
  *angle_deg = sb_message_get (&reply, SB_FIELD_ANGLE_DEG);
  return !isnan (*angle_deg) ||
         SB_REFUSE (error, _ ("The motor does not tell its angle, so the travel is unknown."));
}

gboolean
sb_tracking_confirm (SbNode *node, double joint_deg, GError **error)
{
  SbPosition *position = &node->tracking.position;
  g_autofree char *text = NULL;

  sb_position_confirm (position, joint_deg);
  publish_position (node);
  sb_sampler_rewind (&node->sampler);
  text = g_strdup_printf (_ ("its position is confirmed as %.1f°."),
                          (position->record.drive_deg + position->record.carried_deg) /
                              sb_motor_get_ratio (&node->motor));
  report (node, SB_EVENT_POSITION, "confirmed", text);
  return sb_tracking_save (node, FALSE, error);
}
