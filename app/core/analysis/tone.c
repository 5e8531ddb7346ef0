#include "app/core/analysis/tone.h"

#include "app/core/analysis/least-squares.h"

#include <complex.h>

#define N_HARMONICS 3
/* A level, a cosine and a sine for each harmonic, and a drift. */
#define MAX_TERMS (2 * N_HARMONICS + 2)

typedef struct
{
  double rad_per_s;
  double from_s;
  double to_s;
  guint n_terms;
} Window;

/* The exact Fourier coefficient of the staircase that the drive was given. */
static double complex
measure_commands (const Window *window, const GArray *commands)
{
  const SbStepPoint *points = (gconstpointer) commands->data;
  double complex sum = 0;

  for (guint i = 0; i < commands->len; i++)
    {
      double from_s = fmax (points[i].time_s, window->from_s) - window->from_s;
      double to_s = fmin (i + 1 < commands->len ? points[i + 1].time_s : INFINITY, window->to_s) -
                    window->from_s;

      if (to_s > from_s)
        sum += points[i].value *
               (cexp (-I * window->rad_per_s * to_s) - cexp (-I * window->rad_per_s * from_s));
    }
  return 2 * I * sum / (window->rad_per_s * (window->to_s - window->from_s));
}

static gboolean
get_terms (const Window *window, const SbStepPoint *point, double terms[MAX_TERMS])
{
  double time_s = point->time_s - window->from_s;
  double complex turn = cexp (I * window->rad_per_s * time_s);
  double complex power = 1;

  terms[0] = 1;
  for (guint i = 1; i < 2 * N_HARMONICS; i += 2)
    {
      power *= turn;
      terms[i] = creal (power);
      terms[i + 1] = cimag (power);
    }
  terms[MAX_TERMS - 1] = 2 * time_s / (window->to_s - window->from_s) - 1;
  return time_s >= 0 && point->time_s < window->to_s && isfinite (point->value);
}

/* On the line through the two samples around that time, or the two nearest. */
static double
interpolate (const GArray *samples, double time_s)
{
  const SbStepPoint *before = (gconstpointer) samples->data;

  if (samples->len < 2)
    return NAN;
  for (guint i = 2; i < samples->len && before[1].time_s < time_s; i++)
    before++;
  return before->value + (before[1].value - before->value) * (time_s - before->time_s) /
                             (before[1].time_s - before->time_s);
}

/* Over whole cycles a steady swing ends where it began, so the rest is drift. */
static double
measure_drift_per_s (const Window *window, const GArray *samples)
{
  return (interpolate (samples, window->to_s) - interpolate (samples, window->from_s)) /
         (window->to_s - window->from_s);
}

/* With `integrated`, the samples are the integral of the response. */
static SbToneFit
analyse (const GArray *commands, const GArray *samples, const Window *window, gboolean integrated)
{
  SbLeastSquares squares = { window->n_terms };
  double drift_per_s =
      integrated && window->n_terms < MAX_TERMS ? measure_drift_per_s (window, samples) : 0;
  double complex asked = measure_commands (window, commands);
  double complex factor = integrated ? I * window->rad_per_s : 1;
  double weights[SB_FIT_MAX_TERMS] = { 0 };
  double complex response;
  double amplitude;
  double harmonics;
  double noise; /* of each sine's weight */

  for (guint i = 0; i < samples->len; i++)
    {
      const SbStepPoint *point = &g_array_index (samples, SbStepPoint, i);
      double terms[MAX_TERMS];

      if (get_terms (window, point, terms))
        sb_least_squares_add (&squares, terms, point->value - drift_per_s * point->time_s);
    }
  noise = cabs (factor) * sb_least_squares_solve (&squares, weights) *
          sqrt (2.0 / MAX (squares.n_points, 1));
  response = factor * (weights[1] - I * weights[2]);
  amplitude = cabs (response);
  harmonics = cabs (factor) * hypot ((integrated ? 2 : 1) * hypot (weights[3], weights[4]),
                                     (integrated ? 3 : 1) * hypot (weights[5], weights[6]));

  /* What rounding leaves of a motor that stands still is no response. */
  if (isnan (noise) || !(amplitude > 1e-6 * cabs (asked)) || asked == 0)
    return (SbToneFit){ NAN, NAN, NAN, NAN, 0 };
  return (SbToneFit){ amplitude / cabs (asked), carg (response / asked), noise / amplitude,
                      fmax (harmonics - (integrated ? 9 : 3) * noise, 0) / amplitude, amplitude };
}

/* Within one cycle, a drift cannot be told from the sine itself. */
static Window
make_window (double hz, double end_s, guint n_cycles)
{
  return (Window){ 2 * G_PI * hz, end_s - n_cycles / hz, end_s,
                   n_cycles > 1 ? MAX_TERMS : MAX_TERMS - 1 };
}

double
sb_tone_get_amplitude (const GArray *commands, double hz, double end_s, guint n_cycles)
{
  Window window = make_window (hz, end_s, n_cycles);

  return cabs (measure_commands (&window, commands));
}

SbToneFit
sb_tone_analyse (const GArray *commands,
                 const GArray *samples,
                 double hz,
                 double end_s,
                 guint n_cycles)
{
  Window window = make_window (hz, end_s, n_cycles);

  return analyse (commands, samples, &window, FALSE);
}

SbToneFit
sb_tone_analyse_rate (const GArray *commands,
                      const GArray *samples,
                      double hz,
                      double end_s,
                      guint n_cycles)
{
  Window window = make_window (hz, end_s, n_cycles);

  return analyse (commands, samples, &window, TRUE);
}

double
sb_tone_compare (const SbToneFit *self, const SbToneFit *other)
{
  return cabs (1 - other->gain / self->gain * cexp (I * (other->phase_rad - self->phase_rad)));
}
