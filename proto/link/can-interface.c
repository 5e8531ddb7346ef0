#include "proto/link/can-interface.h"

#include "proto/error.h"
#include "proto/reasons.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <libsocketcan.h>
#include <linux/ethtool.h>
#include <linux/sockios.h>
#include <net/if_arp.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <unistd.h>

/* IFF_ECHO, which glibc's header lacks and the flags ioctl cuts off. */
#define ECHO_FLAG (1u << 18)
#define RESTART_MS 100

/* libsocketcan prints whenever an interface lacks what it is asked for, and cannot be told not
 * to. While the stream is locked, other threads' messages wait instead of getting lost. */
static int
mute_stderr (void)
{
  int saved_fd;
  int null_fd;

  flockfile (stderr);
  fflush (stderr);
  saved_fd = fcntl (STDERR_FILENO, F_DUPFD_CLOEXEC, 0);
  null_fd = open ("/dev/null", O_WRONLY | O_CLOEXEC);
  if (saved_fd >= 0 && null_fd >= 0)
    dup2 (null_fd, STDERR_FILENO);
  if (null_fd >= 0)
    close (null_fd);
  return saved_fd;
}

static void
unmute_stderr (int saved_fd)
{
  fflush (stderr);
  if (saved_fd >= 0)
    {
      dup2 (saved_fd, STDERR_FILENO);
      close (saved_fd);
    }
  funlockfile (stderr);
}

