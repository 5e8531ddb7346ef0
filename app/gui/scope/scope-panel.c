#include "app/gui/scope/scope-panel.h"

#include "app/core/service/connection.h"
#include "app/core/service/replay.h"
#include "app/gui/common/event-words.h"
#include "app/gui/common/scope-tools.h"
#include "app/gui/common/settings.h"
#include "app/gui/common/util.h"
#include "app/gui/common/waveforms.h"
#include "app/gui/scope/backlog.h"
#include "app/gui/scope/lanes.h"
#include "app/gui/scope/transport.h"
#include "app/gui/scope/trigger-button.h"

#include <glib/gi18n.h>

#define FIRST_RATE_HZ 100
/* The time that reading from the file may take. */
#define LEAD_S 0.25

static const double rates_hz[] = { 10, 20, 50, 100, 200, 500, 1000, SB_RATE_MAX };

static const struct
{
  const char *label;
  guint channels;
  gboolean at_first;
} choices[] = {
  { N_ ("Current (iq) or power"), SB_CHANNEL_BIT (SB_CHANNEL_EFFORT), TRUE },
  { N_ ("Speed"), SB_CHANNEL_BIT (SB_CHANNEL_SPEED), TRUE },
  { N_ ("Angle"), SB_CHANNEL_BIT (SB_CHANNEL_ANGLE), TRUE },
  { N_ ("Temperature"), SB_CHANNEL_BIT (SB_CHANNEL_TEMPERATURE), TRUE },
  { N_ ("Voltage"), SB_CHANNEL_BIT (SB_CHANNEL_VOLTAGE) },
  { N_ ("Supply current"), SB_CHANNEL_BIT (SB_CHANNEL_SUPPLY_CURRENT) },
  { N_ ("Phase currents"), SB_PHASE_CHANNELS },
};

struct _SbScopePanel
{
  AdwBin parent_instance;

  SbSource *source;      /* the window's */
  SbReplay *replay;      /* the same, if it is one */
  SbMotorItem *selected; /* the source's */
  gboolean live;         /* samples of a plotted motor are expected */
  char *digest;          /* of the lanes */
  guint n_lanes;
  guint frame_callback;
  GtkCheckButton *checks[G_N_ELEMENTS (choices)];

  GtkWidget *pause;
  SbTransport *transport;
  SbScopeTools *tools;
  SbTriggerButton *trigger;
  GtkBox *channel_box;
  GtkDropDown *rate;
  GtkStringList *rate_names;
  GtkWidget *views;
  SbScope *scope;
  AdwStatusPage *empty_page;
};

G_DEFINE_FINAL_TYPE (SbScopePanel, sb_scope_panel, ADW_TYPE_BIN)

static guint
get_channels (SbScopePanel *self)
{
  guint channels = 0;

  for (guint i = 0; i < G_N_ELEMENTS (choices); i++)
    if (gtk_check_button_get_active (self->checks[i]))
      channels |= choices[i].channels;
  return channels;
}

/* Those that are plotted, or else all. */
static GPtrArray *
list_motors (SbScopePanel *self, gboolean all)
{
  GPtrArray *items = g_ptr_array_new ();
  GListModel *motors;

  if (self->selected == NULL)
    return items;
  motors = sb_source_get_motors (self->source);
  for (guint i = 0; i < g_list_model_get_n_items (motors); i++)
    {
      g_autoptr (SbMotorItem) item = g_list_model_get_item (motors, i);

      if (all || item == self->selected || sb_waveforms_get_overlaid (sb_waveforms_get (item)))
        g_ptr_array_add (items, item);
    }
  return items;
}

static void
fill_view (SbScopePanel *self)
{
  SbReplay *replay = self->replay;
  /* A replay's list shows every motor's temperature at the playhead. */
  g_autoptr (GPtrArray) items = list_motors (self, replay != NULL);
  double end_s = sb_scope_get_end_s (self->scope);
  double lead_s =
      replay != NULL && sb_replay_is_playing (replay) ? LEAD_S * sb_replay_get_speed (replay) : 0;

  if (self->source != NULL)
    sb_backlog_follow (sb_backlog_get (self->source), items,
                       end_s - sb_scope_get_span_s (self->scope), end_s, lead_s);
}

