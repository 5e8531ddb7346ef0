#include "proto/framer.h"
#include "tests/support/frames.h"

#define LK_REQUEST "3E 12 01 00 51"
#define LK_REPLY "3E A7 01 07 ED 1B 0C 00 00 00 C6 17 04"
#define HAITAI_REQUEST "3E 00 01 56 02 E8 03 47 4A"
#define HAITAI_REPLY "3C 00 01 21 03 DC 04 01 FC 22"

typedef struct
{
  SbFramer framer;
  GString *frames;
  gsize n_bytes;
} Sink;

static void
drain (Sink *sink)
{
  SbFrame frame;

  while (sb_framer_pop (&sink->framer, &frame))
    {
      g_autofree char *text = frame_to_text (&frame);

      sink->n_bytes += frame.length;
      if (!(frame.flags & SB_FRAME_NOISE))
        g_string_append_printf (sink->frames, "<%s>", text);
    }
}

/* Feeds the stream in pieces of every size. */
static void
assert_frames (const char *stream, const char *expected)
{
  SbFrame all = frame_from_text (stream);

  for (guint size = 1; size <= all.length; size++)
    {
      g_autoptr (GString) frames = g_string_new (NULL);
      Sink sink = { .frames = frames };

      for (guint at = 0; at < all.length; at += size)
        {
          SbFrame chunk = { .length = MIN (size, all.length - at) };

          memcpy (chunk.data, all.data + at, chunk.length);
          sb_framer_push (&sink.framer, &chunk);
          drain (&sink);
        }
      sb_framer_end (&sink.framer);
      drain (&sink);
      g_assert_cmpstr (frames->str, ==, expected);
      g_assert_cmpuint (sink.n_bytes, ==, all.length);
    }
}

static void
test_joined (void)
{
  assert_frames (LK_REQUEST " " LK_REPLY " " HAITAI_REQUEST " " HAITAI_REPLY,
                 "<" LK_REQUEST "><" LK_REPLY "><" HAITAI_REQUEST "><" HAITAI_REPLY ">");
}

static void
test_noisy (void)
{
  assert_frames ("00 FF 3E 3E 3C " LK_REPLY " 3C 00 01 " HAITAI_REPLY " 3E",
                 "<" LK_REPLY "><" HAITAI_REPLY ">");
  assert_frames ("3E A7 01 07 ED 1B 0D 00 00 00 C6 17 04 " LK_REQUEST, "<" LK_REQUEST ">");
}

static void
test_truncated (void)
{
  assert_frames ("3E A7 01 07 ED 1B 0C " LK_REPLY, "<" LK_REPLY ">");
  assert_frames ("3E 12 01 3A 8B 44 47 " LK_REPLY, "<" LK_REPLY ">");
  assert_frames ("3C 00 01 0C 1A 01 22 " HAITAI_REPLY, "<" HAITAI_REPLY ">");
}

static void
test_frame_within_a_body (void)
{
  assert_frames ("3E 92 01 08 D9 3E 81 01 00 C0 00 00 00 80",
                 "<"
                 "3E 92 01 08 D9 3E 81 01 00 C0 00 00 00 80"
                 ">");
}

static void
test_longest (void)
{
  g_autoptr (GString) stream = g_string_new ("3E 16 01 6C C1");
  g_autofree char *expected = NULL;

  for (guint i = 0; i < 108; i++)
    g_string_append (stream, " 01");
  g_string_append (stream, " 6C");
  expected = g_strdup_printf ("<%s>", stream->str);
  assert_frames (stream->str, expected);
}

static void
test_random_noise (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autoptr (GString) frames = g_string_new (NULL);
  Sink sink = { .frames = frames };
  SbFrame good = frame_from_text (LK_REPLY);

  for (guint round = 0; round < 2000; round++)
    {
      SbFrame noise = { .length = g_rand_int_range (random, 0, SB_FRAME_MAX_BYTES + 1) };

      for (guint i = 0; i < noise.length; i++)
        noise.data[i] = g_rand_int_range (random, 0, 8) == 0 ? 0x3E : g_rand_int (random);
      sb_framer_push (&sink.framer, &noise);
      drain (&sink);
      sb_framer_push (&sink.framer, &good);
      drain (&sink);
      sb_framer_end (&sink.framer);
      drain (&sink);
      g_assert_true (g_str_has_suffix (frames->str, "<" LK_REPLY ">"));
      g_string_truncate (frames, 0);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/framer/joined", test_joined);
  g_test_add_func ("/framer/noisy", test_noisy);
  g_test_add_func ("/framer/truncated", test_truncated);
  g_test_add_func ("/framer/frame-within-a-body", test_frame_within_a_body);
  g_test_add_func ("/framer/longest", test_longest);
  g_test_add_func ("/framer/random-noise", test_random_noise);
  return g_test_run ();
}
