/* The built-in bench has no switch and no shaft to reach for, so what the user is asked to do by
 * hand is simulated there. */
#pragma once

#include "app/core/procedures/wizard.h"
#include "app/core/service/connection.h"

gboolean sb_manual_step_can_simulate (SbManualStep step, SbConnection *connection);
void sb_manual_step_simulate (SbManualStep step, SbConnection *connection, guint handle);