static void
on_filled (SbScopePanel *self)
{
  sb_scope_invalidate (self->scope);
  fill_view (self);
}

static void
on_tick (SbScopePanel *self)
{
  double now_s = sb_source_get_elapsed_s (self->source);

  sb_scope_set_now (self->scope, now_s);
  if (self->replay == NULL)
    sb_scope_set_extent (self->scope, 0, now_s);
  fill_view (self);
}

static gboolean
on_frame (GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
  sb_source_dispatch (SB_SCOPE_PANEL (widget)->source);
  on_tick (SB_SCOPE_PANEL (widget));
  return G_SOURCE_CONTINUE;
}

/* The frame clock runs only while there is something new to draw; otherwise the source's ticks
 * keep the time moving. */
static void
update_frame_callback (SbScopePanel *self)
{
  gboolean wanted = (self->live || self->replay != NULL) && !sb_scope_get_paused (self->scope);

  if (wanted && self->frame_callback == 0)
    self->frame_callback = gtk_widget_add_tick_callback (GTK_WIDGET (self), on_frame, NULL, NULL);
  else if (!wanted && self->frame_callback != 0)
    {
      gtk_widget_remove_tick_callback (GTK_WIDGET (self), self->frame_callback);
      self->frame_callback = 0;
    }
}

/* Only when they differ, since new lanes begin the trigger's wait anew. */
static void
fill_lanes (SbScopePanel *self, GPtrArray *items)
{
  g_autofree char *digest = sb_lanes_digest (items, get_channels (self));
  g_auto (GStrv) titles = NULL;

  if (g_strcmp0 (digest, self->digest) == 0)
    return;
  g_free (self->digest);
  self->digest = g_steal_pointer (&digest);
  titles = sb_lanes_fill (self->scope, items, get_channels (self));
  self->n_lanes = g_strv_length (titles);
  sb_trigger_button_set_lanes (self->trigger, (const char *const *) titles);
}

static const char *
explain_absence (SbScopePanel *self)
{
  if (self->source == NULL || SB_IS_CONNECTION (self->source))
    return _ ("No supported motor was found. The list says what answered.");
  return self->replay != NULL
             ? _ ("This session has no motor’s replies. Its frames are under Bus Trace.")
             : _ ("No motor has been heard yet: one speaks only when its controller asks. Bus "
                  "Trace shows every frame.");
}

static void
update_lanes (SbScopePanel *self)
{
  g_autoptr (GPtrArray) items = list_motors (self, FALSE);
  gboolean is_linked = SB_IS_LIVE_SOURCE (self->source) &&
                       sb_live_source_get_link_loss (SB_LIVE_SOURCE (self->source)) == NULL;

  fill_lanes (self, items);
  adw_status_page_set_description (
      self->empty_page, items->len > 0 ? _ ("Under Channels, choose one that this motor has.")
                                       : explain_absence (self));
  sb_widget_show_only_child (self->views, self->n_lanes > 0 ? GTK_WIDGET (self->scope)
                                                            : GTK_WIDGET (self->empty_page));

  self->live = FALSE;
  for (guint i = 0; self->n_lanes > 0 && i < items->len; i++)
    self->live |=
        sb_motor_item_get_motor (items->pdata[i])->presence == SB_PRESENCE_ANSWERING && is_linked;
  update_frame_callback (self);
  fill_view (self);
}

static void
update_polling (SbScopePanel *self)
{
  SbPolling polling;

  if (!SB_IS_CONNECTION (self->source))
    return;
  polling.rate_hz = rates_hz[gtk_drop_down_get_selected (self->rate)];
  polling.reads_phases = (get_channels (self) & SB_PHASE_CHANNELS) != 0;
  sb_connection_set_polling (SB_CONNECTION (self->source), &polling);
  sb_connection_set_gap (SB_CONNECTION (self->source),
                         g_settings_get_int (sb_settings_get (), "request-gap-ms") *
                             G_TIME_SPAN_MILLISECOND);
}

