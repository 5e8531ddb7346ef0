/* Checks that what was saved to ROM survives a restart. It asks before it commands one, since the
 * motor may drop its load.
 *
 * Signals:
 *   prompted (SbPrompt, const char *text)  what the user should know or do now, translated */
#pragma once

#include "app/core/operations/operation.h"
#include "app/core/parameters/persistence.h"

G_BEGIN_DECLS

#define SB_POWER_CYCLE_PATIENCE_S 120

#define SB_TYPE_PERSISTENCE_OPERATION (sb_persistence_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbPersistenceOperation,
                      sb_persistence_operation,
                      SB,
                      PERSISTENCE_OPERATION,
                      SbOperation)

/* `patience_s` is for a power cycle. `instruction`, which asks for one, is static or NULL. */
SbPersistenceOperation *sb_persistence_operation_new (guint handle,
                                                      SbRestart restart,
                                                      double patience_s,
                                                      const char *instruction);

/* SbCheckedValue, never empty; NULL if nothing was checked. Unless all that was saved is known to
 * have survived, the operation fails all the same. */
const GArray *sb_persistence_operation_get_values (SbPersistenceOperation *self);
/* It failed because nothing on this motor shows a restart. If the user says that there was one,
 * check again with SB_RESTART_DONE. */
gboolean sb_persistence_operation_needs_word (SbPersistenceOperation *self);

G_END_DECLS
