#include "widgets/plot-reference.h"

#include <math.h>

#define LINE_WIDTH 1.5
#define DASH_LENGTH 6
#define DASH_PERIOD 10

/* Dashes are filled on a grid of the lane's own. Cairo's would restart at every step, run together
 * where steps are dense, and cost far more. */
static void
fill_dashes (SbCanvas *canvas, double from, double to, double across, gboolean upright)
{
  const double edge = round ((across - LINE_WIDTH / 2) * canvas->scale) / canvas->scale;

  for (int i = (int) floor (from / DASH_PERIOD); i * DASH_PERIOD < to; i++)
    {
      const double start = fmax (i * DASH_PERIOD, from);
      const double length = fmin (i * DASH_PERIOD + DASH_LENGTH, to) - start;

      if (length > 0 && upright)
        cairo_rectangle (canvas->cr, edge, start, LINE_WIDTH, length);
      else if (length > 0)
        cairo_rectangle (canvas->cr, start, edge, length, LINE_WIDTH);
    }
  cairo_fill (canvas->cr);
}

static void
draw_hold (SbCanvas *canvas, const SbLaneLayout *lane, double from_x, double to_x, double value)
{
  if (!isnan (value) && to_x > from_x)
    fill_dashes (canvas, from_x, to_x, sb_lane_layout_get_y (lane, value), FALSE);
}

static void
draw_jump (SbCanvas *canvas, const SbLaneLayout *lane, double x, double from, double to)
{
  const double from_y = sb_lane_layout_get_y (lane, from);
  const double to_y = sb_lane_layout_get_y (lane, to);

  /* The holds on either side already cover a small one. */
  if (fabs (to_y - from_y) > LINE_WIDTH)
    fill_dashes (canvas, fmax (fmin (from_y, to_y), lane->area.y),
                 fmin (fmax (from_y, to_y), lane->area.y + lane->area.height), x, TRUE);
}

void
sb_plot_reference_draw (const SbPlotTrace *trace,
                        SbCanvas *canvas,
                        const SbPlotLayout *layout,
                        const SbLaneLayout *lane,
                        double hold_end_s)
{
  const SbWaveform *waveform = trace->waveform;
  const SbColumnGrid shifted = sb_column_grid_shift (&layout->grid, trace->offset_s);
  const SbColumnGrid *grid = &shifted;
  const double from_s = sb_column_grid_get_edge_s (grid, 0);
  const double end_s = CLAMP (hold_end_s - trace->offset_s, from_s,
                              sb_column_grid_get_edge_s (grid, grid->n_columns));
  guint64 index = sb_waveform_find (waveform, from_s);
  double held = sb_waveform_get_held (waveform, from_s);
  double held_x = lane->area.x;

  for (int column = 0; column < grid->n_columns; column++)
    {
      const double edge_s = sb_column_grid_get_edge_s (grid, column + 1);
      const double x = lane->area.x + (double) column / canvas->scale;
      SbExtremes extremes = SB_EXTREMES_EMPTY;
      double next;

      if (index == sb_waveform_get_end (waveform))
        break;
      if (sb_waveform_get_entry (waveform, index).time_s >= edge_s)
        continue;
      sb_extremes_add (&extremes, held);
      index = sb_waveform_scan (waveform, index, edge_s, FALSE, &extremes);
      next = sb_waveform_get_entry (waveform, index - 1).value;
      if (next == held && extremes.low == extremes.high)
        continue;

      draw_hold (canvas, lane, held_x, x, held * trace->factor);
      if (extremes.low < extremes.high)
        draw_jump (canvas, lane, x, extremes.low * trace->factor, extremes.high * trace->factor);
      held = next;
      held_x = x;
    }
  draw_hold (canvas, lane, held_x, sb_plot_layout_get_x (layout, end_s + trace->offset_s),
             held * trace->factor);
}
