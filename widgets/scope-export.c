#include "widgets/scope-private.h"

#include <math.h>

#include "widgets/plot-render.h"

/* Leaves out the pointer and the focus ring, which are no part of the measurement. */
void
sb_scope_draw_picture (GtkWidget *widget, cairo_t *cr, int width, int height, int scale)
{
  SbScope *self = SB_SCOPE (widget);
  g_autoptr (SbPlotLayout) layout = sb_plot_layout_new ();
  SbCanvas *canvas = self->canvas;
  const double pointer = self->plot->cursor;
  const guint pointed_series = self->plot->pointed_series;
  const gboolean has_lane_menu = self->plot->has_lane_menu;
  GdkRGBA background;

  sb_scope_take_colors (self, &background);
  canvas->scale = scale;
  canvas->cr = cr;
  if (background.alpha == 1)
    gdk_cairo_set_source_rgba (canvas->cr, &background);
  else
    sb_canvas_use_paper (canvas);
  cairo_paint (canvas->cr);

  self->plot->cursor = NAN;
  self->plot->pointed_series = SB_NO_STYLE;
  self->plot->has_lane_menu = FALSE;
  layout->gutter = self->layout->gutter;
  layout->table = self->layout->table;
  sb_plot_take_readings (self->plot);
  sb_plot_layout_update (layout, self->plot, canvas, width, height);
  sb_plot_render (self->plot, canvas, layout);
  self->plot->cursor = pointer;
  self->plot->pointed_series = pointed_series;
  self->plot->has_lane_menu = has_lane_menu;
  sb_scope_invalidate (self);
  canvas->cr = NULL;
}
