#include "app/core/formats/step-svg.h"

#include "app/core/formats/svg.h"

#include <math.h>

#define HEIGHT 190
#define TOP 12
#define BOTTOM (HEIGHT - 26)
#define SHARE_BEFORE 0.08

typedef struct
{
  double from_s;
  double to_s;
  double low;
  double high;
} Axes;

static long
get_x (const Axes *axes, double time_s)
{
  return lround (SB_SVG_FINE *
                 (SB_SVG_LEFT + (SB_SVG_RIGHT - SB_SVG_LEFT) * (time_s - axes->from_s) /
                                    (axes->to_s - axes->from_s)));
}

static long
get_y (const Axes *axes, double value)
{
  return lround (SB_SVG_FINE *
                 (BOTTOM - (BOTTOM - TOP) * (value - axes->low) / (axes->high - axes->low)));
}

static Axes
choose_axes (const SbRun *run, const GArray *points)
{
  double shown_s = sb_run_get_shown_s (run);
  Axes axes = { -SHARE_BEFORE * shown_s, shown_s, MIN (run->from, run->to),
                MAX (run->from, run->to) };

  for (guint i = 0; i < points->len; i++)
    {
      axes.low = fmin (axes.low, g_array_index (points, SbRunPoint, i).value);
      axes.high = fmax (axes.high, g_array_index (points, SbRunPoint, i).value);
    }
  axes.high = MAX (axes.high, axes.low + MAX (1e-6, fabs (axes.low) * 1e-9));
  return axes;
}

/* Of the points that share a pixel's width, the first and the extremes. */
static void
append_response (GString *html, const Axes *axes, const GArray *points)
{
  long column = -1;
  long low = 0;
  long high = 0;

  g_string_append (
      html, "<polyline stroke=\"#0067b8\" stroke-width=\"15\" stroke-linejoin=\"round\" points=\"");
  for (guint i = 0; i < points->len; i++)
    {
      const SbRunPoint *point = &g_array_index (points, SbRunPoint, i);
      long x = get_x (axes, CLAMP (point->time_s, axes->from_s, axes->to_s));
      long y;

      if (isnan (point->value) || point->time_s < axes->from_s || point->time_s > axes->to_s)
        continue;
      y = get_y (axes, point->value);
      if (x / SB_SVG_FINE == column && y >= low && y <= high)
        continue;
      low = x / SB_SVG_FINE == column ? MIN (low, y) : y;
      high = x / SB_SVG_FINE == column ? MAX (high, y) : y;
      column = x / SB_SVG_FINE;
      g_string_append_printf (html, "%ld,%ld ", x, y);
    }
  g_string_append (html, "\"/>");
}

void
sb_step_svg_append (GString *html, const SbRun *run, const GArray *points)
{
  Axes axes = choose_axes (run, points);
  const double levels[] = { run->from, run->to };

  sb_svg_open (html, HEIGHT);
  for (int i = 0; i <= 2; i++)
    {
      long x = get_x (&axes, i * axes.to_s / 2);

      g_string_append_printf (html, "<path stroke=\"#ddd\" d=\"M%ld %dV%d\"/>", x,
                              SB_SVG_FINE * TOP, SB_SVG_FINE * BOTTOM);
      sb_svg_append_label (html, x, SB_SVG_FINE * (HEIGHT - 8), "middle", i * axes.to_s * 500,
                           "ms");
    }
  for (guint i = 0; i < G_N_ELEMENTS (levels); i++)
    sb_svg_append_label (html, SB_SVG_FINE * (SB_SVG_LEFT - 6),
                         get_y (&axes, levels[i]) + 4 * SB_SVG_FINE, "end", levels[i],
                         sb_loop_get_unit (run->loop));
  g_string_append_printf (
      html, "<path stroke=\"#555\" stroke-dasharray=\"40\" d=\"M%d %ldH%ldV%ldH%d\"/>",
      SB_SVG_FINE * SB_SVG_LEFT, get_y (&axes, run->from), get_x (&axes, 0), get_y (&axes, run->to),
      SB_SVG_FINE * SB_SVG_RIGHT);
  append_response (html, &axes, points);
  sb_svg_close (html);
}
