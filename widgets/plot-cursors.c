#include "widgets/plot-cursors.h"

#include <glib/gi18n.h>
#include <math.h>

#include "widgets/plot-axis.h"

#define SWATCH_WIDTH 20
#define SPACING 8
#define FLAG_WIDTH 15
#define DOT_RADIUS 3
#define MAX_TABLE_SHARE 0.4

/* The two values and their difference. */
#define N_COLUMNS 3

static const char *const headings[N_COLUMNS] = { "A", "B", "Δ" };

static double
get_cell (const SbPlot *plot, const SbPlotTrace *trace, int column)
{
  const double *times_s = plot->cursors.times_s;

  if (column < SB_N_CURSORS)
    return sb_plot_get_value (plot, trace, times_s[column]);
  return sb_plot_get_value (plot, trace, times_s[1]) - sb_plot_get_value (plot, trace, times_s[0]);
}

/* Goes by the number of digits, so that it seldom changes. */
static double
measure_column (const SbPlot *plot, const SbPlotLane *lane, SbCanvas *canvas)
{
  g_autofree char *text = NULL;
  double largest = fmax (lane->largest_reading, 10);

  for (guint i = 0; i < lane->traces->len; i++)
    for (int column = 0; column < N_COLUMNS; column++)
      largest = fmax (largest, fabs (get_cell (plot, g_ptr_array_index (lane->traces, i), column)));
  text = sb_ticks_format (-pow (10, floor (log10 (largest + 0.5))), lane->decimals, NULL);
  return sb_canvas_measure (canvas, SB_FONT_SMALL, text) + SPACING;
}

double
sb_plot_cursors_measure (const SbPlot *plot, SbCanvas *canvas, double plot_width, double least)
{
  double width = least;

  for (guint i = 0; i < plot->lanes->len; i++)
    width = fmax (width, SWATCH_WIDTH +
                             N_COLUMNS *
                                 measure_column (plot, g_ptr_array_index (plot->lanes, i), canvas));
  return fmin (width, floor (MAX_TABLE_SHARE * plot_width));
}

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
draw_line (const SbPlot *plot,
           const SbPlotLane *lane,
           SbCanvas *canvas,
           const SbLaneLayout *place,
           guint index,
           double x)
{
  const SbBox *area = &place->area;

  sb_canvas_use_ink (canvas, SB_INK_DIM);
  cairo_rectangle (canvas->cr, x, area->y, 1, area->height);
  cairo_fill (canvas->cr);

  for (guint i = 0; i < lane->traces->len; i++)
    {
      const SbPlotTrace *trace = g_ptr_array_index (lane->traces, i);
      const double value = get_cell (plot, trace, (int) index);

      if (!sb_axis_range_is_set (&place->range) ||
          !(value >= place->range.low && value <= place->range.high))
        continue;
      sb_canvas_use_style (canvas, trace->style, 1);
      sb_canvas_add_dot (canvas, x + 0.5, sb_lane_layout_get_y (place, value), DOT_RADIUS);
      cairo_fill (canvas->cr);
    }
}

/* The flags point away from each other, so that both show when the cursors are close. */
static void
draw_flag (const SbPlot *plot, SbCanvas *canvas, const SbPlotLayout *layout, guint index)
{
  const SbBox *area = &g_array_index (layout->lanes, SbLaneLayout, 0).area;
  const double *times_s = plot->cursors.times_s;
  const gboolean on_left = (index == 0) == (times_s[0] <= times_s[1]);
  const gboolean active = index == plot->cursors.active;
  const double x = sb_plot_cursors_get_x (plot, layout, index) + (on_left ? 1 - FLAG_WIDTH : 0);
  const SbBox box = { CLAMP (x, area->x, area->x + area->width - FLAG_WIDTH), area->y, FLAG_WIDTH,
                      sb_canvas_get_line_height (canvas, SB_FONT_SMALL) + 1 };

  sb_canvas_use_paper (canvas);
  sb_canvas_add_rounded_box (canvas, box, 2);
  cairo_fill_preserve (canvas->cr);
  sb_canvas_use_ink (canvas, active ? SB_INK_FULL : 2 * SB_INK_GRID);
  cairo_fill (canvas->cr);
  if (active)
    sb_canvas_use_paper (canvas);
  else
    sb_canvas_use_ink (canvas, SB_INK_FULL);
  sb_canvas_show (canvas, SB_FONT_SMALL_BOLD, headings[index], box, 0.5);
}

