#include "app/core/analysis/statistics.h"

#include <math.h>

SbSignalSums
sb_signal_sums_begin (double from_s, double to_s, gboolean is_held)
{
  return (SbSignalSums){ from_s, to_s, is_held, .last_value = NAN, .min = NAN, .max = NAN };
}

static void
add_extreme (SbSignalSums *self, double value)
{
  self->min = fmin (self->min, value);
  self->max = fmax (self->max, value);
}

/* The part of the step from the last sample that lies within the stretch. */
static void
add_step (SbSignalSums *self, double time_s, double value)
{
  double begin_s = MAX (self->from_s, self->last_s);
  double end_s = MIN (self->to_s, time_s);
  double a = self->last_value;
  double b = self->is_held ? a : value;
  double begin;
  double end;

  if (end_s <= begin_s)
    return;
  begin = (begin_s - self->last_s) / (time_s - self->last_s);
  end = (end_s - self->last_s) / (time_s - self->last_s);
  add_extreme (self, a + (b - a) * begin);
  add_extreme (self, a + (b - a) * end);
  self->duration_s += end_s - begin_s;
  self->integral += (end_s - begin_s) * (a + (b - a) * (begin + end) / 2);
  self->square_integral += (end_s - begin_s) * (a * a + (b * b - a * a) * (begin + end) / 2);
}

void
sb_signal_sums_add (SbSignalSums *self, double time_s, double value)
{
  if (!isnan (value) && !isnan (self->last_value))
    add_step (self, time_s, value);
  if (time_s >= self->from_s && time_s <= self->to_s)
    add_extreme (self, value);
  self->last_s = time_s;
  self->last_value = value;
}

SbSignalStatistics
sb_signal_sums_finish (const SbSignalSums *self)
{
  /* Lone samples last no time, and so have no mean. */
  double duration_s = self->duration_s > 0 ? self->duration_s : NAN;

  return (SbSignalStatistics){ self->min, self->max, self->integral / duration_s,
                               sqrt (self->square_integral / duration_s) };
}
