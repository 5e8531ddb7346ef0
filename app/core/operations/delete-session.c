#include "app/core/operations/delete-session.h"

#include "app/core/operations/define.h"
#include "app/core/session/library.h"

struct _SbDeleteSessionOperation
{
  SbOperation parent_instance;

  char *path;
};

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  return sb_library_delete (SB_DELETE_SESSION_OPERATION (operation)->path, error);
}

static void
clear (SbDeleteSessionOperation *self)
{
  g_free (self->path);
}

SB_DEFINE_OPERATION (SbDeleteSessionOperation, sb_delete_session_operation, NULL, run, clear)

SbOperation *
sb_delete_session_operation_new (const char *path)
{
  SbDeleteSessionOperation *self = sb_operation_new (SB_TYPE_DELETE_SESSION_OPERATION, 0, 0);

  self->path = g_strdup (path);
  return SB_OPERATION (self);
}
