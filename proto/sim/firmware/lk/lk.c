#include "proto/sim/firmware/lk/lk.h"

#include "proto/sim/sensors.h"

#include <math.h>

#define AMPS_PER_COUNT (33.0 / 2048)
#define OLD_TORQUE_AMPS_PER_COUNT (32.0 / 2000)
#define OLD_PHASE_AMPS_PER_COUNT (1.0 / 64)
#define FULL_POWER 1000.0
#define MS_CURRENT_A 10.0
#define BRAKE_READ 0x10

const SbSimValues sb_sim_lk_factory = { {
    [SB_SIM_POSITION_KP] = 100,
    [SB_SIM_SPEED_KP] = 40,
    [SB_SIM_SPEED_KI] = 30,
    [SB_SIM_CURRENT_KP] = 50,
    [SB_SIM_CURRENT_KI] = 50,
    [SB_SIM_TORQUE_LIMIT] = 1000,
    [SB_SIM_SPEED_LIMIT] = 360000,
    [SB_SIM_ANGLE_MIN] = -360000000,
    [SB_SIM_ANGLE_MAX] = 360000000,
    [SB_SIM_SPEED_RAMP] = 60000,
    [SB_SIM_CAN_BITRATE] = 4,
    [SB_SIM_RS485_BAUD] = 4,
} };

const guint sb_sim_lk_can_bitrates[] = { 100000, 125000, 250000, 500000, 1000000, 0 };

static SbSimGains
scale_gains (const double *numbers, double kp, double ki, double kd)
{
  return (SbSimGains){ numbers[0] * kp, numbers[1] * ki, numbers[2] * kd };
}

/* No manual gives the gains a unit. These put the factory's loops at 15, 60 and 1000 rad/s. */
void
sb_sim_lk_tune (const SbSimMotor *motor, SbSimControl *control)
{
  const double *ram = motor->stores[SB_SIM_RAM].of;
  double torque_limit = MAX (ram[SB_SIM_TORQUE_LIMIT], 0);
  gboolean by_power = sb_sim_drive_has (motor, SB_SIM_MS_SERIES);

  control->position = scale_gains (&ram[SB_SIM_POSITION_KP], 0.15, 0.5, 2e-3);
  control->speed = scale_gains (&ram[SB_SIM_SPEED_KP], 1.3e-4, 1.4e-3, 2e-7);
  control->current = scale_gains (&ram[SB_SIM_CURRENT_KP], 0.01, 7, 1e-7);
  control->speed_filter_s = 1.5e-3;
  control->speed_limit_dps = MAX (ram[SB_SIM_SPEED_LIMIT], 0) / 100;
  control->current_limit_a = by_power ? MS_CURRENT_A : torque_limit * AMPS_PER_COUNT;
  control->voltage_share = by_power ? MIN (torque_limit / FULL_POWER, 1) : 1;
  control->speed_ramp_dps2 = ram[SB_SIM_SPEED_RAMP];
  control->current_ramp_aps = ram[SB_SIM_CURRENT_RAMP] * AMPS_PER_COUNT * 1000;
}

gboolean
sb_sim_lk_is_read (guint8 code, guint8 argument)
{
  static const guint8 reads[] = {
    0x12, 0x30, 0x33, 0x40, 0x90, 0x92, 0x94, 0x9A, 0x9C, 0x9D, 0xC0
  };

  return memchr (reads, code, sizeof reads) != NULL || (code == 0x8C && argument == BRAKE_READ);
}

static void
put_health (SbSimMotor *motor, SbSimBytes *reply)
{
  gboolean off = motor->disabled || motor->faults != 0;

  sb_sim_put_signed (reply, motor->physics.temperature_c, 1);
  if (!sb_sim_drive_has (motor, SB_SIM_MODERN))
    {
      sb_sim_put (reply, 0, 1);
      sb_sim_put_unsigned (reply, sb_sim_sensors_read_supply_v (motor) * 10, 2);
      sb_sim_put (reply, 0, 2);
      sb_sim_put (reply, motor->faults & (SB_SIM_FAULT_LOW_VOLTAGE | SB_SIM_FAULT_MOTOR_HOT), 1);
      return;
    }

  sb_sim_put_signed (reply, sb_sim_sensors_read_supply_v (motor) * 100, 2);
  sb_sim_put_signed (reply, sb_sim_sensors_read_supply_a (motor) * 100, 2);
  if (sb_sim_drive_has (motor, SB_SIM_ALTERNATE))
    sb_sim_put (reply, off ? 0x20 : 0x30, 1);
  else
    sb_sim_put (reply, off ? 0x10 : 0x00, 1);
  sb_sim_put (reply, motor->faults, 1);
}

static void
put_motion (SbSimMotor *motor, SbSimBytes *reply)
{
  if (!sb_sim_drive_has (motor, SB_SIM_EARLY))
    {
      sb_sim_put_signed (reply, motor->physics.temperature_c, 1);
      if (sb_sim_drive_has (motor, SB_SIM_MS_SERIES))
        sb_sim_put_signed (reply, sb_sim_physics_get_duty (&motor->physics) * FULL_POWER, 2);
      else
        sb_sim_put_signed (reply, sb_sim_sensors_read_iq_a (motor) / AMPS_PER_COUNT, 2);
      sb_sim_sensors_put_speed (motor, 1, reply);
    }
  sb_sim_put (reply, sb_sim_sensors_report_encoder (motor), 2);
}

