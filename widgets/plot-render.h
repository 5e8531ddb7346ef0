#pragma once

#include "widgets/plot-layout.h"

G_BEGIN_DECLS

/* Draws @plot over the existing background, on any cairo surface. @layout must be up to date. */
void sb_plot_render (const SbPlot *plot, SbCanvas *canvas, const SbPlotLayout *layout);

G_END_DECLS
