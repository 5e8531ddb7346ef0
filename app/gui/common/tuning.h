#pragma once

#include "app/core/parameters/persistence.h"
#include "app/core/parameters/plan.h"
#include "app/core/service/connection.h"
#include "app/core/service/tone.h"

G_BEGIN_DECLS

/* All that the Tune page knows of one motor, apart from any widget: its values, what has been
 * typed, the undo history and the latest result. It lasts as long as the motor's item.
 *
 * Signals:
 *   changed ()  any of that has changed
 *   closed ()   the connection is gone, and no job will be done */
#define SB_TYPE_TUNING (sb_tuning_get_type ())
G_DECLARE_FINAL_TYPE (SbTuning, sb_tuning, SB, TUNING, GObject)

/* The first call for an item begins to read the motor's values. The item owns the result. */
SbTuning *sb_tuning_get (SbConnection *connection, SbMotorItem *item);

const SbMotor *sb_tuning_get_motor (SbTuning *self);
/* NULL once the connection is gone. */
GListModel *sb_tuning_get_neighbours (SbTuning *self);
/* NULL until the first read has ended. Lasts until the next "changed". */
const SbValues *sb_tuning_get_values (SbTuning *self);
/* Why the values are unknown or may be out of date, or NULL when all is well. */
const char *sb_tuning_get_trouble (SbTuning *self);
void sb_tuning_refresh (SbTuning *self);

gboolean sb_tuning_is_open (SbTuning *self);
/* Whether a job is under way, other than a read of the values. */
gboolean sb_tuning_is_busy (SbTuning *self);

/* The latest result, or what is under way; NULL for nothing. */
const char *sb_tuning_get_status (SbTuning *self, SbTone *tone);
void sb_tuning_set_status (SbTuning *self, SbTone tone, const char *text);

/* Jobs */

/* Runs on the bus's thread. */
typedef gboolean (*SbTuningWork) (SbBus *bus, guint handle, gpointer data, GError **error);
/* By now the values have been read again, and any error has become the status. */
typedef void (*SbTuningDone) (SbTuning *self, const GError *error, gpointer data);

/* `doing` is the status meanwhile. If the connection closes first, only `destroy` is called. */
void sb_tuning_submit (SbTuning *self,
                       const char *doing,
                       SbTuningWork work,
                       SbTuningDone done,
                       gpointer data,
                       GDestroyNotify destroy);

/* Edits */

/* What its entry holds: what was typed, or else the value that an edit starts from. */
char *sb_tuning_dup_text (SbTuning *self, const SbSetting *setting);
void sb_tuning_set_text (SbTuning *self, const SbParameter *parameter, const char *text);
/* An edit that the motor cannot take is an edit too, and sets `problem`. */
gboolean sb_tuning_is_edited (SbTuning *self, const SbSetting *setting, GError **problem);
gboolean sb_tuning_has_edits (SbTuning *self);
/* SbEdit, for the edited values that have a form in `store`. Fails if any edit is invalid. */
GArray *sb_tuning_list_edits (SbTuning *self, SbStore store, GError **error);
void sb_tuning_discard_edits (SbTuning *self);

/* RAM */

void sb_tuning_apply (SbTuning *self);
/* `edits` are SbEdit. It can be undone like any other write. */
void sb_tuning_write (SbTuning *self, GArray *edits);
void sb_tuning_start_from_flash (SbTuning *self);
/* Takes in a plan that has run: drops the edits that took, and lets a RAM write be undone. */
void sb_tuning_note_plan (SbTuning *self, const SbPlan *plan);

gboolean sb_tuning_can_undo (SbTuning *self);
gboolean sb_tuning_can_redo (SbTuning *self);
void sb_tuning_undo (SbTuning *self);
void sb_tuning_redo (SbTuning *self);

/* Live mode ends by itself on any failure. */
gboolean sb_tuning_get_live (SbTuning *self);
void sb_tuning_set_live (SbTuning *self, gboolean live);
/* One write is in flight at a time, and only the latest value waits for it. */
void sb_tuning_slide (SbTuning *self, const SbParameter *parameter, double raw);
/* The slides since the last call make one undo step. */
void sb_tuning_end_drag (SbTuning *self);

/* The check of ROM after a restart */

gboolean sb_tuning_has_unproven (SbTuning *self);
/* Whether the last check found that this motor can show no restart. */
gboolean sb_tuning_needs_word (SbTuning *self);
void sb_tuning_check (SbTuning *self, SbRestart restart);
gboolean sb_tuning_is_checking (SbTuning *self);
void sb_tuning_cancel_check (SbTuning *self);

G_END_DECLS
