#include "tests/kernel/guest.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#define ADAPTER "/dev/ttyUSB0"
#define BY_ID "/dev/serial/by-id/usb-FTDI-if00-port0"

static SbClock *real_clock;

static void
assert_adapter_is_transparent (SbLink *link)
{
  int fd = open ("/dev/ttyS1", O_RDWR | O_NOCTTY | O_CLOEXEC);
  struct termios settings;

  g_assert_no_errno (tcgetattr (fd, &settings));
  cfmakeraw (&settings);
  cfsetspeed (&settings, B115200);
  g_assert_no_errno (tcsetattr (fd, TCSAFLUSH, &settings));
  assert_transparent (link, fd);
  close (fd);
}

static void
test_adapters (void)
{
  g_autoptr (GPtrArray) adapters = sb_adapters_list ();

  g_assert_null (find_adapter (adapters, "rs485:" BY_ID "@115200")->problem);
  g_assert_nonnull (
      strstr (find_adapter (adapters, "slcan:" BY_ID "@1000000")->description, ADAPTER));
  g_assert_nonnull (find_adapter (adapters, "rs485:/dev/ttyS1@115200"));
  g_assert_true (g_file_test ("/dev/ttyS2", G_FILE_TEST_EXISTS));
  g_assert_null (find_adapter (adapters, "rs485:/dev/ttyS2@115200"));
}

static void
test_transparent (void)
{
  g_autoptr (SbLink) link = open_link (real_clock, "rs485:" BY_ID);

  assert_adapter_is_transparent (link);
  shell ("grep -qx 1 /sys/class/tty/ttyUSB0/device/latency_timer");
}

static void
test_leftover_settings (void)
{
  g_autoptr (SbLink) link = NULL;

  shell ("stty -F " ADAPTER " sane 9600 crtscts ixon ixoff cstopb parenb istrip");
  link = open_link (real_clock, "rs485:" ADAPTER "@230400");
  shell ("[[ $(stty -aF " ADAPTER " | xargs) == *230400*-parenb*-cstopb*-crtscts*-ixon*-ixoff* ]]");
  assert_adapter_is_transparent (link);
}

static void
test_baud (void)
{
  g_autoptr (SbLink) link = open_link (real_clock, "rs485:" ADAPTER "@2000000");

  shell ("[[ $(stty -F " ADAPTER " speed) == 2000000 ]]");
  assert_open_fails (SB_ERROR_UNSUPPORTED, "*cannot run at 1000000 baud*",
                     "rs485:/dev/ttyS1@1000000");
}

static void
test_lock (void)
{
  g_autoptr (SbLink) link = open_link (real_clock, "rs485:" ADAPTER "@57600");

  assert_open_fails (SB_ERROR_BUSY, "*in use by kernel-serial*", "rs485:" BY_ID "@9600");
  shell ("[[ $(stty -F " ADAPTER " speed) == 57600 ]] && chmod 666 " ADAPTER);

  /* A program that knows nothing of flock(). */
  set_privileged (FALSE);
  g_assert_cmpint (open (ADAPTER, O_RDWR | O_NOCTTY | O_NONBLOCK), ==, -1);
  g_assert_cmpint (errno, ==, EBUSY);
  set_privileged (TRUE);
}

static void
test_claimed_without_lock (void)
{
  int fd = open (ADAPTER, O_RDWR | O_NOCTTY | O_NONBLOCK);

  g_assert_no_errno (ioctl (fd, TIOCEXCL));
  assert_open_fails (SB_ERROR_BUSY, "*in use by another program*", "rs485:" ADAPTER);
  close (fd);
}

static void
test_permission (void)
{
  shell ("chown root:dialout " ADAPTER " && chmod 660 " ADAPTER);
  set_privileged (FALSE);
  assert_open_fails (SB_ERROR_PERMISSION, "*sudo usermod -aG dialout*", "rs485:" ADAPTER);
  set_privileged (TRUE);
}

static void
test_replug (void)
{
  g_autoptr (SbLink) link = open_link (real_clock, "rs485:" ADAPTER);

  shell ("unplug");
  assert_lost (link);
  g_clear_pointer (&link, sb_link_free);
  assert_open_fails (SB_ERROR_NOT_FOUND, "*no adapter*", "rs485:" ADAPTER);

  shell ("replug; until [[ -e " ADAPTER " ]]; do sleep 0.1; done");
  link = open_link (real_clock, "rs485:" ADAPTER);
  assert_adapter_is_transparent (link);
}

int
main (int argc, char **argv)
{
  g_autoptr (SbClock) clock = sb_clock_new_real ();

  guest_init (&argc, &argv);
  real_clock = clock;
  /* The guest has no udev to do this. */
  shell ("mkdir -p /dev/serial/by-id && ln -sf ../../ttyUSB0 " BY_ID);

  g_test_add_func ("/serial/adapters", test_adapters);
  g_test_add_func ("/serial/transparent", test_transparent);
  g_test_add_func ("/serial/leftover-settings", test_leftover_settings);
  g_test_add_func ("/serial/baud", test_baud);
  g_test_add_func ("/serial/lock", test_lock);
  g_test_add_func ("/serial/claimed-without-lock", test_claimed_without_lock);
  g_test_add_func ("/serial/permission", test_permission);
  g_test_add_func ("/serial/replug", test_replug);
  return g_test_run ();
}
