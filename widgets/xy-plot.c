#include "widgets/xy-plot.h"

#include "widgets/ticks.h"

#include <glib/gi18n.h>
#include <math.h>

/* Up to this many are drawn as shapes, which stay sharp in any picture. */
#define MAX_SHAPES 300
#define DOT_RADIUS 2
#define MAX_LARGE_STAMPS 5000
/* Of 255, for each dot that is stamped. */
#define DOT_OPACITY 140
#define REACH_PX 40

typedef struct
{
  double x;
  double y;
} Point;

typedef struct
{
  char *unit;
  int decimals;
  SbAxisRange range;
} Axis;

struct _SbXyPlot
{
  SbChart parent_instance;

  GArray *points; /* NULL at first */
  guint style;
  Axis x;
  Axis y;
};

G_DEFINE_FINAL_TYPE (SbXyPlot, sb_xy_plot, SB_TYPE_CHART)

static Point
locate (const SbXyPlot *self, const SbChartFrame *frame, guint index)
{
  const Point *point = &g_array_index (self->points, Point, index);

  return (Point){ sb_chart_frame_get_x_px (frame, point->x),
                  sb_chart_frame_get_y_px (frame, point->y) };
}

static char *
format (const Axis *axis, double value)
{
  return sb_ticks_format (value, axis->decimals, axis->unit);
}

static gboolean
sb_xy_plot_get_axes (SbChart *chart, SbChartFrame *frame)
{
  const SbXyPlot *self = SB_XY_PLOT (chart);

  frame->x.range = self->x.range;
  frame->y.range = self->y.range;
  return sb_axis_range_is_set (&self->x.range);
}

static void
stamp (guint8 *corner, int stride, int size)
{
  for (int row = 0; row < size; row++, corner += stride)
    for (int column = 0; column < size; column++)
      corner[column] += (255 - corner[column]) * DOT_OPACITY / 255;
}

/* Cairo would take far too long over a shape for each. */
static void
stamp_points (const SbXyPlot *self, SbCanvas *canvas, const SbChartFrame *frame)
{
  const int scale = canvas->scale;
  const int size = (self->points->len > MAX_LARGE_STAMPS ? 2 : 3) * scale;
  const Point origin = { floor (frame->box.x), floor (frame->box.y) };
  const int width = (int) ceil (frame->box.width) * scale;
  const int height = (int) ceil (frame->box.height) * scale;
  cairo_surface_t *mask = cairo_image_surface_create (CAIRO_FORMAT_A8, width, height);
  guint8 *pixels = cairo_image_surface_get_data (mask);
  const int stride = cairo_image_surface_get_stride (mask);

  for (guint i = 0; pixels != NULL && i < self->points->len; i++)
    {
      const Point place = locate (self, frame, i);
      const double left = (place.x - origin.x) * scale - (size - 1) / 2.0;
      const double top = (place.y - origin.y) * scale - (size - 1) / 2.0;

      if (left >= 0 && top >= 0 && left + size <= width && top + size <= height)
        stamp (pixels + (gssize) top * stride + (int) left, stride, size);
    }
  cairo_surface_mark_dirty (mask);
  cairo_surface_set_device_scale (mask, scale, scale);
  cairo_mask_surface (canvas->cr, mask, origin.x, origin.y);
  cairo_surface_destroy (mask);
}

static void
sb_xy_plot_draw (SbChart *chart, SbCanvas *canvas, const SbChartFrame *frame)
{
  const SbXyPlot *self = SB_XY_PLOT (chart);

  sb_canvas_use_style (canvas, self->style, 1);
  if (self->points->len > MAX_SHAPES)
    {
      stamp_points (self, canvas, frame);
      return;
    }
  for (guint i = 0; i < self->points->len; i++)
    {
      const Point place = locate (self, frame, i);

      sb_canvas_add_dot (canvas, place.x, place.y, DOT_RADIUS);
      cairo_fill (canvas->cr);
    }
}

