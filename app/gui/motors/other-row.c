#include "app/gui/motors/other-row.h"

#include "app/gui/common/util.h"

#include <glib/gi18n.h>

struct _SbOtherRow
{
  GtkListBoxRow parent_instance;

  GtkLabel *title;
  GtkLabel *reason;
  GtkLabel *evidence;
  GtkMenuButton *protocol_button;
};

G_DEFINE_FINAL_TYPE (SbOtherRow, sb_other_row, GTK_TYPE_LIST_BOX_ROW)

static void
offer_protocols (SbOtherRow *self, SbMedium medium, guint8 id)
{
  g_autoptr (GMenu) menu = g_menu_new ();

  for (const SbProtocol *const *protocol = sb_protocols_list (); *protocol != NULL; protocol++)
    if ((*protocol)->medium == medium)
      {
        g_autoptr (GMenuItem) item = g_menu_item_new ((*protocol)->name, NULL);

        g_menu_item_set_action_and_target (item, "win.scan-as", "(ys)", id, (*protocol)->name);
        g_menu_append_item (menu, item);
      }
  gtk_menu_button_set_menu_model (self->protocol_button, G_MENU_MODEL (menu));
  gtk_widget_set_visible (GTK_WIDGET (self->protocol_button), TRUE);
}

static void
sb_other_row_class_init (SbOtherRowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/motors/other-row.ui");
  gtk_widget_class_bind_template_child (widget_class, SbOtherRow, title);
  gtk_widget_class_bind_template_child (widget_class, SbOtherRow, reason);
  gtk_widget_class_bind_template_child (widget_class, SbOtherRow, evidence);
  gtk_widget_class_bind_template_child (widget_class, SbOtherRow, protocol_button);
}

static void
sb_other_row_init (SbOtherRow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
sb_other_row_new (SbMedium medium, const SbOther *other)
{
  SbOtherRow *self = g_object_new (SB_TYPE_OTHER_ROW, NULL);
  g_autofree char *title = g_strdup_printf (_ ("ID %u"), other->id);

  sb_accessible_set_name (self, title);
  sb_label_show_text (self->title, title);
  sb_label_show_text (self->reason, other->reason);
  sb_label_show_text (self->evidence, other->evidence);
  if (other->kind == SB_OTHER_UNIDENTIFIED)
    offer_protocols (self, medium, other->id);
  return GTK_WIDGET (self);
}
