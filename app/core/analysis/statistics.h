/* The extremes, mean and RMS of a signal between two times, from its samples one by one. */
#pragma once

#include <glib.h>

/* Gaps are left out. NAN where there is nothing to measure. */
typedef struct
{
  double min;
  double max;
  double mean;
  double rms;
} SbSignalStatistics;

/* Weighs each sample by the time to its neighbours, so uneven sampling biases nothing. */
typedef struct
{
  double from_s;
  double to_s;
  gboolean is_held; /* each value lasts until the next, as a command does */

  double last_s;
  double last_value;
  double min;
  double max;
  double duration_s;
  double integral;
  double square_integral;
} SbSignalSums;

SbSignalSums sb_signal_sums_begin (double from_s, double to_s, gboolean is_held);
/* In the order of time. A value of NAN is a gap. Samples outside the stretch give its ends. */
void sb_signal_sums_add (SbSignalSums *self, double time_s, double value);
SbSignalStatistics sb_signal_sums_finish (const SbSignalSums *self);
