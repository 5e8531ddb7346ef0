#include "widgets/plot-axis.h"

#include <glib/gi18n.h>
#include <math.h>

#define PADDING 5
#define ARROW_SIZE 4
#define MARKER_REACH 6
#define MIN_MARKER_DISTANCE 4
#define MAX_MARKER_LINES 40
#define MAX_LABEL_SHARE 0.4

static gboolean
counts_from_now (const SbPlot *plot)
{
  return !plot->view.paused && plot->axis == SB_TIME_AXIS_LIVE;
}

/* The time that the axis calls zero. */
static double
get_origin_s (const SbPlot *plot)
{
  return counts_from_now (plot) ? plot->view.end_s : 0;
}

static char *
format_time (const SbPlot *plot, double time_s, int decimals)
{
  if (plot->axis == SB_TIME_AXIS_COUNTED)
    return sb_ticks_format (time_s, decimals, NULL);
  if ((counts_from_now (plot) || plot->view.fixed) && plot->view.span_s < 1)
    return sb_ticks_format (time_s * 1000, decimals - 3, C_ ("milliseconds", "ms"));
  return sb_ticks_format (time_s, decimals, C_ ("seconds", "s"));
}

char *
sb_plot_axis_format_time (const SbPlot *plot, const SbPlotLayout *layout, double time_s)
{
  return format_time (plot, time_s - get_origin_s (plot),
                      sb_ticks_count_decimals (plot->view.span_s / layout->body.width));
}

