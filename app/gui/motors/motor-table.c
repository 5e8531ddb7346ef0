#include "app/gui/motors/motor-table.h"

#include "app/core/service/value-cache.h"
#include "app/gui/common/page.h"
#include "app/gui/common/util.h"
#include "app/gui/motors/motor-cells.h"

#include <glib/gi18n.h>
#include <math.h>

static const struct
{
  const char *title;
  gboolean is_text;
  int n_chars; /* the most of a text; the least of a number, so that its column stays as wide */
} kinds[SB_N_CELLS] = {
  [SB_CELL_ID] = { N_ ("ID"), FALSE, 2 },
  [SB_CELL_NAME] = { N_ ("Name"), TRUE, 40 },
  [SB_CELL_ANGLE] = { N_ ("Angle"), FALSE, 7 },
  [SB_CELL_SPEED] = { N_ ("Speed"), FALSE, 7 },
  [SB_CELL_CURRENT] = { N_ ("Current"), FALSE, 7 },
  [SB_CELL_TEMPERATURE] = { N_ ("Temp."), FALSE, 5 },
  [SB_CELL_SUPPLY] = { N_ ("Supply"), FALSE, 5 },
  [SB_CELL_STATE] = { N_ ("State"), TRUE, 26 },
  [SB_CELL_FAULTS] = { N_ ("Faults"), TRUE, 26 },
  [SB_CELL_UNSAVED] = { N_ ("Not in ROM"), TRUE, 26 },
};

typedef struct
{
  SbMotorTable *table;
  SbCellKind kind;
  GtkColumnViewColumn *view_column; /* the view's */
  GtkSorter *sorter;                /* its column's */
  GPtrArray *list_items;            /* that are bound */
} Column;

struct _SbMotorTable
{
  AdwBin parent_instance;

  SbSource *source;      /* the window's */
  SbMotorItem *selected; /* only compared */
  Column columns[SB_N_CELLS];

  GtkColumnView *view;
  GtkSingleSelection *selection;
  GtkSortListModel *sorted;
  GtkEventControllerMotion *pointer;
};

static void page_init (SbPageInterface *iface);

G_DEFINE_FINAL_TYPE_WITH_CODE (SbMotorTable,
                               sb_motor_table,
                               ADW_TYPE_BIN,
                               G_IMPLEMENT_INTERFACE (SB_TYPE_PAGE, page_init))

static void
show_cell (GtkListItem *list_item, const Column *column)
{
  static const char *const styles[] = { "error", "warning", "dim-label" };
  GtkWidget *label = gtk_list_item_get_child (list_item);
  g_auto (SbCell) cell =
      sb_cell_read (column->table->source, gtk_list_item_get_item (list_item), column->kind);

  sb_label_show_text (GTK_LABEL (label), cell.text);
  if (kinds[column->kind].is_text)
    sb_label_limit_width (GTK_LABEL (label), kinds[column->kind].n_chars, PANGO_ELLIPSIZE_END);
  sb_widget_explain (label, cell.tooltip);
  for (guint i = 0; i < G_N_ELEMENTS (styles); i++)
    sb_widget_set_css_class (label, styles[i], g_strcmp0 (cell.style, styles[i]) == 0);
}

static void
on_setup (const Column *column, GtkListItem *list_item)
{
  gboolean is_text = kinds[column->kind].is_text;
  GtkLabel *label = g_object_new (GTK_TYPE_LABEL, "xalign", is_text ? 0.0 : 1.0, "width-chars",
                                  is_text ? -1 : kinds[column->kind].n_chars, NULL);

  /* Or the right-aligned number before it would run into it. */
  gtk_widget_set_margin_end (GTK_WIDGET (label), is_text ? 0 : 6);
  gtk_list_item_set_child (list_item, GTK_WIDGET (label));
}

static void
on_bind (Column *column, GtkListItem *list_item)
{
  g_ptr_array_add (column->list_items, list_item);
  show_cell (list_item, column);
}

static void
on_unbind (Column *column, GtkListItem *list_item)
{
  g_ptr_array_remove_fast (column->list_items, list_item);
}

static int
compare (gconstpointer a, gconstpointer b, gpointer data)
{
  const Column *column = data;
  g_auto (SbCell) first = sb_cell_read (column->table->source, (gpointer) a, column->kind);
  g_auto (SbCell) second = sb_cell_read (column->table->source, (gpointer) b, column->kind);

  return gtk_ordering_from_cmpfunc (sb_cell_compare (&first, &second));
}

