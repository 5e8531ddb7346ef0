/* On files: makes a session of a log. */
#pragma once

#include "app/core/formats/import.h"
#include "app/core/operations/operation.h"

G_BEGIN_DECLS

#define SB_TYPE_IMPORT_OPERATION (sb_import_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbImportOperation, sb_import_operation, SB, IMPORT_OPERATION, SbOperation)

/* It has no use for the options' `progress`. */
SbOperation *sb_import_operation_new (const char *log_path,
                                      const char *session_path,
                                      const SbImportOptions *options);
/* After a failure too. */
const SbImportResult *sb_import_operation_get_result (SbImportOperation *self);

G_END_DECLS
