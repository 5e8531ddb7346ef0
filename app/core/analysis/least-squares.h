/* A linear fit of a few terms, which takes its points one at a time. */
#pragma once

#include <glib.h>

#define SB_FIT_MAX_TERMS 8

/* Starts zeroed, but for `n_terms`. */
typedef struct
{
  guint n_terms;
  guint n_points;
  double rows[SB_FIT_MAX_TERMS][SB_FIT_MAX_TERMS + 1]; /* the normal equations' upper triangle */
  double origin;                                       /* the first value, taken off all */
  double squares;
} SbLeastSquares;

/* The first term is the level, and must be 1. */
void sb_least_squares_add (SbLeastSquares *self, const double *terms, double value);
/* Returns the standard deviation of the points about the fit, or NAN if they do not settle it. */
double sb_least_squares_solve (const SbLeastSquares *self, double weights[SB_FIT_MAX_TERMS]);
