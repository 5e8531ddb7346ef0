#include "proto/clock.h"

#include <errno.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <sys/prctl.h>
#include <unistd.h>

struct SbClock
{
  gboolean simulated;
  gint64 simulated_us;
  int wake_fd;
  gint maybe_woken; /* spares simulated time a system call for each wait */
};

SbClock *
sb_clock_new_real (void)
{
  SbClock *self = g_new0 (SbClock, 1);

  /* Timers may otherwise be 50 µs late, a tenth of a transaction on CAN. New threads inherit this.
   */
  prctl (PR_SET_TIMERSLACK, 1000UL);
  self->wake_fd = eventfd (0, EFD_CLOEXEC | EFD_NONBLOCK);
  if (self->wake_fd < 0)
    g_error ("eventfd: %s", g_strerror (errno));
  return self;
}

SbClock *
sb_clock_new_simulated (void)
{
  SbClock *self = sb_clock_new_real ();

  self->simulated = TRUE;
  return self;
}

void
sb_clock_free (SbClock *self)
{
  close (self->wake_fd);
  g_free (self);
}

gboolean
sb_clock_is_simulated (const SbClock *self)
{
  return self->simulated;
}

gint64
sb_clock_now_us (const SbClock *self)
{
  return self->simulated ? self->simulated_us : g_get_monotonic_time ();
}

SbWait
sb_clock_wait (SbClock *self, int fd, gint64 deadline_us)
{
  struct pollfd fds[] = { { self->wake_fd, POLLIN }, { fd, POLLIN } };
  gint64 left_us = self->simulated ? 0 : MAX (deadline_us - sb_clock_now_us (self), 0);
  struct timespec timeout = { left_us / G_USEC_PER_SEC, left_us % G_USEC_PER_SEC * 1000 };
  gboolean must_poll = g_atomic_int_exchange (&self->maybe_woken, FALSE) || !self->simulated ||
                       fd >= 0 || deadline_us == SB_FOREVER;
  eventfd_t wakes;

  if (must_poll &&
      ppoll (fds, G_N_ELEMENTS (fds), deadline_us == SB_FOREVER ? NULL : &timeout, NULL) < 0)
    return SB_WAIT_WOKEN;
  if (fds[0].revents != 0 && eventfd_read (self->wake_fd, &wakes) == 0)
    return SB_WAIT_WOKEN;
  if (fds[1].revents & (POLLHUP | POLLERR | POLLNVAL))
    return SB_WAIT_HANGUP;
  if (fds[1].revents != 0)
    return SB_WAIT_READABLE;
  if (self->simulated)
    self->simulated_us = MAX (self->simulated_us, deadline_us);
  return SB_WAIT_TIMEOUT;
}

void
sb_clock_wake (SbClock *self)
{
  eventfd_write (self->wake_fd, 1);
  g_atomic_int_set (&self->maybe_woken, TRUE);
}
