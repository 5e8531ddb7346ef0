/* The wizard for the drive's own encoder calibration. */

#pragma once

#include "app/core/procedures/wizard.h"

gboolean sb_motor_can_calibrate (const SbMotor *motor);
SbWizard *sb_calibrate_wizard_new (guint handle);
