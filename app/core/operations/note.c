#include "app/core/operations/note.h"

#include "app/core/operations/define.h"
#include "app/core/session/edit.h"

struct _SbNoteOperation
{
  SbOperation parent_instance;

  char *path;
  gint64 time_us;
  gint64 motor_row;
  char *text;
};

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  const SbNoteOperation *self = SB_NOTE_OPERATION (operation);

  return sb_session_add_note (self->path, self->time_us, self->motor_row, self->text, error);
}

static void
clear (SbNoteOperation *self)
{
  g_free (self->path);
  g_free (self->text);
}

SB_DEFINE_OPERATION (SbNoteOperation, sb_note_operation, NULL, run, clear)

SbOperation *
sb_note_operation_new (const char *path, gint64 time_us, gint64 motor_row, const char *text)
{
  SbNoteOperation *self = sb_operation_new (SB_TYPE_NOTE_OPERATION, 0, 0);

  self->path = g_strdup (path);
  self->time_us = time_us;
  self->motor_row = motor_row;
  self->text = g_strdup (text);
  return SB_OPERATION (self);
}
