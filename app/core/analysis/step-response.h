#pragma once

#include "app/core/model/step-figures.h"

#include <math.h>

G_BEGIN_DECLS

/* The figures of a step response.
 *
 * Percentages refer to the travel that the motor made, from its level before the step to the
 * level at which it settled, so a loop with a steady error still has a rise time and an
 * overshoot. They refer to the commanded target instead when the record shows no settled level.
 * A motor that went less than a tenth of the commanded way, or no further than its noise, has no
 * rise time, overshoot or settling time. */

int sb_step_point_compare_times (gconstpointer a, gconstpointer b);

/* What is known to hold a response back. Each is a magnitude, or NAN when unknown. */
typedef struct
{
  double max_slope_per_s; /* in the value's unit */
  double max_value;
  double peak_current_a; /* the largest seen during the step */
  double max_current_a;
} SbStepLimits;

#define SB_STEP_LIMITS_UNKNOWN ((SbStepLimits){ NAN, NAN, NAN, NAN })

/* Analyses a step commanded from @from to @to. Points may come in any order, and those that are
 * not finite are skipped. @from is the starting level if there are none from before the step.
 * @limits may be NULL. */
SbStepFigures sb_step_analyse (const SbStepPoint *points,
                               gsize n_points,
                               double from,
                               double to,
                               const SbStepLimits *limits);

G_END_DECLS
