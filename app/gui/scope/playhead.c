#include "app/gui/scope/playhead.h"

#include "app/core/operations/read-history.h"
#include "app/gui/common/waveforms.h"

#include <math.h>

/* How far across the view the playhead runs before the view begins to scroll. */
#define SCROLL_POSITION 0.75
/* How far back it looks for the samples that are in force at the playhead. */
#define EXACT_REACH_US 100000

struct _SbPlayhead
{
  GObject parent_instance;

  SbReplay *replay;
  SbScope *scope;
  GtkEventController *keys; /* the scope's */
  guint frame_callback;
  SbOperation *read; /* of the samples at the playhead, while it is under way */
  double read_s;

  /* As it last left them. */
  double time_s;
  double end_s;
  double span_s;
  gboolean is_moving_view;
};

G_DEFINE_FINAL_TYPE (SbPlayhead, sb_playhead, G_TYPE_OBJECT)

static gboolean
is_in_view (SbPlayhead *self, double time_s)
{
  return time_s >= self->end_s - self->span_s && time_s <= self->end_s;
}

static void
move_view (SbPlayhead *self, double end_s)
{
  self->end_s = end_s;
  self->is_moving_view = TRUE;
  sb_scope_set_end_s (self->scope, end_s);
  self->is_moving_view = FALSE;
}

/* To the middle, as far as that shows nothing beyond the recording. */
static void
bring_into_view (SbPlayhead *self)
{
  const double last_s = sb_replay_get_end_s (self->replay);

  if (!is_in_view (self, self->time_s))
    move_view (self, CLAMP (self->time_s + self->span_s / 2, MIN (self->span_s, last_s), last_s));
}

static gboolean
on_frame (GtkWidget *scope, GdkFrameClock *clock, gpointer data)
{
  sb_source_dispatch (SB_SOURCE (SB_PLAYHEAD (data)->replay));
  return G_SOURCE_CONTINUE;
}

static void
set_frames (SbPlayhead *self, gboolean wanted)
{
  GtkWidget *scope = GTK_WIDGET (self->scope);

  if (wanted && self->frame_callback == 0)
    self->frame_callback = gtk_widget_add_tick_callback (scope, on_frame, self, NULL);
  else if (!wanted && self->frame_callback != 0)
    {
      gtk_widget_remove_tick_callback (scope, self->frame_callback);
      self->frame_callback = 0;
    }
}

/* Out of sight, the replay's own ticks keep it playing. */
static void
update_frames (SbPlayhead *self)
{
  set_frames (self, sb_replay_is_playing (self->replay) &&
                        gtk_widget_get_mapped (GTK_WIDGET (self->scope)));
}

static void read_present (SbPlayhead *self);

static void
on_read (GObject *operation, GAsyncResult *result, gpointer data)
{
  g_autofree SbPlayhead **weak = data;
  const SbHistory *history =
      sb_read_history_operation_get_history (SB_READ_HISTORY_OPERATION (operation));
  SbPlayhead *self = *weak;
  SbSource *source;

  if (self == NULL)
    return;
  g_clear_weak_pointer (weak);
  source = SB_SOURCE (self->replay);
  for (guint handle = 1; history != NULL && handle <= sb_source_count_handles (source); handle++)
    sb_waveforms_refine_present (sb_waveforms_get (sb_source_get_item (source, handle)), history,
                                 self->read_s);
  sb_scope_invalidate (self->scope);
  g_clear_object (&self->read);
  read_present (self);
}

/* In a wide view the traces hold only each column's extremes, which will not do for readings. */
static void
read_present (SbPlayhead *self)
{
  const gint64 time_us = sb_replay_get_playhead_us (self->replay);
  SbPlayhead **weak;

  if (self->read != NULL || self->read_s == self->time_s || sb_replay_is_playing (self->replay))
    return;
  weak = g_new0 (SbPlayhead *, 1);
  g_set_weak_pointer (weak, self);
  self->read_s = self->time_s;
  self->read = sb_read_history_operation_new (
      sb_replay_get_session (self->replay)->path,
      &(SbHistoryRequest){ time_us - EXACT_REACH_US, time_us + 1, 1, G_MAXUINT64 });
  sb_operation_run_async (self->read, on_read, weak);
}

