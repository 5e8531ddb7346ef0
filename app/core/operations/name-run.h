/* On files: gives a session's run the user's name for it. */
#pragma once

#include "app/core/operations/operation.h"

G_BEGIN_DECLS

#define SB_TYPE_NAME_RUN_OPERATION (sb_name_run_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbNameRunOperation,
                      sb_name_run_operation,
                      SB,
                      NAME_RUN_OPERATION,
                      SbOperation)

/* See sb_session_name_run(). */
SbOperation *sb_name_run_operation_new (const char *path, guint number, const char *name);

G_END_DECLS
