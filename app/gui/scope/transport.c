#include "app/gui/scope/transport.h"

#include "app/gui/common/event-words.h"
#include "app/gui/common/util.h"
#include "app/gui/common/waveforms.h"
#include "widgets/strip.h"

#include <glib/gi18n.h>
#include <math.h>

#define KEY_STEPS 200

static const double speeds[] = { 0.1, 0.25, 0.5, 1, 2, 5, 10, 25, 100 };

struct _SbTransport
{
  GtkBox parent_instance;

  SbReplay *replay;      /* the window's */
  SbScope *scope;        /* the panel's */
  gboolean is_following; /* the scope is being moved to the playhead */

  SbStrip *strip;
  GtkRange *scale;
  GtkButton *play;
  GtkLabel *time;
  GtkDropDown *speed;
  GtkStringList *speed_names;
};

G_DEFINE_FINAL_TYPE (SbTransport, sb_transport, GTK_TYPE_BOX)

static void
show_time (SbTransport *self)
{
  double end_s = sb_replay_get_end_s (self->replay);
  double playhead_s = sb_replay_get_playhead_s (self->replay);
  g_autofree char *playhead = sb_source_format_time (SB_SOURCE (self->replay), playhead_s);
  g_autofree char *end = sb_source_format_time (SB_SOURCE (self->replay), end_s);
  g_autofree char *text = sb_replay_get_session (self->replay)->timed
                              ? g_strdup_printf (_ ("%s of %s"), playhead, end)
                              : g_strdup_printf (_ ("Sample %s of %s"), playhead, end);

  sb_label_show_text (self->time, text);
  gtk_range_set_value (self->scale, playhead_s);
  sb_strip_set_view (self->strip, playhead_s - sb_scope_get_span_s (self->scope), playhead_s);
}

static void
on_moved (SbTransport *self)
{
  gboolean playing = sb_replay_is_playing (self->replay);
  const char *icon = playing ? "media-playback-pause-symbolic" : "media-playback-start-symbolic";

  self->is_following = TRUE;
  sb_scope_set_now (self->scope, sb_replay_get_playhead_s (self->replay));
  if (playing)
    sb_scope_set_paused (self->scope, FALSE);
  else
    sb_scope_set_end_s (self->scope, sb_replay_get_playhead_s (self->replay));
  self->is_following = FALSE;

  if (g_strcmp0 (gtk_button_get_icon_name (self->play), icon) != 0)
    {
      gtk_button_set_icon_name (self->play, icon);
      gtk_widget_set_tooltip_text (GTK_WIDGET (self->play), playing ? _ ("Pause") : _ ("Play"));
      sb_accessible_set_name (self->play, playing ? _ ("Pause") : _ ("Play"));
    }
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "replay.previous",
                                 !isnan (sb_replay_find_event_s (self->replay, FALSE)));
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "replay.next",
                                 !isnan (sb_replay_find_event_s (self->replay, TRUE)));
  show_time (self);
}

static void
on_view_changed (SbTransport *self)
{
  gboolean paused = sb_scope_get_paused (self->scope);
  double end_s = sb_scope_get_end_s (self->scope);

  if (self->is_following)
    return;
  sb_replay_set_playing (self->replay, !paused);
  if (paused)
    sb_replay_seek (self->replay, end_s);
  show_time (self);
}

static gboolean
on_scrubbed (SbTransport *self, GtkScrollType scroll, double time_s)
{
  sb_replay_seek (self->replay, time_s);
  return TRUE;
}

static void
on_speed_chosen (SbTransport *self)
{
  if (self->replay != NULL)
    sb_replay_set_speed (self->replay, speeds[gtk_drop_down_get_selected (self->speed)]);
}

static void
on_play (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SbTransport *self = SB_TRANSPORT (widget);
  gboolean plays = !sb_replay_is_playing (self->replay);

  /* With all of a long session in view, nothing would be seen to move. */
  if (plays && sb_scope_get_span_s (self->scope) >= sb_replay_get_end_s (self->replay) &&
      sb_scope_get_span_s (self->scope) > SB_TIME_VIEW_DEFAULT_SPAN_S)
    {
      self->is_following = TRUE;
      sb_scope_set_span_s (self->scope, SB_TIME_VIEW_DEFAULT_SPAN_S);
    }
  sb_replay_set_playing (self->replay, plays);
}

static void
on_jump (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SbReplay *replay = SB_TRANSPORT (widget)->replay;
  double time_s = sb_replay_find_event_s (replay, g_str_equal (name, "replay.next"));

  sb_replay_set_playing (replay, FALSE);
  sb_replay_seek (replay, time_s);
}

