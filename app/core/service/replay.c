#include "app/core/service/replay.h"

#include "proto/error.h"

#include <glib/gi18n.h>
#include <math.h>

#define MIN_LENGTH_S 0.001

struct _SbReplay
{
  SbSource parent_instance;

  SbSnapshot *snapshot;
  double playhead_s;
  double speed;
  gint64 advanced_us; /* 0 while it is paused */
  guint n_passed;
  SbComparison comparison;
};

G_DEFINE_FINAL_TYPE (SbReplay, sb_replay, SB_TYPE_SOURCE)

static guint moved_signal;
static guint comparison_changed_signal;

static void
follow_playhead (SbReplay *self)
{
  const SbSession *session = self->snapshot->session;

  for (guint handle = 1; handle <= session->motors->len; handle++)
    {
      SbMotor motor = *sb_session_get_motor (session, handle);
      const SbMotor *shown = sb_source_get_motor (SB_SOURCE (self), handle);

      sb_timeline_set_state (self->snapshot->timeline, &motor, sb_replay_get_playhead_us (self));
      if (shown == NULL || shown->faults != motor.faults || shown->presence != motor.presence ||
          shown->device.expects != motor.device.expects ||
          shown->device.armed != motor.device.armed)
        sb_source_set_motor (SB_SOURCE (self), &motor);
    }
  sb_source_commit_motors (SB_SOURCE (self));
}

const SbSession *
sb_replay_get_session (SbReplay *self)
{
  return self->snapshot->session;
}

const SbTimeline *
sb_replay_get_timeline (SbReplay *self)
{
  return self->snapshot->timeline;
}

const SbHistory *
sb_replay_get_overview (SbReplay *self)
{
  return self->snapshot->history;
}

const SbRecentRuns *
sb_replay_get_runs (SbReplay *self)
{
  return self->snapshot->runs;
}

double
sb_replay_get_end_s (SbReplay *self)
{
  return MAX ((double) self->snapshot->session->end_us / G_USEC_PER_SEC, MIN_LENGTH_S);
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
  self->n_passed =
      sb_timeline_count_until (self->snapshot->timeline, sb_replay_get_playhead_us (self));
  if (self->playhead_s == sb_replay_get_end_s (self))
    self->advanced_us = 0;
  if (self->n_passed != n_passed)
    follow_playhead (self);
  g_signal_emit (self, moved_signal, 0);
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
  sb_source_dispatch (SB_SOURCE (self));
  self->speed = speed;
}

gboolean
sb_replay_can_compare (SbReplay *self, SbReplay *other, GError **error)
{
  g_autofree char *name = sb_replay_dup_name (other);

  if (other->snapshot->session->n_samples == 0)
    return SB_REFUSE (error, _ ("%s has no samples. Choose another recording."), name);
  if (other->snapshot->session->timed != self->snapshot->session->timed)
    return SB_REFUSE (error, _ ("Only one of the two recordings has timestamps, so they cannot "
                                "share an axis. Choose another recording."));
  return TRUE;
}

void
sb_replay_compare (SbReplay *self, SbReplay *other, double offset_s)
{
  /* Whoever shows the former one lets go of it on the signal. */
  g_autoptr (SbReplay) former = self->comparison.other;

  self->comparison = (SbComparison){ other != NULL ? g_object_ref (other) : NULL, offset_s };
  g_signal_emit (self, comparison_changed_signal, 0);
}

SbComparison
sb_replay_get_comparison (SbReplay *self)
{
  return self->comparison;
}

static gboolean
is_better_counterpart (const SbSessionMotor *motor, const SbSessionMotor *best, const char *bus)
{
  const gboolean shares_bus = g_strcmp0 (motor->bus, bus) == 0;

  if (best != NULL && shares_bus == (g_strcmp0 (best->bus, bus) == 0))
    return motor->n_samples > best->n_samples;
  return best == NULL || shares_bus;
}

SbMotorItem *
sb_replay_find_counterpart (SbReplay *self, guint handle)
{
  const SbSessionMotor *own =
      &g_array_index (self->snapshot->session->motors, SbSessionMotor, handle - 1);
  SbReplay *other = self->comparison.other;
  const SbSessionMotor *best = NULL;

  for (guint i = 0; other != NULL && i < other->snapshot->session->motors->len; i++)
    {
      const SbSessionMotor *motor =
          &g_array_index (other->snapshot->session->motors, SbSessionMotor, i);

      if (motor->motor.id == own->motor.id && motor->n_samples > 0 &&
          is_better_counterpart (motor, best, own->bus))
        best = motor;
    }
  return best != NULL ? sb_source_get_item (SB_SOURCE (other), best->motor.handle) : NULL;
}

char *
sb_replay_dup_name (SbReplay *self)
{
  const SbSession *session = self->snapshot->session;

  return session->name != NULL ? g_strdup (session->name)
                               : g_filename_display_basename (session->path);
}

static double
sb_replay_get_elapsed_s (SbSource *source)
{
  return SB_REPLAY (source)->playhead_s;
}

static void
sb_replay_dispatch (SbSource *source)
{
  SbReplay *self = SB_REPLAY (source);
  gint64 before_us = self->advanced_us;

  if (!sb_replay_is_playing (self))
    return;
  self->advanced_us = g_get_monotonic_time ();
  sb_replay_seek (self, self->playhead_s + self->speed * (double) (self->advanced_us - before_us) /
                                               G_USEC_PER_SEC);
}

/* Its only events are new notes. */
static void
sb_replay_event (SbSource *source, const SbEvent *note)
{
  SbReplay *self = SB_REPLAY (source);
  SbTimeline *timeline = self->snapshot->timeline;
  g_autofree char *text = sb_event_describe (note);
  SbRecord record = { note->time_us, SB_EVENT_NOTE, note->motor,
                      g_string_chunk_insert (timeline->texts, text) };

  g_array_insert_val (timeline->records, sb_timeline_count_until (timeline, note->time_us), record);
  sb_replay_seek (self, self->playhead_s);
}

static void
sb_replay_finalize (GObject *object)
{
  g_clear_object (&SB_REPLAY (object)->comparison.other);
  sb_snapshot_free (SB_REPLAY (object)->snapshot);

  G_OBJECT_CLASS (sb_replay_parent_class)->finalize (object);
}

static void
sb_replay_class_init (SbReplayClass *klass)
{
  SbSourceClass *source_class = SB_SOURCE_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sb_replay_finalize;
  source_class->get_elapsed_s = sb_replay_get_elapsed_s;
  source_class->dispatch = sb_replay_dispatch;
  source_class->event = sb_replay_event;
  moved_signal = g_signal_new ("moved", SB_TYPE_REPLAY, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                               G_TYPE_NONE, 0);
  comparison_changed_signal = g_signal_new ("comparison-changed", SB_TYPE_REPLAY, G_SIGNAL_RUN_LAST,
                                            0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void
sb_replay_init (SbReplay *self)
{
  self->speed = 1;
}

SbReplay *
sb_replay_new (SbSnapshot *snapshot)
{
  SbReplay *self = g_object_new (SB_TYPE_REPLAY, NULL);
  const SbSession *session = snapshot->session;

  self->snapshot = snapshot;
  self->playhead_s = sb_replay_get_end_s (self);
  self->n_passed = snapshot->timeline->records->len;
  sb_source_begin (SB_SOURCE (self), session->medium, 0,
                   (SbTimeBase){ session->timed, session->started_unix_us });
  sb_source_set_session_path (SB_SOURCE (self), session->path);
  sb_source_start_ticking (SB_SOURCE (self));
  follow_playhead (self);
  return self;
}
