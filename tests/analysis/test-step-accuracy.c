#include "tests/analysis/model.h"

#define N_SEEDS 20
#define MAX_OVERSHOOT_ERROR_PCT 2
#define MAX_TIME_ERROR 0.1

/* The settling time jumps by half a period when a peak just touches the band, and no reading can
 * tell which side that is on. Where it jumps within this margin, either answer is right. */
#define BAND_MARGIN 0.01
#define N_OTHER_BANDS 20

typedef struct
{
  const char *path;
  double noise;
  double quantum;
  int rise_samples;
} Condition;

static const Condition conditions[] = {
  { "/step/accuracy/clean-and-sparse", 0, 0, 10 },
  { "/step/accuracy/quantised", 0, 0.01, 30 },
  { "/step/accuracy/quiet-and-sparse", 0.002, 0.002, 12 },
  { "/step/accuracy/noisy", 0.005, 0.005, 30 },
  { "/step/accuracy/very-noisy", 0.01, 0.01, 100 },
};

/* 0 stands for the first order. */
static const double dampings[] = { 0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.2, 1.5 };

typedef struct
{
  double overshoot_pct;
  double rise;
  double settling;
  double steady;
} Errors;

static double
compare (double measured, double exact)
{
  g_assert_true (isfinite (measured));
  return fabs (measured / exact - 1);
}

static void
try_shape (const Condition *condition, double damping, Errors *worst)
{
  Model model = {
    .shape = damping > 0 ? second_order : first_order,
    .parameter = damping,
    .noise = condition->noise,
    .quantum = condition->quantum,
    .uneven = TRUE,
  };
  const SbStepFigures exact = model_solve (&model, 0.05);
  double others_s[N_OTHER_BANDS];

  for (int i = 0; i < N_OTHER_BANDS; i++)
    others_s[i] = model_solve (&model, 0.05 + BAND_MARGIN * (2.0 * i / (N_OTHER_BANDS - 1) - 1))
                      .settling_time_s;
  model.interval = exact.rise_time_s / TIME_UNIT_S / condition->rise_samples;
  for (guint32 i = 0; i < N_SEEDS; i++)
    {
      const double dead_s = i % 3 * 0.4 * TIME_UNIT_S;
      SbStepFigures figures;
      double settling;

      model.seed = i + (guint32) (damping * 10000);
      model.from = i % 4 < 2 ? 0 : 720;
      model.to = model.from + (i % 2 == 0 ? 90 : -1000);
      model.dead_time = dead_s / TIME_UNIT_S;
      model.length = model.dead_time + 3 * fmax (exact.settling_time_s / TIME_UNIT_S, 4);
      figures = model_analyse (&model, NULL);

      g_assert_cmphex (figures.doubts, ==, 0);
      g_assert_true (isfinite (figures.overshoot_pct));
      g_assert_cmpfloat (compare (figures.sample_rate_hz, 1 / (model.interval * TIME_UNIT_S)), <,
                         0.25);
      settling = compare (figures.settling_time_s, exact.settling_time_s + dead_s);
      for (gsize j = 0; j < G_N_ELEMENTS (others_s); j++)
        if (exact.overshoot_pct > 3 && fabs (others_s[j] - exact.settling_time_s) > TIME_UNIT_S)
          settling = fmin (settling, compare (figures.settling_time_s, others_s[j] + dead_s));

      worst->overshoot_pct =
          fmax (worst->overshoot_pct, fabs (figures.overshoot_pct - exact.overshoot_pct));
      worst->rise = fmax (worst->rise, compare (figures.rise_time_s, exact.rise_time_s));
      worst->settling = fmax (worst->settling, settling);
      worst->steady = fmax (worst->steady, fabs (figures.steady_error / (model.to - model.from)));
    }
}

static void
test_accuracy (gconstpointer condition)
{
  Errors worst = { 0 };

  for (gsize i = 0; i < G_N_ELEMENTS (dampings); i++)
    try_shape (condition, dampings[i], &worst);
  g_test_message ("worst: overshoot %.2f points, rise %.1f %%, settling %.1f %%, steady %.2f %%",
                  worst.overshoot_pct, 100 * worst.rise, 100 * worst.settling, 100 * worst.steady);
  g_assert_cmpfloat (worst.overshoot_pct, <, MAX_OVERSHOOT_ERROR_PCT);
  g_assert_cmpfloat (worst.rise, <, MAX_TIME_ERROR);
  g_assert_cmpfloat (worst.settling, <, MAX_TIME_ERROR);
  g_assert_cmpfloat (worst.steady, <, 0.01);
}

static void
test_steady_error (void)
{
  const Model model = { second_order,     0.4,
                        .from = 50,       .to = -150,
                        .shortfall = 0.3, .noise = 0.002,
                        .interval = 0.05, .length = 30 };
  const SbStepFigures exact = model_solve (&model, 0.05);
  const SbStepFigures figures = model_analyse (&model, NULL);

  g_assert_cmpfloat_with_epsilon (figures.steady_error, -60, 0.5);
  g_assert_cmpfloat_with_epsilon (figures.overshoot_pct, exact.overshoot_pct, 1);
  g_assert_cmpfloat (compare (figures.rise_time_s, exact.rise_time_s), <, 0.05);
  g_assert_cmpfloat (compare (figures.settling_time_s, exact.settling_time_s), <, 0.05);
  g_assert_cmphex (figures.doubts, ==, SB_STEP_DOUBT_NOT_REACHED);
}

/* In so long a record, single readings leave the band again and again. */
static void
test_noise_is_no_response (void)
{
  Model model = { first_order, .to = 1, .noise = 0.018, .interval = 0.02, .length = 60 };

  for (model.seed = 0; model.seed < 40; model.seed++)
    {
      const SbStepFigures figures = model_analyse (&model, NULL);

      g_assert_cmpfloat (figures.overshoot_pct, <, MAX_OVERSHOOT_ERROR_PCT);
      g_assert_cmpfloat (compare (figures.settling_time_s, 3 * TIME_UNIT_S), <, 0.15);
    }
}

static double
rippling (double time, double height)
{
  return first_order (time, 0) * (1 + height * sin (3 * time));
}

static void
test_ripple_is_no_overshoot (void)
{
  const Model model = { rippling, 0.03, .to = 1, .noise = 0.001, .interval = 0.05, .length = 30 };

  g_assert_cmpfloat (model_analyse (&model, NULL).overshoot_pct, ==, 0);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_set_nonfatal_assertions ();
  for (gsize i = 0; i < G_N_ELEMENTS (conditions); i++)
    g_test_add_data_func (conditions[i].path, &conditions[i], test_accuracy);
  g_test_add_func ("/step/steady-error", test_steady_error);
  g_test_add_func ("/step/noise-is-no-response", test_noise_is_no_response);
  g_test_add_func ("/step/ripple-is-no-overshoot", test_ripple_is_no_overshoot);
  return g_test_run ();
}
