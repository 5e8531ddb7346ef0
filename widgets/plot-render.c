#include "widgets/plot-render.h"

#include <glib/gi18n.h>
#include <math.h>

#include "widgets/palette.h"
#include "widgets/plot-axis.h"
#include "widgets/plot-cursors.h"
#include "widgets/plot-reference.h"
#include "widgets/plot-trace.h"
#include "widgets/plot-trigger.h"

#define CORNER_RADIUS 4
#define TICK_LABEL_SPACING 6
#define MARKS_PER_TRACE 3
#define CURSOR_DOT_RADIUS 3.5

/* Filled in three strips, since a plain rectangle is much faster than a shape with curves. */
static void
fill_panel (SbCanvas *canvas, SbBox box)
{
  const double radius = MIN (CORNER_RADIUS, floor (box.height / 2));
  const double ends_y[] = { box.y, box.y + box.height - radius };

  sb_canvas_use_ink (canvas, SB_INK_PANEL);
  cairo_rectangle (canvas->cr, box.x, box.y + radius, box.width, box.height - 2 * radius);
  cairo_fill (canvas->cr);

  for (gsize i = 0; i < G_N_ELEMENTS (ends_y); i++)
    {
      cairo_save (canvas->cr);
      cairo_rectangle (canvas->cr, box.x, ends_y[i], box.width, radius);
      cairo_clip (canvas->cr);
      sb_canvas_add_rounded_box (canvas, box, radius);
      cairo_fill (canvas->cr);
      cairo_restore (canvas->cr);
    }
}

static void
draw_panel (const SbPlot *plot,
            SbCanvas *canvas,
            const SbPlotLayout *layout,
            const SbLaneLayout *lane)
{
  const SbBox *area = &lane->area;
  const SbTicks *ticks = &lane->ticks;

  fill_panel (canvas, *area);
  if (!sb_axis_range_is_set (&lane->range))
    return;

  sb_canvas_use_ink (canvas, SB_INK_GRID);
  sb_plot_axis_add_grid (plot, canvas, layout, *area);
  cairo_fill (canvas->cr);

  for (int i = 0; i < ticks->count; i++)
    {
      const double value = sb_ticks_get (ticks, i);
      const double y = floor (sb_lane_layout_get_y (lane, value));
      g_autofree char *text = sb_ticks_format (value, ticks->decimals, NULL);

      if (y > area->y && y < area->y + area->height - 1)
        {
          sb_canvas_use_ink (canvas, value == 0 ? 2 * SB_INK_GRID : SB_INK_GRID);
          cairo_rectangle (canvas->cr, area->x, y, area->width, 1);
          cairo_fill (canvas->cr);
        }
      sb_canvas_use_ink (canvas, SB_INK_DIM);
      sb_canvas_show (canvas, SB_FONT_SMALL, text, (SbBox){ 0, y, area->x - TICK_LABEL_SPACING, 1 },
                      1);
    }
}

static void
draw_remark (SbCanvas *canvas, SbFont font, const char *text, SbBox box)
{
  sb_canvas_use_ink (canvas, SB_INK_DIM);
  sb_canvas_show (canvas, font, text, box, 0.5);
}

static void
draw_cursor (const SbPlot *plot,
             const SbPlotLane *lane,
             SbCanvas *canvas,
             const SbPlotLayout *layout,
             const SbLaneLayout *place)
{
  const SbBox *area = &place->area;

  sb_canvas_use_ink (canvas, SB_INK_DIM);
  cairo_rectangle (canvas->cr, area->x + round (plot->cursor * (area->width - 1)), area->y, 1,
                   area->height);
  cairo_fill (canvas->cr);

  for (guint i = 0; i < lane->traces->len; i++)
    {
      const SbPlotTrace *trace = g_ptr_array_index (lane->traces, i);
      SbWaveformEntry sample;
      double x;

      if (!sb_plot_get_sample (plot, trace, &sample))
        continue;
      x = sb_plot_layout_get_x (layout, sample.time_s);
      if (x < area->x || x > area->x + area->width)
        continue;
      sb_canvas_use_style (canvas, trace->style, 1);
      sb_canvas_add_dot (canvas, x, sb_lane_layout_get_y (place, sample.value * trace->factor),
                         CURSOR_DOT_RADIUS);
      cairo_fill (canvas->cr);
    }
}

