#include "widgets/columns.h"

#include <math.h>

#define N_COLUMNS 100

/* A column a second, from time 0. */
static const SbColumnGrid grid = { 0, 1, N_COLUMNS };

static GArray *
collect (const SbWaveform *waveform)
{
  GArray *spans = g_array_new (FALSE, FALSE, sizeof (SbColumnSpan));

  sb_columns_collect (waveform, &grid, spans);
  return spans;
}

static SbWaveform *
make_noise (guint32 seed, double period_s, int gap_odds)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
  SbWaveform *waveform = sb_waveform_new (G_MAXSIZE);
  double time_s = -5;

  while (time_s < N_COLUMNS + 5)
    {
      time_s += g_rand_double_range (rand, 0, 2 * period_s);
      sb_waveform_append (waveform, time_s, g_rand_double_range (rand, -1, 1));
      if (gap_odds > 0 && g_rand_int_range (rand, 0, gap_odds) == 0)
        sb_waveform_append_gap (waveform);
    }
  return waveform;
}

/* By brute force: the samples between two times, and the lines that cross those. */
static SbExtremes
measure (const SbWaveform *waveform, double from_s, double before_s)
{
  SbExtremes extremes = SB_EXTREMES_EMPTY;
  const double edges_s[] = { from_s, before_s };
  SbWaveformEntry a = { -INFINITY, NAN };

  for (guint64 i = 0; i < sb_waveform_get_end (waveform); i++)
    {
      const SbWaveformEntry b = sb_waveform_get_entry (waveform, i);

      if (b.time_s >= from_s && b.time_s < before_s)
        sb_extremes_add (&extremes, b.value);
      for (gsize j = 0; j < G_N_ELEMENTS (edges_s); j++)
        if (a.time_s < edges_s[j] && b.time_s >= edges_s[j])
          sb_extremes_add (&extremes, a.value + (b.value - a.value) * (edges_s[j] - a.time_s) /
                                                    (b.time_s - a.time_s));
      a = b;
    }
  return extremes;
}

static SbExtremes
merge_spans (const GArray *spans, int first_column, int last_column)
{
  SbExtremes extremes = SB_EXTREMES_EMPTY;

  for (guint i = 0; i < spans->len; i++)
    {
      const SbColumnSpan *span = &g_array_index (spans, SbColumnSpan, i);

      if (span->column < first_column || span->column > last_column)
        continue;
      sb_extremes_add (&extremes, span->extremes.low);
      sb_extremes_add (&extremes, span->extremes.high);
    }
  return extremes;
}

static void
test_reference (void)
{
  static const double periods_s[] = { 0.02, 0.3, 1, 7 };
  static const int gap_odds[] = { 0, 1, 3, 50 };

  for (gsize i = 0; i < G_N_ELEMENTS (periods_s); i++)
    for (gsize j = 0; j < G_N_ELEMENTS (gap_odds); j++)
      {
        g_autoptr (SbWaveform) waveform = make_noise (10 * i + j, periods_s[i], gap_odds[j]);
        g_autoptr (GArray) spans = collect (waveform);

        g_assert_cmpuint (spans->len, <=, (SB_COLUMN_MAX_RUNS + 3) * N_COLUMNS);
        for (int column = 0; column < N_COLUMNS; column++)
          {
            /* Only dense samples may use the slack. */
            const double slack_s = periods_s[i] < SB_COLUMN_SLACK ? SB_COLUMN_SLACK : 0;
            const SbExtremes least = measure (waveform, column, column + 1 - slack_s);
            const SbExtremes most = measure (waveform, column - slack_s, column + 1);
            const SbExtremes found = merge_spans (spans, column, column);

            g_assert_cmpfloat (found.low, <=, least.low + 1e-9);
            g_assert_cmpfloat (found.low, >=, most.low - 1e-9);
            g_assert_cmpfloat (found.high, >=, least.high - 1e-9);
            g_assert_cmpfloat (found.high, <=, most.high + 1e-9);
          }
      }
}

/* However near to an edge they are, on either side. */
static void
test_spikes_keep_their_column (void)
{
  g_autoptr (SbWaveform) waveform = sb_waveform_new (G_MAXSIZE);
  g_autoptr (GArray) spans = NULL;

  for (int i = 0; i < 1000 * N_COLUMNS; i++)
    {
      const int column = i / 1000;
      const int place = column % 4 == 0 ? 997 - column : 2 + column;

      sb_waveform_append (waveform, i / 1000.0, column % 2 == 0 && i % 1000 == place ? 3 : i % 2);
    }
  spans = collect (waveform);
  for (int column = 0; column < N_COLUMNS; column++)
    g_assert_cmpfloat (merge_spans (spans, column, column).high, ==, column % 2 == 0 ? 3 : 1);
}

static void
test_narrow_gap (void)
{
  g_autoptr (SbWaveform) waveform = sb_waveform_new (10);

  sb_waveform_append (waveform, 0, 1);
  sb_waveform_append (waveform, 50.4, 1);
  sb_waveform_append_gap (waveform);
  sb_waveform_append (waveform, 50.6, 9);
  sb_waveform_append (waveform, N_COLUMNS, 9);

  for (int width = 1; width <= 3; width++)
    {
      g_autoptr (GArray) spans = collect (waveform);

      g_assert_cmpuint (spans->len, ==, N_COLUMNS + 1);
      sb_columns_widen_gaps (spans, width);
      for (guint i = 1; i < spans->len; i++)
        {
          const SbColumnSpan *span = &g_array_index (spans, SbColumnSpan, i);

          g_assert_cmpfloat (span->extremes.low, ==, span->extremes.high);
          g_assert_cmpint (span->starts_run, ==, span->extremes.low != span[-1].extremes.low);
          if (span->starts_run)
            g_assert_cmpint (span->column - span[-1].column, >, width);
        }
    }
}

static void
test_widening_keeps_extremes (void)
{
  for (int seed = 0; seed < 60; seed++)
    {
      const int width = 1 + seed % 3;
      g_autoptr (SbWaveform) waveform = make_noise (seed, 0.2, 1 + seed);
      g_autoptr (GArray) spans = collect (waveform);
      g_autoptr (GArray) widened = collect (waveform);

      sb_columns_widen_gaps (widened, width);
      for (guint i = 0; i < spans->len; i++)
        {
          const SbColumnSpan *span = &g_array_index (spans, SbColumnSpan, i);
          const SbExtremes near = merge_spans (widened, span->column - width, span->column + width);

          g_assert_cmpfloat (near.low, <=, span->extremes.low);
          g_assert_cmpfloat (near.high, >=, span->extremes.high);
        }
    }
}

static void
test_grid (void)
{
  for (int i = 0; i < 1000; i++)
    {
      const double end_s = 100 + i * 0.00731;
      const SbColumnGrid moved = sb_column_grid_make (end_s, 10, 640);

      g_assert_cmpfloat (moved.first, ==, round (moved.first));
      g_assert_cmpint (moved.n_columns, ==, 640);
      g_assert_cmpfloat (sb_column_grid_get_edge_s (&moved, 0), <=, end_s - 10 + 1e-9);
      g_assert_cmpfloat (sb_column_grid_get_edge_s (&moved, 640), >, end_s);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/columns/reference", test_reference);
  g_test_add_func ("/columns/spikes-keep-their-column", test_spikes_keep_their_column);
  g_test_add_func ("/columns/narrow-gap", test_narrow_gap);
  g_test_add_func ("/columns/widening-keeps-extremes", test_widening_keeps_extremes);
  g_test_add_func ("/columns/grid", test_grid);
  return g_test_run ();
}