static void
refresh (SbMotorTable *self)
{
  /* A row must not slip away from under a click. */
  gboolean may_sort = !gtk_event_controller_motion_contains_pointer (self->pointer);

  if (self->source == NULL || !gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  for (Column *column = self->columns; column < self->columns + SB_N_CELLS; column++)
    {
      for (guint i = 0; i < column->list_items->len; i++)
        show_cell (column->list_items->pdata[i], column);
      if (may_sort && column->kind != SB_CELL_ID)
        gtk_sorter_changed (column->sorter, GTK_SORTER_CHANGE_DIFFERENT);
    }
}

/* For the last column: one motor at a time, and never while one might be driven. */
static void
read_next_values (SbMotorTable *self)
{
  GListModel *motors = G_LIST_MODEL (self->sorted);
  SbMotorItem *next = NULL;

  if (!SB_IS_CONNECTION (self->source) || sb_live_source_is_busy (SB_LIVE_SOURCE (self->source)) ||
      !gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  for (guint i = 0; i < g_list_model_get_n_items (motors); i++)
    {
      g_autoptr (SbMotorItem) item = g_list_model_get_item (motors, i);
      const SbMotor *motor = sb_motor_item_get_motor (item);

      if (motor->device.state != SB_DEVICE_IDLE)
        return;
      if (next == NULL && motor->presence == SB_PRESENCE_ANSWERING &&
          sb_value_cache_peek (item) == NULL)
        next = item;
    }
  if (next != NULL)
    sb_value_cache_get (SB_CONNECTION (self->source), next);
}

static void
show_selection (SbMotorTable *self)
{
  GListModel *rows = G_LIST_MODEL (self->sorted);

  for (guint i = 0; i < g_list_model_get_n_items (rows); i++)
    {
      g_autoptr (SbMotorItem) item = g_list_model_get_item (rows, i);

      if (item == self->selected)
        gtk_single_selection_set_selected (self->selection, i);
    }
}

/* A list view follows its top row to wherever that is sorted, and so would hide the extremes. */
static void
keep_place (SbMotorTable *self)
{
  GtkAdjustment *adjustment = gtk_scrollable_get_vadjustment (GTK_SCROLLABLE (self->view));
  const guint n_rows = g_list_model_get_n_items (G_LIST_MODEL (self->sorted));
  const double place = gtk_adjustment_get_value (adjustment) /
                       MAX (gtk_adjustment_get_upper (adjustment), 1) * n_rows;

  if (n_rows > 0)
    gtk_widget_activate_action (gtk_widget_get_last_child (GTK_WIDGET (self->view)),
                                "list.scroll-to-item", "u",
                                MIN ((guint) round (place), n_rows - 1));
}

static void
on_selected (SbMotorTable *self)
{
  SbMotorItem *item = gtk_single_selection_get_selected_item (self->selection);

  if (item != NULL && item != self->selected)
    gtk_widget_activate_action (GTK_WIDGET (self), "workspace.select-motor", "u",
                                sb_motor_item_get_motor (item)->handle);
}

static void
on_activated (SbMotorTable *self)
{
  gtk_widget_activate_action (GTK_WIDGET (self), "workspace.show-view", "s", "tune");
}

static void
set_motor (SbPage *page, SbSource *source, SbMotorItem *item)
{
  SbMotorTable *self = SB_MOTOR_TABLE (page);

  self->selected = item;
  if (source != self->source)
    {
      gtk_sort_list_model_set_model (self->sorted, NULL);
      self->source = source;
      if (source == NULL)
        return;
      gtk_column_view_column_set_visible (self->columns[SB_CELL_UNSAVED].view_column,
                                          SB_IS_CONNECTION (source));
      gtk_sort_list_model_set_model (self->sorted, sb_source_get_motors (source));
      g_signal_connect_object (source, "tick", G_CALLBACK (refresh), self, G_CONNECT_SWAPPED);
      g_signal_connect_object (source, "tick", G_CALLBACK (read_next_values), self,
                               G_CONNECT_SWAPPED);
      g_signal_connect_object (source, "motors-changed", G_CALLBACK (refresh), self,
                               G_CONNECT_SWAPPED);
    }
  show_selection (self);
}

static void
page_init (SbPageInterface *iface)
{
  iface->source_type = SB_TYPE_SOURCE;
  iface->set_motor = set_motor;
}

static void
sb_motor_table_finalize (GObject *object)
{
  for (guint i = 0; i < SB_N_CELLS; i++)
    g_ptr_array_unref (SB_MOTOR_TABLE (object)->columns[i].list_items);

  G_OBJECT_CLASS (sb_motor_table_parent_class)->finalize (object);
}

static void
sb_motor_table_class_init (SbMotorTableClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sb_motor_table_finalize;

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/motors/motor-table.ui");
  gtk_widget_class_bind_template_child (widget_class, SbMotorTable, view);
  gtk_widget_class_bind_template_child (widget_class, SbMotorTable, selection);
  gtk_widget_class_bind_template_child (widget_class, SbMotorTable, sorted);
  gtk_widget_class_bind_template_child (widget_class, SbMotorTable, pointer);
  gtk_widget_class_bind_template_callback (widget_class, refresh);
  gtk_widget_class_bind_template_callback (widget_class, on_selected);
  gtk_widget_class_bind_template_callback (widget_class, on_activated);
}

static void
add_column (SbMotorTable *self, SbCellKind kind)
{
  Column *column = &self->columns[kind];
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new ();
  g_autoptr (GtkSorter) sorter = GTK_SORTER (gtk_custom_sorter_new (compare, column, NULL));
  g_autoptr (GtkColumnViewColumn) view_column =
      gtk_column_view_column_new (_ (kinds[kind].title), factory);

  *column = (Column){ self, kind, view_column, sorter, g_ptr_array_new () };
  g_signal_connect_swapped (factory, "setup", G_CALLBACK (on_setup), column);
  g_signal_connect_swapped (factory, "bind", G_CALLBACK (on_bind), column);
  g_signal_connect_swapped (factory, "unbind", G_CALLBACK (on_unbind), column);
  gtk_column_view_column_set_sorter (view_column, sorter);
  gtk_column_view_column_set_expand (view_column, kinds[kind].is_text);
  gtk_column_view_append_column (self->view, view_column);
}

static void
sb_motor_table_init (SbMotorTable *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  sb_column_view_set_name (self->view, _ ("Table of Motors"));
  for (SbCellKind kind = 0; kind < SB_N_CELLS; kind++)
    add_column (self, kind);
  /* The list may select a motor before its row is here. */
  g_signal_connect_object (self->selection, "items-changed", G_CALLBACK (show_selection), self,
                           G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  g_signal_connect_object (self->selection, "items-changed", G_CALLBACK (keep_place), self,
                           G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  gtk_sort_list_model_set_sorter (self->sorted, gtk_column_view_get_sorter (self->view));
}
