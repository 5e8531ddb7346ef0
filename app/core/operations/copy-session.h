/* On files: see sb_session_copy(). It replaces a file that exists. */
#pragma once

#include "app/core/operations/operation.h"

G_BEGIN_DECLS

#define SB_TYPE_COPY_SESSION_OPERATION (sb_copy_session_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbCopySessionOperation,
                      sb_copy_session_operation,
                      SB,
                      COPY_SESSION_OPERATION,
                      SbOperation)

SbOperation *sb_copy_session_operation_new (const char *session_path, const char *path);

G_END_DECLS
