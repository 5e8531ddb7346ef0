#include "app/core/service/value-cache.h"
#include "app/gui/common/settings.h"
#include "app/gui/common/util.h"
#include "app/gui/common/waveforms.h"
#include "app/gui/sessions/opener.h"
#include "app/gui/shell/window-private.h"

#include <glib/gi18n.h>

#define BUS_CHARS 29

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
  if (self->source == NULL)
    return GTK_WIDGET (self->start_page);
  if (self->connection != NULL && sb_connection_is_empty (self->connection))
    return GTK_WIDGET (self->scan_page);
  return GTK_WIDGET (self->workspace);
}

static void
update_figures (SbWindow *self)
{
  sb_recording_button_update (self->recording_button, self->workbench, self->live);
  sb_status_bar_update (self->status_bar, self->source);
  sb_notices_update (self->notices, self->workbench, self->source);
}

static void
update_pane_buttons (SbWindow *self)
{
  sb_pane_buttons_update (sb_status_bar_get_pane_buttons (self->status_bar),
                          GTK_WIDGET (self->workspace));
}

static gboolean
place_switcher (gpointer data)
{
  SbWindow *self = data;

  self->switcher_id = 0;
  gtk_widget_set_visible (self->switcher_bar,
                          adw_view_switcher_title_get_view_switcher_enabled (self->switcher) &&
                              adw_view_switcher_title_get_title_visible (self->switcher));
  return G_SOURCE_REMOVE;
}

/* Later, as widgets must not come and go while they are laid out. */
static void
on_title_changed (SbWindow *self)
{
  if (self->switcher_id == 0)
    self->switcher_id = g_idle_add_full (G_PRIORITY_DEFAULT, place_switcher, self, NULL);
}

static void
show_view (SbWindow *self, GtkWidget *view)
{
  gboolean has_views = view == GTK_WIDGET (self->workspace);

  sb_widget_show_only_child (self->views, view);
  if (has_views == adw_view_switcher_title_get_view_switcher_enabled (self->switcher))
    return;
  adw_view_switcher_title_set_view_switcher_enabled (self->switcher, has_views);
  on_title_changed (self);
  update_pane_buttons (self);
}

static void
update_progress (SbWindow *self)
{
  SbScanner *scanner = sb_connection_get_scanner (self->connection);

  gtk_progress_bar_set_fraction (self->scan_progress, sb_scanner_get_fraction (scanner));
  sb_scan_page_update (self->scan_page, self->connection);
}

static void
remember_bus (SbWindow *self, const SbAddress *address)
{
  g_autofree char *name = sb_address_to_string (address);
  g_autofree char *last = g_settings_get_string (sb_settings_get (), "last-bus");

  sb_bus_list_remember (sb_start_page_get_bus_list (self->start_page), address);
  if (!sb_address_is_simulated (address) && !g_str_equal (name, last) &&
      g_utf8_validate (name, -1, NULL))
    g_settings_set_string (sb_settings_get (), "last-bus", name);
}

/* Only at the end, so that resizing never makes the window wait for the disk. */
static void
store_layout (GtkWindow *window)
{
  GSettings *layout = sb_settings_get_layout ();
  int width;
  int height;

  gtk_window_get_default_size (window, &width, &height);
  g_settings_set_int (layout, "window-width", CLAMP (width, 360, G_MAXINT16));
  g_settings_set_int (layout, "window-height", CLAMP (height, 300, G_MAXINT16));
  g_settings_set_boolean (layout, "window-maximized", gtk_window_is_maximized (window));
  g_settings_apply (layout);
}

/* On X11, GTK 4.8 forgets the wish of a window that is not yet mapped. */
static void
maximize_again (GtkWindow *window)
{
  g_signal_handlers_disconnect_by_func (window, maximize_again, NULL);
  gtk_window_maximize (window);
}

