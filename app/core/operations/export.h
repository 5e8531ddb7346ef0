/* On files: writes a session, or a part of it, for other programs. */
#pragma once

#include "app/core/formats/export.h"
#include "app/core/operations/operation.h"

G_BEGIN_DECLS

#define SB_TYPE_EXPORT_OPERATION (sb_export_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbExportOperation, sb_export_operation, SB, EXPORT_OPERATION, SbOperation)

/* It has no use for the options' `progress`. */
SbOperation *sb_export_operation_new (const char *session_path,
                                      const char *path,
                                      const SbExportOptions *options);
guint64 sb_export_operation_count_rows (SbExportOperation *self);
/* Whether the session has times. */
gboolean sb_export_operation_is_timed (SbExportOperation *self);

G_END_DECLS
