/* Measures a loop's frequency response. The bus reports the run after each point. */
#pragma once

#include "app/core/operations/motion.h"
#include "app/core/procedures/sweep.h"

G_BEGIN_DECLS

#define SB_TYPE_SWEEP_OPERATION (sb_sweep_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbSweepOperation, sb_sweep_operation, SB, SWEEP_OPERATION, SbMotionOperation)

SbOperation *sb_sweep_operation_new (guint handle, const SbSweepOptions *options);
/* After a failure it has the points so far, if any. */
const SbRun *sb_sweep_operation_get_run (SbSweepOperation *self);

G_END_DECLS
