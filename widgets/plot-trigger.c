#include "widgets/plot-trigger.h"

#include <glib/gi18n.h>
#include <math.h>

#define INSET 2
#define DOT_PERIOD 3
#define RING_RADIUS 4.5

static char *
describe (const SbPlot *plot, const SbPlotLane *lane)
{
  static const char *const arrows[] = {
    [SB_TRIGGER_RISING] = "↑", [SB_TRIGGER_FALLING] = "↓", [SB_TRIGGER_EITHER] = "↑↓"
  };
  const SbTrigger *trigger = &plot->trigger;
  g_autofree char *level = sb_ticks_format (trigger->level, lane->decimals, lane->unit);

  if (trigger->is_event)
    return g_strdup (trigger->state == SB_TRIGGER_ARMED ? plot->awaited_label : plot->fired_label);

  /* Translators: an arrow for the trigger's edge, then its level with the unit. */
  return g_strdup_printf (trigger->state == SB_TRIGGER_ARMED ? _ ("Waiting for %s %s")
                                                             : _ ("Triggered %s %s"),
                          arrows[trigger->edge], level);
}

/* Above the level at @y if there is room, else under it, else at the bottom. */
static void
draw_label (SbCanvas *canvas,
            const char *text,
            SbBox area,
            double y,
            double align,
            SbLabels *labels)
{
  SbBox box = sb_tag_measure (canvas, text);
  const double tops[] = { y - box.height - INSET, y + INSET + 1, area.y + box.height + 2 * INSET,
                          INFINITY };

  box.width = fmin (box.width, area.width - 2 * INSET);
  box.x = area.x + INSET + align * (area.width - box.width - 2 * INSET);
  for (gsize i = 0; i < G_N_ELEMENTS (tops); i++)
    {
      box.y = CLAMP (tops[i], area.y + INSET, area.y + area.height - box.height - 1);
      if (sb_labels_claim (labels, box))
        {
          sb_tag_draw (canvas, text, box, &canvas->ink, SB_INK_GRID);
          return;
        }
    }
}

void
sb_plot_trigger_draw (const SbPlot *plot,
                      SbCanvas *canvas,
                      const SbPlotLayout *layout,
                      SbLabels *labels)
{
  const SbTrigger *trigger = &plot->trigger;
  const SbLaneLayout *place = sb_plot_layout_get_lane (layout, trigger->lane);
  const SbBox area = place->area;
  const gboolean has_level = !trigger->is_event && sb_axis_range_is_set (&place->range);
  const double x = floor (sb_plot_layout_get_x (layout, trigger->crossing_s));
  const double y = has_level ? floor (sb_lane_layout_get_y (place, trigger->level)) : area.y - 1;
  const gboolean shows_level = y >= area.y && y < area.y + area.height;
  const gboolean shows_time =
      trigger->state != SB_TRIGGER_ARMED && x >= area.x && x < area.x + area.width;
  g_autofree char *text = describe (plot, sb_plot_get_lane (plot, trigger->lane));

  /* Dotted, unlike a reference, which is dashed. */
  sb_canvas_use_ink (canvas, SB_INK_FULL);
  for (int offset = 0; shows_level && offset < area.width; offset += DOT_PERIOD)
    cairo_rectangle (canvas->cr, area.x + offset, y, 1, 1);
  cairo_fill (canvas->cr);
  for (int offset = 0; shows_time && offset < layout->body.height; offset += DOT_PERIOD)
    cairo_rectangle (canvas->cr, x, layout->body.y + offset, 1, 1);
  cairo_fill (canvas->cr);
  if (shows_level && shows_time)
    {
      sb_canvas_add_dot (canvas, x + 0.5, y + 0.5, RING_RADIUS);
      cairo_set_line_width (canvas->cr, 1.5);
      cairo_stroke (canvas->cr);
    }

  /* Away from what matters: the newest samples, and later the crossing. */
  draw_label (canvas, text, area, y, trigger->state == SB_TRIGGER_CAPTURED ? 1 : 0, labels);
}
