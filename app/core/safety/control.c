/* The waiting half of driving: arming and commanding. See supervisor.c for the rest. */
#include "app/core/safety/control.h"

#include "app/core/bus/parts.h"
#include "app/core/model/wording.h"
#include "app/core/safety/device-checks.h"
#include "app/core/safety/supervisor.h"
#include "app/core/safety/travel.h"
#include "proto/error.h"
#include "proto/link/can-interface.h"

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

static gboolean
check_fit (const SbServo *servo, GError **error)
{
  const SbMotor *motor = servo->motor;
  SbSample sample;

  if (sb_motor_get_motion_read (motor) == SB_OP_READ_ENCODER)
    return SB_REFUSE (error,
                      _ ("This early firmware reports no speed, current or temperature, so it "
                         "cannot be kept within a safety envelope. Servobench will not move it."));
  if (!sb_motor_check_profile (motor, error))
    return FALSE;
  if (!sb_bus_read_sample (servo->bus, motor->handle, &sample, error) ||
      !sb_motor_check_faultless (motor, error) || !sb_tracker_read_limits (servo->tracker, error))
    return FALSE;
  if (sample.values[SB_CHANNEL_TEMPERATURE] > motor->envelope.bounds[SB_BOUND_TEMPERATURE])
    return sb_set_error (error, SB_ERROR_REFUSED,
                         SB_REASONS ("too-hot", { sample.values[SB_CHANNEL_TEMPERATURE],
                                                  motor->envelope.bounds[SB_BOUND_TEMPERATURE] }));
  return TRUE;
}

static gboolean
plan (const SbServo *servo, const SbMotion *motion, SbMove *move, GError **error)
{
  const SbMotor *motor = servo->motor;
  const SbParameter *effort_limit = sb_motor_get_parameter (motor, "limit.torque");
  SbPose pose = { 0 };

  if (motion->mode == SB_MODE_SPEED && effort_limit != NULL)
    pose.effort_limit = fmax (sb_node_read_ram (servo->node, effort_limit), 0);
  /* A restart since the last one would have moved every target. */
  if (!sb_tracker_read_angle (servo->tracker, &pose.angle_deg, error))
    return FALSE;
  pose.speed_dps = servo->estimator->speed_dps;
  pose.holds_target = sb_device_is_commanded (&motor->device) &&
                      sb_commander_get_last_move (servo->commander)->channel == SB_CHANNEL_ANGLE;
  return sb_move_plan (move, motor, motion, &pose, error);
}

gboolean
sb_control_preview (SbBus *bus, guint handle, const SbMotion *motion, SbMove *move, GError **error)
{
  const SbServo *servo = sb_bus_get_servo (bus, handle);

  return check_fit (servo, error) && plan (servo, motion, move, error);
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
  const SbServo *servo = sb_bus_get_servo (bus, handle);
  guint n_stops;

  /* A stop from before this call is taken first; one from here on undoes it. */
  sb_bus_turn (bus, 0);
  n_stops = sb_bus_count_begun_stops (bus);
  if (servo->motor->device.armed)
    return TRUE;
  if (sb_control_get_armed (bus) != 0)
    sb_control_disarm (bus, sb_control_get_armed (bus));
  while (servo->motor->device.state == SB_DEVICE_STOPPING)
    sb_bus_turn (bus, SB_FOREVER);
  if (servo->motor->device.state == SB_DEVICE_ALARM)
    return SB_REFUSE (error, _ ("This motor’s last stop is not confirmed, so it cannot be armed."));

  if (!sb_control_check_not_stopped (bus, n_stops, error) || !check_fit (servo, error) ||
      !sb_motor_check_position (servo->motor, FALSE, error) ||
      !sb_failsafe_start_guard (sb_bus_get_failsafe (bus), error) ||
      !sb_control_check_not_stopped (bus, n_stops, error) || !sb_servo_wake (servo, error))
    return FALSE;
  sb_tracker_save (servo->tracker, TRUE, NULL);
  sb_failsafe_hold_off_suspend (sb_bus_get_failsafe (bus));
  /* The disk may have taken its time. */
  if (!sb_control_check_not_stopped (bus, n_stops, error) ||
      !sb_motor_check_position (servo->motor, FALSE, error))
    return FALSE;
  sb_monitor_arm (servo->monitor);
  return TRUE;
}

