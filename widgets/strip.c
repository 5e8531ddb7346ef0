#include "widgets/strip.h"

#include "widgets/canvas.h"
#include "widgets/columns.h"

#include <math.h>

#define HEIGHT 28
#define MARKER_HEIGHT 4
#define GRAVE_MARKER_HEIGHT 10

typedef struct
{
  double time_s;
  gboolean is_grave;
} Marker;

struct _SbStrip
{
  GtkWidget parent_instance;

  SbWaveform *waveform;
  double end_s;
  guint style;
  double view_from_s;
  double view_to_s;
  GArray *markers;
  SbCanvas *canvas;
  GskRenderNode *picture; /* all but the view, which moves on every frame of a replay */
};

G_DEFINE_FINAL_TYPE (SbStrip, sb_strip, GTK_TYPE_WIDGET)

static void
forget_picture (SbStrip *self)
{
  g_clear_pointer (&self->picture, gsk_render_node_unref);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
draw_trace (const SbStrip *self, int width, int height)
{
  g_autoptr (GArray) spans = g_array_new (FALSE, FALSE, sizeof (SbColumnSpan));
  const SbColumnGrid grid = sb_column_grid_make (self->end_s, self->end_s, width);
  const SbExtremes all = sb_waveform_get_extremes (self->waveform, 0, INFINITY);
  const double px_per_unit = all.high > all.low ? (height - 7) / (all.high - all.low) : 0;
  const double top = px_per_unit > 0 ? 3 : height / 2.0;

  sb_columns_collect (self->waveform, &grid, spans);
  sb_canvas_use_style (self->canvas, self->style, 1);
  for (guint i = 0; i < spans->len; i++)
    {
      const SbColumnSpan *span = &g_array_index (spans, SbColumnSpan, i);

      cairo_rectangle (self->canvas->cr, span->column,
                       top + (all.high - span->extremes.high) * px_per_unit, 1,
                       1 + (span->extremes.high - span->extremes.low) * px_per_unit);
    }
  cairo_fill (self->canvas->cr);
}

static void
draw_markers (const SbStrip *self, int width)
{
  for (int grave = FALSE; grave <= TRUE; grave++)
    {
      double last_x = NAN;

      for (guint i = 0; i < self->markers->len; i++)
        {
          const Marker *marker = &g_array_index (self->markers, Marker, i);
          const double x = floor ((width - 2) * marker->time_s / self->end_s);

          if (marker->is_grave != grave || x == last_x)
            continue;
          cairo_rectangle (self->canvas->cr, x, 0, 2, grave ? GRAVE_MARKER_HEIGHT : MARKER_HEIGHT);
          last_x = x;
        }
      if (grave)
        sb_canvas_use_style (self->canvas, 1, 1);
      else
        sb_canvas_use_ink (self->canvas, SB_INK_DIM);
      cairo_fill (self->canvas->cr);
    }
}

static void
sb_strip_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  SbStrip *self = SB_STRIP (widget);
  const int width = gtk_widget_get_width (widget);
  const int height = gtk_widget_get_height (widget);
  const double left = width * CLAMP (self->view_from_s / self->end_s, 0, 1);
  const double right = width * CLAMP (self->view_to_s / self->end_s, 0, 1);
  const GdkRGBA old_ink = self->canvas->ink;
  GdkRGBA shade;

  sb_canvas_take_ink (self->canvas, widget);
  if (self->picture == NULL || !gdk_rgba_equal (&old_ink, &self->canvas->ink))
    {
      g_clear_pointer (&self->picture, gsk_render_node_unref);
      self->picture = gsk_cairo_node_new (&GRAPHENE_RECT_INIT (0, 0, width, height));
      self->canvas->cr = gsk_cairo_node_get_draw_context (self->picture);
      if (self->waveform != NULL)
        draw_trace (self, width, height);
      draw_markers (self, width);
      g_clear_pointer (&self->canvas->cr, cairo_destroy);
    }
  shade = self->canvas->ink;
  shade.alpha = SB_INK_GRID;
  gtk_snapshot_append_color (snapshot, &shade, &GRAPHENE_RECT_INIT (left, 0, right - left, height));
  gtk_snapshot_append_node (snapshot, self->picture);
}

static void
sb_strip_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  forget_picture (SB_STRIP (widget));
}

static void
sb_strip_finalize (GObject *object)
{
  SbStrip *self = SB_STRIP (object);

  g_clear_object (&self->waveform);
  g_clear_pointer (&self->picture, gsk_render_node_unref);
  g_array_unref (self->markers);
  sb_canvas_free (self->canvas);
  G_OBJECT_CLASS (sb_strip_parent_class)->finalize (object);
}

static void
sb_strip_class_init (SbStripClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sb_strip_finalize;
  widget_class->snapshot = sb_strip_snapshot;
  widget_class->size_allocate = sb_strip_size_allocate;
  gtk_widget_class_set_css_name (widget_class, "strip");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_PRESENTATION);
}

static void
sb_strip_init (SbStrip *self)
{
  self->end_s = 1;
  self->markers = g_array_new (FALSE, FALSE, sizeof (Marker));
  self->canvas = sb_canvas_new (gtk_widget_get_pango_context (GTK_WIDGET (self)));
  gtk_widget_set_size_request (GTK_WIDGET (self), -1, HEIGHT);
}

void
sb_strip_set_trace (SbStrip *self, SbWaveform *waveform, double end_s, guint style)
{
  g_return_if_fail (SB_IS_STRIP (self));
  g_return_if_fail (end_s > 0);

  g_set_object (&self->waveform, waveform);
  self->end_s = end_s;
  self->style = style;
  forget_picture (self);
}

void
sb_strip_set_view (SbStrip *self, double from_s, double to_s)
{
  g_return_if_fail (SB_IS_STRIP (self));

  self->view_from_s = from_s;
  self->view_to_s = to_s;
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

void
sb_strip_clear_markers (SbStrip *self)
{
  g_return_if_fail (SB_IS_STRIP (self));

  g_array_set_size (self->markers, 0);
  forget_picture (self);
}

void
sb_strip_add_marker (SbStrip *self, double time_s, gboolean is_grave)
{
  g_return_if_fail (SB_IS_STRIP (self));

  g_array_append_vals (self->markers, &(Marker){ time_s, !!is_grave }, 1);
  forget_picture (self);
}
