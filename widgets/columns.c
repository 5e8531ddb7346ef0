#include "widgets/columns.h"

#include <math.h>

/* Up to this many samples a column, it is quicker to go through them than to search. */
#define MAX_SPARSE_SAMPLES 4

typedef struct
{
  const SbWaveform *waveform;
  GArray *spans;
  double slack_s;
  guint64 index;   /* the next entry */
  double carried;  /* where the line enters the next span, or NAN */
  gboolean joined; /* whether it comes from the last span */
} Walk;

SbColumnGrid
sb_column_grid_make (double end_s, double span_s, int n_columns)
{
  const int n_steps = MAX (n_columns - 1, 1);
  const double column_s = span_s / n_steps;

  return (SbColumnGrid){ floor (end_s / column_s) - n_steps, column_s, n_steps + 1 };
}

static void
add_span (Walk *walk, int column, SbExtremes extremes)
{
  const SbColumnSpan span = { extremes, column, !walk->joined };

  if (extremes.low <= extremes.high)
    g_array_append_val (walk->spans, span);
}

/* Returns TRUE if the run ended at a gap, and not at the column's edge. */
static gboolean
take_run (Walk *walk, int column, double edge_s)
{
  SbExtremes extremes = SB_EXTREMES_EMPTY;
  gboolean at_gap = FALSE;

  sb_extremes_add (&extremes, walk->carried);
  walk->carried = sb_waveform_skim (walk->waveform, &walk->index, edge_s, walk->slack_s, &extremes);
  if (isnan (walk->carried))
    {
      at_gap = walk->index < sb_waveform_get_end (walk->waveform) &&
               sb_waveform_get_entry (walk->waveform, walk->index).time_s < edge_s;
      walk->carried = at_gap ? NAN : sb_waveform_interpolate (walk->waveform, walk->index, edge_s);
      sb_extremes_add (&extremes, walk->carried);
    }

  add_span (walk, column, extremes);
  walk->joined = !isnan (walk->carried);
  if (at_gap)
    walk->index++;
  return at_gap;
}

/* The extremes become two points, since one span from low to high would bridge the gaps. */
static void
take_remaining_runs (Walk *walk, int column, double edge_s)
{
  SbExtremes rest = SB_EXTREMES_EMPTY;

  walk->index = sb_waveform_scan (walk->waveform, walk->index, edge_s, FALSE, &rest);
  if (rest.low > rest.high)
    return;
  add_span (walk, column, (SbExtremes){ rest.low, rest.low });
  add_span (walk, column, (SbExtremes){ rest.high, rest.high });

  walk->carried = sb_waveform_get_entry (walk->waveform, walk->index - 1).value;
  take_run (walk, column, edge_s);
}

/* Takes whole columns from @column on for as long as the line is unbroken. Returns the next. */
static int
follow_line (Walk *walk, const SbColumnGrid *grid, int column)
{
  const guint64 end = sb_waveform_get_end (walk->waveform);
  guint n_spans = walk->spans->len;
  guint64 index = walk->index;
  SbWaveformEntry a;
  SbWaveformEntry b;

  if (isnan (walk->carried))
    return column;
  a = sb_waveform_get_entry (walk->waveform, index - 1);
  b = sb_waveform_get_entry (walk->waveform, index);
  g_array_set_size (walk->spans, n_spans + grid->n_columns - column);
  for (; column < grid->n_columns; column++)
    {
      const double edge_s = sb_column_grid_get_edge_s (grid, column + 1);
      SbExtremes extremes = { walk->carried, walk->carried };

      while (b.time_s < edge_s && !isnan (b.value) && index + 1 < end)
        {
          sb_extremes_add (&extremes, b.value);
          a = b;
          b = sb_waveform_get_entry (walk->waveform, ++index);
        }
      if (b.time_s < edge_s || isnan (b.value))
        break;
      walk->index = index;
      walk->carried = a.value + (b.value - a.value) * ((edge_s - a.time_s) / (b.time_s - a.time_s));
      sb_extremes_add (&extremes, walk->carried);
      g_array_index (walk->spans, SbColumnSpan, n_spans++) =
          (SbColumnSpan){ extremes, column, !walk->joined };
      walk->joined = TRUE;
    }
  g_array_set_size (walk->spans, n_spans);
  return column;
}

void
sb_columns_collect (const SbWaveform *waveform, const SbColumnGrid *grid, GArray *spans)
{
  const double start_s = sb_column_grid_get_edge_s (grid, 0);
  Walk walk = { .waveform = waveform,
                .spans = spans,
                .slack_s = SB_COLUMN_SLACK * grid->column_s,
                .index = sb_waveform_find (waveform, start_s) };
  const guint64 stop =
      sb_waveform_find (waveform, sb_column_grid_get_edge_s (grid, grid->n_columns));
  const gboolean is_sparse = stop - walk.index <= MAX_SPARSE_SAMPLES * (guint64) grid->n_columns;

  g_array_set_size (spans, 0);
  walk.carried = sb_waveform_interpolate (waveform, walk.index, start_s);

  for (int column = 0; column < grid->n_columns; column++)
    {
      double edge_s;
      int n_runs = 0;

      if (is_sparse)
        column = follow_line (&walk, grid, column);
      if (column == grid->n_columns)
        break;
      edge_s = sb_column_grid_get_edge_s (grid, column + 1);
      while (n_runs < SB_COLUMN_MAX_RUNS && take_run (&walk, column, edge_s))
        n_runs++;
      if (n_runs == SB_COLUMN_MAX_RUNS)
        take_remaining_runs (&walk, column, edge_s);
    }
}

static void
absorb (SbColumnSpan *span, const SbColumnSpan *neighbour)
{
  sb_extremes_add (&span->extremes, neighbour->extremes.low);
  sb_extremes_add (&span->extremes, neighbour->extremes.high);
}

/* Takes at most a column from either side of a gap narrower than @n_columns. */
static void
widen_once (GArray *spans, int n_columns)
{
  SbColumnSpan *all = (SbColumnSpan *) (gpointer) spans->data;
  guint n_kept = 0;

  for (guint i = 0; i < spans->len; i++)
    {
      if (all[i].starts_run && n_kept > 0)
        {
          if (all[i].column - all[n_kept - 1].column <= n_columns && !all[n_kept - 1].starts_run)
            {
              n_kept--;
              absorb (&all[n_kept - 1], &all[n_kept]);
            }
          if (all[i].column - all[n_kept - 1].column <= n_columns && i + 1 < spans->len &&
              !all[i + 1].starts_run)
            {
              i++;
              absorb (&all[i], &all[i - 1]);
              all[i].starts_run = TRUE;
            }
        }
      all[n_kept++] = all[i];
    }
  g_array_set_size (spans, n_kept);
}

void
sb_columns_widen_gaps (GArray *spans, int n_columns)
{
  for (int width = 1; width <= n_columns; width++)
    widen_once (spans, width);
}