static SbTicks
make_ticks (const SbPlot *plot, SbCanvas *canvas, const SbPlotLayout *layout)
{
  const double span_s = plot->view.span_s;
  const double high_s = plot->view.end_s - get_origin_s (plot);
  const double magnitude_s = pow (10, floor (log10 (fmax (fabs (high_s), span_s))));
  g_autofree char *longest =
      format_time (plot, -magnitude_s, sb_ticks_count_decimals (span_s / 10));

  /* A label at either end is pushed inwards by up to half its width. */
  const double spacing = 1.5 * sb_canvas_measure (canvas, SB_FONT_SMALL, longest) + 2 * PADDING;

  return sb_ticks_make (high_s - span_s, high_s, span_s * spacing / layout->body.width);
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

/* A box in @row that is centred on @x as far as the edges allow. */
static SbBox
place_label (const SbPlotLayout *layout, SbBox row, double x, double width)
{
  const double left =
      MIN (round (x - width / 2), layout->bounds.width - layout->readout_width - 3 - width);

  return (SbBox){ MAX (left, row.x - PADDING), row.y, width, row.height };
}

static gboolean
collide (SbBox a, SbBox b)
{
  return a.width > 0 && b.width > 0 && a.x < b.x + b.width + 3 && b.x < a.x + a.width + 3;
}

static void
draw_tag (SbCanvas *canvas, const char *text, SbBox box, gboolean strong)
{
  sb_canvas_use_ink (canvas, strong ? 2 * SB_INK_GRID : SB_INK_GRID);
  sb_canvas_add_rounded_box (canvas, box, 4);
  cairo_fill (canvas->cr);
  sb_canvas_use_ink (canvas, SB_INK_FULL);
  box.x += PADDING;
  box.width -= 2 * PADDING;
  sb_canvas_show (canvas, SB_FONT_SMALL, text, box, 0.5);
}

void
sb_plot_axis_add_grid (const SbPlot *plot, SbCanvas *canvas, const SbPlotLayout *layout, SbBox area)
{
  const SbTicks ticks = make_ticks (plot, canvas, layout);

  for (int i = 0; i < ticks.count; i++)
    {
      const double x = get_tick_x (plot, layout, sb_ticks_get (&ticks, i));

      if (x > area.x && x < area.x + area.width - 1)
        cairo_rectangle (canvas->cr, x, area.y, 1, area.height);
    }
}

static SbBox
draw_cursor_time (const SbPlot *plot, SbCanvas *canvas, const SbPlotLayout *layout)
{
  g_autofree char *text =
      sb_plot_axis_format_time (plot, layout, sb_time_view_get_time_s (&plot->view, plot->cursor));
  SbBox box = place_label (layout, layout->time_row, get_pixel_x (layout, plot->cursor),
                           sb_canvas_measure (canvas, SB_FONT_SMALL, text) + 2 * PADDING);

  box.y += 2;
  box.height -= 2;
  draw_tag (canvas, text, box, TRUE);
  return box;
}

/* Takes the place of "now": a still picture could also mean that the samples have stopped. */
static SbBox
draw_paused_tag (SbCanvas *canvas, const SbPlotLayout *layout, SbBox cursor)
{
  const char *text = C_ ("time axis", "Paused");
  const SbBox *row = &layout->time_row;
  const double width = sb_canvas_measure (canvas, SB_FONT_SMALL, text) + 2 * PADDING;
  const SbBox box = { row->x + row->width - width, row->y + 2, width, row->height - 2 };

  if (collide (box, cursor))
    return (SbBox){ 0 };
  draw_tag (canvas, text, box, TRUE);
  return box;
}

void
sb_plot_axis_draw_labels (const SbPlot *plot, SbCanvas *canvas, const SbPlotLayout *layout)
{
  const SbTicks ticks = make_ticks (plot, canvas, layout);
  const SbBox cursor =
      isnan (plot->cursor) ? (SbBox){ 0 } : draw_cursor_time (plot, canvas, layout);
  const SbBox paused = plot->view.paused && !plot->view.fixed && plot->axis == SB_TIME_AXIS_LIVE
                           ? draw_paused_tag (canvas, layout, cursor)
                           : (SbBox){ 0 };

  sb_canvas_use_ink (canvas, SB_INK_DIM);
  for (int i = 0; i < ticks.count; i++)
    {
      const double tick_s = sb_ticks_get (&ticks, i);
      g_autofree char *text = tick_s == 0 && counts_from_now (plot)
                                  ? g_strdup (C_ ("time axis", "now"))
                                  : format_time (plot, tick_s, ticks.decimals);
      SbBox box = place_label (layout, layout->time_row, get_tick_x (plot, layout, tick_s),
                               sb_canvas_measure (canvas, SB_FONT_SMALL, text));

      box.y += 1;
      if (!collide (box, cursor) && !collide (box, paused))
        sb_canvas_show (canvas, SB_FONT_SMALL, text, box, 0);
    }
}

static const SbPlotMarker *
get_marker (const SbPlot *plot, guint index)
{
  return &g_array_index (plot->markers, SbPlotMarker, index);
}

static double
get_marker_x (const SbPlotLayout *layout, const SbPlotMarker *marker)
{
  return floor (sb_plot_layout_get_x (layout, marker->time_s));
}

static SbBox
place_marker_label (SbCanvas *canvas,
                    const SbPlotLayout *layout,
                    const SbPlotMarker *marker,
                    double max_share)
{
  const double width = sb_canvas_measure (canvas, SB_FONT_SMALL, marker->label);
  SbBox row = layout->marker_row;

  if (width == 0)
    return (SbBox){ 0 };
  row.y += ARROW_SIZE;
  row.height -= ARROW_SIZE;
  return place_label (layout, row, get_marker_x (layout, marker),
                      MIN (width + 2 * PADDING, floor (max_share * row.width)));
}

/* Faint without a label, so that it does not seem to own its neighbour's. */
static void
draw_marker_arrow (SbCanvas *canvas, const SbPlotLayout *layout, double x, gboolean labelled)
{
  sb_canvas_use_ink (canvas, labelled ? SB_INK_FULL : SB_INK_MARK);
  cairo_move_to (canvas->cr, x + 0.5, layout->marker_row.y - 1);
  cairo_rel_line_to (canvas->cr, ARROW_SIZE, ARROW_SIZE + 1);
  cairo_rel_line_to (canvas->cr, -2 * ARROW_SIZE, 0);
  cairo_fill (canvas->cr);
}

static void
draw_marker_line (SbCanvas *canvas, const SbPlotLayout *layout, double x)
{
  for (guint i = 0; i < layout->lanes->len; i++)
    {
      const SbLaneLayout *lane = &g_array_index (layout->lanes, SbLaneLayout, i);
      const SbBox *area = &lane->area;

      if (!sb_axis_range_is_set (&lane->range))
        continue;
      for (int y = 0; y < area->height; y += 6)
        cairo_rectangle (canvas->cr, x, area->y + y, 1, MIN (3, area->height - y));
    }
  sb_canvas_use_ink (canvas, SB_INK_MARK);
  cairo_fill (canvas->cr);
}

/* Of the markers [first, stop), the one under the cursor, or NULL. */
static const SbPlotMarker *
find_hovered_marker (const SbPlot *plot, const SbPlotLayout *layout, guint first, guint stop)
{
  const SbPlotMarker *nearest = NULL;
  double reach = MARKER_REACH;
  guint next;

  if (isnan (plot->cursor))
    return NULL;
  next = sb_plot_find_marker (plot, sb_time_view_get_time_s (&plot->view, plot->cursor));
  for (guint i = next > first ? next - 1 : first; i <= next && i < stop; i++)
    {
      const double distance =
          fabs (get_marker_x (layout, get_marker (plot, i)) - get_pixel_x (layout, plot->cursor));

      if (distance <= reach)
        {
          nearest = get_marker (plot, i);
          reach = distance;
        }
    }
  return nearest;
}

void
sb_plot_axis_draw_markers (const SbPlot *plot, SbCanvas *canvas, const SbPlotLayout *layout)
{
  const SbColumnGrid *grid = &layout->grid;
  const double min_distance_s = MIN_MARKER_DISTANCE * canvas->scale * grid->column_s;
  const guint first = sb_plot_find_marker (plot, sb_column_grid_get_edge_s (grid, 0));
  const guint stop = sb_plot_find_marker (plot, sb_column_grid_get_edge_s (grid, grid->n_columns));
  const SbPlotMarker *hovered = find_hovered_marker (plot, layout, first, stop);
  double free_until = G_MAXDOUBLE;
  SbBox hovered_box = { 0 };

  if (hovered != NULL)
    hovered_box = place_marker_label (canvas, layout, hovered, 1);
  if (hovered != NULL && hovered_box.width > 0)
    draw_tag (canvas, hovered->label, hovered_box, TRUE);

  /* Where labels compete, the hovered one wins, and then the newer. */
  for (guint next = stop; next > first;)
    {
      const SbPlotMarker *marker = get_marker (plot, next - 1);
      const double x = get_marker_x (layout, marker);
      gboolean labelled = marker == hovered;

      if (stop - first <= MAX_MARKER_LINES)
        draw_marker_line (canvas, layout, x);
      if (x < free_until)
        {
          const SbBox box = place_marker_label (canvas, layout, marker, MAX_LABEL_SHARE);

          if (box.width > 0 && box.x + box.width <= free_until && !collide (box, hovered_box))
            {
              draw_tag (canvas, marker->label, box, FALSE);
              free_until = box.x - 3;
              labelled = TRUE;
            }
        }
      draw_marker_arrow (canvas, layout, x, labelled);
      next = MIN (next - 1, sb_plot_find_marker (plot, marker->time_s - min_distance_s));
    }
}
