/* The dialogs of a write: confirming it, what failed, and the offer of the check. Each is
 * shown in the window of `widget`. */
#pragma once

#include "app/core/service/parameter-editor.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* For a write that has ended with `error`, which may be NULL: shows what failed, and offers the
 * check of what was saved. */
void sb_write_dialogs_conclude (SbParameterEditor *editor,
                                GtkWidget *widget,
                                SbWriteOperation *operation,
                                const GError *error);
void sb_write_dialogs_reset_factory (SbParameterEditor *editor, GtkWidget *widget);
void sb_write_dialogs_offer_check (SbParameterEditor *editor, GtkWidget *widget);
/* Runs any write on the editor's motor. Takes `operation`. */
void
sb_write_dialogs_run (SbParameterEditor *editor, GtkWidget *widget, SbWriteOperation *operation);

G_END_DECLS
