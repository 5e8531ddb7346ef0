#pragma once

#include "widgets/canvas.h"
#include "widgets/plot.h"

G_BEGIN_DECLS

/* A lane's heading: its title and note, then a chip with the reading of each trace.
 * The chips stand in a grid that is flush right; its first row shares the title's line. */
typedef struct
{
  SbFont font;
  SbFont bold_font;
  double row_height;
  double name_width; /* 0 when the names are left out */
  gboolean has_readings;
  double chip_width;
  guint n_rows;
  guint n_in_first_row;
  guint n_in_row;
  guint n_chips; /* any further traces are only counted */
} SbPlotLegend;

/* Gives up names, and then chips, until the heading leaves most of @lane_height to the traces.
 * With @keep_names it gives up the readings instead of the names. */
SbPlotLegend sb_plot_legend_fit (SbCanvas *canvas,
                                 const SbPlotLane *lane,
                                 double width,
                                 double lane_height,
                                 gboolean keep_names);

/* The sign of @trace: its shape, or dashes for a reference. */
void sb_plot_legend_draw_swatch (SbCanvas *canvas, const SbPlotTrace *trace, double x, double y);

void
sb_plot_legend_draw (const SbPlotLegend *self, SbCanvas *canvas, const SbPlotLane *lane, SbBox box);

G_END_DECLS
