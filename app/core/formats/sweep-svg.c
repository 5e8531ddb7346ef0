#include "app/core/formats/sweep-svg.h"

#include "app/core/formats/svg.h"

#define PANE_HEIGHT 104
#define GAP 20
#define TOP 12
#define HEIGHT (TOP + 2 * PANE_HEIGHT + GAP + 26)
#define MAX_LINES 4

typedef struct
{
  const SbFrequencyResponse *response;
  gboolean is_phase;
  double low_hz;
  double high_hz;
  double low;
  double high;
} Pane;

static double
get_value (const Pane *self, guint index)
{
  const SbFrequencyPoint *point = &self->response->points[index];

  return self->is_phase ? point->phase_deg : point->gain_db;
}

static long
get_x (const Pane *self, double hz)
{
  return lround (SB_SVG_FINE *
                 (SB_SVG_LEFT + (SB_SVG_RIGHT - SB_SVG_LEFT) * log (hz / self->low_hz) /
                                    log (self->high_hz / self->low_hz)));
}

static long
get_y (const Pane *self, double value)
{
  return lround (SB_SVG_FINE * (TOP + self->is_phase * (PANE_HEIGHT + GAP) +
                                PANE_HEIGHT * (self->high - value) / (self->high - self->low)));
}

static void
append_grid (GString *html, Pane *self)
{
  double step = self->is_phase ? 45 : 5;

  for (guint i = 0; i < self->response->n_points; i++)
    {
      self->low = fmin (self->low, get_value (self, i));
      self->high = fmax (self->high, get_value (self, i));
    }
  while (self->high - self->low > MAX_LINES * step)
    step *= 2;
  self->low = fmin (floor (self->low / step), -1) * step;
  self->high = ceil (self->high / step) * step;
  for (long i = lround (self->low / step); i <= lround (self->high / step); i++)
    {
      long y = get_y (self, (double) i * step);

      g_string_append_printf (html, "<path stroke=\"#ddd\" d=\"M%d %ldH%d\"/>",
                              SB_SVG_FINE * SB_SVG_LEFT, y, SB_SVG_FINE * SB_SVG_RIGHT);
      sb_svg_append_label (html, (long) SB_SVG_FINE * (SB_SVG_LEFT - 6), y + 4L * SB_SVG_FINE,
                           "end", (double) i * step, self->is_phase ? "°" : "dB");
    }
  for (long i = lround (ceil (log10 (self->low_hz))); pow (10, (double) i) <= self->high_hz; i++)
    {
      double hz = pow (10, (double) i);

      g_string_append_printf (html, "<path stroke=\"#ddd\" d=\"M%ld %ldV%ld\"/>", get_x (self, hz),
                              get_y (self, self->low), get_y (self, self->high));
      if (self->is_phase)
        sb_svg_append_label (html, get_x (self, hz), (long) SB_SVG_FINE * (HEIGHT - 8), "middle",
                             hz, "Hz");
    }
}

static void
append_points (GString *html, const Pane *self)
{
  const SbFrequencyPoint *points = self->response->points;

  for (guint i = 0; i < self->response->n_points; i++)
    {
      long x = get_x (self, points[i].hz);
      long y = get_y (self, get_value (self, i));

      if (i > 0)
        g_string_append_printf (html, "<path stroke=\"%s\" d=\"M%ld %ldL%ld %ld\"/>",
                                points[i].doubts | points[i - 1].doubts ? "#999" : "#0067b8",
                                get_x (self, points[i - 1].hz),
                                get_y (self, get_value (self, i - 1)), x, y);
      g_string_append_printf (html, "<circle cx=\"%ld\" cy=\"%ld\" r=\"22\" %s/>", x, y,
                              points[i].doubts ? "stroke=\"#999\" fill=\"#fff\""
                                               : "fill=\"#0067b8\"");
    }
}

void
sb_sweep_svg_append (GString *html, const SbFrequencyResponse *response)
{
  if (response->n_points == 0)
    return;
  sb_svg_open (html, HEIGHT);
  for (int is_phase = 0; is_phase <= 1; is_phase++)
    {
      Pane pane = { response, is_phase, fmin (response->points[0].hz, 1),
                    fmax (response->points[response->n_points - 1].hz, 10) };

      append_grid (html, &pane);
      if (!is_phase)
        g_string_append_printf (
            html, "<path stroke=\"#555\" stroke-dasharray=\"40\" d=\"M%d %ldH%d\"/>",
            SB_SVG_FINE * SB_SVG_LEFT, get_y (&pane, SB_BANDWIDTH_DB), SB_SVG_FINE * SB_SVG_RIGHT);
      append_points (html, &pane);
    }
  sb_svg_close (html);
}
