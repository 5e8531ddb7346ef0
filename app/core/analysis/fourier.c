/* By Gaussian gridding: each value is spread over an even grid as a bell, and the grid's transform
 * is divided by the bell's. Unlike interpolation, this makes nothing up between the points. */
#include "app/core/analysis/fourier.h"

#include <math.h>

/* In cells of a grid that is twice as fine as the highest frequency needs. */
#define REACH 6
#define SHARPNESS (0.75 * G_PI / REACH)

static void
reverse_bits (double complex *cells, gsize size)
{
  for (gsize i = 1, j = 0; i < size; i++)
    {
      gsize bit = size / 2;

      for (; j & bit; bit /= 2)
        j ^= bit;
      j |= bit;
      if (i < j)
        {
          const double complex cell = cells[i];

          cells[i] = cells[j];
          cells[j] = cell;
        }
    }
}

/* `size` is a power of two. */
static void
transform_grid (double complex *cells, gsize size)
{
  reverse_bits (cells, size);
  for (gsize half = 1; half < size; half *= 2)
    {
      const double complex step = cexp (-I * G_PI / (double) half);

      for (double complex *block = cells; block < cells + size; block += 2 * half)
        {
          double complex twiddle = 1;

          for (gsize i = 0; i < half; i++)
            {
              const double complex odd = block[i + half] * twiddle;

              block[i + half] = block[i] - odd;
              block[i] += odd;
              twiddle *= step;
            }
        }
    }
}

double complex *
sb_fourier_transform (const SbStepPoint *points, gsize n_points, double step_hz, gsize n_bins)
{
  const gsize size = (gsize) 1 << g_bit_storage (4 * MAX (n_bins, REACH) - 1);
  double complex *cells = g_new0 (double complex, size);

  for (gsize i = 0; i < n_points; i++)
    {
      const double place = points[i].time_s * step_hz * (double) size;
      const gint64 below = (gint64) floor (place);

      for (gint64 cell = below - REACH + 1; cell <= below + REACH; cell++)
        {
          const double distance = (double) cell - place;

          cells[(gsize) cell & (size - 1)] +=
              points[i].value * exp (-SHARPNESS * distance * distance);
        }
    }
  transform_grid (cells, size);
  for (gsize i = 0; i < n_bins; i++)
    {
      const double angle = G_PI * (double) i / (double) size;

      cells[i] *= sqrt (SHARPNESS / G_PI) * exp (angle * angle / SHARPNESS);
    }
  return g_renew (double complex, cells, n_bins);
}
