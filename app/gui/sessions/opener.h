/* Opens a session, or a log, which first becomes a session in the library. */

#pragma once

#include "app/core/service/replay.h"

#include <gtk/gtk.h>

/* Takes `replay`. `remarks` tell what an import has skipped, and are NULL for a session. */
typedef void (*SbOpenedFunc) (GtkWindow *window, SbReplay *replay, const char *remarks);

/* With a `path` of NULL it asks for one. It shows any failure itself. */
void sb_open_file (GtkWindow *window, const char *path, SbOpenedFunc opened);
/* Asks for a second recording, and then where to align it with `replay`. */
void sb_open_overlay (GtkWindow *window, SbReplay *replay);
