#include "widgets/plot-markers.h"

#include <math.h>

#define ARROW_SIZE 4
#define DASH_PERIOD 6
#define POINTER_REACH 6
#define MIN_DISTANCE 4
#define MAX_LINES 40
#define MAX_LABEL_SHARE 0.4

static const SbPlotMarker *
get_marker (const SbPlot *plot, guint index)
{
  return &g_array_index (plot->markers, SbPlotMarker, index);
}

static double
get_x (const SbPlotLayout *layout, double time_s)
{
  return floor (sb_plot_layout_get_x (layout, time_s));
}

/* The first marker at or after the left edge of @column. */
static guint
find_at_column (const SbPlot *plot, const SbPlotLayout *layout, int column)
{
  return sb_plot_find_marker (plot, sb_column_grid_get_edge_s (&layout->grid, column));
}

/* Standing on @y if @height is positive, and else hanging from it. */
static void
fill_arrow (SbCanvas *canvas, double x, double y, double height)
{
  cairo_move_to (canvas->cr, x, y - height);
  cairo_rel_line_to (canvas->cr, fabs (height) - 1, height);
  cairo_rel_line_to (canvas->cr, 2 - 2 * fabs (height), 0);
  cairo_fill (canvas->cr);
}

static void
fill_accent_line (SbCanvas *canvas, const SbBox *body, double x, double width, float alpha)
{
  GdkRGBA color = canvas->accent;

  color.alpha = alpha;
  gdk_cairo_set_source_rgba (canvas->cr, &color);
  cairo_rectangle (canvas->cr, x + 0.5 - width / 2, body->y, width, body->height);
  cairo_fill (canvas->cr);
}

void
sb_plot_markers_draw (const SbPlot *plot, SbCanvas *canvas, const SbPlotLayout *layout)
{
  const SbBox *body = &layout->body;
  const guint first = find_at_column (plot, layout, 0);
  const guint stop = find_at_column (plot, layout, layout->grid.n_columns);
  const double playhead_s = sb_plot_get_playhead_s (plot);

  sb_canvas_use_ink (canvas, SB_INK_MARK);
  for (guint i = first; stop - first <= MAX_LINES && i < stop; i++)
    {
      const double x = get_x (layout, get_marker (plot, i)->time_s);

      for (int y = 0; y < body->height; y += DASH_PERIOD)
        cairo_rectangle (canvas->cr, x, body->y + y, 1, MIN (3, body->height - y));
      cairo_fill (canvas->cr);
    }

  if (sb_time_view_contains (&plot->view, plot->anchor.time_s))
    {
      fill_accent_line (canvas, body, get_x (layout, plot->anchor.time_s), 7, 0.15F);
      fill_accent_line (canvas, body, get_x (layout, plot->anchor.time_s), 1, 1);
    }
  if (!isnan (playhead_s))
    {
      fill_accent_line (canvas, body, get_x (layout, playhead_s), 1, 1);
      fill_arrow (canvas, get_x (layout, playhead_s) + 0.5, body->y, -ARROW_SIZE - 3);
    }
}

static gboolean
draw_label (SbCanvas *canvas,
            const SbPlotLayout *layout,
            const SbPlotMarker *marker,
            double max_share,
            const GdkRGBA *color,
            SbLabels *labels)
{
  const SbBox *body = &layout->body;
  SbBox box = sb_tag_measure (canvas, marker->label);

  box.width = fmin (box.width, floor (max_share * body->width));
  box.x = CLAMP (round (get_x (layout, marker->time_s) - box.width / 2), body->x,
                 body->x + body->width - box.width);
  box.y = body->y + body->height - ARROW_SIZE - 1 - box.height;
  if (*marker->label == '\0' || !sb_labels_claim (labels, box))
    return FALSE;
  sb_tag_draw (canvas, marker->label, box, color, SB_INK_GRID);
  return TRUE;
}

/* Of the markers [first, stop), the one under the pointer, or NULL. */
static const SbPlotMarker *
find_hovered (const SbPlot *plot, const SbPlotLayout *layout, guint first, guint stop)
{
  const double time_s = sb_time_view_get_time_s (&plot->view, plot->cursor);
  const SbPlotMarker *nearest = NULL;
  double reach = POINTER_REACH;
  guint next;

  if (isnan (time_s))
    return NULL;
  next = sb_plot_find_marker (plot, time_s);
  for (guint i = next > first ? next - 1 : first; i <= next && i < stop; i++)
    {
      const double distance =
          fabs (get_x (layout, get_marker (plot, i)->time_s) - get_x (layout, time_s));

      if (distance <= reach)
        {
          nearest = get_marker (plot, i);
          reach = distance;
        }
    }
  return nearest;
}

/* Where labels compete, the anchor's wins, then the one under the pointer, and then the newer. */
void
sb_plot_markers_draw_labels (const SbPlot *plot,
                             SbCanvas *canvas,
                             const SbPlotLayout *layout,
                             SbLabels *labels)
{
  const double min_distance_s = MIN_DISTANCE * canvas->scale * layout->grid.column_s;
  const guint first = find_at_column (plot, layout, 0);
  const guint stop = find_at_column (plot, layout, layout->grid.n_columns);
  const SbPlotMarker *hovered = find_hovered (plot, layout, first, stop);
  double free_until = G_MAXDOUBLE;

  if (sb_time_view_contains (&plot->view, plot->anchor.time_s))
    draw_label (canvas, layout, &plot->anchor, 1, &canvas->accent, labels);
  if (hovered != NULL)
    draw_label (canvas, layout, hovered, 1, &canvas->ink, labels);

  for (guint next = stop; next > first;)
    {
      const SbPlotMarker *marker = get_marker (plot, next - 1);
      const double x = get_x (layout, marker->time_s);
      gboolean labelled = marker == hovered || marker->time_s == plot->anchor.time_s;

      if (!labelled && x < free_until &&
          draw_label (canvas, layout, marker, MAX_LABEL_SHARE, &canvas->ink, labels))
        {
          free_until = labels->boxes[labels->n_boxes - 1].x;
          labelled = TRUE;
        }

      /* Faint without a label, so that it does not seem to own its neighbour's. */
      sb_canvas_use_ink (canvas, labelled ? SB_INK_FULL : SB_INK_MARK);
      fill_arrow (canvas, x + 0.5, layout->body.y + layout->body.height, ARROW_SIZE + 1);
      next = MIN (next - 1, sb_plot_find_marker (plot, marker->time_s - min_distance_s));
    }
}
