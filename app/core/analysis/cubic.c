#include "app/core/analysis/cubic.h"

#define N SB_CUBIC_N_TERMS
#define MIN_PIVOT 1e-9

static void
get_basis (const SbCubic *self, double time_s, double basis[N])
{
  const double x = (time_s - self->middle_s) / self->half_span_s;

  basis[0] = 1;
  basis[1] = x;
  basis[2] = 1.5 * x * x - 0.5;
  basis[3] = (2.5 * x * x - 1.5) * x;
}

/* Normal equations are positive definite, and so need no pivoting. */
static gboolean
solve (double rows[N][N + 1], double terms[N])
{
  for (int i = 0; i < N; i++)
    {
      if (!(rows[i][i] > MIN_PIVOT))
        return FALSE;
      for (int j = i + 1; j < N; j++)
        for (int k = j; k <= N; k++)
          rows[j][k] -= rows[i][j] / rows[i][i] * rows[i][k];
    }
  for (int i = N - 1; i >= 0; i--)
    {
      terms[i] = rows[i][N];
      for (int j = i + 1; j < N; j++)
        terms[i] -= rows[i][j] * terms[j];
      terms[i] /= rows[i][i];
    }
  return TRUE;
}

gboolean
sb_cubic_fit (SbCubic *self, const SbStepPoint *points, gsize n_points)
{
  double rows[N][N + 1] = { 0 }; /* only the upper triangle is used */
  double squares = 0;

  if (n_points <= N)
    return FALSE;
  self->half_span_s = (points[n_points - 1].time_s - points[0].time_s) / 2;
  self->middle_s = points[0].time_s + self->half_span_s;

  for (gsize i = 0; i < n_points; i++)
    {
      double row[N + 1];

      get_basis (self, points[i].time_s, row);
      row[N] = points[i].value;
      for (int j = 0; j < N; j++)
        for (int k = j; k <= N; k++)
          rows[j][k] += row[j] * row[k];
    }
  if (!solve (rows, self->terms))
    return FALSE;

  for (gsize i = 0; i < n_points; i++)
    {
      const double residual = points[i].value - sb_cubic_evaluate (self, points[i].time_s);

      squares += residual * residual;
    }
  self->scatter = sqrt (squares / (double) (n_points - N));
  return TRUE;
}

double
sb_cubic_evaluate (const SbCubic *self, double time_s)
{
  double basis[N];
  double value = 0;

  get_basis (self, time_s, basis);
  for (int i = 0; i < N; i++)
    value += self->terms[i] * basis[i];
  return value;
}
