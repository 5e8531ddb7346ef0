#include "app/core/analysis/fourier.h"
#include "app/core/analysis/pairs.h"
#include "app/core/analysis/rotation.h"
#include "app/core/analysis/spectrum.h"

#include <math.h>

#define N_SEEDS 20
#define SPAN_S 10
#define NOISE 0.05

/* The time of a sample, or NAN if it is lost. */
typedef double (*Clock) (GRand *rand, guint index);

typedef struct
{
  const char *name;
  Clock clock;
  double top_hz; /* what it must reach, and not pass by much */
} Pattern;

static const SbSpectrumPeak tones[] = { { 7.31, 2 }, { 23.77, 0.5 }, { 41.13, 0.1 } };

static double
tick_evenly (GRand *rand, guint index)
{
  return index * 0.01;
}

static double
tick_with_jitter (GRand *rand, guint index)
{
  return (index + g_rand_double_range (rand, -0.45, 0.45)) * 0.01;
}

static double
lose_a_third (GRand *rand, guint index)
{
  return g_rand_double (rand) < 1.0 / 3 ? NAN : index * 0.01;
}

static double
lose_every_fifth (GRand *rand, guint index)
{
  return index % 5 == 0 ? NAN : index * 0.01;
}

static double
tick_with_gap (GRand *rand, guint index)
{
  return index > 350 && index < 600 ? NAN : index * 0.01;
}

/* For 80 ms of every 200. */
static double
tick_in_bursts (GRand *rand, guint index)
{
  return index % 20 >= 8 ? NAN : index * 0.01;
}

/* Four at a time, 100 times a second. */
static double
tick_in_clumps (GRand *rand, guint index)
{
  return floor (index / 4.0) * 0.01 + index % 4 * 1e-4;
}

static const Pattern patterns[] = {
  { "even", tick_evenly, 50 },      { "jitter", tick_with_jitter, 50 },
  { "lost", lose_a_third, 50 },     { "every-fifth", lose_every_fifth, 50 },
  { "gap", tick_with_gap, 50 },     { "bursts", tick_in_bursts, 50 },
  { "clumps", tick_in_clumps, 50 },
};

static double
draw_noise (GRand *rand)
{
  const double radius = sqrt (-2 * log (1 - g_rand_double (rand)));

  return radius * cos (2 * G_PI * g_rand_double (rand));
}

static double
play_tones (double time_s)
{
  double value = 5000 - 30 * time_s;

  for (gsize i = 0; i < G_N_ELEMENTS (tones); i++)
    value += tones[i].amplitude * sin (2 * G_PI * tones[i].hz * time_s + (double) i);
  return value;
}

static double
stay_level (double time_s)
{
  return 36.6;
}

static double
take_step (double time_s)
{
  return time_s < 3 ? 0 : 100 * (1 - exp ((3 - time_s) / 0.05));
}

static GArray *
sample (Clock clock, double (*signal) (double time_s), double noise, guint32 seed)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
  GArray *points = g_array_new (FALSE, FALSE, sizeof (SbStepPoint));

  for (guint i = 0;; i++)
    {
      const double time_s = clock (rand, i);

      if (time_s > SPAN_S)
        return points;
      if (!isnan (time_s))
        g_array_append_vals (
            points, &(SbStepPoint){ time_s, signal (time_s) + noise * draw_noise (rand) }, 1);
    }
}

static SbSpectrum *
analyse (const GArray *points)
{
  return sb_spectrum_new ((const SbStepPoint *) points->data, points->len);
}

static void
assert_tones (const SbSpectrum *spectrum)
{
  g_assert_cmpuint (spectrum->n_peaks, ==, G_N_ELEMENTS (tones));
  for (guint i = 0; i < spectrum->n_peaks; i++)
    {
      g_assert_cmpfloat_with_epsilon (spectrum->peaks[i].hz, tones[i].hz, 0.02);
      g_assert_cmpfloat_with_epsilon (spectrum->peaks[i].amplitude, tones[i].amplitude, 0.02);
    }
}

