/* Runs operations on files, so that neither a bus nor the window waits for the disk. */
#include "app/core/operations/executor.h"

static void
work (GTask *task, gpointer operation, gpointer data, GCancellable *cancellable)
{
  sb_operation_run_stage (operation, NULL);
  g_task_return_boolean (task, TRUE);
}

static void
on_worked (GObject *operation, GAsyncResult *result, gpointer data)
{
  sb_operation_end_stage (SB_OPERATION (operation), NULL);
}

static void
submit (SbOperation *operation, gpointer context)
{
  g_autoptr (GTask) task = g_task_new (operation, NULL, on_worked, NULL);

  g_task_run_in_thread (task, work);
}

static gboolean
remove_source (gpointer data)
{
  return G_SOURCE_REMOVE;
}

/* Sources of one priority are dispatched in order, so this comes before the task's end. */
static void
post (SbOperation *operation, GDestroyNotify func, gpointer data, gpointer context)
{
  g_autoptr (GSource) source = g_idle_source_new ();

  g_source_set_priority (source, G_PRIORITY_DEFAULT);
  g_source_set_callback (source, remove_source, data, func);
  g_source_attach (source, context);
}

void
sb_operation_run_async (SbOperation *self, GAsyncReadyCallback callback, gpointer data)
{
  static const SbExecutor executor = { .submit = submit, .post = post };

  sb_operation_start (self, &executor, g_main_context_get_thread_default (), callback, data);
}
