/* On files: names a session, and says whether it is kept. */
#pragma once

#include "app/core/operations/operation.h"

G_BEGIN_DECLS

#define SB_TYPE_LABEL_SESSION_OPERATION (sb_label_session_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbLabelSessionOperation,
                      sb_label_session_operation,
                      SB,
                      LABEL_SESSION_OPERATION,
                      SbOperation)

/* NULL leaves a text as it is, and "" removes it. */
SbOperation *sb_label_session_operation_new (const char *path,
                                             const char *name,
                                             const char *annotation,
                                             gboolean is_kept);

G_END_DECLS
