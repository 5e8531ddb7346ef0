#include "app/core/analysis/step-response.h"

#include "app/core/analysis/cubic.h"
#include "app/core/analysis/noise.h"

/* Shares of the travel. */
#define RISE_START 0.1
#define RISE_END 0.9
#define BAND 0.05
#define MAX_DRIFT 0.02 /* from the record's third quarter to its last */
#define MAX_NOISE 0.02
#define MAX_QUANTUM 0.03

/* The share of the commanded step below which a motor has not moved. */
#define MIN_TRAVEL 0.1

/* The share of the record that must lie after the settling time. */
#define SETTLED_SHARE 0.25

#define MIN_QUARTER_SAMPLES 2
#define MIN_RISE_SAMPLES 5
#define MIN_LINE_SAMPLES 8
#define MIN_SCATTER_SAMPLES 12

/* As shares of a stretch's height. The straightest second-order rise bends by about 0.016. */
#define MAX_LINE_BEND 0.007
#define MIN_CURVE_BEND 0.016

/* How near to a known limit counts as having met it. */
#define SLOPE_LIMIT_SHARE 0.9
#define CURRENT_LIMIT_SHARE 0.95
#define VALUE_LIMIT_MARGIN 0.01

/* Values are scaled so that the command goes from 0 to 1. */
typedef struct
{
  const SbStepPoint *points; /* from the step on */
  SbSmoothPoint *smooth;
  gsize n_points;
  double noise;
  double scatter; /* before the step; includes noise too slow to tell from a curve */
  double quantum;
  double start;
  double travel; /* what the percentages refer to */
} Response;

typedef struct
{
  double mean;
  double error;
  gsize count;
} Level;

int
sb_step_point_compare_times (gconstpointer a, gconstpointer b)
{
  const double first_s = ((const SbStepPoint *) a)->time_s;
  const double second_s = ((const SbStepPoint *) b)->time_s;

  return (first_s > second_s) - (first_s < second_s);
}

/* The finite points, scaled and in order. Of several at one time, the first is kept. */
static GArray *
tidy (const SbStepPoint *points, gsize n_points, double from, double step)
{
  GArray *array = g_array_new (FALSE, FALSE, sizeof (SbStepPoint));
  SbStepPoint *all;
  guint n_kept = 0;

  for (gsize i = 0; i < n_points; i++)
    {
      const SbStepPoint point = { points[i].time_s, (points[i].value - from) / step };

      if (isfinite (point.time_s) && isfinite (point.value))
        g_array_append_val (array, point);
    }
  g_array_sort (array, sb_step_point_compare_times);

  all = (SbStepPoint *) (gpointer) array->data;
  for (guint i = 0; i < array->len; i++)
    if (n_kept == 0 || all[i].time_s > all[n_kept - 1].time_s)
      all[n_kept++] = all[i];
  return g_array_set_size (array, n_kept);
}

static gsize
count_before (const SbStepPoint *points, gsize n_points, double time_s)
{
  gsize count = 0;

  while (count < n_points && points[count].time_s < time_s)
    count++;
  return count;
}

static gsize
find_time (const Response *self, double time_s)
{
  return count_before (self->points, self->n_points, time_s);
}

static double
get_length_s (const Response *self)
{
  return self->points[self->n_points - 1].time_s;
}

static Level
average (const SbStepPoint *points, gsize count, double noise)
{
  double sum = 0;

  if (count == 0)
    return (Level){ NAN, NAN, 0 };
  for (gsize i = 0; i < count; i++)
    sum += points[i].value;
  return (Level){ sum / (double) count, noise / sqrt ((double) count), count };
}

/* 0 at the start and 1 at the end of the travel. */
static double
get_progress (const Response *self, gsize index)
{
  return (self->smooth[index].value - self->start) / self->travel;
}

/* When the line that leads to the point @index passes @progress. */
static double
interpolate_s (const Response *self, gsize index, double progress)
{
  const double before_s = index > 0 ? self->points[index - 1].time_s : 0;
  const double before = index > 0 ? get_progress (self, index - 1) : 0;

  return before_s + (self->points[index].time_s - before_s) * (progress - before) /
                        (get_progress (self, index) - before);
}

