#pragma once

#include "widgets/labels.h"
#include "widgets/plot-layout.h"

G_BEGIN_DECLS

/* A lane's horizontal lines go under its traces, and their labels over them. */
void sb_plot_lines_draw (const SbPlotLane *lane, SbCanvas *canvas, const SbLaneLayout *place);
void sb_plot_lines_draw_labels (const SbPlotLane *lane,
                                SbCanvas *canvas,
                                const SbLaneLayout *place,
                                SbLabels *labels);

G_END_DECLS
