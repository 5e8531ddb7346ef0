#include "app/gui/connect/bus-dialog.h"

#include "app/gui/common/util.h"
#include "app/gui/connect/bus-list.h"

struct _SbBusDialog
{
  AdwWindow parent_instance;

  SbBusList *bus_list;
  GtkWidget *disconnect_button;
};

G_DEFINE_FINAL_TYPE (SbBusDialog, sb_bus_dialog, ADW_TYPE_WINDOW)

static void
pass_on (GtkWidget *widget, const char *name, GVariant *parameter)
{
  GtkWindow *parent = gtk_window_get_transient_for (GTK_WINDOW (widget));

  gtk_widget_activate_action_variant (GTK_WIDGET (parent), name, parameter);
  gtk_window_destroy (GTK_WINDOW (widget));
}

static void
sb_bus_dialog_class_init (SbBusDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  g_type_ensure (SB_TYPE_BUS_LIST);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/connect/bus-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, SbBusDialog, bus_list);
  gtk_widget_class_bind_template_child (widget_class, SbBusDialog, disconnect_button);
  gtk_widget_class_install_action (widget_class, "win.connect", "s", pass_on);
  gtk_widget_class_install_action (widget_class, "win.listen", "s", pass_on);
  gtk_widget_class_install_action (widget_class, "win.disconnect", NULL, pass_on);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
sb_bus_dialog_init (SbBusDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWindow *
sb_bus_dialog_new (GtkWindow *parent, const SbAddress *present)
{
  SbBusDialog *self = g_object_new (SB_TYPE_BUS_DIALOG, "transient-for", parent, NULL);

  gtk_widget_set_visible (self->disconnect_button, present != NULL);
  if (present != NULL)
    sb_bus_list_remember (self->bus_list, present);
  return GTK_WINDOW (self);
}
