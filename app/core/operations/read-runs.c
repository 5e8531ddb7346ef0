#include "app/core/operations/read-runs.h"

#include "app/core/operations/define.h"
#include "proto/error.h"

#include <glib/gi18n.h>

struct _SbReadRunsOperation
{
  SbOperation parent_instance;

  char *path;
  SbRecentRuns *runs;
};

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  SbReadRunsOperation *self = SB_READ_RUNS_OPERATION (operation);
  g_autoptr (SbSession) session = sb_session_open (self->path, FALSE, error);

  if (session == NULL || (self->runs = sb_recent_runs_read (session, error)) == NULL)
    return FALSE;
  if (self->runs->len == 0)
    g_set_error_literal (error, SB_ERROR, SB_ERROR_FAILED, _ ("That session has no step tests."));
  return self->runs->len > 0;
}

static void
clear (SbReadRunsOperation *self)
{
  g_free (self->path);
  g_clear_pointer (&self->runs, sb_recent_runs_free);
}

SB_DEFINE_OPERATION (SbReadRunsOperation, sb_read_runs_operation, NULL, run, clear)

SbOperation *
sb_read_runs_operation_new (const char *path)
{
  SbReadRunsOperation *self = sb_operation_new (SB_TYPE_READ_RUNS_OPERATION, 0, 0);

  self->path = g_strdup (path);
  return SB_OPERATION (self);
}

const SbRecentRuns *
sb_read_runs_operation_get_runs (SbReadRunsOperation *self)
{
  return self->runs;
}
