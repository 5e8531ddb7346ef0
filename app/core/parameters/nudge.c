#include "app/core/parameters/nudge.h"

#include "proto/parameter-label.h"

#include <math.h>

/* For a float of 0, which gives no hint of what is a lot. */
#define FIRST_FLOAT_STEP 0.001

/* In users' units. */
static double
choose_step (const SbParameter *self, SbStore store, double value, int n_steps)
{
  SbUnit unit = self->info->unit;
  gboolean is_float = self->registers[store].type == SB_F32;
  /* From 100 it is 1 down and 10 up, so that the other key takes a step back. */
  double size = fabs (value) * (n_steps < 0 ? 0.9999 : 1.0001);

  if (unit == SB_UNIT_IQ_A || unit == SB_UNIT_A || unit == SB_UNIT_V)
    return 0.1;
  if (unit == SB_UNIT_DEG || unit == SB_UNIT_PERCENT)
    return 1;
  if (!is_float &&
      (self->info->group <= SB_GROUP_CURRENT_LOOP || self->info->group == SB_GROUP_BUS))
    return 1 / self->counts_per_unit;
  if (size == 0)
    return is_float ? FIRST_FLOAT_STEP : 1;
  /* The second digit. */
  return pow (10, floor (log10 (size)) - 1);
}

double
sb_parameter_nudge (const SbParameter *self,
                    SbStore store,
                    const SbGearing *gearing,
                    double raw,
                    int n_steps)
{
  double value = sb_parameter_to_value (self, gearing, raw);
  double step = choose_step (self, store, value, n_steps);
  double nudged;

  if (isnan (value) || !sb_parameter_is_in_range (self, store, raw) ||
      sb_parameter_is_unlimited (self, raw))
    return raw;
  nudged = sb_parameter_quantise (self, store, gearing, (round (value / step) + n_steps) * step);
  if (isnan (nudged))
    return n_steps > 0 ? self->max : self->min;
  /* The wire may be coarser than the step. */
  if (nudged == raw && self->registers[store].type != SB_F32)
    nudged += n_steps;
  return CLAMP (nudged, self->min, self->max);
}