static void
recall_settings (SbWindow *self)
{
  GSettings *settings = sb_settings_get ();
  g_autofree char *last = g_settings_get_string (settings, "last-bus");
  SbAddress address;

  gtk_window_set_default_size (GTK_WINDOW (self), g_settings_get_int (settings, "window-width"),
                               g_settings_get_int (settings, "window-height"));
  if (g_settings_get_boolean (settings, "window-maximized"))
    {
      gtk_window_maximize (GTK_WINDOW (self));
      g_signal_connect_after (self, "map", G_CALLBACK (maximize_again), NULL);
    }
  if (sb_address_parse (&address, last, NULL))
    sb_bus_list_remember (sb_start_page_get_bus_list (self->start_page), &address);
}

static void
update (SbWindow *self)
{
  gboolean replays = SB_IS_REPLAY (self->source);
  gboolean scanning = self->connection != NULL &&
                      sb_scanner_is_running (sb_connection_get_scanner (self->connection));
  g_autofree char *bus =
      self->live != NULL ? describe_bus (sb_live_source_get_address (self->live)) : NULL;
  GtkWidget *view = choose_view (self);

  sb_label_show_text (self->bus_label, bus != NULL ? bus : _ ("Not Connected"));
  sb_label_limit_width (self->bus_label, BUS_CHARS, PANGO_ELLIPSIZE_START);
  gtk_window_set_title (GTK_WINDOW (self), replays ? _ ("Servobench Replay") : _ ("Servobench"));
  sb_widget_set_css_class (GTK_WIDGET (self), "replay", replays);
  gtk_widget_set_visible (self->scan_button, !scanning && !replays);
  gtk_widget_set_visible (self->cancel_button, scanning);
  gtk_widget_set_visible (self->close_replay_button, replays);
  gtk_widget_set_visible (GTK_WIDGET (self->scan_progress),
                          scanning && view == GTK_WIDGET (self->workspace));
  show_view (self, view);
  if (self->live != NULL)
    remember_bus (self, sb_live_source_get_address (self->live));
  if (self->connection != NULL)
    update_progress (self);
  update_figures (self);
  sb_window_update_actions (self);
}

void
sb_window_drop_source (SbWindow *self)
{
  g_autoptr (SbSource) source = g_steal_pointer (&self->source);

  g_cancellable_cancel (self->leaving);
  g_clear_object (&self->leaving);
  g_cancellable_cancel (self->can_setup);
  g_clear_object (&self->can_setup);
  if (self->connection != NULL)
    g_signal_handlers_disconnect_by_data (sb_connection_get_scanner (self->connection), self);
  self->live = NULL;
  self->connection = NULL;
  sb_workbench_close (self->workbench, NULL, NULL);
  if (source == NULL)
    return;
  sb_source_close (source);
  sb_workspace_set_source (self->workspace, NULL);
}

void
sb_window_set_source (SbWindow *self, SbSource *source)
{
  g_set_object (&self->source, source);
  self->live = SB_IS_LIVE_SOURCE (source) ? SB_LIVE_SOURCE (source) : NULL;
  self->connection = SB_IS_CONNECTION (source) ? SB_CONNECTION (source) : NULL;
  if (source != NULL)
    {
      sb_waveforms_follow (source);
      g_signal_connect_swapped (source, "motors-changed", G_CALLBACK (update), self);
      g_signal_connect_swapped (source, "notify", G_CALLBACK (update), self);
      g_signal_connect_swapped (source, "tick", G_CALLBACK (update_figures), self);
      sb_workspace_set_source (self->workspace, source);
    }
  if (self->connection != NULL)
    {
      sb_value_cache_follow_writes (self->connection);
      g_signal_connect_swapped (sb_connection_get_scanner (self->connection), "notify::fraction",
                                G_CALLBACK (update_progress), self);
    }
  /* Someone who always connects at once never sees the list, which does the pruning. */
  if (self->live != NULL)
    sb_session_list_refresh (sb_start_page_get_session_list (self->start_page));
  sb_notices_set_information (self->notices, NULL);
  update (self);
}

static void
on_opened (GtkWindow *window, SbReplay *replay, const char *remarks)
{
  sb_window_leave_for_replay (SB_WINDOW (window), replay, remarks);
}

