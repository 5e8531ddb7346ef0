/* On files: prunes the library to its cap, and lists what is left. */
#pragma once

#include "app/core/operations/operation.h"
#include "app/core/session/library.h"

G_BEGIN_DECLS

#define SB_TYPE_PRUNE_LIBRARY_OPERATION (sb_prune_library_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbPruneLibraryOperation,
                      sb_prune_library_operation,
                      SB,
                      PRUNE_LIBRARY_OPERATION,
                      SbOperation)

/* A `new_cap_mb` of 0 keeps the cap. `spared_path` may be NULL. */
SbOperation *sb_prune_library_operation_new (guint new_cap_mb, const char *spared_path);
guint sb_prune_library_operation_get_cap_mb (SbPruneLibraryOperation *self);
/* SbLibraryEntry, the newest first. */
GPtrArray *sb_prune_library_operation_get_entries (SbPruneLibraryOperation *self);

G_END_DECLS
