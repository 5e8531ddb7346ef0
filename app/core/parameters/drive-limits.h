/* The limits that a drive runs on, which it keeps whoever commands it. */
#pragma once

#include "app/core/parameters/values.h"

/* In users' units. Each is NAN if the drive has no such limit, it is lifted, or it was not read. */
typedef struct
{
  double speed_dps;          /* in the speed and position modes */
  double position_speed_dps; /* in the position mode alone */
  double current_a;          /* of the speed and position loops */
  double angle_min_deg;      /* of a position command's target */
  double angle_max_deg;
} SbDriveLimits;

/* `values` may be NULL. */
SbDriveLimits sb_drive_limits_from_values (const SbValues *values);
