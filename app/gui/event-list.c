#include "app/gui/event-list.h"

#include "app/gui/util.h"

/* The session file keeps them all. */
#define MAX_ROWS 200

struct _SbEventList
{
  AdwBin parent_instance;

  GtkListBox *rows;
};

G_DEFINE_FINAL_TYPE (SbEventList, sb_event_list, ADW_TYPE_BIN)

static gboolean
is_bad_news (const SbEvent *event)
{
  return event->kind == SB_EVENT_LINK_LOST || event->kind == SB_EVENT_MOTOR_SILENT ||
         event->kind == SB_EVENT_STOP_ESCALATED || event->kind == SB_EVENT_STOP_UNCONFIRMED ||
         event->kind == SB_EVENT_TRIP;
}

static void
on_event (SbEventList *self, const SbEvent *event, SbConnection *connection)
{
  g_autofree char *time =
      sb_format_duration (sb_connection_to_seconds (connection, event->time_us));
  GtkWidget *time_label = g_object_new (GTK_TYPE_LABEL, "label", time, "yalign", 0.0, NULL);
  GtkWidget *text_label = g_object_new (GTK_TYPE_LABEL, "label", event->text, "xalign", 0.0, "wrap",
                                        TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 12);
  GtkWidget *row = g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", box, "activatable", FALSE, NULL);
  GtkListBoxRow *oldest = gtk_list_box_get_row_at_index (self->rows, MAX_ROWS - 1);

  gtk_widget_add_css_class (time_label, "dim-label");
  gtk_widget_add_css_class (time_label, "numeric");
  if (is_bad_news (event))
    gtk_widget_add_css_class (text_label, "error");
  gtk_box_append (GTK_BOX (box), time_label);
  gtk_box_append (GTK_BOX (box), text_label);
  sb_accessible_set_name (row, event->text);

  if (oldest != NULL)
    gtk_list_box_remove (self->rows, GTK_WIDGET (oldest));
  gtk_list_box_prepend (self->rows, row);
}

static void
sb_event_list_class_init (SbEventListClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class, SB_RESOURCE_PATH "/event-list.ui");
  gtk_widget_class_bind_template_child (widget_class, SbEventList, rows);
}

static void
sb_event_list_init (SbEventList *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
sb_event_list_set_connection (SbEventList *self, SbConnection *connection)
{
  sb_list_box_clear (self->rows);
  if (connection != NULL)
    g_signal_connect_object (connection, "event", G_CALLBACK (on_event), self, G_CONNECT_SWAPPED);
}
