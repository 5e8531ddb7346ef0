#include "tests/link/support.h"

/* A prime, so that the terminal's buffers end in the middle of a frame. */
#define FLOOD_FRAME_BYTES 127

static void
test_transparent (Terminal *self, gconstpointer data)
{
  self->link = open_link (self->clock, "rs485:%s", self->path);
  g_assert_cmpint (self->link->medium, ==, SB_MEDIUM_RS485);
  g_assert_cmpuint (self->link->bitrate, ==, 115200);
  assert_transparent (self->link, self->master);
}

static void
test_stale_input (Terminal *self, gconstpointer data)
{
  write_bytes (self->master, "stale\n", 6);
  terminal_await_input (self, 6);
  self->link = open_link (self->clock, "rs485:%s", self->path);
  write_bytes (self->master, "\x3E", 1);
  assert_receives (self->link, "3E");
}

static void
test_waiting (Terminal *self, gconstpointer data)
{
  g_autoptr (SbClock) clock = sb_clock_new_simulated ();
  g_autoptr (SbLink) link = open_link (clock, "rs485:%s", self->path);
  SbFrame frame;

  g_assert_cmpint (sb_link_receive (link, &frame, 5000, NULL), ==, SB_RECEIVE_NOTHING);
  g_assert_cmpint (sb_clock_now_us (clock), ==, 5000);

  sb_clock_wake (clock);
  g_assert_cmpint (sb_link_receive (link, &frame, SB_FOREVER, NULL), ==, SB_RECEIVE_NOTHING);

  write_bytes (self->master, "\x3E", 1);
  terminal_await_input (self, 1);
  g_assert_cmpint (sb_link_receive (link, &frame, 0, NULL), ==, SB_RECEIVE_FRAME);
  g_assert_cmpint (frame.time_us, ==, 5000);
}

/* Sends frames, each filled with its number, until the terminal is full; tells how many. */
static gsize
flood (SbLink *link)
{
  g_autoptr (GError) error = NULL;
  SbFrame frame = { .length = FLOOD_FRAME_BYTES };
  gsize n_frames = 0;

  while (sb_link_send (link, &frame, &error))
    memset (frame.data, (guint8) ++n_frames, frame.length);
  assert_message (error, SB_ERROR_QUEUE_FULL, "*is not accepting data*");
  return n_frames;
}

static void
test_full_queue (Terminal *self, gconstpointer data)
{
  gsize n_frames;
  guint8 bytes[FLOOD_FRAME_BYTES];

  self->link = open_link (self->clock, "rs485:%s", self->path);
  n_frames = flood (self->link);
  for (gsize i = 0; i < n_frames; i++)
    {
      /* Waiting for input sends the rest of a frame that fitted only in part. */
      if (i == n_frames - 1)
        assert_receives_nothing (self->link);
      read_bytes (self->master, bytes, sizeof bytes);
      for (gsize j = 0; j < sizeof bytes; j++)
        g_assert_cmpuint (bytes[j], ==, (guint8) i);
    }

  send_text (self->link, "AA 55");
  read_bytes (self->master, bytes, 2);
  g_assert_cmpmem (bytes, 2, "\xAA\x55", 2);
}

static void
test_close_while_stuck (Terminal *self, gconstpointer data)
{
  g_autoptr (SbClock) clock = sb_clock_new_simulated ();
  SbLink *link = open_link (clock, "rs485:%s", self->path);

  flood (link);
  sb_clock_wake (clock);
  sb_link_free (link);
  g_assert_cmpint (sb_clock_now_us (clock), <=, G_USEC_PER_SEC);
  g_assert_cmpint (sb_clock_wait (clock, -1, 0), ==, SB_WAIT_WOKEN);
}

static void
test_unplug (Terminal *self, gconstpointer data)
{
  const guint8 bytes[SB_FRAME_MAX_BYTES + 2] = { [SB_FRAME_MAX_BYTES] = 0x3E, 0x9A };

  self->link = open_link (self->clock, "rs485:%s", self->path);
  write_bytes (self->master, bytes, sizeof bytes);
  terminal_await_input (self, sizeof bytes);
  g_assert_cmpuint (receive_frame (self->link).length, ==, SB_FRAME_MAX_BYTES);

  terminal_unplug (self);
  g_assert_false (sb_link_send (self->link, &(SbFrame){ .length = 1 }, NULL));
  assert_receives (self->link, "3E 9A");
  assert_lost (self->link);
}

static gpointer
unplug_later (gpointer data)
{
  g_usleep (20000);
  terminal_unplug (data);
  return NULL;
}

static void
test_unplug_while_waiting (Terminal *self, gconstpointer data)
{
  GThread *thread;

  self->link = open_link (self->clock, "rs485:%s", self->path);
  thread = g_thread_new ("unplug", unplug_later, self);
  assert_lost (self->link);
  g_thread_join (thread);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  add_terminal_test ("/rs485/transparent", test_transparent);
  add_terminal_test ("/rs485/stale-input", test_stale_input);
  add_terminal_test ("/rs485/waiting", test_waiting);
  add_terminal_test ("/rs485/full-queue", test_full_queue);
  add_terminal_test ("/rs485/close-while-stuck", test_close_while_stuck);
  add_terminal_test ("/rs485/unplug", test_unplug);
  add_terminal_test ("/rs485/unplug-while-waiting", test_unplug_while_waiting);
  return g_test_run ();
}
