/* Backups as key files that people can read and edit. GKeyFile is not used to read them, as it
 * knows no line numbers, no comments after values and no other encodings. */
#pragma once

#include "app/core/parameters/backup.h"

#define SB_BACKUP_FORMAT 1
#define SB_BACKUP_SUFFIX ".ini"
#define SB_BACKUP_MAX_BYTES (256 * 1024)

/* Atomically. Without `replace`, an existing file is SB_ERROR_REFUSED. */
gboolean sb_backup_save (const SbBackup *self, const char *path, gboolean replace, GError **error);

/* A fault in the file is SB_ERROR_REFUSED, with its line. */
SbBackup *sb_backup_load (const char *path, GError **error);
