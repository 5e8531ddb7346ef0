/* What the times of some samples let a spectrum tell. */
#pragma once

#include "app/core/model/step-figures.h"

/* A spectrum has this many bins for each cycle more in its stretch of time. */
#define SB_BINS_PER_CYCLE 4
#define SB_SAMPLING_MIN_POINTS 32

typedef struct
{
  /* The stretch that can be used, which leaves out what lies beyond a long gap. */
  const SbStepPoint *points;
  gsize n_points;
  double middle_s;
  double span_s;
  double *weights; /* a Hann window over that stretch, which sums to 1 */

  double step_hz;
  gsize n_bins; /* above these, the samples cannot tell a frequency from a lower one */
  /* For distances of up to twice `n_bins`: the share of a tone that shows that far from it. */
  double *leakage;
} SbSampling;

/* Borrows `points`, which are finite and in order of time. NULL if they are too few. */
SbSampling *sb_sampling_new (const SbStepPoint *points, gsize n_points);
void sb_sampling_free (SbSampling *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbSampling, sb_sampling_free)