static void
on_show_all (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SbTransport *self = SB_TRANSPORT (widget);

  sb_scope_set_span_s (self->scope, sb_replay_get_end_s (self->replay));
  sb_replay_seek (self->replay, sb_replay_get_end_s (self->replay));
}

static void
show_markers (SbTransport *self)
{
  const GArray *records = sb_replay_get_timeline (self->replay)->records;

  sb_strip_clear_markers (self->strip);
  for (guint i = 0; i < records->len; i++)
    sb_strip_add_marker (self->strip,
                         sb_source_to_seconds (SB_SOURCE (self->replay),
                                               g_array_index (records, SbRecord, i).time_us),
                         sb_record_is_bad_news (&g_array_index (records, SbRecord, i)));
}

static void
sb_transport_class_init (SbTransportClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_install_action (widget_class, "replay.play", NULL, on_play);
  gtk_widget_class_install_action (widget_class, "replay.previous", NULL, on_jump);
  gtk_widget_class_install_action (widget_class, "replay.next", NULL, on_jump);
  gtk_widget_class_install_action (widget_class, "replay.show-all", NULL, on_show_all);

  g_type_ensure (SB_TYPE_STRIP);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/scope/transport.ui");
  gtk_widget_class_bind_template_child (widget_class, SbTransport, strip);
  gtk_widget_class_bind_template_child (widget_class, SbTransport, scale);
  gtk_widget_class_bind_template_child (widget_class, SbTransport, play);
  gtk_widget_class_bind_template_child (widget_class, SbTransport, time);
  gtk_widget_class_bind_template_child (widget_class, SbTransport, speed);
  gtk_widget_class_bind_template_child (widget_class, SbTransport, speed_names);
  gtk_widget_class_bind_template_callback (widget_class, on_scrubbed);
  gtk_widget_class_bind_template_callback (widget_class, on_speed_chosen);
}

static void
sb_transport_init (SbTransport *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  sb_drop_down_set_name (self->speed, _ ("Speed of the Replay"));
  for (guint i = 0; i < G_N_ELEMENTS (speeds); i++)
    {
      gtk_string_list_take (self->speed_names, g_strdup_printf ("%g×", speeds[i]));
      if (speeds[i] == 1)
        gtk_drop_down_set_selected (self->speed, i);
    }
}

void
sb_transport_set_replay (SbTransport *self, SbReplay *replay, SbScope *scope)
{
  static const char *const changes[] = { "notify::paused", "notify::end-s", "notify::span-s" };
  double end_s;

  if (self->replay != NULL)
    {
      g_signal_handlers_disconnect_by_data (self->replay, self);
      g_signal_handlers_disconnect_by_data (self->scope, self);
    }
  self->replay = replay;
  self->scope = scope;
  gtk_widget_set_visible (GTK_WIDGET (self), replay != NULL);
  if (replay == NULL)
    return;

  end_s = sb_replay_get_end_s (self->replay);
  gtk_range_set_range (self->scale, 0, end_s);
  gtk_range_set_increments (self->scale, end_s / KEY_STEPS, 10 * end_s / KEY_STEPS);
  gtk_range_set_round_digits (self->scale, -1);
  sb_scope_set_time_axis (scope, sb_replay_get_session (self->replay)->timed
                                     ? SB_TIME_AXIS_RECORDED
                                     : SB_TIME_AXIS_COUNTED);
  sb_scope_set_extent (scope, 0, end_s);
  sb_scope_set_span_s (scope, end_s);
  on_speed_chosen (self);
  show_markers (self);
  on_moved (self);
  g_signal_connect_object (replay, "event", G_CALLBACK (show_markers), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->replay, "moved", G_CALLBACK (on_moved), self, G_CONNECT_SWAPPED);
  for (guint i = 0; i < G_N_ELEMENTS (changes); i++)
    g_signal_connect_object (scope, changes[i], G_CALLBACK (on_view_changed), self,
                             G_CONNECT_SWAPPED);
}

void
sb_transport_set_motor (SbTransport *self, SbMotorItem *item)
{
  g_autoptr (SbWaveform) waveform = sb_waveform_new (G_MAXSIZE);

  if (self->replay == NULL)
    return;
  /* Its speed, or where it reports none its angle. */
  for (SbChannel channel = SB_CHANNEL_SPEED;
       item != NULL && channel <= SB_CHANNEL_ANGLE && sb_waveform_get_end (waveform) == 0;
       channel++)
    sb_waveform_append_points (
        waveform, sb_history_get_points (sb_replay_get_overview (self->replay),
                                         sb_motor_item_get_motor (item)->handle, channel));
  sb_strip_set_trace (self->strip, waveform, sb_replay_get_end_s (self->replay),
                      item != NULL ? sb_waveforms_get_style (sb_waveforms_get (item)) : 0);
}
