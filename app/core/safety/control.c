/* The waiting half of driving: arming and commanding. See supervisor.c for the rest. */
#include "app/core/safety/control.h"

#include "app/core/bus/bus-private.h"
#include "app/core/safety/device-checks.h"
#include "app/core/safety/travel.h"
#include "proto/error.h"
#include "proto/fault.h"

#include <glib/gi18n.h>

#define COMMAND_TRIES 6
/* After so many misses, no target goes until a reading shows that the drive is the same. */
#define MISSES_UNTIL_PAUSE 2
#define HEADWAY_PATIENCE_US 3000000
#define LOOK_PERIOD_US 5000
#define STALL_US 500000
#define BRIEF_STALL_US 100000
/* A change of effort, in counts, that noise does not explain. */
#define EFFORT_STEP 10

/* Whatever is read from RAM sets the limits, in tracking.c. Some firmware lacks one, which is
 * believed only after silence on both sides of another reply. */
static gboolean
read_limit_block (SbNode *node, guint8 block, gboolean *is_lacking, GError **error)
{
  SbMessage request = { SB_OP_READ_RAM, .block = block };
  guint handle = node->motor.handle;

  if (sb_restart_get_block (&node->tracking.detector, block) != NULL)
    return sb_bus_ask (node->bus, handle, &request, NULL, error);
  if (block == 0 || *is_lacking || sb_bus_ask (node->bus, handle, &request, NULL, NULL))
    return TRUE;
  if (!sb_bus_probe_motor (node->bus, handle, error))
    return FALSE;
  *is_lacking = !sb_bus_ask (node->bus, handle, &request, NULL, NULL);
  return TRUE;
}

static gboolean
read_limits (SbNode *node, GError **error)
{
  static const char *const names[] = { SB_LIMIT_ANGLE_MIN, SB_LIMIT_ANGLE_MAX };

  for (guint i = 0; i < G_N_ELEMENTS (names); i++)
    {
      const SbParameter *parameter = sb_motor_get_parameter (&node->motor, names[i]);
      const SbRegister *reg = parameter != NULL ? &parameter->registers[SB_STORE_RAM] : NULL;
      gboolean *is_lacking = &node->driving.lacks_limit[i];

      if (reg != NULL && (!read_limit_block (node, reg->block, is_lacking, error) ||
                          !read_limit_block (node, reg->high_block, is_lacking, error)))
        return FALSE;
    }
  return TRUE;
}

static gboolean
check_fit (SbNode *node, GError **error)
{
  const SbMotor *motor = &node->motor;
  SbSample sample;

  if (sb_motor_get_motion_read (motor) == SB_OP_READ_ENCODER)
    return SB_REFUSE (error,
                      _ ("This early firmware reports no speed, current or temperature, so it "
                         "cannot be kept within a safety envelope, and is not moved."));
  if (!sb_motor_check_profile (motor, error))
    return FALSE;
  if (!sb_bus_read_sample (node->bus, motor->handle, &sample, error) ||
      !sb_motor_check_faultless (motor, error) || !read_limits (node, error))
    return FALSE;
  if (sample.values[SB_CHANNEL_TEMPERATURE] > motor->envelope.bounds[SB_BOUND_TEMPERATURE])
    return SB_REFUSE (
        error, _ ("The motor is at %.0f °C, above its safety envelope’s %.6g °C. Let it cool."),
        sample.values[SB_CHANNEL_TEMPERATURE], motor->envelope.bounds[SB_BOUND_TEMPERATURE]);
  return TRUE;
}

static gboolean
plan (SbNode *node, const SbMotion *motion, SbMove *move, GError **error)
{
  const SbMotor *motor = &node->motor;
  const SbParameter *effort_limit = sb_motor_get_parameter (motor, "limit.torque");
  SbPose pose = { 0 };

  if (motion->mode == SB_MODE_SPEED && effort_limit != NULL)
    pose.effort_limit = fmax (sb_node_read_ram (node, effort_limit), 0);
  /* A restart since the last one would have moved every target. */
  if (!sb_tracking_read_angle (node, &pose.angle_deg, error))
    return FALSE;
  pose.speed_dps = node->tracking.estimator.speed_dps;
  pose.holds_target =
      sb_device_is_commanded (&motor->device) && node->driving.move.channel == SB_CHANNEL_ANGLE;
  return sb_move_plan (move, motor, motion, &pose, error);
}

