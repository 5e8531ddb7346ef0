#pragma once

#include "widgets/canvas.h"
#include "widgets/plot-figures.h"

G_BEGIN_DECLS

/* The cursors' figures, a row for each trace. It lies under the time axis, so it covers no trace
 * and does not depend on the lanes' heights. A wide one has several blocks side by side. */
typedef struct
{
  SbBox box;
  double cell_widths[SB_N_FIGURES]; /* only grow, so that the columns stand still */
  double label_width;
  double block_width;
  SbFigure first_figure;
  guint n_blocks;
  guint n_rows;     /* in each block, without the headings */
  guint n_per_lane; /* any further traces are only counted */
} SbPlotTable;

/* Takes as little as it can from the bottom of @room. */
void sb_plot_table_fit (SbPlotTable *self, const SbPlot *plot, SbCanvas *canvas, SbBox room);

void sb_plot_table_draw (const SbPlotTable *self, const SbPlot *plot, SbCanvas *canvas);

G_END_DECLS
