#include "app/gui/util.h"
#include "app/gui/window-private.h"

#include <glib/gi18n.h>

G_DEFINE_FINAL_TYPE (SbWindow, sb_window, ADW_TYPE_APPLICATION_WINDOW)

static char *
describe_bus (const SbAddress *address)
{
  SbMedium medium = sb_address_get_medium (address);
  g_autofree char *rate = sb_medium_format_bitrate (medium, address->bitrate);
  const char *name = address->device;

  if (sb_address_is_simulated (address))
    name = medium == SB_MEDIUM_CAN ? _ ("Simulated CAN") : _ ("Simulated RS485");
  return address->bitrate != 0 ? g_strdup_printf ("%s · %s", name, rate) : g_strdup (name);
}

static GtkWidget *
choose_view (SbWindow *self)
{
  if (self->connection == NULL)
    return GTK_WIDGET (self->start_page);
  if (sb_connection_is_empty (self->connection))
    return GTK_WIDGET (self->scan_page);
  return GTK_WIDGET (self->bench);
}

static void
update_figures (SbWindow *self)
{
  sb_recording_button_update (self->recording_button, self->connection);
  sb_status_bar_update (self->status_bar, self->connection);
  sb_notices_update (self->notices, self->connection);
}

static void
update_progress (SbWindow *self)
{
  SbScanner *scanner = sb_connection_get_scanner (self->connection);

  gtk_progress_bar_set_fraction (self->scan_progress, sb_scanner_get_progress (scanner, NULL));
  sb_scan_page_update (self->scan_page, self->connection);
}

static void
update (SbWindow *self)
{
  SbConnection *connection = self->connection;
  gboolean connected = connection != NULL;
  gboolean scanning = connected && sb_scanner_is_running (sb_connection_get_scanner (connection));
  g_autofree char *bus = connected ? describe_bus (sb_connection_get_address (connection)) : NULL;
  GtkWidget *view = choose_view (self);

  sb_label_show_text (self->bus_label, connected ? bus : _ ("Not Connected"));
  gtk_widget_set_visible (self->cancel_button, scanning);
  gtk_widget_set_visible (GTK_WIDGET (self->scan_progress),
                          scanning && view == GTK_WIDGET (self->bench));
  sb_widget_show_only_child (self->views, view);
  if (connected)
    {
      sb_bus_list_remember (sb_start_page_get_bus_list (self->start_page),
                            sb_connection_get_address (connection));
      update_progress (self);
    }
  update_figures (self);
  sb_window_update_actions (self);
}

static void
drop_connection (SbWindow *self)
{
  g_autoptr (SbConnection) connection = g_steal_pointer (&self->connection);

  sb_window_cancel_leave (self);
  if (connection == NULL)
    return;
  g_signal_handlers_disconnect_by_data (connection, self);
  g_signal_handlers_disconnect_by_data (sb_connection_get_scanner (connection), self);
  sb_connection_close (connection);
  sb_bench_set_connection (self->bench, NULL);
}

void
sb_window_set_connection (SbWindow *self, SbConnection *connection)
{
  drop_connection (self);
  if (connection != NULL)
    {
      self->connection = g_object_ref (connection);
      g_signal_connect_swapped (connection, "changed", G_CALLBACK (update), self);
      g_signal_connect_swapped (connection, "tick", G_CALLBACK (update_figures), self);
      g_signal_connect_swapped (sb_connection_get_scanner (connection), "progressed",
                                G_CALLBACK (update_progress), self);
      sb_bench_set_connection (self->bench, connection);
    }
  update (self);
}

void
sb_window_open_bus (SbWindow *self, const char *name)
{
  g_autoptr (SbConnection) connection = NULL;
  g_autoptr (GError) error = NULL;
  SbAddress address;

  /* A mistyped name costs no connection. A good one may need the port that is now held. */
  if (sb_address_parse (&address, name, &error))
    {
      drop_connection (self);
      connection = sb_connection_open (&address, &error);
      sb_window_set_connection (self, connection);
    }
  sb_notices_set_failure (self->notices, error != NULL ? error->message : NULL);
  if (connection != NULL)
    sb_scanner_scan (sb_connection_get_scanner (connection), SB_SCAN_USUAL);
}

void
sb_window_stop_motors (SbWindow *self)
{
  if (self->connection != NULL)
    sb_worker_stop_motors (sb_connection_get_worker (self->connection));
}

static gboolean
sb_window_close_request (GtkWindow *window)
{
  gtk_widget_activate_action (GTK_WIDGET (window), "win.close", NULL);
  return GDK_EVENT_STOP;
}

/* Others may hold references that put off disposal, but the session has to end with the window. */
static void
sb_window_unrealize (GtkWidget *widget)
{
  SbWindow *self = SB_WINDOW (widget);

  g_clear_weak_pointer (&self->bus_dialog);
  drop_connection (self);

  GTK_WIDGET_CLASS (sb_window_parent_class)->unrealize (widget);
}

static void
sb_window_class_init (SbWindowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  widget_class->unrealize = sb_window_unrealize;
  GTK_WINDOW_CLASS (klass)->close_request = sb_window_close_request;

  g_type_ensure (SB_TYPE_BENCH);
  g_type_ensure (SB_TYPE_NOTICES);
  g_type_ensure (SB_TYPE_RECORDING_BUTTON);
  g_type_ensure (SB_TYPE_SCAN_PAGE);
  g_type_ensure (SB_TYPE_START_PAGE);
  g_type_ensure (SB_TYPE_STATUS_BAR);

  gtk_widget_class_set_template_from_resource (widget_class, SB_RESOURCE_PATH "/window.ui");
  gtk_widget_class_bind_template_child (widget_class, SbWindow, bus_label);
  gtk_widget_class_bind_template_child (widget_class, SbWindow, cancel_button);
  gtk_widget_class_bind_template_child (widget_class, SbWindow, scan_progress);
  gtk_widget_class_bind_template_child (widget_class, SbWindow, recording_button);
  gtk_widget_class_bind_template_child (widget_class, SbWindow, notices);
  gtk_widget_class_bind_template_child (widget_class, SbWindow, views);
  gtk_widget_class_bind_template_child (widget_class, SbWindow, start_page);
  gtk_widget_class_bind_template_child (widget_class, SbWindow, scan_page);
  gtk_widget_class_bind_template_child (widget_class, SbWindow, bench);
  gtk_widget_class_bind_template_child (widget_class, SbWindow, status_bar);

  sb_window_class_install_actions (widget_class);
}

static void
sb_window_init (SbWindow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  update (self);
}

SbWindow *
sb_window_new (GtkApplication *application)
{
  return g_object_new (SB_TYPE_WINDOW, "application", application, NULL);
}
