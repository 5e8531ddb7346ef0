/* The step test: one loop's response to a sudden change of its target. */
#pragma once

#include "app/core/procedures/loop.h"

/* In the output shaft's units. */
typedef struct
{
  SbLoop loop;
  double size;       /* may be negative */
  double duration_s; /* 0 for the loop's usual one */

  /* For a square wave: the motor is at this level already, from the step before. Otherwise it is
   * first brought to rest, and steps from no speed, no current or the angle at which it stands. */
  gboolean continues;
  double from;
  gboolean releases; /* no step follows, so the motor is not left running during the analysis */
  guint n_earlier_steps;
  /* It ends by braking, so that sb_step_return_run() can follow. */
  gboolean returns;
} SbStepOptions;

double sb_loop_get_usual_duration_s (SbLoop loop);

/* The command that makes the step, from `from`. */
SbMotion sb_step_get_motion (const SbStepOptions *options, const SbMotor *motor, double from);

/* Only reads. Fails as sb_step_run() would before it moves anything. */
gboolean sb_step_preview (SbBus *bus,
                          guint handle,
                          const SbStepOptions *options,
                          SbMove *move,
                          GError **error);

/* For an armed motor. Returns the response as an array of SbRunPoint, with a little from before
 * the step, and adds the run to the session.
 *
 * Without `releases` the motor is left under its last command, so that another step can follow:
 * call sb_control_release() to end that. A failure releases it. */
GArray *
sb_step_run (SbBus *bus, guint handle, const SbStepOptions *options, SbRun *run, GError **error);

/* Refuses a speed step, or that many there and back, which with its braking would leave the travel.
 * `move` is its preview. */
gboolean sb_step_check_travel (const SbStepOptions *options,
                               const SbMotor *motor,
                               const SbMove *move,
                               guint n_steps,
                               GError **error);
