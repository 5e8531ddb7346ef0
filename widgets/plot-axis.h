#pragma once

#include "widgets/plot-layout.h"

G_BEGIN_DECLS

/* While following, the time axis counts back from now, so that its grid stands still.
 * When paused it shows the samples' own times. */

/* Adds a line at each tick, across @area, to the path. */
void sb_plot_axis_add_grid (const SbPlot *plot,
                            SbCanvas *canvas,
                            const SbPlotLayout *layout,
                            SbBox area);

/* As the axis counts it, to the nearest pixel. */
char *sb_plot_axis_format_time (const SbPlot *plot, const SbPlotLayout *layout, double time_s);

/* The tick labels and the cursor's time. */
void sb_plot_axis_draw_labels (const SbPlot *plot, SbCanvas *canvas, const SbPlotLayout *layout);

/* The markers' lines through the lanes, and their flags under the axis. */
void sb_plot_axis_draw_markers (const SbPlot *plot, SbCanvas *canvas, const SbPlotLayout *layout);

G_END_DECLS
