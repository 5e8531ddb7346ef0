/* On files: reads a session's latest step tests. Fails if it has none. */
#pragma once

#include "app/core/operations/operation.h"
#include "app/core/session/recent-runs.h"

G_BEGIN_DECLS

#define SB_TYPE_READ_RUNS_OPERATION (sb_read_runs_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbReadRunsOperation,
                      sb_read_runs_operation,
                      SB,
                      READ_RUNS_OPERATION,
                      SbOperation)

SbOperation *sb_read_runs_operation_new (const char *path);
const SbRecentRuns *sb_read_runs_operation_get_runs (SbReadRunsOperation *self);

G_END_DECLS
