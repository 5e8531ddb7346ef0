/* Vector's ASC:
 *
 *   base hex  timestamps absolute
 *      3.098426 1  141             Rx   d 8 9C 00 00 00 00 00 00 00  Length = 240015
 */

#include "app/core/formats/logs/log-format.h"

#include <string.h>

#define MAX_LENGTH_CODE 15

typedef struct
{
  gboolean is_decimal;
  gboolean is_relative;
  gint64 time_us;
} State;

static SbLineKind
read_header (State *self, const SbWords *words, SbLog *log)
{
  static const char *const openings[] = { "date", "internal", "no", "begin", "end", NULL };

  if (g_str_equal (words->at[0], "base") && g_str_equal (words->at[2], "timestamps"))
    {
      self->is_decimal = g_str_equal (words->at[1], "dec");
      self->is_relative = g_str_equal (words->at[3], "relative");
      log->is_recognised = TRUE;
      return SB_LINE_HEADER;
    }
  return g_strv_contains (openings, words->at[0]) || g_str_has_prefix (words->at[0], "//")
             ? SB_LINE_HEADER
             : SB_LINE_UNKNOWN;
}

static SbLineKind
read_line (gpointer state, SbLine *line, SbLog *log)
{
  State *self = state;
  guint base = self->is_decimal ? 10 : 16;
  SbFrame frame = { 0 };
  SbWords words;
  char **at = words.at;
  guint32 length;

  sb_words_split (&words, line->text);
  if (!sb_log_parse_time (at[0], G_USEC_PER_SEC, &frame.time_us))
    return read_header (self, &words, log);
  if (self->is_relative)
    frame.time_us = self->time_us = MIN (self->time_us + frame.time_us, SB_LOG_MAX_TIME_US);
  if (g_str_equal (at[1], "canfd"))
    return g_str_equal (at[4], "errorframe") ? SB_LINE_ERROR_FRAME : SB_LINE_FD_FRAME;
  if (g_str_equal (at[2], "errorframe"))
    return SB_LINE_ERROR_FRAME;
  if (!g_ascii_isdigit (at[1][0]) || !(g_str_equal (at[3], "rx") || g_str_equal (at[3], "tx")))
    return words.n > 2 && !line->is_unended ? SB_LINE_HEADER : SB_LINE_UNKNOWN;
  if (g_str_equal (at[4], "r"))
    return SB_LINE_REMOTE_FRAME;
  if (!g_str_equal (at[4], "d"))
    return SB_LINE_UNKNOWN;

  frame.flags = (at[3][0] == 't' ? SB_FRAME_SENT : 0) |
                (g_str_has_suffix (at[2], "x") ? SB_FRAME_EXTENDED : 0);
  if (frame.flags & SB_FRAME_EXTENDED)
    at[2][strlen (at[2]) - 1] = '\0';
  if (!sb_log_parse_number (at[2], base, G_MAXUINT32, &frame.can_id) ||
      !sb_log_parse_number (at[5], base, MAX_LENGTH_CODE, &length))
    return SB_LINE_DAMAGED;
  frame.length = MIN (length, SB_CAN_MAX_BYTES);
  return sb_log_take_can (log, &frame, at[1], at + 6, base, line);
}

const SbLogFormat sb_vector_asc_format = { "vector-asc", SB_MEDIUM_CAN, sizeof (State), read_line };