/* A narrow table keeps the difference alone, and a short one counts the rows that it leaves out. */
static void
draw_table (const SbPlot *plot,
            const SbPlotLane *lane,
            SbCanvas *canvas,
            const SbPlotLayout *layout,
            const SbLaneLayout *place)
{
  const double x = layout->body.x + layout->body.width;
  const double room = layout->readout_width - SWATCH_WIDTH;
  const int first = room >= N_COLUMNS * measure_column (plot, lane, canvas) ? 0 : SB_N_CURSORS;
  const double height = sb_canvas_get_line_height (canvas, SB_FONT_SMALL);
  const double top = place->heading.y + place->legend.row_height;
  const guint n_rows = MIN (lane->traces->len,
                            (guint) fmax ((place->area.y + place->area.height - top) / height, 1));
  SbBox cell = { x + SWATCH_WIDTH, 0, floor (room / (N_COLUMNS - first)), height };

  for (int column = first; column < N_COLUMNS; column++)
    {
      cell.y = top - height - 2;
      sb_canvas_use_ink (canvas, SB_INK_DIM);
      sb_canvas_show (canvas, SB_FONT_SMALL_BOLD, headings[column], cell, 1);
      sb_canvas_use_ink (canvas, SB_INK_FULL);
      for (guint i = 0; i < n_rows; i++)
        {
          g_autofree char *text = sb_ticks_format (
              get_cell (plot, g_ptr_array_index (lane->traces, i), column), lane->decimals, NULL);

          cell.y = top + i * height;
          sb_canvas_show (canvas, SB_FONT_SMALL, text, cell, 1);
        }
      cell.x += cell.width;
    }

  for (guint i = 0; i < n_rows; i++)
    sb_plot_legend_draw_swatch (canvas, g_ptr_array_index (lane->traces, i), x + SWATCH_WIDTH - 6,
                                top + (i + 0.5) * height);
  if (n_rows < lane->traces->len)
    {
      g_autofree char *text = g_strdup_printf ("+%u", lane->traces->len - n_rows);

      sb_canvas_use_ink (canvas, SB_INK_DIM);
      sb_canvas_show (canvas, SB_FONT_SMALL, text,
                      (SbBox){ x + SPACING, top - height - 2, room, height }, 0);
    }
}

/* To four significant digits. */
static char *
format_quantity (double value, const char *unit)
{
  if (!isfinite (value) || value == 0)
    return sb_ticks_format (value == 0 ? 0 : NAN, 0, unit);
  return sb_ticks_format (value, (int) fmin (fmax (3 - floor (log10 (fabs (value)) + 1e-9), 0), 9),
                          unit);
}

static char *
describe_interval (const SbPlot *plot)
{
  const double interval_s = plot->cursors.times_s[1] - plot->cursors.times_s[0];
  g_autofree char *rate = format_quantity (1 / fabs (interval_s), C_ ("hertz", "Hz"));
  g_autofree char *interval = fabs (interval_s) < 1
                                  ? format_quantity (1000 * interval_s, C_ ("milliseconds", "ms"))
                                  : format_quantity (interval_s, C_ ("seconds", "s"));

  /* Samples that have no times have no rate either. */
  if (plot->axis == SB_TIME_AXIS_COUNTED)
    return g_strdup_printf ("Δn %.0f", interval_s);
  return g_strdup_printf ("Δt %s    1/Δt %s", interval, rate);
}

static void
draw_times (const SbPlot *plot, SbCanvas *canvas, const SbPlotLayout *layout)
{
  g_autofree char *a = sb_plot_axis_format_time (plot, layout, plot->cursors.times_s[0]);
  g_autofree char *b = sb_plot_axis_format_time (plot, layout, plot->cursors.times_s[1]);
  g_autofree char *times = g_strdup_printf ("%s %s    %s %s", headings[0], a, headings[1], b);
  g_autofree char *interval = describe_interval (plot);
  SbBox row = layout->cursor_row;

  sb_canvas_use_ink (canvas, SB_INK_FULL);
  sb_canvas_show (canvas, SB_FONT_SMALL_BOLD, interval, row, 1);
  row.x = layout->body.x;
  row.width -= row.x + sb_canvas_measure (canvas, SB_FONT_SMALL_BOLD, interval);
  if (sb_canvas_measure (canvas, SB_FONT_SMALL, times) <= row.width)
    sb_canvas_show (canvas, SB_FONT_SMALL, times, row, 0);
}

void
sb_plot_cursors_draw (const SbPlot *plot, SbCanvas *canvas, const SbPlotLayout *layout)
{
  for (guint i = 0; i < plot->lanes->len; i++)
    {
      const SbPlotLane *lane = g_ptr_array_index (plot->lanes, i);
      const SbLaneLayout *place = &g_array_index (layout->lanes, SbLaneLayout, i);

      for (guint j = 0; j < SB_N_CURSORS; j++)
        if (is_in_view (plot, j))
          draw_line (plot, lane, canvas, place, j, sb_plot_cursors_get_x (plot, layout, j));
      draw_table (plot, lane, canvas, layout, place);
    }
  draw_flag (plot, canvas, layout, 1 - plot->cursors.active);
  draw_flag (plot, canvas, layout, plot->cursors.active);
  draw_times (plot, canvas, layout);
}

void
sb_plot_cursors_describe (const SbPlot *plot, GString *text)
{
  g_autofree char *interval = describe_interval (plot);

  g_string_append_printf (text, "\n%s", interval);
  for (guint i = 0; i < plot->lanes->len; i++)
    {
      const SbPlotLane *lane = g_ptr_array_index (plot->lanes, i);

      for (guint j = 0; j < lane->traces->len; j++)
        {
          const SbPlotTrace *trace = g_ptr_array_index (lane->traces, j);

          g_string_append_printf (text, "\n%s%s%s", lane->title, *trace->name != '\0' ? " " : "",
                                  trace->name);
          for (int column = 0; column < N_COLUMNS; column++)
            {
              g_autofree char *value =
                  sb_ticks_format (get_cell (plot, trace, column), lane->decimals, lane->unit);

              g_string_append_printf (text, "%s %s %s", column > 0 ? "," : ":", headings[column],
                                      value);
            }
        }
    }
}