void
sb_window_open_file (SbWindow *self, const char *path)
{
  sb_session_list_spare (sb_start_page_get_session_list (self->start_page), path);
  sb_open_file (GTK_WINDOW (self), path, on_opened);
}

void
sb_window_stop_motors (SbWindow *self)
{
  sb_workbench_stop (self->workbench);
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
  g_clear_weak_pointer (&self->library);
  g_clear_weak_pointer (&self->toast);
  sb_window_drop_source (self);
  store_layout (GTK_WINDOW (self));
  g_signal_handlers_disconnect_by_data (self->switcher, self);
  g_signal_handlers_disconnect_by_data (self->workspace, self);
  g_clear_handle_id (&self->switcher_id, g_source_remove);

  GTK_WIDGET_CLASS (sb_window_parent_class)->unrealize (widget);
}

static void
sb_window_finalize (GObject *object)
{
  g_object_unref (SB_WINDOW (object)->workbench);

  G_OBJECT_CLASS (sb_window_parent_class)->finalize (object);
}

static void
sb_window_class_init (SbWindowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sb_window_finalize;
  widget_class->unrealize = sb_window_unrealize;
  GTK_WINDOW_CLASS (klass)->close_request = sb_window_close_request;

  g_type_ensure (SB_TYPE_WORKSPACE);
  g_type_ensure (SB_TYPE_NOTICES);
  g_type_ensure (SB_TYPE_RECORDING_BUTTON);
  g_type_ensure (SB_TYPE_SCAN_PAGE);
  g_type_ensure (SB_TYPE_START_PAGE);
  g_type_ensure (SB_TYPE_STATUS_BAR);

  gtk_widget_class_set_template_from_resource (widget_class, SB_RESOURCE_PATH "/shell/window.ui");
  gtk_widget_class_bind_template_child (widget_class, SbWindow, menu_button);
  gtk_widget_class_bind_template_child (widget_class, SbWindow, bus_label);
  gtk_widget_class_bind_template_child (widget_class, SbWindow, scan_button);
  gtk_widget_class_bind_template_child (widget_class, SbWindow, cancel_button);
  gtk_widget_class_bind_template_child (widget_class, SbWindow, close_replay_button);
  gtk_widget_class_bind_template_child (widget_class, SbWindow, switcher);
  gtk_widget_class_bind_template_child (widget_class, SbWindow, switcher_bar);
  gtk_widget_class_bind_template_child (widget_class, SbWindow, toasts);
  gtk_widget_class_bind_template_child (widget_class, SbWindow, scan_progress);
  gtk_widget_class_bind_template_child (widget_class, SbWindow, recording_button);
  gtk_widget_class_bind_template_child (widget_class, SbWindow, notices);
  gtk_widget_class_bind_template_child (widget_class, SbWindow, views);
  gtk_widget_class_bind_template_child (widget_class, SbWindow, start_page);
  gtk_widget_class_bind_template_child (widget_class, SbWindow, scan_page);
  gtk_widget_class_bind_template_child (widget_class, SbWindow, workspace);
  gtk_widget_class_bind_template_child (widget_class, SbWindow, status_bar);
  gtk_widget_class_bind_template_callback (widget_class, update_pane_buttons);
  gtk_widget_class_bind_template_callback (widget_class, on_title_changed);

  sb_window_class_install_actions (widget_class);
}

static void
sb_window_init (SbWindow *self)
{
  self->workbench = sb_workbench_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
  /* GTK 4.8 leaves the focus in a closed submenu, where no shortcut works. */
  g_signal_connect_data (gtk_menu_button_get_popover (self->menu_button), "closed",
                         G_CALLBACK (gtk_widget_grab_focus), self->menu_button, NULL,
                         G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  adw_view_switcher_title_set_stack (self->switcher, sb_workspace_get_views (self->workspace));
  recall_settings (self);
  update (self);
}

SbWindow *
sb_window_new (GtkApplication *application)
{
  return g_object_new (SB_TYPE_WINDOW, "application", application, NULL);
}
