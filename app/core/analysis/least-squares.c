#include "app/core/analysis/least-squares.h"

#include <math.h>

#define SPARE_POINTS 4
#define MIN_PIVOT 1e-6

void
sb_least_squares_add (SbLeastSquares *self, const double *terms, double value)
{
  if (self->n_points++ == 0)
    self->origin = value;
  value -= self->origin;
  self->squares += value * value;
  for (guint row = 0; row < self->n_terms; row++)
    {
      for (guint column = row; column < self->n_terms; column++)
        self->rows[row][column] += terms[row] * terms[column];
      self->rows[row][self->n_terms] += terms[row] * value;
    }
}

/* Normal equations are positive definite, and so need no pivoting. */
double
sb_least_squares_solve (const SbLeastSquares *self, double weights[SB_FIT_MAX_TERMS])
{
  SbLeastSquares work = *self;
  guint n = self->n_terms;

  if (self->n_points < n + SPARE_POINTS)
    return NAN;
  for (guint i = 0; i < n; i++)
    {
      if (!(work.rows[i][i] > MIN_PIVOT))
        return NAN;
      for (guint row = i + 1; row < n; row++)
        for (guint column = row; column <= n; column++)
          work.rows[row][column] -= work.rows[i][row] / work.rows[i][i] * work.rows[i][column];
      work.squares -= work.rows[i][n] * work.rows[i][n] / work.rows[i][i];
    }
  for (guint i = n; i-- > 0;)
    {
      weights[i] = work.rows[i][n];
      for (guint column = i + 1; column < n; column++)
        weights[i] -= work.rows[i][column] * weights[column];
      weights[i] /= work.rows[i][i];
    }
  weights[0] += self->origin;
  return sqrt (fmax (work.squares, 0) / (self->n_points - n));
}
