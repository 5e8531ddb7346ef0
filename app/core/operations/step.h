/* A step test, or a square wave of them: there and back again. */
#pragma once

#include "app/core/operations/motion.h"
#include "app/core/procedures/step.h"

G_BEGIN_DECLS

#define SB_STEPS_ENDLESS 0

#define SB_TYPE_STEP_OPERATION (sb_step_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbStepOperation, sb_step_operation, SB, STEP_OPERATION, SbMotionOperation)

/* Of `options` it takes the loop, the size, the duration and whether it returns. A wave that
 * returns does so each time that it is back at its first level, and at its end. */
SbOperation *sb_step_operation_new (guint handle, const SbStepOptions *options, guint n_steps);
/* SbRun. An endless wave keeps none; the bus reports each as it is taken. */
const GArray *sb_step_operation_get_runs (SbStepOperation *self);

G_END_DECLS
