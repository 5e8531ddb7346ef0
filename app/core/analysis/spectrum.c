/* Uneven sampling scatters images of each tone over the whole spectrum. So, as in the CLEAN method,
 * the strongest tone is fitted to the samples at their own times and taken out of them, which takes
 * its images too, until only noise is left. The tones are then put back as even sampling would have
 * shown them. */
#include "app/core/analysis/spectrum.h"

#include "app/core/analysis/fourier.h"
#include "app/core/analysis/noise.h"
#include "app/core/analysis/sampling.h"

#define MAX_TONES 16
#define MIN_DETERMINANT 1e-3
/* What rounding leaves, as a share of the values. */
#define ROUNDING_SHARE 1e-11
#define FALSE_ALARM_CHANCE 1e-4
/* Shares of the tallest amplitude. */
#define MIN_TONE_SHARE 1e-4
#define MIN_PEAK_SHARE 3e-3
/* A peak that something else could explain to this share may be its image. */
#define IMAGE_SHARE 0.5
#define STRONG_LEAKAGE 0.25

/* In bins. */
#define MAIN_LOBE (2 * SB_BINS_PER_CYCLE)
#define PEAK_REACH (3 * SB_BINS_PER_CYCLE / 2)
#define FLOOR_REACH (40 * SB_BINS_PER_CYCLE)
#define FIRST_PEAK_BIN (4 * SB_BINS_PER_CYCLE)

typedef struct
{
  double bin;
  double complex phasor;
} Tone;

typedef struct
{
  const SbSampling *sampling;
  double rounding;   /* an amplitude that is as good as none */
  SbStepPoint *rest; /* what the tones do not explain, in time from the middle */
  double complex *rest_phasors;
  double *rest_amplitudes;
  guint n_tones;
  Tone tones[MAX_TONES];
} Analysis;

static void
remove_trend (Analysis *self)
{
  const double *weights = self->sampling->weights;
  SbStepPoint *rest = self->rest;
  SbStepPoint mean = { 0 };
  double variance = 0;
  double covariance = 0;

  for (gsize i = 0; i < self->sampling->n_points; i++)
    {
      mean.time_s += weights[i] * rest[i].time_s;
      mean.value += weights[i] * rest[i].value;
    }
  for (gsize i = 0; i < self->sampling->n_points; i++)
    {
      variance += weights[i] * pow (rest[i].time_s - mean.time_s, 2);
      covariance += weights[i] * (rest[i].time_s - mean.time_s) * (rest[i].value - mean.value);
    }
  for (gsize i = 0; i < self->sampling->n_points; i++)
    rest[i].value -= mean.value + covariance / variance * (rest[i].time_s - mean.time_s);
}

static void
transform_rest (Analysis *self)
{
  const SbSampling *sampling = self->sampling;
  g_autofree SbStepPoint *weighted = g_new (SbStepPoint, sampling->n_points);

  remove_trend (self);
  for (gsize i = 0; i < sampling->n_points; i++)
    weighted[i] =
        (SbStepPoint){ self->rest[i].time_s, 2 * sampling->weights[i] * self->rest[i].value };
  g_free (self->rest_phasors);
  self->rest_phasors =
      sb_fourier_transform (weighted, sampling->n_points, sampling->step_hz, sampling->n_bins);
  for (gsize i = 0; i < sampling->n_bins; i++)
    self->rest_amplitudes[i] = cabs (self->rest_phasors[i]);
}

static gboolean
is_summit (const double *amplitudes, gsize n_bins, gsize bin, gsize reach)
{
  for (gsize i = 1; i <= reach; i++)
    if (amplitudes[bin - i] >= amplitudes[bin] ||
        (bin + i < n_bins && amplitudes[bin + i] > amplitudes[bin]))
      return FALSE;
  return TRUE;
}

/* Of the parabola through a summit and its neighbours; `hz` is in bins. */
static SbSpectrumPeak
find_vertex (const double *amplitudes, gsize bin)
{
  const double slope = (amplitudes[bin + 1] - amplitudes[bin - 1]) / 2;
  const double shift = slope / (2 * amplitudes[bin] - amplitudes[bin - 1] - amplitudes[bin + 1]);

  return (SbSpectrumPeak){ (double) bin + shift, amplitudes[bin] + slope * shift / 2 };
}

/* Of the bins from `first` to before `end`. */
static double
find_median (const double *amplitudes, gsize first, gsize end)
{
  g_autoptr (GArray) numbers = g_array_new (FALSE, FALSE, sizeof (double));

  for (gsize i = first; i < end; i += SB_BINS_PER_CYCLE / 2)
    g_array_append_val (numbers, amplitudes[i]);
  return sb_noise_find_median (numbers);
}

