#include "app/core/analysis/spikes.h"

#define REACH 4
#define TOWERING 3
/* Of what is plausible. Smaller ones may be noise, and do no harm. */
#define LEAST_SHARE 0.1
#define N_AFTER_STEP 3

/* The second largest, so that two spikes do not vouch for each other. */
static double
measure_surroundings (const SbStepPoint *points, guint n_points, guint index)
{
  double largest = 0;
  double second = 0;

  for (guint i = index - MIN (index, REACH); i < MIN (index + REACH + 1, n_points); i++)
    if (i != index)
      {
        second = fmax (second, fmin (largest, fabs (points[i].value)));
        largest = fmax (largest, fabs (points[i].value));
      }
  return second;
}

void
sb_spikes_remove (GArray *points, double plausible)
{
  g_autofree SbStepPoint *all = g_memdup2 (points->data, points->len * sizeof (SbStepPoint));
  guint n_points = points->len;
  guint n_since_step = 0;

  if (n_points <= REACH)
    return;
  g_array_set_size (points, 0);
  for (guint i = 0; i < n_points; i++)
    {
      double size = fabs (all[i].value);
      gboolean follows_step =
          all[0].time_s <= 0 && all[i].time_s >= 0 && n_since_step++ < N_AFTER_STEP;

      if (size <= (follows_step ? 1 : LEAST_SHARE) * plausible ||
          size <= TOWERING * measure_surroundings (all, n_points, i))
        g_array_append_val (points, all[i]);
    }
}
