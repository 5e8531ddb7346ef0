/* The waiting half of driving: arming, commanding and switching. See supervisor.c for the rest. */
#include "app/core/bus/drive.h"

#include "app/core/bus/bus-private.h"
#include "proto/error.h"
#include "proto/fault.h"

#include <glib/gi18n.h>

#define COMMAND_TIMEOUT_US 200000
#define STEER_TIMEOUT_US 30000
#define FRESH_US 15000
#define ARRIVAL_DEG 1
#define ARRIVAL_DPS 15
#define CREEP_DEG 0.04
#define ARRIVAL_HOLD_US 150000
#define HEADWAY_PATIENCE_US 3000000
#define LOOK_PERIOD_US 5000

static gboolean
ask (const SbNode *node, SbOp op, SbMessage *reply, GError **error)
{
  return sb_bus_ask (node->bus, node->motor.handle, &(SbMessage){ op }, reply, error);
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
  if (motor->envelope.unreadable)
    return SB_REFUSE (
        error,
        _ ("This motor’s stored safety envelope cannot be read. Mend or delete its profile."));
  if (!sb_bus_read_sample (node->bus, motor->handle, &sample, error) ||
      !sb_motor_check_faultless (motor, error))
    return FALSE;
  if (sample.values[SB_CHANNEL_TEMPERATURE] > motor->envelope.bounds[SB_BOUND_TEMPERATURE])
    return SB_REFUSE (
        error, _ ("The motor is at %.0f °C, above its safety envelope’s %.6g °C. Let it cool."),
        sample.values[SB_CHANNEL_TEMPERATURE], motor->envelope.bounds[SB_BOUND_TEMPERATURE]);
  return TRUE;
}

/* NAN when the motor has no such parameter, or does not tell it. */
static double
read_ram (const SbNode *node, const SbParameter *parameter)
{
  const SbSlot *slot = parameter != NULL ? &parameter->slots[SB_STORE_RAM] : NULL;
  SbMessage reply;

  if (slot == NULL ||
      !sb_bus_ask (node->bus, node->motor.handle,
                   &(SbMessage){ SB_OP_READ_RAM, .block = slot->block }, &reply, NULL) ||
      reply.unknown_block)
    return NAN;
  return sb_number_read (slot->type, reply.payload + slot->offset);
}

static gboolean
plan (SbNode *node, const SbMotion *motion, SbMove *move, GError **error)
{
  const SbMotor *motor = &node->motor;
  const SbParameter *effort_limit = sb_motor_get_parameter (motor, "limit.torque");
  SbPose pose = { .turn_angle_deg = NAN };
  SbSample sample = node->latest;
  SbMessage reply;

  if (motion->mode == SB_MODE_SPEED && effort_limit != NULL)
    pose.effort_limit = fmax (read_ram (node, effort_limit), 0);
  if ((sb_bus_now_us (node->bus) - sample.time_us > FRESH_US ||
       isnan (sample.values[SB_CHANNEL_ANGLE])) &&
      !sb_bus_read_sample (node->bus, motor->handle, &sample, error))
    return FALSE;
  if (motion->mode == SB_MODE_TURN && sb_dialect_can (&motor->dialect, SB_OP_READ_TURN_ANGLE, 0) &&
      ask (node, SB_OP_READ_TURN_ANGLE, &reply, NULL))
    pose.turn_angle_deg = sb_message_get (&reply, SB_FIELD_TURN_ANGLE_DEG);
  pose.angle_deg = sample.values[SB_CHANNEL_ANGLE];
  pose.speed_dps = sample.values[SB_CHANNEL_SPEED];
  pose.holds_target = sb_device_is_commanded (&node->motor.device) &&
                      node->driving.move.channel == SB_CHANNEL_ANGLE;
  return sb_move_plan (move, motor, motion, &pose, error);
}

gboolean
sb_drive_preview (SbBus *bus, guint handle, const SbMotion *motion, SbMove *move, GError **error)
{
  SbNode *node = sb_bus_get_node (bus, handle);

  return check_fit (node, error) && plan (node, motion, move, error);
}

/* Where enabling would resume an interrupted command, off goes first, which forgets it. Those
 * drives wake at any motion command, so one that may be holding a load is not switched off. */
