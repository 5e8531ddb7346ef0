#include "widgets/plot-layout.h"

#include <math.h>

#include "widgets/plot-cursors.h"

#define SIDE_MARGIN 10
#define TICK_LABEL_MARGIN 12

SbPlotLayout *
sb_plot_layout_new (void)
{
  SbPlotLayout *self = g_new0 (SbPlotLayout, 1);

  self->lanes = g_array_new (FALSE, TRUE, sizeof (SbLaneLayout));
  return self;
}

void
sb_plot_layout_free (SbPlotLayout *self)
{
  g_array_unref (self->lanes);
  g_free (self);
}

static void
place_rows (SbPlotLayout *self, const SbPlot *plot, SbCanvas *canvas)
{
  const double line_height = sb_canvas_get_line_height (canvas, SB_FONT_SMALL);
  const double time_height = line_height + 4;
  const double marker_height = plot->markers->len > 0 ? line_height + 5 : 0;
  const double cursor_height = plot->cursors.shown ? line_height + 6 : 0;
  const double x = self->gutter;
  const double width = MAX (self->bounds.width - x - self->readout_width - SIDE_MARGIN, 2);
  const double bottom = self->bounds.height - 3 - cursor_height - marker_height - time_height;

  self->body = (SbBox){ x, 2, width, MAX (bottom - 2, 0) };
  self->time_row = (SbBox){ x, bottom, width, time_height };
  self->marker_row = (SbBox){ x, bottom + time_height, width, marker_height };
  self->cursor_row = (SbBox){ SIDE_MARGIN, bottom + time_height + marker_height,
                              self->bounds.width - 2 * SIDE_MARGIN, cursor_height };
  self->grid =
      sb_column_grid_make (plot->view.end_s, plot->view.span_s, (int) width * canvas->scale);
}

static void
autoscale (const SbPlotLayout *self, SbPlot *plot)
{
  const double from_s = sb_column_grid_get_edge_s (&self->grid, 0);
  const double before_s = sb_column_grid_get_edge_s (&self->grid, self->grid.n_columns);

  for (guint i = 0; i < plot->lanes->len; i++)
    {
      SbPlotLane *lane = g_ptr_array_index (plot->lanes, i);
      SbExtremes shown;

      /* A lane that is new while the ranges are frozen needs a first one. */
      if (!plot->autoscale && sb_axis_range_is_set (&lane->range))
        continue;
      shown = sb_plot_lane_get_extremes (lane, from_s, before_s);
      if (plot->trigger.state != SB_TRIGGER_OFF && plot->trigger.lane == i &&
          shown.low <= shown.high)
        sb_extremes_add (&shown, plot->trigger.level);
      sb_axis_range_autoscale (&lane->range, shown, lane->min_span);
    }
}

static void
place_lane (SbLaneLayout *self,
            const SbPlotLane *lane,
            SbCanvas *canvas,
            SbBox box,
            gboolean keep_names)
{
  const double line_height = sb_canvas_get_line_height (canvas, SB_FONT_SMALL);
  const double spacing = CLAMP (round (box.height / 16), 2, 8);
  double top;

  self->legend = sb_plot_legend_fit (canvas, lane, box.width, box.height, keep_names);
  self->heading =
      (SbBox){ box.x, box.y + spacing, box.width, self->legend.n_rows * self->legend.row_height };
  top = self->heading.y + self->heading.height + (spacing > 4 ? 1 : 0);
  self->area = (SbBox){ box.x, top, box.width, MAX (box.y + box.height - top, 1) };

  self->range = sb_plot_lane_is_empty (lane) ? (SbAxisRange){ 0 } : lane->range;
  self->ticks = sb_ticks_fit (self->range.low, self->range.high, self->area.height,
                              CLAMP (self->area.height / 7, 1.1 * line_height, 3 * line_height),
                              0.7 * line_height);
}

/* The longest labels are at the ends. */
static double
measure_gutter (const SbTicks *ticks, SbCanvas *canvas)
{
  g_autofree char *low = sb_ticks_format (sb_ticks_get (ticks, 0), ticks->decimals, NULL);
  g_autofree char *high =
      sb_ticks_format (sb_ticks_get (ticks, ticks->count - 1), ticks->decimals, NULL);

  return TICK_LABEL_MARGIN + fmax (sb_canvas_measure (canvas, SB_FONT_SMALL, low),
                                   sb_canvas_measure (canvas, SB_FONT_SMALL, high));
}

/* Returns the gutter that the lanes' labels need. */
static double
place_lanes (SbPlotLayout *self, const SbPlot *plot, SbCanvas *canvas)
{
  const guint n_lanes = plot->lanes->len;
  const SbBox *body = &self->body;
  double gutter = 0;

  g_array_set_size (self->lanes, n_lanes);
  for (guint i = 0; i < n_lanes; i++)
    {
      SbLaneLayout *lane = &g_array_index (self->lanes, SbLaneLayout, i);
      const double height = floor (body->height / n_lanes);
      const double top = body->y + body->height - (n_lanes - i) * height;

      place_lane (lane, g_ptr_array_index (plot->lanes, i), canvas,
                  (SbBox){ body->x, top, body->width, height }, plot->view.fixed);
      gutter = fmax (gutter, measure_gutter (&lane->ticks, canvas));
    }
  return gutter;
}

void
sb_plot_layout_update (SbPlotLayout *self, SbPlot *plot, SbCanvas *canvas, int width, int height)
{
  double gutter = TICK_LABEL_MARGIN + sb_canvas_measure (canvas, SB_FONT_SMALL, "−0000");

  self->bounds = (SbBox){ 0, 0, width, height };
  self->readout_width =
      plot->cursors.shown ? sb_plot_cursors_measure (plot, canvas, width, self->readout_width) : 0;

  /* Wider labels narrow the lanes, which may rearrange their headings and so their ticks. */
  do
    {
      self->gutter = fmax (self->gutter, gutter);
      place_rows (self, plot, canvas);
      autoscale (self, plot);
      gutter = place_lanes (self, plot, canvas);
    }
  while (gutter > self->gutter);
}

double
sb_plot_layout_get_x (const SbPlotLayout *self, double time_s)
{
  return self->body.x +
         sb_column_grid_locate (&self->grid, time_s) * self->body.width / self->grid.n_columns;
}

int
sb_plot_layout_find_lane (const SbPlotLayout *self, double y)
{
  for (guint i = 0; i < self->lanes->len; i++)
    {
      const SbLaneLayout *lane = &g_array_index (self->lanes, SbLaneLayout, i);

      if (y >= lane->heading.y && y < lane->area.y + lane->area.height)
        return (int) i;
    }
  return -1;
}
