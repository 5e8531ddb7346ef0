#include "proto/link/port.h"

#include "proto/error.h"
#include "proto/link/address.h"
#include "proto/link/port-access.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <libserialport.h>
#include <linux/major.h>
#include <linux/serial.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <termios.h>
#include <unistd.h>

static gboolean
fail (const char *path, int code, GError **error)
{
  sb_port_explain (path, code, error);
  return FALSE;
}

static gboolean
is_pseudo_terminal (int fd)
{
  struct stat status;

  return fstat (fd, &status) == 0 && major (status.st_rdev) >= UNIX98_PTY_SLAVE_MAJOR &&
         major (status.st_rdev) < UNIX98_PTY_SLAVE_MAJOR + UNIX98_PTY_MAJOR_COUNT;
}

/* Unlike TIOCEXCL, this binds root too, and ends with the process. */
static gboolean
lock (int fd, const char *path, GError **error)
{
  return flock (fd, LOCK_EX | LOCK_NB) == 0 || fail (path, errno, error);
}

/* Real ports need this as well: libserialport leaves RTS/CTS flow control as it finds it. */
static gboolean
make_raw (int fd, const char *path, GError **error)
{
  struct termios settings;

  if (tcgetattr (fd, &settings) < 0)
    return fail (path, errno, error);
  cfmakeraw (&settings);
  settings.c_iflag &= ~(IXOFF | IXANY | IUCLC | INPCK);
  /* A line that is held low would otherwise arrive as zero bytes. */
  settings.c_iflag |= IGNBRK;
  settings.c_cflag &= ~(CRTSCTS | CSTOPB);
  settings.c_cflag |= CLOCAL | CREAD;
  return tcsetattr (fd, TCSANOW, &settings) == 0 || fail (path, errno, error);
}

/* A pseudo-terminal works at any rate. It is set only so that the other end can see it. */
static void
label_pseudo_terminal (int fd, guint baud)
{
  struct termios settings;

  if (tcgetattr (fd, &settings) == 0 && cfsetspeed (&settings, baud) == 0)
    tcsetattr (fd, TCSANOW, &settings);
}

static gboolean
open_in_library (struct sp_port *port, int fd)
{
  if (sp_open (port, SP_MODE_READ_WRITE) == SP_OK)
    return TRUE;
  if (errno != EWOULDBLOCK)
    return FALSE;

  /* Since 0.1.2 the library takes the same lock before it changes anything, so hand it over. */
  sp_close (port);
  flock (fd, LOCK_UN);
  return sp_open (port, SP_MODE_READ_WRITE) == SP_OK;
}

/* A driver that lacks a rate picks another and reports no error, so the rate is read back. */
static gboolean
set_baud (struct sp_port *port, guint baud)
{
  struct sp_port_config *config;
  int actual = 0;

  if (sp_set_baudrate (port, (int) baud) != SP_OK || sp_new_config (&config) != SP_OK)
    return FALSE;
  if (sp_get_config (port, config) == SP_OK)
    sp_get_config_baudrate (config, &actual);
  sp_free_config (config);
  return sb_bitrates_agree (actual, baud);
}

/* The library's own descriptor is neither locked in time nor closed on exec, so it serves for
 * the settings alone, which last while `fd` holds the port open. */
static gboolean
set_line (int fd, const char *path, guint baud, GError **error)
{
  g_autofree char *target = realpath (path, NULL);
  struct sp_port *port = NULL;
  gboolean done = FALSE;

  if (target == NULL || sp_get_port_by_name (target, &port) != SP_OK)
    return fail (path, target == NULL ? errno : ENOTTY, error);

  if (!open_in_library (port, fd) || sp_set_bits (port, 8) != SP_OK ||
      sp_set_parity (port, SP_PARITY_NONE) != SP_OK || sp_set_stopbits (port, 1) != SP_OK ||
      sp_set_xon_xoff (port, SP_XONXOFF_DISABLED) != SP_OK)
    sb_port_explain (path, errno, error);
  else if (!set_baud (port, baud))
    g_set_error (error, SB_ERROR, SB_ERROR_UNSUPPORTED,
                 _ ("%s cannot run at %u baud; choose another rate or another adapter"), path,
                 baud);
  else
    done = TRUE;

  sp_close (port);
  sp_free_port (port);
  return done && lock (fd, path, error);
}

/* Cuts an FTDI adapter's 16 ms of buffering to 1 ms. Other drivers may refuse, harmlessly. */
static void
request_low_latency (int fd)
{
  struct serial_struct serial = { 0 };

  if (ioctl (fd, TIOCGSERIAL, &serial) == 0)
    {
      serial.flags |= ASYNC_LOW_LATENCY;
      ioctl (fd, TIOCSSERIAL, &serial);
    }
}

static gboolean
set_up_real_port (int fd, const char *path, guint baud, GError **error)
{
  int exclusive = 0;

  /* The kernel lets root past another program's claim. */
  if (ioctl (fd, TIOCGEXCL, &exclusive) == 0 && exclusive)
    {
      flock (fd, LOCK_UN);
      return fail (path, EBUSY, error);
    }
  if (!set_line (fd, path, baud, error))
    return FALSE;
  request_low_latency (fd);
  /* Keeps out programs that ignore flock(). On a pseudo-terminal it would outlive a kill. */
  ioctl (fd, TIOCEXCL);
  return TRUE;
}

static gboolean
set_up (int fd, const char *path, guint baud, GError **error)
{
  if (!isatty (fd))
    return fail (path, ENOTTY, error);
  if (!lock (fd, path, error))
    return FALSE;

  if (is_pseudo_terminal (fd))
    label_pseudo_terminal (fd, baud);
  else if (!set_up_real_port (fd, path, baud, error))
    return FALSE;

  return make_raw (fd, path, error) && (tcflush (fd, TCIFLUSH) == 0 || fail (path, errno, error));
}

int
sb_port_open (const char *path, guint baud, GError **error)
{
  struct stat status;
  int fd;

  if (stat (path, &status) == 0 && !S_ISCHR (status.st_mode))
    {
      sb_port_explain (path, ENOTTY, error);
      return -1;
    }
  fd = open (path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
  if (fd < 0)
    {
      sb_port_explain (path, errno, error);
      return -1;
    }
  if (!set_up (fd, path, baud, error))
    {
      close (fd);
      return -1;
    }
  return fd;
}

void
sb_port_close (int fd)
{
  ioctl (fd, TIOCNXCL);
  close (fd);
}
