#include "widgets/plot-cursors.h"

#include <math.h>

#include "widgets/plot-axis.h"

#define SPACING 12
#define FLAG_WIDTH 15
#define DOT_RADIUS 3

/* Forgives the rounding of a cursor that is right on the edge. */
static gboolean
is_in_view (const SbPlot *plot, guint index)
{
  return fabs (sb_time_view_get_position (&plot->view, plot->cursors.times_s[index]) - 0.5) <
         0.5001;
}

double
sb_plot_cursors_get_x (const SbPlot *plot, const SbPlotLayout *layout, guint index)
{
  const double position = sb_time_view_get_position (&plot->view, plot->cursors.times_s[index]);

  return layout->body.x + round (CLAMP (position, 0, 1) * (layout->body.width - 1));
}

static void
draw_line (const SbPlot *plot, SbCanvas *canvas, const SbPlotLayout *layout, guint index)
{
  const double x = sb_plot_cursors_get_x (plot, layout, index);

  sb_canvas_use_ink (canvas, SB_INK_DIM);
  cairo_rectangle (canvas->cr, x, layout->body.y, 1, layout->body.height + 2);
  cairo_fill (canvas->cr);

  for (guint i = 0; i < plot->lanes->len; i++)
    {
      const SbPlotLane *lane = sb_plot_get_lane (plot, i);
      const SbLaneLayout *place = sb_plot_layout_get_lane (layout, i);

      for (guint j = 0; sb_axis_range_is_set (&place->range) && j < lane->traces->len; j++)
        {
          const SbPlotTrace *trace = sb_plot_lane_get_trace (lane, j);
          const double value = sb_plot_get_value (plot, trace, plot->cursors.times_s[index]);

          if (!(value >= place->range.low && value <= place->range.high))
            continue;
          sb_canvas_use_style (canvas, trace->style, sb_plot_get_alpha (plot, trace));
          sb_canvas_add_dot (canvas, x + 0.5, sb_lane_layout_get_y (place, value), DOT_RADIUS);
          cairo_fill (canvas->cr);
        }
    }
}

/* The flags point away from each other, so that both show when the cursors are close. */
static SbBox
draw_flag (const SbPlot *plot, SbCanvas *canvas, const SbPlotLayout *layout, guint index)
{
  const SbBox *row = &layout->time_row;
  const double *times_s = plot->cursors.times_s;
  const gboolean on_left = (index == 0) == (times_s[0] <= times_s[1]);
  const gboolean active = index == plot->cursors.active;
  const double x = sb_plot_cursors_get_x (plot, layout, index) + (on_left ? 1 - FLAG_WIDTH : 0);
  const SbBox box = { fmin (x, row->x + row->width - FLAG_WIDTH), row->y + 1, FLAG_WIDTH,
                      row->height - 1 };

  sb_canvas_use_paper (canvas);
  sb_canvas_add_rounded_box (canvas, box, 2);
  cairo_fill_preserve (canvas->cr);
  sb_canvas_use_ink (canvas, active ? SB_INK_FULL : 2 * SB_INK_GRID);
  cairo_fill (canvas->cr);
  if (active)
    sb_canvas_use_paper (canvas);
  else
    sb_canvas_use_ink (canvas, SB_INK_FULL);
  sb_canvas_show (canvas, SB_FONT_SMALL_BOLD, sb_figure_get_heading (index), box, 0.5);
  return box;
}

static void
draw_times (const SbPlot *plot, SbCanvas *canvas, const SbPlotLayout *layout)
{
  g_autofree char *a = sb_plot_axis_format_time (plot, layout, plot->cursors.times_s[0], FALSE);
  g_autofree char *b = sb_plot_axis_format_time (plot, layout, plot->cursors.times_s[1], FALSE);
  g_autofree char *times = g_strdup_printf ("A %s    B %s", a, b);
  g_autofree char *interval = sb_figures_describe_interval (plot);
  const double advance = sb_canvas_measure (canvas, SB_FONT_SMALL_BOLD, interval) + SPACING;
  SbBox row = layout->cursor_row;

  sb_canvas_use_ink (canvas, SB_INK_FULL);
  sb_canvas_show (canvas, SB_FONT_SMALL_BOLD, interval, row, 0);
  row.x += advance;
  row.width -= advance;
  if (sb_canvas_measure (canvas, SB_FONT_SMALL, times) <= row.width)
    sb_canvas_show (canvas, SB_FONT_SMALL, times, row, 0);
}

void
sb_plot_cursors_draw (const SbPlot *plot,
                      SbCanvas *canvas,
                      const SbPlotLayout *layout,
                      SbLabels *labels)
{
  for (guint i = 0; i < SB_N_CURSORS; i++)
    if (is_in_view (plot, i))
      draw_line (plot, canvas, layout, i);
  sb_labels_add (labels, draw_flag (plot, canvas, layout, 1 - plot->cursors.active));
  sb_labels_add (labels, draw_flag (plot, canvas, layout, plot->cursors.active));
  draw_times (plot, canvas, layout);
  sb_plot_table_draw (&layout->table, plot, canvas);
}
