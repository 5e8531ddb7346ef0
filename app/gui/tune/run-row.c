#include "app/gui/tune/run-row.h"

#include "app/gui/common/util.h"
#include "widgets/swatch.h"

#include <glib/gi18n.h>

struct _SbRunRow
{
  GtkListBoxRow parent_instance;

  SbRunItem *item;
  GtkLabel *cells[SB_N_COLUMNS]; /* a sweep has the first few */

  GtkBox *box;
  GtkWidget *title;
  GtkWidget *tick;
  GtkWidget *pin;
  SbSwatch *swatch;
  GtkLabel *name;
};

G_DEFINE_FINAL_TYPE (SbRunRow, sb_run_row, GTK_TYPE_LIST_BOX_ROW)

/* Of a name, what is never cut. */
#define MIN_NAME_CHARS 12

GtkLabel *
sb_run_widths_add_cell (const SbRunWidths *self, GtkBox *box, SbColumn column, const char *text)
{
  GtkWidget *label = gtk_label_new (text);

  gtk_label_set_xalign (GTK_LABEL (label), sb_column_is_figure (column) ? 1 : 0);
  gtk_widget_add_css_class (label, "cell");
  gtk_size_group_add_widget (self->cells[column], label);
  gtk_box_append (box, label);
  return GTK_LABEL (label);
}

static void
add_cells (SbRunRow *self, const SbRunWidths *widths)
{
  gboolean is_sweep = sb_run_item_get_run (self->item)->is_sweep;
  g_autofree char *figures = is_sweep ? sb_run_item_list_sweep_figures (self->item) : NULL;

  for (SbColumn column = 0; column < (is_sweep ? SB_COLUMN_RISE : SB_N_COLUMNS); column++)
    {
      g_autofree char *text =
          column != SB_COLUMN_GAINS ? sb_run_item_format (self->item, column) : NULL;

      self->cells[column] = sb_run_widths_add_cell (widths, self->box, column, text);
      sb_widget_set_css_class (GTK_WIDGET (self->cells[column]), "warning",
                               sb_run_item_is_doubtful (self->item, column));
    }
  if (is_sweep)
    gtk_box_append (self->box, g_object_new (GTK_TYPE_LABEL, "label", figures, "css-classes",
                                             (const char *[]){ "cell", NULL }, NULL));
}

static void
show_name (SbRunRow *self)
{
  const char *number = sb_run_item_get_number (self->item);
  g_autofree char *name =
      g_strchomp (g_strjoin (" ", number, sb_run_item_get_name (self->item), NULL));
  g_autofree char *summary = sb_run_item_summarise (self->item);
  g_autofree char *details = sb_run_item_explain (self->item);
  gboolean is_long = g_utf8_strlen (name, -1) > MIN_NAME_CHARS;

  gtk_label_set_label (self->name, name);
  gtk_label_set_ellipsize (self->name, is_long ? PANGO_ELLIPSIZE_END : PANGO_ELLIPSIZE_NONE);
  gtk_label_set_width_chars (self->name, is_long ? MIN_NAME_CHARS : -1);
  sb_accessible_set_name (self, summary);
  sb_widget_explain (GTK_WIDGET (self), details);
}

void
sb_run_row_update (SbRunRow *self, const SbRunContext *context)
{
  g_autofree char *gains =
      sb_run_item_mark_up_gains (self->item, context->varying, context->reference);
  g_autofree char *motor = sb_run_item_format (self->item, SB_COLUMN_MOTOR);

  sb_label_show_text (self->cells[SB_COLUMN_MOTOR], motor);
  if (!g_str_equal (gtk_label_get_label (self->cells[SB_COLUMN_GAINS]), gains))
    gtk_label_set_markup (self->cells[SB_COLUMN_GAINS], gains);
  gtk_widget_set_visible (GTK_WIDGET (self->cells[SB_COLUMN_MOTOR]), context->shows_motor);
}

SbRunItem *
sb_run_row_get_item (SbRunRow *self)
{
  return self->item;
}

static void
sb_run_row_finalize (GObject *object)
{
  g_object_unref (SB_RUN_ROW (object)->item);

  G_OBJECT_CLASS (sb_run_row_parent_class)->finalize (object);
}

static void
sb_run_row_class_init (SbRunRowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sb_run_row_finalize;

  g_type_ensure (SB_TYPE_SWATCH);

  gtk_widget_class_set_template_from_resource (widget_class, SB_RESOURCE_PATH "/tune/run-row.ui");
  gtk_widget_class_bind_template_child (widget_class, SbRunRow, box);
  gtk_widget_class_bind_template_child (widget_class, SbRunRow, title);
  gtk_widget_class_bind_template_child (widget_class, SbRunRow, tick);
  gtk_widget_class_bind_template_child (widget_class, SbRunRow, pin);
  gtk_widget_class_bind_template_child (widget_class, SbRunRow, swatch);
  gtk_widget_class_bind_template_child (widget_class, SbRunRow, name);
}

static void
sb_run_row_init (SbRunRow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
sb_run_row_new (SbRunItem *item, const SbRunWidths *widths)
{
  const GBindingFlags flags = G_BINDING_SYNC_CREATE | G_BINDING_BIDIRECTIONAL;
  SbRunRow *self = g_object_new (SB_TYPE_RUN_ROW, NULL);
  g_autofree char *tick_name =
      g_strdup_printf (_ ("Overlay Run %s"), sb_run_item_get_number (item));
  g_autofree char *pin_name = g_strdup_printf (_ ("Pin Run %s"), sb_run_item_get_number (item));

  self->item = g_object_ref (item);
  gtk_size_group_add_widget (widths->title, self->title);
  sb_swatch_set_style (self->swatch, sb_run_item_get_style (item));
  sb_accessible_set_name (self->tick, tick_name);
  sb_accessible_set_name (self->pin, pin_name);
  g_object_bind_property (item, "ticked", self->tick, "active", flags);
  g_object_bind_property (item, "pinned", self->pin, "active", flags);
  g_signal_connect_object (item, "notify::name", G_CALLBACK (show_name), self, G_CONNECT_SWAPPED);
  show_name (self);
  add_cells (self, widths);
  return GTK_WIDGET (self);
}
