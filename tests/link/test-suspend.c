/* The suspend lock, against a mock logind on a bus of the test's own. */
#include "app/core/safety/suspend.h"
#include "proto/sim/server.h"
#include "tests/link/support.h"

#include <fcntl.h>
#include <gio/gio.h>
#include <poll.h>
#include <unistd.h>

#define SILENCE "silence"
#define NO_DESCRIPTOR "no descriptor"

typedef struct
{
  GTestDBus *bus;
  GDBusConnection *connection;
  const char *answer;    /* NULL for a lock, one of the words above, or a D-Bus error's name */
  GAsyncQueue *requests; /* the arguments, as text */
  int pipe_fds[2];       /* the lock is the end that writes, as in logind */
} Logind;

static GDBusMessage *
make_reply (Logind *self, GDBusMessage *call)
{
  g_autoptr (GUnixFDList) fds = NULL;
  GDBusMessage *reply;

  if (self->answer != NULL && !g_str_equal (self->answer, NO_DESCRIPTOR))
    return g_dbus_message_new_method_error_literal (call, self->answer, "Not\nyou");
  reply = g_dbus_message_new_method_reply (call);
  g_dbus_message_set_body (reply, g_variant_new ("(h)", 0));
  if (self->answer == NULL)
    {
      fds = g_unix_fd_list_new_from_array (&self->pipe_fds[1], 1);
      self->pipe_fds[1] = -1;
      g_dbus_message_set_unix_fd_list (reply, fds);
    }
  return reply;
}

/* A filter runs on GDBus's own thread, so the mock needs no main loop either. */
static GDBusMessage *
on_message (GDBusConnection *connection, GDBusMessage *message, gboolean incoming, gpointer data)
{
  g_autoptr (GDBusMessage) reply = NULL;
  Logind *self = data;

  if (!incoming || g_strcmp0 (g_dbus_message_get_member (message), "Inhibit") != 0)
    return message;
  g_assert_cmpstr (g_dbus_message_get_path (message), ==, "/org/freedesktop/login1");
  g_assert_cmpstr (g_dbus_message_get_interface (message), ==, "org.freedesktop.login1.Manager");
  g_assert_false (g_dbus_message_get_flags (message) &
                  G_DBUS_MESSAGE_FLAGS_ALLOW_INTERACTIVE_AUTHORIZATION);
  if (g_strcmp0 (self->answer, SILENCE) != 0)
    reply = make_reply (self, message);
  g_async_queue_push (self->requests, g_variant_print (g_dbus_message_get_body (message), FALSE));
  if (reply != NULL)
    g_dbus_connection_send_message (connection, reply, G_DBUS_SEND_MESSAGE_FLAGS_NONE, NULL, NULL);
  g_object_unref (message);
  return NULL;
}

static void
set_up (Logind *self, gconstpointer answer)
{
  const char *address;

  self->answer = answer;
  self->requests = g_async_queue_new_full (g_free);
  self->bus = g_test_dbus_new (G_TEST_DBUS_NONE);
  g_test_dbus_up (self->bus);
  g_assert_no_errno (pipe2 (self->pipe_fds, O_CLOEXEC));
  address = g_test_dbus_get_bus_address (self->bus);
  g_setenv ("DBUS_SYSTEM_BUS_ADDRESS", address, TRUE);
  self->connection =
      g_dbus_connection_new_for_address_sync (address,
                                              G_DBUS_CONNECTION_FLAGS_AUTHENTICATION_CLIENT |
                                                  G_DBUS_CONNECTION_FLAGS_MESSAGE_BUS_CONNECTION,
                                              NULL, NULL, NULL);
  g_dbus_connection_add_filter (self->connection, on_message, self, NULL);
}

static void
tear_down (Logind *self, gconstpointer answer)
{
  g_dbus_connection_close_sync (self->connection, NULL, NULL);
  g_object_unref (self->connection);
  g_test_dbus_down (self->bus);
  g_object_unref (self->bus);
  g_async_queue_unref (self->requests);
  close (self->pipe_fds[0]);
  if (self->pipe_fds[1] >= 0)
    close (self->pipe_fds[1]);
}

static void
own_name (Logind *self)
{
  g_autoptr (GVariant) reply = g_dbus_connection_call_sync (
      self->connection, "org.freedesktop.DBus", "/org/freedesktop/DBus", "org.freedesktop.DBus",
      "RequestName", g_variant_new ("(su)", "org.freedesktop.login1", 0), NULL,
      G_DBUS_CALL_FLAGS_NONE, -1, NULL, NULL);

  g_assert_nonnull (reply);
}

static gboolean
is_released_within (const Logind *self, int timeout_ms)
{
  return poll (&(struct pollfd){ self->pipe_fds[0], POLLIN }, 1, timeout_ms) == 1;
}

static void
test_holds_until_freed (Logind *self, gconstpointer answer)
{
  g_autoptr (GSubprocess) child = NULL;
  g_autoptr (GError) error = NULL;
  g_autofree char *request = NULL;
  SbSuspendLock *lock;

  own_name (self);
  lock = sb_suspend_lock_new (&error);
  g_assert_no_error (error);
  request = g_async_queue_try_pop (self->requests);
  g_assert_cmpstr (request, ==,
                   "('sleep:idle:handle-lid-switch', 'Servobench', 'A motor is armed', 'block')");
  g_assert_false (is_released_within (self, 200));

  /* A child that lives on must not keep it. */
  child = g_subprocess_new (G_SUBPROCESS_FLAGS_INHERIT_FDS | G_SUBPROCESS_FLAGS_STDIN_PIPE, NULL,
                            "cat", NULL);
  sb_suspend_lock_free (lock);
  g_assert_true (is_released_within (self, PATIENCE_US / 1000));
  g_subprocess_force_exit (child);
  g_subprocess_wait (child, NULL, NULL);
}

