#include "app/core/analysis/noise.h"

#include <stdlib.h>

#include "app/core/analysis/cubic.h"

/* Neighbours on either side of a point. */
#define MIN_REACH 3
#define MAX_REACH 400

/* The widest window that fits is already bent by nearly as much as the noise. The bend goes with
 * the fourth power of the width, so a somewhat narrower one is all but free of it. */
#define TRUSTED_SHARE 0.7

/* The variance in the middle of a fitted cubic, over that of the mean of its points. */
#define CUBIC_VARIANCE 2.25

/* A clean ramp has evenly spaced values too, but stays only on its first and last. */
#define MIN_REPEATED_LEVELS 3

static int
compare_numbers (gconstpointer a, gconstpointer b)
{
  return (*(const double *) a > *(const double *) b) - (*(const double *) a < *(const double *) b);
}

double
sb_noise_find_median (GArray *numbers)
{
  g_array_sort (numbers, compare_numbers);
  return numbers->len > 0 ? g_array_index (numbers, double, numbers->len / 2) : 0;
}

double
sb_noise_estimate (const SbStepPoint *points, gsize n_points)
{
  double squares = 0;

  if (n_points < 4)
    return 0;

  /* A third divided difference is blind to any parabola, however uneven the times. */
  for (const SbStepPoint *four = points; four + 4 <= points + n_points; four++)
    {
      const double span_s = four[3].time_s - four[0].time_s;
      double difference = 0;
      double gain = 0;

      for (int i = 0; i < 4; i++)
        {
          double weight = 1;

          for (int j = 0; j < 4; j++)
            if (j != i)
              weight *= span_s / (four[i].time_s - four[j].time_s);
          difference += weight * (four[i].value - four[0].value);
          gain += weight * weight;
        }
      if (isfinite (gain))
        squares += difference * difference / gain;
    }
  return sqrt (squares / (double) (n_points - 3));
}

static int
compare_values (const void *a, const void *b)
{
  const double first = ((const SbStepPoint *) a)->value;
  const double second = ((const SbStepPoint *) b)->value;

  return (first > second) - (first < second);
}

double
sb_noise_find_quantum (const SbStepPoint *points, gsize n_points)
{
  g_autofree SbStepPoint *sorted = NULL;
  double quantum = INFINITY;
  guint n_repeated = 0;

  if (n_points < 2)
    return 0;
  sorted = g_memdup2 (points, n_points * sizeof *points);
  qsort (sorted, n_points, sizeof *sorted, compare_values);

  for (gsize i = 1; i < n_points; i++)
    {
      if (sorted[i].value > sorted[i - 1].value)
        quantum = fmin (quantum, sorted[i].value - sorted[i - 1].value);
      else if (i == 1 || sorted[i - 1].value > sorted[i - 2].value)
        n_repeated++;
    }
  return n_repeated >= MIN_REPEATED_LEVELS ? quantum : 0;
}

/* Returns the number of points in the window, or 0. Near an end the window is cut short. */
static gsize
fit_around (SbCubic *cubic, const SbStepPoint *points, gsize n_points, gsize index, gsize reach)
{
  const gsize first = index > reach ? index - reach : 0;
  const gsize count = MIN (index + reach + 1, n_points) - first;

  return sb_cubic_fit (cubic, points + first, count) ? count : 0;
}

/* 0 if even the nearest neighbours do not fit. */
static gsize
choose_reach (const SbStepPoint *points, gsize n_points, gsize index, double noise)
{
  gsize widest = 0;

  for (gsize reach = MIN_REACH; reach <= MIN (MAX_REACH, n_points); reach += reach / 3)
    {
      SbCubic cubic;
      const gsize count = fit_around (&cubic, points, n_points, index, reach);
      double limit;

      if (count == 0)
        continue;

      /* Room for chance in the scatter, and for error in the estimate of the noise. */
      limit = noise * (1.1 + 2.2 / sqrt ((double) (count - SB_CUBIC_N_TERMS)));
      if (cubic.scatter <= limit)
        widest = reach;
      else if (cubic.scatter > 2 * limit)
        break;
    }
  return (gsize) (TRUSTED_SHARE * (double) widest);
}

void
sb_noise_smooth (const SbStepPoint *points, gsize n_points, double noise, SbSmoothPoint *smooth)
{
  for (gsize i = 0; i < n_points;)
    {
      const gsize reach = noise > 0 ? choose_reach (points, n_points, i, noise) : 0;

      /* One fit serves the points near its middle, which keeps the cost linear. */
      const gsize stop = MIN (i + 1 + reach / 6, n_points);
      SbCubic cubic;
      const gsize count = fit_around (&cubic, points, n_points, (i + stop - 1) / 2, reach);

      for (; i < stop; i++)
        {
          smooth[i] = (SbSmoothPoint){ points[i].time_s, points[i].value, noise };
          if (count == 0)
            continue;
          smooth[i].value = sb_cubic_evaluate (&cubic, points[i].time_s);

          /* Towards an end, a fit is up to seven times as uncertain. */
          smooth[i].error *= sqrt (fmin (
              CUBIC_VARIANCE / (double) MIN (count, 2 * MIN (i, n_points - 1 - i) + count / 7 + 1),
              1));
        }
    }
}
