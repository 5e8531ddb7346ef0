#pragma once

#include "widgets/labels.h"
#include "widgets/plot-layout.h"

G_BEGIN_DECLS

/* The measuring cursors: two lines through the lanes, with flags on the time axis and their times
 * under it. */

/* A cursor that is out of view waits at the edge, from where it can be dragged back. */
double sb_plot_cursors_get_x (const SbPlot *plot, const SbPlotLayout *layout, guint index);

void sb_plot_cursors_draw (const SbPlot *plot,
                           SbCanvas *canvas,
                           const SbPlotLayout *layout,
                           SbLabels *labels);

G_END_DECLS
