#include "app/core/operations/name-run.h"

#include "app/core/operations/define.h"
#include "app/core/session/edit.h"

struct _SbNameRunOperation
{
  SbOperation parent_instance;

  char *path;
  guint number;
  char *name;
};

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  const SbNameRunOperation *self = SB_NAME_RUN_OPERATION (operation);

  return sb_session_name_run (self->path, self->number, self->name, error);
}

static void
clear (SbNameRunOperation *self)
{
  g_free (self->path);
  g_free (self->name);
}

SB_DEFINE_OPERATION (SbNameRunOperation, sb_name_run_operation, NULL, run, clear)

SbOperation *
sb_name_run_operation_new (const char *path, guint number, const char *name)
{
  SbNameRunOperation *self = sb_operation_new (SB_TYPE_NAME_RUN_OPERATION, 0, 0);

  self->path = g_strdup (path);
  self->number = number;
  self->name = g_strdup (name);
  return SB_OPERATION (self);
}
