/* The built-in bench has no switch and no shaft to reach for, so a wizard's manual step is
 * simulated there. */
#pragma once

#include "app/core/procedures/wizard.h"
#include "app/core/service/connection.h"

gboolean sb_manual_step_can_simulate (const SbWizardView *view, SbConnection *connection);
void sb_manual_step_simulate (const SbWizardView *view, SbConnection *connection);
