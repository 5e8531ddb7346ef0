#include "app/gui/scope/transport.h"

#include "app/core/service/event-rows.h"
#include "app/gui/common/util.h"
#include "app/gui/common/waveforms.h"
#include "app/gui/scope/moments.h"
#include "app/gui/scope/playhead.h"
#include "widgets/strip.h"

#include <glib/gi18n.h>

#define KEY_STEPS 200

static const double speeds[] = { 0.1, 0.25, 0.5, 1, 2, 5, 10, 25, 100 };

struct _SbTransport
{
  GtkBox parent_instance;

  SbReplay *replay; /* the window's */
  SbScope *scope;   /* the panel's */
  SbPlayhead *playhead;
  SbEventRows *landmarks; /* what the buttons jump between */

  SbStrip *strip;
  GtkRange *scale;
  GtkButton *play;
  GtkLabel *time;
  GtkLabel *time_of_day;
  GtkDropDown *speed;
  GtkStringList *speed_names;
};

G_DEFINE_FINAL_TYPE (SbTransport, sb_transport, GTK_TYPE_BOX)

static void
show_view (SbTransport *self)
{
  const double end_s = sb_scope_get_end_s (self->scope);

  sb_strip_set_view (self->strip, end_s - sb_scope_get_span_s (self->scope), end_s);
}

static void
show_time (SbTransport *self)
{
  const SbTimeBase *time_base = sb_source_get_time_base (SB_SOURCE (self->replay));
  const double time_s = sb_replay_get_playhead_s (self->replay);
  g_autofree char *time = sb_source_format_time (SB_SOURCE (self->replay), time_s);
  g_autofree char *time_of_day = sb_time_base_format_time_of_day (time_base, time_s, 0);

  sb_label_show_text (self->time, time);
  sb_label_show_text (self->time_of_day, time_of_day != NULL   ? time_of_day
                                         : time_base->is_timed ? _ ("undated")
                                                               : _ ("no times"));
  gtk_range_set_value (self->scale, time_s);
}

static void
update_jumps (SbTransport *self)
{
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "replay.previous",
                                 sb_event_rows_find_adjacent (self->landmarks, FALSE) !=
                                     SB_NO_EVENT);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "replay.next",
                                 sb_event_rows_find_adjacent (self->landmarks, TRUE) !=
                                     SB_NO_EVENT);
}

static void
on_moved (SbTransport *self)
{
  gboolean playing = sb_replay_is_playing (self->replay);
  const char *icon = playing ? "media-playback-pause-symbolic" : "media-playback-start-symbolic";

  if (g_strcmp0 (gtk_button_get_icon_name (self->play), icon) != 0)
    {
      gtk_button_set_icon_name (self->play, icon);
      gtk_widget_set_tooltip_text (GTK_WIDGET (self->play), playing ? _ ("Pause") : _ ("Play"));
      sb_accessible_set_name (self->play, playing ? _ ("Pause") : _ ("Play"));
    }
  update_jumps (self);
  show_time (self);
}

static gboolean
describe_time (SbTransport *self, double time_s, GtkTooltip *tooltip)
{
  SbSource *source = SB_SOURCE (self->replay);
  g_autofree char *time = sb_source_format_time (source, time_s);
  g_autofree char *end = sb_source_format_time (source, sb_replay_get_end_s (self->replay));
  g_autofree char *place = g_strdup_printf (_ ("%s of %s"), time, end);
  g_autofree char *date = sb_time_base_describe (sb_source_get_time_base (source), time_s);
  g_autofree char *text = g_strjoin ("\n", place, date, NULL);

  gtk_tooltip_set_text (tooltip, text);
  return TRUE;
}

static gboolean
on_clock_tooltip (SbTransport *self, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
  return describe_time (self, sb_replay_get_playhead_s (self->replay), tooltip);
}

static gboolean
on_strip_tooltip (SbTransport *self, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
  const double position = (double) x / MAX (gtk_widget_get_width (GTK_WIDGET (self->scale)), 1);

  return !by_keyboard &&
         describe_time (self, CLAMP (position, 0, 1) * sb_replay_get_end_s (self->replay), tooltip);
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
  SbReplay *replay = SB_TRANSPORT (widget)->replay;

  sb_replay_set_playing (replay, !sb_replay_is_playing (replay));
}

