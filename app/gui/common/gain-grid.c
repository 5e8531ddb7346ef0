#include "app/gui/common/gain-grid.h"

#include <glib/gi18n.h>

#define SPACING_PX 4

struct _SbGainGrid
{
  GtkGrid parent_instance;
};

G_DEFINE_FINAL_TYPE (SbGainGrid, sb_gain_grid, GTK_TYPE_GRID)

/* From the outer loop to the inner one. */
static const struct
{
  int row;
  const char *label;
} loops[] = {
  [SB_GROUP_POSITION_LOOP] = { 1, N_ ("Position") },
  [SB_GROUP_SPEED_LOOP] = { 2, N_ ("Speed") },
  [SB_GROUP_CURRENT_LOOP] = { 3, N_ ("Current") },
};

static const struct
{
  const char *suffix;
  const char *label;
} terms[] = { { ".kp", "Kp" }, { ".ki", "Ki" }, { ".kd", "Kd" } };

static void
ensure_heading (SbGainGrid *self, int column, int row, const char *text)
{
  GtkWidget *label;

  if (gtk_grid_get_child_at (GTK_GRID (self), column, row) != NULL)
    return;
  label = g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", row == 0 ? 1.0 : 0.0, "margin-end",
                        row == 0 ? 6 : 2, NULL);
  if (row == 0)
    gtk_widget_set_css_classes (label, (const char *[]){ "caption-heading", "dim-label", NULL });
  gtk_grid_attach (GTK_GRID (self), label, column, row, 1, 1);
}

void
sb_gain_grid_add (SbGainGrid *self, const SbParameter *gain, GtkWidget *cell)
{
  const SbParameterInfo *info = gain->info;

  g_return_if_fail (info->group < G_N_ELEMENTS (loops));

  gtk_widget_set_hexpand (cell, TRUE);
  for (int term = 0; term < (int) G_N_ELEMENTS (terms); term++)
    if (g_str_has_suffix (info->name, terms[term].suffix))
      {
        ensure_heading (self, term + 1, 0, terms[term].label);
        ensure_heading (self, 0, loops[info->group].row, _ (loops[info->group].label));
        gtk_grid_attach (GTK_GRID (self), cell, term + 1, loops[info->group].row, 1, 1);
      }
}

void
sb_gain_grid_clear (SbGainGrid *self)
{
  GtkWidget *child;

  while ((child = gtk_widget_get_first_child (GTK_WIDGET (self))) != NULL)
    gtk_grid_remove (GTK_GRID (self), child);
}

static void
sb_gain_grid_class_init (SbGainGridClass *klass)
{
}

static void
sb_gain_grid_init (SbGainGrid *self)
{
  gtk_grid_set_row_spacing (GTK_GRID (self), SPACING_PX);
  gtk_grid_set_column_spacing (GTK_GRID (self), SPACING_PX);
}
