#pragma once

#include <gtk/gtk.h>

/* Reads the session in the background, and then shows what it holds or why it cannot be read. */
void sb_summary_dialog_show (GtkWindow *parent, const char *path);
