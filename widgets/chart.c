#include "widgets/chart.h"

#include "widgets/ticks.h"

#include <math.h>

#define MARGIN 8
#define MIN_GUTTER 40
#define RIGHT_MARGIN 18
#define LABEL_GAP 6
#define READING_RADIUS 4

typedef struct
{
  SbCanvas *canvas;
  char *x_title;
  char *y_title;
  SbChartFrame frame;
  double pointer_x; /* NAN while it is elsewhere */
  double pointer_y;
} SbChartPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE (SbChart, sb_chart, GTK_TYPE_WIDGET)

static double
get_share (const SbAxisRange *range, double place)
{
  return (place - range->low) / (range->high - range->low);
}

double
sb_chart_frame_get_x_px (const SbChartFrame *self, double value)
{
  return self->box.x + self->box.width * get_share (&self->x.range, value);
}

double
sb_chart_frame_get_y_px (const SbChartFrame *self, double value)
{
  const double place = self->y.is_logarithmic ? fmax (log10 (value), self->y.range.low) : value;

  return self->box.y + self->box.height * (1 - get_share (&self->y.range, place));
}

char *
sb_chart_format (double value, const char *unit)
{
  return sb_ticks_format (value, value != 0 ? sb_ticks_count_decimals (fabs (value) / 100) : 0,
                          unit);
}

static SbTicks
make_y_ticks (const SbChartFrame *frame, double line_height)
{
  const SbAxisRange *range = &frame->y.range;

  if (frame->y.is_logarithmic)
    return sb_ticks_make (range->low, range->high,
                          fmax ((range->high - range->low) * line_height / frame->box.height, 1));
  return sb_ticks_fit (range->low, range->high, frame->box.height, 2 * line_height, line_height);
}

static double
get_tick_value (const SbChartAxis *axis, const SbTicks *ticks, int index)
{
  return axis->is_logarithmic ? pow (10, sb_ticks_get (ticks, index)) : sb_ticks_get (ticks, index);
}

static char *
format_tick (const SbChartAxis *axis, const SbTicks *ticks, int index)
{
  const double value = get_tick_value (axis, ticks, index);

  return sb_ticks_format (
      value, axis->is_logarithmic ? sb_ticks_count_decimals (value) : ticks->decimals, NULL);
}

static double
measure_ticks (SbCanvas *canvas, const SbChartAxis *axis, const SbTicks *ticks)
{
  double width = 0;

  for (int i = 0; i < ticks->count; i++)
    {
      g_autofree char *text = format_tick (axis, ticks, i);

      width = fmax (width, sb_canvas_measure (canvas, SB_FONT_SMALL, text));
    }
  return width;
}

/* Also makes room for its numbers, at the left of the frame. */
static void
draw_y_axis (SbCanvas *canvas, SbChartFrame *frame, double line_height)
{
  const SbTicks ticks = make_y_ticks (frame, line_height);
  const double gutter =
      fmax (measure_ticks (canvas, &frame->y, &ticks) + MARGIN + LABEL_GAP, MIN_GUTTER);

  frame->box.x = gutter;
  frame->box.width = fmax (frame->box.width - gutter, 1);
  for (int i = 0; i < ticks.count; i++)
    {
      g_autofree char *text = format_tick (&frame->y, &ticks, i);
      const double y = sb_chart_frame_get_y_px (frame, get_tick_value (&frame->y, &ticks, i));

      sb_canvas_use_ink (canvas, SB_INK_GRID);
      cairo_rectangle (canvas->cr, gutter, floor (y), frame->box.width, 1);
      cairo_fill (canvas->cr);
      sb_canvas_use_ink (canvas, SB_INK_DIM);
      sb_canvas_show (canvas, SB_FONT_SMALL, text,
                      (SbBox){ 0, y - line_height / 2, gutter - LABEL_GAP, line_height }, 1);
    }
}

