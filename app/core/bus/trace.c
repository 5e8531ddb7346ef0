#include "app/core/bus/trace.h"

#include "app/core/base/text.h"
#include "proto/dissect.h"

#include <string.h>

/* Of a CAN frame's bytes, and of the usual RS485 reply's. */
#define CAN_COLUMN_CHARS 23
#define RS485_COLUMN_CHARS 38

typedef struct
{
  SbFrame frame;
  SbRole role;
  SbDialect dialect;
} Entry;

struct SbTrace
{
  SbMedium medium;
  gint64 start_us;
  SbSniffer *sniffer;
  Entry *entries;
  guint64 begin;
  guint64 end;
  gboolean has_time_base;
  SbTimeBase time_base;
};

struct SbTraceFilter
{
  GStrv phrases;
  GArray *matches;
  guint64 begin; /* the frames that it has looked at */
  guint64 end;
};

SbTrace *
sb_trace_new (SbMedium medium, gint64 start_us)
{
  SbTrace self = { medium, start_us, sb_sniffer_new (medium, NULL, TRUE),
                   g_new (Entry, SB_TRACE_CAPACITY) };

  return g_memdup2 (&self, sizeof self);
}

void
sb_trace_free (SbTrace *self)
{
  sb_sniffer_free (self->sniffer);
  g_free (self->entries);
  g_free (self);
}

void
sb_trace_set_time_base (SbTrace *self, const SbTimeBase *time_base)
{
  self->has_time_base = TRUE;
  self->time_base = *time_base;
}

void
sb_trace_introduce (SbTrace *self, guint8 interface, const SbMotor *motor)
{
  sb_sniffer_introduce (self->sniffer, interface, motor->id, &motor->dialect);
}

void
sb_trace_add (SbTrace *self, const SbFrame *frame)
{
  SbSniffed sniffed;

  sniffed.dialect = (SbDialect){ 0 };
  sb_sniffer_on_frame (self->sniffer, frame, &sniffed);
  self->entries[self->end++ % SB_TRACE_CAPACITY] = (Entry){ *frame, sniffed.role, sniffed.dialect };
  if (self->end - self->begin > SB_TRACE_CAPACITY)
    self->begin++;
}

void
sb_trace_clear (SbTrace *self)
{
  self->begin = self->end;
  sb_sniffer_rewind (self->sniffer);
}

guint64
sb_trace_get_end (const SbTrace *self)
{
  return self->end;
}

static void
append_time (const SbTrace *self, gint64 time_us, GString *text)
{
  if (self->has_time_base)
    {
      g_autofree char *time = sb_time_base_format (
          &self->time_base, (double) time_us / G_USEC_PER_SEC, SB_TIME_MAX_DECIMALS);

      g_string_append_printf (text, "%6s", time);
    }
  else
    g_string_append_printf (text, "%3" G_GINT64_FORMAT ".%06d", time_us / G_USEC_PER_SEC,
                            (int) (time_us % G_USEC_PER_SEC));
}

void
sb_trace_append_line (const SbTrace *self, guint64 number, GString *text)
{
  static const char *const arrows[] = {
    [SB_ROLE_OTHER] = "·", [SB_ROLE_REQUEST] = "→", [SB_ROLE_REPLY] = "←"
  };
  const Entry *entry = &self->entries[number % SB_TRACE_CAPACITY];
  const SbFrame *frame = &entry->frame;
  g_autofree char *bytes = sb_bytes_to_hex (frame->data, frame->length);
  gboolean is_can = self->medium == SB_MEDIUM_CAN;

  append_time (self, MAX (frame->time_us - self->start_us, 0), text);
  g_string_append_printf (text, " %s ", arrows[entry->role]);
  if (frame->interface != 0)
    g_string_append_printf (text, "[%u] ", frame->interface);
  if (is_can)
    g_string_append_printf (text, "%0*X: ", sb_frame_count_id_digits (frame), frame->can_id);
  g_string_append_printf (text, "%-*s  ", is_can ? CAN_COLUMN_CHARS : RS485_COLUMN_CHARS, bytes);
  sb_dissect_frame (text, frame, entry->role, &entry->dialect);
}

