#include "app/gui/shell/recording-button.h"

#include "app/core/base/time-base.h"
#include "app/gui/common/util.h"

#include <glib/gi18n.h>
#include <math.h>

struct _SbRecordingButton
{
  AdwBin parent_instance;

  GtkImage *icon;
  GtkLabel *elapsed;
  GtkLabel *explanation;
  GtkLabel *path;
  GtkWidget *copy_button;
};

G_DEFINE_FINAL_TYPE (SbRecordingButton, sb_recording_button, ADW_TYPE_BIN)

static void
show_state (SbRecordingButton *self, SbWorkbench *workbench, SbLiveSource *source)
{
  const char *path = sb_source_get_session_path (SB_SOURCE (source));
  g_autofree char *shown_path = path != NULL ? g_filename_display_name (path) : NULL;
  g_autofree char *trouble = sb_workbench_describe_recording_trouble (workbench);
  g_autofree char *time = sb_format_time (floor (sb_source_get_elapsed_s (SB_SOURCE (source))), 0);
  const char *icon_name = trouble != NULL ? "dialog-warning-symbolic" : "media-record-symbolic";

  sb_image_update_icon (self->icon, icon_name);
  sb_label_show_text (self->elapsed, trouble != NULL ? NULL : time);
  sb_label_show_text (self->explanation, trouble != NULL
                                             ? trouble
                                             : _ ("Recording every sample, frame and event to:"));
  sb_label_show_text (self->path, shown_path);
  gtk_widget_set_visible (self->copy_button, path != NULL);
}

void
sb_recording_button_update (SbRecordingButton *self, SbWorkbench *workbench, SbLiveSource *source)
{
  gtk_widget_set_visible (GTK_WIDGET (self), source != NULL);
  if (source != NULL)
    show_state (self, workbench, source);
}

static void
copy_path (SbRecordingButton *self)
{
  gdk_clipboard_set_text (gtk_widget_get_clipboard (GTK_WIDGET (self)),
                          gtk_label_get_text (self->path));
}

static void
sb_recording_button_class_init (SbRecordingButtonClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/shell/recording-button.ui");
  gtk_widget_class_bind_template_child (widget_class, SbRecordingButton, icon);
  gtk_widget_class_bind_template_child (widget_class, SbRecordingButton, elapsed);
  gtk_widget_class_bind_template_child (widget_class, SbRecordingButton, explanation);
  gtk_widget_class_bind_template_child (widget_class, SbRecordingButton, path);
  gtk_widget_class_bind_template_child (widget_class, SbRecordingButton, copy_button);
  gtk_widget_class_bind_template_callback (widget_class, copy_path);
}

static void
sb_recording_button_init (SbRecordingButton *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
