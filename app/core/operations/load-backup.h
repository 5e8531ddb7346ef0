/* Reads a backup, to compare or to restore. An operation on files. */
#pragma once

#include "app/core/operations/operation.h"
#include "app/core/parameters/backup.h"

G_BEGIN_DECLS

#define SB_TYPE_LOAD_BACKUP_OPERATION (sb_load_backup_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbLoadBackupOperation,
                      sb_load_backup_operation,
                      SB,
                      LOAD_BACKUP_OPERATION,
                      SbOperation)

SbLoadBackupOperation *sb_load_backup_operation_new (const char *path);
/* NULL after a failure. */
SbBackup *sb_load_backup_operation_steal_backup (SbLoadBackupOperation *self);

G_END_DECLS