/* Gives 0 or an errno. Any socket takes these requests, and every kernel has this kind. */
static int
request (const char *name, unsigned long code, struct ifreq *data)
{
  int fd = socket (AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
  int result;

  if (fd < 0)
    return errno;
  g_strlcpy (data->ifr_name, name, sizeof data->ifr_name);
  result = ioctl (fd, code, data) < 0 ? errno : 0;
  close (fd);
  return result;
}

static gboolean
driver_echoes (const char *name)
{
  g_autofree char *path = g_build_filename ("/sys/class/net", name, "flags", NULL);
  g_autofree char *flags = NULL;

  return g_file_get_contents (path, &flags, NULL, NULL) &&
         (g_ascii_strtoull (flags, NULL, 16) & ECHO_FLAG) != 0;
}

static SbCanState
translate_state (int state)
{
  switch (state)
    {
    case CAN_STATE_ERROR_ACTIVE:
      return SB_CAN_STATE_ACTIVE;
    case CAN_STATE_ERROR_WARNING:
      return SB_CAN_STATE_WARNING;
    case CAN_STATE_ERROR_PASSIVE:
      return SB_CAN_STATE_PASSIVE;
    case CAN_STATE_BUS_OFF:
      return SB_CAN_STATE_BUS_OFF;
    case CAN_STATE_STOPPED:
    case CAN_STATE_SLEEPING:
      return SB_CAN_STATE_STOPPED;
    default:
      return SB_CAN_STATE_UNKNOWN;
    }
}

static void
read_controller (SbCanInterface *self)
{
  struct can_bittiming timing;
  struct can_berr_counter counters;
  int saved_fd = mute_stderr ();
  int state;

  if (can_get_state (self->name, &state) == 0)
    {
      self->has_controller = TRUE;
      self->health.state = translate_state (state);
      if (can_get_bittiming (self->name, &timing) == 0)
        self->bitrate = timing.bitrate;
      can_get_restart_ms (self->name, &self->restart_ms);
      if (can_get_berr_counter (self->name, &counters) == 0)
        {
          self->health.has_counters = TRUE;
          self->health.tx_errors = counters.txerr;
          self->health.rx_errors = counters.rxerr;
        }
    }
  unmute_stderr (saved_fd);
}

gboolean
sb_can_interface_read (SbCanInterface *self, const char *name)
{
  struct ethtool_drvinfo driver = { .cmd = ETHTOOL_GDRVINFO };
  struct ifreq data = { 0 };

  *self = (SbCanInterface){ 0 };
  if (g_strlcpy (self->name, name, sizeof self->name) >= sizeof self->name ||
      request (name, SIOCGIFINDEX, &data) != 0)
    return FALSE;
  self->index = data.ifr_ifindex;
  self->is_up = request (name, SIOCGIFFLAGS, &data) == 0 && (data.ifr_flags & IFF_UP) != 0;
  self->is_can =
      request (name, SIOCGIFHWADDR, &data) == 0 && data.ifr_hwaddr.sa_family == ARPHRD_CAN;
  if (!self->is_can)
    return TRUE;
  self->confirms = driver_echoes (name);

  /* libsocketcan never returns if the interface vanishes under a query. This request waits for
   * the lock that the kernel holds during a removal, so it comes last. */
  data.ifr_data = (void *) &driver;
  if (request (name, SIOCETHTOOL, &data) == ENODEV)
    return FALSE;
  g_strlcpy (self->driver, driver.driver, sizeof self->driver);
  self->has_device = driver.bus_info[0] != '\0';
  read_controller (self);
  self->confirms &= self->has_controller;
  return TRUE;
}

char *
sb_can_interface_format_command (const SbCanInterface *self, guint bitrate)
{
  if (!self->has_controller)
    return g_strdup_printf ("sudo ip link set %s up", self->name);

  if (bitrate == 0)
    bitrate = self->bitrate != 0 ? self->bitrate : sb_medium_get_default_bitrate (SB_MEDIUM_CAN);
  if (self->is_up)
    return g_strdup_printf (
        "sudo ip link set %s down && sudo ip link set %s up type can bitrate %u", self->name,
        self->name, bitrate);
  return g_strdup_printf ("sudo ip link set %s up type can bitrate %u", self->name, bitrate);
}

/* Gives 0 or an errno, which libsocketcan's own calls for this do not keep. */
static int
set_up (const char *name, gboolean up)
{
  struct ifreq data = { 0 };
  int code = request (name, SIOCGIFFLAGS, &data);

  if (code != 0)
    return code;
  data.ifr_flags = (short) (up ? data.ifr_flags | IFF_UP : data.ifr_flags & ~IFF_UP);
  return request (name, SIOCSIFFLAGS, &data);
}

static gboolean
configure (const SbCanInterface *self, guint bitrate)
{
  int saved_fd = mute_stderr ();
  gboolean done = can_set_bitrate (self->name, bitrate) == 0;

  /* Newer kernels refuse this where the driver has no restart, as gs_usb has none. Older ones take
   * it from the serial drivers too, and would call the function that those lack. */
  if (done && self->has_device && self->restart_ms == 0)
    can_set_restart_ms (self->name, RESTART_MS);
  unmute_stderr (saved_fd);
  return done;
}

static gboolean
restart (SbCanInterface *self, guint bitrate, GError **error)
{
  const SbCanInterface before = *self;
  g_autofree char *command = sb_can_interface_format_command (self, bitrate);
  g_autofree char *rate = sb_medium_format_bitrate (SB_MEDIUM_CAN, bitrate);
  int code = set_up (before.name, FALSE);

  if (code == 0 && before.has_controller && !configure (&before, bitrate))
    {
      set_up (before.name, before.is_up);
      g_set_error (error, SB_ERROR, SB_ERROR_UNSUPPORTED,
                   _ ("%s cannot run at %s; choose another rate or another adapter"), before.name,
                   rate);
      return FALSE;
    }
  if (code == 0)
    code = set_up (before.name, TRUE);
  if (code == 0 && !sb_can_interface_read (self, before.name))
    code = ENODEV;

  if (code == EPERM && before.is_up)
    {
      g_set_error (error, SB_ERROR, SB_ERROR_PERMISSION,
                   _ ("%s runs at another rate, and only root can set it to %s; run: %s"),
                   before.name, rate, command);
      sb_error_set_reasons (
          error, SB_REASONS ("rate-needs-root", .texts = { before.name, rate, command }));
    }
  else if (code == EPERM)
    {
      g_set_error (error, SB_ERROR, SB_ERROR_PERMISSION,
                   _ ("%s is down, and only root can bring it up; run: %s"), before.name, command);
      sb_error_set_reasons (error,
                            SB_REASONS ("interface-needs-root", .texts = { before.name, command }));
    }
  else if (code != 0)
    g_set_error (error, SB_ERROR, SB_ERROR_FAILED,
                 _ ("Cannot bring %s up (%s); plug the adapter in again, or try: %s"), before.name,
                 g_strerror (code), command);
  return code == 0;
}

gboolean
sb_can_interface_prepare (SbCanInterface *self, guint bitrate, GError **error)
{
  g_autofree char *command = NULL;

  /* An interface that runs but tells no rate (vcan, or one made by slcand) has none to set. */
  if (self->is_up &&
      (bitrate == 0 || self->bitrate == 0 || sb_bitrates_agree (self->bitrate, bitrate)))
    return TRUE;
  if (bitrate != 0)
    return restart (self, bitrate, error);

  command = sb_can_interface_format_command (self, 0);
  g_set_error (error, SB_ERROR, SB_ERROR_FAILED, _ ("%s is down; run: %s"), self->name, command);
  return FALSE;
}

gboolean
sb_can_interface_restart (const char *name, GError **error)
{
  int code = set_up (name, FALSE);

  if (code == 0)
    code = set_up (name, TRUE);
  if (code != 0)
    g_set_error (
        error, SB_ERROR, code == EPERM ? SB_ERROR_PERMISSION : SB_ERROR_FAILED,
        _ ("Cannot restart %s (%s); run: sudo ip link set %s down && sudo ip link set %s up"), name,
        g_strerror (code), name, name);
  return code == 0;
}
