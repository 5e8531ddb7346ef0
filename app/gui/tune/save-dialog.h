/* The one question before a save to ROM: which values, and what that changes. */
#pragma once

#include "app/core/service/parameter-editor.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* Offers what is typed and what differs in RAM. `widget` is any in the window. */
void sb_save_dialog_show (SbParameterEditor *editor, GtkWidget *widget);

G_END_DECLS
