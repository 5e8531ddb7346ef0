#pragma once

#include "widgets/plot-layout.h"

G_BEGIN_DECLS

/* The measuring cursors: two lines through the lanes, a table of values beside each lane, and
 * their times under the axis. */

/* The width for the tables in a plot that is @plot_width wide; at least @least if there is room. */
double
sb_plot_cursors_measure (const SbPlot *plot, SbCanvas *canvas, double plot_width, double least);

/* A cursor that is out of view waits at the edge, from where it can be dragged back. */
double sb_plot_cursors_get_x (const SbPlot *plot, const SbPlotLayout *layout, guint index);

void sb_plot_cursors_draw (const SbPlot *plot, SbCanvas *canvas, const SbPlotLayout *layout);

/* Appends the same readings in words, a line for the times and one for each trace. */
void sb_plot_cursors_describe (const SbPlot *plot, GString *text);

G_END_DECLS
