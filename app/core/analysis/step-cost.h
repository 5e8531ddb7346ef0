/* One number for how good a step response is, for a search to lower. Unlike the figures that users
 * read, it refers to the target, and changes smoothly with the gains. */
#pragma once

#include "app/core/analysis/step-response.h"

/* Errors are shares of the step, less what noise explains. */
typedef struct
{
  double lag_s;     /* a settling time with a soft edge, carried on past the record if need be */
  double arrival_s; /* when it first came near the target; infinite for never */
  double overshoot;
  double last_error;    /* the largest in the last fifth of the record */
  double last_share;    /* where it ended */
  double ripple;        /* noise, or an oscillation too fast to be told from it */
  gboolean is_too_fast; /* a peak could lie between its samples unseen */
  double reach;         /* the furthest that it got */
} SbStepScore;

/* Takes finite points whose times strictly rise. Too few give an infinite lag. Overshoot up to
 * `max_overshoot` does not count as lag. */
SbStepScore sb_step_score (const SbStepPoint *points,
                           gsize n_points,
                           double from,
                           double to,
                           double max_overshoot);

/* In seconds: the lag, lengthened for ripple and for overshoot beyond `max_overshoot`. */
double sb_step_score_get_cost (const SbStepScore *self, double max_overshoot);

typedef enum
{
  SB_COSTS_NOT_LOWER,
  SB_COSTS_UNSURE, /* lower, but by no more than their scatter may explain */
  SB_COSTS_LOWER,
} SbCostsVerdict;

/* Compares `n` repeated steps with as many `others`. To be lower, they must be so by 5 %. */
SbCostsVerdict sb_step_costs_compare (const double *costs, const double *others, guint n);
