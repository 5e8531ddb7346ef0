/* On files: see sb_history_read(). The file is open only meanwhile, so that no reader is in the
 * way when its recording ends. */
#pragma once

#include "app/core/operations/operation.h"
#include "app/core/session/history.h"

G_BEGIN_DECLS

#define SB_TYPE_READ_HISTORY_OPERATION (sb_read_history_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbReadHistoryOperation,
                      sb_read_history_operation,
                      SB,
                      READ_HISTORY_OPERATION,
                      SbOperation)

SbOperation *sb_read_history_operation_new (const char *path, const SbHistoryRequest *request);
const SbHistory *sb_read_history_operation_get_history (SbReadHistoryOperation *self);

G_END_DECLS
