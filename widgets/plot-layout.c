#include "widgets/plot-layout.h"

#include <math.h>

#include "widgets/plot-axis.h"
#include "widgets/plot-heading.h"

#define MARGIN 3
#define TEXT_MARGIN 6
#define TICK_LABEL_MARGIN 7
#define MIN_LANE_HEIGHT 28
#define MAX_LEGEND_SHARE 0.22

/* The most that autoscale keeps clear for a lane's heading, as a share of the traces' span. */
#define MAX_HEADROOM 0.5

SbPlotLayout *
sb_plot_layout_new (void)
{
  SbPlotLayout *self = g_new0 (SbPlotLayout, 1);

  self->lanes = g_array_new (FALSE, TRUE, sizeof (SbLaneLayout));
  self->legend.entries = g_array_new (FALSE, FALSE, sizeof (SbLegendEntry));
  return self;
}

void
sb_plot_layout_free (SbPlotLayout *self)
{
  g_array_unref (self->lanes);
  g_array_unref (self->legend.entries);
  g_free (self);
}

void
sb_plot_layout_reset (SbPlotLayout *self)
{
  self->gutter = 0;
  self->table = (SbPlotTable){ 0 };
}

/* Everything but the sides of the lanes, which depend on their ticks. */
static void
place_rows (SbPlotLayout *self, const SbPlot *plot, SbCanvas *canvas)
{
  const double line_height = sb_canvas_get_line_height (canvas, SB_FONT_SMALL);
  SbBox room = { TEXT_MARGIN, MARGIN, MAX (self->bounds.width - 2 * TEXT_MARGIN, 1),
                 self->bounds.height - MARGIN - 1 };
  double bottom = room.y + room.height;

  sb_plot_legend_fit (&self->legend, plot, canvas,
                      (SbBox){ room.x, room.y, room.width, MAX_LEGEND_SHARE * room.height });
  room.y += self->legend.box.height + (self->legend.n_shown > 0 ? 2 : 0);
  room.height = bottom - room.y - 2;

  if (plot->cursors.shown)
    {
      sb_plot_table_fit (&self->table, plot, canvas, room);
      bottom = self->table.box.y - line_height - 2;
      self->cursor_row = (SbBox){ room.x, bottom + 2, room.width, line_height };
    }
  else
    self->table = (SbPlotTable){ 0 };

  self->time_row.height = line_height + 1;
  self->time_row.y = bottom - self->time_row.height;
  self->body.y = room.y;
  self->body.height = MAX (self->time_row.y - room.y, 0);
}

static void
place_columns (SbPlotLayout *self, const SbPlot *plot, SbCanvas *canvas)
{
  self->body.x = self->time_row.x = self->gutter;
  self->body.width = self->time_row.width = MAX (self->bounds.width - self->gutter - MARGIN, 2);
  self->grid = sb_column_grid_make (plot->view.end_s, plot->view.span_s,
                                    (int) self->body.width * canvas->scale);
}

static void
choose_range (const SbPlotLayout *self, SbPlot *plot, guint index, double headroom)
{
  SbPlotLane *lane = sb_plot_get_lane (plot, index);
  const SbTrigger *trigger = &plot->trigger;
  SbExtremes shown;

  if (!lane->is_zoomed && sb_axis_range_is_set (&lane->fixed_range))
    lane->range = lane->fixed_range;

  /* A lane that is new while the ranges are frozen needs a first one. */
  if (!sb_plot_is_autoscaled (plot, lane) && sb_axis_range_is_set (&lane->range))
    return;
  shown = sb_plot_lane_get_extremes (lane, sb_column_grid_get_edge_s (&self->grid, 0),
                                     sb_column_grid_get_edge_s (&self->grid, self->grid.n_columns));
  if (shown.low > shown.high)
    return;
  shown = sb_plot_lane_include_lines (lane, shown);
  if (trigger->state != SB_TRIGGER_OFF && !trigger->is_event && trigger->lane == index)
    sb_extremes_add (&shown, trigger->level);
  if (isfinite (shown.high - shown.low))
    shown.high += fmin (headroom, MAX_HEADROOM) * (shown.high - shown.low);
  sb_axis_range_autoscale (&lane->range, shown, lane->min_span);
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
place_lanes (SbPlotLayout *self, SbPlot *plot, SbCanvas *canvas)
{
  const double line_height = sb_canvas_get_line_height (canvas, SB_FONT_SMALL);
  const guint n_lanes = plot->lanes->len;
  const SbBox *body = &self->body;
  const double least_height = fmin (MIN_LANE_HEIGHT, body->height / MAX (n_lanes, 1));
  double total_weight = 0;
  double gutter = 0;
  double y = body->y;

  for (guint i = 0; i < n_lanes; i++)
    total_weight += sb_plot_get_lane (plot, i)->weight;
  self->weight_px = n_lanes > 0 ? (body->height - n_lanes * least_height) / total_weight : 0;

  g_array_set_size (self->lanes, n_lanes);
  for (guint i = 0; i < n_lanes; i++)
    {
      const SbPlotLane *lane = sb_plot_get_lane (plot, i);
      SbLaneLayout *place = &g_array_index (self->lanes, SbLaneLayout, i);
      const double top = round (y);
      double height;
      double heading_height;

      y += least_height + lane->weight * self->weight_px;
      height = MAX (round (y) - top, 1);
      place->area = (SbBox){ body->x, top, body->width, height };
      place->title = sb_plot_heading_place_title (plot, lane, canvas, place->area);
      heading_height = place->title.y + place->title.height + MARGIN - top;
      choose_range (self, plot, i, heading_height / fmax (height - heading_height, 1));
      place->range = sb_plot_lane_is_empty (lane) ? (SbAxisRange){ 0 } : lane->range;
      place->ticks =
          sb_ticks_fit (place->range.low, place->range.high, height,
                        CLAMP (height / 7, 1.3 * line_height, 3 * line_height), 0.8 * line_height);
      gutter = fmax (gutter, measure_gutter (&place->ticks, canvas));
    }
  return gutter;
}

void
sb_plot_layout_update (SbPlotLayout *self, SbPlot *plot, SbCanvas *canvas, int width, int height)
{
  double gutter = TICK_LABEL_MARGIN + sb_canvas_measure (canvas, SB_FONT_SMALL, "−000");

  self->bounds = (SbBox){ 0, 0, width, height };
  place_rows (self, plot, canvas);

  /* Wider labels narrow the lanes, and so change what is in view by a little. */
  do
    {
      self->gutter = fmax (self->gutter, gutter);
      place_columns (self, plot, canvas);
      gutter = place_lanes (self, plot, canvas);
    }
  while (gutter > self->gutter);
  self->time_ticks = sb_plot_axis_make_ticks (plot, canvas, self->body.width);
}

double
sb_plot_layout_get_x (const SbPlotLayout *self, double time_s)
{
  return self->body.x +
         sb_column_grid_locate (&self->grid, time_s) * self->body.width / self->grid.n_columns;
}

double
sb_plot_layout_get_position (const SbPlotLayout *self, double x)
{
  return self->body.width > 1 ? (x - self->body.x) / (self->body.width - 1) : NAN;
}

int
sb_plot_layout_find_lane (const SbPlotLayout *self, double y)
{
  for (guint i = 0; i < self->lanes->len; i++)
    {
      const SbBox *area = &sb_plot_layout_get_lane (self, i)->area;

      if (y >= area->y && y < area->y + area->height)
        return (int) i;
    }
  return -1;
}
