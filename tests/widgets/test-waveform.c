#include "widgets/waveform.h"

#include <math.h>

/* A waveform beside a plain array of all that it was given. */
typedef struct
{
  SbWaveform *waveform;
  GArray *entries;
  GRand *rand;
  gsize capacity;
  double time_s;
} Model;

static SbWaveformEntry
get_entry (const Model *model, guint64 index)
{
  return g_array_index (model->entries, SbWaveformEntry, index);
}

/* One time in eight repeats, as when samples arrive in a burst. */
static void
grow (Model *model, int n_samples)
{
  for (int i = 0; i < n_samples; i++)
    {
      SbWaveformEntry entry;

      model->time_s += g_rand_int_range (model->rand, 0, 8) / 1024.0;
      entry = (SbWaveformEntry){ model->time_s, g_rand_double_range (model->rand, -100, 100) };
      sb_waveform_append (model->waveform, entry.time_s, entry.value);
      g_array_append_val (model->entries, entry);
      if (g_rand_int_range (model->rand, 0, 1500) == 0)
        {
          entry.value = NAN;
          sb_waveform_append_gap (model->waveform);
          g_array_append_val (model->entries, entry);
        }
    }
}

static void
check_query (const Model *model, guint64 from, double before_s, gboolean stop_at_gap)
{
  SbExtremes expected = SB_EXTREMES_EMPTY;
  SbExtremes found = SB_EXTREMES_EMPTY;
  guint64 index = sb_waveform_get_begin (model->waveform);

  while (index < model->entries->len && get_entry (model, index).time_s < before_s)
    index++;
  g_assert_cmpuint (sb_waveform_find (model->waveform, before_s), ==, index);

  for (index = from; index < model->entries->len; index++)
    {
      const SbWaveformEntry entry = get_entry (model, index);

      if (entry.time_s >= before_s || (stop_at_gap && isnan (entry.value)))
        break;
      expected.low = fmin (expected.low, entry.value);
      expected.high = fmax (expected.high, entry.value);
    }
  g_assert_cmpuint (sb_waveform_scan (model->waveform, from, before_s, stop_at_gap, &found), ==,
                    index);
  g_assert_cmpfloat (found.low, ==, expected.low);
  g_assert_cmpfloat (found.high, ==, expected.high);
}

/* The times are those of entries, so that every step is whole. */
static void
check_statistics (const Model *model, double from_s, double to_s, gboolean held)
{
  const SbStatistics found = sb_waveform_measure (model->waveform, from_s, to_s, held);
  double duration_s = 0;
  double sum = 0;
  double squares = 0;

  for (guint64 i = sb_waveform_find (model->waveform, from_s) + 1;
       i < model->entries->len && get_entry (model, i).time_s <= to_s; i++)
    {
      const SbWaveformEntry a = get_entry (model, i - 1);
      const SbWaveformEntry b = get_entry (model, i);
      const double last = held ? a.value : b.value;

      if (isnan (a.value + b.value))
        continue;
      duration_s += b.time_s - a.time_s;
      sum += (b.time_s - a.time_s) * (a.value + last) / 2;
      squares += (b.time_s - a.time_s) * (a.value * a.value + last * last) / 2;
    }
  if (duration_s == 0)
    return;
  g_assert_cmpfloat_with_epsilon (found.mean, sum / duration_s, 1e-9);
  g_assert_cmpfloat_with_epsilon (found.rms, sqrt (squares / duration_s), 1e-9);
}

static void
check_model (Model *model)
{
  const guint end = model->entries->len;
  const guint begin = end - MIN (end, model->capacity);

  g_assert_cmpuint (sb_waveform_get_begin (model->waveform), ==, begin);
  g_assert_cmpuint (sb_waveform_get_end (model->waveform), ==, end);
  check_query (model, begin, INFINITY, FALSE);

  for (int i = 0; i < 24; i++)
    {
      const guint from = g_rand_int_range (model->rand, begin, end);
      const guint to = g_rand_int_range (model->rand, from, end);

      g_assert_cmpfloat (sb_waveform_get_entry (model->waveform, from).time_s, ==,
                         get_entry (model, from).time_s);
      check_query (model, from, get_entry (model, to).time_s, i % 2);
      check_statistics (model, get_entry (model, from).time_s, get_entry (model, to).time_s, i % 2);
    }
}

static void
test_reference (void)
{
  static const gsize capacities[] = { 1, 7, 512, 513, 5000, 70000, G_MAXSIZE };

  for (gsize i = 0; i < G_N_ELEMENTS (capacities); i++)
    {
      g_autoptr (SbWaveform) waveform = sb_waveform_new (capacities[i]);
      g_autoptr (GArray) entries = g_array_new (FALSE, FALSE, sizeof (SbWaveformEntry));
      g_autoptr (GRand) rand = g_rand_new_with_seed (i);
      Model model = { waveform, entries, rand, capacities[i] };

      for (int n_samples = 1; n_samples < 60000; n_samples += n_samples / 2 + 1)
        {
          grow (&model, n_samples);
          check_model (&model);
        }
    }
}