static void
on_moved (SbPlayhead *self)
{
  const double time_s = sb_replay_get_playhead_s (self->replay);
  const double step_s = time_s - self->time_s;
  const double last_s = sb_replay_get_end_s (self->replay);

  self->time_s = time_s;
  if (step_s != 0)
    sb_scope_set_anchor (self->scope, NAN, NULL);
  sb_scope_set_now (self->scope, time_s);
  if (sb_replay_is_playing (self->replay) && step_s > 0 && self->end_s < last_s &&
      time_s > self->end_s - (1 - SCROLL_POSITION) * self->span_s)
    move_view (self, MIN (self->end_s + step_s, last_s));
  bring_into_view (self);
  update_frames (self);
  read_present (self);
}

static void
on_view_changed (SbPlayhead *self)
{
  const gboolean has_zoomed = sb_scope_get_span_s (self->scope) != self->span_s;
  const double position = 1 - (self->end_s - self->time_s) / self->span_s;

  if (self->is_moving_view || (!has_zoomed && sb_scope_get_end_s (self->scope) == self->end_s &&
                               sb_scope_get_paused (self->scope)))
    return;
  if (!sb_scope_get_paused (self->scope))
    move_view (self, self->end_s);
  self->span_s = sb_scope_get_span_s (self->scope);
  self->end_s = sb_scope_get_end_s (self->scope);
  if (has_zoomed && !is_in_view (self, self->time_s))
    move_view (self, self->time_s + (1 - CLAMP (position, 0, 1)) * self->span_s);
  else if (!has_zoomed)
    {
      sb_replay_seek (self->replay, CLAMP (self->time_s, self->end_s - self->span_s, self->end_s));
      sb_replay_set_playing (self->replay, FALSE);
    }
}

static gboolean
on_key (SbPlayhead *self, guint keyval)
{
  if (keyval != GDK_KEY_space)
    return GDK_EVENT_PROPAGATE;
  sb_replay_set_playing (self->replay, !sb_replay_is_playing (self->replay));
  return GDK_EVENT_STOP;
}

static void
on_clicked (SbPlayhead *self, double time_s)
{
  sb_replay_seek (self->replay, time_s);
}

static void
sb_playhead_finalize (GObject *object)
{
  SbPlayhead *self = SB_PLAYHEAD (object);

  set_frames (self, FALSE);
  g_clear_object (&self->read);
  gtk_widget_remove_controller (GTK_WIDGET (self->scope), self->keys);
  sb_scope_set_time_axis (self->scope, SB_TIME_AXIS_LIVE);
  g_object_unref (self->scope);
  g_object_unref (self->replay);
  G_OBJECT_CLASS (sb_playhead_parent_class)->finalize (object);
}

static void
sb_playhead_class_init (SbPlayheadClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = sb_playhead_finalize;
}

static void
sb_playhead_init (SbPlayhead *self)
{
  self->read_s = NAN;
  self->keys = gtk_event_controller_key_new ();
  gtk_event_controller_set_propagation_phase (self->keys, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped (self->keys, "key-pressed", G_CALLBACK (on_key), self);
}

SbPlayhead *
sb_playhead_new (SbReplay *replay, SbScope *scope)
{
  static const char *const changes[] = { "notify::paused", "notify::end-s", "notify::span-s" };
  SbPlayhead *self = g_object_new (SB_TYPE_PLAYHEAD, NULL);
  const double last_s = sb_replay_get_end_s (replay);

  self->replay = g_object_ref (replay);
  self->scope = g_object_ref (scope);
  gtk_widget_add_controller (GTK_WIDGET (scope), self->keys);
  sb_scope_set_time_axis (scope, sb_source_is_timed (SB_SOURCE (replay)) ? SB_TIME_AXIS_RECORDED
                                                                         : SB_TIME_AXIS_COUNTED);
  sb_scope_set_extent (scope, 0, last_s);
  sb_scope_set_span_s (scope, last_s);
  self->span_s = sb_scope_get_span_s (scope);
  move_view (self, last_s);
  on_moved (self);

  g_signal_connect_object (replay, "moved", G_CALLBACK (on_moved), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (scope, "time-clicked", G_CALLBACK (on_clicked), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (scope, "map", G_CALLBACK (update_frames), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (scope, "unmap", G_CALLBACK (update_frames), self, G_CONNECT_SWAPPED);
  for (guint i = 0; i < G_N_ELEMENTS (changes); i++)
    g_signal_connect_object (scope, changes[i], G_CALLBACK (on_view_changed), self,
                             G_CONNECT_SWAPPED);
  return self;
}