static gpointer
serve (gpointer server)
{
  sb_sim_server_run (server, NULL);
  return NULL;
}

static void
test_held_during_a_move (Logind *self, gconstpointer answer)
{
  g_autoptr (SbSimBench) bench = sb_sim_bench_new (SB_MEDIUM_CAN, 1);
  SbSimMotor *motor = sb_sim_bench_add (bench, 1, "lk-can", NULL);
  g_autoptr (SbClock) clock = sb_clock_new_real ();
  g_autoptr (SbSimServer) server = sb_sim_server_new_pty (bench, clock, NULL);
  g_autofree char *bus = g_strconcat ("slcan:", sb_sim_server_get_path (server), NULL);
  GThread *thread = g_thread_new ("server", serve, server);
  g_autoptr (GSubprocessLauncher) launcher = g_subprocess_launcher_new (
      G_SUBPROCESS_FLAGS_STDOUT_SILENCE | G_SUBPROCESS_FLAGS_STDERR_SILENCE);
  g_autoptr (GSubprocess) move = NULL;

  own_name (self);
  g_subprocess_launcher_setenv (launcher, "XDG_CONFIG_HOME", g_get_user_config_dir (), TRUE);
  g_subprocess_launcher_setenv (launcher, "XDG_STATE_HOME", g_get_user_state_dir (), TRUE);
  move = g_subprocess_launcher_spawn (launcher, NULL, g_getenv ("SERVOBENCH_CLI"), "move", "--bus",
                                      bus, "--id", "1", "--speed", "90", "--for", "30", "--timeout",
                                      "500", "--yes", NULL);
  for (guint i = 0; i < PATIENCE_US / 10000 && !sb_sim_motor_get_state (motor).driven; i++)
    g_usleep (10000);
  g_assert_cmpint (g_async_queue_length (self->requests), ==, 1);
  g_assert_false (is_released_within (self, 50));
  g_subprocess_send_signal (move, SIGINT);
  g_assert_true (is_released_within (self, PATIENCE_US / 1000));
  g_assert_false (sb_sim_motor_get_state (motor).driven);

  g_subprocess_wait (move, NULL, NULL);
  sb_sim_server_quit (server);
  g_thread_join (thread);
}

static void
assert_no_complaint (void)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (SbSuspendLock) lock = sb_suspend_lock_new (&error);

  g_assert_no_error (error);
  g_assert_nonnull (lock);
}

static void
assert_complaint (SbError code, const char *pattern)
{
  gint64 start_us = g_get_monotonic_time ();
  g_autoptr (GError) error = NULL;
  g_autoptr (SbSuspendLock) lock = sb_suspend_lock_new (&error);

  g_assert_null (lock);
  assert_message (error, code, pattern);
  g_assert_cmpint (g_get_monotonic_time () - start_us, <, 5 * G_TIME_SPAN_SECOND);
}

static void
test_no_logind (Logind *self, gconstpointer answer)
{
  assert_no_complaint ();
}

static void
test_refusal (Logind *self, gconstpointer answer)
{
  own_name (self);
  assert_complaint (SB_ERROR_PERMISSION, "Cannot keep this computer awake (Not?you)*");
}

static void
test_failure (Logind *self, gconstpointer answer)
{
  own_name (self);
  assert_complaint (SB_ERROR_FAILED, "Cannot keep this computer awake*");
}

static void
test_missing_or_stalled_bus (void)
{
  g_autofree char *folder = g_dir_make_tmp (NULL, NULL);
  g_autofree char *path = g_build_filename (folder, "bus", NULL);
  g_autofree char *address = g_strconcat ("unix:path=", path, NULL);
  g_autoptr (GSocketAddress) place = g_unix_socket_address_new (path);
  g_autoptr (GSocket) listener = g_socket_new (G_SOCKET_FAMILY_UNIX, G_SOCKET_TYPE_STREAM, 0, NULL);

  g_setenv ("DBUS_SYSTEM_BUS_ADDRESS", address, TRUE);
  assert_no_complaint ();

  g_assert_true (g_socket_bind (listener, place, FALSE, NULL) && g_socket_listen (listener, NULL));
  assert_complaint (SB_ERROR_FAILED, "Cannot keep this computer awake*");
  g_assert_no_errno (unlink (path));
  g_assert_no_errno (rmdir (folder));
}

static void
add_test (const char *name, const char *answer, void (*test) (Logind *, gconstpointer))
{
  g_test_add (name, Logind, answer, set_up, test, tear_down);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
  g_test_add_func ("/suspend/missing-or-stalled-bus", test_missing_or_stalled_bus);
  add_test ("/suspend/holds-until-freed", NULL, test_holds_until_freed);
  add_test ("/suspend/held-during-a-move", NULL, test_held_during_a_move);
  add_test ("/suspend/no-logind", NULL, test_no_logind);
  add_test ("/suspend/denied", "org.freedesktop.DBus.Error.AccessDenied", test_refusal);
  add_test ("/suspend/needs-a-password",
            "org.freedesktop.DBus.Error.InteractiveAuthorizationRequired", test_refusal);
  add_test ("/suspend/silent-logind", SILENCE, test_failure);
  add_test ("/suspend/no-descriptor", NO_DESCRIPTOR, test_failure);
  return g_test_run ();
}