typedef struct
{
  double from_s;
  double to_s;
} Stretch;

/* The first climb to @high, from when it last left @low; NAN if there is none. */
static Stretch
find_climb (const Response *self, double low, double high)
{
  gsize last = 0;
  gsize first;

  while (last < self->n_points && !(get_progress (self, last) >= high))
    last++;
  if (last == self->n_points)
    return (Stretch){ NAN, NAN };
  for (first = last; first > 0 && get_progress (self, first - 1) >= low;)
    first--;
  return (Stretch){ interpolate_s (self, first, low), interpolate_s (self, last, high) };
}

/* NAN if it ends outside the band. */
static double
find_settling_s (const Response *self)
{
  gsize inside = self->n_points;

  while (inside > 0)
    {
      const double excess = fabs (get_progress (self, inside - 1) - 1) - BAND;

      /* After a long calm, only what the noise cannot explain counts as leaving the band. */
      const gboolean alone =
          inside > 1 && fabs (get_progress (self, inside - 1 - MIN (inside - 1, 3)) - 1) < BAND / 2;

      if (excess > (alone ? 3 * self->smooth[inside - 1].error / self->travel : 0))
        break;
      inside--;
    }
  if (inside == self->n_points)
    return NAN;
  if (fabs (get_progress (self, inside) - 1) > BAND)
    return self->points[inside].time_s;
  return interpolate_s (self, inside,
                        inside > 0 && get_progress (self, inside - 1) > 1 ? 1 + BAND : 1 - BAND);
}

/* The highest point, after a discount for the noise that is left in each. */
static gsize
find_peak (const Response *self)
{
  const SbSmoothPoint *smooth = self->smooth;
  gsize peak = 0;

  for (gsize i = 1; i < self->n_points; i++)
    if (smooth[i].value - 3 * smooth[i].error > smooth[peak].value - 3 * smooth[peak].error)
      peak = i;
  return peak;
}

static double
measure_overshoot_pct (const Response *self, gsize peak, gboolean settled)
{
  const double excess = get_progress (self, peak) - 1;
  const gsize tail = find_time (self, (1 - SETTLED_SHARE) * get_length_s (self));
  double floor = (4 * self->smooth[peak].error + self->quantum / 2) / self->travel;

  /* Until it has turned back, the highest point may be yet to come. */
  if (!settled)
    return excess > floor && get_progress (self, self->n_points - 1) < 1 + excess - floor
               ? 100 * excess
               : NAN;

  /* Ripple that goes on to the end is no overshoot. */
  for (gsize i = tail; i < self->n_points; i++)
    floor = fmax (floor, 1.5 * (fabs (get_progress (self, i) - 1) -
                                3 * self->smooth[i].error / self->travel));
  return excess > floor ? 100 * excess : 0;
}

static gboolean
has_few_samples (const Response *self, Stretch rise)
{
  const gsize first = find_time (self, rise.from_s);
  const gsize stop = MIN (find_time (self, rise.to_s), self->n_points - 1);

  /* Many samples are of no use if they miss half of the rise. */
  for (gsize i = first; i <= stop; i++)
    if (self->points[i].time_s - (i > 0 ? self->points[i - 1].time_s : 0) >
        (rise.to_s - rise.from_s) / 2)
      return TRUE;
  return stop - first < MIN_RISE_SAMPLES;
}

/* TRUE only where the noise could not have hidden the curve of a linear response. */
static gboolean
is_straight (const Response *self, double low, double high)
{
  const Stretch climb = find_climb (self, low, high);
  const gsize first = find_time (self, climb.from_s);
  const gsize count = find_time (self, climb.to_s) - first;
  SbCubic cubic;
  double height;
  double bend;
  double error;

  if (count < MIN_LINE_SAMPLES || !sb_cubic_fit (&cubic, self->points + first, count))
    return FALSE;
  height = 2 * cubic.terms[1];
  bend = hypot (cubic.terms[2], cubic.terms[3]);
  error = fmax (cubic.scatter, fmax (self->noise, self->quantum / 2)) * sqrt (7 / (double) count);

  /* Sparse points cover only a part of the stretch, and a part of any curve looks straighter. */
  height *= pow (fmin (height / ((high - low) * self->travel), 1), 2);
  return bend < MAX_LINE_BEND * height && bend + 3 * error < MIN_CURVE_BEND * height;
}

