/* The Fourier transform of values at any times. */
#pragma once

#include "app/core/model/step-figures.h"

#include <complex.h>

/* For each k below `n_bins`, the sum of value * exp (-2 pi i k step_hz time_s) over the points.
 * It errs by about a millionth of the values' magnitudes, and takes n log n time. */
double complex *
sb_fourier_transform (const SbStepPoint *points, gsize n_points, double step_hz, gsize n_bins);
