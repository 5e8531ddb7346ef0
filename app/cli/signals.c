/* The signals that ask the program to end. */
#include "app/cli/cli.h"

#include <errno.h>
#include <glib-unix.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/eventfd.h>

static atomic_bool signalled;
static pthread_t main_thread;
static int wake_fd = -1;

static void
on_signal (int number)
{
  int saved_errno = errno;

  signalled = TRUE;
  eventfd_write (wake_fd, 1);
  /* Only there does it interrupt a question on the terminal. */
  if (!pthread_equal (pthread_self (), main_thread))
    pthread_kill (main_thread, number);
  errno = saved_errno;
}

static gboolean
on_wake (int fd, GIOCondition condition, gpointer data)
{
  eventfd_t n_signals;

  eventfd_read (fd, &n_signals);
  return G_SOURCE_CONTINUE;
}

/* g_unix_signal_add() takes no SIGQUIT, and would restart the read of an answer. */
void
cli_catch_signals (void)
{
  static const int numbers[] = { SIGINT, SIGTERM, SIGHUP, SIGQUIT };
  const struct sigaction action = { .sa_handler = on_signal };

  if (wake_fd >= 0)
    return;
  main_thread = pthread_self ();
  wake_fd = eventfd (0, EFD_CLOEXEC | EFD_NONBLOCK);
  if (wake_fd < 0)
    g_error ("Cannot make an event descriptor");
  g_unix_fd_add (wake_fd, G_IO_IN, on_wake, NULL);
  for (guint i = 0; i < G_N_ELEMENTS (numbers); i++)
    sigaction (numbers[i], &action, NULL);
}

gboolean
cli_is_signalled (void)
{
  return signalled;
}