static void
test_transform (void)
{
  g_autoptr (GArray) points = sample (tick_with_jitter, take_step, 10, 1);
  g_autofree double complex *sums =
      sb_fourier_transform ((const SbStepPoint *) points->data, points->len, 0.37, 256);

  for (guint bin = 0; bin < 256; bin++)
    {
      double complex sum = 0;

      for (guint i = 0; i < points->len; i++)
        {
          const SbStepPoint *point = &g_array_index (points, SbStepPoint, i);

          sum += point->value * cexp (-2 * G_PI * I * 0.37 * bin * point->time_s);
        }
      g_assert_cmpfloat (cabs (sums[bin] - sum), <, 1e-5 * cabs (sums[0]));
    }
}

static void
test_tones (gconstpointer data)
{
  const Pattern *pattern = data;

  for (guint32 seed = 0; seed < N_SEEDS; seed++)
    {
      g_autoptr (GArray) points = sample (pattern->clock, play_tones, seed > 0 ? NOISE : 0, seed);
      g_autoptr (SbSpectrum) spectrum = analyse (points);

      assert_tones (spectrum);
      g_assert_cmpfloat_with_epsilon (sb_spectrum_get_top_hz (spectrum), pattern->top_hz, 2);

      /* Nor does the curve show an image. */
      for (guint bin = 0; bin < spectrum->amplitudes->len; bin++)
        {
          double distance_hz = INFINITY;

          for (gsize i = 0; i < G_N_ELEMENTS (tones); i++)
            distance_hz = fmin (distance_hz, fabs (bin * spectrum->step_hz - tones[i].hz));
          if (distance_hz > 0.5)
            g_assert_cmpfloat (g_array_index (spectrum->amplitudes, double, bin), <, 0.03);
        }
    }
}

static void
test_no_tones (gconstpointer data)
{
  const Pattern *pattern = data;

  for (guint32 seed = 0; seed < N_SEEDS; seed++)
    {
      const double noise = seed > 0 ? NOISE : 0;
      g_autoptr (GArray) level = sample (pattern->clock, stay_level, noise, seed);
      g_autoptr (GArray) step = sample (pattern->clock, take_step, noise, seed);
      g_autoptr (SbSpectrum) of_level = analyse (level);
      g_autoptr (SbSpectrum) of_step = analyse (step);

      g_assert_cmpuint (of_level->n_peaks, ==, 0);
      g_assert_cmpuint (of_step->n_peaks, ==, 0);
    }
}

static void
test_long_gap (void)
{
  g_autoptr (GArray) points = sample (tick_evenly, play_tones, NOISE, 1);
  g_autoptr (SbSpectrum) spectrum = NULL;

  g_array_append_vals (points, &(SbStepPoint){ SPAN_S, NAN }, 1);
  for (guint i = 0; i < 100; i++)
    g_array_append_vals (points, &(SbStepPoint){ 3600 + i * 0.01, 0 }, 1);
  spectrum = analyse (points);
  assert_tones (spectrum);
  g_assert_cmpfloat_with_epsilon (spectrum->to_s, SPAN_S, 0.02);
}

static void
test_too_few (void)
{
  g_autoptr (GArray) points = sample (tick_evenly, play_tones, 0, 1);

  g_assert_null (sb_spectrum_new (NULL, 0));
  g_assert_null (sb_spectrum_new ((const SbStepPoint *) points->data, 31));
  for (guint i = 0; i < points->len; i++)
    g_array_index (points, SbStepPoint, i).time_s = 1;
  g_assert_null (analyse (points));
}

static double
turn_backwards (double time_s)
{
  return -90 * time_s + 0.5 * sin (40 * time_s);
}