static gboolean
wake (const SbNode *node, gboolean insist, GError **error)
{
  const SbMotor *motor = &node->motor;

  if (!sb_dialect_can (&motor->dialect, SB_OP_ENABLE, 0))
    return TRUE;
  if (!sb_dialect_enable_resumes (&motor->dialect))
    return ask (node, SB_OP_ENABLE, NULL, error);
  if (!insist && motor->state != SB_STATE_OFF)
    return TRUE;
  return ask (node, SB_OP_OFF, NULL, error) && ask (node, SB_OP_ENABLE, NULL, error);
}

gboolean
sb_drive_check_not_stopped (const SbBus *bus, guint n_stops, GError **error)
{
  if (sb_bus_count_stops (bus) == n_stops)
    return !sb_bus_check_cancelled (bus, error);
  g_set_error_literal (error, SB_ERROR, SB_ERROR_CANCELLED, _ ("Stopped."));
  return FALSE;
}

gboolean
sb_drive_arm (SbBus *bus, guint handle, GError **error)
{
  SbNode *node = sb_bus_get_node (bus, handle);
  guint n_stops;

  /* A stop from before this call is taken first; one from here on undoes it. */
  sb_bus_turn (bus, 0);
  n_stops = bus->n_stops;
  if (node->motor.device.armed)
    return TRUE;
  if (sb_drive_get_armed (bus) != 0)
    sb_drive_disarm (bus, sb_drive_get_armed (bus));
  while (node->motor.device.state == SB_DEVICE_STOPPING)
    sb_bus_turn (bus, SB_FOREVER);
  if (node->motor.device.state == SB_DEVICE_ALARM)
    return SB_REFUSE (error, _ ("This motor’s last stop is not confirmed, so it cannot be armed."));

  if (!sb_drive_check_not_stopped (bus, n_stops, error) || !check_fit (node, error) ||
      !sb_guard_start (&bus->guard, &bus->wire, error) ||
      !sb_drive_check_not_stopped (bus, n_stops, error) || !wake (node, FALSE, error) ||
      !sb_drive_check_not_stopped (bus, n_stops, error))
    return FALSE;
  sb_supervisor_arm (node);
  return TRUE;
}

static gboolean
check_armed (const SbNode *node, GError **error)
{
  if (node->motor.device.armed)
    return !sb_bus_check_cancelled (node->bus, error);
  if (node->driving.trip[0] != '\0')
    g_set_error (error, SB_ERROR, SB_ERROR_FAILED, _ ("The motor was told to stop, because %s."),
                 node->driving.trip);
  else
    g_set_error_literal (error, SB_ERROR, SB_ERROR_CANCELLED, _ ("The motor is not armed."));
  return FALSE;
}

/* Where a move's command carries no cap, the drive's position speed is lent for it. */
static gboolean
set_cap (SbNode *node, const SbMove *move, GError **error)
{
  const SbParameter *parameter = sb_motor_get_parameter (&node->motor, SB_POSITION_SPEED);
  SbDriving *driving = &node->driving;
  double present;
  double wanted;
  SbMessage request;

  if (move->cap_dps == 0 || parameter == NULL)
    return TRUE;
  present = read_ram (node, parameter);
  wanted = CLAMP (floor (move->cap_dps * parameter->counts_per_unit), 1, parameter->max);
  if ((move->motion.cap_dps == 0 || move->motion.cap_only_lowers) && present > 0)
    wanted = MIN (wanted, driving->owes_cap ? driving->owed_cap : present);
  if (present == wanted)
    return TRUE;

  if (!isnan (present))
    {
      double owed = driving->owes_cap ? driving->owed_cap : present;

      request = sb_supervisor_make_cap_write (node, wanted);
      sb_bus_ask (node->bus, node->motor.handle, &request, NULL, NULL);
      driving->owed_cap = owed;
      driving->owes_cap = TRUE;
    }
  if (isnan (present) || read_ram (node, parameter) != wanted)
    {
      g_set_error_literal (error, SB_ERROR, SB_ERROR_FAILED,
                           _ ("The motor does not take the move’s speed cap, so it is not moved."));
      return FALSE;
    }
  sb_supervisor_report_cap (node, present, wanted);
  return TRUE;
}

