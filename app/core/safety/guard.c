#include "app/core/safety/guard.h"

#include "app/core/base/installation.h"
#include "proto/codec.h"
#include "proto/error.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <poll.h>
#include <signal.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#define START_PATIENCE_MS 10000
#define CAN_PAUSE_US 300
/* An RS485 line must first be clear of the last request and of its reply. */
#define RS485_CLEARING_BYTES 48
#define RS485_PAUSE_US 4000

G_STATIC_ASSERT (SB_LINK_MAX_PACKED_BYTES <= SB_GUARD_MAX_BYTES);

/* Beside this program in the build tree, or wherever the two were installed. */
static char *
find_program (void)
{
  g_autofree char *folder = sb_installation_find_folder (
      (const char *const[]){ "../guard", "../libexec", NULL }, SB_GUARD_NAME);

  return g_build_filename (folder != NULL ? folder : SB_LIBEXECDIR, SB_GUARD_NAME, NULL);
}

static gboolean
spawn (SbGuard *self, int link_fd, GError **error)
{
  g_autofree char *program = find_program ();
  /* Nothing in its name or arguments matches a `pkill servobench`. */
  const char *const arguments[] = { program, SB_GUARD_NAME, NULL };
  gboolean spawned;
  int ends[2];

  if (socketpair (AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0)
    {
      g_set_error_literal (error, SB_ERROR, SB_ERROR_FAILED, g_strerror (errno));
      return FALSE;
    }
  spawned =
      g_spawn_async_with_pipes_and_fds ("/", arguments, NULL,
                                        G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_FILE_AND_ARGV_ZERO |
                                            G_SPAWN_STDOUT_TO_DEV_NULL | G_SPAWN_STDERR_TO_DEV_NULL,
                                        NULL, NULL, -1, -1, -1, (const int[]){ ends[1], link_fd },
                                        (const int[]){ SB_GUARD_ORDERS_FD, SB_GUARD_LINK_FD }, 2,
                                        &self->pid, NULL, NULL, NULL, error);
  close (ends[1]);
  self->fd = ends[0];
  if (!spawned)
    close (ends[0]);
  return spawned;
}

gboolean
sb_guard_start (SbGuard *self, const SbWire *wire, GError **error)
{
  int link_fd = wire->link != NULL ? sb_link_get_fd (wire->link) : -1;
  g_autoptr (GError) cause = NULL;
  char byte;

  if (self->pid != 0 || wire->bench != NULL)
    return TRUE;
  if (link_fd < 0)
    g_set_error_literal (&cause, SB_ERROR, SB_ERROR_FAILED, _ ("it cannot share this link"));
  else if (spawn (self, link_fd, &cause))
    {
      if (poll (&(struct pollfd){ self->fd, POLLIN }, 1, START_PATIENCE_MS) == 1 &&
          recv (self->fd, &byte, 1, 0) == 1)
        {
          g_debug ("Guard %d started", self->pid);
          return TRUE;
        }
      kill (self->pid, SIGKILL);
      sb_guard_end (self);
    }
  g_set_error (error, SB_ERROR, SB_ERROR_FAILED,
               _ ("Nothing was moved, because the safety guard that stops the motor if Servobench "
                  "fails did not start: %s"),
               cause != NULL ? cause->message : _ ("it does not answer"));
  return FALSE;
}

void
sb_guard_end (SbGuard *self)
{
  if (self->pid == 0)
    return;
  g_debug ("Guard %d ends, with %u stops to send", self->pid, (guint) self->orders.n_stops);
  /* In case it was suspended. First, since a SIGCONT during its exit hangs the leak checker. */
  kill (self->pid, SIGCONT);
  close (self->fd);
  while (waitpid (self->pid, NULL, 0) < 0 && errno == EINTR)
    continue;
  *self = (SbGuard){ 0 };
}

void
sb_guard_clear_orders (SbGuard *self)
{
  self->orders.n_stops = 0;
}

void
sb_guard_add_order (SbGuard *self, const SbWire *wire, const SbMotor *motor)
{
  SbMessage request = { sb_motor_get_stop (motor), .motor_id = motor->id };
  SbGuardStop *stop = &self->orders.stops[self->orders.n_stops];
  SbFrame frame;

  if (self->pid == 0 || wire->link == NULL || self->orders.n_stops == SB_GUARD_MAX_STOPS ||
      !sb_encode (&motor->dialect, &request, &frame, NULL))
    return;
  stop->length = sb_link_pack (wire->link, &frame, stop->bytes);
  stop->pause_us =
      wire->link->medium == SB_MEDIUM_CAN
          ? CAN_PAUSE_US
          : RS485_PAUSE_US + sb_wire_get_duration_us (wire, RS485_CLEARING_BYTES, FALSE);
  self->orders.n_stops++;
}

gboolean
sb_guard_notify (SbGuard *self, gint64 now_us)
{
  gsize length = offsetof (SbGuardOrders, stops) + self->orders.n_stops * sizeof (SbGuardStop);

  self->notified_us = now_us;
  return self->pid == 0 || send (self->fd, &self->orders, length, MSG_DONTWAIT | MSG_NOSIGNAL) > 0;
}