static void
put_phases (SbSimMotor *motor, SbSimBytes *reply)
{
  double count_a =
      sb_sim_drive_has (motor, SB_SIM_MODERN) ? AMPS_PER_COUNT : OLD_PHASE_AMPS_PER_COUNT;

  sb_sim_put_signed (reply, motor->physics.temperature_c, 1);
  for (guint phase = 0; phase < 3; phase++)
    sb_sim_put_signed (reply, sb_sim_sensors_read_phase_a (motor, phase) / count_a, 2);
}

static void
switch_off (SbSimMotor *motor)
{
  if (motor->quirks & SB_SIM_IGNORES_OFF)
    return;
  sb_sim_drive_release (motor);
  if (sb_sim_drive_has (motor, SB_SIM_MODERN))
    {
      motor->disabled = TRUE;
      sb_sim_sensors_forget_turns (motor);
    }
}

gboolean
sb_sim_lk_obey (SbSimMotor *motor, guint8 code, guint8 argument, SbSimBytes *reply)
{
  gboolean modern = sb_sim_drive_has (motor, SB_SIM_MODERN);

  switch (code)
    {
    case 0x80:
      switch_off (motor);
      return TRUE;
    case 0x81:
      if (!(motor->quirks & SB_SIM_IGNORES_STOP))
        (modern ? sb_sim_drive_release : sb_sim_drive_pause) (motor);
      return TRUE;
    case 0x88:
      motor->disabled = motor->paused = FALSE;
      return TRUE;
    case 0x8C:
      if (modern && argument <= 1)
        motor->physics.braked = argument == 0;
      sb_sim_put (reply, !motor->physics.braked, 1);
      return modern;
    case 0x95:
      /* Older drives list this command, but have not implemented it. */
      if (modern && !(motor->quirks & SB_SIM_IGNORES_WRITES))
        {
          sb_sim_drive_release (motor);
          sb_sim_sensors_zero (motor);
        }
      return TRUE;
    case 0x9A:
    case 0x9B:
      if (code == 0x9B)
        sb_sim_drive_clear_faults (motor);
      put_health (motor, reply);
      return TRUE;
    case 0x9C:
      put_motion (motor, reply);
      return TRUE;
    case 0x9D:
      put_phases (motor, reply);
      return !sb_sim_drive_has (motor, SB_SIM_MS_SERIES);
    default:
      return FALSE;
    }
}

static double
find_target_deg (const SbSimMotor *motor, const SbSimLkMotion *motion)
{
  const double *ram = motor->stores[SB_SIM_RAM].of;
  double value_deg = motion->value / 100.0;
  double angle_deg = sb_sim_sensors_read_angle_deg (motor);
  double turn_deg = sb_sim_sensors_get_turn_deg (motor);
  gboolean holding = motor->motion.mode == SB_SIM_POSITION && !motor->paused;

  if (motion->code <= 0xA4)
    return fmin (fmax (value_deg, ram[SB_SIM_ANGLE_MIN] / 100), ram[SB_SIM_ANGLE_MAX] / 100);
  if (motion->code >= 0xA7)
    return (holding ? motor->motion.target : angle_deg) + value_deg;
  if (motion->backwards)
    return angle_deg - sb_sim_wrap (angle_deg - value_deg, turn_deg);
  return angle_deg + sb_sim_wrap (value_deg - angle_deg, turn_deg);
}

gboolean
sb_sim_lk_move (SbSimMotor *motor, const SbSimLkMotion *motion, SbSimBytes *reply)
{
  double count_a =
      sb_sim_drive_has (motor, SB_SIM_MODERN) ? AMPS_PER_COUNT : OLD_TORQUE_AMPS_PER_COUNT;
  SbSimMotion wanted;

  if (motion->code == (sb_sim_drive_has (motor, SB_SIM_MS_SERIES) ? 0xA1 : 0xA0))
    return FALSE;

  if (motion->code == 0xA0)
    wanted = (SbSimMotion){ SB_SIM_VOLTAGE, CLAMP (motion->value, -850, 850) / FULL_POWER };
  else if (motion->code == 0xA1)
    wanted = (SbSimMotion){ SB_SIM_TORQUE, CLAMP (motion->value, -2048, 2048) * count_a };
  else if (motion->code == 0xA2)
    wanted =
        (SbSimMotion){ SB_SIM_SPEED, motion->value / 100.0, 0, ABS (motion->torque_cap) * count_a };
  else
    wanted =
        (SbSimMotion){ SB_SIM_POSITION, find_target_deg (motor, motion), motion->speed_cap_dps };
  put_motion (motor, reply);
  sb_sim_drive_move (motor, wanted);
  return TRUE;
}

void
sb_sim_lk_put_encoder (const SbSimMotor *motor, SbSimBytes *reply)
{
  sb_sim_put (reply, sb_sim_sensors_read_encoder (motor), 2);
  if (sb_sim_drive_has (motor, SB_SIM_EARLY))
    return;
  sb_sim_put (reply, sb_sim_sensors_read_raw_encoder (motor), 2);
  sb_sim_put_unsigned (reply, motor->stores[SB_SIM_RAM].of[SB_SIM_ENCODER_OFFSET], 2);
}

gint64
sb_sim_lk_read_angle (SbSimMotor *motor)
{
  return llround (sb_sim_sensors_report_angle_deg (motor) * 100);
}

gint64
sb_sim_lk_read_circle_angle (SbSimMotor *motor)
{
  return sb_sim_wrap (sb_sim_lk_read_angle (motor), sb_sim_sensors_get_turn_deg (motor) * 100);
}
