#include "app/gui/common/profile-dialog.h"
#include "app/gui/connect/bus-dialog.h"
#include "app/gui/sessions/align-dialog.h"
#include "app/gui/sessions/library-window.h"
#include "app/gui/sessions/opener.h"
#include "app/gui/sessions/session-tasks.h"
#include "app/gui/shell/help.h"
#include "app/gui/shell/window-private.h"
#include "proto/error.h"

#include <glib/gi18n.h>

/* Those that need the source's session file. */
static const char *const file_actions[] = { "win.add-note", "win.save-report", "win.export",
                                            "win.save-copy" };

static void
on_choose_bus (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SbWindow *self = SB_WINDOW (widget);
  const SbAddress *present = self->live != NULL ? sb_live_source_get_address (self->live) : NULL;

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

static void
on_switch_access (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SbWindow *self = SB_WINDOW (widget);
  g_autofree char *bus = sb_address_to_string (sb_live_source_get_address (self->live));

  sb_window_leave (self, self->connection != NULL ? "win.listen" : "win.connect", bus);
}

static void
on_open (GtkWidget *widget, const char *name, GVariant *parameter)
{
  sb_window_open_file (SB_WINDOW (widget),
                       parameter != NULL ? g_variant_get_bytestring (parameter) : NULL);
}

static void
on_show_library (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SbWindow *self = SB_WINDOW (widget);

  if (self->library != NULL)
    gtk_window_destroy (self->library);
  g_set_weak_pointer (&self->library,
                      sb_library_window_new (
                          GTK_WINDOW (self),
                          self->source != NULL ? sb_source_get_session_path (self->source) : NULL));
  g_signal_connect_object (self->library, "unmap", G_CALLBACK (sb_session_list_refresh),
                           sb_start_page_get_session_list (self->start_page), G_CONNECT_SWAPPED);
  gtk_window_present (self->library);
}

static void
on_session_task (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SbWindow *self = SB_WINDOW (widget);
  GtkWindow *window = GTK_WINDOW (self);

  if (g_str_equal (name, "win.add-note"))
    sb_task_add_note (window, self->source, sb_workspace_get_selected (self->workspace),
                      sb_workspace_get_selection (self->workspace).to_s);
  else if (g_str_equal (name, "win.export"))
    sb_task_export (window, self->source, sb_workspace_get_selection (self->workspace));
  else if (g_str_equal (name, "win.save-report"))
    sb_task_save_report (window, self->source);
  else if (g_str_equal (name, "win.add-overlay"))
    sb_open_overlay (window, SB_REPLAY (self->source));
  else if (g_str_equal (name, "win.align-overlay"))
    sb_align_dialog_show (window, SB_REPLAY (self->source),
                          sb_replay_get_comparison (SB_REPLAY (self->source)).other);
  else if (g_str_equal (name, "win.add-runs"))
    sb_task_add_runs (window, self->source);
  else
    sb_task_save_copy (window, sb_source_get_session_path (self->source));
}

static void
on_inform (GtkWidget *widget, const char *name, GVariant *parameter)
{
  sb_notices_set_information (SB_WINDOW (widget)->notices, g_variant_get_string (parameter, NULL));
}

static void
on_toast (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SbWindow *self = SB_WINDOW (widget);
  g_autofree char *markup = g_markup_escape_text (g_variant_get_string (parameter, NULL), -1);

  /* One that waited its turn would tell of the past. */
  if (self->toast != NULL)
    adw_toast_dismiss (self->toast);
  g_set_weak_pointer (&self->toast, adw_toast_new (markup));
  adw_toast_overlay_add_toast (self->toasts, self->toast);
}

static void
on_show_view (GtkWidget *widget, const char *name, GVariant *parameter)
{
  sb_workspace_show_view (SB_WINDOW (widget)->workspace, g_variant_get_string (parameter, NULL));
}

static void
on_toggle_panes (GtkWidget *widget, const char *name, GVariant *parameter)
{
  sb_pane_buttons_toggle_all (sb_status_bar_get_pane_buttons (SB_WINDOW (widget)->status_bar));
}

static void
on_help (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SbWorkspace *workspace = SB_WINDOW (widget)->workspace;

  sb_help_show (GTK_WINDOW (widget),
                gtk_widget_get_mapped (GTK_WIDGET (workspace))
                    ? adw_view_stack_get_visible_child_name (sb_workspace_get_views (workspace))
                    : NULL);
}

static SbScanner *
get_scanner (GtkWidget *widget)
{
  return sb_connection_get_scanner (SB_WINDOW (widget)->connection);
}

static void
on_scan (GtkWidget *widget, const char *name, GVariant *parameter)
{
  sb_scanner_scan (get_scanner (widget), &(SbScanOptions){ SB_ALL_IDS });
}

static void
on_scan_other_rates (GtkWidget *widget, const char *name, GVariant *parameter)
{
  sb_scanner_scan (get_scanner (widget), &(SbScanOptions){ SB_ALL_IDS, .other_rates = TRUE });
}

static void
on_scan_anyway (GtkWidget *widget, const char *name, GVariant *parameter)
{
  sb_scanner_scan_anyway (get_scanner (widget));
}

static void
on_scan_as (GtkWidget *widget, const char *name, GVariant *parameter)
{
  const char *protocol;
  guint8 id;

  g_variant_get (parameter, "(y&s)", &id, &protocol);
  sb_scanner_scan (get_scanner (widget),
                   &(SbScanOptions){ sb_id_set_of (id), sb_protocol_find (protocol, NULL) });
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

  sb_profile_dialog_show (GTK_WINDOW (self), self->live,
                          sb_workspace_get_selected (self->workspace));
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
    { "win.listen", "s", on_leave },
    { "win.switch-access", NULL, on_switch_access },
    { "win.listen-here", NULL, on_switch_access },
    { "win.disconnect", NULL, on_leave },
    { "win.close", NULL, on_leave },
    { "win.scan", NULL, on_scan },
    { "win.scan-other-rates", NULL, on_scan_other_rates },
    { "win.scan-anyway", NULL, on_scan_anyway },
    { "win.scan-as", "(ys)", on_scan_as },
    { "win.cancel-scan", NULL, on_cancel_scan },
    { "win.stop", NULL, on_stop },
    { "win.edit-profile", NULL, on_edit_profile },
    { "win.open", "ay", on_open },
    { "win.choose-file", NULL, on_open },
    { "win.show-library", NULL, on_show_library },
    { "win.add-overlay", NULL, on_session_task },
    { "win.align-overlay", NULL, on_session_task },
    { "win.add-runs", NULL, on_session_task },
    { "win.help", NULL, on_help },
    { "win.inform", "s", on_inform },
    { "win.toast", "s", on_toast },
    { "win.show-view", "s", on_show_view },
    { "win.toggle-panes", NULL, on_toggle_panes },
  };

  for (guint i = 0; i < G_N_ELEMENTS (actions); i++)
    gtk_widget_class_install_action (widget_class, actions[i].name, actions[i].parameter_type,
                                     actions[i].activate);
  for (guint i = 0; i < G_N_ELEMENTS (file_actions); i++)
    gtk_widget_class_install_action (widget_class, file_actions[i], NULL, on_session_task);
}

