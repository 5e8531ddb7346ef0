#include "app/gui/shell/notice.h"

#include "app/gui/common/util.h"

struct _SbNotice
{
  AdwBin parent_instance;

  GtkImage *icon;
  GtkLabel *label;
  GtkButton *button;
};

G_DEFINE_FINAL_TYPE (SbNotice, sb_notice, ADW_TYPE_BIN)

static void
sb_notice_class_init (SbNoticeClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_css_name (widget_class, "notice");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_ALERT);
  gtk_widget_class_set_template_from_resource (widget_class, SB_RESOURCE_PATH "/shell/notice.ui");
  gtk_widget_class_bind_template_child (widget_class, SbNotice, icon);
  gtk_widget_class_bind_template_child (widget_class, SbNotice, label);
  gtk_widget_class_bind_template_child (widget_class, SbNotice, button);
}

static void
sb_notice_init (SbNotice *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
sb_notice_set_text (SbNotice *self, const char *text)
{
  /* A message may quote a path, which need not be UTF-8. */
  g_autofree char *valid = g_utf8_make_valid (text != NULL ? text : "", -1);

  if (!g_str_equal (valid, gtk_label_get_text (self->label)))
    sb_accessible_set_name (self, valid);
  sb_label_show_text (self->label, valid);
  gtk_widget_set_visible (GTK_WIDGET (self), text != NULL);
}

void
sb_notice_set_action (SbNotice *self, const char *label, const char *action_name)
{
  gtk_widget_set_visible (GTK_WIDGET (self->button), label != NULL);
  if (label == NULL || g_strcmp0 (label, gtk_button_get_label (self->button)) == 0)
    return;
  gtk_button_set_label (self->button, label);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (self->button), action_name);
}

void
sb_notice_set_icon (SbNotice *self, const char *icon_name)
{
  sb_image_update_icon (self->icon, icon_name);
}
