/* An operation on the terminal. */
#include "app/cli/cli.h"

static void
keep_result (GObject *operation, GAsyncResult *result, gpointer kept)
{
  *(GAsyncResult **) kept = g_object_ref (result);
}

static void
take_motor (Cli *cli, SbOperation *operation)
{
  if (sb_operation_get_motor (operation) == NULL)
    return;
  cli->latest_motor = *sb_operation_get_motor (operation);
  cli->motor = &cli->latest_motor;
}

/* Questions are asked from here, and not from the signal, since no dispatch may wait for the user.
 */
static gboolean
finish (Cli *cli, SbOperation *operation, GAsyncResult **result, CliAnswer answer, GError **error)
{
  g_autoptr (GError) declined = NULL;
  g_autoptr (GError) cause = NULL;
  guint question;
  gboolean done;

  while (*result == NULL)
    if (cli_is_signalled () &&
        !g_cancellable_is_cancelled (sb_operation_get_cancellable (operation)))
      sb_operation_cancel (operation);
    else if ((question = sb_operation_get_question (operation)) != 0)
      {
        take_motor (cli, operation);
        g_clear_error (&declined);
        sb_operation_answer (operation, question,
                             answer != NULL && answer (cli, operation, &declined));
      }
    else
      g_main_context_iteration (NULL, TRUE);
  take_motor (cli, operation);
  done = sb_operation_run_finish (operation, *result, &cause);
  if (declined != NULL && g_error_matches (cause, SB_ERROR, SB_ERROR_CANCELLED))
    g_propagate_error (error, g_steal_pointer (&declined));
  else if (!done)
    g_propagate_error (error, g_steal_pointer (&cause));
  return done;
}

gboolean
cli_run (Cli *cli, gpointer operation, CliAnswer answer, GError **error)
{
  g_autoptr (GAsyncResult) result = NULL;

  if (cli_is_signalled ())
    sb_operation_cancel (operation);
  sb_live_source_run_async (cli->source, operation, keep_result, &result);
  return finish (cli, operation, &result, answer, error);
}

gboolean
cli_run_to_end (Cli *cli, gpointer operation, GError **error)
{
  g_autoptr (GAsyncResult) result = NULL;

  sb_live_source_run_async (cli->source, operation, keep_result, &result);
  while (result == NULL)
    g_main_context_iteration (NULL, TRUE);
  return sb_operation_run_finish (operation, result, error);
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
  g_autoptr (GAsyncResult) result = NULL;
  gboolean done;

  cli_catch_signals ();
  cli_follow_progress (operation);
  sb_operation_run_async (operation, keep_result, &result);
  done = finish (cli, operation, &result, NULL, error);
  cli_end_progress ();
  return done;
}

static void
forget_timer (gpointer timer)
{
  *(guint *) timer = 0;
}

gboolean
cli_wait (Cli *cli, gint64 end_us, guint slice_ms)
{
  gint64 left_us = end_us - g_get_monotonic_time ();
  guint timer = 0;

  if (left_us <= 0 || cli_is_signalled ())
    return FALSE;
  timer = g_timeout_add_once ((guint) MIN (left_us / 1000 + 1, slice_ms), forget_timer, &timer);
  while (timer != 0 && !cli_is_signalled ())
    g_main_context_iteration (NULL, TRUE);
  g_clear_handle_id (&timer, g_source_remove);
  sb_source_dispatch (SB_SOURCE (cli->source));
  return TRUE;
}
