/* The editing of one motor's parameters: its values, what has been typed, the undo history and the
 * latest result. It runs one operation at a time, and lasts as long as the motor's item.
 *
 * Properties:
 *   busy    an operation is under way or asks, or the values are being read after it
 *   status  the latest result or what is under way, translated; or NULL
 *   live    slides are written; it ends by itself on any failure
 *
 * Signals:
 *   changed ()                    the values, the motor, the typed edits or the history
 *   succeeded (const char *text)  the status has become a success, which is one short line */
#pragma once

#include "app/core/operations/check-persistence.h"
#include "app/core/service/tone.h"
#include "app/core/service/typed-edits.h"

G_BEGIN_DECLS

#define SB_TYPE_PARAMETER_EDITOR (sb_parameter_editor_get_type ())
G_DECLARE_FINAL_TYPE (SbParameterEditor, sb_parameter_editor, SB, PARAMETER_EDITOR, GObject)

/* The first call for an item begins to read the motor's values. The item owns the result. */
SbParameterEditor *sb_parameter_editor_get (SbConnection *connection, SbMotorItem *item);

SbValueCache *sb_parameter_editor_get_cache (SbParameterEditor *self);
SbTypedEdits *sb_parameter_editor_get_edits (SbParameterEditor *self);
/* These three are its cache's. */
SbConnection *sb_parameter_editor_get_connection (SbParameterEditor *self);
const SbMotor *sb_parameter_editor_get_motor (SbParameterEditor *self);
const SbValues *sb_parameter_editor_get_values (SbParameterEditor *self);

gboolean sb_parameter_editor_is_busy (SbParameterEditor *self);
const char *sb_parameter_editor_get_status (SbParameterEditor *self, SbTone *tone);
void sb_parameter_editor_set_status (SbParameterEditor *self, SbTone tone, const char *text);

/* Ends live mode, and runs an operation on this motor. By the callback, which may be NULL, the
 * values have been read again and the result is the status. SB_ERROR_BUSY while it is busy. */
void sb_parameter_editor_run_async (SbParameterEditor *self,
                                    gpointer operation,
                                    GAsyncReadyCallback callback,
                                    gpointer data);
gboolean
sb_parameter_editor_run_finish (SbParameterEditor *self, GAsyncResult *result, GError **error);
/* For a plan on RAM that has run elsewhere: shows a success, and lets it be undone. */
void sb_parameter_editor_note_plan (SbParameterEditor *self, const SbPlan *plan);

/* RAM. These can be undone, and do nothing while it is busy. */

void sb_parameter_editor_apply (SbParameterEditor *self);
/* Whether something typed is still to go to RAM, or is invalid. */
gboolean sb_parameter_editor_has_pending (SbParameterEditor *self);
/* For whatever must run on the values that the user sees: waits for writes to RAM that are under
 * way, and then applies what is typed. It succeeds if the motor has all of them, which are read
 * back where RAM can be read. An invalid edit is SB_ERROR_REFUSED, and nothing is then written. */
void sb_parameter_editor_apply_async (SbParameterEditor *self,
                                      GAsyncReadyCallback callback,
                                      gpointer data);
gboolean
sb_parameter_editor_apply_finish (SbParameterEditor *self, GAsyncResult *result, GError **error);
/* `edits` are SbEdit. */
void sb_parameter_editor_write (SbParameterEditor *self, GArray *edits);
void sb_parameter_editor_start_from_flash (SbParameterEditor *self);

gboolean sb_parameter_editor_can_undo (SbParameterEditor *self);
gboolean sb_parameter_editor_can_redo (SbParameterEditor *self);
void sb_parameter_editor_undo (SbParameterEditor *self);
void sb_parameter_editor_redo (SbParameterEditor *self);

gboolean sb_parameter_editor_get_live (SbParameterEditor *self);
void sb_parameter_editor_set_live (SbParameterEditor *self, gboolean live);
/* One write is in flight at a time, and only the latest value waits for it. */
void sb_parameter_editor_slide (SbParameterEditor *self, const SbParameter *parameter, double raw);
/* Types the value that many steps up or down; in live mode it is a slide as well. */
void sb_parameter_editor_nudge (SbParameterEditor *self, const SbSetting *setting, int n_steps);
/* The slides since the last call make one undo step. */
void sb_parameter_editor_end_drag (SbParameterEditor *self);

/* ROM */

/* SbRomCandidate. NULL if there is nothing to save, and the status then says why. */
GArray *sb_parameter_editor_list_for_rom (SbParameterEditor *self);

/* The user has agreed to the restart. */
void sb_parameter_editor_check (SbParameterEditor *self, SbRestart restart);
gboolean sb_parameter_editor_is_checking (SbParameterEditor *self);
void sb_parameter_editor_cancel_check (SbParameterEditor *self);
/* Whether the last check found that this motor can show no restart. */
gboolean sb_parameter_editor_needs_word (SbParameterEditor *self);

G_END_DECLS