static void
test_change_capacity (void)
{
  g_autoptr (SbWaveform) waveform = sb_waveform_new (G_MAXSIZE);
  g_autoptr (GArray) entries = g_array_new (FALSE, FALSE, sizeof (SbWaveformEntry));
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);
  Model model = { waveform, entries, rand, 100 };
  guint64 begin;

  grow (&model, 40000);
  sb_waveform_set_capacity (waveform, model.capacity);
  check_model (&model);

  /* What was dropped stays dropped, and nothing more goes until the new room is used up. */
  begin = sb_waveform_get_begin (waveform);
  model.capacity = 30000;
  sb_waveform_set_capacity (waveform, model.capacity);
  grow (&model, 29000);
  g_assert_cmpuint (sb_waveform_get_begin (waveform), ==, begin);
  check_query (&model, begin, INFINITY, FALSE);
  grow (&model, 5000);
  check_model (&model);
}

static void
test_empty (void)
{
  g_autoptr (SbWaveform) waveform = sb_waveform_new (10);
  const SbExtremes extremes = sb_waveform_get_extremes (waveform, -1, 1);
  SbWaveformEntry sample;

  g_assert_cmpfloat (extremes.low, >, extremes.high);
  sb_waveform_append_gap (waveform);
  g_assert_cmpuint (sb_waveform_get_end (waveform), ==, 0);
  g_assert_false (sb_waveform_get_last (waveform, NULL, NULL));
  g_assert_false (sb_waveform_get_nearest (waveform, 0, 1, &sample));
}

static void
test_gaps (void)
{
  g_autoptr (SbWaveform) waveform = sb_waveform_new (10);
  double time_s;
  double value;

  sb_waveform_append (waveform, 1, 10);
  sb_waveform_append (waveform, 2, NAN);
  sb_waveform_append (waveform, 3, INFINITY);
  sb_waveform_append (waveform, NAN, 5);
  sb_waveform_append_gap (waveform);
  g_assert_cmpuint (sb_waveform_get_end (waveform), ==, 2);
  g_assert_true (sb_waveform_ends_in_gap (waveform));
  g_assert_true (sb_waveform_get_last (waveform, &time_s, &value));
  g_assert_cmpfloat (time_s, ==, 1);
  g_assert_cmpfloat (value, ==, 10);

  sb_waveform_append (waveform, 4, 20);
  g_assert_false (sb_waveform_ends_in_gap (waveform));
  g_assert_true (isnan (sb_waveform_interpolate (waveform, 2, 3)));
}

static void
test_time_goes_back (void)
{
  g_autoptr (SbWaveform) waveform = sb_waveform_new (10);

  sb_waveform_append (waveform, 5, 1);
  sb_waveform_append (waveform, 4, 2);
  g_assert_cmpfloat (sb_waveform_get_entry (waveform, 1).time_s, ==, 5);
  g_assert_cmpfloat (sb_waveform_get_entry (waveform, 1).value, ==, 2);
}

static void
test_between_samples (void)
{
  g_autoptr (SbWaveform) waveform = sb_waveform_new (10);
  SbWaveformEntry sample;
  SbExtremes extremes;

  sb_waveform_append (waveform, 0, 0);
  sb_waveform_append (waveform, 4, 40);
  sb_waveform_append_gap (waveform);
  sb_waveform_append (waveform, 10, -5);

  extremes = sb_waveform_get_extremes (waveform, 1, 3);
  g_assert_cmpfloat (extremes.low, ==, 10);
  g_assert_cmpfloat (extremes.high, ==, 30);
  extremes = sb_waveform_get_extremes (waveform, 5, 9);
  g_assert_cmpfloat (extremes.low, >, extremes.high);

  g_assert_true (sb_waveform_get_nearest (waveform, 1.9, 0, &sample));
  g_assert_cmpfloat (sample.value, ==, 0);
  g_assert_true (sb_waveform_get_nearest (waveform, 4.2, 0.5, &sample));
  g_assert_cmpfloat (sample.value, ==, 40);
  g_assert_false (sb_waveform_get_nearest (waveform, 7, 0.5, &sample));
  g_assert_false (sb_waveform_get_nearest (waveform, -1, 0.5, &sample));
}

