#include "widgets/plot-axis.h"

#include <glib/gi18n.h>
#include <math.h>

#define PADDING 5

static gboolean
counts_from_now (const SbPlot *plot)
{
  return !plot->view.paused && plot->axis == SB_TIME_AXIS_LIVE;
}

static gboolean
has_owners_format (const SbPlot *plot)
{
  return plot->time_format.func != NULL && !counts_from_now (plot) && !plot->view.fixed;
}

/* The time that the axis calls zero. */
static double
get_origin_s (const SbPlot *plot)
{
  return counts_from_now (plot) ? plot->view.end_s : 0;
}

static char *
format_time (const SbPlot *plot, double time_s, int decimals, gboolean in_full)
{
  if (has_owners_format (plot))
    return plot->time_format.func (time_s, decimals, in_full, plot->time_format.data);
  if (plot->axis == SB_TIME_AXIS_COUNTED)
    return sb_ticks_format (time_s, decimals, NULL);
  if ((counts_from_now (plot) || plot->view.fixed) && plot->view.span_s < 1)
    return sb_ticks_format (time_s * 1000, decimals - 3, C_ ("milliseconds", "ms"));
  return sb_ticks_format (time_s, decimals, C_ ("seconds", "s"));
}

char *
sb_plot_axis_format_time (const SbPlot *plot,
                          const SbPlotLayout *layout,
                          double time_s,
                          gboolean in_full)
{
  return format_time (plot, time_s - get_origin_s (plot),
                      sb_ticks_count_decimals (plot->view.span_s / layout->body.width), in_full);
}

SbTicks
sb_plot_axis_make_ticks (const SbPlot *plot, SbCanvas *canvas, double width)
{
  const double span_s = plot->view.span_s;
  const double high_s = plot->view.end_s - get_origin_s (plot);
  const double magnitude_s = pow (10, floor (log10 (fmax (fabs (high_s), span_s))));
  const gboolean is_clock = has_owners_format (plot) && plot->axis != SB_TIME_AXIS_COUNTED;
  g_autofree char *longest = format_time (plot, is_clock ? 10 * magnitude_s : -magnitude_s,
                                          sb_ticks_count_decimals (span_s / 10), FALSE);

  /* A label at either end is pushed inwards by up to half its width. */
  const double spacing = 1.5 * sb_canvas_measure (canvas, SB_FONT_SMALL, longest) + 2 * PADDING;
  const double min_step_s = span_s * spacing / width;

  if (is_clock)
    return sb_ticks_make_clock (high_s - span_s, high_s, min_step_s);
  return sb_ticks_make (high_s - span_s, high_s,
                        plot->axis == SB_TIME_AXIS_COUNTED ? fmax (min_step_s, 1) : min_step_s);
}

/* The left edge of the pixel at @position, which runs from 0 to 1. */
static double
get_pixel_x (const SbPlotLayout *layout, double position)
{
  return layout->body.x + round (position * (layout->body.width - 1));
}

static double
get_tick_x (const SbPlot *plot, const SbPlotLayout *layout, double tick_s)
{
  return get_pixel_x (layout,
                      1 + (tick_s - (plot->view.end_s - get_origin_s (plot))) / plot->view.span_s);
}

/* A box in the axis's row that is centred on @x as far as the edges allow. */
static SbBox
place_label (const SbPlotLayout *layout, double x, double width)
{
  const SbBox *row = &layout->time_row;
  const double left = MIN (round (x - width / 2), row->x + row->width - width);

  return (SbBox){ MAX (left, 0), row->y + 1, width, row->height - 1 };
}

void
sb_plot_axis_draw_grid (const SbPlot *plot, SbCanvas *canvas, const SbPlotLayout *layout)
{
  const SbBox *body = &layout->body;

  sb_canvas_use_ink (canvas, SB_INK_GRID);
  for (int i = 0; i < layout->time_ticks.count; i++)
    {
      const double x = get_tick_x (plot, layout, sb_ticks_get (&layout->time_ticks, i));

      if (x > body->x && x < body->x + body->width - 1)
        cairo_rectangle (canvas->cr, x, body->y, 1, body->height);
      cairo_fill (canvas->cr);
    }
}

static void
draw_tag (SbCanvas *canvas,
          const SbPlotLayout *layout,
          const char *text,
          double x,
          SbLabels *labels)
{
  const SbBox box = place_label (layout, x, sb_tag_measure (canvas, text).width);

  if (sb_labels_claim (labels, box))
    sb_tag_draw (canvas, text, box, &canvas->ink, 2 * SB_INK_GRID);
}

void
sb_plot_axis_draw_labels (const SbPlot *plot,
                          SbCanvas *canvas,
                          const SbPlotLayout *layout,
                          SbLabels *labels)
{
  const SbTicks *ticks = &layout->time_ticks;

  if (!isnan (plot->cursor))
    {
      g_autofree char *text = sb_plot_axis_format_time (
          plot, layout, sb_time_view_get_time_s (&plot->view, plot->cursor), TRUE);

      draw_tag (canvas, layout, text, get_pixel_x (layout, plot->cursor), labels);
    }

  /* Takes the place of "now": a still picture could also mean that the samples have stopped. */
  if (plot->view.paused && !plot->view.fixed && plot->axis == SB_TIME_AXIS_LIVE)
    draw_tag (canvas, layout, C_ ("time axis", "Paused"), get_pixel_x (layout, 1), labels);

  sb_canvas_use_ink (canvas, SB_INK_DIM);
  for (int i = 0; i < ticks->count; i++)
    {
      const double tick_s = sb_ticks_get (ticks, i);
      g_autofree char *text = tick_s == 0 && counts_from_now (plot)
                                  ? g_strdup (C_ ("time axis", "now"))
                                  : format_time (plot, tick_s, ticks->decimals, FALSE);
      const SbBox box = place_label (layout, get_tick_x (plot, layout, tick_s),
                                     sb_canvas_measure (canvas, SB_FONT_SMALL, text));

      if (sb_labels_claim (labels, box))
        sb_canvas_show (canvas, SB_FONT_SMALL, text, box, 0);
    }
}
