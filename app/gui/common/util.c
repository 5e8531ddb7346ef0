#include "app/gui/common/util.h"

#include <glib/gi18n.h>

/* Where GTK wraps a tooltip. */
#define TOOLTIP_LINE_CHARS 70
#define EXPLANATION "sb-explanation"

void
sb_label_show_text (GtkLabel *label, const char *text)
{
  const char *shown = text != NULL ? text : "";

  /* Setting the same text again would lay the window out anew, and drop a selection. */
  if (!g_str_equal (gtk_label_get_text (label), shown))
    gtk_label_set_text (label, shown);
  gtk_widget_set_visible (GTK_WIDGET (label), *shown != '\0');
}

void
sb_label_limit_width (GtkLabel *label, int n_chars, PangoEllipsizeMode mode)
{
  gboolean is_long = g_utf8_strlen (gtk_label_get_text (label), -1) > n_chars;

  gtk_label_set_ellipsize (label, is_long ? mode : PANGO_ELLIPSIZE_NONE);
  gtk_label_set_width_chars (label, is_long ? n_chars - 3 : -1);
  gtk_label_set_max_width_chars (label, is_long ? n_chars - 3 : -1);
}

void
sb_image_update_icon (GtkImage *image, const char *icon_name)
{
  if (g_strcmp0 (gtk_image_get_icon_name (image), icon_name) != 0)
    gtk_image_set_from_icon_name (image, icon_name);
}

void
sb_button_update_label (GtkButton *button, const char *label)
{
  if (g_strcmp0 (gtk_button_get_label (button), label) != 0)
    gtk_button_set_label (button, label);
}

void
sb_accessible_set_name (gpointer accessible, const char *name)
{
  gtk_accessible_update_property (accessible, GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

void
sb_drop_down_set_name (GtkDropDown *drop_down, const char *name)
{
  sb_accessible_set_name (drop_down, name);
  sb_accessible_set_name (gtk_widget_get_first_child (GTK_WIDGET (drop_down)), name);
}

void
sb_column_view_set_name (GtkColumnView *view, const char *name)
{
  sb_accessible_set_name (view, name);
  sb_accessible_set_name (gtk_widget_get_last_child (GTK_WIDGET (view)), name);
}

/* GTK never wraps a tooltip that has a newline, but does one with Unicode's line separators. */
static char *
make_tooltip (const char *text)
{
  g_auto (GStrv) lines = g_strsplit (text, "\n", 0);

  for (guint i = 0; lines[i] != NULL; i++)
    if (g_utf8_strlen (lines[i], -1) > TOOLTIP_LINE_CHARS)
      return g_strjoinv ("\u2028", lines);
  return g_strdup (text);
}

static gboolean
on_query_tooltip (GtkWidget *widget, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
  g_autofree char *text = make_tooltip (g_object_get_data (G_OBJECT (widget), EXPLANATION));

  gtk_tooltip_set_text (tooltip, text);
  return *text != '\0';
}

/* Not with gtk_widget_set_tooltip_text(), which asks the X server where the pointer is, and waits.
 * Escape would wait too. */
void
sb_widget_explain (GtkWidget *widget, const char *text)
{
  const char *old = g_object_get_data (G_OBJECT (widget), EXPLANATION);
  const char *wanted = text != NULL ? text : "";

  if (g_strcmp0 (old, wanted) == 0)
    return;
  if (old == NULL)
    g_signal_connect (widget, "query-tooltip", G_CALLBACK (on_query_tooltip), NULL);
  g_object_set_data_full (G_OBJECT (widget), EXPLANATION, g_strdup (wanted), g_free);
  gtk_widget_set_has_tooltip (widget, *wanted != '\0');
  gtk_accessible_update_property (GTK_ACCESSIBLE (widget), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  text, -1);
}

void
sb_widget_set_css_class (GtkWidget *widget, const char *name, gboolean present)
{
  if (present)
    gtk_widget_add_css_class (widget, name);
  else
    gtk_widget_remove_css_class (widget, name);
}

gboolean
sb_widget_holds_focus (GtkWidget *widget)
{
  GtkRoot *root = gtk_widget_get_root (widget);
  GtkWidget *focus = root != NULL ? gtk_root_get_focus (root) : NULL;

  return focus != NULL && gtk_widget_is_ancestor (focus, widget);
}

static void
on_entry_pressed (GtkGesture *click, int n_presses, double x, double y, GtkWidget *entry)
{
  gtk_gesture_set_state (click, GTK_EVENT_SEQUENCE_CLAIMED);
  gtk_widget_grab_focus (entry);
  gtk_editable_select_region (GTK_EDITABLE (entry), 0, -1);
}

void
sb_entry_select_on_click (GtkEntry *entry)
{
  GtkEventController *click = GTK_EVENT_CONTROLLER (gtk_gesture_click_new ());

  gtk_event_controller_set_propagation_phase (click, GTK_PHASE_CAPTURE);
  g_signal_connect (click, "pressed", G_CALLBACK (on_entry_pressed), entry);
  gtk_widget_add_controller (GTK_WIDGET (entry), click);
}

void
sb_widget_show_only_child (GtkWidget *parent, GtkWidget *shown)
{
  for (GtkWidget *child = gtk_widget_get_first_child (parent); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    gtk_widget_set_visible (child, child == shown);
}

/* GTK 4.8 takes their actions from buttons that move to another parent. */
static void
restore_actions (GtkWidget *widget)
{
  g_autofree char *action =
      GTK_IS_BUTTON (widget) ? g_strdup (gtk_actionable_get_action_name (GTK_ACTIONABLE (widget)))
                             : NULL;

  if (action != NULL)
    {
      gtk_actionable_set_action_name (GTK_ACTIONABLE (widget), NULL);
      gtk_actionable_set_action_name (GTK_ACTIONABLE (widget), action);
    }
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    restore_actions (child);
}

void
sb_widget_move_to (GtkWidget *widget, AdwBin *bin)
{
  AdwBin *present = ADW_BIN (gtk_widget_get_parent (widget));

  if (present == bin)
    return;
  g_object_ref (widget);
  adw_bin_set_child (present, NULL);
  adw_bin_set_child (bin, widget);
  restore_actions (widget);
  g_object_unref (widget);
}

void
sb_list_box_clear (GtkListBox *list)
{
  GtkListBoxRow *row;

  while ((row = gtk_list_box_get_row_at_index (list, 0)) != NULL)
    gtk_list_box_remove (list, GTK_WIDGET (row));
}

void
sb_toast (GtkWidget *widget, const char *text)
{
  GtkWindow *window = GTK_WINDOW (gtk_widget_get_root (widget));

  while (window != NULL &&
         !gtk_widget_activate_action (GTK_WIDGET (window), "win.toast", "s", text))
    window = gtk_window_get_transient_for (window);
}

void
sb_load_style (const char *path)
{
  g_autoptr (GtkCssProvider) provider = gtk_css_provider_new ();

  gtk_css_provider_load_from_resource (provider, path);
  gtk_style_context_add_provider_for_display (gdk_display_get_default (),
                                              GTK_STYLE_PROVIDER (provider),
                                              GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

char *
sb_format_date (GDateTime *time)
{
  /* Translators: a format of g_date_time_format(), as in "21 December 2026, 14:25". */
  return time != NULL ? g_date_time_format (time, _ ("%-d %B %Y, %H:%M"))
                      : g_strdup (_ ("Unknown"));
}
