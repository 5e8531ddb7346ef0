#pragma once

#include <adwaita.h>

G_BEGIN_DECLS

/* Every recorded session. */
#define SB_TYPE_LIBRARY_WINDOW (sb_library_window_get_type ())
G_DECLARE_FINAL_TYPE (SbLibraryWindow, sb_library_window, SB, LIBRARY_WINDOW, AdwWindow)

/* Passes win.open and win.inform on to `parent`. `open_path` is the session that it shows, or NULL.
 */
GtkWindow *sb_library_window_new (GtkWindow *parent, const char *open_path);

G_END_DECLS
