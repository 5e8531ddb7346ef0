#include "app/core/safety/watch.h"

#include "app/core/safety/travel.h"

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
/* The time to the next reading, with one that is lost, and for the speed loop to act. */
#define REACTION_S 0.04
#define BRAKING_MAX_DPS2 2500
#define BRAKING_MIN_DPS2 100
#define RUN_UP_US 30000
#define ARRIVAL_DEG 1
#define ARRIVAL_HOLD_US 150000
#define CREEP_DEG 0.04
#define STALL_DEG 2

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

/* A motor that is outside already may stay there, or be brought back. The drive's own limits are no
 * concern of ours until it is armed. Returns the direction in which it has left, or 0. */
static double
leaves_travel (SbWatch *self, const SbMotor *motor, const SbSample *sample)
{
  double angle_deg = sample->values[SB_CHANNEL_ANGLE];
  double direction = angle_deg < sb_motor_get_travel_end (motor, -1).angle_deg ? -1 : 1;
  SbTravelEnd end = sb_motor_get_travel_end (motor, direction);
  double beyond_deg = fmax (direction * (angle_deg - end.angle_deg), 0);

  if (isnan (angle_deg) || (end.is_drives ? !motor->device.armed : sb_motor_lacks_position (motor)))
    return 0;
  self->nearest_deg = self->placed ? MIN (self->nearest_deg, beyond_deg) : beyond_deg;
  self->placed = TRUE;
  return time_above (&self->travel, beyond_deg,
                     (motor->device.armed ? self->nearest_deg : 0) + TRAVEL_NOISE_DEG,
                     sample->time_us) >= 0
             ? direction
             : 0;
}

