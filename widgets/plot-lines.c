#include "widgets/plot-lines.h"

#include <math.h>

#define INSET 2
#define BOUND_PERIOD 16

/* A line that is out of range is of less interest than the traces under its label. */
#define MAX_FAR_SHARE 0.5

static const SbPlotLine *
get_line (const SbPlotLane *lane, guint index)
{
  return &g_array_index (lane->lines, SbPlotLine, index);
}

/* GNOME's colours for errors and warnings, which suit text too. */
static GdkRGBA
get_color (const SbCanvas *canvas, SbLineKind kind)
{
  static const GdkRGBA colors[][2] = {
    [SB_LINE_LIMIT] = { { 0.75F, 0.11F, 0.16F, 1 }, { 1, 0.48F, 0.39F, 1 } },
    [SB_LINE_BOUND] = { { 0.56F, 0.38F, 0, 1 }, { 0.97F, 0.83F, 0.36F, 1 } },
  };

  return colors[kind][sb_canvas_is_dark (canvas)];
}

static gboolean
is_in_range (const SbLaneLayout *place, double value)
{
  return value >= place->range.low && value <= place->range.high;
}

void
sb_plot_lines_draw (const SbPlotLane *lane, SbCanvas *canvas, const SbLaneLayout *place)
{
  const SbBox *area = &place->area;

  for (guint i = 0; i < lane->lines->len; i++)
    {
      const SbPlotLine *line = get_line (lane, i);
      const double thickness = line->is_strong ? 2 : 1;
      const double y = round (sb_lane_layout_get_y (place, line->value) - thickness / 2);
      GdkRGBA color = get_color (canvas, line->kind);

      if (!is_in_range (place, line->value))
        continue;
      if (line->kind == SB_LINE_LIMIT)
        cairo_rectangle (canvas->cr, area->x, y, area->width, thickness);
      for (int x = 0; line->kind == SB_LINE_BOUND && x < area->width; x += BOUND_PERIOD)
        {
          cairo_rectangle (canvas->cr, area->x + x, y, 9, thickness);
          cairo_rectangle (canvas->cr, area->x + x + 12, y, 1, thickness);
        }
      color.alpha = line->is_strong ? 0.9F : 0.75F;
      gdk_cairo_set_source_rgba (canvas->cr, &color);
      cairo_fill (canvas->cr);
    }
}

/* The line of the same name on the other side of zero, or NULL. */
static const SbPlotLine *
find_mirror (const SbPlotLane *lane, const SbPlotLine *line)
{
  for (guint i = 0; line->value != 0 && i < lane->lines->len; i++)
    if (get_line (lane, i)->value == -line->value && get_line (lane, i)->kind == line->kind &&
        g_str_equal (get_line (lane, i)->label, line->label))
      return get_line (lane, i);
  return NULL;
}

/* 0 comes first. */
static int
rank (const SbPlotLine *line, const SbLaneLayout *place)
{
  return !is_in_range (place, line->value) ? 2 : line->is_strong ? 0 : 1;
}

/* NULL for a line that is named with its mirror. */
static char *
describe (const SbPlotLane *lane, const SbLaneLayout *place, const SbPlotLine *line)
{
  const SbPlotLine *mirror = find_mirror (lane, line);
  const char *arrow = line->value > place->range.high  ? "↑ "
                      : line->value < place->range.low ? "↓ "
                                                       : "";
  g_autofree char *value = sb_ticks_format (mirror != NULL ? fabs (line->value) : line->value,
                                            lane->decimals, lane->unit);

  if (mirror != NULL && (rank (mirror, place) < rank (line, place) ||
                         (rank (mirror, place) == rank (line, place) && line->value < 0)))
    return NULL;
  return g_strconcat (arrow, line->label, " ", mirror != NULL ? "±" : "", value, NULL);
}

static void
draw_label (const SbPlotLane *lane,
            SbCanvas *canvas,
            const SbLaneLayout *place,
            const SbPlotLine *line,
            SbLabels *labels)
{
  const SbBox *area = &place->area;
  const gboolean is_far = !is_in_range (place, line->value);
  const double y = round (sb_lane_layout_get_y (place, line->value));
  const double min_x = area->x + (is_far ? (1 - MAX_FAR_SHARE) * area->width : 0);
  const GdkRGBA color = get_color (canvas, line->kind);
  g_autofree char *text = describe (lane, place, line);
  gboolean above = y < area->y + area->height / 2;
  SbBox box;

  if (text == NULL)
    return;
  box = sb_tag_measure (canvas, text);
  box.width = fmin (box.width, area->width - 2 * INSET);
  box.x = area->x + area->width - INSET - box.width;

  /* The outer side first, as the traces are mostly within their limits. */
  for (int side = 0; side < 2; side++, above = !above)
    {
      box.y = CLAMP (above ? y - box.height - 1 : y + 2, area->y + INSET,
                     area->y + area->height - box.height - 1);
      if (sb_labels_claim_leftwards (labels, &box, min_x))
        {
          sb_tag_draw (canvas, text, box, &color, line->is_strong ? 0.12 : 0);
          return;
        }
    }
}

void
sb_plot_lines_draw_labels (const SbPlotLane *lane,
                           SbCanvas *canvas,
                           const SbLaneLayout *place,
                           SbLabels *labels)
{
  for (int turn = 0; turn <= 2; turn++)
    for (guint i = 0; i < lane->lines->len; i++)
      if (rank (get_line (lane, i), place) == turn)
        draw_label (lane, canvas, place, get_line (lane, i), labels);
}
