#pragma once

#include "app/core/analysis/step-response.h"

G_BEGIN_DECLS

#define SB_CUBIC_N_TERMS 4

/* A least-squares cubic in Legendre polynomials, so that each term stands for itself: the level,
 * the slope, a bow and an S-bend, each as its height at the last point. */
typedef struct
{
  double terms[SB_CUBIC_N_TERMS];
  double middle_s;
  double half_span_s;
  double scatter; /* the standard deviation of the points about it */
} SbCubic;

/* Takes points in order of time. FALSE if they are too few, or too bunched, to leave a scatter. */
gboolean sb_cubic_fit (SbCubic *self, const SbStepPoint *points, gsize n_points);

double sb_cubic_evaluate (const SbCubic *self, double time_s);

G_END_DECLS
