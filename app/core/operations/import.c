#include "app/core/operations/import.h"

#include "app/core/operations/define.h"
#include "app/core/operations/files.h"

struct _SbImportOperation
{
  SbOperation parent_instance;

  char *log_path;
  char *session_path;
  SbImportOptions options;
  SbImportResult result;
};

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  SbImportOperation *self = SB_IMPORT_OPERATION (operation);

  self->options.progress = sb_operation_make_progress (operation);
  return sb_import (self->log_path, self->session_path, &self->options, &self->result, error);
}

static void
clear (SbImportOperation *self)
{
  g_free (self->log_path);
  g_free (self->session_path);
}

SB_DEFINE_OPERATION (SbImportOperation, sb_import_operation, NULL, run, clear)

SbOperation *
sb_import_operation_new (const char *log_path,
                         const char *session_path,
                         const SbImportOptions *options)
{
  SbImportOperation *self = sb_operation_new (SB_TYPE_IMPORT_OPERATION, 0, 0);

  self->log_path = g_strdup (log_path);
  self->session_path = g_strdup (session_path);
  self->options = *options;
  return SB_OPERATION (self);
}

const SbImportResult *
sb_import_operation_get_result (SbImportOperation *self)
{
  return &self->result;
}