/* Where traces share a lane, each carries its shape, at places of its own. */
static void
draw_marks (const SbPlot *plot, const SbPlotLane *lane, SbCanvas *canvas, const SbLaneLayout *place)
{
  guint n_measured = 0;

  for (guint i = 0; i < lane->traces->len; i++)
    n_measured += !((const SbPlotTrace *) g_ptr_array_index (lane->traces, i))->is_reference;
  for (guint i = 0; n_measured > 1 && i < lane->traces->len * MARKS_PER_TRACE; i++)
    {
      const SbPlotTrace *trace = g_ptr_array_index (lane->traces, i % lane->traces->len);
      const double share = (i + 0.5) / (lane->traces->len * MARKS_PER_TRACE);
      const double value =
          sb_plot_get_value (plot, trace, plot->view.end_s - (1 - share) * plot->view.span_s);

      if (trace->is_reference || isnan (value))
        continue;
      sb_canvas_use_style (canvas, trace->style, 1);
      sb_palette_add_mark (canvas->cr, trace->style, place->area.x + share * place->area.width,
                           sb_lane_layout_get_y (place, value), CURSOR_DOT_RADIUS + 1);
      cairo_fill (canvas->cr);
    }
}

static void
draw_traces (const SbPlot *plot,
             const SbPlotLane *lane,
             SbCanvas *canvas,
             const SbPlotLayout *layout,
             const SbLaneLayout *place)
{
  cairo_save (canvas->cr);
  cairo_rectangle (canvas->cr, place->area.x, place->area.y, place->area.width, place->area.height);
  cairo_clip (canvas->cr);

  for (guint i = 0; i < lane->traces->len; i++)
    {
      const SbPlotTrace *trace = g_ptr_array_index (lane->traces, i);

      if (!trace->is_reference)
        sb_plot_trace_draw (trace, canvas, layout, place, lane->traces->len);
    }
  draw_marks (plot, lane, canvas, place);
  for (guint i = 0; i < lane->traces->len; i++)
    {
      const SbPlotTrace *trace = g_ptr_array_index (lane->traces, i);

      if (trace->is_reference)
        sb_plot_reference_draw (trace, canvas, layout, place, sb_plot_get_hold_end_s (plot));
    }
  if (!isnan (plot->cursor))
    draw_cursor (plot, lane, canvas, layout, place);
  cairo_restore (canvas->cr);
}

void
sb_plot_render (const SbPlot *plot, SbCanvas *canvas, const SbPlotLayout *layout)
{
  if (plot->lanes->len == 0)
    {
      draw_remark (canvas, SB_FONT_BODY, _ ("Nothing to plot"), layout->bounds);
      return;
    }

  for (guint i = 0; i < plot->lanes->len; i++)
    draw_panel (plot, canvas, layout, &g_array_index (layout->lanes, SbLaneLayout, i));
  sb_plot_axis_draw_markers (plot, canvas, layout);
  sb_plot_axis_draw_labels (plot, canvas, layout);

  for (guint i = 0; i < plot->lanes->len; i++)
    {
      const SbPlotLane *lane = g_ptr_array_index (plot->lanes, i);
      const SbLaneLayout *place = &g_array_index (layout->lanes, SbLaneLayout, i);

      sb_plot_legend_draw (&place->legend, canvas, lane, place->heading);
      if (sb_axis_range_is_set (&place->range))
        draw_traces (plot, lane, canvas, layout, place);
      else
        draw_remark (canvas, place->legend.font,
                     *lane->note != '\0' ? lane->note : _ ("No samples"), place->area);
    }
  if (plot->trigger.state != SB_TRIGGER_OFF)
    sb_plot_trigger_draw (plot, canvas, layout);
  if (plot->cursors.shown)
    sb_plot_cursors_draw (plot, canvas, layout);
}