/* In one bin, noise passes k times its median with a chance of 2 to the power of -k². */
static double
get_noise_factor (const SbSampling *sampling)
{
  return sqrt (log2 ((double) sampling->n_bins / FALSE_ALARM_CHANCE));
}

static SbSpectrumPeak
find_strongest (const Analysis *self)
{
  const gsize n_bins = self->sampling->n_bins;
  SbSpectrumPeak strongest = { 0 };

  for (gsize bin = SB_BINS_PER_CYCLE; bin + SB_BINS_PER_CYCLE / 2 < n_bins; bin++)
    if (is_summit (self->rest_amplitudes, n_bins, bin, 1))
      {
        const SbSpectrumPeak vertex = find_vertex (self->rest_amplitudes, bin);

        if (vertex.amplitude > strongest.amplitude)
          strongest = vertex;
      }
  return strongest;
}

/* By least squares, as Lomb and Scargle do. FALSE if the samples do not settle its phase. */
static gboolean
remove_tone (Analysis *self, double bin)
{
  const SbSampling *sampling = self->sampling;
  g_autofree double complex *turns = g_new (double complex, sampling->n_points);
  double complex sum = 0;
  double complex mirror = 0;
  double complex phasor;
  double determinant;

  for (gsize i = 0; i < sampling->n_points; i++)
    {
      turns[i] = cexp (-2 * G_PI * I * bin * sampling->step_hz * self->rest[i].time_s);
      sum += sampling->weights[i] * turns[i] * self->rest[i].value;
      mirror += sampling->weights[i] * turns[i] * turns[i];
    }
  determinant = 1 - pow (cabs (mirror), 2);
  if (determinant < MIN_DETERMINANT)
    return FALSE;

  phasor = 2 * (sum - mirror * conj (sum)) / determinant;
  for (gsize i = 0; i < sampling->n_points; i++)
    self->rest[i].value -= creal (phasor * conj (turns[i]));
  self->tones[self->n_tones++] = (Tone){ bin, phasor };
  return TRUE;
}

static void
remove_tones (Analysis *self)
{
  double least = self->rounding;

  transform_rest (self);
  while (self->n_tones < MAX_TONES)
    {
      const SbSpectrumPeak strongest = find_strongest (self);
      const double noise = find_median (self->rest_amplitudes, 0, self->sampling->n_bins);

      least = fmax (least, MIN_TONE_SHARE * strongest.amplitude);
      if (strongest.amplitude <= fmax (least, get_noise_factor (self->sampling) * noise) ||
          !remove_tone (self, strongest.hz))
        break;
      transform_rest (self);
    }
}

/* What a Hann window shows of a tone, that many bins away. */
static double
get_hann_response (double bins)
{
  const double cycles = fabs (bins) / SB_BINS_PER_CYCLE;

  if (cycles < 1e-6)
    return 1;
  if (fabs (cycles - 1) < 1e-6)
    return 0.5;
  return sin (G_PI * cycles) / (G_PI * cycles * (1 - cycles * cycles));
}

static GArray *
restore_tones (const Analysis *self)
{
  GArray *amplitudes = g_array_sized_new (FALSE, FALSE, sizeof (double), self->sampling->n_bins);

  for (gsize bin = 0; bin < self->sampling->n_bins; bin++)
    {
      double complex phasor = self->rest_phasors[bin];

      for (const Tone *tone = self->tones; tone < self->tones + self->n_tones; tone++)
        phasor += tone->phasor * get_hann_response ((double) bin - tone->bin);
      g_array_append_vals (amplitudes,
                           &(double){ cabs (phasor) > self->rounding ? cabs (phasor) : 0 }, 1);
    }
  return amplitudes;
}

/* Above the noise on both sides, so that no slope or shoulder counts. Below one cycle, the curve
 * only shows that the drift was taken out. */
static gboolean
stands_out (const Analysis *self, const double *amplitudes, gsize bin)
{
  const gsize n_bins = self->sampling->n_bins;
  const double limit = amplitudes[bin] / get_noise_factor (self->sampling);
  const gsize first = MAX (bin, FLOOR_REACH + SB_BINS_PER_CYCLE) - FLOOR_REACH;

  return find_median (amplitudes, first, bin - MAIN_LOBE) < limit &&
         find_median (amplitudes, bin + MAIN_LOBE, MIN (bin + FLOOR_REACH, n_bins)) < limit;
}

static gboolean
is_in_peak (const SbSpectrum *spectrum, gsize bin)
{
  for (guint i = 0; i < spectrum->n_peaks; i++)
    if (fabs (spectrum->peaks[i].hz / spectrum->step_hz - (double) bin) <= MAIN_LOBE)
      return TRUE;
  return FALSE;
}

