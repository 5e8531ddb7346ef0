#include "proto/sim/physics.h"

#include <math.h>

#define STEP_S (SB_SIM_STEP_US * 1e-6)
#define DEG_PER_RAD (180 / G_PI)

/* A made-up motor of about 60 mm. */
#define TORQUE_NM_PER_A 0.1
#define RESISTANCE_OHM 0.35
#define INDUCTANCE_H 0.5e-3
#define HEAT_K_PER_W 2.0
#define HEAT_TIME_S 120.0
#define BRAKE_NM 5.0
#define ROTOR_SHARE 0.3 /* of the inertia; the rest lies beyond the backlash */

/* This lag, the speed filter's and the current loop's are what make a high gain ring. */
#define SENSOR_LAG_S 0.5e-3
/* Finer than any encoder. Without it a held position would never come to rest. */
#define DEAD_BAND_DEG 0.002
#define NEGLIGIBLE 1e-6

static double
within (double value, double limit)
{
  return CLAMP (value, -limit, limit);
}

static double
ramp (double from, double to, double rate)
{
  return rate > 0 ? from + within (to - from, rate * STEP_S) : to;
}

/* Here and below, a division is kept apart from what changes with each step, for speed. */
static double
lag (double from, double to, double time_s)
{
  return fabs (to - from) < NEGLIGIBLE ? to : from + (to - from) * (STEP_S / (time_s + STEP_S));
}

/* The sum stands still while the output is at its limit, or it would wind up. */
static double
run_pid (const SbSimGains *gains, double *sum, double error, double rate, double limit)
{
  double direct = gains->kp * error - gains->kd * rate;
  double next = gains->ki > 0 ? within (*sum + gains->ki * error * STEP_S, limit) : 0;

  if (fabs (direct + next) <= limit || fabs (next) < fabs (*sum))
    *sum = next;
  return within (direct + *sum, limit);
}

static double
get_full_v (const SbSimPhysics *self)
{
  return MAX (self->supply_v, 1) * (1 / sqrt (3));
}

static double
get_back_emf_v (const SbSimPhysics *self)
{
  return self->speed_dps * (TORQUE_NM_PER_A / DEG_PER_RAD);
}

static double
run_position_loop (SbSimPhysics *self, const SbSimControl *control)
{
  double error_deg = control->target - self->shaft_deg;
  double limit_dps = control->speed_limit_dps;

  if (fabs (error_deg) < DEAD_BAND_DEG)
    return 0;
  /* No faster than the ramp can stop from, with room for the speed loop's lag. */
  if (control->speed_ramp_dps2 > 0)
    limit_dps = fmin (limit_dps, sqrt (control->speed_ramp_dps2 * fabs (error_deg)));
  return run_pid (&control->position, &self->loops.position_sum_dps, error_deg, self->filtered_dps,
                  limit_dps);
}

static double
run_speed_loop (SbSimPhysics *self, const SbSimControl *control, double acceleration_dps2)
{
  SbSimLoops *loops = &self->loops;
  double target_dps = control->mode == SB_SIM_POSITION
                          ? run_position_loop (self, control)
                          : within (control->target, control->speed_limit_dps);

  loops->wanted_dps = ramp (loops->wanted_dps, target_dps, control->speed_ramp_dps2);
  return run_pid (&control->speed, &loops->speed_sum_a, loops->wanted_dps - self->filtered_dps,
                  acceleration_dps2, control->current_limit_a);
}

static double
run_current_loop (SbSimPhysics *self, const SbSimControl *control, double target_a)
{
  SbSimLoops *loops = &self->loops;
  double limit_v = get_full_v (self) * control->voltage_share;
  double rate_aps = (self->iq_a - loops->last_iq_a) * (1 / STEP_S);
  double drop_v;

  loops->last_iq_a = self->iq_a;
  loops->wanted_a = ramp (loops->wanted_a, target_a, control->current_ramp_aps);
  drop_v = run_pid (&control->current, &loops->current_sum_v, loops->wanted_a - self->iq_a,
                    rate_aps, limit_v);
  return within (drop_v + get_back_emf_v (self), limit_v);
}

