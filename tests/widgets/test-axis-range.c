#include "widgets/axis-range.h"

#include <math.h>

static void
test_holds_data (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);
  SbAxisRange range = { 0 };

  for (int i = 0; i < 20000; i++)
    {
      const double span = pow (10, g_rand_double_range (rand, -4, 6));
      const double low = span * g_rand_double_range (rand, -3, 3);
      const SbExtremes data = { low, low + span };
      SbAxisRange again;

      sb_axis_range_autoscale (&range, data, 0.01);
      g_assert_cmpfloat (range.low, <=, data.low);
      g_assert_cmpfloat (range.high, >=, data.high);
      g_assert_cmpfloat (range.high - range.low, >=, 0.01);
      g_assert_cmpfloat (range.high - range.low, <, 2.5 * fmax (span, 0.01));

      again = range;
      sb_axis_range_autoscale (&again, data, 0.01);
      g_assert_cmpmem (&again, sizeof again, &range, sizeof range);
    }
}

static void
test_steady (void)
{
  SbAxisRange range = { 0 };
  SbAxisRange first;

  sb_axis_range_autoscale (&range, SB_EXTREMES_EMPTY, 1);
  g_assert_false (sb_axis_range_is_set (&range));

  sb_axis_range_autoscale (&range, (SbExtremes){ -10, 10 }, 1);
  first = range;
  sb_axis_range_autoscale (&range, (SbExtremes){ -7, 10.5 }, 1);
  sb_axis_range_autoscale (&range, SB_EXTREMES_EMPTY, 1);
  g_assert_cmpmem (&range, sizeof range, &first, sizeof first);
}

static void
test_flat_and_huge (void)
{
  static const SbExtremes cases[] = { { 0, 0 }, { 1e20, 1e20 }, { -G_MAXDOUBLE, G_MAXDOUBLE } };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      SbAxisRange range = { 0 };

      sb_axis_range_autoscale (&range, cases[i], 0);
      g_assert_true (sb_axis_range_is_set (&range));
      g_assert_true (isfinite (range.high - range.low));
    }
}

static void
test_zoom_and_pan (void)
{
  SbAxisRange range = { 0, 100 };

  sb_axis_range_zoom (&range, 2, 0.25);
  g_assert_cmpfloat (range.low, ==, 12.5);
  g_assert_cmpfloat (range.high, ==, 62.5);
  sb_axis_range_pan (&range, -0.5);
  g_assert_cmpfloat (range.low, ==, -12.5);
  g_assert_cmpfloat (range.high, ==, 37.5);

  sb_axis_range_zoom (&range, 1e300, 0.5);
  g_assert_true (sb_axis_range_is_set (&range));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/axis-range/holds-data", test_holds_data);
  g_test_add_func ("/axis-range/steady", test_steady);
  g_test_add_func ("/axis-range/flat-and-huge", test_flat_and_huge);
  g_test_add_func ("/axis-range/zoom-and-pan", test_zoom_and_pan);
  return g_test_run ();
}
