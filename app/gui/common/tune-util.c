#include "app/gui/common/tune-util.h"

/* Where GTK wraps a tooltip. */
#define TOOLTIP_LINE_CHARS 70
#define EXPLANATION "sb-explanation"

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
