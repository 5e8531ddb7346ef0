#include "app/core/operations/copy-session.h"

#include "app/core/operations/define.h"
#include "app/core/session/edit.h"

struct _SbCopySessionOperation
{
  SbOperation parent_instance;

  char *session_path;
  char *path;
};

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  const SbCopySessionOperation *self = SB_COPY_SESSION_OPERATION (operation);

  return sb_session_copy (self->session_path, self->path, TRUE, error);
}

static void
clear (SbCopySessionOperation *self)
{
  g_free (self->session_path);
  g_free (self->path);
}

SB_DEFINE_OPERATION (SbCopySessionOperation, sb_copy_session_operation, NULL, run, clear)

SbOperation *
sb_copy_session_operation_new (const char *session_path, const char *path)
{
  SbCopySessionOperation *self = sb_operation_new (SB_TYPE_COPY_SESSION_OPERATION, 0, 0);

  self->session_path = g_strdup (session_path);
  self->path = g_strdup (path);
  return SB_OPERATION (self);
}
