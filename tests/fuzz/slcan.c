/* The stream from an slcan adapter. */
#include "proto/link/slcan-codec.h"
#include "tests/fuzz/targets.h"

/* But for its case and its time stamp, a line that is taken is the one that would be written. */
static void
check_line (const char *line, gsize length, const SbFrame *frame)
{
  char written[SB_SLCAN_LINE_MAX];
  gsize n_written = sb_slcan_encode (frame, written) - 1;
  SbFrame again;

  g_assert_cmphex (frame->can_id, <, frame->flags & SB_FRAME_EXTENDED ? 1U << 29 : 1U << 11);
  g_assert_cmpuint (n_written, <=, length);
  g_assert_cmpint (written[n_written], ==, '\r');
  g_assert_cmpint (g_ascii_strncasecmp (written, line, n_written), ==, 0);
  g_assert_true (sb_slcan_decode (written, n_written, &again));
  g_assert_true (sb_frame_equal (&again, frame));
}

void
fuzz_slcan (const guint8 *bytes, gsize length)
{
  SbSlcanReader reader = { 0 };
  gsize start = 0;

  for (gsize i = 0; i < length; i++)
    {
      const char *line = (const char *) bytes + start;
      gboolean ends = bytes[i] == '\r' || bytes[i] == '\n' || bytes[i] == '\a';
      SbFrame streamed;
      SbFrame alone;
      gboolean is_frame = ends && sb_slcan_decode (line, i - start, &alone);

      /* No junk before a line changes how it is read. */
      g_assert_cmpint (sb_slcan_reader_push (&reader, bytes[i], &streamed), ==, is_frame);
      if (is_frame)
        {
          g_assert_true (sb_frame_equal (&streamed, &alone));
          check_line (line, i - start, &alone);
        }
      start = ends ? i + 1 : start;
    }
}
