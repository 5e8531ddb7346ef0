#include "tests/link/support.h"

#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

void
terminal_set_up (Terminal *self, gconstpointer data)
{
  self->clock = sb_clock_new_real ();
  self->master = posix_openpt (O_RDWR | O_NOCTTY | O_CLOEXEC);
  g_assert_no_errno (self->master);
  g_assert_no_errno (unlockpt (self->master));
  self->path = g_strdup (ptsname (self->master));
}

void
terminal_tear_down (Terminal *self, gconstpointer data)
{
  g_clear_pointer (&self->link, sb_link_free);
  if (self->master >= 0)
    close (self->master);
  sb_clock_free (self->clock);
  g_free (self->path);
}

void
terminal_unplug (Terminal *self)
{
  close (self->master);
  self->master = -1;
}

void
terminal_await_input (Terminal *self, int length)
{
  gint64 deadline_us = g_get_monotonic_time () + PATIENCE_US;
  int fd = open (self->path, O_RDWR | O_NOCTTY | O_CLOEXEC);
  int waiting = 0;

  while (ioctl (fd, FIONREAD, &waiting) == 0 && waiting < length &&
         g_get_monotonic_time () < deadline_us)
    g_usleep (1000);
  g_assert_cmpint (waiting, ==, length);
  close (fd);
}

static SbLink *
open_silently (SbClock *clock, const char *name, GError **error)
{
  int capture_fd = memfd_create ("stderr", 0);
  int saved_fd = dup (STDERR_FILENO);
  SbAddress address;
  SbLink *link;

  g_assert_true (sb_address_parse (&address, name, NULL));
  g_assert_no_errno (dup2 (capture_fd, STDERR_FILENO));
  link = sb_link_open (&address, clock, error);
  if (link != NULL)
    sb_link_get_health (link, &(SbLinkHealth){ 0 });
  /* The one byte shows that the stream still leads where it did. */
  write_bytes (STDERR_FILENO, ".", 1);
  g_assert_no_errno (dup2 (saved_fd, STDERR_FILENO));

  g_assert_cmpint (lseek (capture_fd, 0, SEEK_END), ==, 1);
  close (capture_fd);
  close (saved_fd);
  return link;
}

SbLink *
open_link (SbClock *clock, const char *format, ...)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *name = NULL;
  va_list arguments;
  SbLink *link;

  va_start (arguments, format);
  name = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  link = open_silently (clock, name, &error);
  g_assert_no_error (error);
  g_assert_nonnull (link);
  return link;
}

void
assert_open_fails (SbError code, const char *pattern, const char *format, ...)
{
  g_autoptr (SbClock) clock = sb_clock_new_real ();
  g_autoptr (GError) error = NULL;
  g_autofree char *name = NULL;
  va_list arguments;

  va_start (arguments, format);
  name = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  g_assert_null (open_silently (clock, name, &error));
  assert_message (error, code, pattern);
}

void
assert_message (const GError *error, SbError code, const char *pattern)
{
  if (error == NULL)
    g_error ("Expected the error \"%s\"", pattern);
  if (!g_pattern_match_simple (pattern, error->message))
    g_error ("\"%s\" does not match \"%s\"", error->message, pattern);
  g_assert_error (error, SB_ERROR, (int) code);
  g_assert_null (strchr (error->message, '\n'));
  g_assert_true (g_utf8_validate (error->message, -1, NULL));
}

void
write_bytes (int fd, const void *bytes, gsize length)
{
  g_assert_cmpint (write (fd, bytes, length), ==, length);
}

void
read_bytes (int fd, void *bytes, gsize length)
{
  for (gsize done = 0; done < length;)
    {
      gssize count;

      g_assert_cmpint (poll (&(struct pollfd){ fd, POLLIN }, 1, PATIENCE_US / 1000), ==, 1);
      count = read (fd, (guint8 *) bytes + done, length - done);
      g_assert_cmpint (count, >, 0);
      done += count;
    }
}

void
send_text (SbLink *link, const char *text)
{
  g_autoptr (GError) error = NULL;
  SbFrame frame = frame_from_text (text);

  sb_link_send (link, &frame, &error);
  g_assert_no_error (error);
}

SbFrame
receive_frame (SbLink *link)
{
  gint64 start_us = sb_clock_now_us (link->clock);
  SbFrame frame;

  g_assert_cmpint (sb_link_receive (link, &frame, start_us + PATIENCE_US, NULL), ==,
                   SB_RECEIVE_FRAME);
  g_assert_cmpint (frame.time_us, >, 0);
  g_assert_cmpint (frame.time_us, <=, sb_clock_now_us (link->clock));
  return frame;
}

void
assert_receives (SbLink *link, const char *text)
{
  SbFrame frame = receive_frame (link);

  assert_frame (&frame, text);
  g_assert_cmpuint (frame.flags, ==, 0);
}

void
assert_receives_nothing (SbLink *link)
{
  SbFrame frame;

  g_assert_cmpint (sb_link_receive (link, &frame, sb_clock_now_us (link->clock) + 30000, NULL), ==,
                   SB_RECEIVE_NOTHING);
}

void
assert_lost (SbLink *link)
{
  g_autoptr (GError) receive_error = NULL;
  g_autoptr (GError) send_error = NULL;
  SbFrame frame = frame_from_text ("141: 9A");

  /* With no deadline, only the loss itself can end the wait. */
  g_assert_cmpint (sb_link_receive (link, &frame, SB_FOREVER, &receive_error), ==, SB_RECEIVE_LOST);
  assert_message (receive_error, SB_ERROR_LINK_LOST, "*plug*");
  g_assert_cmpint (sb_link_receive (link, &frame, SB_FOREVER, NULL), ==, SB_RECEIVE_LOST);
  g_assert_false (sb_link_send (link, &frame, &send_error));
  assert_message (send_error, SB_ERROR_LINK_LOST, "*plug*");
}

void
assert_transparent (SbLink *link, int fd)
{
  g_autoptr (GByteArray) received = g_byte_array_new ();
  guint8 values[256];
  guint8 sent[256];

  for (gsize i = 0; i < sizeof values; i++)
    values[i] = i;

  /* This way first, so that an echo or a flow control character would spoil the other. */
  write_bytes (fd, values, sizeof values);
  while (received->len < sizeof values)
    {
      SbFrame frame = receive_frame (link);

      g_byte_array_append (received, frame.data, frame.length);
    }
  g_assert_cmpmem (received->data, received->len, values, sizeof values);

  for (gsize start = 0; start < sizeof values; start += SB_FRAME_MAX_BYTES)
    {
      SbFrame frame = { .length = SB_FRAME_MAX_BYTES };

      for (gsize i = 0; i < frame.length; i++)
        frame.data[i] = values[sizeof values - 1 - start - i];
      g_assert_true (sb_link_send (link, &frame, NULL));
    }
  read_bytes (fd, sent, sizeof sent);
  for (gsize i = 0; i < sizeof sent; i++)
    g_assert_cmpuint (sent[i], ==, 255 - i);
}
