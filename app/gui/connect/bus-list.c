#include "app/gui/connect/bus-list.h"

#include "app/gui/common/util.h"
#include "app/gui/connect/bus-row.h"
#include "proto/link/adapters.h"

#include <glib/gi18n.h>

#define REFRESH_PERIOD_S 2

struct _SbBusList
{
  AdwBin parent_instance;

  SbAddress remembered; /* none while its device is empty */
  char *shown;          /* a digest of the adapters' rows */
  guint refresh_source;

  GtkListBox *adapters;
  GtkListBox *benches;
  GtkEditable *entry;
  GtkCheckButton *listens;
};

G_DEFINE_FINAL_TYPE (SbBusList, sb_bus_list, ADW_TYPE_BIN)

static void
include_remembered (SbBusList *self, GPtrArray *adapters)
{
  SbAdapter *adapter;

  if (self->remembered.device[0] == '\0')
    return;
  for (guint i = 0; i < adapters->len; i++)
    {
      adapter = adapters->pdata[i];
      if (adapter->address.kind != self->remembered.kind ||
          !g_str_equal (adapter->address.device, self->remembered.device))
        continue;
      /* A network interface knows its own rate best. */
      if (adapter->address.kind != SB_LINK_SOCKETCAN)
        adapter->address.bitrate = self->remembered.bitrate;
      return;
    }
  adapter = g_new0 (SbAdapter, 1);
  adapter->address = self->remembered;
  adapter->description = g_strdup (_ ("Last used"));
  g_ptr_array_insert (adapters, 0, adapter);
}

static char *
make_digest (GPtrArray *adapters)
{
  GString *digest = g_string_new (NULL);

  for (guint i = 0; i < adapters->len; i++)
    {
      const SbAdapter *adapter = adapters->pdata[i];
      g_autofree char *name = sb_address_to_string (&adapter->address);

      g_string_append_printf (digest, "%s %s %s\n", name, adapter->description,
                              adapter->problem != NULL ? adapter->problem : "");
    }
  return g_string_free (digest, FALSE);
}

static gboolean
refresh (gpointer data)
{
  SbBusList *self = data;
  g_autoptr (GPtrArray) adapters = sb_adapters_list ();
  g_autofree char *digest = NULL;

  include_remembered (self, adapters);
  digest = make_digest (adapters);
  /* New rows would lose the focus and the chosen rate. */
  if (g_strcmp0 (digest, self->shown) == 0)
    return G_SOURCE_CONTINUE;
  g_free (self->shown);
  self->shown = g_steal_pointer (&digest);

  sb_list_box_clear (self->adapters);
  for (guint i = 0; i < adapters->len; i++)
    {
      const SbAdapter *adapter = adapters->pdata[i];

      gtk_list_box_append (self->adapters, sb_bus_row_new (&adapter->address, adapter->description,
                                                           adapter->problem));
    }
  return G_SOURCE_CONTINUE;
}

static void
connect_typed (SbBusList *self)
{
  g_autofree char *name = g_strstrip (g_strdup (gtk_editable_get_text (self->entry)));

  gtk_widget_activate_action (GTK_WIDGET (self), "buses.connect", "s", name);
}

static void
on_connect (GtkWidget *widget, const char *name, GVariant *parameter)
{
  gtk_widget_activate_action_variant (
      widget,
      gtk_check_button_get_active (SB_BUS_LIST (widget)->listens) ? "win.listen" : "win.connect",
      parameter);
}

static void
sb_bus_list_map (GtkWidget *widget)
{
  SbBusList *self = SB_BUS_LIST (widget);

  refresh (self);
  self->refresh_source = g_timeout_add_seconds (REFRESH_PERIOD_S, refresh, self);

  GTK_WIDGET_CLASS (sb_bus_list_parent_class)->map (widget);
}

static void
sb_bus_list_unmap (GtkWidget *widget)
{
  g_clear_handle_id (&SB_BUS_LIST (widget)->refresh_source, g_source_remove);

  GTK_WIDGET_CLASS (sb_bus_list_parent_class)->unmap (widget);
}

static void
sb_bus_list_finalize (GObject *object)
{
  g_free (SB_BUS_LIST (object)->shown);

  G_OBJECT_CLASS (sb_bus_list_parent_class)->finalize (object);
}

static void
sb_bus_list_class_init (SbBusListClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sb_bus_list_finalize;
  widget_class->map = sb_bus_list_map;
  widget_class->unmap = sb_bus_list_unmap;

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/connect/bus-list.ui");
  gtk_widget_class_bind_template_child (widget_class, SbBusList, adapters);
  gtk_widget_class_bind_template_child (widget_class, SbBusList, benches);
  gtk_widget_class_bind_template_child (widget_class, SbBusList, entry);
  gtk_widget_class_bind_template_child (widget_class, SbBusList, listens);
  gtk_widget_class_bind_template_callback (widget_class, connect_typed);
  gtk_widget_class_install_action (widget_class, "buses.connect", "s", on_connect);
}

static void
sb_bus_list_init (SbBusList *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_list_box_append (self->benches, sb_bus_row_new (&(SbAddress){ SB_LINK_SIM_CAN },
                                                      _ ("Simulated CAN motors"), NULL));
  gtk_list_box_append (self->benches, sb_bus_row_new (&(SbAddress){ SB_LINK_SIM_RS485 },
                                                      _ ("Simulated RS485 motors"), NULL));
}

void
sb_bus_list_remember (SbBusList *self, const SbAddress *address)
{
  if (!sb_address_is_simulated (address))
    self->remembered = *address;
}
