/* On files: reads a session for a replay. A log first becomes a session in the library, and if its
 * traffic fits several protocols, this asks which. */
#pragma once

#include "app/core/formats/import.h"
#include "app/core/operations/operation.h"
#include "app/core/session/snapshot.h"

G_BEGIN_DECLS

#define SB_TYPE_OPEN_OPERATION (sb_open_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbOpenOperation, sb_open_operation, SB, OPEN_OPERATION, SbOperation)

SbOperation *sb_open_operation_new (const char *path);

/* Why it asks. */
const char *sb_open_operation_get_doubt (SbOpenOperation *self);
/* Before the answer. */
void sb_open_operation_set_protocol (SbOpenOperation *self, const SbProtocol *protocol);

/* NULL unless the file was taken for a log. */
const SbImportResult *sb_open_operation_get_import (SbOpenOperation *self);
SbSnapshot *sb_open_operation_steal_snapshot (SbOpenOperation *self);

G_END_DECLS