/* Silence and odd readings come before the evidence of the restart that caused them. */
static void
look_behind_trip (const SbServo *servo)
{
  while (servo->motor->device.state == SB_DEVICE_STOPPING)
    sb_bus_turn (servo->bus, SB_FOREVER);
  if (sb_node_count_misses (servo->node) == 0)
    sb_bus_look_for_restart (servo->bus, servo->motor->handle, NULL);
  sb_monitor_review_trip (servo->monitor);
}

static gboolean
check_armed (const SbServo *servo, GError **error)
{
  SbReasons cause;

  if (servo->motor->device.armed)
    return !sb_bus_check_cancelled (servo->bus, error);
  if (sb_monitor_get_trip (servo->monitor) == NULL)
    {
      g_set_error_literal (error, SB_ERROR, SB_ERROR_CANCELLED, _ ("The motor is not armed."));
      return FALSE;
    }
  if (sb_monitor_suspects_restart (servo->monitor))
    look_behind_trip (servo);
  cause = *sb_monitor_get_trip (servo->monitor);
  return sb_set_error (error, SB_ERROR_FAILED,
                       sb_reasons_prefix (&cause, SB_REASONS ("was-stopped")));
}

/* Until the motor has answered again, and has been checked for a restart if it was silent for long.
 * FALSE if its command has ended meanwhile. */
static gboolean
await_reading (const SbServo *servo)
{
  const SbDevice *device = &servo->motor->device;

  sb_poller_hurry (sb_bus_get_poller (servo->bus), servo->node);
  while (sb_device_is_commanded (device) &&
         (sb_node_count_misses (servo->node) > 0 || sb_tracker_is_checking (servo->tracker)))
    sb_bus_turn (servo->bus, SB_FOREVER);
  /* The supervisor has yet to see the last reply. */
  sb_bus_turn (servo->bus, 0);
  return sb_device_is_commanded (device);
}

static gboolean
has_reacted (const SbServo *servo, const SbSample *before)
{
  const SbEstimator *estimator = servo->estimator;

  return fabs (sb_node_get_latest (servo->node)->values[SB_CHANNEL_EFFORT] -
               before->values[SB_CHANNEL_EFFORT]) > EFFORT_STEP ||
         fabs (estimator->speed_dps -
               sb_commander_get_last_move (servo->commander)->from.speed_dps) >
             2 * sb_estimator_get_noise_dps (estimator);
}

/* A command that gets no reply is followed by one that does the same however often it arrives. */
static void
deliver (const SbServo *servo, SbMove *move)
{
  SbMessage repeat = sb_move_get_repeat (move, servo->motor);
  SbSample before = *sb_node_get_latest (servo->node);
  SbOutcome outcome = sb_commander_send (servo->commander, &move->request, &move->time_us);

  for (guint i = 1; i < COMMAND_TRIES && outcome == SB_OUTCOME_SILENT && await_reading (servo); i++)
    {
      gboolean was_obeyed = has_reacted (servo, &before);
      gint64 time_us;

      outcome = sb_commander_send (servo->commander, &repeat, &time_us);
      move->time_us = was_obeyed ? move->time_us : time_us;
    }
  if (outcome != SB_OUTCOME_ANSWERED && sb_device_is_commanded (&servo->motor->device))
    sb_control_trip (
        servo->bus,
        SB_REASONS (!sb_bus_is_linked (servo->bus) ? "link-lost" : "command-unanswered"));
}

