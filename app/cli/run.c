/* An operation on the terminal. */
#include "app/cli/cli.h"

#include "app/core/operations/executor.h"

#define SIGNAL_PERIOD_MS 50

static void
submit (SbOperation *operation, gpointer cli)
{
}

static void
post (SbOperation *operation, GDestroyNotify func, gpointer data, gpointer cli)
{
  func (data);
}

static void
keep_result (GObject *operation, GAsyncResult *result, gpointer kept)
{
  *(GAsyncResult **) kept = g_object_ref (result);
}

/* Takes `declined`. */
static gboolean
finish (SbOperation *operation, GAsyncResult **result, GError *declined, GError **error)
{
  g_autoptr (GError) answer = declined;
  g_autoptr (GError) cause = NULL;
  gboolean done;

  while (*result == NULL)
    g_main_context_iteration (NULL, TRUE);
  done = sb_operation_run_finish (operation, *result, &cause);
  if (answer != NULL && g_error_matches (cause, SB_ERROR, SB_ERROR_CANCELLED))
    g_propagate_error (error, g_steal_pointer (&answer));
  else if (!done)
    g_propagate_error (error, g_steal_pointer (&cause));
  return done;
}

gboolean
cli_run (Cli *cli, gpointer operation, CliAnswer answer, GError **error)
{
  static const SbExecutor executor = { .submit = submit, .post = post };
  GCancellable *cancellable = cli->cancellable;
  g_autoptr (GAsyncResult) result = NULL;
  GError *declined = NULL;

  cli->cancellable = sb_operation_get_cancellable (operation);
  if (cli_is_signalled ())
    sb_operation_cancel (operation);
  sb_operation_start (operation, &executor, cli, keep_result, &result);
  while (sb_operation_get_state (operation) != SB_OPERATION_ENDED)
    if (sb_operation_get_state (operation) == SB_OPERATION_WORKING)
      {
        sb_operation_run_stage (operation, cli->bus);
        sb_operation_end_stage (operation, NULL);
        if (sb_operation_get_handle (operation) != 0)
          cli->motor = sb_bus_get_motor (cli->bus, sb_operation_get_handle (operation));
      }
    else
      {
        g_clear_error (&declined);
        sb_operation_answer (operation, sb_operation_get_question (operation),
                             answer (cli, operation, &declined));
      }
  cli->cancellable = cancellable;
  sb_bus_set_cancellable (cli->bus, cancellable);
  return finish (operation, &result, declined, error);
}

static gboolean
pass_signal_on (gpointer operation)
{
  if (cli_is_signalled ())
    sb_operation_cancel (operation);
  return G_SOURCE_CONTINUE;
}

static void
show_progress (SbOperation *operation)
{
  if (sb_operation_get_fraction (operation) >= 0)
    cli_show_progress (sb_operation_get_fraction (operation));
}

void
cli_follow_progress (SbOperation *operation)
{
  g_signal_connect (operation, "notify::fraction", G_CALLBACK (show_progress), NULL);
}

gboolean
cli_run_on_files (Cli *cli, gpointer operation, GError **error)
{
  guint source = g_timeout_add (SIGNAL_PERIOD_MS, pass_signal_on, operation);
  g_autoptr (GAsyncResult) result = NULL;
  gboolean done;

  cli_catch_signals ();
  cli_follow_progress (operation);
  sb_operation_run_async (operation, keep_result, &result);
  done = finish (operation, &result, NULL, error);
  cli_end_progress ();
  g_source_remove (source);
  return done;
}
