#pragma once

#include "widgets/columns.h"
#include "widgets/plot-legend.h"
#include "widgets/plot-table.h"
#include "widgets/ticks.h"

G_BEGIN_DECLS

typedef struct
{
  SbBox area;  /* where the traces go */
  SbBox title; /* inside the area */
  SbAxisRange range;
  SbTicks ticks;
} SbLaneLayout;

/* Where the parts of a plot are, in whole logical pixels. */
typedef struct
{
  SbBox bounds;
  SbBox body; /* all lanes, without their tick labels */
  SbBox time_row;
  SbTicks time_ticks;
  SbPlotLegend legend;
  SbBox cursor_row;
  SbPlotTable table;
  SbColumnGrid grid; /* a column for each device pixel of the body */
  GArray *lanes;
  double gutter;    /* only grows, so that the lanes do not shift with every change of scale */
  double weight_px; /* the height that a lane gains for a weight of 1 */
} SbPlotLayout;

SbPlotLayout *sb_plot_layout_new (void);
void sb_plot_layout_free (SbPlotLayout *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbPlotLayout, sb_plot_layout_free)

/* Lets what only grows start again. */
void sb_plot_layout_reset (SbPlotLayout *self);

/* Also autoscales the lanes of @plot, since their ranges depend on what is in view. */
void
sb_plot_layout_update (SbPlotLayout *self, SbPlot *plot, SbCanvas *canvas, int width, int height);

double sb_plot_layout_get_x (const SbPlotLayout *self, double time_s);

/* 0 at the lanes' left edge and 1 at their right; NAN before the first update. */
double sb_plot_layout_get_position (const SbPlotLayout *self, double x);

static inline const SbLaneLayout *
sb_plot_layout_get_lane (const SbPlotLayout *self, guint index)
{
  return &g_array_index (self->lanes, SbLaneLayout, index);
}

/* The index of the lane at the height @y, or -1. */
int sb_plot_layout_find_lane (const SbPlotLayout *self, double y);

/* A value far out of range stops at a distance that cairo's fixed point can hold. */
static inline double
sb_lane_layout_get_y (const SbLaneLayout *self, double value)
{
  const double share = (self->range.high - value) / (self->range.high - self->range.low);
  const double offset = share * self->area.height;

  return self->area.y + CLAMP (offset, -1e5, 1e5);
}

G_END_DECLS
