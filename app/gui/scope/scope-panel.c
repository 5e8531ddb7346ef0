#include "app/gui/scope/scope-panel.h"

#include "app/core/service/connection.h"
#include "app/core/service/replay.h"
#include "app/gui/common/event-words.h"
#include "app/gui/common/scope-tools.h"
#include "app/gui/common/split.h"
#include "app/gui/common/toolbar.h"
#include "app/gui/common/util.h"
#include "app/gui/scope/analysis-view.h"
#include "app/gui/scope/backlog.h"
#include "app/gui/scope/channel-button.h"
#include "app/gui/scope/comparison.h"
#include "app/gui/scope/lane-lines.h"
#include "app/gui/scope/measurer.h"
#include "app/gui/scope/moments.h"
#include "app/gui/scope/poll-rate.h"
#include "app/gui/scope/transport.h"
#include "app/gui/scope/trigger-button.h"

#include <glib/gi18n.h>

/* The time that reading from the file may take. */
#define LEAD_S 0.25
#define SPACING_PX 3

struct _SbScopePanel
{
  AdwBin parent_instance;

  SbSource *source; /* the window's */
  SbReplay *replay; /* the same, if it is one */
  SbLanes *lanes;
  SbMeasurer *measurer;
  guint frame_callback;

  SbToolbar *toolbar;
  AdwBin *slot;
  GtkWidget *pause;
  SbTriggerButton *trigger;
  SbChannelButton *channels;
  SbPollRate *rate;
  GtkWidget *plots;
  GMenuModel *plot_menu;
  SbScopeTools *tools;
  SbAnalysisView *analysis;
  SbComparisonBar *comparison_bar;
  SbTransport *transport;
  GtkWidget *views;
  SbScope *scope;
  AdwStatusPage *empty_page;
};

G_DEFINE_FINAL_TYPE (SbScopePanel, sb_scope_panel, ADW_TYPE_BIN)

static GPtrArray *
list_all_motors (SbSource *source)
{
  GListModel *motors = sb_source_get_motors (source);
  GPtrArray *items = g_ptr_array_new_with_free_func (g_object_unref);

  for (guint i = 0; i < g_list_model_get_n_items (motors); i++)
    g_ptr_array_add (items, g_list_model_get_item (motors, i));
  return items;
}

static void
fill_view (SbScopePanel *self)
{
  SbReplay *replay = self->replay;
  /* A replay's list shows every motor's values at the playhead. */
  g_autoptr (GPtrArray) all = replay != NULL ? list_all_motors (self->source) : NULL;
  double end_s = sb_scope_get_end_s (self->scope);
  double lead_s =
      replay != NULL && sb_replay_is_playing (replay) ? LEAD_S * sb_replay_get_speed (replay) : 0;

  if (self->source != NULL)
    sb_backlog_follow (sb_backlog_get (self->source),
                       all != NULL ? all : sb_lanes_get_motors (self->lanes),
                       end_s - sb_scope_get_span_s (self->scope), end_s, lead_s);
}

