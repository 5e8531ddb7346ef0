#include "app/gui/tune/run-table.h"

#include "app/gui/common/util.h"
#include "app/gui/tune/run-row.h"

#include <glib/gi18n.h>

struct _SbRunTable
{
  AdwBin parent_instance;

  SbRunLog *log; /* the source's */
  SbRunWidths widths;
  GtkLabel *titles[SB_N_COLUMNS];

  GtkBox *header;
  GtkScrolledWindow *scroller;
  GtkListBox *rows;
};

G_DEFINE_FINAL_TYPE (SbRunTable, sb_run_table, ADW_TYPE_BIN)

static guint selection_changed_signal;
static guint run_activated_signal;

static GtkWidget *
create_row (gpointer item, gpointer data)
{
  return sb_run_row_new (item, &SB_RUN_TABLE (data)->widths);
}

/* These two give NULL past the end. */
static SbRunRow *
get_row (SbRunTable *self, int position)
{
  return SB_RUN_ROW (gtk_list_box_get_row_at_index (self->rows, position));
}

static SbRunItem *
get_item (SbRunTable *self, int position)
{
  return get_row (self, position) != NULL ? sb_run_row_get_item (get_row (self, position)) : NULL;
}

static gboolean
has_several_motors (SbRunTable *self)
{
  for (int i = 0; get_item (self, i) != NULL; i++)
    if (sb_run_item_is_replaced (get_item (self, i)) ||
        sb_run_item_get_motor (get_item (self, i))->id !=
            sb_run_item_get_motor (get_item (self, 0))->id)
      return TRUE;
  return FALSE;
}

/* Each run is compared with the baseline, or else with the run before it. */
static void
update (SbRunTable *self)
{
  g_autoptr (GPtrArray) varying = NULL;
  SbRunContext context;

  if (self->log == NULL)
    return;
  varying = sb_run_log_list_varying_gains (self->log);
  context = (SbRunContext){ varying, .shows_motor = has_several_motors (self) };
  gtk_widget_set_visible (GTK_WIDGET (self->titles[SB_COLUMN_MOTOR]), context.shows_motor);
  for (int i = 0; get_row (self, i) != NULL; i++)
    {
      SbRunItem *baseline = sb_run_log_get_baseline (self->log);
      SbRunItem *reference = baseline != NULL ? baseline : get_item (self, i + 1);

      context.reference = reference != NULL ? sb_run_item_get_run (reference) : NULL;
      sb_run_row_update (get_row (self, i), &context);
    }
}

static void
on_row_selected (SbRunTable *self)
{
  if (self->log != NULL)
    g_signal_emit (self, selection_changed_signal, 0);
}

static void
on_row_activated (SbRunTable *self)
{
  g_signal_emit (self, run_activated_signal, 0);
}

static void
on_added (SbRunTable *self)
{
  gtk_list_box_unselect_all (self->rows);
  gtk_adjustment_set_value (gtk_scrolled_window_get_vadjustment (self->scroller), 0);
}

static void
sb_run_table_dispose (GObject *object)
{
  SB_RUN_TABLE (object)->log = NULL;

  G_OBJECT_CLASS (sb_run_table_parent_class)->dispose (object);
}

static void
sb_run_table_finalize (GObject *object)
{
  SbRunTable *self = SB_RUN_TABLE (object);

  g_object_unref (self->widths.title);
  for (SbColumn column = 0; column < SB_N_COLUMNS; column++)
    g_object_unref (self->widths.cells[column]);

  G_OBJECT_CLASS (sb_run_table_parent_class)->finalize (object);
}

static void
sb_run_table_class_init (SbRunTableClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = sb_run_table_dispose;
  G_OBJECT_CLASS (klass)->finalize = sb_run_table_finalize;
  selection_changed_signal = g_signal_new ("selection-changed", SB_TYPE_RUN_TABLE,
                                           G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  run_activated_signal = g_signal_new ("run-activated", SB_TYPE_RUN_TABLE, G_SIGNAL_RUN_LAST, 0,
                                       NULL, NULL, NULL, G_TYPE_NONE, 0);

  gtk_widget_class_set_template_from_resource (widget_class, SB_RESOURCE_PATH "/tune/run-table.ui");
  gtk_widget_class_bind_template_child (widget_class, SbRunTable, header);
  gtk_widget_class_bind_template_child (widget_class, SbRunTable, scroller);
  gtk_widget_class_bind_template_child (widget_class, SbRunTable, rows);
  gtk_widget_class_bind_template_callback (widget_class, on_row_activated);
  gtk_widget_class_bind_template_callback (widget_class, on_row_selected);
}

static void
sb_run_table_init (SbRunTable *self)
{
  GtkWidget *title = g_object_new (GTK_TYPE_LABEL, "label", _ ("Run"), "xalign", 0.0, "css-classes",
                                   (const char *[]){ "cell", NULL }, NULL);

  gtk_widget_init_template (GTK_WIDGET (self));
  self->widths.title = gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL);
  gtk_size_group_add_widget (self->widths.title, title);
  gtk_box_append (self->header, title);
  for (SbColumn column = 0; column < SB_N_COLUMNS; column++)
    {
      self->widths.cells[column] = gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL);
      self->titles[column] = sb_run_widths_add_cell (&self->widths, self->header, column,
                                                     sb_column_get_title (column));
    }
}

void
sb_run_table_set_log (SbRunTable *self, SbRunLog *log)
{
  self->log = NULL;
  gtk_list_box_bind_model (self->rows, NULL, NULL, NULL, NULL);
  if (log == NULL)
    return;
  gtk_list_box_bind_model (self->rows, sb_run_log_get_runs (log), create_row, self, NULL);
  self->log = log;
  g_signal_connect_object (log, "added", G_CALLBACK (on_added), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (log, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  update (self);
}

SbRunItem *
sb_run_table_get_current (SbRunTable *self)
{
  GtkListBoxRow *row = gtk_list_box_get_selected_row (self->rows);

  return row != NULL ? sb_run_row_get_item (SB_RUN_ROW (row)) : get_item (self, 0);
}
