#include "tests/support/frames.h"

SbFrame
frame_from_text (const char *text)
{
  SbFrame frame = { 0 };
  char *end;

  while (*text != '\0')
    {
      guint64 number = g_ascii_strtoull (text, &end, 16);

      g_assert_true (end != text);
      g_assert_cmpuint (frame.length, <, SB_FRAME_MAX_BYTES);
      if (*end == ':')
        {
          frame.can_id = number;
          end++;
        }
      else
        frame.data[frame.length++] = number;
      text = end;
    }
  return frame;
}

char *
frame_to_text (const SbFrame *frame)
{
  g_autofree char *hex = sb_bytes_to_hex (frame->data, frame->length);

  return frame->can_id != 0 ? g_strdup_printf ("%03X: %s", frame->can_id, hex) : g_strdup (hex);
}
