/* Steps on gains that are not yet trusted. They go to and fro, and each is cut short before the
 * safety envelope would have to stop it. */
#pragma once

#include "app/core/analysis/step-cost.h"
#include "app/core/procedures/step.h"

/* In the output shaft's units. */
typedef struct
{
  SbBus *bus;
  const SbMotor *motor;
  SbLoop loop;
  double size;
  double max_overshoot; /* that is no fault, as a share of the step */
  double origin_deg;
  double window_deg; /* either way from there; to leave it is a failure */

  SbLoopLimits limits;    /* as read for the last step that was kept */
  double first_overshoot; /* of that step */
  gboolean was_let_go;    /* and has had no command since */
  gboolean holds_load;    /* it turned when it was let go */
  gboolean turned;        /* the next step goes against `size` */
} SbTrialSeries;

typedef struct
{
  SbRun run; /* it has its gains only if it was kept */
  SbStepScore score;
  gboolean cut_short;
  double headroom; /* how many times its peaks would fit into the envelope */
  double strain;   /* its peak current, as a share of the envelope's */
  double chatter;  /* the current's deviation at the end, as a share of the envelope's */
} SbTrial;

/* For an armed motor, which it leaves under its last command unless the step was cut short. With
 * `points`, which gets an array of SbStepPoint, the step is kept as a run of the session, and is
 * let overshoot as far as the envelope allows. */
gboolean sb_trial_run (SbTrialSeries *series,
                       double duration_s,
                       SbTrial *trial,
                       GArray **points,
                       GError **error);

/* After steps of speed: runs back to where the series began, at no more than their speed. A
 * position command from that far off could be much fiercer than the one that was asked for. */
gboolean sb_trial_go_home (SbTrialSeries *series, GError **error);
