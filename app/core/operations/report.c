#include "app/core/operations/report.h"

#include "app/core/formats/report.h"
#include "app/core/operations/define.h"
#include "app/core/operations/files.h"

struct _SbReportOperation
{
  SbOperation parent_instance;

  char *session_path;
  char *path;
  GStrv notes;
  gboolean replace;
};

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  const SbReportOperation *self = SB_REPORT_OPERATION (operation);

  sb_await_recorder (self->session_path);
  return sb_report_write (self->session_path, self->path, (const char *const *) self->notes,
                          self->replace, error);
}

static void
clear (SbReportOperation *self)
{
  g_free (self->session_path);
  g_free (self->path);
  g_strfreev (self->notes);
}

SB_DEFINE_OPERATION (SbReportOperation, sb_report_operation, NULL, run, clear)

SbOperation *
sb_report_operation_new (const char *session_path,
                         const char *path,
                         const char *const *notes,
                         gboolean replace)
{
  SbReportOperation *self = sb_operation_new (SB_TYPE_REPORT_OPERATION, 0, 0);

  self->session_path = g_strdup (session_path);
  self->path = g_strdup (path);
  self->notes = g_strdupv ((GStrv) notes);
  self->replace = replace;
  return SB_OPERATION (self);
}
