#pragma once

#include "app/core/service/parameter-editor.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* The line or two under the gains: whatever matters most of an editor's state, in words. A child
 * from a template follows them. */
#define SB_TYPE_PARAMETER_NOTE (sb_parameter_note_get_type ())
G_DECLARE_FINAL_TYPE (SbParameterNote, sb_parameter_note, SB, PARAMETER_NOTE, GtkBox)

/* The editor has values. `focused` is the setting whose field has the focus, or NULL. */
void
sb_parameter_note_show (SbParameterNote *self, SbParameterEditor *editor, const SbSetting *focused);

G_END_DECLS
