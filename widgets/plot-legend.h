#pragma once

#include "widgets/canvas.h"
#include "widgets/plot.h"

G_BEGIN_DECLS

typedef struct
{
  const SbPlotTrace *trace; /* the first of its name; only valid while the frame is drawn */
  guint series;             /* SB_NO_STYLE for references of several styles */
  double name_width;
  SbBox box;
} SbLegendEntry;

/* The names of the traces of all lanes, in rows above them. A single name is left to the lanes'
 * headings, and takes no room. */
typedef struct
{
  GArray *entries;
  guint n_shown;  /* any further ones are only counted */
  guint n_series; /* the entries that are no references */
  SbBox box;
} SbPlotLegend;

/* Shortens the longest names, and then leaves some out, until it fits in @room. */
void sb_plot_legend_fit (SbPlotLegend *self, const SbPlot *plot, SbCanvas *canvas, SbBox room);

void sb_plot_legend_draw (const SbPlotLegend *self, const SbPlot *plot, SbCanvas *canvas);

/* The index of the entry at that point, or -1. */
int sb_plot_legend_find (const SbPlotLegend *self, double x, double y);

#define SB_SWATCH_WIDTH 15

/* The sign of @trace, in the first SB_SWATCH_WIDTH of @box: its shape, or dashes for a reference.
 */
void
sb_plot_legend_draw_swatch (SbCanvas *canvas, const SbPlotTrace *trace, SbBox box, double alpha);

G_END_DECLS
