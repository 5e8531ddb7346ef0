/* A plan as a dialog shows it, before and after it has run. */
#pragma once

#include "app/core/parameters/plan.h"
#include "app/gui/common/details.h"

G_BEGIN_DECLS

/* Adds the old value and the new to the last row, marked if they differ. */
void sb_plan_add_change_cells (const SbPlan *plan, const SbChange *change, SbDetails *details);
/* Every value that will change, old and new, and the plan's notes. */
SbDetails *sb_plan_show_changes (const SbPlan *plan);
/* What became of each, and where the backup is. */
SbDetails *sb_plan_show_results (const SbPlan *plan);

/* "Simulated Motor 1 (Shoulder)", for a caption. A question names its `motor` instead. */
char *sb_motor_get_title (const SbMotor *motor);

G_END_DECLS
