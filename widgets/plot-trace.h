#pragma once

#include "widgets/plot-layout.h"

G_BEGIN_DECLS

/* Draws one of the @n_traces in @lane. The caller sets the colour, and clips to the lane's area. */
void sb_plot_trace_draw (const SbPlotTrace *trace,
                         SbCanvas *canvas,
                         const SbPlotLayout *layout,
                         const SbLaneLayout *lane,
                         guint n_traces);

G_END_DECLS