static void
end_phase_traces (SbScopePanel *self)
{
  GListModel *motors = sb_source_get_motors (self->source);

  sb_source_dispatch (self->source);
  for (guint i = 0; i < g_list_model_get_n_items (motors); i++)
    {
      g_autoptr (SbMotorItem) item = g_list_model_get_item (motors, i);

      for (SbChannel channel = SB_CHANNEL_PHASE_A; channel <= SB_CHANNEL_PHASE_C; channel++)
        sb_waveform_append_gap (sb_waveforms_get_samples (sb_waveforms_get (item), channel));
    }
}

static void
on_channel_toggled (SbScopePanel *self, GtkCheckButton *check)
{
  /* Phase currents are read only while they are shown, so what went before is cut off. */
  for (guint i = 0; SB_IS_LIVE_SOURCE (self->source) && i < G_N_ELEMENTS (choices); i++)
    if (check == self->checks[i] && choices[i].channels == SB_PHASE_CHANNELS &&
        gtk_check_button_get_active (check))
      end_phase_traces (self);
  update_polling (self);
  update_lanes (self);
}

static void
add_marker (SbScopePanel *self, const SbRecord *record)
{
  g_autofree char *label = sb_record_make_label (record, self->source);

  if (label != NULL)
    sb_scope_add_marker (self->scope, sb_source_to_seconds (self->source, record->time_us), label);
}

static void
on_event (SbScopePanel *self, const SbEvent *event)
{
  SbRecord record = sb_event_to_record (event);

  /* Before the samples that follow the command, which the trigger must see. */
  if (event->kind == SB_EVENT_COMMAND)
    update_lanes (self);
  add_marker (self, &record);
}

static void
sb_scope_panel_finalize (GObject *object)
{
  g_free (SB_SCOPE_PANEL (object)->digest);

  G_OBJECT_CLASS (sb_scope_panel_parent_class)->finalize (object);
}

static void
sb_scope_panel_class_init (SbScopePanelClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sb_scope_panel_finalize;

  g_type_ensure (SB_TYPE_SCOPE);
  g_type_ensure (SB_TYPE_SCOPE_TOOLS);
  g_type_ensure (SB_TYPE_TRANSPORT);
  g_type_ensure (SB_TYPE_TRIGGER_BUTTON);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/scope/scope-panel.ui");
  gtk_widget_class_bind_template_child (widget_class, SbScopePanel, pause);
  gtk_widget_class_bind_template_child (widget_class, SbScopePanel, transport);
  gtk_widget_class_bind_template_child (widget_class, SbScopePanel, tools);
  gtk_widget_class_bind_template_child (widget_class, SbScopePanel, trigger);
  gtk_widget_class_bind_template_child (widget_class, SbScopePanel, channel_box);
  gtk_widget_class_bind_template_child (widget_class, SbScopePanel, rate);
  gtk_widget_class_bind_template_child (widget_class, SbScopePanel, rate_names);
  gtk_widget_class_bind_template_child (widget_class, SbScopePanel, views);
  gtk_widget_class_bind_template_child (widget_class, SbScopePanel, scope);
  gtk_widget_class_bind_template_child (widget_class, SbScopePanel, empty_page);
  gtk_widget_class_bind_template_callback (widget_class, update_frame_callback);
  gtk_widget_class_bind_template_callback (widget_class, update_polling);
  gtk_widget_class_bind_template_callback (widget_class, fill_view);
}

static void
sb_scope_panel_init (SbScopePanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  sb_scope_tools_set_scope (self->tools, self->scope);
  sb_trigger_button_set_scope (self->trigger, self->scope);
  sb_drop_down_set_name (self->rate, _ ("Poll Rate"));
  g_signal_connect_object (sb_settings_get (), "changed::speed-unit", G_CALLBACK (update_lanes),
                           self, G_CONNECT_SWAPPED);
  g_signal_connect_object (sb_settings_get (), "changed::angle-unit", G_CALLBACK (update_lanes),
                           self, G_CONNECT_SWAPPED);
  g_signal_connect_object (sb_settings_get (), "changed::request-gap-ms",
                           G_CALLBACK (update_polling), self, G_CONNECT_SWAPPED);

  for (guint i = 0; i < G_N_ELEMENTS (choices); i++)
    {
      self->checks[i] = g_object_new (GTK_TYPE_CHECK_BUTTON, "label", _ (choices[i].label),
                                      "active", choices[i].at_first, NULL);
      g_signal_connect_swapped (self->checks[i], "toggled", G_CALLBACK (on_channel_toggled), self);
      gtk_box_append (self->channel_box, GTK_WIDGET (self->checks[i]));
    }
  for (guint i = 0; i < G_N_ELEMENTS (rates_hz); i++)
    {
      gtk_string_list_take (self->rate_names, isinf (rates_hz[i])
                                                  ? g_strdup (_ ("Maximum"))
                                                  : g_strdup_printf (_ ("%.0f Hz"), rates_hz[i]));
      if (rates_hz[i] == FIRST_RATE_HZ)
        gtk_drop_down_set_selected (self->rate, i);
    }
}

