/* The way back to where a step began, so that one step after another does not walk the joint away.
 *
 * It goes by speed commands, and uses the position loop only after a position step: that loop may
 * well be unstable on top of the speed gains that are being tried. */
#pragma once

#include "app/core/procedures/loop.h"

/* Refuses a motor that could not be brought back. */
gboolean sb_step_return_check (const SbMotor *motor, GError **error);
/* The nearest angle to that one within the motor's travel. */
double sb_step_return_find_origin_deg (const SbMotor *motor, double angle_deg);

/* For an armed motor, before its step: brings it to rest, and finds where it is to return to. */
gboolean sb_step_return_prepare (SbBus *bus, guint handle, double *origin_deg, GError **error);
/* For an armed motor that is holding or braking after `step`. Leaves it under its last command,
 * even if it fails. */
gboolean sb_step_return_run (SbBus *bus, const SbRun *step, double origin_deg, GError **error);
