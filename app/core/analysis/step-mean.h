/* Several takes of one step, as one response with less noise and fewer gaps. */
#pragma once

#include "app/core/analysis/step-response.h"

/* All take arrays of SbStepPoint in order of time, and heed only the points from the step on. */

/* The usual time between two points; 0 with too few. */
double sb_step_get_interval_s (const GArray *points);
/* Whether readings are missing for so long, before `until_s`, that a peak could hide there. */
gboolean sb_step_has_gap (const GArray *points, double interval_s, double until_s);

/* Adds a take to `pool`, in shares of its step. */
void sb_step_pool_add (GArray *pool, const GArray *points, double from, double to);
/* The mean of the points in each interval that has any. */
GArray *sb_step_pool_get_mean (const GArray *pool, double interval_s);
