#include "app/gui/bus-dialog.h"
#include "app/gui/profile-dialog.h"
#include "app/gui/window-private.h"
#include "proto/error.h"

#include <glib/gi18n.h>

static void
on_choose_bus (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SbWindow *self = SB_WINDOW (widget);
  const SbAddress *present =
      self->connection != NULL ? sb_connection_get_address (self->connection) : NULL;

  /* One that is still open may show a connection that is no more. */
  if (self->bus_dialog != NULL)
    gtk_window_destroy (self->bus_dialog);
  g_set_weak_pointer (&self->bus_dialog, sb_bus_dialog_new (GTK_WINDOW (self), present));
  gtk_window_present (self->bus_dialog);
}

static void
on_leave (GtkWidget *widget, const char *name, GVariant *parameter)
{
  sb_window_leave (SB_WINDOW (widget), name,
                   parameter != NULL ? g_variant_get_string (parameter, NULL) : NULL);
}

static SbScanner *
get_scanner (GtkWidget *widget)
{
  return sb_connection_get_scanner (SB_WINDOW (widget)->connection);
}

static void
on_scan (GtkWidget *widget, const char *name, GVariant *parameter)
{
  sb_scanner_scan (get_scanner (widget), SB_SCAN_USUAL);
}

static void
on_scan_other_rates (GtkWidget *widget, const char *name, GVariant *parameter)
{
  sb_scanner_scan (get_scanner (widget), SB_SCAN_OTHER_RATES);
}

static void
on_scan_anyway (GtkWidget *widget, const char *name, GVariant *parameter)
{
  sb_scanner_scan (get_scanner (widget), SB_SCAN_ANYWAY);
}

static void
on_scan_as (GtkWidget *widget, const char *name, GVariant *parameter)
{
  const char *protocol;
  guint8 id;

  g_variant_get (parameter, "(y&s)", &id, &protocol);
  sb_scanner_scan_as (get_scanner (widget), id, sb_protocol_find (protocol, NULL));
}

static void
on_cancel_scan (GtkWidget *widget, const char *name, GVariant *parameter)
{
  sb_scanner_cancel (get_scanner (widget));
}

static void
on_stop (GtkWidget *widget, const char *name, GVariant *parameter)
{
  sb_window_stop_motors (SB_WINDOW (widget));
}

static void
on_edit_profile (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SbWindow *self = SB_WINDOW (widget);

  sb_profile_dialog_show (GTK_WINDOW (self), self->connection, sb_bench_get_selected (self->bench));
}

void
sb_window_class_install_actions (GtkWidgetClass *widget_class)
{
  static const struct
  {
    const char *name;
    const char *parameter_type;
    GtkWidgetActionActivateFunc activate;
  } actions[] = {
    { "win.choose-bus", NULL, on_choose_bus },
    { "win.connect", "s", on_leave },
    { "win.disconnect", NULL, on_leave },
    { "win.close", NULL, on_leave },
    { "win.scan", NULL, on_scan },
    { "win.scan-other-rates", NULL, on_scan_other_rates },
    { "win.scan-anyway", NULL, on_scan_anyway },
    { "win.scan-as", "(ys)", on_scan_as },
    { "win.cancel-scan", NULL, on_cancel_scan },
    { "win.stop", NULL, on_stop },
    { "win.edit-profile", NULL, on_edit_profile },
  };

  for (guint i = 0; i < G_N_ELEMENTS (actions); i++)
    gtk_widget_class_install_action (widget_class, actions[i].name, actions[i].parameter_type,
                                     actions[i].activate);
}

void
sb_window_update_actions (SbWindow *self)
{
  GtkWidget *widget = GTK_WIDGET (self);
  gboolean connected = self->connection != NULL;
  gboolean scanning = connected && sb_scanner_is_running (get_scanner (widget));
  /* Nothing is polled during a scan, so an armed motor could not be supervised. */
  gboolean can_scan = connected && !scanning &&
                      sb_connection_find_armed (self->connection) == NULL &&
                      sb_connection_get_link_loss (self->connection) == NULL;
  gboolean has_rate = connected && sb_connection_get_address (self->connection)->bitrate != 0;
  gboolean busy = connected && g_error_matches (sb_scanner_get_error (get_scanner (widget)),
                                                SB_ERROR, SB_ERROR_BUSY);

  gtk_widget_action_set_enabled (widget, "win.disconnect", connected);
  gtk_widget_action_set_enabled (widget, "win.stop", connected);
  gtk_widget_action_set_enabled (widget, "win.scan", can_scan);
  gtk_widget_action_set_enabled (widget, "win.scan-as", can_scan);
  gtk_widget_action_set_enabled (widget, "win.scan-other-rates", can_scan && has_rate);
  gtk_widget_action_set_enabled (widget, "win.scan-anyway", can_scan && busy);
  gtk_widget_action_set_enabled (widget, "win.cancel-scan", scanning);
  gtk_widget_action_set_enabled (widget, "win.edit-profile",
                                 sb_bench_get_selected (self->bench) != NULL);
}
