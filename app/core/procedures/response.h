/* What the samples of a test show, without the flaws of the readings: ripple, noise, stale angles
 * and spikes. Values are the output shaft's, and times are from the run's. */
#pragma once

#include "app/core/analysis/ripple.h"
#include "app/core/procedures/loop.h"

/* The arrays hold SbStepPoint, but for the first. */
typedef struct
{
  GArray *plotted;  /* SbRunPoint */
  GArray *reported; /* as it was read */
  GArray *points;   /* for figures */
  GArray *currents;
  double acceleration_dps2; /* of a position step, while it gathered speed; NAN if too brief */
  double noise;             /* of the readings, or an oscillation too fast to be told from it */
  double chatter_a;         /* the current's deviation at the end */
  SbRipple ripple;          /* that it has */
  gboolean is_ripple_left;
  gboolean is_mended; /* `points` leave out ripple or noise */
} SbResponse;

/* From an array of SbSample. A ripple that the encoder shows too may be the loop's own oscillation.
 * It is left out if it is the `known` one, whose order may be 0; with NULL, if it fits a turn a
 * whole number of times. */
void sb_response_init (SbResponse *self,
                       const SbRun *run,
                       const SbMotor *motor,
                       const GArray *samples,
                       const SbRipple *known);
void sb_response_clear (SbResponse *self);
/* Gives the run of a step its figures, its peak current and its limits. */
void sb_response_evaluate (const SbResponse *self, const SbLoopLimits *limits, SbRun *run);

/* Of SbMotionPoint, in the rotor's units. */
GArray *sb_samples_get_motion (const GArray *samples, const SbRun *run);
/* Of SbStepPoint, in A, without spikes. */
GArray *sb_samples_get_currents (const GArray *samples, const SbRun *run, const SbMotor *motor);
/* Divides their values by the ratio, and returns them. */
GArray *sb_points_gear_down (GArray *points, double ratio);
/* The largest magnitude from that time on; NAN for none. */
double sb_points_find_peak (const GArray *points, double from_s);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SbResponse, sb_response_clear)
