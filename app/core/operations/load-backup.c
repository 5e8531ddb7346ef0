#include "app/core/operations/load-backup.h"

#include "app/core/formats/backup-file.h"
#include "app/core/operations/define.h"

struct _SbLoadBackupOperation
{
  SbOperation parent_instance;

  char *path;
  SbBackup *backup;
};

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  SbLoadBackupOperation *self = SB_LOAD_BACKUP_OPERATION (operation);

  self->backup = sb_backup_load (self->path, error);
  return self->backup != NULL;
}

static void
clear (SbLoadBackupOperation *self)
{
  g_free (self->path);
  g_clear_pointer (&self->backup, sb_backup_free);
}

SB_DEFINE_OPERATION (SbLoadBackupOperation, sb_load_backup_operation, NULL, run, clear)

SbLoadBackupOperation *
sb_load_backup_operation_new (const char *path)
{
  SbLoadBackupOperation *self = sb_operation_new (SB_TYPE_LOAD_BACKUP_OPERATION, 0, 0);

  self->path = g_strdup (path);
  return self;
}

SbBackup *
sb_load_backup_operation_steal_backup (SbLoadBackupOperation *self)
{
  return g_steal_pointer (&self->backup);
}
