#include "proto/link/stream.h"

#include "proto/error.h"
#include "proto/link/port.h"
#include "proto/reasons.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

/* The clock waits only for input, so output that does not fit is offered again this often. */
#define RETRY_US 2000
#define DRAIN_US G_USEC_PER_SEC

struct SbStream
{
  SbClock *clock;
  char *path;
  int fd;
  gboolean lost;

  guint8 input[4096]; /* all that a terminal holds, so that one read empties it */
  gsize input_start;
  gsize input_end;
  gint64 arrival_us;

  guint8 unsent[SB_FRAME_MAX_BYTES]; /* the end of a frame whose start the port has taken */
  gsize n_unsent;
};

SbStream *
sb_stream_open (const char *path, guint baud, SbClock *clock, GError **error)
{
  int fd = sb_port_open (path, baud, error);
  SbStream *self;

  if (fd < 0)
    return NULL;
  self = g_new0 (SbStream, 1);
  self->clock = clock;
  self->path = g_strdup (path);
  self->fd = fd;
  return self;
}

int
sb_stream_get_fd (const SbStream *self)
{
  return self->fd;
}

/* The count of bytes that a read() or write() moved. */
static gsize
count_moved (SbStream *self, gssize result)
{
  if (result < 0 && errno != EAGAIN && errno != EINTR)
    self->lost = TRUE;
  return MAX (result, 0);
}

static void
write_unsent (SbStream *self)
{
  gsize count;

  if (self->n_unsent == 0 || self->lost)
    return;
  count = count_moved (self, write (self->fd, self->unsent, self->n_unsent));
  self->n_unsent -= count;
  memmove (self->unsent, self->unsent + count, self->n_unsent);
}

static void
set_lost_error (const SbStream *self, GError **error)
{
  g_set_error (error, SB_ERROR, SB_ERROR_LINK_LOST,
               _ ("The adapter at %s was disconnected; check its cable and plug it in again"),
               self->path);
  sb_error_set_reasons (error, SB_REASONS ("adapter-gone", .texts = { self->path }));
}

gboolean
sb_stream_write (SbStream *self, const void *bytes, gsize length, GError **error)
{
  gsize count = 0;

  g_return_val_if_fail (length <= sizeof self->unsent, FALSE);

  write_unsent (self);
  if (self->n_unsent == 0 && !self->lost)
    count = count_moved (self, write (self->fd, bytes, length));

  if (self->lost)
    {
      set_lost_error (self, error);
      return FALSE;
    }
  if (count == 0 && length > 0)
    {
      g_set_error (
          error, SB_ERROR, SB_ERROR_QUEUE_FULL,
          _ ("%s is not accepting data; lower the poll rate, or plug the adapter in again"),
          self->path);
      return FALSE;
    }
  if (count < length)
    {
      self->n_unsent = length - count;
      memcpy (self->unsent, (const guint8 *) bytes + count, self->n_unsent);
    }
  return TRUE;
}

static gboolean
read_input (SbStream *self)
{
  self->input_start = 0;
  self->input_end = count_moved (self, read (self->fd, self->input, sizeof self->input));
  self->arrival_us = sb_clock_now_us (self->clock);
  return self->input_end > 0;
}

SbReceive
sb_stream_wait (SbStream *self, gint64 deadline_us, GError **error)
{
  if (self->input_start < self->input_end)
    return SB_RECEIVE_FRAME;

  while (!self->lost)
    {
      gint64 until_us = deadline_us;
      SbWait result;

      write_unsent (self);
      if (self->n_unsent > 0)
        until_us = MIN (deadline_us, sb_clock_now_us (self->clock) + RETRY_US);

      result = sb_clock_wait (self->clock, self->fd, until_us);
      /* Only this tells of an unplug: reads just return 0 from then on. */
      if (result == SB_WAIT_HANGUP)
        self->lost = TRUE;
      else if (result == SB_WAIT_READABLE && read_input (self))
        return SB_RECEIVE_FRAME;
      else if (result == SB_WAIT_WOKEN || sb_clock_now_us (self->clock) >= deadline_us)
        return SB_RECEIVE_NOTHING;
    }

  if (read_input (self))
    return SB_RECEIVE_FRAME;
  set_lost_error (self, error);
  return SB_RECEIVE_LOST;
}

gsize
sb_stream_take (SbStream *self, guint8 *bytes, gsize limit)
{
  gsize count = MIN (limit, self->input_end - self->input_start);

  memcpy (bytes, self->input + self->input_start, count);
  self->input_start += count;
  return count;
}

gint64
sb_stream_get_arrival_us (const SbStream *self)
{
  return self->arrival_us;
}

static gboolean
has_output (SbStream *self)
{
  int queued = 0;

  write_unsent (self);
  return !self->lost &&
         (self->n_unsent > 0 || (ioctl (self->fd, TIOCOUTQ, &queued) == 0 && queued > 0));
}

/* The last frames may be stops, so they get time to leave. What an adapter does not take by
 * then is dropped, or close() would wait 30 s for it. */
static void
drain (SbStream *self)
{
  gint64 deadline_us = sb_clock_now_us (self->clock) + DRAIN_US;
  gboolean woken = FALSE;

  while (has_output (self))
    {
      gint64 now_us = sb_clock_now_us (self->clock);

      if (now_us >= deadline_us)
        {
          tcflush (self->fd, TCOFLUSH);
          break;
        }
      woken |= sb_clock_wait (self->clock, -1, now_us + RETRY_US) == SB_WAIT_WOKEN;
    }
  /* That was meant for the link's owner. */
  if (woken)
    sb_clock_wake (self->clock);
}

void
sb_stream_free (SbStream *self)
{
  drain (self);
  sb_port_close (self->fd);
  g_free (self->path);
  g_free (self);
}