static gboolean
command (const SbServo *servo,
         const SbMotion *motion,
         const SbMove *shown,
         SbMove *move,
         GError **error)
{
  SbMove planned;

  if (!check_armed (servo, error))
    return FALSE;
  if (!plan (servo, motion, &planned, error) ||
      (shown != NULL && !sb_move_check_same (&planned, shown, servo->motor, error)) ||
      !sb_loan_take (servo->loan, &planned, error))
    {
      /* A trip meanwhile is the better explanation. */
      sb_bus_turn (servo->bus, 0);
      if (servo->motor->device.armed || error == NULL)
        return FALSE;
      g_clear_error (error);
      return check_armed (servo, error);
    }

  /* A stop or a pause of this program may have come meanwhile. */
  sb_bus_turn (servo->bus, 0);
  if (!check_armed (servo, error))
    return FALSE;
  if (sb_servo_begin (servo, &planned))
    deliver (servo, &planned);
  if (!check_armed (servo, error))
    return FALSE;
  if (sb_device_is_commanded (&servo->motor->device))
    sb_commander_report (servo->commander);
  if (move != NULL)
    *move = planned;
  return TRUE;
}

gboolean
sb_control_command (SbBus *bus, guint handle, const SbMotion *motion, SbMove *move, GError **error)
{
  return command (sb_bus_get_servo (bus, handle), motion, NULL, move, error);
}

gboolean
sb_control_command_shown (SbBus *bus, guint handle, SbMove *move, GError **error)
{
  SbMove shown = *move;

  return command (sb_bus_get_servo (bus, handle), &shown.motion, &shown, move, error);
}

gboolean
sb_control_steer (SbBus *bus,
                  guint handle,
                  double (*aim) (gint64 time_us, gpointer data),
                  gpointer data,
                  SbMove *sent,
                  GError **error)
{
  const SbServo *servo = sb_bus_get_servo (bus, handle);
  const SbMove *move = sb_commander_get_last_move (servo->commander);
  SbMotion motion = move->motion;

  g_return_val_if_fail (motion.window_deg > 0, FALSE);

  sb_poller_make_way (sb_bus_get_poller (bus), servo->node);
  if (sb_node_count_misses (servo->node) >= MISSES_UNTIL_PAUSE ||
      sb_tracker_is_checking (servo->tracker))
    await_reading (servo);
  if (!check_armed (servo, error))
    return FALSE;
  if (!sb_device_is_commanded (&servo->motor->device))
    {
      g_set_error_literal (error, SB_ERROR, SB_ERROR_CANCELLED, _ ("Stopped."));
      return FALSE;
    }
  motion.target = aim (sb_bus_now_us (bus), data);
  if (!sb_move_plan (sent, servo->motor, &motion, &move->from, error))
    return FALSE;
  sb_commander_set_target (servo->commander, sent->target);
  if (sb_commander_send (servo->commander, &sent->request, &sent->time_us) == SB_OUTCOME_NOT_SENT &&
      sb_device_is_commanded (&servo->motor->device))
    sb_control_trip (bus,
                     SB_REASONS (!sb_bus_is_linked (bus) ? "link-lost" : "command-unanswered"));
  return check_armed (servo, error);
}

gboolean
sb_control_wait (SbBus *bus, guint handle, gint64 duration_us, GError **error)
{
  const SbServo *servo = sb_bus_get_servo (bus, handle);
  gint64 now_us = sb_bus_now_us (bus);
  gint64 end_us = duration_us < SB_FOREVER - now_us ? now_us + duration_us : SB_FOREVER;

  while (check_armed (servo, error))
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
  const SbServo *servo = sb_bus_get_servo (bus, handle);
  const SbWatch *watch = sb_monitor_get_watch (servo->monitor);
  double ratio = sb_motor_get_ratio (servo->motor);

  while (sb_control_wait (bus, handle, LOOK_PERIOD_US, error))
    {
      if (servo->motor->device.state == SB_DEVICE_HOLDING)
        return TRUE;
      if (!sb_device_is_commanded (&servo->motor->device))
        {
          g_set_error_literal (error, SB_ERROR, SB_ERROR_CANCELLED, _ ("Stopped."));
          return FALSE;
        }
      if (watch->angle_us - watch->headway_us <= HEADWAY_PATIENCE_US)
        continue;
      if (sb_control_check_not_restarted (bus, handle, error))
        g_set_error (error, SB_ERROR, SB_ERROR_FAILED,
                     _ ("The motor did not settle at its target: it is at %.2f°, not %.2f°. Check "
                        "its load, gains and angle limits."),
                     watch->angle_deg / ratio,
                     sb_commander_get_last_move (servo->commander)->target / ratio);
      return FALSE;
    }
  return FALSE;
}

