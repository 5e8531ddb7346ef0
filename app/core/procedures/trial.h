/* How the gains in RAM do in a step. It is taken again where a gap or noise could hide the truth.
 */
#pragma once

#include "app/core/analysis/ripple.h"
#include "app/core/analysis/step-cost.h"
#include "app/core/procedures/stepper.h"

/* Overshoot and noise are shares of the step. */
typedef struct
{
  SbStepper stepper;
  double max_overshoot; /* that is no fault */
  gint64 deadline_us;   /* after which no step is taken again */

  double first_overshoot; /* the most of any trial that was kept */
  double noise;           /* the readings' own, which is no fault of the gains */
  SbRipple ripple;        /* likewise */
  guint n_ripple_checks;
} SbTrialSet;

typedef struct
{
  SbRun run; /* it has its gains only if it was kept */
  SbStepScore score;
  gboolean cut_short;
  gboolean has_gap; /* which none of its steps filled */
  double headroom;  /* how many times its peaks would fit into the envelope */
  double strain;    /* its peak current, as a share of the envelope's */
  double chatter;   /* the current's deviation at the end, as a share of the envelope's */
} SbTrial;

/* For an armed motor. Noise is averaged over several steps only if the trial comes near
 * `rival_cost`, which may be 0. With `points`, which gets an array of SbRunPoint, one step is kept
 * as a run for the caller to file, and is let overshoot as far as the envelope allows. */
gboolean sb_trial_run (SbTrialSet *series,
                       double duration_s,
                       double rival_cost,
                       SbTrial *trial,
                       GArray **points,
                       GError **error);

/* Its score, allowing for the readings' own noise. */
SbStepScore sb_trial_get_score (const SbTrial *self, const SbTrialSet *series);