/* A loop leaves its limit as it nears the target, and a slow ramp may outlast the record. */
static gboolean
looks_like_ramp (const Response *self, gsize peak)
{
  const double top = fmin (get_progress (self, peak), 1);

  return top > 0.5 && (is_straight (self, RISE_START * top, RISE_END * top) ||
                       is_straight (self, RISE_START * top, 0.7 * top));
}

/* In commanded steps a second, over stretches long enough to outweigh the noise. */
static double
measure_slope_per_s (const Response *self, gsize peak)
{
  const double top = fmin (get_progress (self, peak), 1);
  double slope_per_s = 0;

  for (int tenths = 1; tenths <= 5; tenths += 2)
    {
      const Stretch climb = find_climb (self, top * tenths / 10, top * (tenths + 4) / 10);

      slope_per_s = fmax (slope_per_s, 0.4 * top * self->travel / (climb.to_s - climb.from_s));
    }
  return slope_per_s;
}

/* The level of the last quarter, or NAN if the record still drifts or is too short to tell. */
static double
find_final_level (const Response *self)
{
  const gsize half = find_time (self, (1 - 2 * SETTLED_SHARE) * get_length_s (self));
  const gsize tail = find_time (self, (1 - SETTLED_SHARE) * get_length_s (self));
  const Level earlier = average (self->points + half, tail - half, self->noise);
  const Level last = average (self->points + tail, self->n_points - tail, self->noise);
  const double travel = fmax (fabs (last.mean - self->start), MIN_TRAVEL);

  if (MIN (earlier.count, last.count) < MIN_QUARTER_SAMPLES ||
      fabs (last.mean - earlier.mean) > MAX_DRIFT * travel + 3 * hypot (last.error, earlier.error))
    return NAN;
  return last.mean;
}

static gboolean
is_travel (const Response *self, double distance)
{
  return distance >= MIN_TRAVEL && distance > 3 * self->noise;
}

/* Whether the last quarter keeps to the band of the commanded step, as far as the noise shows. */
static gboolean
stands_still (const Response *self, double level)
{
  for (gsize i = find_time (self, (1 - SETTLED_SHARE) * get_length_s (self)); i < self->n_points;
       i++)
    if (fabs (self->smooth[i].value - level) > BAND + 4 * self->smooth[i].error)
      return FALSE;
  return TRUE;
}

/* Sets the travel, and returns the settled level or NAN. */
static double
settle (Response *self, SbStepFigures *figures)
{
  const double level = find_final_level (self);

  if (!isnan (level))
    {
      double settling_s;

      self->travel = level - self->start;
      if (!is_travel (self, self->travel) && stands_still (self, level))
        return level;
      settling_s = is_travel (self, self->travel) ? find_settling_s (self) : NAN;
      if (settling_s <= (1 - SETTLED_SHARE) * get_length_s (self))
        {
          figures->settling_time_s = settling_s;
          return level;
        }
    }
  figures->doubts |= SB_STEP_DOUBT_NOT_SETTLED;
  self->travel = 1 - self->start;
  return NAN;
}

static void
note_met (SbStepFigures *figures, SbStepLimitsMet limit)
{
  figures->met |= limit;
  figures->doubts |= SB_STEP_DOUBT_LIMITED;
}

