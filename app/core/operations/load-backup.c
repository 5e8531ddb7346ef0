#include "app/core/operations/load-backup.h"

#include "app/core/formats/backup-file.h"

struct _SbLoadBackupOperation
{
  SbOperation parent_instance;

  char *path;
  SbBackup *backup;
};

G_DEFINE_FINAL_TYPE (SbLoadBackupOperation, sb_load_backup_operation, SB_TYPE_OPERATION)

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  SbLoadBackupOperation *self = SB_LOAD_BACKUP_OPERATION (operation);

  self->backup = sb_backup_load (self->path, error);
  return self->backup != NULL;
}

static void
sb_load_backup_operation_finalize (GObject *object)
{
  SbLoadBackupOperation *self = SB_LOAD_BACKUP_OPERATION (object);

  g_free (self->path);
  g_clear_pointer (&self->backup, sb_backup_free);
  G_OBJECT_CLASS (sb_load_backup_operation_parent_class)->finalize (object);
}

static void
sb_load_backup_operation_class_init (SbLoadBackupOperationClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = sb_load_backup_operation_finalize;
  SB_OPERATION_CLASS (klass)->run = run;
}

static void
sb_load_backup_operation_init (SbLoadBackupOperation *self)
{
}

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
