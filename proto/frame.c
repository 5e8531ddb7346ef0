#include "proto/frame.h"

gboolean
sb_frame_equal (const SbFrame *a, const SbFrame *b)
{
  return a->can_id == b->can_id && ((a->flags ^ b->flags) & ~SB_FRAME_SENT) == 0 &&
         a->length == b->length && memcmp (a->data, b->data, a->length) == 0;
}

int
sb_frame_count_id_digits (const SbFrame *self)
{
  return self->flags & (SB_FRAME_EXTENDED | SB_FRAME_ERROR) ? 8 : 3;
}

char *
sb_bytes_to_hex (const guint8 *bytes, gsize length)
{
  GString *text = g_string_sized_new (3 * length);

  for (gsize i = 0; i < length; i++)
    g_string_append_printf (text, "%s%02X", i > 0 ? " " : "", bytes[i]);
  return g_string_free (text, FALSE);
}