gboolean
sb_control_preview (SbBus *bus, guint handle, const SbMotion *motion, SbMove *move, GError **error)
{
  SbNode *node = sb_bus_get_node (bus, handle);

  return check_fit (node, error) && plan (node, motion, move, error);
}

gboolean
sb_control_check_not_stopped (const SbBus *bus, guint n_stops, GError **error)
{
  if (sb_bus_count_stops (bus) == n_stops)
    return !sb_bus_check_cancelled (bus, error);
  g_set_error_literal (error, SB_ERROR, SB_ERROR_CANCELLED, _ ("Stopped."));
  return FALSE;
}

gboolean
sb_control_arm (SbBus *bus, guint handle, GError **error)
{
  SbNode *node = sb_bus_get_node (bus, handle);
  guint n_stops;

  /* A stop from before this call is taken first; one from here on undoes it. */
  sb_bus_turn (bus, 0);
  n_stops = bus->n_stops;
  if (node->motor.device.armed)
    return TRUE;
  if (sb_control_get_armed (bus) != 0)
    sb_control_disarm (bus, sb_control_get_armed (bus));
  while (node->motor.device.state == SB_DEVICE_STOPPING)
    sb_bus_turn (bus, SB_FOREVER);
  if (node->motor.device.state == SB_DEVICE_ALARM)
    return SB_REFUSE (error, _ ("This motor’s last stop is not confirmed, so it cannot be armed."));

  if (!sb_control_check_not_stopped (bus, n_stops, error) || !check_fit (node, error) ||
      !sb_motor_check_position (&node->motor, FALSE, error) ||
      !sb_guard_start (&bus->guard, &bus->wire, error) ||
      !sb_control_check_not_stopped (bus, n_stops, error) || !sb_switch_wake (node, error))
    return FALSE;
  sb_tracking_save (node, TRUE, NULL);
  sb_supervisor_hold_off_suspend (bus);
  if (!sb_control_check_not_stopped (bus, n_stops, error))
    return FALSE;
  sb_supervisor_arm (node);
  return TRUE;
}

/* Silence and odd readings come before the evidence of the restart that caused them. */
static void
look_behind_trip (SbNode *node)
{
  SbDriving *self = &node->driving;
  g_autofree char *reason = NULL;

  self->trip_is_vague = FALSE;
  while (node->motor.device.state == SB_DEVICE_STOPPING)
    sb_bus_turn (node->bus, SB_FOREVER);
  if (node->tracking.n_misses == 0)
    sb_bus_look_for_restart (node->bus, node->motor.handle, NULL);
  if (node->motor.device.n_restarts == self->n_restarts)
    return;
  reason = sb_device_describe_restart (&node->motor.device);
  sb_text_copy (self->trip, reason, sizeof self->trip);
}

static gboolean
check_armed (SbNode *node, GError **error)
{
  if (node->motor.device.armed)
    return !sb_bus_check_cancelled (node->bus, error);
  if (node->driving.trip[0] == '\0')
    {
      g_set_error_literal (error, SB_ERROR, SB_ERROR_CANCELLED, _ ("The motor is not armed."));
      return FALSE;
    }
  if (node->driving.trip_is_vague)
    look_behind_trip (node);
  g_set_error (error, SB_ERROR, SB_ERROR_FAILED, _ ("The motor was told to stop, because %s."),
               node->driving.trip);
  return FALSE;
}

/* Returns when its reply came, or would have come. */
static gint64
send_target (SbNode *node, const SbMessage *request)
{
  SbTransaction *transaction = &node->driving.transaction;
  SbBus *bus = node->bus;

  sb_node_prepare (node, transaction, request, SB_PRIORITY_JOB);
  sb_transactions_submit (&bus->transactions, transaction, NULL);
  sb_bus_await (bus, transaction);
  return transaction->outcome == SB_OUTCOME_ANSWERED
             ? transaction->reply_frame.time_us
             : transaction->frame.time_us + (gint64) bus->transactions.traffic.round_trip_us;
}

/* Until the motor has answered again, and has been checked for a restart if it was silent for long.
 * FALSE if its command has ended meanwhile. */
static gboolean
await_reading (SbNode *node)
{
  const SbDevice *device = &node->motor.device;

  node->polling.due_us = 0;
  while (sb_device_is_commanded (device) &&
         (node->tracking.n_misses > 0 || sb_tracking_is_checking (node)))
    sb_bus_turn (node->bus, SB_FOREVER);
  /* The supervisor has yet to see the last reply. */
  sb_bus_turn (node->bus, 0);
  return sb_device_is_commanded (device);
}

