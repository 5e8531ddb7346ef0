#pragma once

#include "widgets/labels.h"
#include "widgets/plot-layout.h"

G_BEGIN_DECLS

/* While following, the time axis counts back from now, so that its grid stands still.
 * When paused it shows the samples' own times. */

SbTicks sb_plot_axis_make_ticks (const SbPlot *plot, SbCanvas *canvas, double width);

/* A line at each tick, across all lanes. */
void sb_plot_axis_draw_grid (const SbPlot *plot, SbCanvas *canvas, const SbPlotLayout *layout);

/* As the axis counts it, to the nearest pixel. */
char *sb_plot_axis_format_time (const SbPlot *plot,
                                const SbPlotLayout *layout,
                                double time_s,
                                gboolean in_full);

/* The tick labels and the pointer's time. */
void sb_plot_axis_draw_labels (const SbPlot *plot,
                               SbCanvas *canvas,
                               const SbPlotLayout *layout,
                               SbLabels *labels);

G_END_DECLS
