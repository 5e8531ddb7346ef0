#include "app/core/procedures/response.h"

#include "app/core/analysis/noise.h"
#include "app/core/analysis/spikes.h"
#include "app/core/analysis/step-response.h"
#include "app/core/safety/watch.h"

/* Of the envelope's current: what a step may draw for a single sample. */
#define PLAUSIBLE_SHARE 2
#define CHATTER_SHARE 0.25
/* Of the step. Every real motor's readings are a little rough, which is not worth a doubt. */
#define ROUGH_SHARE 0.035

/* An acceleration is measured until this share of the peak speed. */
#define RUN_UP_SHARE 0.8
#define MIN_RUN_UP_S 0.02
/* One this near to the drive's ramp is that ramp, less the speed loop's lag. */
#define RAMP_TOLERANCE 0.3

static double
get_time_s (const SbSample *sample, const SbRun *run)
{
  return (double) (sample->time_us - run->time_us) / G_USEC_PER_SEC;
}

GArray *
sb_samples_get_motion (const GArray *samples, const SbRun *run)
{
  GArray *motion = g_array_sized_new (FALSE, FALSE, sizeof (SbMotionPoint), samples->len);

  for (guint i = 0; i < samples->len; i++)
    {
      const SbSample *sample = &g_array_index (samples, SbSample, i);

      sb_motion_append (motion, get_time_s (sample, run), sample->values[SB_CHANNEL_SPEED],
                        sample->values[SB_CHANNEL_ANGLE]);
    }
  return motion;
}

GArray *
sb_samples_get_currents (const GArray *samples, const SbRun *run, const SbMotor *motor)
{
  GArray *points = g_array_sized_new (FALSE, FALSE, sizeof (SbStepPoint), samples->len);

  for (guint i = 0; i < samples->len; i++)
    {
      const SbSample *sample = &g_array_index (samples, SbSample, i);
      SbStepPoint point = { get_time_s (sample, run), sb_sample_get_current_a (sample, motor) };

      if (!isnan (point.value))
        g_array_append_val (points, point);
    }
  sb_spikes_remove (points, PLAUSIBLE_SHARE * sb_motor_get_bound (motor, SB_BOUND_CURRENT));
  return points;
}

double
sb_points_find_peak (const GArray *points, double from_s)
{
  double peak = NAN;

  for (guint i = 0; i < points->len; i++)
    if (g_array_index (points, SbStepPoint, i).time_s >= from_s)
      peak = fmax (peak, fabs (g_array_index (points, SbStepPoint, i).value));
  return peak;
}

static GArray *
get_reported (const GArray *samples, const SbRun *run, const SbMotor *motor)
{
  GArray *points = g_array_sized_new (FALSE, FALSE, sizeof (SbStepPoint), samples->len);
  SbChannel channel = sb_loop_get_channel (run->loop);
  SbChannelInfo info;

  sb_motor_describe_channel (motor, channel, &info);
  for (guint i = 0; i < samples->len; i++)
    {
      const SbSample *sample = &g_array_index (samples, SbSample, i);
      SbStepPoint point = { get_time_s (sample, run), sample->values[channel] * info.factor };

      if (!isnan (point.value))
        g_array_append_val (points, point);
    }
  return points;
}

static GArray *
get_plotted (const GArray *samples, const SbRun *run, const SbMotor *motor)
{
  GArray *points = g_array_sized_new (FALSE, FALSE, sizeof (SbRunPoint), samples->len);
  SbChannel channel = sb_loop_get_channel (run->loop);
  SbChannelInfo info;

  sb_motor_describe_channel (motor, channel, &info);
  for (guint i = 0; i < samples->len; i++)
    {
      const SbSample *sample = &g_array_index (samples, SbSample, i);
      SbRunPoint point = { get_time_s (sample, run), sample->values[channel] * info.factor,
                           sb_sample_get_current_a (sample, motor) };

      if (!isnan (point.value) || !isnan (point.current_a))
        g_array_append_val (points, point);
    }
  return points;
}

static double
measure_acceleration_dps2 (const GArray *motion)
{
  g_autoptr (GArray) speeds = sb_motion_get_speeds (motion, 0);
  double peak_dps = sb_points_find_peak (speeds, 0);

  for (guint i = 0; i < speeds->len; i++)
    {
      const SbStepPoint *point = &g_array_index (speeds, SbStepPoint, i);

      if (point->time_s >= 0 && fabs (point->value) >= RUN_UP_SHARE * peak_dps)
        return point->time_s >= MIN_RUN_UP_S ? fabs (point->value) / point->time_s : NAN;
    }
  return NAN;
}

GArray *
sb_points_gear_down (GArray *points, double ratio)
{
  for (guint i = 0; i < points->len; i++)
    g_array_index (points, SbStepPoint, i).value /= ratio;
  return points;
}

/* A loop can hold its speed well and still buzz between its current limits. */
static double
measure_chatter_a (const GArray *currents)
{
  guint first = (guint) ((1 - CHATTER_SHARE) * currents->len);
  guint n = currents->len - first;
  double sum = 0;
  double squares = 0;

  for (guint i = first; i < currents->len; i++)
    {
      double current_a = g_array_index (currents, SbStepPoint, i).value;

      sum += current_a;
      squares += current_a * current_a;
    }
  return n > 0 ? sqrt (fmax (squares - sum * sum / n, 0) / n) : 0;
}

