#include "app/core/formats/logs/log-format.h"

#include <string.h>

#define CAN_MAX_ID 0x7FF
#define CAN_MAX_EXTENDED_ID 0x1FFFFFFF

static char *
skip (char *text, gboolean blanks)
{
  while (*text != '\0' && (*text <= ' ') == blanks)
    text++;
  return text;
}

void
sb_words_split (SbWords *self, char *text)
{
  self->n = 0;
  for (guint i = 0; i < SB_LOG_MAX_WORDS; i++)
    {
      self->at[i] = text = skip (text, TRUE);
      self->n += *text != '\0';
      text = skip (text, FALSE);
      if (*text != '\0')
        *text++ = '\0';
    }
}

gboolean
sb_log_parse_number (const char *text, guint base, guint32 max, guint32 *number)
{
  guint64 value = 0;

  if (base == 16 && text[0] == '0' && text[1] == 'x')
    text += 2;
  for (const char *digit = text; *digit != '\0'; digit++)
    {
      guint figure = g_ascii_xdigit_value (*digit);

      value = value * base + figure;
      if (figure >= base || value > max)
        return FALSE;
    }
  *number = value;
  return *text != '\0';
}

/* Returns where the number ends, which is `text` itself for none, or for one too large. */
static const char *
scan_decimal (const char *text, gint64 unit_us, gint64 *time_us)
{
  const char *end = text;
  gint64 units = 0;

  for (; g_ascii_isdigit (*end); end++)
    if ((units = 10 * units + (*end - '0')) > SB_LOG_MAX_TIME_US / unit_us)
      return text;
  *time_us = units * unit_us;
  if (end > text && (*end == '.' || *end == ',') && g_ascii_isdigit (end[1]))
    for (end++; g_ascii_isdigit (*end); end++)
      *time_us += (*end - '0') * (unit_us /= 10);
  return end;
}

gboolean
sb_log_parse_time (const char *text, gint64 unit_us, gint64 *time_us)
{
  const char *end = scan_decimal (text, unit_us, time_us);

  return end > text && *end == '\0';
}

gsize
sb_log_parse_clock (const char *text, gint64 *time_us)
{
  const char *colon = g_ascii_isdigit (text[0]) ? text + (g_ascii_isdigit (text[1]) ? 2 : 1) : text;
  const char *end;
  int hours = 0;

  if (colon == text || colon[0] != ':' || strspn (colon + 1, "0123456789") != 2 ||
      colon[3] != ':' || strspn (colon + 4, "0123456789") != 2)
    return 0;
  for (const char *digit = text; digit < colon; digit++)
    hours = 10 * hours + (*digit - '0');
  end = scan_decimal (colon + 4, G_USEC_PER_SEC, time_us);
  /* Some terminals put a colon before the milliseconds too. */
  if (end == colon + 6 && *end == ':' && strspn (end + 1, "0123456789") == 3)
    {
      *time_us += g_ascii_strtoll (end + 1, NULL, 10) * 1000;
      end += 4;
    }
  *time_us +=
      hours * G_TIME_SPAN_HOUR + (10 * (colon[1] - '0') + (colon[2] - '0')) * G_TIME_SPAN_MINUTE;
  return end - text;
}

static gboolean
find_interface (SbLog *self, const char *name, guint8 *interface)
{
  guint index;

  if (!g_ptr_array_find_with_equal_func (self->interfaces, name, g_str_equal, &index))
    {
      index = self->interfaces->len;
      if (index == SB_LOG_MAX_INTERFACES)
        return FALSE;
      g_ptr_array_add (self->interfaces, g_strdup (name));
    }
  *interface = index;
  return TRUE;
}

SbLineKind
sb_log_take_can (SbLog *self,
                 SbFrame *frame,
                 const char *interface,
                 char *const *bytes,
                 guint base,
                 const SbLine *line)
{
  if (frame->length > SB_CAN_MAX_BYTES || frame->can_id > CAN_MAX_EXTENDED_ID)
    return SB_LINE_DAMAGED;
  for (guint i = 0; bytes != NULL && i < frame->length; i++)
    {
      guint32 byte;

      if (!sb_log_parse_number (bytes[i], base, G_MAXUINT8, &byte) ||
          (line->is_unended && base == 16 && bytes[i] + 1 == line->text + line->length))
        return SB_LINE_DAMAGED;
      frame->data[i] = byte;
    }
  if (frame->can_id > CAN_MAX_ID)
    frame->flags |= SB_FRAME_EXTENDED;
  if (!find_interface (self, interface, &frame->interface))
    return SB_LINE_DAMAGED;
  self->take (self, frame);
  return SB_LINE_FRAME;
}