gboolean
sb_drive_command (SbBus *bus, guint handle, const SbMotion *motion, SbMove *move, GError **error)
{
  SbNode *node = sb_bus_get_node (bus, handle);
  SbExchange *exchange = &node->driving.exchange;
  SbMove planned;

  while (node->motor.device.armed && sb_device_is_halting (&node->motor.device))
    sb_bus_turn (bus, SB_FOREVER);
  if (!check_armed (node, error) || !plan (node, motion, &planned, error) ||
      !set_cap (node, &planned, error))
    return FALSE;
  /* A stop or a pause of this program may have come meanwhile. */
  sb_bus_turn (bus, 0);
  if (!check_armed (node, error) ||
      (!sb_supervisor_begin (node, &planned) && !check_armed (node, error)))
    return FALSE;

  *exchange = (SbExchange){ node->motor.dialect, planned.request, handle, SB_PRIORITY_JOB,
                            MAX (COMMAND_TIMEOUT_US, bus->timeout_us) };
  sb_exchanger_submit (&bus->exchanger, exchange, NULL);
  sb_bus_await (bus, exchange);
  if (exchange->outcome != SB_OUTCOME_ANSWERED && sb_device_is_commanded (&node->motor.device))
    sb_drive_trip (bus, _ ("it did not answer its command"));
  if (!check_armed (node, error))
    return FALSE;
  if (sb_device_is_commanded (&node->motor.device))
    sb_supervisor_report_command (node);
  planned.time_us = exchange->reply_frame.time_us;
  if (move != NULL)
    *move = planned;
  return TRUE;
}

gboolean
sb_drive_steer (SbBus *bus,
                guint handle,
                double (*aim) (gint64 time_us, gpointer data),
                gpointer data,
                SbMove *sent,
                GError **error)
{
  SbNode *node = sb_bus_get_node (bus, handle);
  SbExchange *exchange = &node->driving.exchange;
  const SbMove *move = &node->driving.move;
  SbMotion motion = move->motion;

  g_return_val_if_fail (motion.window_deg > 0, FALSE);

  sb_poller_make_way (node);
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
  *exchange = (SbExchange){ node->motor.dialect, sent->request, handle, SB_PRIORITY_JOB,
                            sb_bus_choose_timeout_us (bus, STEER_TIMEOUT_US) };
  sb_exchanger_submit (&bus->exchanger, exchange, NULL);
  sb_bus_await (bus, exchange);
  sent->time_us = exchange->outcome == SB_OUTCOME_ANSWERED
                      ? exchange->reply_frame.time_us
                      : exchange->frame.time_us + (gint64) bus->exchanger.traffic.round_trip_us;
  if (exchange->outcome == SB_OUTCOME_NOT_SENT && sb_device_is_commanded (&node->motor.device))
    sb_drive_trip (bus, bus->wire.link == NULL ? _ ("the link was lost")
                                               : _ ("it did not answer its command"));
  return check_armed (node, error);
}

