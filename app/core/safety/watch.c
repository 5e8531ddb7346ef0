#include "app/core/safety/watch.h"

#include <glib/gi18n.h>
#include <math.h>

/* A motor may be commanded right at a bound, so noise and a little overshoot are let pass. */
#define BRIEF_SHARE 1.1
#define LASTING_SHARE 1.03
#define LASTING_US 200000
#define SPEED_NOISE_DPS 5
#define CURRENT_NOISE_A 0.05
#define TRAVEL_NOISE_DEG 0.5
/* The current of an acceleration passes; that of a stall does not. */
#define CURRENT_BRIEF_US 30000
#define SAMPLES_NEEDED 2

#define REVIEW_PERIOD_US 150000
#define WRONG_WAY_DPS 20
#define WRONG_WAY_DEG 10
#define BRAKING_S 0.5

double
sb_sample_get_current_a (const SbSample *sample, const SbMotor *motor)
{
  SbScales scales = sb_motor_get_scales (motor);

  if (scales.effort == SB_EFFORT_IQ)
    return sample->values[SB_CHANNEL_EFFORT] * scales.amps_per_count;
  return sample->values[SB_CHANNEL_SUPPLY_CURRENT];
}

/* How long `value` has been above `limit`; -1 if it is not, or was so only once. */
static gint64
time_above (SbExcess *self, double value, double limit, gint64 now_us)
{
  if (isnan (value))
    return -1;
  if (value <= limit)
    self->n_samples = 0;
  else if (self->n_samples++ == 0)
    self->since_us = now_us;
  return self->n_samples >= SAMPLES_NEEDED ? now_us - self->since_us : -1;
}

static gboolean
exceeds (SbExcess *self, double value, double bound, double noise, gint64 brief_us, gint64 now_us)
{
  gint64 above_us = time_above (self, value, bound * LASTING_SHARE + noise, now_us);

  return above_us >= (value > bound * BRIEF_SHARE + noise ? brief_us : LASTING_US);
}

/* A motor that is outside already may stay there, or be brought back. */
static gboolean
leaves_travel (SbWatch *self, const SbMotor *motor, const SbSample *sample)
{
  const double *bounds = motor->envelope.bounds;
  double angle_deg = sample->values[SB_CHANNEL_ANGLE];
  double beyond_deg = fmax (
      fmax (bounds[SB_BOUND_TRAVEL_MIN] - angle_deg, angle_deg - bounds[SB_BOUND_TRAVEL_MAX]), 0);

  if (isnan (angle_deg))
    return FALSE;
  self->nearest_deg = self->placed ? MIN (self->nearest_deg, beyond_deg) : beyond_deg;
  self->placed = TRUE;
  return time_above (&self->travel, beyond_deg,
                     (motor->device.armed ? self->nearest_deg : 0) + TRAVEL_NOISE_DEG,
                     sample->time_us) >= 0;
}

/* Against its command, and not even slowing towards it. */
static gboolean
turns_wrong_way (SbWatch *self, const SbMove *move, const SbSample *sample)
{
  double along_dps = copysign (1, move->target) * sample->values[SB_CHANNEL_SPEED];
  gboolean wrong;

  if (sample->time_us < self->review_us)
    return FALSE;
  wrong = self->review_us != 0 && move->target != 0 && along_dps < -WRONG_WAY_DPS &&
          along_dps < self->review_dps + SPEED_NOISE_DPS && self->review_dps < -WRONG_WAY_DPS;
  self->review_us = sample->time_us + REVIEW_PERIOD_US;
  self->review_dps = along_dps;
  return wrong;
}

/* Behind where it began, or further beyond its target than any overshoot goes. */
static gboolean
moves_wrong_way (const SbMove *move, const SbSample *sample)
{
  double travel_deg = move->target - move->from.angle_deg;
  double along_deg =
      copysign (1, travel_deg) * (sample->values[SB_CHANNEL_ANGLE] - move->from.angle_deg);
  double margin_deg = WRONG_WAY_DEG + fabs (move->from.speed_dps) * BRAKING_S;

  return along_deg < -margin_deg ||
         along_deg > fabs (travel_deg) + MIN (fabs (travel_deg), 360) + margin_deg;
}

static char *
describe (const SbMotor *motor, SbBound bound, double value)
{
  const char *unit = sb_bound_get_unit (bound);

  return g_strdup_printf (_ ("it is at %.4g %s, outside its safety envelope, whose %s is %.6g %s"),
                          value, unit, sb_bound_get_name (bound), sb_motor_get_bound (motor, bound),
                          unit);
}

char *
sb_watch_judge (SbWatch *self, const SbMotor *motor, const SbMove *move, const SbSample *sample)
{
  const double *bounds = motor->envelope.bounds;
  const double *values = sample->values;
  double ratio = sb_motor_get_ratio (motor);
  double speed_dps = fabs (values[SB_CHANNEL_SPEED]);
  double current_a = fabs (sb_sample_get_current_a (sample, motor));
  gint64 now_us = sample->time_us;

  if (exceeds (&self->speed, speed_dps, bounds[SB_BOUND_SPEED], SPEED_NOISE_DPS, 0, now_us))
    return describe (motor, SB_BOUND_SPEED, speed_dps / ratio);
  if (exceeds (&self->current, current_a, bounds[SB_BOUND_CURRENT], CURRENT_NOISE_A,
               CURRENT_BRIEF_US, now_us))
    return describe (motor, SB_BOUND_CURRENT, current_a);
  if (time_above (&self->temperature, values[SB_CHANNEL_TEMPERATURE], bounds[SB_BOUND_TEMPERATURE],
                  now_us) >= 0)
    return describe (motor, SB_BOUND_TEMPERATURE, values[SB_CHANNEL_TEMPERATURE]);
  if (leaves_travel (self, motor, sample))
    return describe (motor,
                     values[SB_CHANNEL_ANGLE] < bounds[SB_BOUND_TRAVEL_MIN] ? SB_BOUND_TRAVEL_MIN
                                                                            : SB_BOUND_TRAVEL_MAX,
                     values[SB_CHANNEL_ANGLE] / ratio);

  if (move != NULL && move->motion.window_deg > 0)
    return fabs (values[SB_CHANNEL_ANGLE] - move->from.angle_deg) > move->motion.window_deg * ratio
               ? g_strdup_printf (_ ("it has left the test’s travel window of ±%.4g°"),
                                  move->motion.window_deg)
               : NULL;
  /* Under torque or open loop, a load may rightly turn it backwards. */
  if (move != NULL && move->channel == SB_CHANNEL_SPEED && turns_wrong_way (self, move, sample))
    return g_strdup (_ ("it runs the wrong way, against its speed command"));
  if (move != NULL && move->channel == SB_CHANNEL_ANGLE && moves_wrong_way (move, sample))
    return g_strdup (_ ("it runs the wrong way, away from its target"));
  return NULL;
}
