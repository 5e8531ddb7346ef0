#pragma once

#include "widgets/waveform.h"

G_BEGIN_DECLS

/* How many unbroken runs are told apart in one column. Of any further ones only the highest and
 * lowest sample are kept, so that a trace full of gaps still has a bounded cost. */
#define SB_COLUMN_MAX_RUNS 4

/* Dense samples within this share of a column's right edge may count for the next column, unless
 * they stand out from their own. */
#define SB_COLUMN_SLACK 0.125

/* Pixel columns on a time axis. Their edges are whole multiples of column_s, so that a sample
 * stays with the same neighbours while the view scrolls, and noise does not shimmer. */
typedef struct
{
  double first;
  double column_s;
  int n_columns;
} SbColumnGrid;

/* What one unbroken run of a waveform covers in one column, up to the column's edges. */
typedef struct
{
  SbExtremes extremes;
  int column;
  gboolean starts_run; /* not joined to the span before it */
} SbColumnSpan;

/* The grid includes both ends of the view. */
SbColumnGrid sb_column_grid_make (double end_s, double span_s, int n_columns);

/* The time at the left edge of @column. */
static inline double
sb_column_grid_get_edge_s (const SbColumnGrid *self, int column)
{
  return (self->first + column) * self->column_s;
}

/* The same columns, for times that are to be shown later by @offset_s. */
static inline SbColumnGrid
sb_column_grid_shift (const SbColumnGrid *self, double offset_s)
{
  return (SbColumnGrid){ self->first - offset_s / self->column_s, self->column_s, self->n_columns };
}

/* In columns from the grid's left edge. */
static inline double
sb_column_grid_locate (const SbColumnGrid *self, double time_s)
{
  return time_s / self->column_s - self->first;
}

/* Replaces the contents of @spans, an array of SbColumnSpan, from left to right. */
void sb_columns_collect (const SbWaveform *waveform, const SbColumnGrid *grid, GArray *spans);

/* Clears @n_columns at each gap that is too narrow to show, by merging the spans beside it into
 * their neighbours. No extreme is lost or moves further than that. */
void sb_columns_widen_gaps (GArray *spans, int n_columns);

G_END_DECLS