static double
swing (double time_s)
{
  return 30 * sin (5 * time_s) + 20 * time_s;
}

static double
speed_up (double time_s)
{
  return 90 * time_s + time_s * time_s;
}

static void
test_rotation (void)
{
  static const struct
  {
    double (*angle) (double time_s);
    SbRotationKind kind;
  } cases[] = {
    { stay_level, SB_ROTATION_RESTS },      { swing, SB_ROTATION_REVERSES },
    { speed_up, SB_ROTATION_VARIES },       { take_step, SB_ROTATION_VARIES },
    { turn_backwards, SB_ROTATION_STEADY },
  };
  g_autoptr (GArray) none = g_array_new (FALSE, FALSE, sizeof (SbStepPoint));
  g_autoptr (GArray) speeds = sample (lose_a_third, stay_level, NOISE, 1);

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GArray) angles = sample (tick_with_gap, cases[i].angle, 0.01, 1);
      const SbRotation rotation = sb_rotation_measure (angles, speeds, 0, SPAN_S, 60);

      g_assert_cmpint (rotation.kind, ==, cases[i].kind);
      if (rotation.kind == SB_ROTATION_STEADY)
        g_assert_cmpfloat_with_epsilon (rotation.turns_per_s, 1.5, 0.001);
      else
        g_assert_true (isnan (rotation.turns_per_s));
    }
  g_assert_cmpfloat_with_epsilon (sb_rotation_measure (none, speeds, 0, SPAN_S, 360).turns_per_s,
                                  36.6 / 360, 1e-4);
  g_assert_cmpint (sb_rotation_measure (none, speeds, 20, 30, 360).kind, ==, SB_ROTATION_UNKNOWN);
}

static void
test_pairs (void)
{
  static const SbStepPoint dense[] = { { 1, 10 }, { 2, 20 }, { 2, NAN }, { 4, 40 },
                                       { 5, 50 }, { 6, 60 }, { 7, 70 } };
  static const SbStepPoint sparse[] = {
    { 0, 1 }, { 1.5, 2 }, { 2, 3 }, { 3, 4 }, { 4, 5 }, { 8, 6 }
  };
  static const SbPair expected[] = { { 15, 2 }, { 20, 3 }, { 40, 5 } };
  g_autoptr (GArray) xs = g_array_new (FALSE, FALSE, sizeof (SbStepPoint));
  g_autoptr (GArray) ys = g_array_new (FALSE, FALSE, sizeof (SbStepPoint));
  g_autoptr (GArray) pairs = NULL;
  g_autoptr (GArray) swapped = NULL;

  g_array_append_vals (xs, dense, G_N_ELEMENTS (dense));
  g_array_append_vals (ys, sparse, G_N_ELEMENTS (sparse));
  pairs = sb_pairs_match (xs, ys);
  swapped = sb_pairs_match (ys, xs);
  g_assert_cmpmem (pairs->data, pairs->len * sizeof (SbPair), expected, sizeof expected);
  g_assert_cmpuint (swapped->len, ==, pairs->len);
  g_assert_cmpfloat (g_array_index (swapped, SbPair, 0).y, ==, 15);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/spectrum/transform", test_transform);
  for (gsize i = 0; i < G_N_ELEMENTS (patterns); i++)
    {
      g_autofree char *with = g_strconcat ("/spectrum/tones/", patterns[i].name, NULL);
      g_autofree char *without = g_strconcat ("/spectrum/no-tones/", patterns[i].name, NULL);

      g_test_add_data_func (with, &patterns[i], test_tones);
      g_test_add_data_func (without, &patterns[i], test_no_tones);
    }
  g_test_add_func ("/spectrum/long-gap", test_long_gap);
  g_test_add_func ("/spectrum/too-few", test_too_few);
  g_test_add_func ("/spectrum/rotation", test_rotation);
  g_test_add_func ("/spectrum/pairs", test_pairs);
  return g_test_run ();
}
