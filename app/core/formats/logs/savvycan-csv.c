/* SavvyCAN's and GVRET's CSV, also as a spreadsheet saves it again:
 *
 *   Time Stamp,ID,Extended,Dir,Bus,LEN,D1,D2,D3,D4,D5,D6,D7,D8
 *   166064000,00000141,false,Tx,0,8,9C,00,00,00,00,00,00,00,
 */

#include "app/core/formats/logs/log-format.h"

#include <string.h>

#define MAX_FD_BYTES 64

typedef enum
{
  COLUMN_TIME,
  COLUMN_ID,
  COLUMN_EXTENDED,
  COLUMN_DIRECTION,
  COLUMN_BUS,
  COLUMN_LENGTH,
  COLUMN_DATA,
  N_COLUMNS = COLUMN_DATA + SB_CAN_MAX_BYTES,
} Column;

typedef struct
{
  char separator;          /* 0 until a header or a row has shown it */
  guint places[N_COLUMNS]; /* the last, always empty, for a column that is missing */
} State;

static const char *const titles[N_COLUMNS] = { "time stamp", "id", "extended", "dir", "bus",
                                               "len",        "d1", "d2",       "d3",  "d4",
                                               "d5",         "d6", "d7",       "d8" };

static void
split (SbWords *cells, char *text, char separator)
{
  for (guint i = 0; i < SB_LOG_MAX_WORDS; i++)
    {
      char *end = strchrnul (text, separator);
      char *next = *end != '\0' ? end + 1 : end;

      while (end > text && (end[-1] == '"' || end[-1] <= ' '))
        end--;
      *end = '\0';
      cells->at[i] = i + 1 < SB_LOG_MAX_WORDS ? text + strspn (text, "\" ") : end;
      text = next;
    }
}

static gboolean
read_header (State *self, const SbWords *cells)
{
  State found = { self->separator };

  for (Column column = 0; column < N_COLUMNS; column++)
    while (found.places[column] + 1 < SB_LOG_MAX_WORDS &&
           !g_str_equal (cells->at[found.places[column]], titles[column]) &&
           !(column == COLUMN_TIME && g_str_equal (cells->at[found.places[column]], "timestamp")))
      found.places[column]++;
  if (*cells->at[found.places[COLUMN_ID]] == '\0' ||
      *cells->at[found.places[COLUMN_LENGTH]] == '\0' ||
      *cells->at[found.places[COLUMN_DATA]] == '\0')
    return FALSE;
  *self = found;
  return TRUE;
}

/* For rows that were cut out from under their header. */
static gboolean
assume_header (State *self, const SbWords *cells)
{
  gboolean has_direction = g_str_has_suffix (cells->at[COLUMN_DIRECTION], "x");

  for (Column column = 0; column < N_COLUMNS; column++)
    self->places[column] = has_direction || column < COLUMN_DIRECTION ? column : column - 1;
  return g_str_equal (cells->at[COLUMN_EXTENDED], "false") ||
         g_str_equal (cells->at[COLUMN_EXTENDED], "true");
}

static SbLineKind
read_row (const State *self, const SbWords *cells, const SbLine *line, SbLog *log)
{
  char *values[N_COLUMNS];
  SbFrame frame = { .time_us = SB_LOG_NO_TIME };
  guint32 length;

  for (Column column = 0; column < N_COLUMNS; column++)
    values[column] = cells->at[self->places[column]];
  if (!sb_log_parse_number (values[COLUMN_ID], 16, G_MAXUINT32, &frame.can_id))
    return SB_LINE_UNKNOWN;
  /* Microseconds, or with a point seconds. */
  if ((self->places[COLUMN_TIME] + 1 < SB_LOG_MAX_WORDS &&
       !sb_log_parse_time (values[COLUMN_TIME],
                           strpbrk (values[COLUMN_TIME], ".,") != NULL ? G_USEC_PER_SEC : 1,
                           &frame.time_us)) ||
      !sb_log_parse_number (values[COLUMN_LENGTH], 10, MAX_FD_BYTES, &length))
    return SB_LINE_DAMAGED;
  if (length > SB_CAN_MAX_BYTES)
    return SB_LINE_FD_FRAME;
  frame.length = length;
  frame.flags = (g_str_equal (values[COLUMN_DIRECTION], "tx") ? SB_FRAME_SENT : 0) |
                (strspn (values[COLUMN_EXTENDED], "t1") > 0 ? SB_FRAME_EXTENDED : 0);
  return sb_log_take_can (log, &frame, values[COLUMN_BUS], values + COLUMN_DATA, 16, line);
}

static SbLineKind
read_line (gpointer state, SbLine *line, SbLog *log)
{
  State *self = state;
  SbWords cells;

  if (g_str_has_prefix (line->text, "sep=") || line->text[0] == '#')
    return SB_LINE_HEADER;
  if (!log->is_recognised)
    self->separator = line->text[strcspn (line->text, ",;\t|")];
  split (&cells, line->text, self->separator);
  if (!g_ascii_isdigit (cells.at[0][0]) && read_header (self, &cells))
    {
      log->is_recognised = TRUE;
      return SB_LINE_HEADER;
    }
  log->is_recognised = log->is_recognised || assume_header (self, &cells);
  return log->is_recognised ? read_row (self, &cells, line, log) : SB_LINE_UNKNOWN;
}

const SbLogFormat sb_savvycan_csv_format = { "savvycan-csv", SB_MEDIUM_CAN, sizeof (State),
                                             read_line };
