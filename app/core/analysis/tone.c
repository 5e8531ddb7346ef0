#include "app/core/analysis/tone.h"

#include <complex.h>

#define N_HARMONICS 3
/* A level, a cosine and a sine for each harmonic, and a drift. */
#define MAX_TERMS (2 * N_HARMONICS + 2)
#define SPARE_SAMPLES 4
#define MIN_PIVOT 1e-6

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

/* The normal equations are positive definite, so they need no pivoting. */
static gboolean
solve (double rows[MAX_TERMS][MAX_TERMS + 1], guint n_terms, double *weights)
{
  for (guint i = 0; i < n_terms; i++)
    {
      if (!(rows[i][i] > MIN_PIVOT))
        return FALSE;
      for (guint other = 0; other < n_terms; other++)
        {
          double share = other == i ? 0 : rows[other][i] / rows[i][i];

          for (guint column = i; column <= MAX_TERMS; column++)
            rows[other][column] -= share * rows[i][column];
        }
    }
  for (guint i = 0; i < n_terms; i++)
    weights[i] = rows[i][MAX_TERMS] / rows[i][i];
  return TRUE;
}

/* By least squares. Returns the standard deviation of each sine's weight, or NAN. */
static double
fit (const Window *window, const GArray *samples, double weights[MAX_TERMS])
{
  const SbStepPoint *points = (gconstpointer) samples->data;
  double rows[MAX_TERMS][MAX_TERMS + 1] = { 0 };
  double terms[MAX_TERMS];
  double squares = 0;
  guint count = 0;

  for (guint i = 0; i < samples->len; i++)
    if (get_terms (window, &points[i], terms))
      {
        count++;
        for (guint row = 0; row < MAX_TERMS; row++)
          for (guint column = 0; column <= MAX_TERMS; column++)
            rows[row][column] +=
                terms[row] * (column < MAX_TERMS ? terms[column] : points[i].value);
      }
  if (count < window->n_terms + SPARE_SAMPLES || !solve (rows, window->n_terms, weights))
    return NAN;

  for (guint i = 0; i < samples->len; i++)
    if (get_terms (window, &points[i], terms))
      {
        double rest = points[i].value;

        for (guint term = 0; term < window->n_terms; term++)
          rest -= weights[term] * terms[term];
        squares += rest * rest;
      }
  return sqrt (2 * squares / (count - window->n_terms) / count);
}

SbToneFit
sb_tone_analyse (const GArray *commands,
                 const GArray *samples,
                 double hz,
                 double end_s,
                 guint n_cycles)
{
  /* Within one cycle, a drift cannot be told from the sine itself. */
  Window window = { 2 * G_PI * hz, end_s - n_cycles / hz, end_s,
                    n_cycles > 1 ? MAX_TERMS : MAX_TERMS - 1 };
  double weights[MAX_TERMS] = { 0 };
  double noise = fit (&window, samples, weights);
  double complex asked = measure_commands (&window, commands);
  double complex response = weights[1] - I * weights[2];
  double amplitude = cabs (response);
  double harmonics = hypot (hypot (weights[3], weights[4]), hypot (weights[5], weights[6]));

  /* What rounding leaves of a motor that stands still is no response. */
  if (isnan (noise) || !(amplitude > 1e-6 * cabs (asked)) || asked == 0)
    return (SbToneFit){ NAN, NAN, NAN, NAN, 0 };
  return (SbToneFit){ amplitude / cabs (asked), carg (response / asked), noise / amplitude,
                      fmax (harmonics - 3 * noise, 0) / amplitude, amplitude };
}

double
sb_tone_compare (const SbToneFit *self, const SbToneFit *other)
{
  return cabs (1 - other->gain / self->gain * cexp (I * (other->phase_rad - self->phase_rad)));
}
