/* On files: see sb_library_delete(). */
#pragma once

#include "app/core/operations/operation.h"

G_BEGIN_DECLS

#define SB_TYPE_DELETE_SESSION_OPERATION (sb_delete_session_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbDeleteSessionOperation,
                      sb_delete_session_operation,
                      SB,
                      DELETE_SESSION_OPERATION,
                      SbOperation)

SbOperation *sb_delete_session_operation_new (const char *path);

G_END_DECLS