static void
on_jump (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SbTransport *self = SB_TRANSPORT (widget);
  SbEventLog *log = sb_event_log_get (SB_SOURCE (self->replay));
  const guint index =
      sb_event_rows_find_adjacent (self->landmarks, g_str_equal (name, "replay.next"));

  if (index == SB_NO_EVENT)
    return;
  sb_event_log_choose (log, index);
  gtk_widget_activate_action (widget, "workspace.select-motor", "u",
                              sb_event_log_get_record (log, index)->motor);
  sb_scope_show_moment (self->scope, SB_SOURCE (self->replay),
                        sb_event_log_get_time_s (log, index));
}

/* A test is marked where it begins. */
static void
show_markers (SbTransport *self)
{
  const GArray *records = sb_replay_get_timeline (self->replay)->records;

  sb_strip_clear_markers (self->strip);
  for (guint i = 0; i < records->len; i++)
    {
      const SbRecord *record = &g_array_index (records, SbRecord, i);

      if (i == 0 || !sb_record_folds_with (record, record - 1))
        sb_strip_add_marker (self->strip,
                             sb_source_to_seconds (SB_SOURCE (self->replay), record->time_us),
                             sb_record_is_bad_news (record));
    }
}

static void
let_go (SbTransport *self)
{
  if (self->playhead == NULL)
    return;
  g_signal_handlers_disconnect_by_data (self->replay, self);
  g_signal_handlers_disconnect_by_data (self->scope, self);
  g_clear_object (&self->landmarks);
  g_clear_object (&self->playhead);
}

static void
sb_transport_dispose (GObject *object)
{
  let_go (SB_TRANSPORT (object));
  G_OBJECT_CLASS (sb_transport_parent_class)->dispose (object);
}

static void
sb_transport_class_init (SbTransportClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = sb_transport_dispose;
  gtk_widget_class_install_action (widget_class, "replay.play", NULL, on_play);
  gtk_widget_class_install_action (widget_class, "replay.previous", NULL, on_jump);
  gtk_widget_class_install_action (widget_class, "replay.next", NULL, on_jump);

  sb_load_style (SB_RESOURCE_PATH "/scope/transport.css");
  g_type_ensure (SB_TYPE_STRIP);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/scope/transport.ui");
  gtk_widget_class_bind_template_child (widget_class, SbTransport, strip);
  gtk_widget_class_bind_template_child (widget_class, SbTransport, scale);
  gtk_widget_class_bind_template_child (widget_class, SbTransport, play);
  gtk_widget_class_bind_template_child (widget_class, SbTransport, time);
  gtk_widget_class_bind_template_child (widget_class, SbTransport, time_of_day);
  gtk_widget_class_bind_template_child (widget_class, SbTransport, speed);
  gtk_widget_class_bind_template_child (widget_class, SbTransport, speed_names);
  gtk_widget_class_bind_template_callback (widget_class, on_scrubbed);
  gtk_widget_class_bind_template_callback (widget_class, on_strip_tooltip);
  gtk_widget_class_bind_template_callback (widget_class, on_clock_tooltip);
  gtk_widget_class_bind_template_callback (widget_class, on_speed_chosen);
}

static void
sb_transport_init (SbTransport *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  sb_drop_down_set_name (self->speed, _ ("Playback Speed"));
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
  double end_s;

  let_go (self);
  self->replay = replay;
  self->scope = scope;
  gtk_widget_set_visible (GTK_WIDGET (self), replay != NULL);
  if (replay == NULL)
    return;

  end_s = sb_replay_get_end_s (self->replay);
  gtk_range_set_range (self->scale, 0, end_s);
  gtk_range_set_increments (self->scale, end_s / KEY_STEPS, 10 * end_s / KEY_STEPS);
  gtk_range_set_round_digits (self->scale, -1);
  self->playhead = sb_playhead_new (replay, scope);
  self->landmarks = sb_event_rows_new (SB_SOURCE (replay));
  show_view (self);
  on_speed_chosen (self);
  show_markers (self);
  on_moved (self);
  g_signal_connect_object (replay, "event", G_CALLBACK (show_markers), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->replay, "moved", G_CALLBACK (on_moved), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->landmarks, "updated", G_CALLBACK (update_jumps), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (scope, "notify::end-s", G_CALLBACK (show_view), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (scope, "notify::span-s", G_CALLBACK (show_view), self,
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
