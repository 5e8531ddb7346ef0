#pragma once

#include "app/core/analysis/step-response.h"

G_BEGIN_DECLS

/* Of an array of doubles, which it sorts; 0 for none. */
double sb_noise_find_median (GArray *numbers);

/* The rest take finite points whose times strictly rise. */

/* The standard deviation of what does not follow a smooth curve; 0 with too few points. */
double sb_noise_estimate (const SbStepPoint *points, gsize n_points);

/* The spacing of the levels that the values keep to; 0 if they show none. */
double sb_noise_find_quantum (const SbStepPoint *points, gsize n_points);

typedef struct
{
  double time_s;
  double value;
  double error; /* the standard deviation of the noise that is left in it */
} SbSmoothPoint;

/* Fills @smooth with a point for each of @points. Each comes from a cubic through as many
 * neighbours as one fits to within @noise: many on a plateau, and few at a peak or a corner. */
void
sb_noise_smooth (const SbStepPoint *points, gsize n_points, double noise, SbSmoothPoint *smooth);

G_END_DECLS
