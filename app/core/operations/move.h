/* A move from its start to its stop. */
#pragma once

#include "app/core/operations/motion.h"

G_BEGIN_DECLS

#define SB_TYPE_MOVE_OPERATION (sb_move_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbMoveOperation, sb_move_operation, SB, MOVE_OPERATION, SbMotionOperation)

/* With a `duration_s` of 0, a position move lasts until it arrives. Any other then lasts until it
 * is cancelled, which is no failure. */
SbOperation *sb_move_operation_new (guint handle, const SbMotion *motion, double duration_s);
const SbMove *sb_move_operation_get_move (SbMoveOperation *self);
/* Where the output shaft was at the end; NAN when unknown. */
double sb_move_operation_get_angle_deg (SbMoveOperation *self);

G_END_DECLS
