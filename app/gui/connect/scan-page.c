#include "app/gui/connect/scan-page.h"

#include "app/gui/common/util.h"
#include "proto/error.h"

#include <glib/gi18n.h>

struct _SbScanPage
{
  AdwBin parent_instance;

  AdwStatusPage *status;
  GtkLabel *detail;
  GtkProgressBar *progress;
  GtkWidget *buttons;
  GtkWidget *rates_button;
  GtkWidget *listen_button;
  GtkWidget *anyway_button;
};

G_DEFINE_FINAL_TYPE (SbScanPage, sb_scan_page, ADW_TYPE_BIN)

static void
show_status (SbScanPage *self, const char *icon_name, const char *title, const char *detail)
{
  adw_status_page_set_icon_name (self->status, icon_name);
  adw_status_page_set_title (self->status, title);
  sb_label_show_text (self->detail, detail);
}

static void
show_progress (SbScanPage *self, SbConnection *connection)
{
  SbScanner *scanner = sb_connection_get_scanner (connection);
  guint bitrate = sb_scanner_get_bitrate (scanner);
  g_autofree char *rate =
      sb_medium_format_bitrate (sb_source_get_medium (SB_SOURCE (connection)), bitrate);
  /* Translators: a bit rate, such as "1 Mbit/s". */
  g_autofree char *detail =
      g_strdup_printf (_ ("Scanning at %s. No motor is moved or changed."), rate);

  gtk_progress_bar_set_fraction (self->progress, sb_scanner_get_fraction (scanner));
  show_status (self, "system-search-symbolic", _ ("Looking for Motors…"),
               bitrate != 0 ? detail : _ ("No motor is moved or changed."));
}

void
sb_scan_page_update (SbScanPage *self, SbConnection *connection)
{
  SbScanner *scanner = sb_connection_get_scanner (connection);
  const SbScan *scan = sb_scanner_get_scan (scanner);
  const GError *error = sb_scanner_get_error (scanner);
  gboolean running = sb_scanner_is_running (scanner);
  gboolean busy = g_error_matches (error, SB_ERROR, SB_ERROR_BUSY);

  if (running)
    show_progress (self, connection);
  else if (busy)
    show_status (self, "dialog-warning-symbolic", _ ("The Bus Is in Use"), error->message);
  else if (g_error_matches (error, SB_ERROR, SB_ERROR_CANCELLED))
    show_status (self, "system-search-symbolic", _ ("Scan Cancelled"),
                 _ ("Scan again to find the motors."));
  else if (error != NULL)
    show_status (self, "dialog-warning-symbolic", _ ("The Scan Failed"), error->message);
  else
    show_status (self, "system-search-symbolic", _ ("No Motors Found"),
                 scan != NULL ? scan->advice : NULL);

  gtk_widget_set_visible (GTK_WIDGET (self->progress), running);
  gtk_widget_set_visible (self->buttons, !running);
  gtk_widget_set_visible (self->rates_button, !busy);
  gtk_widget_set_visible (self->listen_button, busy);
  gtk_widget_set_visible (self->anyway_button, busy);
}

static void
sb_scan_page_class_init (SbScanPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/connect/scan-page.ui");
  gtk_widget_class_bind_template_child (widget_class, SbScanPage, status);
  gtk_widget_class_bind_template_child (widget_class, SbScanPage, detail);
  gtk_widget_class_bind_template_child (widget_class, SbScanPage, progress);
  gtk_widget_class_bind_template_child (widget_class, SbScanPage, buttons);
  gtk_widget_class_bind_template_child (widget_class, SbScanPage, rates_button);
  gtk_widget_class_bind_template_child (widget_class, SbScanPage, listen_button);
  gtk_widget_class_bind_template_child (widget_class, SbScanPage, anyway_button);
}

static void
sb_scan_page_init (SbScanPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
