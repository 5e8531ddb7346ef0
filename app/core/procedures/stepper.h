/* Steps on gains that are not yet trusted. They go to and fro, and each is cut short before the
 * safety envelope would have to stop it. */
#pragma once

#include "app/core/bus/offload.h"
#include "app/core/procedures/step.h"

/* In the output shaft's units. */
typedef struct
{
  SbBus *bus;
  const SbMotor *motor;
  SbLoop loop;
  double size;
  double origin_deg;
  double window_deg; /* either way from there; to leave it is a failure */

  SbLoopLimits limits;
  gboolean was_let_go; /* and has had no command since */
  gboolean needs_rest; /* it turned when it was let go */
  gboolean holds_load; /* and had been at rest */
  gboolean turned;     /* the next step goes against `size` */
} SbStepper;

typedef struct
{
  double duration_s;
  double share;         /* of the size */
  double max_overshoot; /* as a share of the step, beyond which it is cut short */
  gboolean has_lead_in; /* its samples begin a little before the step */
} SbStepOrder;

typedef enum
{
  SB_STEP_WHOLE,
  SB_STEP_MISTIMED, /* a frame was lost as it began, so its start may be misplaced */
  SB_STEP_CUT_SHORT,
} SbStepEnding;

/* For an armed motor, which it leaves braking or at its target, or stopped if the step was cut
 * short. Sets the run's times and levels, and fills `samples`, which may be NULL, with SbSample.
 * Fails if the drive has restarted. */
gboolean sb_stepper_step (SbStepper *self,
                          const SbStepOrder *order,
                          SbRun *run,
                          GArray *samples,
                          SbStepEnding *ending,
                          GError **error);

/* As sb_bus_offload(), but the motor is watched as in a step, for it is still on those gains. The
 * function has run even if this fails. */
gboolean sb_stepper_offload (SbStepper *self, SbWorkFunc func, gpointer data, GError **error);

/* After steps of speed: runs back to where they began, at no more than their speed. A position
 * command from that far off could be much fiercer than the one that was asked for. */
gboolean sb_stepper_go_home (SbStepper *self, GError **error);
/* Goes back, so that the next step is like the first. One of position gets that long. */
gboolean sb_stepper_rewind (SbStepper *self, double duration_s, GError **error);
