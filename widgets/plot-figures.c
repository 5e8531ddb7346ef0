#include "widgets/plot-figures.h"

#include <glib/gi18n.h>
#include <math.h>

#include "widgets/ticks.h"

SbFigures
sb_figures_measure (const SbPlot *plot, const SbPlotTrace *trace)
{
  const double *times_s = plot->cursors.times_s;
  const double from_s = MIN (times_s[0], times_s[1]) - trace->offset_s;
  const double until_s = MAX (times_s[0], times_s[1]);
  const double to_s =
      (trace->is_reference ? MIN (until_s, sb_plot_get_hold_end_s (plot)) : until_s) -
      trace->offset_s;
  const SbStatistics stored =
      sb_waveform_measure (trace->waveform, from_s, to_s, trace->is_reference);
  const double a = sb_plot_get_value (plot, trace, times_s[0]);
  const double b = sb_plot_get_value (plot, trace, times_s[1]);
  const double factor = trace->factor;

  return (SbFigures){
    .values = {
      [SB_FIGURE_A] = a,
      [SB_FIGURE_B] = b,
      [SB_FIGURE_DIFFERENCE] = b - a,
      [SB_FIGURE_MIN] = (factor < 0 ? stored.max : stored.min) * factor,
      [SB_FIGURE_MAX] = (factor < 0 ? stored.min : stored.max) * factor,
      [SB_FIGURE_PEAK_TO_PEAK] = (stored.max - stored.min) * fabs (factor),
      [SB_FIGURE_MEAN] = stored.mean * factor,
      [SB_FIGURE_RMS] = stored.rms * fabs (factor),
    },
    .detail = sb_waveform_get_detail (trace->waveform, from_s, to_s),
  };
}

char *
sb_figures_format (const SbFigures *self, SbFigure figure, int lane_decimals, const char *unit)
{
  const double value = self->values[figure];
  /* Averaging resolves more than one sample does. */
  g_autofree char *text = sb_ticks_format (value, lane_decimals + (figure >= SB_FIGURE_MEAN), unit);

  if (figure < SB_FIGURE_MIN || self->detail == SB_DETAIL_FULL)
    return g_steal_pointer (&text);
  return isnan (value) ? g_strdup ("…") : g_strconcat ("≈", text, NULL);
}

const char *
sb_figure_get_heading (SbFigure figure)
{
  const char *const headings[SB_N_FIGURES] = {
    "A",
    "B",
    "Δ",
    C_ ("statistic", "Min"),
    C_ ("statistic", "Max"),
    /* Translators: peak to peak, as the heading of a narrow column. */
    C_ ("statistic", "Pk–Pk"),
    C_ ("statistic", "Mean"),
    C_ ("statistic", "RMS"),
  };

  return headings[figure];
}

/* To four significant digits. */
static char *
format_quantity (double value, const char *unit)
{
  if (!isfinite (value) || value == 0)
    return sb_ticks_format (value == 0 ? 0 : NAN, 0, unit);
  return sb_ticks_format (value, (int) fmin (fmax (3 - floor (log10 (fabs (value)) + 1e-9), 0), 9),
                          unit);
}

char *
sb_figures_describe_interval (const SbPlot *plot)
{
  const double interval_s = plot->cursors.times_s[1] - plot->cursors.times_s[0];
  g_autofree char *rate = format_quantity (1 / fabs (interval_s), C_ ("hertz", "Hz"));
  g_autofree char *interval = fabs (interval_s) < 1
                                  ? format_quantity (1000 * interval_s, C_ ("milliseconds", "ms"))
                                  : format_quantity (interval_s, C_ ("seconds", "s"));

  /* Samples that have no times have no rate either. */
  if (plot->axis == SB_TIME_AXIS_COUNTED)
    return g_strdup_printf ("Δn %.0f", interval_s);
  return g_strdup_printf ("Δt %s    1/Δt %s", interval, rate);
}

void
sb_figures_describe (const SbPlot *plot, GString *text)
{
  g_autofree char *interval = sb_figures_describe_interval (plot);

  g_string_append_printf (text, "\n%s", interval);
  for (guint i = 0; i < plot->lanes->len; i++)
    {
      const SbPlotLane *lane = sb_plot_get_lane (plot, i);

      for (guint j = 0; j < lane->traces->len; j++)
        {
          const SbPlotTrace *trace = sb_plot_lane_get_trace (lane, j);
          const SbFigures figures = sb_figures_measure (plot, trace);

          g_string_append_printf (text, "\n%s%s%s", lane->title, *trace->name != '\0' ? " " : "",
                                  trace->name);
          for (SbFigure figure = 0; figure < SB_N_FIGURES; figure++)
            {
              g_autofree char *value =
                  sb_figures_format (&figures, figure, lane->decimals, lane->unit);

              g_string_append_printf (text, "%s %s %s", figure > 0 ? "," : ":",
                                      sb_figure_get_heading (figure), value);
            }
        }
    }
}