static void
watch_overlays (SbScopePanel *self,
                guint position,
                guint n_removed,
                guint n_added,
                GListModel *motors)
{
  for (guint i = position; i < position + n_added; i++)
    {
      g_autoptr (SbMotorItem) item = g_list_model_get_item (motors, i);

      /* It may have been in the list before. */
      g_signal_handlers_disconnect_by_data (sb_waveforms_get (item), self);
      g_signal_connect_object (sb_waveforms_get (item), "notify::overlaid",
                               G_CALLBACK (update_lanes), self, G_CONNECT_SWAPPED);
    }
}

static void
set_source (SbScopePanel *self, SbSource *source)
{
  SbReplay *replay = SB_IS_REPLAY (source) ? SB_REPLAY (source) : NULL;
  const GArray *records = replay != NULL ? sb_replay_get_timeline (replay)->records : NULL;
  GListModel *motors = source != NULL ? sb_source_get_motors (source) : NULL;

  if (self->source != NULL)
    g_signal_handlers_disconnect_by_data (sb_backlog_get (self->source), self);
  self->source = NULL;
  self->replay = NULL;
  sb_transport_set_replay (self->transport, NULL, NULL);
  g_clear_pointer (&self->digest, g_free);
  sb_scope_clear_markers (self->scope);
  sb_scope_set_now (self->scope, 0);
  sb_scope_reset_view (self->scope);
  sb_scope_set_time_axis (self->scope, SB_TIME_AXIS_LIVE);
  if (source == NULL)
    return;

  if (replay != NULL)
    sb_transport_set_replay (self->transport, replay, self->scope);
  self->source = source;
  self->replay = replay;
  gtk_widget_set_visible (self->pause, replay == NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->trigger), replay == NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->rate), SB_IS_CONNECTION (source));
  for (guint i = 0; records != NULL && i < records->len; i++)
    add_marker (self, &g_array_index (records, SbRecord, i));
  g_signal_connect_object (source, "motors-changed", G_CALLBACK (update_lanes), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (source, "notify::link-loss", G_CALLBACK (update_lanes), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (motors, "items-changed", G_CALLBACK (watch_overlays), self,
                           G_CONNECT_SWAPPED);
  watch_overlays (self, 0, 0, g_list_model_get_n_items (motors), motors);
  g_signal_connect_object (source, "tick", G_CALLBACK (on_tick), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (source, "event", G_CALLBACK (on_event), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (sb_backlog_get (source), "filled", G_CALLBACK (on_filled), self,
                           G_CONNECT_SWAPPED);
  update_polling (self);
}

void
sb_scope_panel_set_motor (SbScopePanel *self, SbSource *source, SbMotorItem *item)
{
  if (source != self->source)
    {
      self->selected = NULL;
      set_source (self, source);
    }
  self->selected = item;
  sb_transport_set_motor (self->transport, item);
  update_lanes (self);
}

void
sb_scope_panel_show_time (SbScopePanel *self, double time_s)
{
  sb_scope_set_end_s (self->scope, time_s + sb_scope_get_span_s (self->scope) / 2);
}

SbSelection
sb_scope_panel_get_selection (SbScopePanel *self)
{
  g_autoptr (GPtrArray) items = list_motors (self, FALSE);
  double end_s = sb_scope_get_end_s (self->scope);
  SbSelection selection = { MAX (end_s - sb_scope_get_span_s (self->scope), 0), end_s };

  for (guint i = 0; i < items->len; i++)
    sb_id_set_add (&selection.ids, sb_motor_item_get_motor (items->pdata[i])->id);
  return selection;
}
