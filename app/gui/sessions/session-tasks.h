/* What a user does with the session that the window shows. Each asks what it needs, and says how
 * it went through the window's win.tell action. */

#pragma once

#include "app/gui/scope/scope-panel.h"

/* Pinned to `time_s`. `item` is the motor that it may be about, or NULL. */
void
sb_task_add_note (GtkWindow *window, SbConnection *connection, SbMotorItem *item, double time_s);
void sb_task_save_report (GtkWindow *window, SbConnection *connection);
void sb_task_export (GtkWindow *window, SbConnection *connection, SbSelection selection);
void sb_task_add_runs (GtkWindow *window, SbConnection *connection);
/* This one is for any session. */
void sb_task_save_copy (GtkWindow *window, const char *path);
