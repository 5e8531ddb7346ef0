#pragma once

#include "widgets/plot-layout.h"

G_BEGIN_DECLS

/* Draws @trace as dashed steps, the last of them up to @hold_end_s. The caller sets the colour, and
 * clips to the lane. */
void sb_plot_reference_draw (const SbPlotTrace *trace,
                             SbCanvas *canvas,
                             const SbPlotLayout *layout,
                             const SbLaneLayout *lane,
                             double hold_end_s);

G_END_DECLS
