#pragma once

#include "widgets/labels.h"
#include "widgets/plot-layout.h"

G_BEGIN_DECLS

/* The lines of the markers, the anchor and the playhead go under the traces. Their labels go over
 * them, along the bottom of the last lane. */
void sb_plot_markers_draw (const SbPlot *plot, SbCanvas *canvas, const SbPlotLayout *layout);
void sb_plot_markers_draw_labels (const SbPlot *plot,
                                  SbCanvas *canvas,
                                  const SbPlotLayout *layout,
                                  SbLabels *labels);

G_END_DECLS
