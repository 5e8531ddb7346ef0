#pragma once

#include "widgets/chart.h"

G_BEGIN_DECLS

/* One quantity against another, as dots that darken where they pile up. */
#define SB_TYPE_XY_PLOT (sb_xy_plot_get_type ())
G_DECLARE_FINAL_TYPE (SbXyPlot, sb_xy_plot, SB, XY_PLOT, SbChart)

typedef struct
{
  const char *unit;
  double min_span; /* the axis never shows less */
  int decimals;
} SbXyFormat;

/* Keeps a reference to `points`, each of which is two finite doubles: x, then y. */
void sb_xy_plot_set_points (SbXyPlot *self,
                            GArray *points,
                            guint style,
                            const SbXyFormat *x_format,
                            const SbXyFormat *y_format);
/* Forgets the ranges, for points that have nothing to do with the last. */
void sb_xy_plot_reset_view (SbXyPlot *self);

G_END_DECLS