gboolean
sb_control_check_not_restarted (SbBus *bus, guint handle, GError **error)
{
  const SbMonitor *monitor = sb_bus_get_servo (bus, handle)->monitor;
  g_autoptr (GError) cause = NULL;

  sb_bus_look_for_restart (bus, handle, &cause);
  if (!sb_control_wait (bus, handle, sb_monitor_get_pending_us (monitor), error))
    return FALSE;
  sb_bus_turn (bus, 0);
  if (!sb_control_wait (bus, handle, 0, error))
    return FALSE;
  if (cause == NULL && sb_monitor_sees_lapse (monitor))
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
  const SbServo *servo = sb_bus_get_servo (bus, handle);
  const SbWatch *watch = sb_monitor_get_watch (servo->monitor);
  gboolean has_moved = watch->moved_us != watch->began_us;

  if (!sb_watch_is_stalled (watch, sb_commander_get_last_move (servo->commander),
                            has_moved ? STALL_US : BRIEF_STALL_US))
    return TRUE;
  if (sb_control_check_not_restarted (bus, handle, error))
    g_set_error_literal (error, SB_ERROR, SB_ERROR_FAILED,
                         _ ("The motor accepted its command, but does not turn. Check its load, "
                            "its brake and its gains."));
  return FALSE;
}

gboolean
sb_bus_await_stop (SbBus *self)
{
  /* However often the link comes and goes. */
  gint64 last_us =
      sb_bus_now_us (self) + 2 * (SB_LINK_PATIENCE_S * G_USEC_PER_SEC + SB_ALARM_AFTER_US);

  if (sb_bus_count_stops (self) != sb_bus_count_begun_stops (self))
    sb_bus_turn (self, 0);
  for (;;)
    {
      gboolean confirmed = TRUE;
      gint64 end_us = 0;

      for (guint handle = 1; handle <= sb_bus_count_motors (self); handle++)
        {
          gint64 wait_us = sb_stopper_get_wait_us (sb_bus_get_servo (self, handle)->stopper);

          confirmed &= !sb_device_is_halting (&sb_bus_get_motor (self, handle)->device);
          end_us = MAX (end_us, wait_us);
        }
      end_us = MIN (end_us, last_us);
      if (sb_bus_now_us (self) >= end_us)
        return confirmed;
      sb_bus_turn (self, end_us);
    }
}

gboolean
sb_bus_restart_link (SbBus *self, GError **error)
{
  const SbAddress *address = sb_bus_get_address (self);
  gboolean restarted;

  sb_control_trip (self, SB_REASONS ("bus-restarted"));
  /* Opening a serial adapter again resets its controller. */
  restarted =
      (address->kind != SB_LINK_SOCKETCAN || sb_can_interface_restart (address->device, error)) &&
      sb_bus_set_bitrate (self, address->bitrate, error);
  sb_bus_check_link (self);
  return restarted;
}

gboolean
sb_control_finish (SbBus *bus)
{
  gboolean confirmed;

  if (sb_control_get_armed (bus) != 0)
    sb_control_disarm (bus, sb_control_get_armed (bus));
  confirmed = sb_bus_await_stop (bus);
  /* One more turn takes the guard's orders back. */
  sb_bus_turn (bus, 0);
  for (guint handle = 1; handle <= sb_bus_count_motors (bus); handle++)
    {
      const SbServo *servo = sb_bus_get_servo (bus, handle);
      double angle_deg;

      sb_loan_settle (servo->loan);
      /* For the next run of the program. */
      if (sb_tracker_is_unsettled (servo->tracker) && !servo->motor->device.driven)
        sb_tracker_read_angle (servo->tracker, &angle_deg, NULL);
    }
  return confirmed;
}
