#pragma once

#include "widgets/plot-layout.h"

G_BEGIN_DECLS

/* A lane's heading is one row in its upper left corner: its title, remarks, and the readings. */

/* The part that can be clicked. */
SbBox sb_plot_heading_place_title (const SbPlot *plot,
                                   const SbPlotLane *lane,
                                   SbCanvas *canvas,
                                   SbBox area);

/* Returns the room that it took. */
SbBox sb_plot_heading_draw (const SbPlot *plot,
                            SbCanvas *canvas,
                            const SbPlotLayout *layout,
                            guint lane_index);

G_END_DECLS
