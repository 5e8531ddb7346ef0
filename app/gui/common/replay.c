#include "app/gui/common/replay.h"

#include <math.h>

#define MIN_LENGTH_S 0.001

struct _SbReplay
{
  GObject parent_instance;

  SbSession *session;
  SbTimeline *timeline;
  SbHistory *overview;
  SbRunShelf *runs;
  double playhead_s;
  double speed;
  gint64 advanced_us; /* 0 while it is paused */
  guint n_passed;
};

G_DEFINE_FINAL_TYPE (SbReplay, sb_replay, G_TYPE_OBJECT)

static guint moved_signal;
static guint changed_signal;

static void
sb_replay_finalize (GObject *object)
{
  SbReplay *self = SB_REPLAY (object);

  g_clear_pointer (&self->session, sb_session_free);
  g_clear_pointer (&self->timeline, sb_timeline_free);
  g_clear_pointer (&self->overview, sb_history_free);
  g_clear_pointer (&self->runs, sb_run_shelf_free);
  G_OBJECT_CLASS (sb_replay_parent_class)->finalize (object);
}

static void
sb_replay_class_init (SbReplayClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = sb_replay_finalize;
  moved_signal = g_signal_new ("moved", SB_TYPE_REPLAY, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                               G_TYPE_NONE, 0);
  changed_signal = g_signal_new ("changed", SB_TYPE_REPLAY, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 0);
}

static void
sb_replay_init (SbReplay *self)
{
  self->speed = 1;
}

SbReplay *
sb_replay_load (const char *path, GError **error)
{
  g_autoptr (SbReplay) self = g_object_new (SB_TYPE_REPLAY, NULL);
  SbSession *session = self->session = sb_session_open (path, FALSE, error);

  if (session == NULL || (self->timeline = sb_timeline_read (session, error)) == NULL ||
      (self->runs = sb_run_shelf_read (session, error)) == NULL)
    return NULL;
  self->overview = sb_history_read (
      session,
      &(SbHistoryRequest){ 0, session->end_us + 1, session->end_us / SB_REPLAY_OVERVIEW_COLUMNS,
                           G_MAXUINT64 },
      error);
  if (self->overview == NULL)
    return NULL;
  g_clear_pointer (&session->db, sqlite3_close);
  /* A note may have been pinned after the last sample. */
  if (self->timeline->records->len > 0)
    session->end_us = MAX (session->end_us, g_array_index (self->timeline->records, SbRecord,
                                                           self->timeline->records->len - 1)
                                                .time_us);
  self->playhead_s = sb_replay_get_end_s (self);
  self->n_passed = self->timeline->records->len;
  return g_steal_pointer (&self);
}

const SbSession *
sb_replay_get_session (SbReplay *self)
{
  return self->session;
}

const SbTimeline *
sb_replay_get_timeline (SbReplay *self)
{
  return self->timeline;
}

const SbHistory *
sb_replay_get_overview (SbReplay *self)
{
  return self->overview;
}

const SbRunShelf *
sb_replay_get_runs (SbReplay *self)
{
  return self->runs;
}

double
sb_replay_get_end_s (SbReplay *self)
{
  return MAX ((double) self->session->end_us / G_USEC_PER_SEC, MIN_LENGTH_S);
}

double
sb_replay_get_playhead_s (SbReplay *self)
{
  return self->playhead_s;
}

gint64
sb_replay_get_playhead_us (SbReplay *self)
{
  return llround (self->playhead_s * G_USEC_PER_SEC);
}

void
sb_replay_seek (SbReplay *self, double time_s)
{
  guint n_passed = self->n_passed;

  self->playhead_s = CLAMP (time_s, 0, sb_replay_get_end_s (self));
  self->n_passed = sb_timeline_count_until (self->timeline, sb_replay_get_playhead_us (self));
  if (self->playhead_s == sb_replay_get_end_s (self))
    self->advanced_us = 0;
  if (self->n_passed != n_passed)
    g_signal_emit (self, changed_signal, 0);
  g_signal_emit (self, moved_signal, 0);
}

double
sb_replay_find_event_s (SbReplay *self, gboolean forwards)
{
  const GArray *records = self->timeline->records;
  guint index =
      forwards ? self->n_passed
               : sb_timeline_count_until (self->timeline, sb_replay_get_playhead_us (self) - 1) - 1;

  return index < records->len
             ? (double) g_array_index (records, SbRecord, index).time_us / G_USEC_PER_SEC
             : NAN;
}

gboolean
sb_replay_is_playing (SbReplay *self)
{
  return self->advanced_us != 0;
}

void
sb_replay_set_playing (SbReplay *self, gboolean playing)
{
  if (playing == sb_replay_is_playing (self))
    return;
  self->advanced_us = playing ? g_get_monotonic_time () : 0;
  sb_replay_seek (self,
                  playing && self->playhead_s == sb_replay_get_end_s (self) ? 0 : self->playhead_s);
}

double
sb_replay_get_speed (SbReplay *self)
{
  return self->speed;
}

void
sb_replay_set_speed (SbReplay *self, double speed)
{
  sb_replay_advance (self);
  self->speed = speed;
}

void
sb_replay_advance (SbReplay *self)
{
  gint64 before_us = self->advanced_us;

  if (!sb_replay_is_playing (self))
    return;
  self->advanced_us = g_get_monotonic_time ();
  sb_replay_seek (self, self->playhead_s + self->speed * (double) (self->advanced_us - before_us) /
                                               G_USEC_PER_SEC);
}

void
sb_replay_add_note (SbReplay *self, const SbEvent *note)
{
  g_autofree char *text = sb_event_describe (note);
  SbRecord record = { note->time_us, SB_EVENT_NOTE, note->motor,
                      g_string_chunk_insert (self->timeline->texts, text) };

  g_array_insert_val (self->timeline->records,
                      sb_timeline_count_until (self->timeline, note->time_us), record);
  self->n_passed = G_MAXUINT;
  sb_replay_seek (self, self->playhead_s);
}
