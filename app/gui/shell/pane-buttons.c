#include "app/gui/shell/pane-buttons.h"

#include "app/gui/common/split.h"
#include "app/gui/common/util.h"

#include <glib/gi18n.h>

struct _SbPaneButtons
{
  GtkBox parent_instance;
};

G_DEFINE_FINAL_TYPE (SbPaneButtons, sb_pane_buttons, GTK_TYPE_BOX)

static void
add_button (SbPaneButtons *self, SbSplit *split)
{
  static const char *const icons[] = {
    [GTK_POS_LEFT] = "sb-pane-left-symbolic",
    [GTK_POS_RIGHT] = "sb-pane-right-symbolic",
    [GTK_POS_TOP] = "sb-pane-top-symbolic",
    [GTK_POS_BOTTOM] = "sb-pane-bottom-symbolic",
  };
  const char *label = sb_split_get_label (split);
  /* Translators: the name of a pane. */
  g_autofree char *name = g_strdup_printf (_ ("Show %s"), label);
  GtkBox *content = g_object_new (GTK_TYPE_BOX, "spacing", 6, NULL);
  GtkWidget *button = g_object_new (GTK_TYPE_TOGGLE_BUTTON, "child", content, "has-frame", FALSE,
                                    "focus-on-click", FALSE, "tooltip-text", name, NULL);

  gtk_box_append (content, gtk_image_new_from_icon_name (icons[sb_split_get_edge (split)]));
  gtk_box_append (content, gtk_label_new (label));
  sb_accessible_set_name (button, name);
  g_object_bind_property (split, "revealed", button, "active",
                          G_BINDING_SYNC_CREATE | G_BINDING_BIDIRECTIONAL);
  gtk_box_append (GTK_BOX (self), button);
}

static void
add_buttons (SbPaneButtons *self, GtkWidget *widget)
{
  gboolean hides = SB_IS_SPLIT (widget) && sb_split_get_label (SB_SPLIT (widget)) != NULL;
  GtkPositionType edge = hides ? sb_split_get_edge (SB_SPLIT (widget)) : GTK_POS_LEFT;
  gboolean is_first = edge == GTK_POS_LEFT || edge == GTK_POS_TOP;

  if (!gtk_widget_get_visible (widget))
    return;
  /* So that they stand in the order of their panes. */
  if (hides && is_first)
    add_button (self, SB_SPLIT (widget));
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    add_buttons (self, child);
  if (hides && !is_first)
    add_button (self, SB_SPLIT (widget));
}

static void
sb_pane_buttons_class_init (SbPaneButtonsClass *klass)
{
  gtk_widget_class_set_css_name (GTK_WIDGET_CLASS (klass), "panebuttons");
}

static void
sb_pane_buttons_init (SbPaneButtons *self)
{
  gtk_box_set_spacing (GTK_BOX (self), 3);
}

void
sb_pane_buttons_update (SbPaneButtons *self, GtkWidget *widget)
{
  GtkWidget *button;

  while ((button = gtk_widget_get_first_child (GTK_WIDGET (self))) != NULL)
    gtk_box_remove (GTK_BOX (self), button);
  if (widget != NULL)
    add_buttons (self, widget);
}

void
sb_pane_buttons_toggle_all (SbPaneButtons *self)
{
  GtkWidget *first = gtk_widget_get_first_child (GTK_WIDGET (self));
  gboolean any_shows = FALSE;

  for (GtkWidget *button = first; button != NULL; button = gtk_widget_get_next_sibling (button))
    any_shows |= gtk_toggle_button_get_active (GTK_TOGGLE_BUTTON (button));
  for (GtkWidget *button = first; button != NULL; button = gtk_widget_get_next_sibling (button))
    gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (button), !any_shows);
}
