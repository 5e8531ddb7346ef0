#include "app/core/operations/open.h"

#include "app/core/base/storage.h"
#include "app/core/operations/define.h"
#include "app/core/operations/files.h"
#include "proto/error.h"

struct _SbOpenOperation
{
  SbOperation parent_instance;

  char *path;
  const SbProtocol *protocol;
  GError *doubt;
  gboolean is_log;
  SbImportResult import;
  SbSnapshot *snapshot;
};

static gboolean
import_log (SbOperation *operation, SbBus *bus, GError **error)
{
  SbOpenOperation *self = SB_OPEN_OPERATION (operation);
  SbImportOptions options = { self->protocol, .mode = SB_FILE_AUTOMATIC,
                              .progress = sb_operation_make_progress (operation) };
  g_autofree char *path = sb_storage_make_path ("sessions", "imported", SB_SESSION_SUFFIX, error);

  self->is_log = TRUE;
  g_clear_error (&self->doubt);
  if (path == NULL)
    return FALSE;
  if (sb_import (self->path, path, &options, &self->import, &self->doubt))
    return (self->snapshot = sb_snapshot_read (path, error)) != NULL;
  if (sb_id_set_is_empty (self->import.doubtful))
    {
      g_propagate_error (error, g_steal_pointer (&self->doubt));
      return FALSE;
    }
  sb_operation_ask (operation, import_log, NULL);
  return TRUE;
}

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  SbOpenOperation *self = SB_OPEN_OPERATION (operation);
  g_autoptr (GError) cause = NULL;

  self->snapshot = sb_snapshot_read (self->path, &cause);
  if (g_error_matches (cause, SB_ERROR, SB_ERROR_UNSUPPORTED))
    return import_log (operation, bus, error);
  if (cause != NULL)
    g_propagate_error (error, g_steal_pointer (&cause));
  return self->snapshot != NULL;
}

static void
clear (SbOpenOperation *self)
{
  g_free (self->path);
  g_clear_error (&self->doubt);
  g_clear_pointer (&self->snapshot, sb_snapshot_free);
}

SB_DEFINE_OPERATION (SbOpenOperation, sb_open_operation, NULL, run, clear)

SbOperation *
sb_open_operation_new (const char *path)
{
  SbOpenOperation *self = sb_operation_new (SB_TYPE_OPEN_OPERATION, 0, 0);

  self->path = g_strdup (path);
  return SB_OPERATION (self);
}

const char *
sb_open_operation_get_doubt (SbOpenOperation *self)
{
  return self->doubt->message;
}

void
sb_open_operation_set_protocol (SbOpenOperation *self, const SbProtocol *protocol)
{
  self->protocol = protocol;
}

const SbImportResult *
sb_open_operation_get_import (SbOpenOperation *self)
{
  return self->is_log ? &self->import : NULL;
}

SbSnapshot *
sb_open_operation_steal_snapshot (SbOpenOperation *self)
{
  return g_steal_pointer (&self->snapshot);
}