static void
drive_winding (SbSimPhysics *self, const SbSimControl *control, double acceleration_dps2)
{
  if (control->mode == SB_SIM_COAST)
    {
      self->iq_a = self->winding_v = 0;
      return;
    }

  if (control->mode == SB_SIM_VOLTAGE)
    self->winding_v = within (control->target, 1) * get_full_v (self);
  else if (control->mode == SB_SIM_TORQUE)
    self->winding_v = run_current_loop (self, control, control->target);
  else
    self->winding_v =
        run_current_loop (self, control, run_speed_loop (self, control, acceleration_dps2));
  self->iq_a += (self->winding_v - get_back_emf_v (self) - RESISTANCE_OHM * self->iq_a) *
                (STEP_S / INDUCTANCE_H);
}

/* Friction can stop a body within a step, but never reverses it. */
static double
rub (const SbSimPhysics *self, double speed_dps, double dps_per_nm)
{
  double drag_nm = self->mechanics.friction_nm + (self->braked ? BRAKE_NM : 0) +
                   self->mechanics.viscous_nms * fabs (speed_dps) * (1 / DEG_PER_RAD);

  return speed_dps - within (speed_dps, drag_nm * dps_per_nm);
}

/* Towards negative angles. */
static double
get_load_nm (const SbSimPhysics *self)
{
  const SbSimMechanics *mechanics = &self->mechanics;
  double ratio = mechanics->gravity_ratio > 0 ? mechanics->gravity_ratio : 1;
  double shaft_rad = self->shaft_deg * (1 / DEG_PER_RAD);
  double load_nm = mechanics->load_nm;

  if (mechanics->gravity_nm != 0)
    load_nm += mechanics->gravity_nm * sin (shaft_rad / ratio);
  if (mechanics->cogging_nm != 0)
    load_nm += mechanics->cogging_nm * sin (shaft_rad * SB_SIM_RIPPLES_PER_TURN);
  return load_nm;
}

/* A stop takes up all the motion towards it, and nothing bounces. */
static void
meet_stops (SbSimPhysics *self)
{
  const SbSimMechanics *mechanics = &self->mechanics;

  if (mechanics->stop_min_deg >= mechanics->stop_max_deg)
    return;
  if (self->shaft_deg >= mechanics->stop_max_deg)
    {
      self->shaft_deg = mechanics->stop_max_deg;
      self->speed_dps = MIN (self->speed_dps, 0);
      self->load_dps = MIN (self->load_dps, 0);
    }
  else if (self->shaft_deg <= mechanics->stop_min_deg)
    {
      self->shaft_deg = mechanics->stop_min_deg;
      self->speed_dps = MAX (self->speed_dps, 0);
      self->load_dps = MAX (self->load_dps, 0);
    }
}

static SbSimExtremes
get_present (const SbSimPhysics *self)
{
  return (SbSimExtremes){ self->shaft_deg, self->shaft_deg, fabs (self->speed_dps) };
}

static void
widen (SbSimExtremes *extremes, SbSimExtremes by)
{
  extremes->min_deg = MIN (extremes->min_deg, by.min_deg);
  extremes->max_deg = MAX (extremes->max_deg, by.max_deg);
  extremes->peak_dps = MAX (extremes->peak_dps, by.peak_dps);
}

static void
note_extremes (SbSimPhysics *self, SbSimExtremes extremes, gboolean driven)
{
  widen (&self->overall, extremes);
  if (driven)
    widen (&self->while_driven, extremes);
}

static void
move (SbSimPhysics *self, double dps_per_nm)
{
  double rotor_dps = self->speed_dps + self->iq_a * (TORQUE_NM_PER_A / ROTOR_SHARE) * dps_per_nm;
  double load_dps = self->load_dps - get_load_nm (self) * (dps_per_nm / (1 - ROTOR_SHARE));
  double play_deg = self->play_deg + (rotor_dps - load_dps) * STEP_S;
  double slack_deg = self->mechanics.backlash_deg / 2;

  /* In contact the two move as one, and keep their momentum. */
  if (fabs (play_deg) >= slack_deg)
    rotor_dps = load_dps = ROTOR_SHARE * rotor_dps + (1 - ROTOR_SHARE) * load_dps;
  self->play_deg = within (play_deg, slack_deg);
  self->speed_dps = rub (self, rotor_dps, dps_per_nm);
  self->load_dps = rub (self, load_dps, dps_per_nm);
  self->shaft_deg += self->speed_dps * STEP_S;
  meet_stops (self);
}

static double
delay_speed (SbSimPhysics *self, guint n_steps)
{
  double speed_dps = n_steps > 0 ? self->past_dps[self->oldest] : self->speed_dps;

  self->past_dps[self->oldest] = self->speed_dps;
  self->oldest = self->oldest + 1 < n_steps ? self->oldest + 1 : 0;
  return speed_dps;
}

