/* What else a new zero affects, as notes to the wizard's next text. */

#pragma once

#include "app/core/procedures/wizard.h"

/* Reads the drive's angle limits. */
gboolean sb_zero_warn_of_limits (SbWizard *self, GError **error);
void sb_zero_warn_of_gearbox (SbWizard *self);
