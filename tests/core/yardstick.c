#include "tests/core/yardstick.h"

#include "proto/sim/drive.h"

#define RECORD_S 1.5
#define STEP_S (SB_SIM_STEP_US * 1e-6)
#define KP_RATIO 1.12
#define KI_RATIO 1.25
#define MIN_FLOAT_KP 0.02
#define MAX_FLOAT_KP 200
#define MIN_FLOAT_KI 0.002
#define MAX_FLOAT_KI 20

static gboolean
has (const char *flaws, const char *flaw)
{
  return strstr (flaws, flaw) != NULL;
}

void
yardstick_add_flaws (Rig *rig, const char *flaws)
{
  SbSimMechanics mechanics = sb_sim_motor_get_mechanics (rig->motor);

  sb_sim_motor_set_roughness (rig->motor, &(SbSimRoughness){
                                              .speed_noise_dps = has (flaws, "noise") ? 30 : 0,
                                              .ripple = has (flaws, "ripple") ? 0.13 : 0,
                                              .spike_a = SPIKE_A,
                                              .spike_chance = has (flaws, "spikes") ? 1e-3 : 0,
                                              .stale_angle_chance = has (flaws, "stale") ? 0.07 : 0,
                                          });
  if (has (flaws, "cogging"))
    mechanics.cogging_nm = mechanics.inertia_kgm2 * (24 * 2 * G_PI) * (0.13 * 2 * G_PI);
  sb_sim_motor_set_mechanics (rig->motor, &mechanics);
  sb_sim_bench_set_reply_faults (rig->bench, &(SbSimReplyFaults){
                                                 .dropped = has (flaws, "replies") ? 0.05 : 0,
                                                 .late = has (flaws, "jitter") ? 0.3 : 0,
                                                 .late_us = 600,
                                             });
  sb_sim_bench_set_request_loss (rig->bench, has (flaws, "requests") ? 0.05 : 0);
}

static const SbParameter *
get_parameter (Rig *rig, SbLoop loop, const char *term)
{
  g_autofree char *name = g_strconcat (sb_loop_get_name (loop), ".", term, NULL);

  return sb_motor_get_parameter (sb_bus_get_motor (rig->bus, 1), name);
}

SbGainPair
yardstick_get_gains (Rig *rig, SbLoop loop)
{
  const SbParameter *kp = get_parameter (rig, loop, "kp");
  const SbParameter *ki = get_parameter (rig, loop, "ki");

  return (SbGainPair){ sb_sim_motor_get_value (rig->motor, SB_SIM_RAM, kp->info->name),
                       ki != NULL ? sb_sim_motor_get_value (rig->motor, SB_SIM_RAM, ki->info->name)
                                  : 0 };
}

static void
set_in (Rig *rig, SbSimStore store, SbLoop loop, SbGainPair gains)
{
  const SbParameter *ki = get_parameter (rig, loop, "ki");

  sb_sim_motor_set_value (rig->motor, store, get_parameter (rig, loop, "kp")->info->name,
                          (float) gains.kp);
  if (ki != NULL)
    sb_sim_motor_set_value (rig->motor, store, ki->info->name, (float) gains.ki);
}

void
yardstick_set_gains (Rig *rig, SbLoop loop, SbGainPair gains)
{
  set_in (rig, SB_SIM_RAM, loop, gains);
  set_in (rig, SB_SIM_ROM, loop, gains);
}

static SbSimGains
scale (SbSimGains gains, double factor)
{
  return (SbSimGains){ gains.kp * factor, gains.ki * factor, gains.kd * factor };
}

/* With the caps that the product's command for this step carries. */
static SbSimControl
get_control (Rig *rig, SbLoop loop, double size, const SbLoopLimits *caps)
{
  SbSimControl control = { loop == SB_LOOP_SPEED ? SB_SIM_SPEED : SB_SIM_POSITION, size };
  double gain_scale = sb_sim_motor_get_mechanics (rig->motor).gain_scale;

  rig->motor->kind->firmware->tune (rig->motor, &control);
  control.position = scale (control.position, gain_scale);
  control.speed = scale (control.speed, gain_scale);
  control.speed_limit_dps = fmin (control.speed_limit_dps, caps->speed_dps);
  control.current_limit_a = fmin (control.current_limit_a, caps->current_a);
  return control;
}

static SbLoopLimits
find_caps (Rig *rig, SbLoop loop, double size)
{
  const SbMotor *motor = sb_bus_get_motor (rig->bus, 1);
  SbMotion motion = sb_loop_get_motion (loop, motor, size);
  SbLoopLimits caps = { NAN, NAN, NAN };
  SbMove move;

  g_assert_true (sb_control_preview (rig->bus, 1, &motion, &move, NULL));
  sb_loop_limits_add_move (&caps, motor, &move);
  return caps;
}

