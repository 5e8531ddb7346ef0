#include "app/core/operations/label-session.h"

#include "app/core/operations/define.h"
#include "app/core/session/edit.h"

struct _SbLabelSessionOperation
{
  SbOperation parent_instance;

  char *path;
  char *name;
  char *annotation;
  gboolean is_kept;
};

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  const SbLabelSessionOperation *self = SB_LABEL_SESSION_OPERATION (operation);

  return sb_session_label (self->path, &(SbLabels){ self->name, self->annotation, &self->is_kept },
                           error);
}

static void
clear (SbLabelSessionOperation *self)
{
  g_free (self->path);
  g_free (self->name);
  g_free (self->annotation);
}

SB_DEFINE_OPERATION (SbLabelSessionOperation, sb_label_session_operation, NULL, run, clear)

SbOperation *
sb_label_session_operation_new (const char *path,
                                const char *name,
                                const char *annotation,
                                gboolean is_kept)
{
  SbLabelSessionOperation *self = sb_operation_new (SB_TYPE_LABEL_SESSION_OPERATION, 0, 0);

  self->path = g_strdup (path);
  self->name = g_strdup (name);
  self->annotation = g_strdup (annotation);
  self->is_kept = is_kept;
  return SB_OPERATION (self);
}
