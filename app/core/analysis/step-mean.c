#include "app/core/analysis/step-mean.h"

#include "app/core/analysis/noise.h"

/* Other reads take turns with the samples, so a few are always missing. */
#define GAP_INTERVALS 2.5
#define GAP_ALLOWANCE_S 0.0015
/* A response that takes long changes slowly. As a share of the time that it takes. */
#define GAP_SHARE 0.2

double
sb_step_get_interval_s (const GArray *points)
{
  const SbStepPoint *all = (gconstpointer) points->data;
  g_autoptr (GArray) intervals = g_array_new (FALSE, FALSE, sizeof (double));

  for (guint i = 1; i < points->len; i++)
    if (all[i - 1].time_s >= 0)
      g_array_append_vals (intervals, &(double){ all[i].time_s - all[i - 1].time_s }, 1);
  return sb_noise_find_median (intervals);
}

gboolean
sb_step_has_gap (const GArray *points, double interval_s, double until_s)
{
  double last_s = 0;

  for (guint i = 0; i < points->len && last_s < until_s; i++)
    {
      double time_s = g_array_index (points, SbStepPoint, i).time_s;

      if (time_s - last_s >
          fmax (GAP_INTERVALS * interval_s + GAP_ALLOWANCE_S, GAP_SHARE * until_s))
        return TRUE;
      last_s = fmax (time_s, 0);
    }
  return FALSE;
}

void
sb_step_pool_add (GArray *pool, const GArray *points, double from, double to)
{
  for (guint i = 0; i < points->len; i++)
    {
      SbStepPoint point = g_array_index (points, SbStepPoint, i);

      point.value = (point.value - from) / (to - from);
      if (point.time_s >= 0)
        g_array_append_val (pool, point);
    }
  g_array_sort (pool, sb_step_point_compare_times);
}

GArray *
sb_step_pool_get_mean (const GArray *pool, double interval_s)
{
  const SbStepPoint *all = (gconstpointer) pool->data;
  GArray *means = g_array_new (FALSE, FALSE, sizeof (SbStepPoint));

  for (guint i = 0; i < pool->len;)
    {
      double end_s = all[i].time_s + 0.9 * interval_s;
      SbStepPoint sum = { 0 };
      guint n = 0;

      for (; i < pool->len && all[i].time_s <= end_s; i++, n++)
        sum = (SbStepPoint){ sum.time_s + all[i].time_s, sum.value + all[i].value };
      sum = (SbStepPoint){ sum.time_s / n, sum.value / n };
      g_array_append_val (means, sum);
    }
  return means;
}
