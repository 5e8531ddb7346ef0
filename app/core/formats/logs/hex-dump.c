/* RS485 traffic as terminals and drivers print it. Only frames with a sound checksum are taken.
 *
 * A frame may be split over lines, with other lines between. So each label, such as "RX:", has a
 * stream of its own, and a line that starts no frame counts only if it goes on with such a stream.
 */

#include "app/core/formats/logs/hex-run.h"
#include "proto/framer.h"

#include <string.h>

#define N_STREAMS 8

typedef struct
{
  char label[SB_LABEL_MAX_CHARS];
  SbFramer framer;
  guint64 used; /* when, by the count of lines; 0 for never */
} Stream;

typedef struct
{
  Stream streams[N_STREAMS];
  guint64 n_lines;
  gint64 time_us; /* of the latest line that had one */
  gint64 days_us;
  gboolean is_timed;
} State;

static gboolean
means_sent (const char *label)
{
  static const char *const words[] = { "tx", "send", "sent", "writ", "wrote", "req", "out", ">" };

  for (guint i = 0; i < G_N_ELEMENTS (words); i++)
    if (strstr (label, words[i]) != NULL)
      return strstr (label, "rx") == NULL && strchr (label, '<') == NULL;
  return FALSE;
}

static guint
drain (const State *self, Stream *stream, SbLog *log)
{
  guint n_frames = 0;
  SbFrame frame;

  while (sb_framer_pop (&stream->framer, &frame))
    if (frame.flags & SB_FRAME_NOISE)
      log->n_stray_bytes += frame.length;
    else
      {
        frame.flags = means_sent (stream->label) ? SB_FRAME_SENT : 0;
        frame.time_us = self->is_timed ? self->days_us + self->time_us : SB_LOG_NO_TIME;
        log->take (log, &frame);
        n_frames++;
      }
  return n_frames;
}

static void
end_stream (const State *self, Stream *stream, SbLog *log)
{
  sb_framer_end (&stream->framer);
  drain (self, stream, log);
}

/* Whether a whole frame starts at the first byte. */
static gboolean
starts_with_frame (const GByteArray *bytes)
{
  SbFrame chunk = { .length = MIN (bytes->len, SB_FRAME_MAX_BYTES) };
  SbFramer framer = { 0 };

  memcpy (chunk.data, bytes->data, chunk.length);
  sb_framer_push (&framer, &chunk);
  return sb_framer_pop (&framer, &chunk) && !(chunk.flags & SB_FRAME_NOISE);
}

static gboolean
may_start_frame (const GByteArray *bytes)
{
  return memchr (bytes->data, 0x3E, bytes->len) != NULL ||
         memchr (bytes->data, 0x3C, bytes->len) != NULL;
}

static Stream *
choose_stream (State *self, const SbHexRun *run, SbLog *log)
{
  Stream *latest = self->streams;
  Stream *oldest = self->streams;

  for (Stream *stream = self->streams; stream < self->streams + N_STREAMS; stream++)
    {
      if (stream->used != 0 && g_str_equal (stream->label, run->label) &&
          (stream->framer.length > 0 || run->label[0] != '\0'))
        return run->label[0] != '\0' || run->n_trailing_letters < 2 * run->bytes->len ? stream
                                                                                      : NULL;
      latest = stream->used > latest->used ? stream : latest;
      oldest = stream->used < oldest->used ? stream : oldest;
    }
  /* An indented line, or one that is mostly bytes, goes on from the line before. */
  if (latest->framer.length > 0 && !starts_with_frame (run->bytes) &&
      strlen (run->label) + run->n_trailing_letters < 2 * run->bytes->len &&
      (run->label[0] == '\0' ||
       (run->bytes->len > 2 && run->bytes->data[0] != 0x3E && run->bytes->data[0] != 0x3C)))
    return latest;
  if (!may_start_frame (run->bytes))
    return NULL;
  if (run->label[0] == '\0' && latest->used != 0 && latest->label[0] == '\0')
    return latest;
  end_stream (self, oldest, log);
  g_strlcpy (oldest->label, run->label, sizeof oldest->label);
  return oldest;
}

static void
note_time (State *self, const SbHexRun *run)
{
  if (run->time_us == SB_LOG_NO_TIME)
    return;
  if (run->is_time_of_day && run->time_us < self->time_us - G_TIME_SPAN_DAY / 2 &&
      self->days_us < SB_LOG_MAX_TIME_US)
    self->days_us += G_TIME_SPAN_DAY;
  self->time_us = run->time_us;
  self->is_timed = TRUE;
}

static SbLineKind
read_line (gpointer state, SbLine *line, SbLog *log)
{
  State *self = state;
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  SbHexRun run = { bytes };
  Stream *stream;
  guint n_frames = 0;

  sb_hex_run_find (&run, line->text);
  stream = bytes->len > 0 ? choose_stream (self, &run, log) : NULL;
  /* Some terminals give the time a line of its own. */
  if (stream != NULL || run.is_time_of_day)
    note_time (self, &run);
  if (stream == NULL)
    return SB_LINE_UNKNOWN;
  stream->used = ++self->n_lines;
  /* A frame that was cut short must not swallow the next. */
  if (stream->framer.length > 0 && starts_with_frame (bytes))
    end_stream (self, stream, log);
  for (guint first = 0; first < bytes->len; first += SB_FRAME_MAX_BYTES)
    {
      SbFrame chunk = { .length = MIN (bytes->len - first, SB_FRAME_MAX_BYTES) };

      memcpy (chunk.data, bytes->data + first, chunk.length);
      sb_framer_push (&stream->framer, &chunk);
      n_frames += drain (self, stream, log);
    }
  if (n_frames > 0)
    return SB_LINE_FRAME;
  return stream->framer.length > 0 && !line->is_unended ? SB_LINE_FRAME : SB_LINE_DAMAGED;
}

static void
finish (gpointer state, SbLog *log)
{
  State *self = state;

  for (guint i = 0; i < N_STREAMS; i++)
    end_stream (self, &self->streams[i], log);
}

const SbLogFormat sb_hex_dump_format = { "hex-dump", SB_MEDIUM_RS485, sizeof (State), read_line,
                                         finish };
