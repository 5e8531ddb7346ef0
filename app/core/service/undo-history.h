/* The writes to one motor's RAM, as steps that can be taken back. It sends nothing itself. */
#pragma once

#include "app/core/parameters/plan.h"

typedef struct SbUndoHistory SbUndoHistory;

SbUndoHistory *sb_undo_history_new (void);
void sb_undo_history_free (SbUndoHistory *self);

/* For a plan that has run; what may have taken can be undone too. `before` takes the place of the
 * plan's old values, and may be NULL. Writes of one value with the same `drag` make one step,
 * unless that is 0. */
void sb_undo_history_record (SbUndoHistory *self,
                             const SbPlan *plan,
                             const SbValues *before,
                             guint drag);

/* The SbEdit to write; NULL if there is no such step. */
GArray *sb_undo_history_get_undo (const SbUndoHistory *self);
GArray *sb_undo_history_get_redo (const SbUndoHistory *self);
/* Once one of those has been written. Does nothing if another step has come between. */
void sb_undo_history_note_replayed (SbUndoHistory *self, const GArray *edits);
