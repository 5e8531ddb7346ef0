#include "app/gui/tune/run-table.h"

#include "app/gui/common/tune-util.h"
#include "app/gui/tune/run-words.h"

#include <glib/gi18n.h>

struct _SbRunTable
{
  AdwBin parent_instance;

  SbRunLog *log; /* the connection's */
  GtkSizeGroup *number_width;
  GtkSizeGroup *widths[SB_N_COLUMNS];

  GtkBox *header;
  GtkScrolledWindow *scroller;
  GtkListBox *rows;
};

G_DEFINE_FINAL_TYPE (SbRunTable, sb_run_table, ADW_TYPE_BIN)

static guint selection_changed_signal;

static void
add_cell (GtkBox *box, GtkSizeGroup *width, GtkWidget *cell)
{
  gtk_widget_add_css_class (cell, "cell");
  gtk_size_group_add_widget (width, cell);
  gtk_box_append (box, cell);
}

static GtkWidget *
add_text (SbRunTable *self, GtkBox *box, SbColumn column, const char *text)
{
  GtkLabel *label = GTK_LABEL (gtk_label_new (text));
  gboolean is_number = column == SB_COLUMN_SIZE || column >= SB_COLUMN_RISE;

  gtk_label_set_xalign (label, is_number ? 1 : 0);

  add_cell (box, self->widths[column], GTK_WIDGET (label));
  return GTK_WIDGET (label);
}

static GtkWidget *
create_row (gpointer item, gpointer data)
{
  SbRunTable *self = data;
  const char *number = sb_run_item_get_name (item);
  GtkBox *box = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 0));
  GtkBox *lines = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 0));
  GtkWidget *row = g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", lines, NULL);
  gboolean is_sweep = sb_run_item_get_run (item)->is_sweep;
  g_autofree char *remark =
      is_sweep ? sb_run_item_list_sweep_figures (item) : sb_run_item_list_doubts (item);
  g_autofree char *tick_name = g_strdup_printf (_ ("Overlay Run %s"), number);
  g_autofree char *summary = sb_run_item_summarise (item);
  g_autofree char *details = sb_run_item_explain (item);
  GtkWidget *tick = g_object_new (GTK_TYPE_CHECK_BUTTON, "child", gtk_label_new (number), NULL);

  sb_accessible_set_name (tick, tick_name);
  g_object_bind_property (item, "ticked", tick, "active",
                          G_BINDING_SYNC_CREATE | G_BINDING_BIDIRECTIONAL);
  add_cell (box, self->number_width, tick);
  for (SbColumn column = 0; column < (is_sweep ? SB_COLUMN_RISE : SB_N_COLUMNS); column++)
    {
      g_autofree char *text = sb_run_item_format (item, column);

      sb_widget_set_css_class (add_text (self, box, column, text), "warning",
                               sb_run_item_is_doubtful (item, column));
    }
  gtk_box_append (lines, GTK_WIDGET (box));
  if (remark != NULL)
    gtk_box_append (lines,
                    g_object_new (GTK_TYPE_LABEL, "label", remark, "xalign", 0.0, "css-classes",
                                  (const char *[]){ "doubts", is_sweep ? NULL : "warning", NULL },
                                  NULL));
  g_object_set_data_full (G_OBJECT (row), "sb-run", g_object_ref (item), g_object_unref);
  sb_accessible_set_name (row, summary);
  sb_widget_explain (row, details);
  return row;
}

static void
on_row_selected (SbRunTable *self)
{
  if (self->log != NULL)
    g_signal_emit (self, selection_changed_signal, 0);
}

static void
scroll_to_newest (SbRunTable *self)
{
  gtk_adjustment_set_value (gtk_scrolled_window_get_vadjustment (self->scroller), 0);
}

static void
sb_run_table_finalize (GObject *object)
{
  SbRunTable *self = SB_RUN_TABLE (object);

  g_object_unref (self->number_width);
  for (SbColumn column = 0; column < SB_N_COLUMNS; column++)
    g_object_unref (self->widths[column]);

  G_OBJECT_CLASS (sb_run_table_parent_class)->finalize (object);
}

static void
sb_run_table_class_init (SbRunTableClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sb_run_table_finalize;
  selection_changed_signal = g_signal_new ("selection-changed", SB_TYPE_RUN_TABLE,
                                           G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);

  gtk_widget_class_set_template_from_resource (widget_class, SB_RESOURCE_PATH "/tune/run-table.ui");
  gtk_widget_class_bind_template_child (widget_class, SbRunTable, header);
  gtk_widget_class_bind_template_child (widget_class, SbRunTable, scroller);
  gtk_widget_class_bind_template_child (widget_class, SbRunTable, rows);
  gtk_widget_class_bind_template_callback (widget_class, on_row_selected);
}

static void
sb_run_table_init (SbRunTable *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->number_width = gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL);
  add_cell (self->header, self->number_width,
            g_object_new (GTK_TYPE_LABEL, "label", _ ("Run"), "xalign", 0.0, NULL));
  for (SbColumn column = 0; column < SB_N_COLUMNS; column++)
    {
      self->widths[column] = gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL);
      add_text (self, self->header, column, sb_column_get_title (column));
    }
}

void
sb_run_table_set_log (SbRunTable *self, SbRunLog *log)
{
  self->log = log;
  if (log == NULL)
    {
      gtk_list_box_bind_model (self->rows, NULL, NULL, NULL, NULL);
      return;
    }
  gtk_list_box_bind_model (self->rows, sb_run_log_get_runs (log), create_row, self, NULL);
  g_signal_connect_object (log, "added", G_CALLBACK (scroll_to_newest), self, G_CONNECT_SWAPPED);
}

SbRunItem *
sb_run_table_get_selected (SbRunTable *self)
{
  GtkListBoxRow *row = self->log != NULL ? gtk_list_box_get_selected_row (self->rows) : NULL;

  return row != NULL ? g_object_get_data (G_OBJECT (row), "sb-run") : NULL;
}
