/* The manual, which is installed with the program and read in the user's browser. */
#pragma once

#include <gtk/gtk.h>

/* Opens the page that covers that view of the workspace; with NULL, the index. Does not wait, and
 * tells of a failure through the window's win.inform action. */
void sb_help_show (GtkWindow *window, const char *view);
