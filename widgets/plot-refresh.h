#pragma once

#include "widgets/plot.h"

G_BEGIN_DECLS

/* Decides whether the passing of time has changed the picture. */
typedef struct
{
  gint64 read_at_us;
  double column;
  gboolean had_content;
} SbPlotRefresh;

/* Returns TRUE if @plot, on a time axis of @n_columns, needs drawing again.
 * Takes new readings too, no faster than they can be read. */
gboolean sb_plot_refresh_step (SbPlotRefresh *self, SbPlot *plot, int n_columns, gint64 clock_us);

G_END_DECLS
