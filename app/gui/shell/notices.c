#include "app/gui/shell/notices.h"

#include "app/gui/common/util.h"
#include "app/gui/shell/notice.h"
#include "proto/error.h"

#include <glib/gi18n.h>

struct _SbNotices
{
  AdwBin parent_instance;

  SbNotice *alarm;
  SbNotice *access;
  SbNotice *link;
  SbNotice *check;
  SbNotice *recording;
  SbNotice *scan;
  SbNotice *failure;
  SbNotice *information;
};

G_DEFINE_FINAL_TYPE (SbNotices, sb_notices, ADW_TYPE_BIN)

static char *
describe_link (SbLiveSource *source)
{
  const char *loss = sb_live_source_get_link_loss (source);

  if (loss == NULL)
    return NULL;
  /* Translators: why the link is lost. */
  return g_strdup_printf (_ ("Link lost. No stop can reach the motors until it is back.\n%s"),
                          loss);
}

static char *
describe_check (SbConnection *connection)
{
  SbMotorItem *item = sb_connection_get_awaited (connection);
  g_autofree char *label =
      item != NULL ? sb_motor_get_label (sb_motor_item_get_motor (item)) : NULL;

  if (item == NULL)
    return NULL;
  return g_strdup_printf (
      _ ("Waiting for a power cycle of %s. Nothing else can start until the check "
         "ends or you cancel it."),
      label);
}

static char *
describe_recording (SbWorkbench *workbench)
{
  g_autofree char *trouble = sb_workbench_describe_recording_trouble (workbench);

  return trouble != NULL ? g_strdup_printf (_ ("Recording problem: %s"), trouble) : NULL;
}

static char *
describe_scan (SbConnection *connection)
{
  SbScanner *scanner = sb_connection_get_scanner (connection);
  const GError *error = sb_scanner_get_error (scanner);

  /* With nothing found, the whole window tells of the scan. A lost link has its own bar. */
  if (error == NULL || g_error_matches (error, SB_ERROR, SB_ERROR_LINK_LOST) ||
      sb_connection_is_empty (connection))
    return NULL;
  if (g_error_matches (error, SB_ERROR, SB_ERROR_CANCELLED))
    return g_strdup (_ ("The scan was cancelled, so the list may be incomplete."));
  return g_strdup (error->message);
}

/* Takes `text`. */
static void
show (SbNotice *notice, char *text)
{
  sb_notice_set_text (notice, text);
  g_free (text);
}

void
sb_notices_update (SbNotices *self, SbWorkbench *workbench, SbSource *source)
{
  SbConnection *connection = SB_IS_CONNECTION (source) ? SB_CONNECTION (source) : NULL;

  show (self->alarm, sb_workbench_describe_alarm (workbench));
  sb_notice_set_text (self->access, SB_IS_LISTENER (source)
                                        ? _ ("Listening only. Nothing is sent, so STOP is "
                                             "unavailable: use the machine’s own stop.")
                                        : NULL);
  show (self->link, SB_IS_LIVE_SOURCE (source) ? describe_link (SB_LIVE_SOURCE (source)) : NULL);
  show (self->check, connection != NULL ? describe_check (connection) : NULL);
  show (self->recording, describe_recording (workbench));
  show (self->scan, connection != NULL ? describe_scan (connection) : NULL);

  if (connection != NULL &&
      g_error_matches (sb_scanner_get_error (sb_connection_get_scanner (connection)), SB_ERROR,
                       SB_ERROR_BUSY))
    sb_notice_set_action (self->scan, _ ("Scan Anyway"), "win.scan-anyway");
  else
    sb_notice_set_action (self->scan, _ ("Scan Again"), "win.scan");
}

void
sb_notices_set_failure (SbNotices *self, const char *text)
{
  sb_notice_set_text (self->failure, text);
}

void
sb_notices_set_information (SbNotices *self, const char *text)
{
  sb_notice_set_text (self->information, text);
}

static void
on_dismiss (GtkWidget *widget, const char *name, GVariant *parameter)
{
  sb_notices_set_failure (SB_NOTICES (widget), NULL);
  sb_notices_set_information (SB_NOTICES (widget), NULL);
}

static void
sb_notices_class_init (SbNoticesClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  g_type_ensure (SB_TYPE_NOTICE);

  gtk_widget_class_set_template_from_resource (widget_class, SB_RESOURCE_PATH "/shell/notices.ui");
  gtk_widget_class_bind_template_child (widget_class, SbNotices, alarm);
  gtk_widget_class_bind_template_child (widget_class, SbNotices, link);
  gtk_widget_class_bind_template_child (widget_class, SbNotices, check);
  gtk_widget_class_bind_template_child (widget_class, SbNotices, recording);
  gtk_widget_class_bind_template_child (widget_class, SbNotices, scan);
  gtk_widget_class_bind_template_child (widget_class, SbNotices, failure);
  gtk_widget_class_bind_template_child (widget_class, SbNotices, access);
  gtk_widget_class_bind_template_child (widget_class, SbNotices, information);
  gtk_widget_class_install_action (widget_class, "notices.dismiss", NULL, on_dismiss);
}

static void
sb_notices_init (SbNotices *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  sb_notice_set_action (self->access, _ ("Connect and Scan"), "win.switch-access");
  sb_notice_set_action (self->failure, _ ("Dismiss"), "notices.dismiss");
  sb_notice_set_action (self->information, _ ("Dismiss"), "notices.dismiss");
  sb_notice_set_icon (self->check, "dialog-information-symbolic");
  sb_notice_set_icon (self->information, "dialog-information-symbolic");
}
