#include "app/core/service/event-log.h"

#include "app/core/service/replay.h"

#define N_DROPPED_AT_ONCE (SB_EVENT_LOG_CAPACITY / 20)

struct _SbEventLog
{
  GObject parent_instance;

  SbSource *source;           /* the owner */
  const SbTimeline *timeline; /* the replay's, or else `live` */
  SbTimeline live;            /* has only records */
  GPtrArray *words; /* interned GRefString; a replay's are NULL until they are asked for */
  guint n_dropped;
  guint chosen;
};

G_DEFINE_FINAL_TYPE (SbEventLog, sb_event_log, G_TYPE_OBJECT)

enum
{
  APPENDED,
  RENUMBERED,
  CHOSEN,
  N_SIGNALS,
};

static guint signals[N_SIGNALS];

static void
release_words (gpointer words)
{
  if (words != NULL)
    g_ref_string_release (words);
}

static void
drop_oldest (SbEventLog *self)
{
  g_array_remove_range (self->live.records, 0, N_DROPPED_AT_ONCE);
  g_ptr_array_remove_range (self->words, 0, N_DROPPED_AT_ONCE);
  self->n_dropped += N_DROPPED_AT_ONCE;
  if (self->chosen != SB_NO_EVENT)
    self->chosen =
        self->chosen >= N_DROPPED_AT_ONCE ? self->chosen - N_DROPPED_AT_ONCE : SB_NO_EVENT;
}

static void
on_event (SbEventLog *self, const SbEvent *event)
{
  g_autofree char *text = sb_event_describe (event);
  char *words = g_ref_string_new_intern (text);
  gboolean is_full = self->live.records != NULL && self->words->len == SB_EVENT_LOG_CAPACITY;
  guint index;

  if (is_full)
    drop_oldest (self);
  /* A replay has taken its note in already. */
  if (self->live.records != NULL)
    {
      SbRecord record = sb_event_to_record (event);

      record.text = words;
      record.reason = g_intern_string (record.reason);
      g_array_insert_val (self->live.records, sb_timeline_count_until (&self->live, event->time_us),
                          record);
    }
  index = sb_timeline_count_until (self->timeline, event->time_us) - 1;
  g_ptr_array_insert (self->words, (int) index, words);
  if (self->chosen != SB_NO_EVENT && self->chosen >= index)
    self->chosen++;
  g_signal_emit (self, signals[is_full || index + 1 < self->words->len ? RENUMBERED : APPENDED], 0);
}

SbEventLog *
sb_event_log_get (SbSource *source)
{
  SbEventLog *self = g_object_get_data (G_OBJECT (source), "sb-event-log");

  if (self != NULL)
    return self;
  self = g_object_new (SB_TYPE_EVENT_LOG, NULL);
  self->source = source;
  if (SB_IS_REPLAY (source))
    self->timeline = sb_replay_get_timeline (SB_REPLAY (source));
  else
    {
      self->live.records = g_array_new (FALSE, FALSE, sizeof (SbRecord));
      self->timeline = &self->live;
    }
  g_ptr_array_set_size (self->words, (int) self->timeline->records->len);
  g_signal_connect_object (source, "event", G_CALLBACK (on_event), self, G_CONNECT_SWAPPED);
  g_object_set_data_full (G_OBJECT (source), "sb-event-log", self, g_object_unref);
  return self;
}

const GArray *
sb_event_log_get_records (SbEventLog *self)
{
  return self->timeline->records;
}

const SbRecord *
sb_event_log_get_record (SbEventLog *self, guint index)
{
  return &g_array_index (self->timeline->records, SbRecord, index);
}

const char *
sb_event_log_describe (SbEventLog *self, guint index)
{
  if (self->words->pdata[index] == NULL)
    {
      g_autofree char *text = sb_record_describe (sb_event_log_get_record (self, index));

      self->words->pdata[index] = g_ref_string_new_intern (text);
    }
  return self->words->pdata[index];
}

double
sb_event_log_get_time_s (SbEventLog *self, guint index)
{
  return sb_source_to_seconds (self->source, sb_event_log_get_record (self, index)->time_us);
}

guint
sb_event_log_count_passed (SbEventLog *self)
{
  if (!SB_IS_REPLAY (self->source))
    return self->words->len;
  return sb_timeline_count_until (self->timeline,
                                  sb_replay_get_playhead_us (SB_REPLAY (self->source)));
}

guint
sb_event_log_count_dropped (SbEventLog *self)
{
  return self->n_dropped;
}

void
sb_event_log_choose (SbEventLog *self, guint index)
{
  g_return_if_fail (index == SB_NO_EVENT || index < self->words->len);

  self->chosen = index;
  g_signal_emit (self, signals[CHOSEN], 0);
}

guint
sb_event_log_get_chosen (SbEventLog *self)
{
  return self->chosen;
}

static void
sb_event_log_finalize (GObject *object)
{
  SbEventLog *self = SB_EVENT_LOG (object);

  g_clear_pointer (&self->live.records, g_array_unref);
  g_ptr_array_unref (self->words);
  G_OBJECT_CLASS (sb_event_log_parent_class)->finalize (object);
}

static void
sb_event_log_class_init (SbEventLogClass *klass)
{
  static const char *const names[N_SIGNALS] = { "appended", "renumbered", "chosen" };

  G_OBJECT_CLASS (klass)->finalize = sb_event_log_finalize;
  for (guint i = 0; i < N_SIGNALS; i++)
    signals[i] = g_signal_new (names[i], SB_TYPE_EVENT_LOG, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                               G_TYPE_NONE, 0);
}

static void
sb_event_log_init (SbEventLog *self)
{
  self->words = g_ptr_array_new_with_free_func (release_words);
  self->chosen = SB_NO_EVENT;
}
