#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* A table of plain text that is refreshed in place, so that it does not flicker or lose a
 * selection. Its first column is the titles. */
#define SB_TYPE_FACT_GRID (sb_fact_grid_get_type ())
G_DECLARE_FINAL_TYPE (SbFactGrid, sb_fact_grid, SB, FACT_GRID, GtkGrid)

/* `cells` ends with NULL, and has as many each time. */
void sb_fact_grid_set_row (SbFactGrid *self, int row, const char *const *cells);
/* Removes the rows from this one on. */
void sb_fact_grid_truncate (SbFactGrid *self, int n_rows);

G_END_DECLS
