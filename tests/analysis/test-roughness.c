/* What is taken out of rough readings, and what must be left in. */
#include "app/core/analysis/ripple.h"
#include "app/core/analysis/spikes.h"
#include "app/core/analysis/step-cost.h"
#include "app/core/analysis/step-mean.h"

#define SPEED_DPS 360.0
#define LAG_S 0.02
#define INTERVAL_S 0.001

/* A step whose speed swings by 13 % at that order: in truth, or only as it is reported. */
static GArray *
make_step (double order, gboolean is_real, double decay_s)
{
  GArray *motion = g_array_new (FALSE, FALSE, sizeof (SbMotionPoint));
  double angle_deg = 0;

  for (int i = 0; i < 1500; i++)
    {
      double time_s = i * INTERVAL_S;
      double mean_dps = SPEED_DPS * (1 - exp (-time_s / LAG_S));
      double speed_dps =
          mean_dps * (1 + 0.13 * exp (-time_s / decay_s) * sin (order * angle_deg * G_PI / 180));

      sb_motion_append (motion, time_s, speed_dps, angle_deg);
      angle_deg += (is_real ? speed_dps : mean_dps) * INTERVAL_S;
    }
  return motion;
}

static void
assert_smooth (const GArray *motion)
{
  for (guint i = 0; i < motion->len; i++)
    {
      const SbMotionPoint *point = &g_array_index (motion, SbMotionPoint, i);

      g_assert_cmpfloat_with_epsilon (point->speed_dps / SPEED_DPS,
                                      1 - exp (-point->time_s / LAG_S), 0.015);
    }
}

static void
test_ripple (void)
{
  static const double orders[] = { 7, 23.6, 24, 84 };

  for (guint i = 0; i < 2 * G_N_ELEMENTS (orders); i++)
    {
      g_autoptr (GArray) motion = make_step (orders[i / 2], i % 2, INFINITY);
      SbRipple ripple = sb_ripple_find (motion);

      g_assert_cmpfloat_with_epsilon (ripple.order, orders[i / 2], 0.03);
      g_assert_cmpint (ripple.is_real, ==, i % 2);
      g_assert_true (sb_ripple_remove (&ripple, motion));
      assert_smooth (motion);
    }
}

static void
test_late_angles (void)
{
  g_autoptr (GArray) motion = make_step (24, FALSE, INFINITY);
  SbRipple ripple = { 24 };

  for (guint i = 200; i < motion->len - 10; i += 97)
    g_array_index (motion, SbMotionPoint, i).angle_deg += 5;
  g_assert_true (sb_ripple_remove (&ripple, motion));
  assert_smooth (motion);
}

static void
test_ringing_is_no_ripple (void)
{
  g_autoptr (GArray) motion = make_step (24, TRUE, 0.8);
  g_autoptr (GArray) derived = sb_motion_derive_speeds (motion, SPEED_DPS);

  g_assert_cmpfloat (sb_ripple_find (motion).order, ==, 0);
  g_assert_null (derived);
}

static GArray *
make_points (const double *values, guint n_values, double first_s)
{
  GArray *points = g_array_new (FALSE, FALSE, sizeof (SbStepPoint));

  for (guint i = 0; i < n_values; i++)
    g_array_append_vals (points, &(SbStepPoint){ first_s + i * INTERVAL_S, values[i] }, 1);
  return points;
}

static void
test_spikes (void)
{
  static const struct
  {
    double values[10];
    guint n_spikes;
  } cases[] = {
    { { 0, 6, 1, 0.3, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2 }, 0 }, /* a quick loop on a slow bus */
    { { 0, 32, 3, 2, 1, 0.2, 0.2, 0.2, 0.2, 0.2 }, 1 },
    { { 0, 1, 1, 0.2, 0.2, 0.2, 6, 0.2, -32, 0.2 }, 2 },
    { { 0, 5, 3, -3, -5, 0, 5, 3, -3, -5 }, 0 }, /* a sine of five samples */
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GArray) points = make_points (cases[i].values, 10, 0);

      sb_spikes_remove (points, 10);
      g_assert_cmpuint (points->len, ==, 10 - cases[i].n_spikes);
    }
}

static void
test_gaps (void)
{
  static const double ones[10] = { 1, 1, 1, 1, 1, 1, 1, 1, 1, 1 };
  g_autoptr (GArray) pool = g_array_new (FALSE, FALSE, sizeof (SbStepPoint));

  for (guint i = 0; i < 3; i++)
    {
      g_autoptr (GArray) points = make_points (ones, 10, (i * 2 % 3) * 10 * INTERVAL_S);

      sb_step_pool_add (pool, points, 0, 1);
      g_assert_false (sb_step_has_gap (pool, INTERVAL_S, 8 * INTERVAL_S));
      g_assert_cmpint (sb_step_has_gap (pool, INTERVAL_S, 25 * INTERVAL_S), ==, i == 1);
    }
}

static void
test_costs (void)
{
  static const struct
  {
    double costs[5];
    double others[5];
    guint n;
    SbCostsVerdict verdict;
  } cases[] = {
    { { 10, 11, 10 }, { 20, 21, 19 }, 3, SB_COSTS_LOWER },
    { { 10, 11, 10 }, { 40, 900, INFINITY }, 3, SB_COSTS_LOWER },
    { { 19.5, 19.5, 19.5 }, { 20, 20, 20 }, 3, SB_COSTS_NOT_LOWER },
    { { 12, 22, 16 }, { 25, 15, 22 }, 3, SB_COSTS_UNSURE },
    { { 10, 600, 10 }, { 40, 40, 40 }, 3, SB_COSTS_UNSURE },
    { { 10, 600, 10, 11, 10 }, { 40, 40, 40, 40, 40 }, 5, SB_COSTS_LOWER },
    { { 10, 600, 10, 500, 10 }, { 40, 40, 40, 40, 40 }, 5, SB_COSTS_UNSURE },
    { { 10, INFINITY, 10, 10, 10 }, { 40, 40, 40, 40, 40 }, 5, SB_COSTS_NOT_LOWER },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    g_assert_cmpint (sb_step_costs_compare (cases[i].costs, cases[i].others, cases[i].n), ==,
                     cases[i].verdict);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/roughness/ripple", test_ripple);
  g_test_add_func ("/roughness/late-angles", test_late_angles);
  g_test_add_func ("/roughness/ringing-is-no-ripple", test_ringing_is_no_ripple);
  g_test_add_func ("/roughness/spikes", test_spikes);
  g_test_add_func ("/roughness/gaps", test_gaps);
  g_test_add_func ("/roughness/costs", test_costs);
  return g_test_run ();
}
