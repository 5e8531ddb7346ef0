#include "widgets/ticks.h"

#include <math.h>

static void
test_round_step (void)
{
  static const double cases[][2] = {
    { 1, 1 },           { 1.01, 2 },    { 2.5, 5 },   { 5.1, 10 },
    { 0.3 - 0.1, 0.2 }, { 3e-7, 5e-7 }, { 7e8, 1e9 },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    g_assert_cmpfloat_with_epsilon (sb_ticks_round_step (cases[i][0]) / cases[i][1], 1, 1e-12);
}

static void
test_includes_ends (void)
{
  const SbTicks ticks = sb_ticks_make (-0.3, 0.3, 0.1);

  g_assert_cmpint (ticks.count, ==, 7);
  g_assert_cmpint (ticks.decimals, ==, 1);
  g_assert_cmpfloat (sb_ticks_get (&ticks, 3), ==, 0);
}

static void
test_no_range (void)
{
  g_assert_cmpint (sb_ticks_make (1, 1, 1).count, ==, 0);
  g_assert_cmpint (sb_ticks_make (2, 1, 1).count, ==, 0);
  g_assert_cmpint (sb_ticks_make (NAN, 1, 1).count, ==, 0);
  g_assert_cmpint (sb_ticks_make (-G_MAXDOUBLE, G_MAXDOUBLE, 1).count, ==, 0);
  g_assert_cmpint (sb_ticks_fit (0, 0, 100, 20, 10).count, ==, 0);
}

static void
test_fit (void)
{
  const double tight_px = 10;
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);

  for (int i = 0; i < 20000; i++)
    {
      const double span = pow (10, g_rand_double_range (rand, -5, 8));
      const double low = span * g_rand_double_range (rand, -20, 20);
      const int length_px = g_rand_int_range (rand, 1, 300);
      const SbTicks ticks = sb_ticks_fit (low, low + span, length_px, 30, tight_px);

      g_assert_cmpint (ticks.count, >=, length_px >= 2 * tight_px ? 2 : 1);
      if (ticks.count > 1)
        g_assert_cmpfloat (ticks.step / span * length_px, >=, tight_px - 1e-6);

      for (int j = 0; j < ticks.count; j++)
        {
          const double value = sb_ticks_get (&ticks, j);
          const double digits = value * pow (10, ticks.decimals);

          g_assert_cmpfloat_with_epsilon ((value - low) / span, 0.5, 0.5 + 1e-6);
          /* Its label is exact. */
          g_assert_cmpfloat_with_epsilon (digits, round (digits), 1e-4);
        }
    }
}

static void
test_format (void)
{
  static const struct
  {
    double value;
    int decimals;
    const char *unit;
    const char *text;
  } cases[] = {
    { 1.26, 1, "A", "1.3 A" },        { -90, 0, "°", "−90°" }, { 41, 0, "°C", "41 °C" },
    { -0.004, 2, NULL, "0.00" },      { 12, -3, "", "12" },    { NAN, 2, "V", "—" },
    { -2e15, 2, NULL, "−2.000e+15" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *text = sb_ticks_format (cases[i].value, cases[i].decimals, cases[i].unit);

      g_assert_cmpstr (text, ==, cases[i].text);
    }
}

static void
test_clock (void)
{
  g_assert_cmpfloat (sb_ticks_make_clock (0, 100, 7).step, ==, 10);
  g_assert_cmpfloat (sb_ticks_make_clock (0, 100, 11).step, ==, 15);
  g_assert_cmpfloat (sb_ticks_make_clock (0, 1000, 90).step, ==, 120);
  g_assert_cmpfloat (sb_ticks_make_clock (0, 1e5, 4000).step, ==, 7200);
  g_assert_cmpint (sb_ticks_make_clock (50, 200, 40).count, ==, 3);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/ticks/round-step", test_round_step);
  g_test_add_func ("/ticks/includes-ends", test_includes_ends);
  g_test_add_func ("/ticks/no-range", test_no_range);
  g_test_add_func ("/ticks/fit", test_fit);
  g_test_add_func ("/ticks/format", test_format);
  g_test_add_func ("/ticks/clock", test_clock);
  return g_test_run ();
}
