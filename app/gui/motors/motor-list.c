#include "app/gui/motors/motor-list.h"

#include "app/core/model/wording.h"
#include "app/core/service/connection.h"
#include "app/gui/common/util.h"
#include "app/gui/motors/motor-row.h"
#include "app/gui/motors/other-row.h"

struct _SbMotorList
{
  AdwBin parent_instance;

  SbSource *source;    /* the window's */
  SbMotorItem *chosen; /* the source's, and the last to have been selected */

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
  if (self->source != NULL)
    g_signal_emit (self, selection_changed_signal, 0);
}

static GtkWidget *
create_motor_row (gpointer item, gpointer data)
{
  return sb_motor_row_new (SB_MOTOR_LIST (data)->source, item);
}

/* A motor stays selected through a change of its ID, or the next command would go to another. */
static guint
find_successor (SbMotorList *self)
{
  guint successor = self->chosen != NULL ? sb_motor_item_get_motor (self->chosen)->successor : 0;
  guint position;

  if (successor != 0 && g_list_store_find (G_LIST_STORE (sb_source_get_motors (self->source)),
                                           sb_source_get_item (self->source, successor), &position))
    return position;
  return 0;
}

static void
on_motors_changed (SbMotorList *self)
{
  gtk_widget_set_visible (self->overlay_hint,
                          gtk_list_box_get_row_at_index (self->motors, 1) != NULL);
  if (gtk_list_box_get_selected_row (self->motors) == NULL)
    gtk_list_box_select_row (
        self->motors, gtk_list_box_get_row_at_index (self->motors, (int) find_successor (self)));
}

static void
show_findings (SbMotorList *self, GParamSpec *pspec, SbConnection *connection)
{
  SbScanner *scanner = sb_connection_get_scanner (connection);
  const SbScan *scan = sb_scanner_get_scan (scanner);
  const GArray *others = sb_scanner_get_others (scanner);
  g_autoptr (GString) remarks = g_string_new (NULL);

  sb_list_box_clear (self->others);
  for (guint i = 0; i < others->len; i++)
    gtk_list_box_append (self->others, sb_other_row_new (sb_source_get_medium (self->source),
                                                         &g_array_index (others, SbOther, i)));
  gtk_widget_set_visible (self->others_section, others->len > 0);

  for (guint i = 0; scan != NULL && i < scan->remarks->len; i++)
    {
      g_autofree char *remark = sb_reasons_describe (&g_array_index (scan->remarks, SbReasons, i));

      g_string_append_printf (remarks, "%s%s", i > 0 ? "\n\n" : "", remark);
    }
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
sb_motor_list_set_source (SbMotorList *self, SbSource *source)
{
  self->source = source;
  self->chosen = NULL;
  gtk_widget_set_visible (self->others_section, FALSE);
  sb_label_show_text (self->remarks, NULL);
  if (source == NULL)
    {
      gtk_list_box_bind_model (self->motors, NULL, NULL, NULL, NULL);
      return;
    }
  /* A source says nothing more once it is closed, so its handlers can stay. */
  gtk_list_box_bind_model (self->motors, sb_source_get_motors (source), create_motor_row, self,
                           NULL);
  g_signal_connect_object (sb_source_get_motors (source), "items-changed",
                           G_CALLBACK (on_motors_changed), self, G_CONNECT_SWAPPED);
  if (SB_IS_CONNECTION (source))
    g_signal_connect_object (source, "notify::scanning", G_CALLBACK (show_findings), self,
                             G_CONNECT_SWAPPED);
  on_motors_changed (self);
}

void
sb_motor_list_select (SbMotorList *self, SbMotorItem *item)
{
  guint position;

  if (item != NULL &&
      g_list_store_find (G_LIST_STORE (sb_source_get_motors (self->source)), item, &position))
    gtk_list_box_select_row (self->motors,
                             gtk_list_box_get_row_at_index (self->motors, (int) position));
}

SbMotorItem *
sb_motor_list_get_selected (SbMotorList *self)
{
  GtkListBoxRow *row = gtk_list_box_get_selected_row (self->motors);

  return row != NULL ? sb_motor_row_get_item (SB_MOTOR_ROW (row)) : NULL;
}
