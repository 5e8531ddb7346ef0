#include "app/core/operations/export.h"

#include "app/core/operations/define.h"
#include "app/core/operations/files.h"

struct _SbExportOperation
{
  SbOperation parent_instance;

  char *session_path;
  char *path;
  SbExportOptions options;
  guint64 n_rows;
  gboolean is_timed;
};

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  SbExportOperation *self = SB_EXPORT_OPERATION (operation);
  g_autoptr (SbSession) session = NULL;

  sb_await_recorder (self->session_path);
  session = sb_session_open (self->session_path, FALSE, error);
  if (session == NULL)
    return FALSE;
  self->is_timed = session->timed;
  self->options.progress = sb_operation_make_progress (operation);
  return sb_export (session, self->path, &self->options, &self->n_rows, error);
}

static void
clear (SbExportOperation *self)
{
  g_free (self->session_path);
  g_free (self->path);
}

SB_DEFINE_OPERATION (SbExportOperation, sb_export_operation, NULL, run, clear)

SbOperation *
sb_export_operation_new (const char *session_path, const char *path, const SbExportOptions *options)
{
  SbExportOperation *self = sb_operation_new (SB_TYPE_EXPORT_OPERATION, 0, 0);

  self->session_path = g_strdup (session_path);
  self->path = g_strdup (path);
  self->options = *options;
  return SB_OPERATION (self);
}

guint64
sb_export_operation_count_rows (SbExportOperation *self)
{
  return self->n_rows;
}

gboolean
sb_export_operation_is_timed (SbExportOperation *self)
{
  return self->is_timed;
}
