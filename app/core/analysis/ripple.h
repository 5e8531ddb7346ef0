/* Ripple of the speed that keeps step with the rotor's angle: from cogging, or from the sensor
 * alone. No gain causes it, so it is no part of a loop's response. */
#pragma once

#include "app/core/analysis/motion.h"

typedef struct
{
  double order;     /* cycles a turn; 0 for no ripple */
  gboolean is_real; /* the encoder shows it too, so it may also be the loop that oscillates */
} SbRipple;

/* The steady ripple in the later part of an array of SbMotionPoint, which is not empty. */
SbRipple sb_ripple_find (const GArray *motion);
/* Whether two records, at different speeds, found the same ripple. */
gboolean sb_ripple_equal (const SbRipple *self, const SbRipple *other);
/* How long a record at that speed must be for its ripple to be removed. */
double sb_ripple_get_needed_s (const SbRipple *self, double speed_dps);

/* Measures it anew in the later part, and takes it out of all the speeds. FALSE if the record does
 * not show it. */
gboolean sb_ripple_remove (SbRipple *self, GArray *motion);
/* The deviation, in the later part, of what the ripple leaves unexplained of another quantity: an
 * array of SbStepPoint at some of the motion's times. NAN if it cannot be told. */
double sb_ripple_measure_rest (const SbRipple *self, const GArray *motion, const GArray *values);
