#include "widgets/plot-trace.h"

#include <math.h>

#include "widgets/stencil.h"

#define LINE_WIDTH 1.5
#define DOT_RADIUS 2.25
#define MIN_DOT_DISTANCE 10

/* Strokes and dots are dear. The traces of a lane share this many points, and this many dots, for
 * each pixel of its width; beyond that they are drawn as spans, which form a line as well. */
#define MAX_POINTS_PER_PX 0.5
#define MAX_DOTS_PER_PX 0.4

/* A stroke costs by its length, so a line that zigzags more than this many times the lane's
 * width is left to the spans. */
#define MAX_STROKE_TRAVEL 8

typedef struct
{
  const SbPlotTrace *trace;
  const SbPlotLayout *layout;
  const SbLaneLayout *lane;
  SbCanvas *canvas;
  double budget_px; /* this trace's share of the width */
  double from_s;
  double before_s;
  guint64 first; /* the entries in view */
  guint64 stop;
} Pen;

static double
get_x (const Pen *pen, double stored_s)
{
  return sb_plot_layout_get_x (pen->layout, stored_s + pen->trace->offset_s);
}

static double
get_y (const Pen *pen, double stored)
{
  return sb_lane_layout_get_y (pen->lane, stored * pen->trace->factor);
}

/* Whether a stroke is cheap, and would leave every gap open. */
static gboolean
suits_stroke (const Pen *pen)
{
  const SbWaveform *waveform = pen->trace->waveform;
  const double min_gap_s = 2 * pen->canvas->scale * pen->layout->grid.column_s;
  double travel = 0;

  if ((double) (pen->stop - pen->first) >= MAX_POINTS_PER_PX * pen->budget_px)
    return FALSE;

  for (guint64 i = pen->first + 1; i < pen->stop; i++)
    {
      const SbWaveformEntry a = sb_waveform_get_entry (waveform, i - 1);
      const SbWaveformEntry b = sb_waveform_get_entry (waveform, i);

      if (isnan (a.value) && b.time_s - a.time_s < min_gap_s)
        return FALSE;
      if (!isnan (a.value) && !isnan (b.value))
        travel += fabs (get_y (pen, a.value) - get_y (pen, b.value));
    }
  return travel <= MAX_STROKE_TRAVEL * pen->lane->area.width;
}

static void
extend_path (const Pen *pen, double time_s, double stored)
{
  if (isnan (stored))
    cairo_new_sub_path (pen->canvas->cr);
  else
    cairo_line_to (pen->canvas->cr, get_x (pen, time_s), get_y (pen, stored));
}

static void
draw_stroke (const Pen *pen)
{
  const SbWaveform *waveform = pen->trace->waveform;
  cairo_t *cr = pen->canvas->cr;

  extend_path (pen, pen->from_s, sb_waveform_interpolate (waveform, pen->first, pen->from_s));
  for (guint64 i = pen->first; i < pen->stop; i++)
    {
      const SbWaveformEntry entry = sb_waveform_get_entry (waveform, i);

      extend_path (pen, entry.time_s, entry.value);
    }
  extend_path (pen, pen->before_s, sb_waveform_interpolate (waveform, pen->stop, pen->before_s));

  cairo_set_line_width (cr, LINE_WIDTH);
  cairo_set_line_join (cr, CAIRO_LINE_JOIN_BEVEL);
  cairo_stroke (cr);
}

static void
add_dot (const Pen *pen, double x, double stored, double radius)
{
  sb_canvas_add_dot (pen->canvas, x, get_y (pen, stored), radius);
  cairo_fill (pen->canvas->cr);
}

static void
draw_sample_dots (const Pen *pen)
{
  const SbWaveform *waveform = pen->trace->waveform;
  const guint64 n_entries = pen->stop - pen->first;
  double width;

  if (n_entries == 0 || (double) n_entries > MAX_DOTS_PER_PX * pen->budget_px)
    return;

  /* Judged by the stretch that has samples: a fast trace that has just begun gets no dots. */
  width = get_x (pen, sb_waveform_get_entry (waveform, pen->stop - 1).time_s) -
          get_x (pen, sb_waveform_get_entry (waveform, pen->first).time_s);
  if ((double) (n_entries - 1) * MIN_DOT_DISTANCE > width)
    return;

  for (guint64 i = pen->first; i < pen->stop; i++)
    {
      const SbWaveformEntry entry = sb_waveform_get_entry (waveform, i);

      if (!isnan (entry.value))
        add_dot (pen, get_x (pen, entry.time_s), entry.value, DOT_RADIUS);
    }
}

