/* Writes values to RAM or ROM. Its plan is its preview and then its result. A plan that changes
 * nothing is not asked about, and nor are edits to RAM, which the user has just spelt out. A yes
 * holds only for the unit that the plan was made for. */
#pragma once

#include "app/core/operations/operation.h"
#include "app/core/parameters/backup.h"

G_BEGIN_DECLS

#define SB_TYPE_WRITE_OPERATION (sb_write_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbWriteOperation, sb_write_operation, SB, WRITE_OPERATION, SbOperation)

/* `edits` are SbEdit, and are copied. */
SbWriteOperation *sb_write_operation_new (guint handle, SbStore store, GArray *edits);
/* The same for RAM, after forgetting what was last written. What cannot be read there goes back to
 * its value in flash, unless it is edited. What can be read, such as a lowered limit, stays. */
SbWriteOperation *sb_write_operation_new_from_flash (guint handle, GArray *edits);
/* Takes `backup`. */
SbWriteOperation *sb_write_operation_new_restore (guint handle,
                                                  SbStore store,
                                                  SbBackup *backup,
                                                  SbBackupExtras extras);
SbWriteOperation *sb_write_operation_new_factory_reset (guint handle);
/* Before the start: a translated sentence to go ahead of the plan's notes. Takes `note`. */
void sb_write_operation_take_note (SbWriteOperation *self, char *note);
gboolean sb_write_operation_is_ram_edit (SbWriteOperation *self);

/* NULL if none could be made. */
const SbPlan *sb_write_operation_get_plan (SbWriteOperation *self);
/* Whether the plan was agreed to and so has its results, also after a failure. */
gboolean sb_write_operation_has_results (SbWriteOperation *self);
/* Whether a persistence check should be offered now. */
gboolean sb_write_operation_offers_check (SbWriteOperation *self);

G_END_DECLS
