/* Where a joint may go: the tighter of its safety envelope and its drive's own angle limits.
 * Pure; in the rotor's degrees. */
#pragma once

#include "app/core/model/motor.h"
#include "app/core/safety/restart.h"

#define SB_LIMIT_ANGLE_MIN "limit.angle-min"
#define SB_LIMIT_ANGLE_MAX "limit.angle-max"

typedef struct
{
  double angle_deg; /* infinite for none */
  gboolean is_drives;
} SbTravelEnd;

/* The end that lies in that direction, by its sign. */
SbTravelEnd sb_motor_get_travel_end (const SbMotor *motor, double direction);
gboolean sb_motor_has_travel (const SbMotor *motor);
/* "travel-max" or "travel-min". */
const char *sb_travel_get_bound_name (double direction);
/* The same for a message, rather than for a reason. */
const char *sb_travel_get_bound_display_name (double direction);

/* A translated sentence if the drive's own limits are tighter than the envelope, and else NULL. */
char *sb_motor_describe_limits (const SbMotor *motor);

/* Takes the drive's limits from RAM as it was last read. TRUE if they have changed. */
gboolean sb_motor_update_limits (SbMotor *motor, const SbRestartDetector *ram);

/* Whether its position is lost, and that matters. Whole turns do not place a free shaft with no
 * gearbox. */
gboolean sb_motor_lacks_position (const SbMotor *motor);
/* Refuses what needs a known position: a move to an angle, and any move within a travel. */
gboolean sb_motor_check_position (const SbMotor *motor, gboolean is_absolute, GError **error);