static gboolean
ends_run (const GArray *spans, guint index)
{
  return index + 1 >= spans->len || g_array_index (spans, SbColumnSpan, index + 1).starts_run;
}

static void
draw_spans (const Pen *pen, const GArray *spans)
{
  const SbBox *area = &pen->lane->area;
  const int scale = pen->canvas->scale;
  g_autoptr (GArray) bars = g_array_sized_new (FALSE, FALSE, sizeof (SbBar), spans->len);
  guint n_bars = 0;

  g_array_set_size (bars, spans->len);
  for (guint i = 0; i < spans->len; i++)
    {
      const SbColumnSpan *span = &g_array_index (spans, SbColumnSpan, i);
      const double y_low = get_y (pen, span->extremes.low) - area->y;
      const double y_high = get_y (pen, span->extremes.high) - area->y;
      SbBar bar = { span->column, 1, MAX (MIN (y_low, y_high) - LINE_WIDTH / 2, 0) * scale,
                    MIN (MAX (y_low, y_high) + LINE_WIDTH / 2, area->height) * scale };

      /* As wide as a logical pixel, but never reaching into a gap. */
      while (bar.n_columns < scale && !ends_run (spans, i + bar.n_columns - 1))
        bar.n_columns++;
      if (bar.top < bar.bottom)
        g_array_index (bars, SbBar, n_bars++) = bar;
    }
  sb_stencil_fill (pen->canvas, *area, g_array_set_size (bars, n_bars));
}

/* A run of one column with gaps on both sides has no length to stroke, and is easily missed. */
static void
draw_lone_spans (const Pen *pen, const GArray *spans, gboolean stroked)
{
  const int scale = pen->canvas->scale;
  const int clearance = 4 * scale;

  for (guint i = 0; i < spans->len; i++)
    {
      const SbColumnSpan *span = &g_array_index (spans, SbColumnSpan, i);
      const double x = pen->lane->area.x + (span->column + 0.5) / scale;

      if (!span->starts_run || !ends_run (spans, i))
        continue;
      if (!stroked && ((i > 0 && span->column - span[-1].column < clearance) ||
                       (i + 1 < spans->len && span[1].column - span->column < clearance)))
        continue;
      add_dot (pen, x, span->extremes.low, LINE_WIDTH);
      if (span->extremes.high > span->extremes.low)
        add_dot (pen, x, span->extremes.high, LINE_WIDTH);
    }
}

void
sb_plot_trace_draw (const SbPlotTrace *trace,
                    SbCanvas *canvas,
                    const SbPlotLayout *layout,
                    const SbLaneLayout *lane,
                    guint n_traces)
{
  const SbColumnGrid shifted = sb_column_grid_shift (&layout->grid, trace->offset_s);
  const SbColumnGrid *grid = &shifted;
  g_autoptr (GArray) spans =
      g_array_sized_new (FALSE, FALSE, sizeof (SbColumnSpan), grid->n_columns);
  Pen pen = {
    .trace = trace,
    .layout = layout,
    .lane = lane,
    .canvas = canvas,
    .budget_px = lane->area.width / n_traces,
    .from_s = sb_column_grid_get_edge_s (grid, 0),
    .before_s = sb_column_grid_get_edge_s (grid, grid->n_columns),
  };
  gboolean stroked;

  pen.first = sb_waveform_find (trace->waveform, pen.from_s);
  pen.stop = sb_waveform_find (trace->waveform, pen.before_s);
  stroked = suits_stroke (&pen);
  sb_columns_collect (trace->waveform, grid, spans);

  if (stroked)
    draw_stroke (&pen);
  else
    {
      sb_columns_widen_gaps (spans, canvas->scale);
      draw_spans (&pen, spans);
    }
  draw_lone_spans (&pen, spans, stroked);
  draw_sample_dots (&pen);
}
