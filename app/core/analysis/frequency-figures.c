#include "app/core/analysis/frequency-figures.h"

#include <complex.h>

#define MIN_PEAK_DB 0.5
#define STEPS_BETWEEN_POINTS 64
/* Across more than an octave, nothing is read off. */
#define MAX_GAP 2.05

static double complex
invert (const SbFrequencyPoint *point)
{
  return pow (10, -point->gain_db / 20) * cexp (-I * point->phase_deg * G_PI / 180);
}

static double
to_db (double complex value)
{
  return 20 * log10 (cabs (value));
}

/* Follows 1 / T, which runs nearly straight even through a sharp resonance. */
static void
walk (const SbFrequencyPoint *low, const SbFrequencyPoint *high, SbFrequencyFigures *figures)
{
  gboolean doubted = (low->doubts | high->doubts) != 0;
  double complex start = invert (low);
  double complex end = invert (high);
  double complex last = start;

  for (guint i = 1; i <= STEPS_BETWEEN_POINTS; i++)
    {
      double share = (double) i / STEPS_BETWEEN_POINTS;
      double hz = low->hz + share * (high->hz - low->hz);
      double complex inverse = start + share * (end - start);

      if (isnan (figures->bandwidth_hz) && -to_db (last) > SB_BANDWIDTH_DB &&
          -to_db (inverse) <= SB_BANDWIDTH_DB)
        {
          figures->bandwidth_hz = hz;
          figures->bandwidth_doubted = doubted;
        }
      if (-to_db (inverse) > fmax (figures->peak_db, MIN_PEAK_DB))
        {
          figures->peak_db = -to_db (inverse);
          figures->peak_hz = hz;
        }
      /* 1 / L is 1 / T - 1. */
      if (!doubted && cabs (last - 1) < 1 && cabs (inverse - 1) >= 1)
        figures->phase_margin_deg = fmin (figures->phase_margin_deg,
                                          remainder (180 - carg (inverse - 1) * 180 / G_PI, 360));
      if (!doubted && cimag (last) > 0 && cimag (inverse) <= 0 && creal (inverse) < 0)
        figures->gain_margin_db = fmin (figures->gain_margin_db, to_db (inverse - 1));
      last = inverse;
    }
}

SbFrequencyFigures
sb_frequency_response_analyse (const SbFrequencyResponse *self)
{
  SbFrequencyFigures figures = { NAN, FALSE, NAN, NAN, NAN, NAN };
  const SbFrequencyPoint *first = NULL;
  const SbFrequencyPoint *last = NULL;

  for (guint i = 0; i < self->n_points; i++)
    {
      const SbFrequencyPoint *point = &self->points[i];

      if (point->doubts & SB_POINT_DOUBT_NOISY)
        continue;
      if (last != NULL && point->hz > last->hz && point->hz <= MAX_GAP * last->hz)
        walk (last, point, &figures);
      first = first != NULL ? first : point;
      last = point;
    }
  if (first == NULL)
    return figures;
  /* What comes back above -3 dB later on is not the bandwidth. */
  if (first->gain_db <= SB_BANDWIDTH_DB)
    figures.bandwidth_hz = NAN;
  /* The highest gain at either end of the sweep is only the flank of a peak. */
  if (figures.peak_db <= fmax (first->gain_db, last->gain_db) + 1e-6)
    figures.peak_db = figures.peak_hz = NAN;
  return figures;
}
