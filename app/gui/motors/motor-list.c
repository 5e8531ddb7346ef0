#include "app/gui/motors/motor-list.h"

#include "app/gui/common/util.h"
#include "app/gui/motors/motor-row.h"
#include "app/gui/motors/other-row.h"

struct _SbMotorList
{
  AdwBin parent_instance;

  SbConnection *connection; /* the window's */
  SbMotorItem *chosen;      /* the connection's, and the last to have been selected */

  GtkListBox *motors;
  GtkWidget *overlay_hint;
  GtkWidget *others_section;
  GtkListBox *others;
  GtkLabel *remarks;
};

G_DEFINE_FINAL_TYPE (SbMotorList, sb_motor_list, ADW_TYPE_BIN)

static guint selection_changed_signal;

static void
on_row_selected (SbMotorList *self)
{
  if (sb_motor_list_get_selected (self) != NULL)
    self->chosen = sb_motor_list_get_selected (self);
  if (self->connection != NULL)
    g_signal_emit (self, selection_changed_signal, 0);
}

static GtkWidget *
create_motor_row (gpointer item, gpointer data)
{
  return sb_motor_row_new (SB_MOTOR_LIST (data)->connection, item);
}

/* A motor stays selected through a change of its ID, or the next command would go to another. */
static guint
find_heir (SbMotorList *self)
{
  guint successor = self->chosen != NULL ? sb_motor_item_get_motor (self->chosen)->successor : 0;
  guint position;

  if (successor != 0 &&
      g_list_store_find (G_LIST_STORE (sb_connection_get_motors (self->connection)),
                         sb_connection_find_motor (self->connection, successor), &position))
    return position;
  return 0;
}

static void
on_motors_changed (SbMotorList *self)
{
  gtk_widget_set_visible (self->overlay_hint,
                          gtk_list_box_get_row_at_index (self->motors, 1) != NULL);
  if (gtk_list_box_get_selected_row (self->motors) == NULL)
    gtk_list_box_select_row (self->motors,
                             gtk_list_box_get_row_at_index (self->motors, (int) find_heir (self)));
}

static void
show_findings (SbMotorList *self)
{
  SbScanner *scanner = sb_connection_get_scanner (self->connection);
  const SbScan *scan = sb_scanner_get_scan (scanner);
  GArray *others = sb_scanner_get_others (scanner);
  g_autoptr (GString) remarks = g_string_new (NULL);

  sb_list_box_clear (self->others);
  for (guint i = 0; i < others->len; i++)
    gtk_list_box_append (self->others,
                         sb_other_row_new (self->connection, &g_array_index (others, SbOther, i)));
  gtk_widget_set_visible (self->others_section, others->len > 0);

  for (guint i = 0; scan != NULL && i < scan->remarks->len; i++)
    g_string_append_printf (remarks, "%s%s", i > 0 ? "\n\n" : "",
                            (const char *) scan->remarks->pdata[i]);
  sb_label_show_text (self->remarks, remarks->str);
}

static void
sb_motor_list_class_init (SbMotorListClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  selection_changed_signal = g_signal_new ("selection-changed", SB_TYPE_MOTOR_LIST,
                                           G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/motors/motor-list.ui");
  gtk_widget_class_bind_template_child (widget_class, SbMotorList, motors);
  gtk_widget_class_bind_template_child (widget_class, SbMotorList, overlay_hint);
  gtk_widget_class_bind_template_child (widget_class, SbMotorList, others_section);
  gtk_widget_class_bind_template_child (widget_class, SbMotorList, others);
  gtk_widget_class_bind_template_child (widget_class, SbMotorList, remarks);
  gtk_widget_class_bind_template_callback (widget_class, on_row_selected);
}

static void
sb_motor_list_init (SbMotorList *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
sb_motor_list_set_connection (SbMotorList *self, SbConnection *connection)
{
  self->connection = connection;
  self->chosen = NULL;
  if (connection == NULL)
    {
      gtk_list_box_bind_model (self->motors, NULL, NULL, NULL, NULL);
      return;
    }
  /* A connection says nothing more once it is closed, so its handlers can stay. */
  gtk_list_box_bind_model (self->motors, sb_connection_get_motors (connection), create_motor_row,
                           self, NULL);
  g_signal_connect_object (sb_connection_get_motors (connection), "items-changed",
                           G_CALLBACK (on_motors_changed), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (sb_connection_get_scanner (connection), "changed",
                           G_CALLBACK (show_findings), self, G_CONNECT_SWAPPED);
  on_motors_changed (self);
  show_findings (self);
}

SbMotorItem *
sb_motor_list_get_selected (SbMotorList *self)
{
  GtkListBoxRow *row = gtk_list_box_get_selected_row (self->motors);

  return row != NULL ? sb_motor_row_get_item (SB_MOTOR_ROW (row)) : NULL;
}
