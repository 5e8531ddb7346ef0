#include "app/core/safety/calibrator.h"

#include "app/core/bus/parts.h"
#include "app/core/model/wording.h"
#include "app/core/safety/supervisor.h"
#include "proto/error.h"

#include <glib/gi18n.h>

#define FIRST_REPLY_US 50000

static void
on_frame (const SbFrame *frame, gpointer data)
{
  SbCalibration *self = data;
  SbMessage reply;

  if (!(frame->flags & SB_FRAME_SENT) && sb_decode_reply (&self->motor->dialect, frame, &reply) &&
      !reply.foreign && sb_reply_answers (&reply, &self->sent))
    {
      self->reply = reply;
      self->replied_us = frame->time_us;
    }
}

gboolean
sb_calibration_begin (SbCalibration *self, SbBus *bus, guint handle, GError **error)
{
  static const SbObserver observer = { .frame = on_frame };
  const SbServo *servo = sb_bus_get_servo (bus, handle);
  SbTransaction transaction = { servo->motor->dialect,
                                { SB_OP_CALIBRATE, .motor_id = servo->motor->id },
                                handle,
                                SB_PRIORITY_JOB,
                                FIRST_REPLY_US,
                                .expects_silence = TRUE };

  sb_failsafe_hold_off_suspend (sb_bus_get_failsafe (bus));
  if (!sb_failsafe_start_guard (sb_bus_get_failsafe (bus), error) ||
      sb_bus_check_cancelled (bus, error))
    return FALSE;
  if (!sb_node_apply (servo->node, SB_INPUT_CALIBRATE))
    return sb_set_error (error, SB_ERROR_REFUSED, SB_REASONS ("being-driven"));
  sb_poller_hurry (sb_bus_get_poller (bus), servo->node);
  if (!sb_bus_notify_guard (bus))
    {
      sb_node_apply (servo->node, SB_INPUT_REST);
      g_set_error_literal (
          error, SB_ERROR, SB_ERROR_FAILED,
          _ ("The safety guard process has ended, so the motor was not moved. Try again."));
      return FALSE;
    }
  sb_transactions_submit (sb_bus_get_transactions (bus), &transaction, NULL);
  *self = (SbCalibration){ sb_bus_now_us (bus), .sent = transaction.sent, .motor = servo->motor };
  sb_bus_add_observer (bus, &observer, self);
  while (sb_transaction_is_busy (&transaction))
    {
      sb_bus_turn (bus, SB_FOREVER);
      /* A stop that came first must not be followed by the command. */
      if (!servo->motor->device.calibrating)
        sb_transactions_recall (sb_bus_get_transactions (bus), &transaction);
    }
  if (transaction.outcome != SB_OUTCOME_NOT_SENT)
    return TRUE;

  g_set_error_literal (error, SB_ERROR,
                       servo->motor->device.calibrating ? SB_ERROR_LINK_LOST : SB_ERROR_CANCELLED,
                       _ ("The command could not be sent. Check the adapter and the wiring."));
  sb_calibration_end (self, bus, TRUE);
  return FALSE;
}

gboolean
sb_calibration_end (SbCalibration *self, SbBus *bus, gboolean at_rest)
{
  const SbServo *servo = sb_bus_get_servo (bus, self->motor->handle);

  sb_bus_remove_observer (bus, self);
  if (servo->motor->device.calibrating && at_rest)
    sb_node_apply (servo->node, SB_INPUT_REST);
  else if (servo->motor->device.calibrating)
    sb_stopper_begin (servo->stopper);
  return sb_control_finish (bus);
}
