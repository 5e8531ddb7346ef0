#include "app/core/operations/read-history.h"

#include "app/core/operations/define.h"

struct _SbReadHistoryOperation
{
  SbOperation parent_instance;

  char *path;
  SbHistoryRequest request;
  SbHistory *history;
};

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  SbReadHistoryOperation *self = SB_READ_HISTORY_OPERATION (operation);
  g_autoptr (SbSession) session = sb_session_open (self->path, FALSE, error);

  self->history = session != NULL ? sb_history_read (session, &self->request, error) : NULL;
  return self->history != NULL;
}

static void
clear (SbReadHistoryOperation *self)
{
  g_free (self->path);
  g_clear_pointer (&self->history, sb_history_free);
}

SB_DEFINE_OPERATION (SbReadHistoryOperation, sb_read_history_operation, NULL, run, clear)

SbOperation *
sb_read_history_operation_new (const char *path, const SbHistoryRequest *request)
{
  SbReadHistoryOperation *self = sb_operation_new (SB_TYPE_READ_HISTORY_OPERATION, 0, 0);

  self->path = g_strdup (path);
  self->request = *request;
  return SB_OPERATION (self);
}

const SbHistory *
sb_read_history_operation_get_history (SbReadHistoryOperation *self)
{
  return self->history;
}
