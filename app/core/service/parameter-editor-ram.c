/* The editor's writes to RAM: applying, undoing and sliding. */
#include "app/core/service/parameter-editor-private.h"

static void
write_ram (SbParameterEditor *self, GArray *edits, Job job)
{
  g_autoptr (SbWriteOperation) write = NULL;

  g_return_if_fail (edits != NULL);

  write =
      job.is_from_flash
          ? sb_write_operation_new_from_flash (sb_parameter_editor_get_motor (self)->handle, edits)
          : sb_write_operation_new (sb_parameter_editor_get_motor (self)->handle, SB_STORE_RAM,
                                    edits);
  job.operation = SB_OPERATION (write);
  sb_parameter_editor_start (self, job, NULL, NULL);
}

void
sb_parameter_editor_write (SbParameterEditor *self, GArray *edits)
{
  write_ram (self, edits, (Job){ 0 });
}

void
sb_parameter_editor_apply (SbParameterEditor *self)
{
  g_autoptr (GArray) edits = sb_typed_edits_list (self->edits, SB_STORE_RAM, NULL);

  if (edits != NULL && edits->len > 0)
    sb_parameter_editor_write (self, edits);
}

gboolean
sb_parameter_editor_has_pending (SbParameterEditor *self)
{
  g_autoptr (GArray) edits = sb_typed_edits_list (self->edits, SB_STORE_RAM, NULL);

  return edits == NULL || edits->len > 0;
}

static gboolean
is_writing_ram (SbParameterEditor *self)
{
  return SB_IS_WRITE_OPERATION (self->job.operation) &&
         sb_write_operation_is_ram_edit (SB_WRITE_OPERATION (self->job.operation));
}

static void
return_result (GObject *editor, GAsyncResult *result, gpointer data)
{
  g_autoptr (GTask) task = data;
  GError *error = NULL;

  if (g_task_propagate_boolean (G_TASK (result), &error))
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, error);
}

/* Takes `applier`. */
static void
apply_for (SbParameterEditor *self, GTask *applier)
{
  g_autoptr (GTask) task = applier;
  g_autoptr (GError) error = NULL;
  g_autoptr (GArray) edits = sb_typed_edits_list (self->edits, SB_STORE_RAM, &error);
  g_autoptr (SbWriteOperation) write = NULL;

  if (edits == NULL)
    g_task_return_error (task, g_steal_pointer (&error));
  else if (is_writing_ram (self))
    g_queue_push_tail (&self->appliers, g_steal_pointer (&task));
  else if (edits->len == 0)
    g_task_return_boolean (task, TRUE);
  else
    {
      write = sb_write_operation_new (sb_parameter_editor_get_motor (self)->handle, SB_STORE_RAM,
                                      edits);
      sb_parameter_editor_start (self, (Job){ .operation = SB_OPERATION (write), .is_quiet = TRUE },
                                 return_result, g_steal_pointer (&task));
    }
}

/* `error` is that of the write that they have waited for. */
static void
resume_appliers (SbParameterEditor *self, const GError *error)
{
  for (guint n_left = self->appliers.length; n_left > 0; n_left--)
    {
      g_autoptr (GTask) task = g_queue_pop_head (&self->appliers);

      if (error != NULL)
        g_task_return_error (task, g_error_copy (error));
      else
        apply_for (self, g_steal_pointer (&task));
    }
}

void
sb_parameter_editor_apply_async (SbParameterEditor *self,
                                 GAsyncReadyCallback callback,
                                 gpointer data)
{
  apply_for (self, g_task_new (self, NULL, callback, data));
}

gboolean
sb_parameter_editor_apply_finish (SbParameterEditor *self, GAsyncResult *result, GError **error)
{
  return sb_parameter_editor_run_finish (self, result, error);
}

void
sb_parameter_editor_start_from_flash (SbParameterEditor *self)
{
  g_autoptr (GArray) none = g_array_new (FALSE, FALSE, sizeof (SbEdit));

  write_ram (self, none, (Job){ .is_from_flash = TRUE });
}

gboolean
sb_parameter_editor_can_undo (SbParameterEditor *self)
{
  return sb_undo_history_get_undo (self->history) != NULL;
}

gboolean
sb_parameter_editor_can_redo (SbParameterEditor *self)
{
  return sb_undo_history_get_redo (self->history) != NULL;
}

void
sb_parameter_editor_undo (SbParameterEditor *self)
{
  GArray *edits = sb_undo_history_get_undo (self->history);

  write_ram (self, edits, (Job){ .replayed = edits });
}

void
sb_parameter_editor_redo (SbParameterEditor *self)
{
  GArray *edits = sb_undo_history_get_redo (self->history);

  write_ram (self, edits, (Job){ .replayed = edits });
}

gboolean
sb_parameter_editor_get_live (SbParameterEditor *self)
{
  return self->live;
}

void
sb_parameter_editor_set_live (SbParameterEditor *self, gboolean live)
{
  if (self->live == live)
    return;
  self->live = live;
  g_array_set_size (self->slides, 0);
  g_object_notify (G_OBJECT (self), "live");
}

static void
write_next_slide (SbParameterEditor *self)
{
  g_autoptr (GArray) edits = g_array_new (FALSE, FALSE, sizeof (SbEdit));
  Slide slide;

  if (self->slides->len == 0 || sb_parameter_editor_is_busy (self))
    return;
  slide = g_array_index (self->slides, Slide, 0);
  g_array_remove_index (self->slides, 0);
  write_ram (self, g_array_append_val (edits, slide.edit),
             (Job){ .drag = slide.drag, .is_quiet = TRUE });
}

static void
queue_slide (SbParameterEditor *self, const SbParameter *parameter, double raw)
{
  Slide slide = { { parameter, raw }, self->drag };

  for (guint i = self->slides->len; i-- > 0;)
    if (g_array_index (self->slides, Slide, i).edit.parameter == parameter)
      g_array_remove_index (self->slides, i);
  g_array_append_val (self->slides, slide);
  write_next_slide (self);
}

void
sb_parameter_editor_slide (SbParameterEditor *self, const SbParameter *parameter, double raw)
{
  if (!self->live)
    return;
  queue_slide (self, parameter, raw);
  sb_typed_edits_discard (self->edits, parameter);
}

/* The text stays until the motor has it, so that the next step starts from it. */
void
sb_parameter_editor_nudge (SbParameterEditor *self, const SbSetting *setting, int n_steps)
{
  const SbParameter *parameter = setting->parameter;
  double raw = sb_typed_edits_nudge (self->edits, setting, n_steps);

  if (self->live && !isnan (raw))
    queue_slide (self, parameter, raw);
}

void
sb_parameter_editor_end_drag (SbParameterEditor *self)
{
  self->drag++;
}

void
sb_parameter_editor_resume_writes (SbParameterEditor *self, const GError *error)
{
  write_next_slide (self);
  resume_appliers (self, error);
}
