#pragma once

#include "app/gui/common/question.h"

G_BEGIN_DECLS

/* The fields of a question that asks for a note, and perhaps for a name. */
#define SB_TYPE_NOTE_FORM (sb_note_form_get_type ())
G_DECLARE_FINAL_TYPE (SbNoteForm, sb_note_form, SB, NOTE_FORM, GtkBox)

/* With a `name` of NULL it has no field for one. `choice` labels a check box, and may be NULL. */
GtkWidget *sb_note_form_new (const char *name, const char *text, const char *choice);
/* Asks a question whose details are such a form, with the focus on its first field. */
void sb_note_form_ask (const SbQuestion *question,
                       GtkWindow *parent,
                       SbAnswerFunc answered,
                       gpointer data,
                       GDestroyNotify destroy);
char *sb_note_form_dup_name (SbNoteForm *self);
char *sb_note_form_dup_text (SbNoteForm *self);
gboolean sb_note_form_is_chosen (SbNoteForm *self);

G_END_DECLS
