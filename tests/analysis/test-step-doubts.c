#include "tests/analysis/model.h"

/* Raises no doubt; each test changes one thing. Its steepest slope is 2730 a second. */
static const Model good = { second_order,     0.5,          .to = 100,     .noise = 0.003,
                            .interval = 0.03, .length = 20, .uneven = TRUE };

static void
expect (Model model, const SbStepLimits *limits, SbStepDoubts mask, SbStepDoubts doubts)
{
  for (model.seed = 0; model.seed < 10; model.seed++)
    g_assert_cmphex (model_analyse (&model, limits).doubts & mask, ==, doubts);
}

#define expect_only(model, limits, doubts)                                                         \
  expect (model, limits, (1 << SB_STEP_N_DOUBTS) - 1, doubts)
#define expect_among(model, doubt) expect (model, NULL, doubt, doubt)

static void
test_not_settled (void)
{
  Model model = good;
  SbStepFigures figures;

  expect_only (model, NULL, 0);
  model.parameter = 0.01;
  expect_only (model, NULL, SB_STEP_DOUBT_NOT_SETTLED);
  figures = model_analyse (&model, NULL);
  g_assert_true (isnan (figures.settling_time_s) && isnan (figures.steady_error));
  g_assert_cmpfloat_with_epsilon (figures.overshoot_pct, 97, 2);

  /* Cut off at the peak, which is flat but no plateau. */
  model = good;
  model.length = 3.6;
  expect_only (model, NULL, SB_STEP_DOUBT_NOT_SETTLED);
  g_assert_true (isnan (model_analyse (&model, NULL).overshoot_pct));
  model.shape = first_order;
  expect_only (model, NULL, SB_STEP_DOUBT_NOT_SETTLED);
}

static void
test_not_reached (void)
{
  Model model = good;

  model.shape = first_order;
  model.shortfall = 0.07;
  expect_only (model, NULL, 0);
  model.shortfall = 0.13;
  expect_only (model, NULL, SB_STEP_DOUBT_NOT_REACHED);
}

static void
test_no_travel (void)
{
  const double shortfalls[] = { 0.95, 1, 2 };
  Model model = good;

  for (gsize i = 0; i < G_N_ELEMENTS (shortfalls); i++)
    {
      SbStepFigures figures;

      model.shortfall = shortfalls[i];
      expect_only (model, NULL, SB_STEP_DOUBT_NOT_REACHED);
      figures = model_analyse (&model, NULL);
      g_assert_true (isnan (figures.rise_time_s) && isnan (figures.overshoot_pct) &&
                     isnan (figures.settling_time_s));
      g_assert_cmpfloat_with_epsilon (figures.steady_error, 100 * shortfalls[i], 0.5);
    }
}

static void
test_few_samples (void)
{
  Model model = good;

  model.interval = 0.18;
  model.uneven = FALSE;
  expect_only (model, NULL, 0);
  model.interval = 0.5;
  expect_only (model, NULL, SB_STEP_DOUBT_FEW_SAMPLES);
}

static void
test_small_step (void)
{
  Model model = good;

  model.noise = 0.01;
  expect_only (model, NULL, 0);
  model.noise = 0.04;
  expect_among (model, SB_STEP_DOUBT_SMALL_STEP);
  model.noise_memory = 0.7;
  expect_among (model, SB_STEP_DOUBT_SMALL_STEP);

  model.noise = 0;
  model.quantum = 0.02;
  expect_only (model, NULL, 0);
  model.quantum = 0.1;
  expect_among (model, SB_STEP_DOUBT_SMALL_STEP);
}

/* A first-order loop whose slope is limited until it has come the share @knee of the way. */
static double
saturating (double time, double knee)
{
  const double slope = 0.25;

  if (slope * time < knee)
    return slope * time;
  return knee < 1 ? 1 - (1 - knee) * exp ((knee - slope * time) / (1 - knee)) : 1;
}

static void
test_straight_rise (void)
{
  Model model = good;

  model.shape = saturating;
  model.parameter = 1;
  expect_only (model, NULL, SB_STEP_DOUBT_LIMITED);
  model.parameter = 0.7;
  expect_only (model, NULL, SB_STEP_DOUBT_LIMITED);
  model.length = 2.6;
  expect_among (model, SB_STEP_DOUBT_LIMITED);

  /* Evenly spaced values that are no sign of quantisation. */
  expect_only (((Model){ saturating, 1, .to = -5, .interval = 0.25, .length = 20 }), NULL,
               SB_STEP_DOUBT_LIMITED);
}

