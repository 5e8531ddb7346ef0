#include "app/core/analysis/motion.h"

#include "app/core/analysis/cubic.h"
#include "app/core/analysis/noise.h"

/* Several counts of any encoder: a shaft that went this far cannot read the same. */
#define STALE_DEG 0.07
/* As shares of the test's size. */
#define ROUGH_SHARE 0.015
#define VERY_ROUGH_SHARE 0.03
#define WANTED_NOISE 0.008
#define MAX_BIAS 0.08
/* A longer one would blur a quick response. */
#define MAX_SPAN_S 0.003
#define LONG_SPAN_S 0.01
#define SMOOTHER_SHARE 0.6
#define MIN_SPANS 8
#define OUTLIER_SIGMAS 4
#define SIGMA_PER_MEDIAN 1.48

/* The mean speed over a few readings, by each witness. */
typedef struct
{
  double time_s; /* of its middle */
  double encoder_dps;
  double reported_dps;
} Span;

/* Of the reported speed from the encoder's. */
typedef struct
{
  double bias_dps;
  double scatter_dps;
} Discrepancy;

void
sb_motion_append (GArray *motion, double time_s, double speed_dps, double angle_deg)
{
  SbMotionPoint point = { time_s, speed_dps, angle_deg, isnan (angle_deg) };

  if (isnan (speed_dps))
    return;
  if (motion->len > 0)
    {
      const SbMotionPoint *last = &g_array_index (motion, SbMotionPoint, motion->len - 1);
      const SbMotionPoint *read = last;
      double guess_deg =
          last->angle_deg + (last->speed_dps + speed_dps) / 2 * (time_s - last->time_s);

      if (time_s <= last->time_s)
        return;
      for (guint i = motion->len - 1; i > 0 && read->is_guessed; i--)
        read--;
      /* A shaft that stands, under a speed that says otherwise, is believed before long. */
      point.is_guessed |= angle_deg == read->angle_deg && last - read < 3 &&
                          fabs (guess_deg - angle_deg) > STALE_DEG;
      if (point.is_guessed)
        point.angle_deg = guess_deg;
    }
  g_array_append_val (motion, point);
}

guint
sb_motion_find_tail (const GArray *motion, double share)
{
  const SbMotionPoint *points = (gconstpointer) motion->data;
  guint first = motion->len;

  while (first > 0 && points[first - 1].time_s >= (1 - share) * points[motion->len - 1].time_s)
    first--;
  return first;
}

static GArray *
get_points (const GArray *motion, guint first, gboolean of_angle)
{
  GArray *points = g_array_new (FALSE, FALSE, sizeof (SbStepPoint));

  for (guint i = first; i < motion->len; i++)
    {
      const SbMotionPoint *from = &g_array_index (motion, SbMotionPoint, i);
      SbStepPoint point = { from->time_s, of_angle ? from->angle_deg : from->speed_dps };

      if (!of_angle || !from->is_guessed)
        g_array_append_val (points, point);
    }
  return points;
}

GArray *
sb_motion_get_speeds (const GArray *motion, guint first)
{
  return get_points (motion, first, FALSE);
}

GArray *
sb_motion_get_angles (const GArray *motion, guint first)
{
  return get_points (motion, first, TRUE);
}

static double
estimate_noise (const GArray *motion, gboolean of_angle)
{
  g_autoptr (GArray) points = get_points (motion, sb_motion_find_tail (motion, 0.5), of_angle);

  return sb_noise_estimate ((gconstpointer) points->data, points->len);
}

double
sb_motion_estimate_noise_dps (const GArray *motion)
{
  return estimate_noise (motion, FALSE);
}

/* End to end, and each at least that long. One ends at the step, so as not to blur its corner. */
static GArray *
cut_into_spans (const GArray *motion, double span_s)
{
  const SbMotionPoint *points = (gconstpointer) motion->data;
  GArray *spans = g_array_new (FALSE, FALSE, sizeof (Span));
  const SbMotionPoint *start = NULL;
  double reported_deg = 0;

  for (guint i = 0; i < motion->len; i++)
    {
      const SbMotionPoint *end = &points[i];

      if (start != NULL)
        reported_deg += (end[-1].speed_dps + end->speed_dps) / 2 * (end->time_s - end[-1].time_s);
      if (end->is_guessed)
        continue;
      if (start != NULL && end->time_s - start->time_s >= span_s)
        {
          double length_s = end->time_s - start->time_s;
          Span span = { start->time_s + length_s / 2,
                        (end->angle_deg - start->angle_deg) / length_s, reported_deg / length_s };

          g_array_append_val (spans, span);
        }
      else if (start != NULL && (start->time_s >= 0 || end->time_s < 0))
        continue;
      start = end;
      reported_deg = 0;
    }
  return spans;
}

