#include "widgets/plot-render.h"

#include <glib/gi18n.h>
#include <math.h>

#include "widgets/palette.h"
#include "widgets/plot-axis.h"
#include "widgets/plot-cursors.h"
#include "widgets/plot-heading.h"
#include "widgets/plot-lines.h"
#include "widgets/plot-markers.h"
#include "widgets/plot-reference.h"
#include "widgets/plot-trace.h"
#include "widgets/plot-trigger.h"

#define INK_FRAME 0.3
#define TICK_LABEL_SPACING 4
#define MARKS_PER_TRACE 3
#define MIN_CROWD 4
#define MARK_SPACING 24
#define CURSOR_DOT_RADIUS 3.5

static void
fill_box (SbCanvas *canvas, double strength, SbBox box)
{
  sb_canvas_use_ink (canvas, strength);
  cairo_rectangle (canvas->cr, box.x, box.y, box.width, box.height);
  cairo_fill (canvas->cr);
}

/* A label stays beside its own lane, even if that takes it a little off its line. */
static void
draw_value_axis (SbCanvas *canvas, const SbLaneLayout *lane)
{
  const double height = sb_canvas_get_line_height (canvas, SB_FONT_SMALL) - 3;
  const SbBox *area = &lane->area;
  double free_until = G_MAXDOUBLE;

  for (int i = 0; sb_axis_range_is_set (&lane->range) && i < lane->ticks.count; i++)
    {
      const double value = sb_ticks_get (&lane->ticks, i);
      const double y = floor (sb_lane_layout_get_y (lane, value));
      const double top = CLAMP (round (y - height / 2), area->y, area->y + area->height - height);
      g_autofree char *text = sb_ticks_format (value, lane->ticks.decimals, NULL);

      if (y > area->y && y < area->y + area->height - 1)
        fill_box (canvas, value == 0 ? 1.6 * SB_INK_GRID : SB_INK_GRID,
                  (SbBox){ area->x, y, area->width, 1 });
      if (top + height > free_until)
        continue;
      free_until = top;
      sb_canvas_use_ink (canvas, SB_INK_DIM);
      sb_canvas_show (canvas, SB_FONT_SMALL, text,
                      (SbBox){ 0, top, area->x - TICK_LABEL_SPACING, height }, 1);
    }
}

/* The dividers reach across the value axis, which shows whose its labels are. */
static void
draw_frame (SbCanvas *canvas, const SbPlotLayout *layout)
{
  const SbBox *body = &layout->body;

  fill_box (canvas, INK_FRAME, (SbBox){ body->x - 1, body->y, 1, body->height });
  fill_box (canvas, INK_FRAME, (SbBox){ body->x - 1, body->y + body->height, body->width + 1, 1 });
  if (layout->legend.n_shown > 0)
    fill_box (canvas, INK_FRAME, (SbBox){ body->x - 1, body->y - 1, body->width + 1, 1 });
  for (guint i = 1; i < layout->lanes->len; i++)
    fill_box (canvas, SB_INK_MARK,
              (SbBox){ 0, sb_plot_layout_get_lane (layout, i)->area.y, body->x + body->width, 1 });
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

      if (sb_plot_is_dimmed (plot, trace) || !sb_plot_get_sample (plot, trace, &sample))
        continue;
      x = sb_plot_layout_get_x (layout, sample.time_s);
      if (x < area->x || x > area->x + area->width)
        continue;
      sb_canvas_use_style (canvas, trace->style, sb_plot_get_alpha (plot, trace));
      sb_canvas_add_dot (canvas, x, sb_lane_layout_get_y (place, sample.value * trace->factor),
                         CURSOR_DOT_RADIUS);
      cairo_fill (canvas->cr);
    }
}

/* Where traces share a lane, each carries its shape, at places of its own. */
static void
draw_marks (const SbPlot *plot, const SbPlotLane *lane, SbCanvas *canvas, const SbLaneLayout *place)
{
  const guint n_each = (guint) CLAMP (place->area.width / MARK_SPACING / MAX (lane->traces->len, 1),
                                      1, MARKS_PER_TRACE);
  guint n_measured = 0;

  for (guint i = 0; i < lane->traces->len; i++)
    n_measured += !((const SbPlotTrace *) g_ptr_array_index (lane->traces, i))->is_reference;
  for (guint i = 0; n_measured > 1 && i < lane->traces->len * n_each; i++)
    {
      const SbPlotTrace *trace = g_ptr_array_index (lane->traces, i % lane->traces->len);
      const double share = (i + 0.5) / (lane->traces->len * n_each);
      const double value =
          sb_plot_get_value (plot, trace, plot->view.end_s - (1 - share) * plot->view.span_s);

      if (trace->is_reference || sb_plot_is_dimmed (plot, trace) || isnan (value))
        continue;
      sb_canvas_use_style (canvas, trace->style, sb_plot_get_alpha (plot, trace));
      sb_palette_add_mark (canvas->cr, trace->style, place->area.x + share * place->area.width,
                           sb_lane_layout_get_y (place, value), CURSOR_DOT_RADIUS + 1);
      cairo_fill (canvas->cr);
    }
}

/* From the back to the front. */
typedef enum
{
  LAYER_DIMMED,
  LAYER_FADED,
  LAYER_MEASURED,
  LAYER_REFERENCE,
} Layer;

