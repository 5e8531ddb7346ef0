/* The wizard for the drive's own encoder calibration. */

#pragma once

#include "app/core/procedures/wizard.h"

SbWizard *sb_calibrate_wizard_new (guint handle);