static gboolean
is_still (const SbSimPhysics *self)
{
  return self->speed_dps == 0 && self->load_dps == 0 && self->filtered_dps == 0 &&
         self->loops.wanted_dps == 0;
}

void
sb_sim_physics_init (SbSimPhysics *self)
{
  *self = (SbSimPhysics){
    .mechanics = { .inertia_kgm2 = 5e-4,
                   .friction_nm = 0.02,
                   .viscous_nms = 4e-4,
                   .gain_scale = 1 },
    .supply_v = 24,
    .ambient_c = 30,
    .temperature_c = 30,
  };
  sb_sim_physics_reset_extremes (self);
}

gboolean
sb_sim_physics_run (SbSimPhysics *self, const SbSimControl *control, gint64 steps)
{
  double dps_per_nm = STEP_S * DEG_PER_RAD / self->mechanics.inertia_kgm2;
  guint n_delay_steps = MIN (lround (self->mechanics.delay_s / STEP_S), SB_SIM_MAX_DELAY_STEPS);
  SbSimExtremes extremes = get_present (self);
  gboolean resting = FALSE;

  if (control->mode != SB_SIM_SPEED && control->mode != SB_SIM_POSITION)
    {
      /* So that a later speed command takes over from the present motion. */
      self->loops.wanted_dps = self->speed_dps;
      self->loops.speed_sum_a = 0;
    }
  if (control->mode == SB_SIM_COAST)
    self->loops.wanted_a = self->loops.current_sum_v = 0;

  for (gint64 i = 0; i < steps; i++)
    {
      double before_dps = self->filtered_dps;
      double before_a = self->iq_a;

      self->sensed_dps = lag (self->sensed_dps, delay_speed (self, n_delay_steps), SENSOR_LAG_S);
      self->filtered_dps = lag (before_dps, self->sensed_dps, control->speed_filter_s);
      drive_winding (self, control, (self->filtered_dps - before_dps) * (1 / STEP_S));
      move (self, dps_per_nm);
      widen (&extremes, get_present (self));
      resting = is_still (self) && fabs (self->iq_a - before_a) < NEGLIGIBLE * STEP_S;
    }
  note_extremes (self, extremes, control->mode != SB_SIM_COAST);
  sb_sim_physics_warm (self, steps * STEP_S);
  return resting;
}

void
sb_sim_physics_warm (SbSimPhysics *self, double duration_s)
{
  double loss_w = 1.5 * RESISTANCE_OHM * self->iq_a * self->iq_a;
  double final_c = self->ambient_c + loss_w * HEAT_K_PER_W;

  self->temperature_c -= (final_c - self->temperature_c) * expm1 (-duration_s / HEAT_TIME_S);
}

void
sb_sim_physics_set_speed (SbSimPhysics *self, double speed_dps)
{
  const SbSimMechanics *mechanics = &self->mechanics;
  double drag_nm = (speed_dps == 0 ? 0 : copysign (mechanics->friction_nm, speed_dps)) +
                   mechanics->viscous_nms * speed_dps / DEG_PER_RAD;
  double iq_a = (drag_nm + get_load_nm (self)) / TORQUE_NM_PER_A;

  self->speed_dps = self->load_dps = self->sensed_dps = self->filtered_dps = speed_dps;
  self->iq_a = iq_a;
  self->winding_v = RESISTANCE_OHM * iq_a + get_back_emf_v (self);
  self->loops = (SbSimLoops){
    .speed_sum_a = iq_a,
    .current_sum_v = RESISTANCE_OHM * iq_a,
    .wanted_dps = speed_dps,
    .wanted_a = iq_a,
    .last_iq_a = iq_a,
  };
}

void
sb_sim_physics_turn (SbSimPhysics *self, double by_deg, gboolean driven)
{
  self->shaft_deg += by_deg;
  meet_stops (self);
  note_extremes (self, get_present (self), driven);
}

void
sb_sim_physics_reset_extremes (SbSimPhysics *self)
{
  self->overall = get_present (self);
  self->while_driven = (SbSimExtremes){ INFINITY, -INFINITY, 0 };
}

double
sb_sim_physics_get_duty (const SbSimPhysics *self)
{
  return self->winding_v / get_full_v (self);
}

double
sb_sim_physics_get_supply_a (const SbSimPhysics *self)
{
  return 1.5 * self->winding_v * self->iq_a / MAX (self->supply_v, 1);
}