static void
remove_ripple (SbResponse *self, GArray *motion, const SbRipple *known)
{
  gboolean is_known = known != NULL && known->order > 0;
  SbRipple *ripple = &self->ripple;

  self->ripple = is_known ? *known : sb_ripple_find (motion);
  self->is_ripple_left =
      !is_known && ripple->is_real && (known != NULL || ripple->order != round (ripple->order));
  self->is_mended = !self->is_ripple_left && sb_ripple_remove (ripple, motion);
}

static void
take_speeds (SbResponse *self, GArray *motion, double size_dps, double ratio, const SbRipple *known)
{
  GArray *derived;

  if (motion->len > 0)
    remove_ripple (self, motion, known);
  /* A stiff loop rightly fights it. */
  if (self->is_mended)
    self->chatter_a =
        fmin (self->chatter_a, sb_ripple_measure_rest (&self->ripple, motion, self->currents));
  /* The encoder would bring a real ripple back. */
  derived = self->is_mended && self->ripple.is_real
                ? NULL
                : sb_motion_derive_speeds (motion, size_dps * ratio);
  self->is_mended |= derived != NULL;
  self->noise = sb_motion_estimate_noise_dps (motion) / ratio;
  self->points =
      sb_points_gear_down (derived != NULL ? derived : sb_motion_get_speeds (motion, 0), ratio);
}

void
sb_response_init (SbResponse *self,
                  const SbRun *run,
                  const SbMotor *motor,
                  const GArray *samples,
                  const SbRipple *known)
{
  g_autoptr (GArray) motion = sb_samples_get_motion (samples, run);
  double ratio = sb_motor_get_ratio (motor);

  *self = (SbResponse){ get_plotted (samples, run, motor), get_reported (samples, run, motor),
                        .currents = sb_samples_get_currents (samples, run, motor),
                        .acceleration_dps2 = NAN };
  self->chatter_a = measure_chatter_a (self->currents);
  if (run->loop == SB_LOOP_SPEED)
    take_speeds (self, motion, fabs (run->to - run->from), ratio, known);
  else if (run->loop == SB_LOOP_POSITION)
    {
      self->points = sb_points_gear_down (sb_motion_get_angles (motion, 0), ratio);
      self->noise = sb_noise_estimate ((gconstpointer) self->points->data, self->points->len);
      self->acceleration_dps2 = measure_acceleration_dps2 (motion) / ratio;
    }
  else
    self->points = g_array_ref (self->currents);
}

void
sb_response_clear (SbResponse *self)
{
  g_clear_pointer (&self->plotted, g_array_unref);
  g_clear_pointer (&self->reported, g_array_unref);
  g_clear_pointer (&self->points, g_array_unref);
  g_clear_pointer (&self->currents, g_array_unref);
}

static double
get_rate_hz (const GArray *points)
{
  const SbStepPoint *all = (gconstpointer) points->data;
  guint first = 0;

  while (first < points->len && all[first].time_s < 0)
    first++;
  if (first + 2 > points->len)
    return NAN;
  return (points->len - first - 1) / (all[points->len - 1].time_s - all[first].time_s);
}

/* The root mean square of what was taken out of the readings. */
static double
measure_mending (const SbResponse *self)
{
  const SbStepPoint *reported = (gconstpointer) self->reported->data;
  double squares = 0;
  guint next = 0;

  for (guint i = 0; i < self->points->len && self->reported->len > 0; i++)
    {
      const SbStepPoint *point = &g_array_index (self->points, SbStepPoint, i);

      while (next + 1 < self->reported->len && reported[next].time_s < point->time_s)
        next++;
      squares += pow (reported[next].value - point->value, 2);
    }
  return sqrt (squares / MAX (self->points->len, 1));
}

static void
note_limit (SbRun *run, SbRunLimitKind kind, double value, gboolean was_met)
{
  if (isnan (value))
    return;
  run->limits[kind] = (SbRunLimit){ value, was_met };
  if (was_met)
    run->figures.doubts |= SB_STEP_DOUBT_LIMITED;
}

static void
note_limits (const SbResponse *self, const SbLoopLimits *limits, SbRun *run)
{
  gboolean is_speed = run->loop == SB_LOOP_SPEED;
  SbStepLimitsMet met = run->figures.met;

  note_limit (run, limits->current_kind, limits->current_a, (met & SB_STEP_MET_CURRENT) != 0);
  note_limit (run, limits->speed_kind, limits->speed_dps,
              (met & (is_speed ? SB_STEP_MET_VALUE : SB_STEP_MET_SLOPE)) != 0);
  note_limit (run, SB_RUN_LIMIT_RAMP, limits->ramp_dps_per_s,
              is_speed
                  ? (met & SB_STEP_MET_SLOPE) != 0
                  : fabs (self->acceleration_dps2 / limits->ramp_dps_per_s - 1) < RAMP_TOLERANCE);
}

void
sb_response_evaluate (const SbResponse *self, const SbLoopLimits *limits, SbRun *run)
{
  gboolean is_speed = run->loop == SB_LOOP_SPEED;

  run->peak_current_a = sb_points_find_peak (self->currents, 0);
  run->figures =
      sb_step_analyse ((gconstpointer) self->points->data, self->points->len, run->from, run->to,
                       &(SbStepLimits){ is_speed ? limits->ramp_dps_per_s : limits->speed_dps,
                                        is_speed ? limits->speed_dps : NAN, run->peak_current_a,
                                        limits->current_a });
  run->figures.sample_rate_hz = get_rate_hz (self->reported);
  note_limits (self, limits, run);
  if (self->is_mended && measure_mending (self) > ROUGH_SHARE * fabs (run->to - run->from))
    run->figures.doubts |= SB_STEP_DOUBT_ROUGH;
}
