/* PEAK's TRC, versions 1.0 to 2.1. Their columns differ, but never in their order, and each can be
 * told by its look:
 *
 *      1)     17535.4  Tx         0141  8  9C 00 00 00 00 00 00 00
 *      1     17535.400 DT 1       0141 Tx -  8    9C 00 00 00 00 00 00 00
 */

#include "app/core/formats/logs/log-format.h"

#include <string.h>

#define US_PER_MS 1000
#define MAX_LENGTH_CODE 15

static SbLineKind
classify (const char *type)
{
  static const char *const errors[] = { "warng", "error", "st", "er", "ec", NULL };
  static const char *const fd[] = { "fd", "fb", "fe", "bi", NULL };
  static const char *const data[] = { "dt", "rx", "tx", NULL };

  if (g_strv_contains (data, type))
    return SB_LINE_FRAME;
  if (g_strv_contains (errors, type))
    return SB_LINE_ERROR_FRAME;
  if (g_strv_contains (fd, type))
    return SB_LINE_FD_FRAME;
  return g_str_equal (type, "rr")   ? SB_LINE_REMOTE_FRAME
         : g_str_equal (type, "ev") ? SB_LINE_HEADER
                                    : SB_LINE_UNKNOWN;
}

/* Steps over the bus, the type, the direction and the reserved column, where they stand. */
static char **
skip_marks (char **word, gboolean takes_bus, const char **bus, SbFrame *frame, SbLineKind *kind)
{
  for (guint i = 0; i < 3; i++, word++)
    if (takes_bus && g_ascii_isdigit (**word) && strlen (*word) <= 2)
      *bus = *word;
    else if (classify (*word) != SB_LINE_UNKNOWN)
      {
        *kind = MAX (*kind, classify (*word));
        frame->flags |= g_str_equal (*word, "tx") ? SB_FRAME_SENT : 0;
      }
    else if (takes_bus || !g_str_equal (*word, "-"))
      break;
  return word;
}

static SbLineKind
read_line (gpointer state, SbLine *line, SbLog *log)
{
  SbLineKind kind = SB_LINE_FRAME;
  const char *bus = "1";
  SbFrame frame = { 0 };
  SbWords words;
  char **word;
  guint32 length;

  sb_words_split (&words, line->text);
  log->is_recognised |= g_str_has_prefix (words.at[0], ";$fileversion");
  if (words.at[0][0] == ';')
    return SB_LINE_HEADER;
  /* Without the file's header, only a message's number with its bracket, or a type, is telling. */
  if (!g_ascii_isdigit (words.at[0][0]) ||
      !(log->is_recognised || g_str_has_suffix (words.at[0], ")") ||
        g_str_equal (words.at[2], "dt")))
    return SB_LINE_UNKNOWN;
  word = words.at + (strpbrk (words.at[0], ".,") == NULL);
  if (!sb_log_parse_time (*word, US_PER_MS, &frame.time_us))
    return SB_LINE_UNKNOWN;
  word = skip_marks (word + 1, TRUE, &bus, &frame, &kind);
  if (kind != SB_LINE_FRAME)
    return kind;
  if (strlen (*word) < 3 || !sb_log_parse_number (*word, 16, G_MAXUINT32, &frame.can_id))
    return SB_LINE_UNKNOWN;
  if (frame.can_id == G_MAXUINT32)
    return SB_LINE_ERROR_FRAME;
  frame.flags |= strlen (*word) > 4 ? SB_FRAME_EXTENDED : 0;
  word = skip_marks (word + 1, FALSE, &bus, &frame, &kind);
  if (g_str_equal (word[1], "rtr"))
    return SB_LINE_REMOTE_FRAME;
  if (g_str_equal (word[1], "error"))
    return SB_LINE_ERROR_FRAME;
  if (!sb_log_parse_number (*word, 10, MAX_LENGTH_CODE, &length))
    return SB_LINE_DAMAGED;
  frame.length = MIN (length, SB_CAN_MAX_BYTES);
  return sb_log_take_can (log, &frame, bus, word + 1, 16, line);
}

const SbLogFormat sb_peak_trc_format = { "peak-trc", SB_MEDIUM_CAN, 0, read_line };
