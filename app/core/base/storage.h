/* Where the product keeps what it remembers, under the user's XDG folders. */
#pragma once

#include <glib.h>

/* The key file that holds one `kind` of thing for one motor. */
char *sb_storage_get_motor_path (const char *base_folder, const char *kind, const char *motor_key);

char *sb_storage_get_settings_path (const char *name);
/* Within the data folder. */
char *sb_storage_get_folder (const char *subfolder);

/* Whether SQLite's write-ahead log lies beside that file. */
gboolean sb_storage_has_log (const char *path);

/* A missing file gives an empty one. */
GKeyFile *sb_storage_load (const char *path, GError **error);
/* These two make the folder, and replace the file atomically. */
gboolean sb_storage_save (GKeyFile *file, const char *path, GError **error);
gboolean sb_storage_save_text (const char *text, const char *path, GError **error);
/* Whether that text could be saved there, found at no cost of a sync. The file stays as it is. */
gboolean sb_storage_check_writable (const char *text, const char *path, GError **error);

/* Keeps other threads and programs from changing the files of one folder. */
typedef int SbStorageLock;

/* Waits its turn for the folder of `path`, which it makes. Negative on failure. */
SbStorageLock sb_storage_lock (const char *path, GError **error);
void sb_storage_unlock (SbStorageLock lock);

/* Makes `subfolder` of the data folder, and returns a path in it that is not yet taken, such as
 * ".../sessions/2026-01-31-142500.db". `stem` may be NULL. */
char *
sb_storage_make_path (const char *subfolder, const char *stem, const char *suffix, GError **error);

G_DEFINE_AUTO_CLEANUP_FREE_FUNC (SbStorageLock, sb_storage_unlock, -1)
