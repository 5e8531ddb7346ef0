#pragma once

#include <adwaita.h>

G_BEGIN_DECLS

/* The main window, which shows one source of its workbench, or a replay. */
#define SB_TYPE_WINDOW (sb_window_get_type ())
G_DECLARE_FINAL_TYPE (SbWindow, sb_window, SB, WINDOW, AdwApplicationWindow)

SbWindow *sb_window_new (GtkApplication *application);

/* Connects, and scans unless it only listens. The window itself shows any failure. */
void sb_window_open_bus (SbWindow *self, const char *name, gboolean listens_only);
/* A session or a log; with NULL it asks which. */
void sb_window_open_file (SbWindow *self, const char *path);
void sb_window_stop_motors (SbWindow *self);

G_END_DECLS
