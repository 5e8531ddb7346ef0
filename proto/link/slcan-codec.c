#include "proto/link/slcan-codec.h"

#define STANDARD_ID_MAX 0x7FFu
#define EXTENDED_ID_MAX 0x1FFFFFFFu

char
sb_slcan_bitrate_digit (guint bitrate)
{
  /* S7 is left out: it means 800 kbit/s to some adapters and 750 kbit/s to others. */
  static const guint bitrates[] = {
    10000, 20000, 50000, 100000, 125000, 250000, 500000, 0, 1000000
  };

  for (gsize i = 0; i < G_N_ELEMENTS (bitrates); i++)
    if (bitrate != 0 && bitrates[i] == bitrate)
      return (char) ('0' + i);
  return '\0';
}

static char *
write_hex (char *text, guint32 value, int n_digits)
{
  for (int i = n_digits - 1; i >= 0; i--)
    *text++ = "0123456789ABCDEF"[(value >> (4 * i)) & 0xF];
  return text;
}

static guint32
read_hex (const char *text, gsize n_digits)
{
  guint32 value = 0;

  for (gsize i = 0; i < n_digits; i++)
    value = value << 4 | (guint32) g_ascii_xdigit_value (text[i]);
  return value;
}

gsize
sb_slcan_encode (const SbFrame *frame, char line[SB_SLCAN_LINE_MAX])
{
  gboolean extended = (frame->flags & SB_FRAME_EXTENDED) != 0;
  gboolean remote = (frame->flags & SB_FRAME_REMOTE) != 0;
  char *end = line;

  g_return_val_if_fail (frame->length <= SB_CAN_MAX_BYTES, 0);

  *end++ = (remote ? "rR" : "tT")[extended];
  end = write_hex (end, frame->can_id, extended ? 8 : 3);
  end = write_hex (end, frame->length, 1);
  for (gsize i = 0; i < frame->length && !remote; i++)
    end = write_hex (end, frame->data[i], 2);
  *end++ = '\r';
  return end - line;
}

gboolean
sb_slcan_decode (const char *line, gsize length, SbFrame *frame)
{
  gboolean extended = length > 0 && (line[0] == 'T' || line[0] == 'R');
  gboolean remote = length > 0 && (line[0] == 'r' || line[0] == 'R');
  gsize id_digits = extended ? 8 : 3;
  gsize data_start = 1 + id_digits + 1;
  gsize data_end;
  guint32 id;
  guint32 n_bytes;

  if (length < data_start || !(extended || remote || line[0] == 't'))
    return FALSE;
  for (gsize i = 1; i < length; i++)
    if (!g_ascii_isxdigit (line[i]))
      return FALSE;

  id = read_hex (line + 1, id_digits);
  n_bytes = read_hex (line + 1 + id_digits, 1);
  if (id > (extended ? EXTENDED_ID_MAX : STANDARD_ID_MAX) || n_bytes > SB_CAN_MAX_BYTES)
    return FALSE;

  /* A time stamp may follow. It is on the adapter's clock, and is dropped. */
  data_end = data_start + (remote ? 0 : 2 * n_bytes);
  if (length != data_end && length != data_end + 4 && length != data_end + 8)
    return FALSE;

  *frame = (SbFrame){
    .can_id = id,
    .flags = (extended ? SB_FRAME_EXTENDED : 0) | (remote ? SB_FRAME_REMOTE : 0),
    .length = n_bytes,
  };
  for (gsize i = 0; i < n_bytes && !remote; i++)
    frame->data[i] = read_hex (line + data_start + 2 * i, 2);
  return TRUE;
}

gboolean
sb_slcan_reader_push (SbSlcanReader *self, guint8 byte, SbFrame *frame)
{
  /* BEL, an adapter's refusal, is a whole answer and has no CR after it. */
  if (byte == '\r' || byte == '\n' || byte == '\a')
    {
      gboolean complete = !self->overlong && sb_slcan_decode (self->line, self->length, frame);

      self->n_answers += byte == '\a' || (byte == '\r' && self->length == 0);
      self->length = 0;
      self->overlong = FALSE;
      return complete;
    }

  if (self->length < sizeof self->line)
    self->line[self->length++] = (char) byte;
  else
    self->overlong = TRUE;
  return FALSE;
}
