#include "widgets/axis-range.h"

#include <math.h>

#include "widgets/ticks.h"

#define MARGIN_SHARE 0.08
#define SHRINK_BELOW_SHARE 0.45

/* Within these, a range and its ticks stay well inside what a double resolves. */
#define MAX_MAGNITUDE 1e30
#define MIN_RELATIVE_SPAN 1e-11
#define MIN_SPAN 1e-9

static double
get_smallest_span (double middle)
{
  return MAX (fabs (middle) * MIN_RELATIVE_SPAN, MIN_SPAN);
}

SbAxisRange
sb_axis_range_make (double low, double high)
{
  if (!(low < high))
    return (SbAxisRange){ 0 };
  low = CLAMP (low, -MAX_MAGNITUDE, MAX_MAGNITUDE);
  return (SbAxisRange){ low, fmax (fmin (high, MAX_MAGNITUDE), low + get_smallest_span (low)) };
}

void
sb_axis_range_autoscale (SbAxisRange *self, SbExtremes data, double min_span)
{
  const double low = CLAMP (data.low, -MAX_MAGNITUDE, MAX_MAGNITUDE);
  const double high = CLAMP (data.high, -MAX_MAGNITUDE, MAX_MAGNITUDE);
  const double middle = (low + high) / 2;
  const double span = fmax (high - low, fmax (min_span, get_smallest_span (middle)));
  double reach;
  double step;

  if (data.low > data.high)
    return;
  if (sb_axis_range_is_set (self) && low >= self->low && high <= self->high &&
      span >= SHRINK_BELOW_SHARE * (self->high - self->low))
    return;

  reach = span * (0.5 + MARGIN_SHARE);
  step = sb_ticks_round_step (span / 20);
  self->low = floor ((middle - reach) / step) * step;
  self->high = ceil ((middle + reach) / step) * step;
}

void
sb_axis_range_zoom (SbAxisRange *self, double factor, double anchor)
{
  const double pivot = self->low + anchor * (self->high - self->low);
  const double span =
      CLAMP ((self->high - self->low) / factor, get_smallest_span (pivot), MAX_MAGNITUDE);

  if (!sb_axis_range_is_set (self))
    return;
  self->low = pivot - anchor * span;
  self->high = self->low + span;
}

void
sb_axis_range_pan (SbAxisRange *self, double share)
{
  const double shift = share * (self->high - self->low);

  self->low += shift;
  self->high += shift;
}