/* By medians, so that a few wrong time stamps do not count. NAN with too few spans. */
static Discrepancy
compare (const GArray *spans, double from_s)
{
  g_autoptr (GArray) excesses = g_array_new (FALSE, FALSE, sizeof (double));
  double bias_dps;

  for (guint i = 0; i < spans->len; i++)
    {
      const Span *span = &g_array_index (spans, Span, i);
      double excess_dps = span->reported_dps - span->encoder_dps;

      if (span->time_s >= from_s)
        g_array_append_val (excesses, excess_dps);
    }
  if (excesses->len < MIN_SPANS)
    return (Discrepancy){ NAN, NAN };
  bias_dps = sb_noise_find_median (excesses);
  for (guint i = 0; i < excesses->len; i++)
    g_array_index (excesses, double, i) = fabs (g_array_index (excesses, double, i) - bias_dps);
  return (Discrepancy){ bias_dps, SIGMA_PER_MEDIAN * sb_noise_find_median (excesses) };
}

/* Where the encoder is far from the reported speed, it is the time stamp that is wrong. */
static GArray *
take_encoder (const GArray *spans, double scatter_dps)
{
  GArray *points = g_array_sized_new (FALSE, FALSE, sizeof (SbStepPoint), spans->len);

  for (guint i = 0; i < spans->len; i++)
    {
      const Span *span = &g_array_index (spans, Span, i);
      gboolean strays =
          fabs (span->encoder_dps - span->reported_dps) > OUTLIER_SIGMAS * scatter_dps;
      SbStepPoint point = { span->time_s, strays ? span->reported_dps : span->encoder_dps };

      g_array_append_val (points, point);
    }
  return points;
}

/* About a smooth curve; NAN with too few spans. */
static double
measure_scatter_dps (const GArray *spans, double from_s, gboolean of_encoder)
{
  g_autoptr (GArray) points = g_array_new (FALSE, FALSE, sizeof (SbStepPoint));
  SbCubic cubic;

  for (guint i = 0; i < spans->len; i++)
    {
      const Span *span = &g_array_index (spans, Span, i);
      SbStepPoint point = { span->time_s, of_encoder ? span->encoder_dps : span->reported_dps };

      if (span->time_s >= from_s)
        g_array_append_val (points, point);
    }
  return sb_cubic_fit (&cubic, (gconstpointer) points->data, points->len) ? cubic.scatter : NAN;
}

/* NULL unless the reported speed scatters by that much, and the encoder's by much less: what really
 * moves the shaft shows in both. */
static GArray *
derive (const GArray *motion, double span_s, double size_dps, double rough_dps)
{
  g_autoptr (GArray) spans = cut_into_spans (motion, span_s);
  double half_s = spans->len > 0 ? g_array_index (spans, Span, spans->len - 1).time_s / 2 : 0;
  Discrepancy discrepancy = compare (spans, half_s);
  double reported_dps = measure_scatter_dps (spans, half_s, FALSE);

  if (fabs (discrepancy.bias_dps) < MAX_BIAS * size_dps && reported_dps > rough_dps &&
      measure_scatter_dps (spans, half_s, TRUE) < SMOOTHER_SHARE * reported_dps)
    return take_encoder (spans, discrepancy.scatter_dps);
  return NULL;
}

GArray *
sb_motion_derive_speeds (const GArray *motion, double size_dps)
{
  /* Uneven time stamps count in this as much as the encoder's steps do. */
  double span_s = G_SQRT2 * estimate_noise (motion, TRUE) / (WANTED_NOISE * size_dps);
  double rough_dps = ROUGH_SHARE * size_dps;
  GArray *points = derive (motion, fmin (span_s, MAX_SPAN_S), size_dps,
                           sb_motion_estimate_noise_dps (motion) > rough_dps ? 0 : rough_dps);

  /* A blurred response is still better than one that seems never to settle. */
  return points != NULL ? points
                        : derive (motion, LONG_SPAN_S, size_dps, VERY_ROUGH_SHARE * size_dps);
}

gboolean
sb_motion_is_rough (const GArray *motion, double size_dps)
{
  g_autoptr (GArray) spans = cut_into_spans (motion, LONG_SPAN_S);
  double encoder_dps = G_SQRT2 * estimate_noise (motion, TRUE) / LONG_SPAN_S;

  return sb_motion_estimate_noise_dps (motion) > VERY_ROUGH_SHARE * size_dps ||
         compare (spans, -INFINITY).scatter_dps >
             fmax (VERY_ROUGH_SHARE * size_dps, 1.5 * encoder_dps);
}
