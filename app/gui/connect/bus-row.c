#include "app/gui/connect/bus-row.h"

#include "app/gui/common/util.h"
#include "proto/protocol.h"

#include <glib/gi18n.h>

struct _SbBusRow
{
  AdwActionRow parent_instance;

  SbAddress address;
  GArray *bitrates; /* guint, as in the drop-down */

  GtkWidget *warning;
  GtkDropDown *bitrate;
  GtkStringList *bitrate_names;
  GtkWidget *connect_button;
};

G_DEFINE_FINAL_TYPE (SbBusRow, sb_bus_row, ADW_TYPE_ACTION_ROW)

static void
connect_bus (SbBusRow *self)
{
  SbAddress address = self->address;
  g_autofree char *name = NULL;

  if (self->bitrates->len > 0)
    address.bitrate =
        g_array_index (self->bitrates, guint, gtk_drop_down_get_selected (self->bitrate));
  name = sb_address_to_string (&address);
  gtk_widget_activate_action (GTK_WIDGET (self), "buses.connect", "s", name);
}

static void
add_bitrate (SbBusRow *self, guint bitrate)
{
  g_array_append_val (self->bitrates, bitrate);
  gtk_string_list_take (self->bitrate_names,
                        sb_medium_format_bitrate (sb_address_get_medium (&self->address), bitrate));
}

/* The present rate comes first, even if it is none of the usual ones. */
static void
offer_bitrates (SbBusRow *self)
{
  g_autoptr (GArray) rates = sb_protocols_list_bitrates (sb_address_get_medium (&self->address));

  add_bitrate (self, self->address.bitrate);
  for (const guint *rate = (guint *) rates->data; *rate != 0; rate++)
    if (!sb_bitrates_agree (*rate, self->address.bitrate))
      add_bitrate (self, *rate);
  gtk_widget_set_visible (GTK_WIDGET (self->bitrate), TRUE);
}

static void
sb_bus_row_finalize (GObject *object)
{
  g_array_unref (SB_BUS_ROW (object)->bitrates);

  G_OBJECT_CLASS (sb_bus_row_parent_class)->finalize (object);
}

static void
sb_bus_row_class_init (SbBusRowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sb_bus_row_finalize;

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/connect/bus-row.ui");
  gtk_widget_class_bind_template_child (widget_class, SbBusRow, warning);
  gtk_widget_class_bind_template_child (widget_class, SbBusRow, bitrate);
  gtk_widget_class_bind_template_child (widget_class, SbBusRow, bitrate_names);
  gtk_widget_class_bind_template_child (widget_class, SbBusRow, connect_button);
  gtk_widget_class_bind_template_callback (widget_class, connect_bus);
}

static void
sb_bus_row_init (SbBusRow *self)
{
  self->bitrates = g_array_new (FALSE, FALSE, sizeof (guint));
  gtk_widget_init_template (GTK_WIDGET (self));
  sb_drop_down_set_name (self->bitrate, _ ("Bit Rate"));
}

GtkWidget *
sb_bus_row_new (const SbAddress *address, const char *title, const char *problem)
{
  SbBusRow *self = g_object_new (SB_TYPE_BUS_ROW, NULL);
  SbAddress bare = *address;
  g_autofree char *name = NULL;
  g_autofree char *subtitle = NULL;
  g_autofree char *action = NULL;

  bare.bitrate = 0;
  name = sb_address_to_string (&bare);
  subtitle = g_strjoin ("\n", name, problem, NULL);
  action = g_strdup_printf (_ ("Connect to %s"), name);

  self->address = *address;
  adw_preferences_row_set_title (ADW_PREFERENCES_ROW (self), title);
  adw_action_row_set_subtitle (ADW_ACTION_ROW (self), subtitle);
  sb_accessible_set_name (self->connect_button, action);
  gtk_widget_set_visible (self->warning, problem != NULL);
  if (address->bitrate != 0)
    offer_bitrates (self);
  return GTK_WIDGET (self);
}
