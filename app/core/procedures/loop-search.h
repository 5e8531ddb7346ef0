/* The search for one loop's gains on a motor: it writes them, runs their trials and scores them. */
#pragma once

#include "app/core/procedures/loop-gains.h"
#include "app/core/procedures/trial.h"

/* No trial is shorter. */
#define SB_TRIAL_SHORTEST_S 0.3
/* As a share of the step. Beyond it a loop rings. */
#define SB_SOUND_OVERSHOOT 0.1

typedef struct
{
  double max_overshoot;
  double kp_share; /* of the quickest that was found */
  double ki_reward;
} SbTuningAim;

typedef struct
{
  SbTrialSet series;
  SbTuningAim aim;
  SbLoopGains *gains;
  double longest_s;   /* of a trial */
  gint64 deadline_us; /* no trial starts later */
  double kp_headroom; /* the factor by which kp may rise in all */
  /* Before each. `best` is NULL for one that is no rival. */
  void (*on_trial) (SbLoop loop, SbGainPair gains, const SbGainPoint *best, gpointer data);
  gpointer data;

  SbGainPoint best; /* once it has ended well */
  gboolean knows_noise;
  GError *error; /* that ended it */
} SbLoopSearch;

/* From the present gains, which gave `first`. Leaves the best ones in RAM. */
gboolean sb_loop_search_run (SbLoopSearch *self, const SbTrial *first, GError **error);

/* If the present gains gave a noisy trial, tries softer ones to learn whether they are the cause,
 * and then puts them back. */
gboolean sb_loop_search_gauge_noise (SbLoopSearch *self, const SbTrial *trial, GError **error);

SbGainVerdict sb_loop_search_classify (const SbLoopSearch *self, const SbTrial *trial);
/* Whether it neither buzzed, nor overshot or missed by more than those shares of the step. */
gboolean sb_loop_search_is_within (const SbLoopSearch *self,
                                   const SbTrial *trial,
                                   double overshoot,
                                   double error);
