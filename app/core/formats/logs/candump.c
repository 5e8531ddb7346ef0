/* can-utils' candump, in its log form and in its screen form:
 *
 *   (1700000000.000250) can0 141#9C00000000000000 T
 *   (2026-01-31 14:25:00.000250)  can0  TX - -  141   [8]  9C 00 00 00 00 00 00 00
 */

#include "app/core/formats/logs/log-format.h"

#include <string.h>

#define ERROR_FLAG 0x20000000
#define EXTENDED_DIGITS 8
#define N_REMEMBERED_IDS 2048

typedef struct
{
  guint8 lengths[2][N_REMEMBERED_IDS]; /* the last of each standard and extended identifier */
} State;

/* Returns the number of words that the time takes. */
static guint
read_time (SbWords *words, SbLog *log, gint64 *time_us)
{
  char *first = words->at[0];
  gsize length = strlen (first);
  g_autoptr (GDateTime) midnight = NULL;
  g_autoptr (GTimeZone) zone = NULL;
  g_autofree char *date = NULL;

  *time_us = SB_LOG_NO_TIME;
  if (first[0] != '(')
    return 0;
  if (first[length - 1] == ')')
    {
      first[length - 1] = '\0';
      /* -td and -tz both print "(000.000250)". */
      log->times_may_be_gaps |= first[1] == '0' && strcspn (first, ".") == strlen ("(000");
      return sb_log_parse_time (first + 1, G_USEC_PER_SEC, time_us) ? 1 : SB_LOG_MAX_WORDS;
    }
  date = g_strconcat (first + 1, "T00:00:00", NULL);
  zone = g_time_zone_new_local ();
  midnight = g_date_time_new_from_iso8601 (date, zone);
  if (midnight == NULL || g_date_time_to_unix (midnight) < 0 ||
      g_date_time_get_year (midnight) > 2100 || sb_log_parse_clock (words->at[1], time_us) == 0)
    return SB_LOG_MAX_WORDS;
  *time_us += g_date_time_to_unix (midnight) * G_USEC_PER_SEC;
  return 2;
}

static gboolean
read_id (const char *text, SbFrame *frame)
{
  if (strlen (text) == EXTENDED_DIGITS)
    frame->flags |= SB_FRAME_EXTENDED;
  return strlen (text) >= 3 && sb_log_parse_number (text, 16, G_MAXUINT32, &frame->can_id);
}

static SbLineKind
read_log_form (State *self, char *const *words, SbFrame *frame, const SbLine *line, SbLog *log)
{
  char *digits = strchr (words[1], '#');
  guint8 *last_length;

  *digits++ = '\0';
  if (!read_id (words[1], frame))
    return SB_LINE_UNKNOWN;
  if (frame->can_id & ERROR_FLAG)
    return SB_LINE_ERROR_FRAME;
  if (*digits == '#' || *digits == 'r')
    return *digits == '#' ? SB_LINE_FD_FRAME : SB_LINE_REMOTE_FRAME;
  /* An underscore leads to a length code above 8. */
  for (; *digits != '\0' && *digits != '_'; digits += digits[2] == '.' ? 3 : 2)
    {
      if (!g_ascii_isxdigit (digits[0]) || !g_ascii_isxdigit (digits[1]) ||
          frame->length == SB_CAN_MAX_BYTES)
        return SB_LINE_DAMAGED;
      frame->data[frame->length++] =
          g_ascii_xdigit_value (digits[0]) << 4 | g_ascii_xdigit_value (digits[1]);
    }
  /* This form states no length, so only the frames before can show that the last was cut. */
  last_length =
      &self->lengths[(frame->flags & SB_FRAME_EXTENDED) != 0][frame->can_id % N_REMEMBERED_IDS];
  if (line->is_unended && *words[2] == '\0' && frame->length < *last_length)
    return SB_LINE_DAMAGED;
  *last_length = frame->length;
  if (*words[2] == 't')
    frame->flags |= SB_FRAME_SENT;
  return sb_log_take_can (log, frame, words[0], NULL, 16, line);
}

static SbLineKind
read_screen_form (char *const *words, SbFrame *frame, const SbLine *line, SbLog *log)
{
  gboolean is_marked = g_str_equal (words[1], "tx") || g_str_equal (words[1], "rx");
  char *const *id = words + 1;
  const char *length;

  /* The mark is followed by two flags of CAN FD. */
  if (is_marked)
    id += id[2][0] == '[' ? 1 : 3;
  length = id[1];
  if (!read_id (*id, frame) || length[0] != '[' || !g_ascii_isdigit (length[1]))
    return SB_LINE_UNKNOWN;
  if ((frame->can_id & ERROR_FLAG) ||
      g_strv_contains ((const char *const[]){ id[2], id[10], NULL }, "errorframe"))
    return SB_LINE_ERROR_FRAME;
  if (g_ascii_isdigit (length[2]))
    return SB_LINE_FD_FRAME;
  if (g_str_equal (id[2], "remote"))
    return SB_LINE_REMOTE_FRAME;
  if (length[2] != ']')
    return SB_LINE_DAMAGED;
  frame->length = length[1] - '0';
  if (is_marked && words[1][0] == 't')
    frame->flags |= SB_FRAME_SENT;
  return sb_log_take_can (log, frame, words[0], id + 2, 16, line);
}

static SbLineKind
read_line (gpointer state, SbLine *line, SbLog *log)
{
  SbFrame frame = { 0 };
  SbWords words;
  guint n_time_words;

  sb_words_split (&words, line->text);
  if (words.at[0][0] == '#')
    return SB_LINE_HEADER;
  n_time_words = read_time (&words, log, &frame.time_us);
  if (n_time_words == SB_LOG_MAX_WORDS)
    return SB_LINE_UNKNOWN;
  if (strchr (words.at[n_time_words + 1], '#') != NULL)
    return read_log_form (state, words.at + n_time_words, &frame, line, log);
  return read_screen_form (words.at + n_time_words, &frame, line, log);
}

const SbLogFormat sb_candump_format = { "candump", SB_MEDIUM_CAN, sizeof (State), read_line };
