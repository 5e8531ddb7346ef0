/* What a user does to a motor's stored profile. */
#pragma once

#include "app/core/model/motor.h"

/* Stores what differs between the two in profile and envelope. A new name is that unit's alone. */
gboolean sb_motor_save_profile (const SbMotor *before, const SbMotor *after, GError **error);
/* Ends its trouble with the profile that is on offer, or else with a new, empty one. */
gboolean sb_motor_mend_profile (const SbMotor *self, gboolean takes_offer, GError **error);
