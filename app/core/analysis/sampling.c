#include "app/core/analysis/sampling.h"

#include "app/core/analysis/fourier.h"
#include "app/core/analysis/noise.h"

/* The fringes of a longer gap would leave every frequency in doubt. */
#define MAX_GAP_SHARE (1.0 / 3)
#define MIN_CYCLES 8
/* These two bound the cost, which tight bursts would otherwise set. */
#define MAX_CYCLES_PER_POINT 2
#define MAX_BINS (1 << 18)
/* An image this strong cannot be told from its tone. */
#define ALIAS_SHARE 0.95
#define MAIN_LOBE_SHARE 0.5

static double
get_interval_s (const SbSampling *self, gsize index)
{
  return self->points[index].time_s - self->points[index - 1].time_s;
}

/* The index of the point that ends it. */
static gsize
find_longest_gap (const SbSampling *self)
{
  gsize longest = 1;

  for (gsize i = 2; i < self->n_points; i++)
    if (get_interval_s (self, i) > get_interval_s (self, longest))
      longest = i;
  return longest;
}

/* Up to half the usual rate, which lost samples do not lower. */
static gsize
count_bins (const SbSampling *self)
{
  g_autoptr (GArray) intervals = g_array_sized_new (FALSE, FALSE, sizeof (double), self->n_points);
  double cycles;

  for (gsize i = 1; i < self->n_points; i++)
    g_array_append_vals (intervals, &(double){ get_interval_s (self, i) }, 1);
  cycles = fmin (self->span_s / sb_noise_find_median (intervals) / 2,
                 MAX_CYCLES_PER_POINT * (double) self->n_points);
  return (gsize) fmin (cycles * SB_BINS_PER_CYCLE + 1, MAX_BINS);
}

static void
weigh (SbSampling *self)
{
  g_autofree SbStepPoint *window = g_new (SbStepPoint, self->n_points);
  g_autofree double complex *sums = NULL;
  double total = 0;

  for (gsize i = 0; i < self->n_points; i++)
    {
      const double time_s = self->points[i].time_s - self->middle_s;

      window[i] = (SbStepPoint){ time_s, 1 + cos (2 * G_PI * time_s / self->span_s) };
      total += window[i].value;
    }
  sums = sb_fourier_transform (window, self->n_points, self->step_hz, 2 * self->n_bins);

  self->weights = g_renew (double, self->weights, self->n_points);
  for (gsize i = 0; i < self->n_points; i++)
    self->weights[i] = window[i].value / total;
  self->leakage = g_renew (double, self->leakage, 2 * self->n_bins);
  for (gsize i = 0; i < 2 * self->n_bins; i++)
    self->leakage[i] = cabs (sums[i]) / total;
}

/* Samples that come in tight bursts are worth no more than one for each burst. */
static void
stop_below_aliases (SbSampling *self)
{
  const gsize end = 2 * self->n_bins;
  gsize bin = 0;

  while (bin < end && self->leakage[bin] > MAIN_LOBE_SHARE)
    bin++;
  while (bin < end && self->leakage[bin] < ALIAS_SHARE)
    bin++;
  self->n_bins = bin / 2;
}

static gboolean
try_stretch (SbSampling *self, double longest_gap_s)
{
  self->span_s = self->points[self->n_points - 1].time_s - self->points[0].time_s;
  self->middle_s = self->points[0].time_s + self->span_s / 2;
  if (longest_gap_s > MAX_GAP_SHARE * self->span_s)
    return FALSE;
  self->step_hz = 1 / (SB_BINS_PER_CYCLE * self->span_s);
  self->n_bins = count_bins (self);
  weigh (self);
  stop_below_aliases (self);
  return self->n_bins >= MIN_CYCLES * SB_BINS_PER_CYCLE;
}

SbSampling *
sb_sampling_new (const SbStepPoint *points, gsize n_points)
{
  g_autoptr (SbSampling) self = g_new (SbSampling, 1);

  *self = (SbSampling){ points, n_points };
  while (self->n_points >= SB_SAMPLING_MIN_POINTS)
    {
      const gsize gap = find_longest_gap (self);

      if (get_interval_s (self, gap) <= 0)
        break;
      if (try_stretch (self, get_interval_s (self, gap)))
        return g_steal_pointer (&self);

      /* Goes on with the larger side. */
      if (2 * gap <= self->n_points)
        self->points += gap;
      self->n_points = MAX (gap, self->n_points - gap);
    }
  return NULL;
}

void
sb_sampling_free (SbSampling *self)
{
  g_free (self->weights);
  g_free (self->leakage);
  g_free (self);
}
