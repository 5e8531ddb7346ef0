/* Stands between a program and the C library's file functions, for GLib's calls too. */
#pragma once

#include <glib.h>

/* From now on, notes each use that the calling thread makes of a file in the user's folders.
 * `on_sync` is called before any thread's sync, and returns 0 or the errno to fail it with. */
void disk_spy_begin (int (*on_sync) (void));
/* Returns those uses, one a line. */
char *disk_spy_end (void);
