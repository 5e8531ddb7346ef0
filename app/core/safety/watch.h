/* Judges a motor's samples against its envelope and against the move that it was given.
 * Pure: it stops nothing itself. */
#pragma once

#include "app/core/safety/estimator.h"
#include "app/core/safety/move.h"
#include "proto/reasons.h"

typedef struct
{
  gint64 since_us;
  guint n_samples;
} SbExcess;

typedef struct
{
  SbExcess speed;
  SbExcess current;
  SbExcess temperature;
  SbExcess travel;
  gboolean placed;
  double nearest_deg; /* how near a motor outside its travel has come to it; 0 inside */
  gint64 review_us;
  double review_dps;

  /* Under a move; in the rotor's units. */
  gint64 began_us;
  gint64 angle_us; /* of the latest angle */
  double angle_deg;
  double run_up_dps2; /* how fast it has shown that it can gather speed */
  gint64 moved_us;    /* it has stood since then */
  double moved_deg;
  gint64 headway_us; /* when it last came nearer to a position target */
  double headway_deg;
  gint64 away_us; /* when it was last not at that target */
} SbWatch;        /* starts zeroed, and again with each move */

/* TRUE, with the `breach`, if something is wrong. `move` is NULL for a motor that we do not drive.
 */
gboolean sb_watch_classify (SbWatch *self,
                            const SbMotor *motor,
                            const SbMove *move,
                            const SbEstimator *estimator,
                            const SbSample *sample,
                            SbReasons *breach);
/* For a new envelope. */
void sb_watch_forget_bounds (SbWatch *self);

/* These two go by where the motor will be at `time_us`: whether it must brake now to stay within
 * its travel, and whether it will be too fast. */
gboolean sb_watch_foresee_travel (const SbWatch *self,
                                  const SbMotor *motor,
                                  const SbMove *move,
                                  const SbEstimator *estimator,
                                  gint64 time_us,
                                  SbReasons *breach);
gboolean sb_watch_foresee_speed (const SbMotor *motor,
                                 const SbMove *move,
                                 const SbEstimator *estimator,
                                 gint64 time_us);

gboolean sb_watch_has_arrived (const SbWatch *self, gint64 time_us);
/* Whether it has stood for that long, when its move should have turned it. */
gboolean sb_watch_is_stalled (const SbWatch *self, const SbMove *move, gint64 patience_us);

/* How far before the end of its travel a rotor at that speed is braked, unless it has shown itself
 * to be slower to gather speed. */
double sb_braking_distance_deg (const SbMotor *motor, double speed_dps);

/* The current that the envelope bounds, in A; NAN when the sample has none. */
double sb_sample_get_current_a (const SbSample *sample, const SbMotor *motor);