static gboolean
has_reacted (const SbNode *node, const SbSample *before)
{
  const SbEstimator *estimator = &node->tracking.estimator;

  return fabs (node->latest.values[SB_CHANNEL_EFFORT] - before->values[SB_CHANNEL_EFFORT]) >
             EFFORT_STEP ||
         fabs (estimator->speed_dps - node->driving.move.from.speed_dps) >
             2 * sb_estimator_get_noise_dps (estimator);
}

/* A command that gets no reply is followed by one that does the same however often it arrives. */
static void
deliver (SbNode *node, SbMove *move)
{
  const SbTransaction *transaction = &node->driving.transaction;
  SbMessage repeat = sb_move_get_repeat (move, &node->motor);
  SbSample before = node->latest;

  move->time_us = send_target (node, &move->request);
  for (guint i = 1;
       i < COMMAND_TRIES && transaction->outcome == SB_OUTCOME_SILENT && await_reading (node); i++)
    {
      gboolean was_obeyed = has_reacted (node, &before);
      gint64 time_us = send_target (node, &repeat);

      move->time_us = was_obeyed ? move->time_us : time_us;
    }
  if (transaction->outcome != SB_OUTCOME_ANSWERED && sb_device_is_commanded (&node->motor.device))
    sb_control_trip (node->bus, node->bus->wire.link == NULL ? _ ("the link was lost")
                                                             : _ ("it did not answer its command"));
}

static gboolean
command (SbNode *node, const SbMotion *motion, const SbMove *shown, SbMove *move, GError **error)
{
  SbMove planned;

  if (!check_armed (node, error))
    return FALSE;
  if (!plan (node, motion, &planned, error) ||
      (shown != NULL && !sb_move_check_same (&planned, shown, &node->motor, error)) ||
      !sb_loan_take (node, &planned, error))
    {
      /* A trip meanwhile is the better explanation. */
      sb_bus_turn (node->bus, 0);
      if (node->motor.device.armed || error == NULL)
        return FALSE;
      g_clear_error (error);
      return check_armed (node, error);
    }

  /* A stop or a pause of this program may have come meanwhile. */
  sb_bus_turn (node->bus, 0);
  if (!check_armed (node, error))
    return FALSE;
  if (sb_supervisor_begin (node, &planned))
    deliver (node, &planned);
  if (!check_armed (node, error))
    return FALSE;
  if (sb_device_is_commanded (&node->motor.device))
    sb_supervisor_report_command (node);
  if (move != NULL)
    *move = planned;
  return TRUE;
}

gboolean
sb_control_command (SbBus *bus, guint handle, const SbMotion *motion, SbMove *move, GError **error)
{
  return command (sb_bus_get_node (bus, handle), motion, NULL, move, error);
}

gboolean
sb_control_command_shown (SbBus *bus, guint handle, SbMove *move, GError **error)
{
  SbMove shown = *move;

  return command (sb_bus_get_node (bus, handle), &shown.motion, &shown, move, error);
}

gboolean
sb_control_steer (SbBus *bus,
                  guint handle,
                  double (*aim) (gint64 time_us, gpointer data),
                  gpointer data,
                  SbMove *sent,
                  GError **error)
{
  SbNode *node = sb_bus_get_node (bus, handle);
  const SbTransaction *transaction = &node->driving.transaction;
  const SbMove *move = &node->driving.move;
  SbMotion motion = move->motion;

  g_return_val_if_fail (motion.window_deg > 0, FALSE);

  sb_poller_make_way (node);
  if (node->tracking.n_misses >= MISSES_UNTIL_PAUSE || sb_tracking_is_checking (node))
    await_reading (node);
  if (!check_armed (node, error))
    return FALSE;
  if (!sb_device_is_commanded (&node->motor.device))
    {
      g_set_error_literal (error, SB_ERROR, SB_ERROR_CANCELLED, _ ("Stopped."));
      return FALSE;
    }
  motion.target = aim (sb_bus_now_us (bus), data);
  if (!sb_move_plan (sent, &node->motor, &motion, &move->from, error))
    return FALSE;
  node->driving.move.target = sent->target;
  sent->time_us = send_target (node, &sent->request);
  if (transaction->outcome == SB_OUTCOME_NOT_SENT && sb_device_is_commanded (&node->motor.device))
    sb_control_trip (bus, bus->wire.link == NULL ? _ ("the link was lost")
                                                 : _ ("it did not answer its command"));
  return check_armed (node, error);
}

