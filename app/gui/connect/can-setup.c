#include "app/gui/connect/can-setup.h"

#include "proto/error.h"

#define HELPER_FAILED 1 /* pkexec's own statuses are 126 and 127 */

gboolean
sb_can_setup_applies (const SbAddress *address, const GError *cause)
{
  return address->kind == SB_LINK_SOCKETCAN &&
         g_error_matches (cause, SB_ERROR, SB_ERROR_PERMISSION) &&
         sb_is_usual_can_bitrate (address->bitrate);
}

static void
on_ended (GObject *source, GAsyncResult *result, gpointer data)
{
  GSubprocess *process = G_SUBPROCESS (source);
  g_autoptr (GTask) task = data;
  g_autofree char *said = NULL;
  GError *error = NULL;

  if (!g_subprocess_communicate_utf8_finish (process, result, NULL, &said, &error))
    {
      g_subprocess_send_signal (process, SIGTERM);
      g_task_return_error (task, error);
    }
  else if (g_subprocess_get_successful (process))
    g_task_return_boolean (task, TRUE);
  else if (g_subprocess_get_if_exited (process) &&
           g_subprocess_get_exit_status (process) == HELPER_FAILED && *g_strstrip (said) != '\0')
    g_task_return_new_error (task, SB_ERROR, SB_ERROR_FAILED, "%s", said);
  else
    g_task_return_new_error (task, SB_ERROR, SB_ERROR_PERMISSION, "%s", said);
}

void
sb_can_setup_start (const char *helper,
                    const SbAddress *address,
                    GCancellable *cancellable,
                    GAsyncReadyCallback done,
                    gpointer data)
{
  g_autoptr (GTask) task = g_task_new (NULL, cancellable, done, data);
  g_autofree char *rate = g_strdup_printf ("%u", address->bitrate);
  g_autoptr (GSubprocess) process = NULL;
  GError *error = NULL;

  /* Without the option, pkexec may ask on a terminal that nobody is looking at. */
  if (g_file_test (helper, G_FILE_TEST_IS_EXECUTABLE))
    process = g_subprocess_new (G_SUBPROCESS_FLAGS_STDERR_PIPE, &error, "pkexec",
                                "--disable-internal-agent", helper, address->device, rate, NULL);
  else
    g_set_error_literal (&error, SB_ERROR, SB_ERROR_NOT_FOUND, helper);

  if (process != NULL)
    g_subprocess_communicate_utf8_async (process, NULL, cancellable, on_ended,
                                         g_steal_pointer (&task));
  else
    g_task_return_error (task, error);
}

gboolean
sb_can_setup_finish (GAsyncResult *result, GError **error)
{
  return g_task_propagate_boolean (G_TASK (result), error);
}