static Layer
get_layer (const SbPlot *plot, const SbPlotTrace *trace)
{
  if (sb_plot_is_dimmed (plot, trace))
    return LAYER_DIMMED;
  if (trace->is_faded)
    return LAYER_FADED;
  return trace->is_reference ? LAYER_REFERENCE : LAYER_MEASURED;
}

static void
draw_layer (const SbPlot *plot,
            const SbPlotLane *lane,
            SbCanvas *canvas,
            const SbPlotLayout *layout,
            const SbLaneLayout *place,
            Layer layer)
{
  for (guint i = 0; i < lane->traces->len; i++)
    {
      const SbPlotTrace *trace = sb_plot_lane_get_trace (lane, i);

      if (get_layer (plot, trace) != layer)
        continue;
      if (trace->is_reference)
        {
          sb_canvas_use_shaded_style (canvas, trace->style, sb_plot_get_alpha (plot, trace));
          sb_plot_reference_draw (trace, canvas, layout, place, sb_plot_get_hold_end_s (plot));
        }
      else
        {
          sb_canvas_use_style (canvas, trace->style, sb_plot_get_alpha (plot, trace));
          sb_plot_trace_draw (trace, canvas, layout, place, lane->traces->len);
        }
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
  sb_plot_lines_draw (lane, canvas, place);
  for (Layer layer = LAYER_DIMMED; layer < LAYER_REFERENCE; layer++)
    draw_layer (plot, lane, canvas, layout, place, layer);
  draw_marks (plot, lane, canvas, place);
  draw_layer (plot, lane, canvas, layout, place, LAYER_REFERENCE);
  if (!isnan (plot->cursor))
    draw_cursor (plot, lane, canvas, layout, place);
  cairo_restore (canvas->cr);
}

/* GTK records what is drawn and plays it back later, which doubles the cost of a crowd of traces.
 * As an image they are one command. */
static void
draw_traces_as_image (const SbPlot *plot,
                      const SbPlotLane *lane,
                      SbCanvas *canvas,
                      const SbPlotLayout *layout,
                      const SbLaneLayout *place)
{
  const SbBox *area = &place->area;
  cairo_surface_t *image = cairo_image_surface_create (
      CAIRO_FORMAT_ARGB32, (int) area->width * canvas->scale, (int) area->height * canvas->scale);
  SbCanvas aside = *canvas;

  cairo_surface_set_device_scale (image, canvas->scale, canvas->scale);
  aside.cr = cairo_create (image);
  cairo_translate (aside.cr, -area->x, -area->y);
  draw_traces (plot, lane, &aside, layout, place);
  cairo_destroy (aside.cr);

  cairo_set_source_surface (canvas->cr, image, area->x, area->y);
  cairo_paint (canvas->cr);
  cairo_surface_destroy (image);
}

static void
draw_lane (const SbPlot *plot,
           const SbPlotLane *lane,
           SbCanvas *canvas,
           const SbPlotLayout *layout,
           const SbLaneLayout *place)
{
  if (!sb_axis_range_is_set (&place->range))
    draw_remark (canvas, SB_FONT_SMALL, *lane->note != '\0' ? lane->note : _ ("No samples"),
                 place->area);
  else if (lane->traces->len >= MIN_CROWD &&
           cairo_surface_get_type (cairo_get_target (canvas->cr)) == CAIRO_SURFACE_TYPE_RECORDING)
    draw_traces_as_image (plot, lane, canvas, layout, place);
  else
    draw_traces (plot, lane, canvas, layout, place);
}

/* In the order in which they get room. */
static void
draw_labels (const SbPlot *plot, SbCanvas *canvas, const SbPlotLayout *layout)
{
  SbLabels labels = { 0 };

  if (plot->cursors.shown)
    sb_plot_cursors_draw (plot, canvas, layout, &labels);
  for (guint i = 0; i < plot->lanes->len; i++)
    sb_labels_add (&labels, sb_plot_heading_draw (plot, canvas, layout, i));
  if (plot->trigger.state != SB_TRIGGER_OFF)
    sb_plot_trigger_draw (plot, canvas, layout, &labels);
  sb_plot_axis_draw_labels (plot, canvas, layout, &labels);
  sb_plot_markers_draw_labels (plot, canvas, layout, &labels);
  for (guint i = 0; i < plot->lanes->len; i++)
    if (sb_axis_range_is_set (&sb_plot_layout_get_lane (layout, i)->range))
      sb_plot_lines_draw_labels (sb_plot_get_lane (plot, i), canvas,
                                 sb_plot_layout_get_lane (layout, i), &labels);
}

void
sb_plot_render (const SbPlot *plot, SbCanvas *canvas, const SbPlotLayout *layout)
{
  if (plot->lanes->len == 0)
    {
      draw_remark (canvas, SB_FONT_BODY, _ ("Nothing to plot"), layout->bounds);
      return;
    }

  sb_plot_legend_draw (&layout->legend, plot, canvas);
  sb_plot_axis_draw_grid (plot, canvas, layout);
  for (guint i = 0; i < plot->lanes->len; i++)
    draw_value_axis (canvas, sb_plot_layout_get_lane (layout, i));
  draw_frame (canvas, layout);
  sb_plot_markers_draw (plot, canvas, layout);
  for (guint i = 0; i < plot->lanes->len; i++)
    draw_lane (plot, sb_plot_get_lane (plot, i), canvas, layout,
               sb_plot_layout_get_lane (layout, i));
  draw_labels (plot, canvas, layout);
}
