/* A shaft's motion by its two witnesses: the speed that the drive reports, and the encoder. */
#pragma once

#include "app/core/analysis/step-response.h"

/* The rotor's. Arrays of these are in order of time, which strictly rises. */
typedef struct
{
  double time_s;
  double speed_dps;
  double angle_deg;
  gboolean is_guessed; /* the angle, which was missing or stale */
} SbMotionPoint;

/* Skips a reading without a speed, or no later than the last. `angle_deg` may be NAN. */
void sb_motion_append (GArray *motion, double time_s, double speed_dps, double angle_deg);
/* The index of the first point in that last share of the time since 0. */
guint sb_motion_find_tail (const GArray *motion, double share);

/* These give arrays of SbStepPoint, from the point `first` on. Guessed angles are left out. */
GArray *sb_motion_get_speeds (const GArray *motion, guint first);
GArray *sb_motion_get_angles (const GArray *motion, guint first);

/* The standard deviation of the reported speed about a smooth curve, in the record's later half. */
double sb_motion_estimate_noise_dps (const GArray *motion);

/* The speed by the encoder, as an array of SbStepPoint a few milliseconds apart. NULL where the
 * reported speed is good enough for a test of that size, or the encoder's would be no better. */
GArray *sb_motion_derive_speeds (const GArray *motion, double size_dps);
/* Whether the reported speed strays from the encoder's by enough to spoil a sine of that size. */
gboolean sb_motion_is_rough (const GArray *motion, double size_dps);
