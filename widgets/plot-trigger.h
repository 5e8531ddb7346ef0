#pragma once

#include "widgets/plot-layout.h"

G_BEGIN_DECLS

/* Marks the level, with the trigger's state, and the crossing if there has been one. */
void sb_plot_trigger_draw (const SbPlot *plot, SbCanvas *canvas, const SbPlotLayout *layout);

G_END_DECLS
