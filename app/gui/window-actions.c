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

/* Does what win.connect, win.disconnect or win.close asks for. */
static void
leave (SbWindow *self, const char *action, const char *bus_name)
{
  if (g_str_equal (action, "win.connect"))
    sb_window_open_bus (self, bus_name);
  else if (g_str_equal (action, "win.disconnect"))
    sb_window_set_connection (self, NULL);
  else
    gtk_window_destroy (GTK_WINDOW (self));
}

static void
on_leave_confirmed (GObject *dialog, const char *response, SbWindow *self)
{
  /* The dialog may outlive the window, which libadwaita 1.2 would then go on using. */
  gtk_window_set_transient_for (GTK_WINDOW (dialog), NULL);
  leave (self, g_object_get_data (dialog, "action"), g_object_get_data (dialog, "bus-name"));
}

static void
confirm_leave (SbWindow *self, const char *action, const char *bus_name)
{
  GtkWidget *widget = adw_message_dialog_new (
      GTK_WINDOW (self), _("A Stop Is Not Confirmed"),
                            _("A motor may still be turning. Disconnecting ends the attempts to stop it, so cut its power first."));
  AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG (widget);

  adw_message_dialog_add_responses (dialog, "cancel",
                                    _("_Cancel"), "leave", _("_Disconnect Anyway"), NULL);
  adw_message_dialog_set_response_appearance (dialog, "leave", ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_default_response (dialog, "cancel");
  adw_message_dialog_set_close_response (dialog, "cancel");
  g_object_set_data_full (G_OBJECT (dialog), "action", g_strdup (action), g_free);
  g_object_set_data_full (G_OBJECT (dialog), "bus-name", g_strdup (bus_name), g_free);
  g_signal_connect_object (dialog, "response::leave", G_CALLBACK (on_leave_confirmed), self, 0);
  gtk_window_present (GTK_WINDOW (dialog));
}

static void
on_leave (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SbWindow *self = SB_WINDOW (widget);
  const char *bus_name = parameter != NULL ? g_variant_get_string (parameter, NULL) : NULL;

  if (self->connection != NULL)
    sb_connection_dispatch (self->connection);
  if (self->connection != NULL && sb_connection_is_stopping (self->connection))
    confirm_leave (self, name, bus_name);
  else
    leave (self, name, bus_name);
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
  gboolean can_scan =
      connected && !scanning && sb_connection_get_link_loss (self->connection) == NULL;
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