gboolean
sb_drive_wait (SbBus *bus, guint handle, gint64 duration_us, GError **error)
{
  const SbNode *node = sb_bus_get_node (bus, handle);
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
sb_drive_await_arrival (SbBus *bus, guint handle, GError **error)
{
  const SbNode *node = sb_bus_get_node (bus, handle);
  const double *values = node->latest.values;
  double ratio = sb_motor_get_ratio (&node->motor);
  gint64 headway_us = sb_bus_now_us (bus);
  gint64 away_us = headway_us;
  double nearest_deg = INFINITY;

  while (sb_drive_wait (bus, handle, LOOK_PERIOD_US, error))
    {
      double distance_deg = fabs (node->driving.move.target - values[SB_CHANNEL_ANGLE]);
      gint64 now_us = sb_bus_now_us (bus);

      if (distance_deg < nearest_deg - CREEP_DEG)
        {
          nearest_deg = distance_deg;
          headway_us = now_us;
        }
      if (!(distance_deg <= ARRIVAL_DEG && fabs (values[SB_CHANNEL_SPEED]) <= ARRIVAL_DPS))
        away_us = now_us;
      if (now_us - MAX (away_us, headway_us) >= ARRIVAL_HOLD_US)
        return TRUE;
      if (now_us - headway_us > HEADWAY_PATIENCE_US)
        {
          g_set_error (error, SB_ERROR, SB_ERROR_FAILED,
                       _ ("The motor does not come to rest at its target: it is at %.2f°, not "
                          "%.2f°. Check its load, gains and angle limits."),
                       values[SB_CHANNEL_ANGLE] / ratio, node->driving.move.target / ratio);
          return FALSE;
        }
    }
  return FALSE;
}

gboolean
sb_motor_has_switch (const SbMotor *motor, SbSwitch which)
{
  static const SbOp ops[] = { SB_OP_ENABLE, SB_OP_OFF, SB_OP_SET_BRAKE, SB_OP_SET_BRAKE };

  return sb_dialect_can (&motor->dialect, ops[which], 0);
}

static gboolean
set_brake (const SbNode *node, gboolean released, GError **error)
{
  SbMessage request = { SB_OP_SET_BRAKE };
  SbMessage reply;

  sb_message_set (&request, SB_FIELD_BRAKE_RELEASED, released);
  if (!sb_bus_ask (node->bus, node->motor.handle, &request, NULL, error) ||
      !ask (node, SB_OP_READ_BRAKE, &reply, error))
    return FALSE;
  if (sb_message_get (&reply, SB_FIELD_BRAKE_RELEASED) == released)
    return TRUE;
  g_set_error_literal (error, SB_ERROR, SB_ERROR_FAILED,
                       _ ("The brake does not read back as it was set. This motor may have none."));
  return FALSE;
}

static gboolean
switch_drive (SbNode *node, gboolean on, GError **error)
{
  if (!(on ? wake (node, TRUE, error) : ask (node, SB_OP_OFF, NULL, error)) ||
      !sb_bus_greet (node->bus, node->motor.handle, error))
    return FALSE;
  if (node->motor.state != (on ? SB_STATE_OFF : SB_STATE_ON))
    return TRUE;
  g_set_error_literal (error, SB_ERROR, SB_ERROR_FAILED,
                       on ? _ ("The drive still reads as off. Look for a fault.")
                          : _ ("The drive still reads as on. Cut its power if it must be off."));
  return FALSE;
}

gboolean
sb_drive_switch (SbBus *bus, guint handle, SbSwitch which, GError **error)
{
  static const char *const outcomes[] = { N_ ("enabled."), N_ ("switched off."),
                                          N_ ("brake applied."), N_ ("brake released.") };
  SbNode *node = sb_bus_get_node (bus, handle);
  gboolean is_brake = which >= SB_SWITCH_APPLY_BRAKE;

  if (!sb_motor_has_switch (&node->motor, which))
    return SB_REFUSE (error,
                      is_brake ? _ ("This %s motor has no brake command.")
                               : _ ("This %s motor has no enable command: any motion wakes it."),
                      node->motor.dialect.protocol->name);
  if (which == SB_SWITCH_OFF)
    sb_drive_disarm (bus, handle);
  else if (which != SB_SWITCH_RELEASE_BRAKE && sb_device_is_commanded (&node->motor.device))
    return SB_REFUSE (error, _ ("The motor is being driven. Stop it first."));
  else if (sb_bus_check_cancelled (bus, error) || !sb_bus_greet (bus, handle, error))
    return FALSE;

  if (!(is_brake ? set_brake (node, which == SB_SWITCH_RELEASE_BRAKE, error)
                 : switch_drive (node, which == SB_SWITCH_ENABLE, error)))
    return FALSE;
  sb_bus_say (bus, SB_EVENT_SWITCH, handle, "%s", _ (outcomes[which]));
  return TRUE;
}

gboolean
sb_drive_finish (SbBus *bus)
{
  gboolean confirmed;

  if (sb_drive_get_armed (bus) != 0)
    sb_drive_disarm (bus, sb_drive_get_armed (bus));
  confirmed = sb_bus_await_stop (bus);
  /* One more turn gives back what was lent, and tells the guard. */
  sb_bus_turn (bus, 0);
  for (guint handle = 1; handle <= sb_bus_count_motors (bus); handle++)
    sb_bus_await (bus, &sb_bus_get_node (bus, handle)->driving.exchange);
  return confirmed;
}