/* 10 for a second at 1 kHz, then 2 for three seconds at 1 Hz, and after a gap -4 for one more. */
static void
test_uneven_statistics (void)
{
  g_autoptr (SbWaveform) waveform = sb_waveform_new (G_MAXSIZE);
  SbStatistics found;

  for (int i = 0; i <= 1000; i++)
    sb_waveform_append (waveform, i / 1000.0, 10);
  for (int i = 1; i <= 4; i++)
    sb_waveform_append (waveform, i, 2);
  sb_waveform_append (waveform, 5, NAN);
  sb_waveform_append (waveform, 50, -4);
  sb_waveform_append (waveform, 51, -4);

  found = sb_waveform_measure (waveform, -9, 99, FALSE);
  g_assert_cmpfloat (found.min, ==, -4);
  g_assert_cmpfloat (found.max, ==, 10);
  g_assert_cmpfloat_with_epsilon (found.mean, (10 + 3 * 2 - 4) / 5.0, 1e-12);
  g_assert_cmpfloat_with_epsilon (found.rms, sqrt ((100 + 3 * 4 + 16) / 5.0), 1e-12);
  g_assert_cmpfloat_with_epsilon (sb_waveform_measure (waveform, 0.5005, 1.5, FALSE).mean,
                                  (4.995 + 1) / 0.9995, 1e-12);
  g_assert_cmpfloat_with_epsilon (sb_waveform_measure (waveform, 3, 53, TRUE).mean,
                                  (2 - 3 * 4) / 4.0, 1e-12);
  g_assert_true (isnan (sb_waveform_measure (waveform, 10, 20, FALSE).max));
  g_assert_true (isnan (sb_waveform_measure (waveform, 10, 20, TRUE).mean));
}

static void
test_quiet_after_loud (void)
{
  g_autoptr (SbWaveform) waveform = sb_waveform_new (G_MAXSIZE);
  const int n_samples = g_test_slow () ? 10000000 : 600000;
  SbStatistics found;

  for (int i = 0; i <= n_samples; i++)
    sb_waveform_append (waveform, i, i < 1000 ? 1e12 : i % 2 ? 3e-3 : -1e-3);
  found = sb_waveform_measure (waveform, 1000, n_samples, FALSE);
  g_assert_cmpfloat_with_epsilon (found.mean, 1e-3, 1e-15);
  g_assert_cmpfloat_with_epsilon (found.rms, sqrt (5e-6), 1e-15);
}

static void
test_detail (void)
{
  g_autoptr (SbWaveform) waveform = sb_waveform_new (100);

  for (int i = 0; i < 100; i++)
    sb_waveform_append (waveform, i, i);
  sb_waveform_set_coverage (waveform, 10, 90, 50);
  g_assert_cmpfloat (sb_waveform_measure (waveform, 60, 80, FALSE).mean, ==, 70);
  g_assert_cmpfloat (sb_waveform_measure (waveform, 40, 80, FALSE).min, ==, 40);
  g_assert_true (isnan (sb_waveform_measure (waveform, 40, 80, FALSE).mean));
  g_assert_true (isnan (sb_waveform_measure (waveform, 5, 80, FALSE).min));
  g_assert_true (isnan (sb_waveform_measure (waveform, 60, 95, FALSE).max));

  sb_waveform_supply_statistics (waveform, 40, 80, &(SbStatistics){ 1, 4, 2, 3 });
  g_assert_cmpfloat (sb_waveform_measure (waveform, 40, 80, FALSE).rms, ==, 3);
  g_assert_cmpint (sb_waveform_get_detail (waveform, 40, 81), ==, SB_DETAIL_OUTLINE);

  sb_waveform_clear (waveform);
  for (int i = 0; i < 110; i++)
    sb_waveform_append (waveform, i, i);
  g_assert_cmpint (sb_waveform_get_detail (waveform, 10, 99), ==, SB_DETAIL_FULL);
  g_assert_cmpint (sb_waveform_get_detail (waveform, 9, 99), ==, SB_DETAIL_PARTIAL);
}

static void
test_supplied_reading (void)
{
  g_autoptr (SbWaveform) waveform = sb_waveform_new (100);

  sb_waveform_append (waveform, 0, 5);
  sb_waveform_append (waveform, 2, -5);
  sb_waveform_append_gap (waveform);
  sb_waveform_append (waveform, 4, 5);
  g_assert_cmpfloat (sb_waveform_read (waveform, 0), ==, 5);

  sb_waveform_supply_reading (waveform, 1, 0.25);
  g_assert_cmpfloat (sb_waveform_read (waveform, 1), ==, 0.25);
  g_assert_cmpfloat (sb_waveform_read (waveform, 1.5), ==, 5);
  sb_waveform_supply_reading (waveform, 1, NAN);
  g_assert_cmpfloat (sb_waveform_read (waveform, 1), ==, 5);
  g_assert_true (isnan (sb_waveform_read (waveform, 3)));
  /* The first extreme may come after the first sample. */
  sb_waveform_supply_reading (waveform, -1, 0.25);
  g_assert_cmpfloat (sb_waveform_read (waveform, -1), ==, 0.25);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/series/reference", test_reference);
  g_test_add_func ("/series/change-capacity", test_change_capacity);
  g_test_add_func ("/series/empty", test_empty);
  g_test_add_func ("/series/gaps", test_gaps);
  g_test_add_func ("/series/time-goes-back", test_time_goes_back);
  g_test_add_func ("/series/between-samples", test_between_samples);
  g_test_add_func ("/series/uneven-statistics", test_uneven_statistics);
  g_test_add_func ("/series/quiet-after-loud", test_quiet_after_loud);
  g_test_add_func ("/series/detail", test_detail);
  g_test_add_func ("/series/supplied-reading", test_supplied_reading);
  return g_test_run ();
}