static void
measure (Response *self,
         double from,
         double step,
         const SbStepLimits *limits,
         SbStepFigures *figures)
{
  const double level = settle (self, figures);
  const gsize peak = find_peak (self);
  const double highest = self->smooth[peak].value;
  const gboolean moved = is_travel (self, self->travel) && is_travel (self, highest - self->start);
  const double size = moved ? self->travel : 1;
  Stretch rise;

  figures->steady_error = (1 - level) * step;
  if (highest < RISE_END)
    figures->doubts |= SB_STEP_DOUBT_NOT_REACHED;
  if (fmax (self->noise, self->scatter) > MAX_NOISE * size || self->quantum > MAX_QUANTUM * size ||
      (!moved && highest >= RISE_END))
    figures->doubts |= SB_STEP_DOUBT_SMALL_STEP;

  /* Only the limit ahead counts: a step may well start from the one behind. */
  if ((from + highest * step) * copysign (1, step) >=
      limits->max_value - VALUE_LIMIT_MARGIN * fabs (step))
    note_met (figures, SB_STEP_MET_VALUE);
  if (!moved)
    return;

  rise = find_climb (self, RISE_START, RISE_END);
  figures->rise_time_s = rise.to_s - rise.from_s;
  figures->overshoot_pct = measure_overshoot_pct (self, peak, !isnan (level));
  if (!isnan (figures->rise_time_s) && has_few_samples (self, rise))
    figures->doubts |= SB_STEP_DOUBT_FEW_SAMPLES;
  if (measure_slope_per_s (self, peak) * fabs (step) >= SLOPE_LIMIT_SHARE * limits->max_slope_per_s)
    note_met (figures, SB_STEP_MET_SLOPE);
  else if (looks_like_ramp (self, peak))
    figures->doubts |= SB_STEP_DOUBT_LIMITED;
}

/* Takes all points, of which @n_before precede the step. */
static void
take_noise (Response *self, const SbStepPoint *points, gsize n_before)
{
  const gsize half = self->n_points / 2;
  SbCubic cubic;

  /* The later half has no corner to mistake for noise, and a motor at rest is often quieter. */
  self->quantum = sb_noise_find_quantum (points, n_before + self->n_points);
  self->noise = fmax (sb_noise_estimate (self->points + half, self->n_points - half),
                      self->quantum / sqrt (12));
  if (n_before >= MIN_SCATTER_SAMPLES && sb_cubic_fit (&cubic, points, n_before))
    self->scatter = cubic.scatter;
}

SbStepFigures
sb_step_analyse (const SbStepPoint *points,
                 gsize n_points,
                 double from,
                 double to,
                 const SbStepLimits *limits)
{
  const SbStepLimits known = limits != NULL ? *limits : SB_STEP_LIMITS_UNKNOWN;
  const gboolean has_step = isfinite (to - from) && to != from;
  g_autoptr (GArray) array =
      has_step ? tidy (points, n_points, from, to - from) : tidy (points, n_points, 0, 1);
  const SbStepPoint *all = (gconstpointer) array->data;
  const gsize n_before = count_before (all, array->len, 0);
  SbStepFigures figures = { NAN, NAN, NAN, NAN, NAN, 0 };
  Response response = { .n_points = array->len - n_before };

  if (fabs (known.peak_current_a) >= CURRENT_LIMIT_SHARE * known.max_current_a)
    note_met (&figures, SB_STEP_MET_CURRENT);
  if (!has_step)
    figures.doubts |= SB_STEP_DOUBT_SMALL_STEP;
  if (response.n_points < 2)
    {
      figures.doubts |= SB_STEP_DOUBT_NOT_SETTLED | SB_STEP_DOUBT_FEW_SAMPLES;
      return figures;
    }

  response.points = all + n_before;
  figures.sample_rate_hz =
      (double) (response.n_points - 1) / (get_length_s (&response) - response.points[0].time_s);
  if (!has_step)
    return figures;

  response.start = n_before > 0 ? average (all, n_before, 0).mean : 0;
  response.smooth = g_new (SbSmoothPoint, response.n_points);
  take_noise (&response, all, n_before);
  sb_noise_smooth (response.points, response.n_points, response.noise, response.smooth);
  measure (&response, from, to - from, &known, &figures);
  g_free (response.smooth);
  return figures;
}
