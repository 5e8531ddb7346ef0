#pragma once

#include "widgets/labels.h"
#include "widgets/plot-layout.h"

G_BEGIN_DECLS

/* Marks the trigger's state, its level if it has one, and the moment at which it fired. */
void sb_plot_trigger_draw (const SbPlot *plot,
                           SbCanvas *canvas,
                           const SbPlotLayout *layout,
                           SbLabels *labels);

G_END_DECLS