static void
on_filled (SbScopePanel *self)
{
  sb_scope_invalidate (self->scope);
  sb_measurer_update (self->measurer);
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

static gboolean
expects_samples (SbScopePanel *self)
{
  const GArray *traces = sb_lanes_get_traces (self->lanes);

  if (!SB_IS_LIVE_SOURCE (self->source) ||
      sb_live_source_get_link_loss (SB_LIVE_SOURCE (self->source)) != NULL)
    return FALSE;
  for (guint i = 0; i < traces->len; i++)
    if (sb_motor_item_get_motor (g_array_index (traces, SbLaneTrace, i).item)->presence ==
        SB_PRESENCE_ANSWERING)
      return TRUE;
  return FALSE;
}

/* The frame clock runs only while there is something new to draw; otherwise the source's ticks
 * keep the time moving. */
static void
update_frame_callback (SbScopePanel *self)
{
  gboolean wanted = gtk_widget_get_mapped (GTK_WIDGET (self)) && expects_samples (self) &&
                    !sb_scope_get_paused (self->scope);

  if (wanted && self->frame_callback == 0)
    self->frame_callback = gtk_widget_add_tick_callback (GTK_WIDGET (self), on_frame, NULL, NULL);
  else if (!wanted && self->frame_callback != 0)
    {
      gtk_widget_remove_tick_callback (GTK_WIDGET (self), self->frame_callback);
      self->frame_callback = 0;
    }
}

static const char *
explain_absence (SbScopePanel *self)
{
  if (sb_lanes_get_motors (self->lanes)->len > 0)
    return _ ("Under Channels, choose one that this motor has.");
  if (self->source == NULL || SB_IS_CONNECTION (self->source))
    return _ ("No supported motor was found. Check the wiring and the bit rate, then scan again.");
  return self->replay != NULL
             ? _ ("No motor replied in this session. Its frames are in Diagnose, under Bus Trace.")
             : _ ("No motor has been heard yet. Motors only reply when their controller asks. "
                  "To see every frame, open Bus Trace in Diagnose.");
}

static void
on_lanes_updated (SbScopePanel *self)
{
  gboolean is_empty = sb_lanes_get_traces (self->lanes)->len == 0;

  if (is_empty)
    adw_status_page_set_description (self->empty_page, explain_absence (self));
  sb_widget_show_only_child (self->views,
                             is_empty ? GTK_WIDGET (self->empty_page) : GTK_WIDGET (self->scope));
  update_frame_callback (self);
  fill_view (self);
}

static void
update_channels (SbScopePanel *self)
{
  guint channels = sb_channel_button_get_channels (self->channels);

  sb_poll_rate_set_reads_phases (self->rate, (channels & SB_PHASE_CHANNELS) != 0);
  sb_lanes_set_channels (self->lanes, channels);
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

  add_marker (self, &record);
}

static void
sb_scope_panel_dispose (GObject *object)
{
  SbScopePanel *self = SB_SCOPE_PANEL (object);

  g_clear_object (&self->measurer);
  /* The lanes go last, as the children use them. */
  G_OBJECT_CLASS (sb_scope_panel_parent_class)->dispose (object);
  g_clear_object (&self->lanes);
}

static void
sb_scope_panel_class_init (SbScopePanelClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = sb_scope_panel_dispose;

  g_type_ensure (SB_TYPE_ANALYSIS_VIEW);
  g_type_ensure (SB_TYPE_CHANNEL_BUTTON);
  g_type_ensure (SB_TYPE_COMPARISON_BAR);
  g_type_ensure (SB_TYPE_POLL_RATE);
  g_type_ensure (SB_TYPE_SCOPE);
  g_type_ensure (SB_TYPE_SCOPE_TOOLS);
  g_type_ensure (SB_TYPE_SPLIT);
  g_type_ensure (SB_TYPE_TOOLBAR);
  g_type_ensure (SB_TYPE_TRANSPORT);
  g_type_ensure (SB_TYPE_TRIGGER_BUTTON);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/scope/scope-panel.ui");
  gtk_widget_class_bind_template_child (widget_class, SbScopePanel, toolbar);
  gtk_widget_class_bind_template_child (widget_class, SbScopePanel, slot);
  gtk_widget_class_bind_template_child (widget_class, SbScopePanel, pause);
  gtk_widget_class_bind_template_child (widget_class, SbScopePanel, comparison_bar);
  gtk_widget_class_bind_template_child (widget_class, SbScopePanel, transport);
  gtk_widget_class_bind_template_child (widget_class, SbScopePanel, tools);
  gtk_widget_class_bind_template_child (widget_class, SbScopePanel, trigger);
  gtk_widget_class_bind_template_child (widget_class, SbScopePanel, channels);
  gtk_widget_class_bind_template_child (widget_class, SbScopePanel, rate);
  gtk_widget_class_bind_template_child (widget_class, SbScopePanel, plots);
  gtk_widget_class_bind_template_child (widget_class, SbScopePanel, plot_menu);
  gtk_widget_class_bind_template_child (widget_class, SbScopePanel, analysis);
  gtk_widget_class_bind_template_child (widget_class, SbScopePanel, views);
  gtk_widget_class_bind_template_child (widget_class, SbScopePanel, scope);
  gtk_widget_class_bind_template_child (widget_class, SbScopePanel, empty_page);
  gtk_widget_class_bind_template_callback (widget_class, update_frame_callback);
  gtk_widget_class_bind_template_callback (widget_class, update_channels);
  gtk_widget_class_bind_template_callback (widget_class, fill_view);
}

static void
fill_menu (SbScopePanel *self)
{
  g_autoptr (GMenu) items = g_menu_new ();
  g_autoptr (GMenu) rates = g_menu_new ();

  sb_poll_rate_append_submenu (self->rate, rates);
  g_menu_append_section (items, NULL, self->plot_menu);
  g_menu_append_section (items, NULL, G_MENU_MODEL (rates));
  sb_scope_tools_set_items (self->tools, G_MENU_MODEL (items));
}

static void
sb_scope_panel_init (SbScopePanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->lanes = sb_lanes_new (self->scope);
  self->measurer = sb_measurer_new (self->lanes);
  sb_lane_lines_follow (self->lanes);
  sb_scope_tools_set_scope (self->tools, self->scope);
  sb_comparison_bar_set_lanes (self->comparison_bar, self->lanes, self->scope);
  sb_trigger_button_set_scope (self->trigger, self->scope, self->lanes);
  sb_analysis_view_set_scope (self->analysis, self->scope);
  sb_poll_rate_lend_action (self->rate, GTK_WIDGET (self->tools));

  sb_toolbar_set_spacing (self->toolbar, SPACING_PX);
  sb_toolbar_make_optional (self->toolbar, self->rate);
  sb_toolbar_make_optional (self->toolbar, self->tools);
  sb_toolbar_make_optional (self->toolbar, self->plots);

  g_signal_connect_object (self->lanes, "updated", G_CALLBACK (on_lanes_updated), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_after (self, "map", G_CALLBACK (update_frame_callback), NULL);
  g_signal_connect_after (self, "unmap", G_CALLBACK (update_frame_callback), NULL);
  update_channels (self);
}

static void
set_source (SbScopePanel *self, SbSource *source)
{
  SbReplay *replay = SB_IS_REPLAY (source) ? SB_REPLAY (source) : NULL;
  const GArray *records = replay != NULL ? sb_replay_get_timeline (replay)->records : NULL;

  if (self->source != NULL)
    {
      g_signal_handlers_disconnect_by_data (self->source, self);
      g_signal_handlers_disconnect_by_data (sb_backlog_get (self->source), self);
    }
  self->source = NULL;
  self->replay = NULL;
  sb_transport_set_replay (self->transport, NULL, NULL);
  sb_lanes_set_motor (self->lanes, NULL, NULL);
  sb_poll_rate_set_source (self->rate, source);
  sb_channel_button_set_source (self->channels, source);
  fill_menu (self);
  sb_scope_clear_markers (self->scope);
  sb_scope_set_now (self->scope, 0);
  sb_scope_reset_view (self->scope);
  sb_scope_set_time_axis (self->scope, SB_TIME_AXIS_LIVE);
  if (source == NULL)
    return;

  sb_scope_use_times_of (self->scope, source);
  if (replay != NULL)
    sb_transport_set_replay (self->transport, replay, self->scope);
  self->source = source;
  self->replay = replay;
  gtk_widget_set_visible (self->pause, replay == NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->trigger), replay == NULL);
  for (guint i = 0; records != NULL && i < records->len; i++)
    add_marker (self, &g_array_index (records, SbRecord, i));
  g_signal_connect_object (source, "notify::link-loss", G_CALLBACK (update_frame_callback), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (source, "tick", G_CALLBACK (on_tick), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (source, "event", G_CALLBACK (on_event), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (sb_backlog_get (source), "filled", G_CALLBACK (on_filled), self,
                           G_CONNECT_SWAPPED);
}

void
sb_scope_panel_set_motor (SbScopePanel *self, SbSource *source, SbMotorItem *item)
{
  if (source != self->source)
    set_source (self, source);
  sb_transport_set_motor (self->transport, item);
  sb_lanes_set_motor (self->lanes, source, item);
  sb_analysis_view_set_motor (self->analysis, source, item);
}

void
sb_scope_panel_set_prefix (SbScopePanel *self, GtkWidget *widget)
{
  adw_bin_set_child (self->slot, widget);
  gtk_widget_set_visible (GTK_WIDGET (self->slot), widget != NULL);
}

void
sb_scope_panel_show_time (SbScopePanel *self, double time_s)
{
  sb_scope_show_moment (self->scope, self->source, time_s);
}

SbSelection
sb_scope_panel_get_selection (SbScopePanel *self)
{
  const GPtrArray *items = sb_lanes_get_motors (self->lanes);
  double end_s = sb_scope_get_end_s (self->scope);
  SbSelection selection = { MAX (end_s - sb_scope_get_span_s (self->scope), 0), end_s };

  for (guint i = 0; i < items->len; i++)
    sb_id_set_add (&selection.ids, sb_motor_item_get_motor (items->pdata[i])->id);
  return selection;
}