void
sb_window_update_actions (SbWindow *self)
{
  GtkWidget *widget = GTK_WIDGET (self);
  gboolean connected = self->source != NULL;
  gboolean is_live = self->live != NULL;
  gboolean talks = self->connection != NULL;
  gboolean scanning = talks && sb_scanner_is_running (get_scanner (widget));
  gboolean can_scan = talks && sb_connection_can_scan (self->connection);
  gboolean has_rate = is_live && sb_live_source_get_address (self->live)->bitrate != 0;
  gboolean busy = talks && g_error_matches (sb_scanner_get_error (get_scanner (widget)), SB_ERROR,
                                            SB_ERROR_BUSY);

  gtk_widget_action_set_enabled (widget, "win.disconnect", connected);
  gtk_widget_action_set_enabled (widget, "win.stop", talks);
  gtk_widget_action_set_enabled (widget, "win.switch-access", is_live);
  gtk_widget_action_set_enabled (widget, "win.listen-here", talks);
  for (guint i = 0; i < G_N_ELEMENTS (file_actions); i++)
    gtk_widget_action_set_enabled (widget, file_actions[i],
                                   connected && sb_source_get_session_path (self->source) != NULL);
  gtk_widget_action_set_enabled (widget, "win.add-overlay", SB_IS_REPLAY (self->source));
  gtk_widget_action_set_enabled (widget, "win.align-overlay", SB_IS_REPLAY (self->source));
  gtk_widget_action_set_enabled (widget, "win.scan", can_scan);
  gtk_widget_action_set_enabled (widget, "win.scan-as", can_scan);
  gtk_widget_action_set_enabled (widget, "win.scan-other-rates", can_scan && has_rate);
  gtk_widget_action_set_enabled (widget, "win.scan-anyway", can_scan && busy);
  gtk_widget_action_set_enabled (widget, "win.cancel-scan", scanning);
  gtk_widget_action_set_enabled (widget, "win.edit-profile",
                                 is_live && sb_workspace_get_selected (self->workspace) != NULL);
}
