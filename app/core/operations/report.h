/* On files: see sb_report_write(). */
#pragma once

#include "app/core/operations/operation.h"

G_BEGIN_DECLS

#define SB_TYPE_REPORT_OPERATION (sb_report_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbReportOperation, sb_report_operation, SB, REPORT_OPERATION, SbOperation)

SbOperation *sb_report_operation_new (const char *session_path,
                                      const char *path,
                                      const char *const *notes,
                                      gboolean replace);

G_END_DECLS
