#include "app/core/analysis/sweep-words.h"

#include <glib/gi18n.h>

static const char *const labels[SB_SWEEP_N_FIGURES] = {
  N_ ("Bandwidth"),
  N_ ("Resonant peak"),
  N_ ("Gain margin"),
  N_ ("Phase margin"),
};

const char *
sb_sweep_figure_get_label (SbSweepFigure figure)
{
  return _ (labels[figure]);
}

static char *
describe_bandwidth (const SbFrequencyResponse *response, const SbFrequencyFigures *figures)
{
  double followed_hz = NAN;

  if (!isnan (figures->bandwidth_hz))
    return g_strdup_printf (figures->bandwidth_doubted ? _ ("about %.3g Hz") : "%.3g Hz",
                            figures->bandwidth_hz);
  /* The fall may lie among noisy points, so only the others bound it. */
  for (guint i = 0; i < response->n_points; i++)
    {
      const SbFrequencyPoint *point = &response->points[i];

      if (point->doubts & SB_POINT_DOUBT_NOISY)
        continue;
      if (point->gain_db > SB_BANDWIDTH_DB)
        followed_hz = point->hz;
      else if (isnan (followed_hz))
        return g_strdup_printf (_ ("below %.3g Hz"), point->hz);
      else
        break;
    }
  return isnan (followed_hz) ? g_strdup (_ ("unknown"))
                             : g_strdup_printf (_ ("above %.3g Hz"), followed_hz);
}

char *
sb_sweep_describe_figure (const SbRun *run, SbSweepFigure figure)
{
  SbFrequencyFigures figures = sb_frequency_response_analyse (&run->response);

  if (figure == SB_SWEEP_BANDWIDTH)
    return describe_bandwidth (&run->response, &figures);
  if (figure == SB_SWEEP_PEAK)
    return isnan (figures.peak_db)
               ? g_strdup (_ ("none seen"))
               : g_strdup_printf (_ ("%.1f dB at %.3g Hz"), figures.peak_db, figures.peak_hz);
  if (figure == SB_SWEEP_GAIN_MARGIN && !isnan (figures.gain_margin_db))
    return g_strdup_printf ("%.1f dB", figures.gain_margin_db);
  if (figure == SB_SWEEP_PHASE_MARGIN && !isnan (figures.phase_margin_deg))
    return g_strdup_printf ("%.0f°", figures.phase_margin_deg);
  return g_strdup (_ ("unknown"));
}

char *
sb_sweep_describe_delay (const SbRun *run)
{
  return g_strdup_printf (_ ("The bus’s round trip was %.2f ms. It does not affect the phase, "
                             "because commands and samples are both timed by their replies."),
                          1000 * run->round_trip_s);
}

char *
sb_sweep_describe_doubts (const SbRun *run)
{
  g_autofree char *reasons = NULL;
  SbPointDoubts doubts = 0;
  guint n_doubted = 0;

  for (guint i = 0; i < run->response.n_points; i++)
    {
      doubts |= run->response.points[i].doubts;
      n_doubted += run->response.points[i].doubts != 0;
    }
  if (n_doubted == 0)
    return NULL;
  reasons = sb_point_doubts_describe (doubts);
  return g_strdup_printf (_ ("Unreliable points: %u of %u (%s)."), n_doubted,
                          run->response.n_points, reasons);
}
