#include "app/gui/common/motor-saver.h"

#include "app/core/inventory/profile-edit.h"

typedef struct
{
  const SbMotorSaver *saver;
  SbMotor before;
  SbMotor motor;
} Save;

/* In a thread of its own, since Escape must never wait for the disk. */
static void
store (GTask *task, gpointer dialog, gpointer data, GCancellable *cancellable)
{
  const Save *save = data;
  GError *error = NULL;

  if (sb_motor_save_profile (&save->before, &save->motor, &error))
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, error);
}

static void
on_stored (GObject *dialog, GAsyncResult *result, gpointer data)
{
  g_autoptr (SbLiveSource) source = data;
  const Save *save = g_task_get_task_data (G_TASK (result));
  SbScheduler *scheduler = sb_live_source_get_scheduler (source);
  g_autoptr (GError) error = NULL;

  if (g_task_propagate_boolean (G_TASK (result), &error))
    sb_scheduler_call (scheduler, save->saver->apply, g_memdup2 (&save->motor, sizeof save->motor),
                       g_free);

  /* It may have been closed meanwhile. */
  if (!gtk_widget_get_realized (GTK_WIDGET (dialog)))
    return;
  if (error == NULL)
    gtk_window_destroy (GTK_WINDOW (dialog));
  else
    save->saver->failed (GTK_WINDOW (dialog), error);
}

void
sb_motor_saver_run (const SbMotorSaver *self,
                    GtkWindow *dialog,
                    SbLiveSource *source,
                    const SbMotor *before,
                    const SbMotor *after)
{
  g_autoptr (GTask) task = g_task_new (dialog, NULL, on_stored, g_object_ref (source));
  Save save = { self, *before, *after };

  g_task_set_task_data (task, g_memdup2 (&save, sizeof save), g_free);
  g_task_run_in_thread (task, store);
}
