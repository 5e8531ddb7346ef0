#include "app/core/analysis/rotation.h"

#include "app/core/analysis/least-squares.h"

#include <math.h>

#define MIN_POINTS 16
/* The speed is compared over this many parts. */
#define N_PARTS 8
#define MIN_POINTS_PER_PART 8
#define MAX_VARIATION 0.05
#define REST_TURNS (2.0 / 360)
/* A drive may repeat an old angle, which is no reversal. */
#define STALE_S 0.1

static GArray *
crop (const GArray *points, double from_s, double to_s, double turn_deg)
{
  GArray *turns = g_array_new (FALSE, FALSE, sizeof (SbStepPoint));

  for (guint i = 0; i < points->len; i++)
    {
      SbStepPoint point = g_array_index (points, SbStepPoint, i);

      point.value /= turn_deg;
      if (point.time_s >= from_s && point.time_s <= to_s && isfinite (point.value))
        g_array_append_val (turns, point);
    }
  return turns;
}

static void
integrate (SbStepPoint *points, guint n_points)
{
  double sum = 0;

  for (guint i = 0; i < n_points; i++)
    {
      const double rate = points[i].value;

      points[i].value = sum;
      if (i + 1 < n_points)
        sum += (rate + points[i + 1].value) / 2 * (points[i + 1].time_s - points[i].time_s);
    }
}

/* NAN if the points do not settle it. */
static double
fit_slope (const SbStepPoint *points, guint n_points)
{
  const double span_s = points[n_points - 1].time_s - points[0].time_s;
  SbLeastSquares squares = { 2 };
  double weights[SB_FIT_MAX_TERMS];

  for (guint i = 0; i < n_points; i++)
    sb_least_squares_add (&squares, (double[]){ 1, (points[i].time_s - points[0].time_s) / span_s },
                          points[i].value);
  return isnan (sb_least_squares_solve (&squares, weights)) ? NAN : weights[1] / span_s;
}

/* The furthest that it goes back, against a `direction` of 1 or -1. */
static double
measure_retreat (const SbStepPoint *points, guint n_points, double direction)
{
  double furthest = -INFINITY;
  double retreat = 0;

  for (guint i = 0; i < n_points; i++)
    {
      furthest = fmax (furthest, direction * points[i].value);
      retreat = fmax (retreat, furthest - direction * points[i].value);
    }
  return retreat;
}

static gboolean
is_steady (const SbStepPoint *points, guint n_points, double rate)
{
  const guint n_parts = MIN (N_PARTS, n_points / MIN_POINTS_PER_PART);

  for (guint i = 0; i < n_parts; i++)
    {
      const guint first = i * n_points / n_parts;
      const guint end = (i + 1) * n_points / n_parts;

      if (!(fabs (fit_slope (points + first, end - first) / rate - 1) <= MAX_VARIATION))
        return FALSE;
    }
  return TRUE;
}

static SbRotation
judge (const SbStepPoint *turns, guint n_points)
{
  const double rate = fit_slope (turns, n_points);
  const double retreat = measure_retreat (turns, n_points, copysign (1, rate));

  if (fmax (retreat, measure_retreat (turns, n_points, -copysign (1, rate))) < REST_TURNS)
    return (SbRotation){ SB_ROTATION_RESTS, NAN };
  if (retreat > fmax (REST_TURNS, STALE_S * fabs (rate)))
    return (SbRotation){ SB_ROTATION_REVERSES, NAN };
  if (!is_steady (turns, n_points, rate))
    return (SbRotation){ SB_ROTATION_VARIES, NAN };
  return (SbRotation){ SB_ROTATION_STEADY, fabs (rate) };
}

SbRotation
sb_rotation_measure (const GArray *angles,
                     const GArray *speeds,
                     double from_s,
                     double to_s,
                     double turn_deg)
{
  g_autoptr (GArray) turns = crop (angles, from_s, to_s, turn_deg);

  if (turns->len < MIN_POINTS)
    {
      g_array_unref (turns);
      turns = crop (speeds, from_s, to_s, turn_deg);
      if (turns->len < MIN_POINTS)
        return (SbRotation){ SB_ROTATION_UNKNOWN, NAN };
      integrate (&g_array_index (turns, SbStepPoint, 0), turns->len);
    }
  return judge (&g_array_index (turns, SbStepPoint, 0), turns->len);
}
