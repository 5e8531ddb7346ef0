#include "app/core/operations/back-up.h"

#include "app/core/operations/define.h"
#include "app/core/procedures/write.h"

#include <glib/gi18n.h>

struct _SbBackUpOperation
{
  SbOperation parent_instance;

  char *path;
  gboolean replaces;
};

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  SbBackUpOperation *self = SB_BACK_UP_OPERATION (operation);

  sb_operation_report (operation, NAN, _ ("Reading the motor…"));
  return sb_backup_take_to_file (bus, sb_operation_get_handle (operation), self->path,
                                 self->replaces, error);
}

static void
clear (SbBackUpOperation *self)
{
  g_free (self->path);
}

SB_DEFINE_OPERATION (SbBackUpOperation, sb_back_up_operation, NULL, run, clear)

SbBackUpOperation *
sb_back_up_operation_new (guint handle, const char *path, gboolean replaces)
{
  SbBackUpOperation *self = sb_operation_new (SB_TYPE_BACK_UP_OPERATION, handle, 0);

  self->path = g_strdup (path);
  self->replaces = replaces;
  return self;
}

const char *
sb_back_up_operation_get_path (SbBackUpOperation *self)
{
  return self->path;
}
