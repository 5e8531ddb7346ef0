#include "app/core/operations/back-up.h"

#include "app/core/procedures/write.h"

#include <glib/gi18n.h>

struct _SbBackUpOperation
{
  SbOperation parent_instance;

  char *path;
  gboolean replaces;
};

G_DEFINE_FINAL_TYPE (SbBackUpOperation, sb_back_up_operation, SB_TYPE_OPERATION)

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  SbBackUpOperation *self = SB_BACK_UP_OPERATION (operation);

  sb_operation_report (operation, NAN, _ ("Reading the motor…"));
  return sb_backup_take_to_file (bus, sb_operation_get_handle (operation), self->path,
                                 self->replaces, error);
}

static void
sb_back_up_operation_finalize (GObject *object)
{
  g_free (SB_BACK_UP_OPERATION (object)->path);
  G_OBJECT_CLASS (sb_back_up_operation_parent_class)->finalize (object);
}

static void
sb_back_up_operation_class_init (SbBackUpOperationClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = sb_back_up_operation_finalize;
  SB_OPERATION_CLASS (klass)->run = run;
}

static void
sb_back_up_operation_init (SbBackUpOperation *self)
{
}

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
