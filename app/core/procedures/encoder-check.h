/* The wizard that watches an encoder through a slow turn each way. */

#pragma once

#include "app/core/procedures/wizard.h"

gboolean sb_motor_can_check_under_power (const SbMotor *motor);
/* It ends by offering to store what it found, if the motor's profile lacks that. */
SbWizard *sb_encoder_wizard_new (guint handle, gboolean under_power);
