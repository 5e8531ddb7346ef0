#include "widgets/plot-reference.h"

#include <math.h>

#include "widgets/stencil.h"

#define LINE_WIDTH 1.5
#define DASH_LENGTH 6
#define DASH_PERIOD 10

/* Dashes lie on a grid of the lane's own. Cairo's would restart at every step, run together where
 * steps are dense, and cost far more. Lengths are in device pixels from the lane's corner. */
typedef struct
{
  const SbLaneLayout *lane;
  double factor;
  int scale;
  GArray *bars;
} Dashes;

static double
get_row (const Dashes *self, double stored)
{
  return (sb_lane_layout_get_y (self->lane, stored * self->factor) - self->lane->area.y) *
         self->scale;
}

static void
add_bar (const Dashes *self, int column, int stop, double top, double bottom)
{
  const SbBar bar = { column, stop - column, MAX (top, 0),
                      MIN (bottom, self->lane->area.height * self->scale) };

  if (bar.n_columns > 0 && bar.top < bar.bottom)
    g_array_append_val (self->bars, bar);
}

static void
add_hold (const Dashes *self, int column, int stop, double stored)
{
  const int period = DASH_PERIOD * self->scale;
  const double width = LINE_WIDTH * self->scale;
  const double top = round (get_row (self, stored) - width / 2);

  for (int start = column / period * period; !isnan (stored) && start < stop; start += period)
    add_bar (self, MAX (start, column), MIN (start + DASH_LENGTH * self->scale, stop), top,
             top + width);
}

static void
add_jump (const Dashes *self, int column, SbExtremes stored)
{
  const int period = DASH_PERIOD * self->scale;
  const int width = (int) (LINE_WIDTH * self->scale);
  const double a = get_row (self, stored.low);
  const double b = get_row (self, stored.high);
  const double top = MAX (MIN (a, b), 0);
  const double bottom = MIN (MAX (a, b), self->lane->area.height * self->scale);

  /* The holds on either side already cover a small one. */
  for (int start = (int) top / period * period; bottom - top > width && start < bottom;
       start += period)
    add_bar (self, column, column + width, MAX (start, top),
             MIN (start + DASH_LENGTH * self->scale, bottom));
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
  int held_column = 0;
  g_autoptr (GArray) bars = g_array_new (FALSE, FALSE, sizeof (SbBar));
  const Dashes dashes = { lane, trace->factor, canvas->scale, bars };

  for (int column = 0; column < grid->n_columns; column++)
    {
      const double edge_s = sb_column_grid_get_edge_s (grid, column + 1);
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

      add_hold (&dashes, held_column, column, held);
      if (extremes.low < extremes.high)
        add_jump (&dashes, column, extremes);
      held = next;
      held_column = column;
    }
  add_hold (&dashes, held_column, (int) round (sb_column_grid_locate (grid, end_s)), held);
  sb_stencil_fill (canvas, lane->area, bars);
}