static void
draw_x_axis (SbCanvas *canvas, const SbChartFrame *frame, double line_height)
{
  const SbBox *box = &frame->box;
  const SbAxisRange *range = &frame->x.range;
  const SbTicks densest = sb_ticks_make (range->low, range->high, (range->high - range->low) / 20);
  const double width = measure_ticks (canvas, &frame->x, &densest) + LABEL_GAP;
  const SbTicks ticks = sb_ticks_fit (range->low, range->high, box->width, width + 32, width);

  for (int i = 0; i < ticks.count; i++)
    {
      g_autofree char *text = format_tick (&frame->x, &ticks, i);
      const double x = sb_chart_frame_get_x_px (frame, sb_ticks_get (&ticks, i));

      sb_canvas_use_ink (canvas, SB_INK_GRID);
      cairo_rectangle (canvas->cr, floor (x), box->y, 1, box->height);
      cairo_fill (canvas->cr);
      sb_canvas_use_ink (canvas, SB_INK_DIM);
      sb_canvas_show (canvas, SB_FONT_SMALL, text,
                      (SbBox){ x - width, box->y + box->height, 2 * width, line_height }, 0.5);
    }
}

static gboolean
draw (SbChart *self, SbChartFrame *frame, int width, int height)
{
  SbChartPrivate *priv = sb_chart_get_instance_private (self);
  SbCanvas *canvas = priv->canvas;
  const double line = sb_canvas_get_line_height (canvas, SB_FONT_BODY) + 2;
  const SbBox *box = &frame->box;

  if (!SB_CHART_GET_CLASS (self)->get_axes (self, frame))
    return FALSE;
  frame->box =
      (SbBox){ 0, line + LABEL_GAP, width - RIGHT_MARGIN, fmax (height - 3 * line - LABEL_GAP, 1) };
  draw_y_axis (canvas, frame, line);
  draw_x_axis (canvas, frame, line);
  sb_canvas_use_ink (canvas, SB_INK_MARK);
  cairo_rectangle (canvas->cr, box->x - 1, box->y, 1, box->height);
  cairo_rectangle (canvas->cr, box->x - 1, box->y + box->height, box->width + 1, 1);
  cairo_fill (canvas->cr);
  sb_canvas_use_ink (canvas, SB_INK_FULL);
  sb_canvas_show (canvas, SB_FONT_BODY_BOLD, priv->y_title, (SbBox){ box->x, 2, box->width, line },
                  0);
  sb_canvas_show (canvas, SB_FONT_BODY_BOLD, priv->x_title,
                  (SbBox){ box->x, height - line - 2, box->width, line }, 0.5);

  cairo_save (canvas->cr);
  cairo_rectangle (canvas->cr, box->x, box->y, box->width, box->height);
  cairo_clip (canvas->cr);
  SB_CHART_GET_CLASS (self)->draw (self, canvas, frame);
  cairo_restore (canvas->cr);
  return TRUE;
}

/* Its text is at the top right, over the title if need be. */
static void
draw_reading (SbChart *self, int width)
{
  SbChartPrivate *priv = sb_chart_get_instance_private (self);
  SbCanvas *canvas = priv->canvas;
  const SbBox *box = &priv->frame.box;
  SbChartReading reading = { priv->pointer_x, priv->pointer_y };
  SbBox label = { .y = 2, .height = box->y - 4 };

  SB_CHART_GET_CLASS (self)->read (self, &priv->frame, &reading);
  if (reading.text == NULL)
    return;
  sb_canvas_use_ink (canvas, SB_INK_MARK);
  cairo_rectangle (canvas->cr, floor (reading.x_px), box->y, 1, box->height);
  cairo_rectangle (canvas->cr, box->x, floor (reading.y_px), box->width, 1);
  cairo_fill (canvas->cr);

  label.width = fmin (sb_canvas_measure (canvas, SB_FONT_BODY, reading.text) + 2 * MARGIN, width);
  label.x = fmax (box->x + box->width - label.width, 0);
  sb_canvas_use_ink (canvas, SB_INK_FULL);
  sb_canvas_add_dot (canvas, reading.x_px, reading.y_px, READING_RADIUS);
  cairo_set_line_width (canvas->cr, 1.5);
  cairo_stroke (canvas->cr);
  cairo_set_source_rgb (canvas->cr, canvas->ink.red, canvas->ink.green, canvas->ink.blue);
  sb_canvas_add_rounded_box (canvas, label, 4);
  cairo_fill (canvas->cr);
  sb_canvas_use_paper (canvas);
  sb_canvas_show (canvas, SB_FONT_BODY, reading.text, label, 0.5);
  g_free (reading.text);
}

