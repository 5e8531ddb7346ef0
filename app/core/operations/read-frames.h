/* On files: see sb_session_read_frames(). */
#pragma once

#include "app/core/operations/operation.h"

G_BEGIN_DECLS

#define SB_TYPE_READ_FRAMES_OPERATION (sb_read_frames_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbReadFramesOperation,
                      sb_read_frames_operation,
                      SB,
                      READ_FRAMES_OPERATION,
                      SbOperation)

SbOperation *sb_read_frames_operation_new (const char *path, gint64 until_us, guint n_frames);
/* SbFrame; NULL after a failure. */
const GArray *sb_read_frames_operation_get_frames (SbReadFramesOperation *self);

G_END_DECLS