static void
sb_xy_plot_read (SbChart *chart, const SbChartFrame *frame, SbChartReading *reading)
{
  const SbXyPlot *self = SB_XY_PLOT (chart);
  const Point pointer = { reading->x_px, reading->y_px };
  const Point *nearest = NULL;
  double least_square = REACH_PX * REACH_PX;
  g_autofree char *x = NULL;
  g_autofree char *y = NULL;

  for (guint i = 0; i < self->points->len; i++)
    {
      const Point place = locate (self, frame, i);
      const double square = pow (place.x - pointer.x, 2) + pow (place.y - pointer.y, 2);

      if (square >= least_square)
        continue;
      least_square = square;
      nearest = &g_array_index (self->points, Point, i);
      *reading = (SbChartReading){ place.x, place.y };
    }
  if (nearest == NULL)
    return;
  x = format (&self->x, nearest->x);
  y = format (&self->y, nearest->y);
  reading->text = g_strjoin (" · ", x, y, NULL);
}

static void
sb_xy_plot_finalize (GObject *object)
{
  SbXyPlot *self = SB_XY_PLOT (object);

  g_clear_pointer (&self->points, g_array_unref);
  g_free (self->x.unit);
  g_free (self->y.unit);
  G_OBJECT_CLASS (sb_xy_plot_parent_class)->finalize (object);
}

static void
sb_xy_plot_class_init (SbXyPlotClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = sb_xy_plot_finalize;
  SB_CHART_CLASS (klass)->get_axes = sb_xy_plot_get_axes;
  SB_CHART_CLASS (klass)->draw = sb_xy_plot_draw;
  SB_CHART_CLASS (klass)->read = sb_xy_plot_read;
  gtk_widget_class_set_accessible_role (GTK_WIDGET_CLASS (klass), GTK_ACCESSIBLE_ROLE_IMG);
}

static void
sb_xy_plot_init (SbXyPlot *self)
{
}

static void
set_axis (Axis *axis, const SbXyFormat *new_format, SbExtremes extremes)
{
  g_free (axis->unit);
  axis->unit = g_strdup (new_format->unit);
  axis->decimals = new_format->decimals;
  sb_axis_range_autoscale (&axis->range, extremes, new_format->min_span);
}

static void
update_description (SbXyPlot *self, SbExtremes xs, SbExtremes ys)
{
  g_autofree char *left = format (&self->x, xs.low);
  g_autofree char *right = format (&self->x, xs.high);
  g_autofree char *bottom = format (&self->y, ys.low);
  g_autofree char *top = format (&self->y, ys.high);
  g_autofree char *description =
      g_strdup_printf (_ ("X from %s to %s, Y from %s to %s"), left, right, bottom, top);

  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  self->points->len > 0 ? description : "", -1);
}

void
sb_xy_plot_set_points (SbXyPlot *self,
                       GArray *points,
                       guint style,
                       const SbXyFormat *x_format,
                       const SbXyFormat *y_format)
{
  SbExtremes xs = SB_EXTREMES_EMPTY;
  SbExtremes ys = SB_EXTREMES_EMPTY;

  g_return_if_fail (SB_IS_XY_PLOT (self));
  g_return_if_fail (g_array_get_element_size (points) == sizeof (Point));

  g_array_ref (points);
  g_clear_pointer (&self->points, g_array_unref);
  self->points = points;
  self->style = style;
  for (guint i = 0; i < points->len; i++)
    {
      sb_extremes_add (&xs, g_array_index (points, Point, i).x);
      sb_extremes_add (&ys, g_array_index (points, Point, i).y);
    }
  set_axis (&self->x, x_format, xs);
  set_axis (&self->y, y_format, ys);
  update_description (self, xs, ys);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

void
sb_xy_plot_reset_view (SbXyPlot *self)
{
  g_return_if_fail (SB_IS_XY_PLOT (self));

  self->x.range = self->y.range = (SbAxisRange){ 0 };
}
