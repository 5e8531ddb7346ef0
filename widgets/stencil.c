#include "widgets/stencil.h"

#include <math.h>

/* A mask costs by its area, and a short stretch of a trace is seldom high. */
#define STRIP_COLUMNS 96

static void
fill_rectangles (SbCanvas *canvas, SbBox area, const SbBar *bars, guint n_bars)
{
  const double scale = canvas->scale;

  for (const SbBar *bar = bars; bar < bars + n_bars; bar++)
    cairo_rectangle (canvas->cr, area.x + bar->column / scale, area.y + bar->top / scale,
                     bar->n_columns / scale, (bar->bottom - bar->top) / scale);
  cairo_fill (canvas->cr);
}

static void
cover (guint8 *pixel, double share)
{
  const guint8 alpha = (guint8) (share * G_MAXUINT8 + 0.5);

  *pixel = MAX (*pixel, alpha);
}

static void
cover_column (guint8 *column, gssize stride, double top, double bottom)
{
  const int first = (int) top;
  const int last = (int) bottom - ((int) bottom == bottom);

  cover (column + first * stride, MIN (bottom, first + 1.0) - top);
  for (int row = first + 1; row < last; row++)
    column[row * stride] = G_MAXUINT8;
  cover (column + last * stride, bottom - MAX (top, last));
}

/* Fills the columns from @left on, of the bars that reach into them. */
static void
fill_strip (SbCanvas *canvas, SbBox area, const SbBar *bars, guint n_bars, int left)
{
  const double scale = canvas->scale;
  cairo_surface_t *mask;
  guint8 *pixels;
  gssize stride;
  double top = G_MAXDOUBLE;
  double bottom = 0;

  for (const SbBar *bar = bars; bar < bars + n_bars; bar++)
    {
      top = MIN (top, bar->top);
      bottom = MAX (bottom, bar->bottom);
    }
  top = floor (top);
  mask = cairo_image_surface_create (CAIRO_FORMAT_A8, STRIP_COLUMNS, (int) ceil (bottom - top));
  pixels = cairo_image_surface_get_data (mask);
  stride = cairo_image_surface_get_stride (mask);

  for (const SbBar *bar = bars; pixels != NULL && bar < bars + n_bars; bar++)
    for (int x = MAX (bar->column - left, 0);
         x < MIN (bar->column + bar->n_columns - left, STRIP_COLUMNS); x++)
      cover_column (pixels + x, stride, bar->top - top, bar->bottom - top);
  cairo_surface_mark_dirty (mask);
  cairo_surface_set_device_scale (mask, scale, scale);
  cairo_mask_surface (canvas->cr, mask, area.x + left / scale, area.y + top / scale);
  cairo_surface_destroy (mask);
}

void
sb_stencil_fill (SbCanvas *canvas, SbBox area, const GArray *bars)
{
  const SbBar *all = (const SbBar *) (gconstpointer) bars->data;
  guint first = 0;
  guint stop = 0;

  if (bars->len == 0)
    return;
  if (cairo_surface_get_type (cairo_get_target (canvas->cr)) == CAIRO_SURFACE_TYPE_SVG)
    {
      fill_rectangles (canvas, area, all, bars->len);
      return;
    }

  for (int left = all[0].column; first < bars->len; left += STRIP_COLUMNS)
    {
      while (stop < bars->len && all[stop].column < left + STRIP_COLUMNS)
        stop++;
      if (stop > first)
        fill_strip (canvas, area, all + first, stop - first, left);
      while (first < stop && all[first].column + all[first].n_columns <= left + STRIP_COLUMNS)
        first++;
    }
}
