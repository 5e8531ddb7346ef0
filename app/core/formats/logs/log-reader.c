#include "app/core/formats/logs/log-reader.h"

#include "proto/error.h"

#include <glib/gi18n.h>
#include <string.h>

/* The first batch is also what the protocols and the times are judged by. */
#define BATCH_FRAMES 20000
#define LINES_PER_REPORT 4096
/* September 2001. Smaller times count from something other than 1970. */
#define MIN_UNIX_US (G_GINT64_CONSTANT (1000000000) * G_USEC_PER_SEC)

/* The first that finds a frame is taken, so the least particular comes last. */
static const SbLogFormat *const formats[] = { &sb_savvycan_csv_format, &sb_vector_asc_format,
                                              &sb_peak_trc_format, &sb_candump_format,
                                              &sb_hex_dump_format };

typedef struct
{
  SbLog log;
  const SbLogFormat *format;
  gpointer state;
  GArray *frames;
  guint64 n_lines[SB_N_LINE_KINDS];
} Candidate;

struct SbLogReader
{
  SbLineReader *lines;
  SbProgress progress;
  guint64 n_offered;
  Candidate candidates[G_N_ELEMENTS (formats)];
  Candidate *chosen;
  gboolean has_unread;
  gboolean has_ended;
  gboolean timed;
  gboolean times_are_gaps;
  gint64 first_us;
  gint64 base_us; /* the log's time at the session's 0 */
  gint64 last_us;
};

void
sb_log_reader_free (SbLogReader *self)
{
  for (guint i = 0; i < G_N_ELEMENTS (formats); i++)
    {
      g_ptr_array_unref (self->candidates[i].log.interfaces);
      g_array_unref (self->candidates[i].frames);
      g_free (self->candidates[i].state);
    }
  g_clear_pointer (&self->lines, sb_line_reader_free);
  g_free (self);
}

static void
take_frame (SbLog *log, SbFrame *frame)
{
  g_array_append_vals (((Candidate *) log)->frames, frame, 1);
}

static void
offer (Candidate *self, SbLine *line)
{
  SbLineKind kind;

  if (line->text[strspn (line->text, " \t\x1A")] == '\0')
    return;
  kind = self->format->read (self->state, line, &self->log);
  self->n_lines[kind == SB_LINE_UNKNOWN && line->is_unended && self->n_lines[SB_LINE_FRAME] > 0 &&
                        self->format->medium == SB_MEDIUM_CAN
                    ? SB_LINE_DAMAGED
                    : kind]++;
}

static gboolean
is_convinced (const Candidate *self)
{
  return self->frames->len > 0 || self->log.is_recognised ||
         self->n_lines[SB_LINE_ERROR_FRAME] + self->n_lines[SB_LINE_REMOTE_FRAME] +
                 self->n_lines[SB_LINE_FD_FRAME] >
             0;
}

static gboolean
recognise (SbLogReader *self, const char *path, GError **error)
{
  g_autofree char *name = g_filename_display_name (path);
  g_autoptr (GError) cause = NULL;
  SbLine line;

  for (gsize n_bytes = 0;
       n_bytes < SB_LOG_MAX_PREAMBLE_BYTES && sb_line_reader_next (self->lines, &line, &cause);
       n_bytes += line.length + 1)
    for (guint i = 0; i < G_N_ELEMENTS (formats); i++)
      {
        g_autofree char *copy = g_strdup (line.text);

        offer (&self->candidates[i], &(SbLine){ copy, line.length, line.is_unended });
        if (is_convinced (&self->candidates[i]))
          {
            self->chosen = &self->candidates[i];
            return TRUE;
          }
      }
  if (cause != NULL)
    g_propagate_error (error, g_steal_pointer (&cause));
  else
    g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
                 _ ("%s has no recognisable frame near its start. Use a log from candump, Vector "
                    "ASC, PEAK TRC or SavvyCAN CSV, or a hex dump of RS485."),
                 name);
  return FALSE;
}

