/* Which of one motor's parameters have been changed in RAM, and so would not outlast a power cycle.
 * It sends nothing itself. */
#pragma once

#include "app/core/model/event.h"
#include "app/core/parameters/values.h"

typedef struct SbUnsavedChanges SbUnsavedChanges;

SbUnsavedChanges *sb_unsaved_changes_new (void);
void sb_unsaved_changes_free (SbUnsavedChanges *self);

/* For an SB_EVENT_WRITE of that motor, which counts until its values have been read again. */
void
sb_unsaved_changes_note_write (SbUnsavedChanges *self, const SbMotor *motor, const SbEvent *write);
/* What could not be read stays as it was. */
void sb_unsaved_changes_note_values (SbUnsavedChanges *self, const SbValues *values);

/* const SbParameter */
const GPtrArray *sb_unsaved_changes_list (const SbUnsavedChanges *self);
gboolean sb_unsaved_changes_contains (const SbUnsavedChanges *self, const SbParameter *parameter);
/* "Speed Kp, Speed Ki", translated; NULL for none. */
char *sb_unsaved_changes_describe (const SbUnsavedChanges *self);
