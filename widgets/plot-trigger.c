#include "widgets/plot-trigger.h"

#include <glib/gi18n.h>
#include <math.h>

#define PADDING 5
#define RING_RADIUS 4.5

static char *
describe (const SbTrigger *trigger, const SbPlotLane *lane)
{
  static const char *const arrows[] = {
    [SB_TRIGGER_RISING] = "↑", [SB_TRIGGER_FALLING] = "↓", [SB_TRIGGER_EITHER] = "↑↓"
  };
  g_autofree char *level = sb_ticks_format (trigger->level, lane->decimals, lane->unit);

  /* Translators: an arrow for the trigger's edge, then its level with the unit. */
  return g_strdup_printf (trigger->state == SB_TRIGGER_ARMED ? _ ("Waiting for %s %s")
                                                             : _ ("Triggered %s %s"),
                          arrows[trigger->edge], level);
}

/* Above the line if there is room. */
static void
draw_label (SbCanvas *canvas, const char *text, SbBox area, double y, double align)
{
  const double height = sb_canvas_get_line_height (canvas, SB_FONT_SMALL) + 2;
  const double width =
      fmin (sb_canvas_measure (canvas, SB_FONT_SMALL, text) + 2 * PADDING, area.width);
  const double level_y = CLAMP (y, area.y, area.y + area.height);
  const SbBox box = { area.x + 2 + align * (area.width - width - 4),
                      level_y - height - 2 >= area.y ? level_y - height - 2 : level_y + 3, width,
                      height };

  sb_canvas_use_paper (canvas);
  sb_canvas_add_rounded_box (canvas, box, 4);
  cairo_fill_preserve (canvas->cr);
  sb_canvas_use_ink (canvas, SB_INK_GRID);
  cairo_fill (canvas->cr);
  sb_canvas_use_ink (canvas, SB_INK_FULL);
  sb_canvas_show (canvas, SB_FONT_SMALL, text, box, 0.5);
}

static void
draw_crossing (SbCanvas *canvas, SbBox area, double x, double y)
{
  if (x < area.x || x > area.x + area.width)
    return;
  for (int offset = 0; offset < area.height; offset += 3)
    cairo_rectangle (canvas->cr, floor (x), area.y + offset, 1, 1);
  cairo_fill (canvas->cr);

  sb_canvas_use_ink (canvas, SB_INK_FULL);
  sb_canvas_add_dot (canvas, floor (x) + 0.5, y + 0.5, RING_RADIUS);
  cairo_set_line_width (canvas->cr, 1.5);
  cairo_stroke (canvas->cr);
}

void
sb_plot_trigger_draw (const SbPlot *plot, SbCanvas *canvas, const SbPlotLayout *layout)
{
  const SbTrigger *trigger = &plot->trigger;
  const SbLaneLayout *place = &g_array_index (layout->lanes, SbLaneLayout, trigger->lane);
  const SbBox area = place->area;
  const gboolean armed = trigger->state == SB_TRIGGER_ARMED;
  const double y = sb_axis_range_is_set (&place->range)
                       ? floor (sb_lane_layout_get_y (place, trigger->level))
                       : area.y - 1;
  g_autofree char *text = describe (trigger, g_ptr_array_index (plot->lanes, trigger->lane));

  cairo_save (canvas->cr);
  cairo_rectangle (canvas->cr, area.x, area.y, area.width, area.height);
  cairo_clip (canvas->cr);

  /* Dotted, unlike a reference, which is dashed. */
  sb_canvas_use_ink (canvas, SB_INK_DIM);
  for (int offset = 0; offset < area.width; offset += 3)
    cairo_rectangle (canvas->cr, area.x + offset, y, 1, 1);
  cairo_fill (canvas->cr);
  if (!armed)
    draw_crossing (canvas, area, sb_plot_layout_get_x (layout, trigger->crossing_s), y);

  /* Away from what matters: the newest samples, and later the crossing. */
  draw_label (canvas, text, area, y, trigger->state == SB_TRIGGER_CAPTURED ? 1 : 0);
  cairo_restore (canvas->cr);
}