static void
test_known_limits (void)
{
  Model back = good;

  expect_only (good, (&(SbStepLimits){ 4000, 130, 4, 5 }), 0);
  expect_only (good, (&(SbStepLimits){ NAN, NAN, 4, NAN }), 0);
  expect_only (good, (&(SbStepLimits){ 2750, NAN, NAN, NAN }), SB_STEP_DOUBT_LIMITED);
  expect_only (good, (&(SbStepLimits){ NAN, 116, NAN, NAN }), SB_STEP_DOUBT_LIMITED);
  expect_only (good, (&(SbStepLimits){ NAN, NAN, 4.9, 5 }), SB_STEP_DOUBT_LIMITED);

  back.from = 100;
  back.to = 0;
  expect_only (back, (&(SbStepLimits){ NAN, 100, NAN, NAN }), 0);
  back.to = -100;
  expect_only (back, (&(SbStepLimits){ NAN, 130, NAN, NAN }), SB_STEP_DOUBT_LIMITED);
}

static void
test_no_data (void)
{
  const SbStepPoint points[] = { { 0.2, 1 }, { NAN, 1 }, { 0.1, INFINITY }, { 0, 0 }, { 0.2, 1 } };
  SbStepFigures figures = sb_step_analyse (NULL, 0, 0, 1, NULL);

  g_assert_cmphex (figures.doubts, ==, SB_STEP_DOUBT_NOT_SETTLED | SB_STEP_DOUBT_FEW_SAMPLES);
  g_assert_true (isnan (figures.sample_rate_hz) && isnan (figures.steady_error));

  figures = sb_step_analyse (points, G_N_ELEMENTS (points), 0, 1, NULL);
  g_assert_cmphex (figures.doubts, ==, SB_STEP_DOUBT_NOT_SETTLED | SB_STEP_DOUBT_FEW_SAMPLES);
  g_assert_cmpfloat_with_epsilon (figures.sample_rate_hz, 5, 1e-9);

  figures = sb_step_analyse (points, G_N_ELEMENTS (points), 1, 1, NULL);
  g_assert_cmphex (figures.doubts, ==, SB_STEP_DOUBT_SMALL_STEP);
  g_assert_true (isnan (figures.rise_time_s));
}

static void
test_nonsense (void)
{
  const double odd[] = { 0, 1, -1, 1e-300, 1e300, -G_MAXDOUBLE, INFINITY, NAN };
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);

  for (int i = 0; i < 3000; i++)
    {
      SbStepPoint points[40];
      const int n_points = g_rand_int_range (rand, 0, G_N_ELEMENTS (points));
      SbStepFigures figures;

      for (int j = 0; j < n_points; j++)
        {
          points[j] = (SbStepPoint){ g_rand_double_range (rand, -0.2, 1), g_rand_double (rand) };
          if (g_rand_int_range (rand, 0, 4) < i % 4)
            points[j].value = odd[g_rand_int_range (rand, 0, 2 + i % 7)];
          if (g_rand_int_range (rand, 0, 20) == 0)
            points[j].time_s = odd[g_rand_int_range (rand, 0, G_N_ELEMENTS (odd))];
        }
      figures = sb_step_analyse (points, n_points, 0, odd[1 + i % 2], NULL);
      g_assert_false (figures.rise_time_s < 0 || figures.overshoot_pct < 0 ||
                      figures.settling_time_s < 0);
    }
}

static void
test_names (void)
{
  const char *names[] = { "not-settled", "not-reached", "few-samples",
                          "small-step",  "limited",     "rough" };

  G_STATIC_ASSERT (G_N_ELEMENTS (names) == SB_STEP_N_DOUBTS);
  for (int i = 0; i < SB_STEP_N_DOUBTS; i++)
    {
      g_assert_cmpstr (sb_step_doubt_get_name (1 << i), ==, names[i]);
      g_assert_true (g_str_has_suffix (sb_step_doubt_describe (1 << i), "."));
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_set_nonfatal_assertions ();
  g_test_add_func ("/step/doubts/not-settled", test_not_settled);
  g_test_add_func ("/step/doubts/not-reached", test_not_reached);
  g_test_add_func ("/step/doubts/no-travel", test_no_travel);
  g_test_add_func ("/step/doubts/few-samples", test_few_samples);
  g_test_add_func ("/step/doubts/small-step", test_small_step);
  g_test_add_func ("/step/doubts/straight-rise", test_straight_rise);
  g_test_add_func ("/step/doubts/known-limits", test_known_limits);
  g_test_add_func ("/step/doubts/no-data", test_no_data);
  g_test_add_func ("/step/doubts/nonsense", test_nonsense);
  g_test_add_func ("/step/doubts/names", test_names);
  return g_test_run ();
}
