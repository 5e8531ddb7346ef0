/* The amplitude spectrum of samples that need not be evenly spaced. */
#pragma once

#include "app/core/model/step-figures.h"

#define SB_SPECTRUM_MAX_PEAKS 8

typedef struct
{
  double hz;
  double amplitude;
} SbSpectrumPeak;

typedef struct
{
  /* Of the samples that it rests on, which leave out what lies beyond a long gap. */
  double from_s;
  double to_s;
  gsize n_samples;

  double step_hz;
  /* Doubles, from 0 Hz up to the highest frequency that the sampling can tell. A sine of
   * amplitude 1 gives 1. */
  GArray *amplitudes;
  guint n_peaks;
  SbSpectrumPeak peaks[SB_SPECTRUM_MAX_PEAKS]; /* that stand out of the noise; tallest first */
} SbSpectrum;

/* Takes out the level and the drift. Points are in order of time, and those that are not finite are
 * skipped. NULL if they are too few. */
SbSpectrum *sb_spectrum_new (const SbStepPoint *points, gsize n_points);
void sb_spectrum_free (SbSpectrum *self);

double sb_spectrum_get_top_hz (const SbSpectrum *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbSpectrum, sb_spectrum_free)
