/* Opening and locking, which RS485 and slcan share. */
#include "proto/link/port-access.h"
#include "proto/link/port.h"
#include "tests/link/support.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <signal.h>
#include <sys/wait.h>
#include <termios.h>

static void
test_missing (void)
{
  assert_open_fails (SB_ERROR_NOT_FOUND, "*/dev/no-such-port*plug it in*",
                     "rs485:/dev/no-such-port");
  assert_open_fails (SB_ERROR_NOT_FOUND, "*plug it in*", "slcan:/dev/null/port");
}

static void
test_not_a_terminal (void)
{
  assert_open_fails (SB_ERROR_REFUSED, "/dev/null is not a serial port*buses*", "rs485:/dev/null");
  assert_open_fails (SB_ERROR_REFUSED, "/dev is not a serial port*", "slcan:/dev");
}

static void
test_permission (void)
{
  g_autoptr (GError) error = NULL;

  sb_port_explain ("/dev/null", EACCES, &error);
  assert_message (error, SB_ERROR_PERMISSION, "No permission*/dev/null*dialout*");
}

static void
test_descriptor (Terminal *self, gconstpointer data)
{
  int fd = sb_port_open (self->path, 9600, NULL);

  g_assert_true (fcntl (fd, F_GETFD) & FD_CLOEXEC);
  g_assert_true (fcntl (fd, F_GETFL) & O_NONBLOCK);
  sb_port_close (fd);
}

static void
test_symbolic_link (Terminal *self, gconstpointer data)
{
  g_autofree char *folder = g_dir_make_tmp (NULL, NULL);
  g_autofree char *alias = g_build_filename (folder, "platform-soc@0-usb-0:1:1.0-port0", NULL);

  g_assert_no_errno (symlink (self->path, alias));
  self->link = open_link (self->clock, "rs485:%s", alias);
  assert_open_fails (SB_ERROR_BUSY, "*in use*", "rs485:%s", self->path);
  g_unlink (alias);
  g_rmdir (folder);
}

static void
test_lock (Terminal *self, gconstpointer data)
{
  g_autofree char *pattern = g_strdup_printf ("*in use by test-* (process %d)*", getpid ());
  struct termios settings;

  self->link = open_link (self->clock, "rs485:%s@57600", self->path);
  write_bytes (self->master, "\x3E", 1);
  terminal_await_input (self, 1);
  assert_open_fails (SB_ERROR_BUSY, pattern, "rs485:%s@9600", self->path);
  assert_open_fails (SB_ERROR_BUSY, pattern, "slcan:%s", self->path);

  /* The first user's rate and input are untouched. */
  g_assert_no_errno (tcgetattr (self->master, &settings));
  g_assert_cmpuint (cfgetospeed (&settings), ==, B57600);
  assert_receives (self->link, "3E");

  sb_link_free (self->link);
  self->link = open_link (self->clock, "rs485:%s", self->path);
}

static void
test_killed_holder (Terminal *self, gconstpointer data)
{
  char ready;
  pid_t child = fork ();

  g_assert_no_errno (child);
  if (child == 0)
    {
      SbLink *link = open_link (self->clock, "rs485:%s", self->path);

      terminal_unplug (self);
      send_text (link, "01");
      assert_lost (link);
      _exit (0);
    }
  read_bytes (self->master, &ready, 1);
  g_assert_cmpint (sb_port_find_holder (self->path), ==, child);
  kill (child, SIGKILL);
  waitpid (child, NULL, 0);

  g_assert_cmpint (sb_port_find_holder (self->path), ==, 0);
  self->link = open_link (self->clock, "rs485:%s", self->path);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/port/missing", test_missing);
  g_test_add_func ("/port/not-a-terminal", test_not_a_terminal);
  g_test_add_func ("/port/permission", test_permission);
  add_terminal_test ("/port/descriptor", test_descriptor);
  add_terminal_test ("/port/symbolic-link", test_symbolic_link);
  add_terminal_test ("/port/lock", test_lock);
  add_terminal_test ("/port/killed-holder", test_killed_holder);
  return g_test_run ();
}
