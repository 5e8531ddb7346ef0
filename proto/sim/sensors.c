#include "proto/sim/sensors.h"

#include <math.h>

#define POLE_PAIRS 14

/* The most that noise adds to a reading. */
#define SPEED_NOISE_DPS 2.0
#define CURRENT_NOISE_A 0.04
#define SUPPLY_NOISE_V 0.04

#define BLIP_CHANCE 0.05
#define STALE_US 50000

static double
draw_scatter (SbSimMotor *motor, double peak)
{
  double first = g_rand_double (motor->random);

  return (first - g_rand_double (motor->random)) * peak;
}

static double
draw_noise (SbSimMotor *motor, double peak)
{
  return draw_scatter (motor, peak) * motor->noise;
}

static gboolean
draw (SbSimMotor *motor, double chance)
{
  return chance > 0 && g_rand_double (motor->random) < chance;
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
  return 360 * MAX (motor->kind->encoder_ratio, 1);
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
  double mount = round (motor->mount_turns * get_counts (motor));

  return sb_sim_wrap (mount + (motor->quirks & SB_SIM_COUNTS_DOWN ? -counts : counts),
                      get_counts (motor));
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

static double
report (SbSimMotor *motor, SbSimReport *last, double value)
{
  if (motor->physics.speed_dps == 0 || *motor->now_us >= last->until_us ||
      !draw (motor, motor->roughness.stale_angle_chance))
    *last = (SbSimReport){ value, *motor->now_us + STALE_US };
  return last->value;
}

guint
sb_sim_sensors_report_encoder (SbSimMotor *motor)
{
  return report (motor, &motor->encoder_report, sb_sim_sensors_read_encoder (motor));
}

double
sb_sim_sensors_report_angle_deg (SbSimMotor *motor)
{
  return report (motor, &motor->angle_report, sb_sim_sensors_read_angle_deg (motor));
}

static void
move_zero (SbSimMotor *motor, double zero_deg)
{
  motor->zero_deg = zero_deg;
  motor->encoder_report = motor->angle_report = (SbSimReport){ 0 };
}

void
sb_sim_sensors_forget_turns (SbSimMotor *motor)
{
  double count_deg = get_count_deg (motor);
  double counts = round (motor->physics.shaft_deg / count_deg);

  move_zero (motor, (counts - sb_sim_sensors_read_encoder (motor)) * count_deg);
}

void
sb_sim_sensors_zero (SbSimMotor *motor)
{
  motor->stores[SB_SIM_RAM].of[SB_SIM_ENCODER_OFFSET] = sb_sim_sensors_read_raw_encoder (motor);
  move_zero (motor, motor->physics.shaft_deg);
}

static double
read_speed_dps (SbSimMotor *motor)
{
  const SbSimRoughness *roughness = &motor->roughness;
  double speed_dps = motor->physics.speed_dps;
  /* This noise is that of counting encoder steps, so there is none at rest. */
  double error_dps = draw_noise (motor, MIN (fabs (speed_dps), SPEED_NOISE_DPS));

  if (roughness->blip_dps > 0 && fabs (speed_dps) < 1 && draw (motor, BLIP_CHANCE))
    return g_rand_double_range (motor->random, -roughness->blip_dps, roughness->blip_dps);
  if (roughness->speed_noise_dps > 0)
    error_dps += draw_scatter (motor, roughness->speed_noise_dps);
  if (roughness->ripple > 0)
    error_dps += speed_dps * roughness->ripple *
                 sin (motor->physics.shaft_deg * SB_SIM_RIPPLES_PER_TURN * G_PI / 180);
  return speed_dps + error_dps;
}

void
sb_sim_sensors_put_speed (SbSimMotor *motor, double dps_per_unit, SbSimBytes *reply)
{
  double units = read_speed_dps (motor) / dps_per_unit;

  if (motor->quirks & SB_SIM_WRAPS_SPEED)
    sb_sim_put (reply, llround (units), 2);
  else
    sb_sim_put_signed (reply, units, 2);
}

double
sb_sim_sensors_read_iq_a (SbSimMotor *motor)
{
  if (draw (motor, motor->roughness.spike_chance))
    return draw (motor, 0.5) ? motor->roughness.spike_a : -motor->roughness.spike_a;
  return motor->physics.iq_a +
         (sb_sim_drive_is_driven (motor) ? draw_noise (motor, CURRENT_NOISE_A) : 0);
}

double
sb_sim_sensors_read_supply_a (SbSimMotor *motor)
{
  return draw (motor, motor->roughness.spike_chance)
             ? motor->roughness.spike_a
             : sb_sim_physics_get_supply_a (&motor->physics);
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
