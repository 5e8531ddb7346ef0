/* What a user does with the session that the window shows. Each asks what it needs, and says how
 * it went. */

#pragma once

#include "app/core/service/source.h"
#include "app/gui/common/selection.h"

#include <gtk/gtk.h>

/* At the playhead, or live at the end of the view. `item` is the motor that it may be about, or
 * NULL. */
void sb_task_add_note (GtkWindow *window, SbSource *source, SbMotorItem *item, double view_end_s);
void sb_task_save_report (GtkWindow *window, SbSource *source);
void sb_task_export (GtkWindow *window, SbSource *source, SbSelection selection);
void sb_task_add_runs (GtkWindow *window, SbSource *source);
/* This one is for any session. */
void sb_task_save_copy (GtkWindow *window, const char *path);
