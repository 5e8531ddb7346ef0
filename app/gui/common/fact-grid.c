#include "app/gui/common/fact-grid.h"

#include "app/gui/common/util.h"

struct _SbFactGrid
{
  GtkGrid parent_instance;
};

G_DEFINE_FINAL_TYPE (SbFactGrid, sb_fact_grid, GTK_TYPE_GRID)

static void
sb_fact_grid_class_init (SbFactGridClass *klass)
{
}

static void
sb_fact_grid_init (SbFactGrid *self)
{
  g_object_set (self, "column-spacing", 12, "row-spacing", 2, NULL);
  gtk_widget_add_css_class (GTK_WIDGET (self), "numeric");
}

void
sb_fact_grid_set_row (SbFactGrid *self, int row, const char *const *cells)
{
  for (int column = 0; cells[column] != NULL; column++)
    {
      GtkWidget *label = gtk_grid_get_child_at (GTK_GRID (self), column, row);

      if (label == NULL)
        {
          label = g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "yalign", 0.0, NULL);
          if (column == 0)
            gtk_widget_add_css_class (label, "dim-label");
          else
            g_object_set (label, "hexpand", TRUE, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR,
                          "max-width-chars", 1, NULL);
          gtk_grid_attach (GTK_GRID (self), label, column, row, 1, 1);
        }
      sb_label_show_text (GTK_LABEL (label), cells[column]);
    }
}

void
sb_fact_grid_truncate (SbFactGrid *self, int n_rows)
{
  while (gtk_grid_get_child_at (GTK_GRID (self), 0, n_rows) != NULL)
    gtk_grid_remove_row (GTK_GRID (self), n_rows);
  gtk_widget_set_visible (GTK_WIDGET (self), n_rows > 0);
}
