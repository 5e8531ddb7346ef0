#pragma once

#include "proto/parameter.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* The loops' gains as a table: Position, Speed and Current by Kp, Ki and Kd. Rows and columns that
 * have no cell are left out. */
#define SB_TYPE_GAIN_GRID (sb_gain_grid_get_type ())
G_DECLARE_FINAL_TYPE (SbGainGrid, sb_gain_grid, SB, GAIN_GRID, GtkGrid)

/* `gain` is one for which sb_parameter_is_gain() holds. */
void sb_gain_grid_add (SbGainGrid *self, const SbParameter *gain, GtkWidget *cell);
void sb_gain_grid_clear (SbGainGrid *self);

G_END_DECLS