/* Against its command, and not even slowing towards it. */
static gboolean
turns_wrong_way (SbWatch *self, const SbMove *move, const SbEstimator *estimator)
{
  double along_dps;
  double wrong_dps;
  gboolean wrong;

  if (estimator->time_us < self->review_us)
    return FALSE;
  along_dps = copysign (1, move->target) * sb_estimator_get_mean_dps (estimator);
  wrong_dps = -fmax (WRONG_WAY_DPS, sb_estimator_get_noise_dps (estimator));
  wrong = self->review_us != 0 && move->target != 0 && along_dps < wrong_dps &&
          along_dps < self->review_dps + SPEED_NOISE_DPS && self->review_dps < wrong_dps;
  self->review_us = estimator->time_us + REVIEW_PERIOD_US;
  /* The first mean is that of the time before the command. */
  self->review_dps = estimator->time_us == self->began_us
                         ? copysign (1, move->target) * estimator->speed_dps
                         : along_dps;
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

/* Always TRUE. */
static gboolean
blame (SbReasons *breach, const SbReasons *reasons)
{
  *breach = *reasons;
  return TRUE;
}

static void
follow_move (SbWatch *self, const SbMove *move, const SbSample *sample)
{
  double angle_deg = sample->values[SB_CHANNEL_ANGLE];
  double gained_dps = fabs (sample->values[SB_CHANNEL_SPEED] - move->from.speed_dps);
  gint64 now_us = sample->time_us;
  double distance_deg = fabs (move->target - angle_deg);

  if (self->began_us == 0)
    {
      self->began_us = self->angle_us = self->moved_us = self->headway_us = self->away_us = now_us;
      self->angle_deg = self->moved_deg = move->from.angle_deg;
      self->headway_deg = INFINITY;
    }
  self->run_up_dps2 =
      fmax (self->run_up_dps2,
            gained_dps * G_USEC_PER_SEC / (double) MAX (now_us - self->began_us, RUN_UP_US));
  if (isnan (angle_deg))
    return;

  self->angle_us = now_us;
  self->angle_deg = angle_deg;
  if (!(fabs (angle_deg - self->moved_deg) <= SB_REST_DEG))
    {
      self->moved_us = now_us;
      self->moved_deg = angle_deg;
    }
  if (distance_deg < self->headway_deg - CREEP_DEG)
    {
      self->headway_us = now_us;
      self->headway_deg = distance_deg;
    }
  if (move->channel != SB_CHANNEL_ANGLE || move->motion.window_deg > 0 ||
      distance_deg > ARRIVAL_DEG)
    self->away_us = now_us;
}

static gboolean
classify_bounds (SbWatch *self,
                 const SbMotor *motor,
                 const SbEstimator *estimator,
                 const SbSample *sample,
                 SbReasons *breach)
{
  const double *bounds = motor->envelope.bounds;
  const double *values = sample->values;
  double ratio = sb_motor_get_ratio (motor);
  double speed_dps = fabs (values[SB_CHANNEL_SPEED]);
  double least_dps = sb_estimator_get_least_dps (estimator);
  double current_a = fabs (sb_sample_get_current_a (sample, motor));
  gint64 now_us = sample->time_us;
  SbTravelEnd end;
  double direction;

  if (exceeds (&self->speed, speed_dps, bounds[SB_BOUND_SPEED],
               sb_estimator_get_noise_dps (estimator), 0, now_us))
    return blame (breach,
                  SB_REASONS ("over-speed",
                              { speed_dps / ratio, sb_motor_get_bound (motor, SB_BOUND_SPEED) }));
  if (least_dps > bounds[SB_BOUND_SPEED] * BRIEF_SHARE + SPEED_NOISE_DPS && least_dps > speed_dps)
    return blame (breach, SB_REASONS ("hidden-speed"));
  if (exceeds (&self->current, current_a, bounds[SB_BOUND_CURRENT], CURRENT_NOISE_A,
               CURRENT_BRIEF_US, now_us))
    return blame (breach, SB_REASONS ("over-current",
                                      { current_a, sb_motor_get_bound (motor, SB_BOUND_CURRENT) }));
  if (time_above (&self->temperature, values[SB_CHANNEL_TEMPERATURE], bounds[SB_BOUND_TEMPERATURE],
                  now_us) >= 0)
    return blame (breach, SB_REASONS ("over-temperature",
                                      { values[SB_CHANNEL_TEMPERATURE],
                                        sb_motor_get_bound (motor, SB_BOUND_TEMPERATURE) }));

  direction = leaves_travel (self, motor, sample);
  if (direction == 0)
    return FALSE;
  end = sb_motor_get_travel_end (motor, direction);
  return blame (breach, SB_REASONS (end.is_drives ? "outside-limits" : "outside-travel",
                                    { values[SB_CHANNEL_ANGLE] / ratio, end.angle_deg / ratio },
                                    { sb_travel_get_bound_name (direction) }));
}

gboolean
sb_watch_classify (SbWatch *self,
                   const SbMotor *motor,
                   const SbMove *move,
                   const SbEstimator *estimator,
                   const SbSample *sample,
                   SbReasons *breach)
{
  gboolean is_outside = classify_bounds (self, motor, estimator, sample, breach);

  if (is_outside || move == NULL)
    return is_outside;
  follow_move (self, move, sample);

  if (move->motion.window_deg > 0)
    return fabs (sample->values[SB_CHANNEL_ANGLE] - move->from.angle_deg) >
               move->motion.window_deg * sb_motor_get_ratio (motor) &&
           blame (breach, SB_REASONS ("left-window", { move->motion.window_deg }));
  /* Under torque or open loop, a load may rightly turn it backwards. */
  if (move->channel == SB_CHANNEL_SPEED && turns_wrong_way (self, move, estimator))
    return blame (breach, SB_REASONS ("against-speed"));
  if (move->channel == SB_CHANNEL_ANGLE && moves_wrong_way (move, sample))
    return blame (breach, SB_REASONS ("away-from-target"));
  return FALSE;
}

void
sb_watch_forget_bounds (SbWatch *self)
{
  self->speed = self->current = self->temperature = self->travel = (SbExcess){ 0 };
  self->placed = FALSE;
}

static double
get_braking_deg (double speed_dps, double braking_dps2)
{
  return fabs (speed_dps) * REACTION_S + speed_dps * speed_dps / (2 * braking_dps2);
}

double
sb_braking_distance_deg (const SbMotor *motor, double speed_dps)
{
  return get_braking_deg (speed_dps, BRAKING_MAX_DPS2 * sb_motor_get_turn_deg (motor) / 360);
}

/* The speed that it may have by then. */
static double
foresee_dps (const SbMove *move, const SbEstimator *estimator, gint64 time_us)
{
  double ahead_s = (double) (time_us - estimator->time_us) / G_USEC_PER_SEC;
  double noise_dps = sb_estimator_get_noise_dps (estimator);
  double speed_dps = estimator->speed_dps;

  if (move->channel == SB_CHANNEL_EFFORT)
    return (fabs (speed_dps) > noise_dps ? speed_dps : 0) +
           sb_estimator_get_acceleration_dps2 (estimator) * ahead_s;
  if (ahead_s > REACTION_S && fabs (move->target) > fabs (speed_dps))
    return move->target;
  return fabs (speed_dps) > noise_dps ? speed_dps : CLAMP (move->target, -noise_dps, noise_dps);
}

gboolean
sb_watch_foresee_travel (const SbWatch *self,
                         const SbMotor *motor,
                         const SbMove *move,
                         const SbEstimator *estimator,
                         gint64 time_us,
                         SbReasons *breach)
{
  gboolean has_begun = self->began_us != 0;
  double speed_dps = foresee_dps (move, estimator, time_us);
  double ahead_s =
      (double) (time_us - (has_begun ? self->angle_us : estimator->time_us)) / G_USEC_PER_SEC;
  double angle_deg = (has_begun ? self->angle_deg : move->from.angle_deg) + speed_dps * ahead_s;
  SbTravelEnd end = sb_motor_get_travel_end (motor, speed_dps);
  double room_deg = copysign (1, speed_dps) * (end.angle_deg - angle_deg);
  /* What is slow to gather speed is slow to shed it. */
  gboolean ran_up = has_begun && move->channel == SB_CHANNEL_SPEED &&
                    fabs (move->target - move->from.speed_dps) > fabs (move->target) / 2;
  double scale = sb_motor_get_turn_deg (motor) / 360;
  double braking_dps2 =
      scale * (ran_up ? CLAMP (self->run_up_dps2 / scale, BRAKING_MIN_DPS2, BRAKING_MAX_DPS2)
                      : BRAKING_MAX_DPS2);

  /* A position loop brakes by itself, and so does a steered test, as long as we see it. */
  if (move->channel == SB_CHANNEL_ANGLE || (move->motion.window_deg > 0 && ahead_s < REACTION_S) ||
      speed_dps * move->target <= 0 || !(room_deg < get_braking_deg (speed_dps, braking_dps2)))
    return FALSE;
  return blame (breach, SB_REASONS (end.is_drives ? "leaving-limits" : "leaving-travel",
                                    { end.angle_deg / sb_motor_get_ratio (motor) },
                                    { sb_travel_get_bound_name (speed_dps) }));
}

gboolean
sb_watch_foresee_speed (const SbMotor *motor,
                        const SbMove *move,
                        const SbEstimator *estimator,
                        gint64 time_us)
{
  return move->channel == SB_CHANNEL_EFFORT &&
         fabs (foresee_dps (move, estimator, time_us)) >
             motor->envelope.bounds[SB_BOUND_SPEED] * BRIEF_SHARE +
                 sb_estimator_get_noise_dps (estimator);
}

gboolean
sb_watch_has_arrived (const SbWatch *self, gint64 time_us)
{
  return self->began_us != 0 && self->angle_us == time_us &&
         time_us - MAX (self->away_us, self->headway_us) >= ARRIVAL_HOLD_US;
}

gboolean
sb_watch_is_stalled (const SbWatch *self, const SbMove *move, gint64 patience_us)
{
  gint64 stood_us = self->angle_us - self->moved_us;
  double stood_s = (double) stood_us / G_USEC_PER_SEC;
  double owed_deg = move->channel == SB_CHANNEL_SPEED
                        ? fabs (move->target) * stood_s
                        : MIN (move->cap_dps * stood_s, fabs (move->target - self->angle_deg));

  return move->channel != SB_CHANNEL_EFFORT && move->motion.window_deg == 0 &&
         stood_us >= patience_us && owed_deg >= STALL_DEG;
}