static gboolean
fill (SbLogReader *self, GError **error)
{
  Candidate *chosen = self->chosen;
  g_autoptr (GError) cause = NULL;
  SbLine line;

  while (!self->has_ended && chosen->frames->len < BATCH_FRAMES)
    if (self->n_offered++ % LINES_PER_REPORT == 0 &&
        !sb_progress_report (&self->progress, sb_line_reader_get_fraction (self->lines), error))
      return FALSE;
    else if (sb_line_reader_next (self->lines, &line, &cause))
      offer (chosen, &line);
    else
      {
        self->has_ended = TRUE;
        if (chosen->format->finish != NULL)
          chosen->format->finish (chosen->state, &chosen->log);
      }
  if (cause == NULL)
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&cause));
  return FALSE;
}

static void
classify_times (SbLogReader *self)
{
  const GArray *frames = self->chosen->frames;
  gint64 before_us = SB_LOG_NO_TIME;
  guint n_timed = 0;
  guint n_falls = 0;

  for (guint i = 0; i < frames->len; i++)
    {
      gint64 time_us = g_array_index (frames, SbFrame, i).time_us;

      if (time_us == SB_LOG_NO_TIME)
        continue;
      /* Frames of several interfaces may be slightly out of order. */
      self->first_us = n_timed++ == 0                              ? time_us
                       : time_us > self->first_us - G_USEC_PER_SEC ? MIN (self->first_us, time_us)
                                                                   : self->first_us;
      n_falls += time_us < before_us;
      before_us = time_us;
    }
  self->base_us = self->first_us;
  self->timed = 2 * n_timed >= frames->len;
  self->times_are_gaps = self->chosen->log.times_may_be_gaps && n_falls > frames->len / 8;
}

SbLogReader *
sb_log_reader_open (const char *path, const SbProgress *progress, GError **error)
{
  g_autoptr (SbLogReader) self = g_new0 (SbLogReader, 1);

  for (guint i = 0; i < G_N_ELEMENTS (formats); i++)
    self->candidates[i] = (Candidate){ { take_frame, g_ptr_array_new_with_free_func (g_free) },
                                       formats[i],
                                       g_malloc0 (formats[i]->state_size),
                                       g_array_new (FALSE, FALSE, sizeof (SbFrame)) };
  self->progress = *progress;
  self->lines = sb_line_reader_open (path, error);
  if (self->lines == NULL || !recognise (self, path, error) || !fill (self, error))
    return NULL;
  classify_times (self);
  self->has_unread = TRUE;
  return g_steal_pointer (&self);
}

static gint64
convert_time (SbLogReader *self, gint64 time_us)
{
  if (time_us == SB_LOG_NO_TIME || !self->timed)
    return self->last_us;
  if (self->times_are_gaps)
    return MIN (self->last_us + time_us, SB_LOG_MAX_TIME_US / 2);
  /* The clock was set back, or another log was added on: what follows keeps its pace. */
  if (time_us - self->base_us < self->last_us - G_USEC_PER_SEC)
    self->base_us = time_us - self->last_us;
  return CLAMP (time_us - self->base_us, self->last_us, SB_LOG_MAX_TIME_US / 2);
}

GArray *
sb_log_reader_read (SbLogReader *self, GError **error)
{
  GArray *frames = self->chosen->frames;

  if (!self->has_unread)
    g_array_set_size (frames, 0);
  self->has_unread = FALSE;
  if (!fill (self, error))
    return NULL;
  for (guint i = 0; i < frames->len; i++)
    {
      SbFrame *frame = &g_array_index (frames, SbFrame, i);

      frame->time_us = self->last_us = convert_time (self, frame->time_us);
    }
  return frames;
}

SbLogFacts
sb_log_reader_get_facts (const SbLogReader *self)
{
  SbLogFacts facts = { self->chosen->format, self->timed,
                       self->timed && self->first_us >= MIN_UNIX_US ? self->first_us : 0,
                       .n_stray_bytes = self->chosen->log.n_stray_bytes };

  memcpy (facts.n_lines, self->chosen->n_lines, sizeof facts.n_lines);
  return facts;
}

const char *
sb_log_reader_get_interface (const SbLogReader *self, guint interface)
{
  const GPtrArray *names = self->chosen->log.interfaces;

  return names->len > 1 && interface < names->len ? names->pdata[interface] : NULL;
}