/* What is no tone, such as a step, keeps its images while it is in the rest. Where they are strong,
 * one may even have been fitted in its place. */
static gboolean
may_be_image (const SbSpectrum *spectrum, const Analysis *self, gsize bin, double amplitude)
{
  for (gsize other = 0; other < self->sampling->n_bins; other++)
    {
      const gsize distance = MAX (bin, other) - MIN (bin, other);
      const double leakage =
          fmax (self->sampling->leakage[distance], self->sampling->leakage[bin + other]);
      double source = self->rest_amplitudes[other];

      if (leakage > STRONG_LEAKAGE && !is_in_peak (spectrum, other))
        source = fmax (source, g_array_index (spectrum->amplitudes, double, other));
      if (distance > MAIN_LOBE && source * leakage > IMAGE_SHARE * amplitude)
        return TRUE;
    }
  return FALSE;
}

static int
compare_heights (gconstpointer a, gconstpointer b, gpointer data)
{
  const double *amplitudes = data;
  const double difference = amplitudes[*(const gsize *) b] - amplitudes[*(const gsize *) a];

  return (difference > 0) - (difference < 0);
}

/* The bins of those that are above the noise of the whole, tallest first. */
static GArray *
list_summits (const Analysis *self, double *amplitudes)
{
  const gsize n_bins = self->sampling->n_bins;
  GArray *summits = g_array_new (FALSE, FALSE, sizeof (gsize));
  const double least = get_noise_factor (self->sampling) * find_median (amplitudes, 0, n_bins);

  for (gsize bin = FIRST_PEAK_BIN; bin + SB_BINS_PER_CYCLE / 2 < n_bins; bin++)
    if (amplitudes[bin] > least && is_summit (amplitudes, n_bins, bin, PEAK_REACH))
      g_array_append_val (summits, bin);
  g_array_sort_with_data (summits, compare_heights, amplitudes);
  return summits;
}

static void
find_peaks (SbSpectrum *spectrum, const Analysis *self)
{
  double *amplitudes = &g_array_index (spectrum->amplitudes, double, 0);
  g_autoptr (GArray) summits = list_summits (self, amplitudes);

  for (guint i = 0; i < summits->len && spectrum->n_peaks < SB_SPECTRUM_MAX_PEAKS; i++)
    {
      const gsize bin = g_array_index (summits, gsize, i);
      SbSpectrumPeak peak = find_vertex (amplitudes, bin);

      if (amplitudes[bin] < MIN_PEAK_SHARE * amplitudes[g_array_index (summits, gsize, 0)])
        break;
      peak.hz *= spectrum->step_hz;
      if (stands_out (self, amplitudes, bin) && !may_be_image (spectrum, self, bin, peak.amplitude))
        spectrum->peaks[spectrum->n_peaks++] = peak;
    }
}

static SbSpectrum *
analyse (const SbSampling *sampling)
{
  g_autofree SbStepPoint *rest = g_new (SbStepPoint, sampling->n_points);
  g_autofree double *rest_amplitudes = g_new (double, sampling->n_bins);
  Analysis analysis = { sampling, .rest = rest, .rest_amplitudes = rest_amplitudes };
  SbSpectrum *self = g_new (SbSpectrum, 1);

  for (gsize i = 0; i < sampling->n_points; i++)
    {
      rest[i] = sampling->points[i];
      rest[i].time_s -= sampling->middle_s;
      analysis.rounding = fmax (analysis.rounding, ROUNDING_SHARE * fabs (rest[i].value));
    }
  remove_tones (&analysis);
  *self = (SbSpectrum){ sampling->points[0].time_s, sampling->points[sampling->n_points - 1].time_s,
                        sampling->n_points, sampling->step_hz, restore_tones (&analysis) };
  find_peaks (self, &analysis);
  g_free (analysis.rest_phasors);
  return self;
}

SbSpectrum *
sb_spectrum_new (const SbStepPoint *points, gsize n_points)
{
  g_autofree SbStepPoint *finite = g_new (SbStepPoint, n_points);
  g_autoptr (SbSampling) sampling = NULL;
  gsize n_finite = 0;

  for (gsize i = 0; i < n_points; i++)
    if (isfinite (points[i].time_s) && isfinite (points[i].value))
      finite[n_finite++] = points[i];
  sampling = sb_sampling_new (finite, n_finite);
  return sampling != NULL ? analyse (sampling) : NULL;
}

void
sb_spectrum_free (SbSpectrum *self)
{
  g_array_unref (self->amplitudes);
  g_free (self);
}

double
sb_spectrum_get_top_hz (const SbSpectrum *self)
{
  return self->step_hz * (self->amplitudes->len - 1);
}
