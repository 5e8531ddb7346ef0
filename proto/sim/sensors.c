#include "proto/sim/sensors.h"

#include <math.h>

#define GEAR_RATIO 10
#define POLE_PAIRS 14

/* The most that noise adds to a reading. */
#define SPEED_NOISE_DPS 2.0
#define CURRENT_NOISE_A 0.04
#define SUPPLY_NOISE_V 0.04

static double
draw_noise (SbSimMotor *motor, double peak)
{
  double first = g_rand_double (motor->random);

  return (first - g_rand_double (motor->random)) * peak * motor->noise;
}

static double
get_counts (const SbSimMotor *motor)
{
  return 1U << motor->encoder_bits;
}

static double
get_count_deg (const SbSimMotor *motor)
{
  return sb_sim_sensors_get_turn_deg (motor) / get_counts (motor);
}

double
sb_sim_wrap (double value, double period)
{
  return value - period * floor (value / period);
}

double
sb_sim_sensors_get_turn_deg (const SbSimMotor *motor)
{
  return sb_sim_drive_has (motor, SB_SIM_GEARED) ? 360 * GEAR_RATIO : 360;
}

/* What a flaw adds to the shaft's angle. */
static double
get_flaw_deg (const SbSimMotor *motor)
{
  double scale = sb_sim_sensors_get_turn_deg (motor) / 360;
  double into_deg = sb_sim_wrap (motor->physics.shaft_deg / scale - motor->flaw_from_deg, 360);

  if (into_deg >= motor->flaw_width_deg)
    return 0;
  return scale * (motor->flaw_error_deg != 0 ? motor->flaw_error_deg : -into_deg);
}

guint
sb_sim_sensors_read_raw_encoder (const SbSimMotor *motor)
{
  double counts = round ((motor->physics.shaft_deg + get_flaw_deg (motor)) / get_count_deg (motor));

  return sb_sim_wrap (motor->quirks & SB_SIM_COUNTS_DOWN ? -counts : counts, get_counts (motor));
}

guint
sb_sim_sensors_read_encoder (const SbSimMotor *motor)
{
  double offset = motor->stores[SB_SIM_RAM].of[SB_SIM_ENCODER_OFFSET];

  return sb_sim_wrap (sb_sim_sensors_read_raw_encoder (motor) - offset, get_counts (motor));
}

double
sb_sim_sensors_read_angle_deg (const SbSimMotor *motor)
{
  double step_deg = 360 / get_counts (motor);

  return round ((motor->physics.shaft_deg + get_flaw_deg (motor) - motor->zero_deg) / step_deg) *
         step_deg;
}

void
sb_sim_sensors_forget_turns (SbSimMotor *motor)
{
  double count_deg = get_count_deg (motor);
  double counts = round (motor->physics.shaft_deg / count_deg);

  motor->zero_deg = (counts - sb_sim_sensors_read_encoder (motor)) * count_deg;
}

void
sb_sim_sensors_zero (SbSimMotor *motor)
{
  motor->stores[SB_SIM_RAM].of[SB_SIM_ENCODER_OFFSET] = sb_sim_sensors_read_raw_encoder (motor);
  motor->zero_deg = motor->physics.shaft_deg;
}

double
sb_sim_sensors_read_speed_dps (SbSimMotor *motor)
{
  double speed_dps = motor->physics.speed_dps;

  /* The noise is that of counting encoder steps, so there is none at rest. */
  return speed_dps + draw_noise (motor, MIN (fabs (speed_dps), SPEED_NOISE_DPS));
}

double
sb_sim_sensors_read_iq_a (SbSimMotor *motor)
{
  return motor->physics.iq_a +
         (sb_sim_drive_is_driven (motor) ? draw_noise (motor, CURRENT_NOISE_A) : 0);
}

double
sb_sim_sensors_read_supply_v (SbSimMotor *motor)
{
  return motor->physics.supply_v + draw_noise (motor, SUPPLY_NOISE_V);
}

double
sb_sim_sensors_read_phase_a (SbSimMotor *motor, guint phase)
{
  double field_deg = motor->physics.shaft_deg * POLE_PAIRS - 120.0 * phase;

  return -sb_sim_sensors_read_iq_a (motor) * sin (field_deg * G_PI / 180);
}
