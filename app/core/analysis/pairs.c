#include "app/core/analysis/pairs.h"

#include <math.h>

/* `next` is the first point that is not before `time_s`. */
static double
interpolate (const GArray *points, guint next, double time_s)
{
  const SbStepPoint *after = &g_array_index (points, SbStepPoint, next);
  const SbStepPoint *before;

  if (after->time_s == time_s)
    return after->value;
  if (next == 0)
    return NAN;
  before = after - 1;
  return before->value + (after->value - before->value) * (time_s - before->time_s) /
                             (after->time_s - before->time_s);
}

GArray *
sb_pairs_match (const GArray *xs, const GArray *ys)
{
  const GArray *sparse = xs->len < ys->len ? xs : ys;
  const GArray *dense = xs->len < ys->len ? ys : xs;
  GArray *pairs = g_array_sized_new (FALSE, FALSE, sizeof (SbPair), sparse->len);
  guint next = 0;

  for (guint i = 0; i < sparse->len; i++)
    {
      const SbStepPoint *point = &g_array_index (sparse, SbStepPoint, i);
      double other;

      while (next < dense->len && g_array_index (dense, SbStepPoint, next).time_s < point->time_s)
        next++;
      if (next == dense->len)
        break;
      other = interpolate (dense, next, point->time_s);
      if (isfinite (point->value) && isfinite (other))
        g_array_append_vals (
            pairs,
            sparse == xs ? &(SbPair){ point->value, other } : &(SbPair){ other, point->value }, 1);
    }
  return pairs;
}
