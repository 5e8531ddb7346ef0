/* Finds better gains for a loop. They are only offered: the motor has its first ones again before
 * the question, so that no way of leaving it unanswered leaves them in RAM. */
#pragma once

#include "app/core/operations/motion.h"
#include "app/core/parameters/plan.h"
#include "app/core/procedures/autotune.h"

G_BEGIN_DECLS

#define SB_QUESTION_KEEP_GAINS (SB_QUESTION_PREVIEW + 1)

#define SB_TYPE_AUTOTUNE_OPERATION (sb_autotune_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbAutotuneOperation,
                      sb_autotune_operation,
                      SB,
                      AUTOTUNE_OPERATION,
                      SbMotionOperation)

SbOperation *sb_autotune_operation_new (guint handle, const SbAutotuneOptions *options);
/* May be called while it works. It changes with the fraction, and is NULL while that is unknown. */
const SbAutotuneProgress *sb_autotune_operation_get_progress (SbAutotuneOperation *self);
/* Its `gains` are the best, whichever the motor has. */
const SbAutotune *sb_autotune_operation_get_result (SbAutotuneOperation *self);
/* After better gains were found: whether the first ones were put back, with no restart since. */
gboolean sb_autotune_operation_has_restored (SbAutotuneOperation *self);
/* The write that was to keep the gains; NULL unless one has run. */
const SbPlan *sb_autotune_operation_get_write (SbAutotuneOperation *self);

G_END_DECLS
