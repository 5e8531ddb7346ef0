#include "app/core/procedures/write.h"

#include "app/core/base/storage.h"
#include "app/core/bus/offload.h"
#include "app/core/formats/backup-file.h"

#include <glib/gi18n.h>

typedef struct
{
  const SbBackup *backup;
  char *path; /* NULL chooses one, and is left by a failure */
  gboolean replaces;
  GError **error;
} Save;

static void
save_backup (gpointer data)
{
  Save *save = data;

  if (save->path == NULL)
    save->path =
        sb_storage_make_path ("backups", save->backup->motor.key, SB_BACKUP_SUFFIX, save->error);
  if (save->path != NULL && !sb_backup_save (save->backup, save->path, save->replaces, save->error))
    g_clear_pointer (&save->path, g_free);
}

static char *
back_up (SbBus *bus, guint handle, const char *path, gboolean replaces, GError **error)
{
  g_autoptr (SbBackup) backup = sb_backup_take (bus, handle, error);
  Save save = { backup, NULL, replaces, error };

  if (backup == NULL)
    return NULL;
  save.path = g_strdup (path);
  sb_bus_offload (bus, save_backup, &save);
  return save.path;
}

gboolean
sb_backup_take_to_file (SbBus *bus,
                        guint handle,
                        const char *path,
                        gboolean replaces,
                        GError **error)
{
  g_autofree char *saved = back_up (bus, handle, path, replaces, error);

  return saved != NULL;
}

char *
sb_backup_take_automatically (SbBus *bus, guint handle, GError **error)
{
  return back_up (bus, handle, NULL, FALSE, error);
}

gboolean
sb_plan_run (SbPlan *self, SbBus *bus, GError **error)
{
  if (sb_plan_needs_backup (self) &&
      (self->backup_path = sb_backup_take_automatically (bus, self->motor.handle, error)) == NULL)
    {
      g_prefix_error (error, "%s ", _ ("No backup could be taken, so nothing was written."));
      sb_plan_abandon (self);
      return FALSE;
    }
  return sb_plan_send (self, bus, error);
}