static Measure
measure (Rig *rig, SbLoop loop, double size, const SbLoopLimits *caps)
{
  const SbMotor *motor = sb_bus_get_motor (rig->bus, 1);
  const double *bounds = motor->envelope.bounds;
  gboolean has_iq = sb_motor_get_scales (motor).effort == SB_EFFORT_IQ;
  SbSimControl control = get_control (rig, loop, size, caps);
  Measure result = { yardstick_get_gains (rig, loop) };
  double strain = 0; /* the peaks, as a share of the envelope */
  SbSimPhysics physics;

  sb_sim_physics_init (&physics);
  physics.mechanics = sb_sim_motor_get_mechanics (rig->motor);
  physics.mechanics.cogging_nm = 0;
  for (int i = 1; i * STEP_S <= RECORD_S && strain <= ENVELOPE_TOLERANCE; i++)
    {
      double share;

      sb_sim_physics_run (&physics, &control, 1);
      share = (loop == SB_LOOP_SPEED ? physics.speed_dps : physics.shaft_deg) / size;
      result.reach = fmax (result.reach, share);
      if (fabs (share - 1) > 0.05)
        result.settling_s = i * STEP_S;
      strain = fmax (strain, fabs (physics.speed_dps) / bounds[SB_BOUND_SPEED]);
      if (control.current_limit_a > bounds[SB_BOUND_CURRENT])
        strain =
            fmax (strain, fabs (has_iq ? physics.iq_a : sb_sim_physics_get_supply_a (&physics)) /
                              bounds[SB_BOUND_CURRENT]);
    }
  result.in_envelope = strain <= 1;
  result.overshoot_pct = 100 * fmax (result.reach - 1, 0);
  if (result.settling_s > 0.9 * RECORD_S || strain > ENVELOPE_TOLERANCE)
    result.settling_s = INFINITY;
  return result;
}

Measure
yardstick_measure (Rig *rig, SbLoop loop, double size)
{
  SbLoopLimits caps = find_caps (rig, loop, size);

  return measure (rig, loop, size, &caps);
}

static double
get_next (double gain, double ratio, gboolean is_whole, double least)
{
  return is_whole ? fmax (round (gain * ratio), gain + 1) : fmax (gain * ratio, least);
}

GArray *
yardstick_scan (Rig *rig, SbLoop loop, double size)
{
  GArray *pass = g_array_new (FALSE, FALSE, sizeof (Measure));
  const SbParameter *kp = get_parameter (rig, loop, "kp");
  const SbParameter *ki = get_parameter (rig, loop, "ki");
  gboolean is_whole = kp->registers[SB_STORE_RAM].type != SB_F32;
  SbGainPair max = is_whole ? (SbGainPair){ kp->max, ki->max }
                            : (SbGainPair){ MAX_FLOAT_KP, ki != NULL ? MAX_FLOAT_KI : 0 };
  SbGainPair first = yardstick_get_gains (rig, loop);
  SbGainPair gains = { get_next (0, KP_RATIO, is_whole, MIN_FLOAT_KP) };
  SbLoopLimits caps = find_caps (rig, loop, size);

  while (gains.kp <= max.kp)
    {
      Measure result;

      set_in (rig, SB_SIM_RAM, loop, gains);
      result = measure (rig, loop, size, &caps);
      g_array_append_val (pass, result);
      gains.ki = get_next (gains.ki, KI_RATIO, is_whole, MIN_FLOAT_KI);
      if (gains.ki > max.ki)
        gains = (SbGainPair){ get_next (gains.kp, KP_RATIO, is_whole, MIN_FLOAT_KP) };
    }
  set_in (rig, SB_SIM_RAM, loop, first);
  return pass;
}

Measure
yardstick_find_best (const GArray *pass)
{
  Measure best = { .settling_s = INFINITY };

  for (guint i = 0; i < pass->len; i++)
    {
      const Measure *point = &g_array_index (pass, Measure, i);

      if (point->in_envelope && point->overshoot_pct < 10 && point->settling_s < best.settling_s)
        best = *point;
    }
  return best;
}

static double complex
get_pi (SbSimGains gains, double complex s)
{
  return gains.kp + gains.ki / s;
}

double complex
yardstick_get_response (Rig *rig, SbLoop loop, double hz)
{
  const double nm_per_a = 0.1;
  const double winding_ohm = 0.35;
  const double winding_h = 0.5e-3;
  const double sensor_lag_s = 0.5e-3;
  SbSimMechanics mechanics = sb_sim_motor_get_mechanics (rig->motor);
  SbSimControl control = get_control (rig, loop, 1, &(SbLoopLimits){ NAN, NAN, NAN });
  double complex s = 2 * G_PI * hz * I;
  double complex current = get_pi (control.current, s) / (winding_h * s + winding_ohm);
  double complex forward = get_pi (control.speed, s) * current / (1 + current) * nm_per_a * 180 /
                           G_PI / (mechanics.inertia_kgm2 * s + mechanics.viscous_nms);
  double complex sensor =
      cexp (-s * mechanics.delay_s) / (1 + sensor_lag_s * s) / (1 + control.speed_filter_s * s);
  double complex speed = forward / (1 + forward * sensor);
  double complex position = get_pi (control.position, s) * speed / s;

  return loop == SB_LOOP_SPEED ? speed : position / (1 + position);
}
