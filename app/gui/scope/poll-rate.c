#include "app/gui/scope/poll-rate.h"

#include "app/core/service/connection.h"
#include "app/gui/common/settings.h"
#include "app/gui/common/util.h"
#include "app/gui/common/waveforms.h"

#include <glib/gi18n.h>

#define FIRST_RATE_HZ 100

static const double rates_hz[] = { 10, 20, 50, 100, 200, 500, 1000, SB_RATE_MAX };

struct _SbPollRate
{
  AdwBin parent_instance;

  SbConnection *connection;
  gboolean reads_phases;
  GtkDropDown *drop_down;
};

G_DEFINE_FINAL_TYPE (SbPollRate, sb_poll_rate, ADW_TYPE_BIN)

static char *
format_rate (double rate_hz)
{
  return isinf (rate_hz) ? g_strdup (_ ("Maximum")) : g_strdup_printf (_ ("%.0f Hz"), rate_hz);
}

static void
apply (SbPollRate *self)
{
  if (self->connection == NULL)
    return;
  sb_connection_set_polling (
      self->connection,
      &(SbPolling){ .rate_hz = rates_hz[gtk_drop_down_get_selected (self->drop_down)],
                    .reads_phases = self->reads_phases });
  sb_connection_set_gap (self->connection,
                         g_settings_get_int (sb_settings_get (), "request-gap-ms") *
                             G_TIME_SPAN_MILLISECOND);
}

static void
end_phase_traces (SbSource *source)
{
  GListModel *motors = sb_source_get_motors (source);

  sb_source_dispatch (source);
  for (guint i = 0; i < g_list_model_get_n_items (motors); i++)
    {
      g_autoptr (SbMotorItem) item = g_list_model_get_item (motors, i);

      for (SbChannel channel = SB_CHANNEL_PHASE_A; channel <= SB_CHANNEL_PHASE_C; channel++)
        sb_waveform_append_gap (sb_waveforms_get_samples (sb_waveforms_get (item), channel));
    }
}

static void
sb_poll_rate_class_init (SbPollRateClass *klass)
{
}

static void
sb_poll_rate_init (SbPollRate *self)
{
  GtkStringList *names = gtk_string_list_new (NULL);

  self->drop_down = GTK_DROP_DOWN (gtk_drop_down_new (G_LIST_MODEL (names), NULL));
  for (guint i = 0; i < G_N_ELEMENTS (rates_hz); i++)
    {
      gtk_string_list_take (names, format_rate (rates_hz[i]));
      if (rates_hz[i] == FIRST_RATE_HZ)
        gtk_drop_down_set_selected (self->drop_down, i);
    }
  sb_drop_down_set_name (self->drop_down, _ ("Poll Rate"));
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->drop_down),
                               _ ("Poll Rate: How Often Each Motor Is Read"));
  adw_bin_set_child (ADW_BIN (self), GTK_WIDGET (self->drop_down));

  g_signal_connect_swapped (self->drop_down, "notify::selected", G_CALLBACK (apply), self);
  g_signal_connect_object (sb_settings_get (), "changed::request-gap-ms", G_CALLBACK (apply), self,
                           G_CONNECT_SWAPPED);
}

void
sb_poll_rate_set_source (SbPollRate *self, SbSource *source)
{
  self->connection = SB_IS_CONNECTION (source) ? SB_CONNECTION (source) : NULL;
  gtk_widget_set_visible (GTK_WIDGET (self), self->connection != NULL);
  apply (self);
}

void
sb_poll_rate_set_reads_phases (SbPollRate *self, gboolean reads_phases)
{
  if (reads_phases == self->reads_phases)
    return;
  /* They were not read meanwhile, so what went before is cut off. */
  if (reads_phases && self->connection != NULL)
    end_phase_traces (SB_SOURCE (self->connection));
  self->reads_phases = reads_phases;
  apply (self);
}

void
sb_poll_rate_lend_action (SbPollRate *self, GtkWidget *widget)
{
  g_autoptr (GSimpleActionGroup) group = g_simple_action_group_new ();
  g_autoptr (GPropertyAction) action = g_property_action_new ("rate", self->drop_down, "selected");

  g_action_map_add_action (G_ACTION_MAP (group), G_ACTION (action));
  gtk_widget_insert_action_group (widget, "poll", G_ACTION_GROUP (group));
}

void
sb_poll_rate_append_submenu (SbPollRate *self, GMenu *menu)
{
  g_autoptr (GMenu) rates = g_menu_new ();

  if (self->connection == NULL)
    return;
  for (guint i = 0; i < G_N_ELEMENTS (rates_hz); i++)
    {
      g_autofree char *label = format_rate (rates_hz[i]);
      g_autofree char *action = g_strdup_printf ("poll.rate(uint32 %u)", i);

      g_menu_append (rates, label, action);
    }
  g_menu_append_submenu (menu, _ ("Poll Rate"), G_MENU_MODEL (rates));
}
