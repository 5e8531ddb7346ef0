#include "app/gui/scope-panel.h"

#include "app/gui/lanes.h"
#include "app/gui/scope-tools.h"
#include "app/gui/trigger-button.h"
#include "app/gui/util.h"

#include <glib/gi18n.h>

#define FIRST_RATE_HZ 100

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

typedef struct
{
  double rate_hz;
  gboolean reads_phases;
} Polling;

struct _SbScopePanel
{
  AdwBin parent_instance;

  SbConnection *connection; /* the window's */
  SbMotorItem *selected;    /* the connection's */
  gboolean live;            /* samples of a plotted motor are expected */
  char *digest;             /* of the lanes */
  guint n_lanes;
  guint frame_callback;
  GtkCheckButton *checks[G_N_ELEMENTS (choices)];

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

static GPtrArray *
list_plotted (SbScopePanel *self)
{
  GPtrArray *items = g_ptr_array_new ();
  GListModel *motors;

  if (self->selected == NULL)
    return items;
  motors = sb_connection_get_motors (self->connection);
  for (guint i = 0; i < g_list_model_get_n_items (motors); i++)
    {
      g_autoptr (SbMotorItem) item = g_list_model_get_item (motors, i);

      if (item == self->selected || sb_motor_item_get_overlaid (item))
        g_ptr_array_add (items, item);
    }
  return items;
}

static gboolean
on_frame (GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
  SbScopePanel *self = SB_SCOPE_PANEL (widget);

  sb_connection_dispatch (self->connection);
  sb_scope_set_now (self->scope, sb_connection_get_elapsed_s (self->connection));
  return G_SOURCE_CONTINUE;
}

/* The frame clock runs only while there is something new to draw. */
static void
update_frame_callback (SbScopePanel *self)
{
  gboolean wanted = self->live && !sb_scope_get_paused (self->scope);

  if (wanted && self->frame_callback == 0)
    self->frame_callback = gtk_widget_add_tick_callback (GTK_WIDGET (self), on_frame, NULL, NULL);
  else if (!wanted && self->frame_callback != 0)
    {
      gtk_widget_remove_tick_callback (GTK_WIDGET (self), self->frame_callback);
      self->frame_callback = 0;
    }
}

/* Keeps the time moving while the frame clock rests. */
static void
on_tick (SbScopePanel *self)
{
  sb_scope_set_now (self->scope, sb_connection_get_elapsed_s (self->connection));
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

static void
update_lanes (SbScopePanel *self)
{
  g_autoptr (GPtrArray) items = list_plotted (self);

  fill_lanes (self, items);
  adw_status_page_set_description (
      self->empty_page, items->len > 0
                            ? _ ("Under Channels, choose one that this motor has.")
                            : _ ("No supported motor was found. The list says what answered."));
  sb_widget_show_only_child (self->views, self->n_lanes > 0 ? GTK_WIDGET (self->scope)
                                                            : GTK_WIDGET (self->empty_page));

  self->live = FALSE;
  for (guint i = 0; self->n_lanes > 0 && i < items->len; i++)
    self->live |= sb_motor_item_get_motor (items->pdata[i])->presence == SB_PRESENCE_ANSWERING &&
                  sb_connection_get_link_loss (self->connection) == NULL;
  update_frame_callback (self);
}

static void
apply_polling (SbBus *bus, gpointer data)
{
  const Polling *polling = data;

  sb_bus_set_rate (bus, polling->rate_hz);
  sb_bus_set_reads_phases (bus, polling->reads_phases);
}

static void
update_polling (SbScopePanel *self)
{
  Polling polling;

  if (self->connection == NULL)
    return;
  polling.rate_hz = rates_hz[gtk_drop_down_get_selected (self->rate)];
  polling.reads_phases = (get_channels (self) & SB_PHASE_CHANNELS) != 0;
  sb_worker_call (sb_connection_get_worker (self->connection), apply_polling,
                  g_memdup2 (&polling, sizeof polling), g_free);
}

static void
end_phase_traces (SbScopePanel *self)
{
  GListModel *motors = sb_connection_get_motors (self->connection);

  sb_connection_dispatch (self->connection);
  for (guint i = 0; i < g_list_model_get_n_items (motors); i++)
    {
      g_autoptr (SbMotorItem) item = g_list_model_get_item (motors, i);

      for (SbChannel channel = SB_CHANNEL_PHASE_A; channel <= SB_CHANNEL_PHASE_C; channel++)
        sb_series_append_gap (sb_motor_item_get_series (item, channel));
    }
}

static void
on_channel_toggled (SbScopePanel *self, GtkCheckButton *check)
{
  /* Phase currents are read only while they are shown, so what went before is cut off. */
  for (guint i = 0; self->connection != NULL && i < G_N_ELEMENTS (choices); i++)
    if (check == self->checks[i] && choices[i].channels == SB_PHASE_CHANNELS &&
        gtk_check_button_get_active (check))
      end_phase_traces (self);
  update_polling (self);
  update_lanes (self);
}

static char *
make_marker_label (const SbEvent *event, guint id)
{
  switch (event->kind)
    {
    case SB_EVENT_STOP:
      return g_strdup (_ ("Stop"));
    case SB_EVENT_FAULTS:
      /* Translators: a motor's ID. Faults either came or went. */
      return g_strdup_printf (_ ("Motor %u: faults"), id);
    case SB_EVENT_TRIP:
      /* Translators: a motor's ID. It was stopped or disarmed for cause. */
      return g_strdup_printf (_ ("Motor %u: tripped"), id);
    case SB_EVENT_WRITE:
      /* Translators: a motor's ID, and the parameter that was written. */
      return g_strdup_printf (_ ("Motor %u: %s"), id,
                              event->parameter != NULL ? event->parameter : _ ("write"));
    default:
      return NULL;
    }
}

static void
on_event (SbScopePanel *self, const SbEvent *event)
{
  SbMotorItem *item = sb_connection_find_motor (self->connection, event->motor);
  g_autofree char *label =
      make_marker_label (event, item != NULL ? sb_motor_item_get_motor (item)->id : 0);

  /* Before the samples that follow the command, which the trigger must see. */
  if (event->kind == SB_EVENT_COMMAND)
    update_lanes (self);
  if (label != NULL)
    sb_scope_add_marker (self->scope, sb_connection_to_seconds (self->connection, event->time_us),
                         label);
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
  g_type_ensure (SB_TYPE_TRIGGER_BUTTON);

  gtk_widget_class_set_template_from_resource (widget_class, SB_RESOURCE_PATH "/scope-panel.ui");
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
}

static void
sb_scope_panel_init (SbScopePanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  sb_scope_tools_set_scope (self->tools, self->scope);
  sb_trigger_button_set_scope (self->trigger, self->scope);
  sb_drop_down_set_name (self->rate, _ ("Poll Rate"));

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
set_connection (SbScopePanel *self, SbConnection *connection)
{
  self->connection = connection;
  g_clear_pointer (&self->digest, g_free);
  sb_scope_clear_markers (self->scope);
  sb_scope_set_now (self->scope, 0);
  sb_scope_reset_view (self->scope);
  if (connection == NULL)
    return;
  g_signal_connect_object (connection, "changed", G_CALLBACK (update_lanes), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (connection, "tick", G_CALLBACK (on_tick), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (connection, "event", G_CALLBACK (on_event), self, G_CONNECT_SWAPPED);
  update_polling (self);
}

void
sb_scope_panel_set_motor (SbScopePanel *self, SbConnection *connection, SbMotorItem *item)
{
  self->selected = item;
  if (connection != self->connection)
    set_connection (self, connection);
  update_lanes (self);
}
