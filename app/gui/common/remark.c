#include "app/gui/common/remark.h"

#include "app/gui/common/util.h"

struct _SbRemark
{
  GtkBox parent_instance;

  GtkImage *icon;
  GtkLabel *label;
};

G_DEFINE_FINAL_TYPE (SbRemark, sb_remark, GTK_TYPE_BOX)

void
sb_remark_show (SbRemark *self, SbTone tone, const char *text)
{
  static const char *const icons[] = {
    [SB_TONE_NEUTRAL] = "dialog-information-symbolic",
    [SB_TONE_BUSY] = "content-loading-symbolic",
    [SB_TONE_SUCCESS] = "object-select-symbolic",
    [SB_TONE_FAILURE] = "dialog-warning-symbolic",
  };

  gtk_widget_set_visible (GTK_WIDGET (self), text != NULL);
  sb_image_update_icon (self->icon, icons[tone]);
  sb_label_show_text (self->label, text);
  sb_widget_set_css_class (GTK_WIDGET (self->icon), "success", tone == SB_TONE_SUCCESS);
  sb_widget_set_css_class (GTK_WIDGET (self), "error", tone == SB_TONE_FAILURE);
}

static void
sb_remark_class_init (SbRemarkClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class, SB_RESOURCE_PATH "/common/remark.ui");
  gtk_widget_class_bind_template_child (widget_class, SbRemark, icon);
  gtk_widget_class_bind_template_child (widget_class, SbRemark, label);
}

static void
sb_remark_init (SbRemark *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
