#include "app/core/operations/read-frames.h"

#include "app/core/operations/define.h"
#include "app/core/session/session.h"

struct _SbReadFramesOperation
{
  SbOperation parent_instance;

  char *path;
  gint64 until_us;
  guint n_frames;
  GArray *frames;
};

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  SbReadFramesOperation *self = SB_READ_FRAMES_OPERATION (operation);
  g_autoptr (SbSession) session = sb_session_open (self->path, FALSE, error);

  if (session != NULL)
    self->frames = sb_session_read_frames (session, self->until_us, self->n_frames, error);
  return self->frames != NULL;
}

static void
clear (SbReadFramesOperation *self)
{
  g_free (self->path);
  g_clear_pointer (&self->frames, g_array_unref);
}

SB_DEFINE_OPERATION (SbReadFramesOperation, sb_read_frames_operation, NULL, run, clear)

SbOperation *
sb_read_frames_operation_new (const char *path, gint64 until_us, guint n_frames)
{
  SbReadFramesOperation *self = sb_operation_new (SB_TYPE_READ_FRAMES_OPERATION, 0, 0);

  self->path = g_strdup (path);
  self->until_us = until_us;
  self->n_frames = n_frames;
  return SB_OPERATION (self);
}

const GArray *
sb_read_frames_operation_get_frames (SbReadFramesOperation *self)
{
  return self->frames;
}