gboolean
sb_control_wait (SbBus *bus, guint handle, gint64 duration_us, GError **error)
{
  SbNode *node = sb_bus_get_node (bus, handle);
  gint64 now_us = sb_bus_now_us (bus);
  gint64 end_us = duration_us < SB_FOREVER - now_us ? now_us + duration_us : SB_FOREVER;

  while (check_armed (node, error))
    {
      if (sb_bus_now_us (bus) >= end_us)
        return TRUE;
      sb_bus_turn (bus, end_us);
    }
  return FALSE;
}

gboolean
sb_control_await_arrival (SbBus *bus, guint handle, GError **error)
{
  const SbNode *node = sb_bus_get_node (bus, handle);
  const SbWatch *watch = &node->driving.watch;
  double ratio = sb_motor_get_ratio (&node->motor);

  while (sb_control_wait (bus, handle, LOOK_PERIOD_US, error))
    {
      if (node->motor.device.state == SB_DEVICE_HOLDING)
        return TRUE;
      if (!sb_device_is_commanded (&node->motor.device))
        {
          g_set_error_literal (error, SB_ERROR, SB_ERROR_CANCELLED, _ ("Stopped."));
          return FALSE;
        }
      if (watch->angle_us - watch->headway_us <= HEADWAY_PATIENCE_US)
        continue;
      if (sb_control_check_not_restarted (bus, handle, error))
        g_set_error (error, SB_ERROR, SB_ERROR_FAILED,
                     _ ("The motor does not come to rest at its target: it is at %.2f°, not "
                        "%.2f°. Check its load, gains and angle limits."),
                     watch->angle_deg / ratio, node->driving.move.target / ratio);
      return FALSE;
    }
  return FALSE;
}

gboolean
sb_control_check_not_restarted (SbBus *bus, guint handle, GError **error)
{
  g_autoptr (GError) cause = NULL;

  sb_bus_look_for_restart (bus, handle, &cause);
  if (!sb_control_wait (bus, handle, sb_supervisor_get_pending_us (sb_bus_get_node (bus, handle)),
                        error))
    return FALSE;
  sb_bus_turn (bus, 0);
  if (!sb_control_wait (bus, handle, 0, error))
    return FALSE;
  if (cause == NULL && sb_supervisor_sees_lapse (sb_bus_get_node (bus, handle)))
    g_set_error_literal (&cause, SB_ERROR, SB_ERROR_FAILED,
                         _ ("The motor has dropped its command, so it may have restarted."));
  if (cause == NULL)
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&cause));
  return FALSE;
}

gboolean
sb_control_check_turning (SbBus *bus, guint handle, GError **error)
{
  const SbDriving *driving = &sb_bus_get_node (bus, handle)->driving;
  const SbWatch *watch = &driving->watch;
  gboolean has_moved = watch->moved_us != watch->began_us;

  if (!sb_watch_is_stalled (watch, &driving->move, has_moved ? STALL_US : BRIEF_STALL_US))
    return TRUE;
  if (sb_control_check_not_restarted (bus, handle, error))
    g_set_error_literal (error, SB_ERROR, SB_ERROR_FAILED,
                         _ ("The motor took its command, but does not turn. Check its load, its "
                            "brake and its gains."));
  return FALSE;
}

gboolean
sb_control_finish (SbBus *bus)
{
  gboolean confirmed;

  if (sb_control_get_armed (bus) != 0)
    sb_control_disarm (bus, sb_control_get_armed (bus));
  confirmed = sb_bus_await_stop (bus);
  /* One more turn tells the guard. */
  sb_bus_turn (bus, 0);
  for (guint handle = 1; handle <= sb_bus_count_motors (bus); handle++)
    {
      SbNode *node = sb_bus_get_node (bus, handle);
      double angle_deg;

      sb_bus_await (bus, &node->driving.transaction);
      sb_loan_settle (node);
      /* For the next run of the program. */
      if (node->tracking.position.record.unsettled && !node->motor.device.driven)
        sb_tracking_read_angle (node, &angle_deg, NULL);
    }
  return confirmed;
}