/* A Chinese input method types its own comma and exclamation mark. */
static char *
fold (const char *text)
{
  g_autofree char *normal = sb_text_normalize (text);

  return g_utf8_casefold (normal, -1);
}

SbTraceFilter *
sb_trace_filter_new (const char *phrases)
{
  g_autofree char *folded = fold (phrases);
  SbTraceFilter self = { g_strsplit (folded, ",", -1),
                         g_array_new (FALSE, FALSE, sizeof (guint64)) };

  for (char **phrase = self.phrases; *phrase != NULL; phrase++)
    g_strstrip (*phrase);
  return g_memdup2 (&self, sizeof self);
}

void
sb_trace_filter_free (SbTraceFilter *self)
{
  g_strfreev (self->phrases);
  g_array_unref (self->matches);
  g_free (self);
}

/* "Motor 1" must not find motor 12. */
static gboolean
has_phrase (const char *line, const char *phrase)
{
  gsize length = strlen (phrase);

  for (const char *found = strstr (line, phrase); found != NULL; found = strstr (found + 1, phrase))
    if (!g_ascii_isdigit (phrase[length - 1]) || !g_ascii_isdigit (found[length]) ||
        strchr (phrase, '.') != NULL)
      return TRUE;
  return FALSE;
}

gboolean
sb_trace_filter_accepts (const SbTraceFilter *self, const char *line)
{
  g_autofree char *folded = self->phrases[0] != NULL ? fold (line) : NULL;

  for (char **phrase = self->phrases; *phrase != NULL; phrase++)
    {
      gboolean is_unwanted = **phrase == '!';

      if ((*phrase)[is_unwanted] != '\0' &&
          has_phrase (folded, *phrase + is_unwanted) == is_unwanted)
        return FALSE;
    }
  return TRUE;
}

static void
collect (const SbTraceFilter *self,
         const SbTrace *trace,
         guint64 begin,
         guint64 end,
         GArray *numbers)
{
  g_autoptr (GString) line = g_string_new (NULL);

  for (guint64 number = begin; number < end; number++)
    {
      if (self->phrases[0] != NULL)
        sb_trace_append_line (trace, number, g_string_truncate (line, 0));
      if (sb_trace_filter_accepts (self, line->str))
        g_array_append_val (numbers, number);
    }
}

gboolean
sb_trace_filter_update (SbTraceFilter *self, const SbTrace *trace, guint n_frames)
{
  g_autoptr (GArray) older = g_array_new (FALSE, FALSE, sizeof (guint64));
  guint64 budget = self->phrases[0] == NULL ? SB_TRACE_CAPACITY : n_frames;
  guint64 n_newer;
  guint64 n_older;
  guint n_gone = 0;

  if (self->end <= trace->begin)
    self->begin = self->end = trace->end;
  self->begin = MAX (self->begin, trace->begin);
  while (n_gone < self->matches->len &&
         g_array_index (self->matches, guint64, n_gone) < trace->begin)
    n_gone++;
  g_array_remove_range (self->matches, 0, n_gone);

  n_newer = MIN (trace->end - self->end, budget);
  n_older = MIN (self->begin - trace->begin, budget - n_newer);
  collect (self, trace, self->end, self->end + n_newer, self->matches);
  collect (self, trace, self->begin - n_older, self->begin, older);
  g_array_prepend_vals (self->matches, older->data, older->len);
  self->end += n_newer;
  self->begin -= n_older;
  return self->begin == trace->begin && self->end == trace->end;
}

const GArray *
sb_trace_filter_get_matches (const SbTraceFilter *self)
{
  return self->matches;
}