static void
sb_chart_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  SbChart *self = SB_CHART (widget);
  SbChartPrivate *priv = sb_chart_get_instance_private (self);
  SbCanvas *canvas = priv->canvas;
  const int width = gtk_widget_get_width (widget);
  const int height = gtk_widget_get_height (widget);

  sb_canvas_take_ink (canvas, widget);
  canvas->cr = gtk_snapshot_append_cairo (snapshot, &GRAPHENE_RECT_INIT (0, 0, width, height));
  if (draw (self, &priv->frame, width, height) && !isnan (sb_chart_get_pointer_share (self)))
    draw_reading (self, width);
  g_clear_pointer (&canvas->cr, cairo_destroy);
}

void
sb_chart_draw_picture (GtkWidget *widget, cairo_t *cr, int width, int height, int scale)
{
  SbChartPrivate *priv = sb_chart_get_instance_private (SB_CHART (widget));
  SbChartFrame frame = { 0 };

  sb_canvas_take_ink (priv->canvas, widget);
  priv->canvas->scale = scale;
  priv->canvas->cr = cr;
  sb_canvas_use_paper (priv->canvas);
  cairo_paint (cr);
  draw (SB_CHART (widget), &frame, width, height);
  priv->canvas->cr = NULL;
}

static void
on_motion (SbChart *self, double x, double y)
{
  SbChartPrivate *priv = sb_chart_get_instance_private (self);

  /* GTK repeats the last motion after each frame. */
  if (x == priv->pointer_x && y == priv->pointer_y)
    return;
  priv->pointer_x = x;
  priv->pointer_y = y;
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
on_leave (SbChart *self)
{
  on_motion (self, NAN, NAN);
}

static void
sb_chart_finalize (GObject *object)
{
  SbChartPrivate *priv = sb_chart_get_instance_private (SB_CHART (object));

  sb_canvas_free (priv->canvas);
  g_free (priv->x_title);
  g_free (priv->y_title);
  G_OBJECT_CLASS (sb_chart_parent_class)->finalize (object);
}

static void
sb_chart_class_init (SbChartClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = sb_chart_finalize;
  GTK_WIDGET_CLASS (klass)->snapshot = sb_chart_snapshot;
}

static void
sb_chart_init (SbChart *self)
{
  SbChartPrivate *priv = sb_chart_get_instance_private (self);
  GtkEventController *motion = gtk_event_controller_motion_new ();

  priv->canvas = sb_canvas_new (gtk_widget_get_pango_context (GTK_WIDGET (self)));
  priv->x_title = g_strdup ("");
  priv->y_title = g_strdup ("");
  priv->pointer_x = NAN;
  g_signal_connect_swapped (motion, "motion", G_CALLBACK (on_motion), self);
  g_signal_connect_swapped (motion, "leave", G_CALLBACK (on_leave), self);
  gtk_widget_add_controller (GTK_WIDGET (self), motion);
  gtk_widget_set_size_request (GTK_WIDGET (self), 160, 100);
}

void
sb_chart_set_titles (SbChart *self, const char *x_title, const char *y_title)
{
  SbChartPrivate *priv = sb_chart_get_instance_private (self);

  g_return_if_fail (SB_IS_CHART (self));

  g_free (priv->x_title);
  priv->x_title = g_strdup (x_title);
  g_free (priv->y_title);
  priv->y_title = g_strdup (y_title);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

const SbChartFrame *
sb_chart_get_frame (SbChart *self)
{
  const SbChartPrivate *priv = sb_chart_get_instance_private (self);

  return &priv->frame;
}

double
sb_chart_get_pointer_share (SbChart *self)
{
  const SbChartPrivate *priv = sb_chart_get_instance_private (self);
  const double share = (priv->pointer_x - priv->frame.box.x) / priv->frame.box.width;

  return share >= 0 && share <= 1 ? share : NAN;
}
