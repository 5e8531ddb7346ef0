/* Judges a motor's samples against its envelope and against the move that it was given.
 * Pure: it stops nothing itself. */
#pragma once

#include "app/core/motion/move.h"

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
} SbWatch; /* starts zeroed, and again with each move */

/* NULL, or a translated reason. `move` is NULL for a motor that we do not drive. */
char *
sb_watch_judge (SbWatch *self, const SbMotor *motor, const SbMove *move, const SbSample *sample);

/* The current that the envelope bounds, in A; NAN when the sample has none. */
double sb_sample_get_current_a (const SbSample *sample, const SbMotor *motor);
