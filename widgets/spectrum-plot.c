#include "widgets/spectrum-plot.h"

#include "widgets/label-layout.h"
#include "widgets/ticks.h"

#include <glib/gi18n.h>
#include <math.h>

/* For the labels. */
#define HEADROOM 1.35
#define SHRINK_BELOW_SHARE 0.5
#define LOG_DECADES 4.5
#define LOG_HEADROOM 0.9
#define LABEL_PADDING 4
#define PEAK_RADIUS 2.5
#define SNAP_PX 6
#define MIN_BINS_IN_VIEW 16
#define ZOOM_STEP 1.4
#define PAN_SHARE 0.1

typedef struct
{
  double hz;
  double amplitude;
} Peak;

struct _SbSpectrumPlot
{
  SbChart parent_instance;

  GArray *amplitudes; /* NULL at first */
  double step_hz;
  char *unit;
  guint style;
  double turns_per_s;
  GArray *peaks;

  gboolean is_logarithmic;
  SbAxisRange zoom; /* not set while all is in view */
  double ceiling;
  double dragged_px;
};

G_DEFINE_FINAL_TYPE (SbSpectrumPlot, sb_spectrum_plot, SB_TYPE_CHART)

enum
{
  PROP_LOGARITHMIC = 1,
};

static double
get_top_hz (const SbSpectrumPlot *self)
{
  return self->step_hz * (self->amplitudes->len - 1);
}

static SbAxisRange
get_view (const SbSpectrumPlot *self)
{
  return sb_axis_range_is_set (&self->zoom) && self->zoom.low < get_top_hz (self)
             ? self->zoom
             : (SbAxisRange){ 0, get_top_hz (self) };
}

static guint
to_bin (const SbSpectrumPlot *self, double hz)
{
  return (guint) CLAMP (round (hz / self->step_hz), 0, self->amplitudes->len - 1);
}

static Peak
find_tallest (const SbSpectrumPlot *self, guint first, guint last)
{
  const double *amplitudes = &g_array_index (self->amplitudes, double, 0);
  guint tallest = first;

  for (guint bin = first; bin <= last; bin++)
    if (amplitudes[bin] > amplitudes[tallest])
      tallest = bin;
  return (Peak){ tallest * self->step_hz, amplitudes[tallest] };
}

/* As finely as the spectrum resolves it. */
static char *
format_hz (const SbSpectrumPlot *self, double hz)
{
  return sb_ticks_format (hz, sb_ticks_count_decimals (fmax (self->step_hz, hz / 1000)), "Hz");
}

/* NULL for none. */
static char *
format_order (const SbSpectrumPlot *self, double hz)
{
  g_autofree char *number = sb_chart_format (hz / self->turns_per_s, NULL);

  /* Translators: how often a ripple repeats in one turn of a shaft, as in "24.0 per turn" */
  return isnan (self->turns_per_s) ? NULL : g_strdup_printf (_ ("%s per turn"), number);
}

static char *
describe (const SbSpectrumPlot *self, Peak peak)
{
  g_autofree char *amplitude = sb_chart_format (peak.amplitude, self->unit);
  g_autofree char *hz = format_hz (self, peak.hz);
  g_autofree char *order = format_order (self, peak.hz);

  return g_strjoin (" · ", amplitude, hz, order, NULL);
}

static gboolean
sb_spectrum_plot_get_axes (SbChart *chart, SbChartFrame *frame)
{
  SbSpectrumPlot *self = SB_SPECTRUM_PLOT (chart);
  double wanted;

  if (self->amplitudes == NULL)
    return FALSE;
  frame->x.range = get_view (self);
  wanted =
      find_tallest (self, to_bin (self, frame->x.range.low), to_bin (self, frame->x.range.high))
          .amplitude;
  if (wanted <= 0)
    wanted = 1;

  /* The axis does not breathe with the noise. */
  if (wanted > self->ceiling || wanted < SHRINK_BELOW_SHARE * self->ceiling)
    self->ceiling = wanted;
  frame->y = (SbChartAxis){ { 0, HEADROOM * self->ceiling }, self->is_logarithmic };
  if (self->is_logarithmic)
    frame->y.range =
        (SbAxisRange){ log10 (self->ceiling) - LOG_DECADES, log10 (self->ceiling) + LOG_HEADROOM };
  return TRUE;
}

/* Where bins are narrower than pixels, each pixel shows its tallest. */
static void
draw_curve (const SbSpectrumPlot *self, SbCanvas *canvas, const SbChartFrame *frame)
{
  const guint first = to_bin (self, frame->x.range.low - self->step_hz);
  const guint last = to_bin (self, frame->x.range.high + self->step_hz);
  const guint stride = (guint) ceil ((last - first + 1) / frame->box.width);
  const double bottom = frame->box.y + frame->box.height;

  for (guint bin = first; bin <= last; bin += stride)
    {
      const Peak point = find_tallest (self, bin, MIN (bin + stride - 1, last));

      cairo_line_to (canvas->cr, sb_chart_frame_get_x_px (frame, point.hz),
                     sb_chart_frame_get_y_px (frame, point.amplitude));
    }
  cairo_set_antialias (canvas->cr, CAIRO_ANTIALIAS_FAST);
  sb_canvas_use_style (canvas, self->style, 1);
  cairo_set_line_width (canvas->cr, 1.25);
  cairo_set_line_join (canvas->cr, CAIRO_LINE_JOIN_BEVEL);
  cairo_stroke_preserve (canvas->cr);

  cairo_line_to (canvas->cr, sb_chart_frame_get_x_px (frame, last * self->step_hz), bottom);
  cairo_line_to (canvas->cr, sb_chart_frame_get_x_px (frame, first * self->step_hz), bottom);
  cairo_set_antialias (canvas->cr, CAIRO_ANTIALIAS_NONE);
  sb_canvas_use_style (canvas, self->style, 0.2);
  cairo_fill (canvas->cr);
  cairo_set_antialias (canvas->cr, CAIRO_ANTIALIAS_DEFAULT);
}

static SbPointLabel
measure_label (const SbSpectrumPlot *self, SbCanvas *canvas, const SbChartFrame *frame, Peak peak)
{
  g_autofree char *hz = format_hz (self, peak.hz);
  g_autofree char *order = format_order (self, peak.hz);
  const double width = fmax (sb_canvas_measure (canvas, SB_FONT_SMALL_BOLD, hz),
                             order != NULL ? sb_canvas_measure (canvas, SB_FONT_SMALL, order) : 0);

  return (SbPointLabel){
    sb_chart_frame_get_x_px (frame, peak.hz),
    sb_chart_frame_get_y_px (frame, peak.amplitude),
    { .width = width + 2 * LABEL_PADDING,
      .height = (order != NULL ? 2 : 1) * sb_canvas_get_line_height (canvas, SB_FONT_SMALL) + 2 },
  };
}

static void
draw_marker (const SbSpectrumPlot *self, SbCanvas *canvas, const SbPointLabel *label)
{
  const SbBox *box = &label->box;

  if (label->is_placed)
    {
      sb_canvas_use_ink (canvas, SB_INK_MARK);
      cairo_set_line_width (canvas->cr, 1);
      cairo_move_to (canvas->cr, label->x, label->y);
      cairo_line_to (canvas->cr, CLAMP (label->x, box->x, box->x + box->width),
                     CLAMP (label->y, box->y, box->y + box->height));
      cairo_stroke (canvas->cr);
    }
  sb_canvas_use_style (canvas, self->style, 1);
  sb_canvas_add_dot (canvas, label->x, label->y, PEAK_RADIUS);
  cairo_fill (canvas->cr);
}

static void
draw_label (const SbSpectrumPlot *self, SbCanvas *canvas, SbBox box, double peak_hz)
{
  g_autofree char *hz = format_hz (self, peak_hz);
  g_autofree char *order = format_order (self, peak_hz);

  sb_canvas_use_paper (canvas);
  sb_canvas_add_rounded_box (canvas, box, LABEL_PADDING);
  cairo_fill (canvas->cr);
  box.y += 1;
  box.height = sb_canvas_get_line_height (canvas, SB_FONT_SMALL);
  sb_canvas_use_ink (canvas, SB_INK_FULL);
  sb_canvas_show (canvas, SB_FONT_SMALL_BOLD, hz, box, 0.5);
  box.y += box.height;
  if (order != NULL)
    sb_canvas_show (canvas, SB_FONT_SMALL, order, box, 0.5);
}

static void
sb_spectrum_plot_draw (SbChart *chart, SbCanvas *canvas, const SbChartFrame *frame)
{
  const SbSpectrumPlot *self = SB_SPECTRUM_PLOT (chart);
  g_autofree SbPointLabel *labels = g_new (SbPointLabel, self->peaks->len);
  g_autofree double *hz = g_new (double, self->peaks->len);
  guint n_labels = 0;

  draw_curve (self, canvas, frame);
  for (guint i = 0; i < self->peaks->len; i++)
    {
      const Peak peak = g_array_index (self->peaks, Peak, i);

      if (peak.hz < frame->x.range.low || peak.hz > frame->x.range.high)
        continue;
      hz[n_labels] = peak.hz;
      labels[n_labels++] = measure_label (self, canvas, frame, peak);
    }
  sb_point_labels_place (labels, n_labels, frame->box);
  for (guint i = 0; i < n_labels; i++)
    draw_marker (self, canvas, &labels[i]);
  for (guint i = 0; i < n_labels; i++)
    if (labels[i].is_placed)
      draw_label (self, canvas, labels[i].box, hz[i]);
}

static void
sb_spectrum_plot_read (SbChart *chart, const SbChartFrame *frame, SbChartReading *reading)
{
  const SbSpectrumPlot *self = SB_SPECTRUM_PLOT (chart);
  const double hz_per_px = (frame->x.range.high - frame->x.range.low) / frame->box.width;
  const double hz = frame->x.range.low + (reading->x_px - frame->box.x) * hz_per_px;
  Peak point = find_tallest (self, to_bin (self, hz - hz_per_px), to_bin (self, hz + hz_per_px));

  for (guint i = self->peaks->len; i-- > 0;)
    if (fabs (g_array_index (self->peaks, Peak, i).hz - hz) <= SNAP_PX * hz_per_px)
      point = g_array_index (self->peaks, Peak, i);
  *reading =
      (SbChartReading){ sb_chart_frame_get_x_px (frame, point.hz),
                        sb_chart_frame_get_y_px (frame, point.amplitude), describe (self, point) };
}

static void
change_view (SbSpectrumPlot *self, double factor, double pan_share)
{
  const double pointer = sb_chart_get_pointer_share (SB_CHART (self));
  SbAxisRange view;
  double span_hz;

  if (self->amplitudes == NULL)
    return;
  view = get_view (self);
  factor = fmin (factor, (view.high - view.low) / (MIN_BINS_IN_VIEW * self->step_hz));
  sb_axis_range_zoom (&view, factor, isnan (pointer) ? 0 : pointer);
  sb_axis_range_pan (&view, pan_share);
  span_hz = view.high - view.low;
  view.low = fmax (fmin (view.low, get_top_hz (self) - span_hz), 0);
  view.high = view.low + span_hz;
  self->zoom = span_hz < get_top_hz (self) ? view : (SbAxisRange){ 0 };
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static gboolean
on_scroll (SbSpectrumPlot *self, double dx, double dy)
{
  change_view (self, pow (ZOOM_STEP, -CLAMP (dy, -1, 1)), 0);
  return GDK_EVENT_STOP;
}

static void
on_drag_begin (SbSpectrumPlot *self)
{
  self->dragged_px = 0;
  gtk_widget_grab_focus (GTK_WIDGET (self));
}

static void
on_drag_update (SbSpectrumPlot *self, double dx)
{
  change_view (self, 1, (self->dragged_px - dx) / sb_chart_get_frame (SB_CHART (self))->box.width);
  self->dragged_px = dx;
}

static gboolean
on_key (GtkWidget *widget, GVariant *arguments, gpointer data)
{
  double factor;
  double pan_share;

  g_variant_get (arguments, "(dd)", &factor, &pan_share);
  change_view (SB_SPECTRUM_PLOT (widget), factor, pan_share);
  return GDK_EVENT_STOP;
}

static void
sb_spectrum_plot_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  if (id == PROP_LOGARITHMIC)
    g_value_set_boolean (value, SB_SPECTRUM_PLOT (object)->is_logarithmic);
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
}

static void
sb_spectrum_plot_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  if (id == PROP_LOGARITHMIC)
    SB_SPECTRUM_PLOT (object)->is_logarithmic = g_value_get_boolean (value);
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
  gtk_widget_queue_draw (GTK_WIDGET (object));
}

static void
sb_spectrum_plot_finalize (GObject *object)
{
  SbSpectrumPlot *self = SB_SPECTRUM_PLOT (object);

  g_clear_pointer (&self->amplitudes, g_array_unref);
  g_array_unref (self->peaks);
  g_free (self->unit);
  G_OBJECT_CLASS (sb_spectrum_plot_parent_class)->finalize (object);
}

static void
sb_spectrum_plot_class_init (SbSpectrumPlotClass *klass)
{
  static const struct
  {
    guint key;
    double factor;
    double pan_share;
  } keys[] = {
    { GDK_KEY_plus, ZOOM_STEP },
    { GDK_KEY_equal, ZOOM_STEP },
    { GDK_KEY_KP_Add, ZOOM_STEP },
    { GDK_KEY_minus, 1 / ZOOM_STEP },
    { GDK_KEY_KP_Subtract, 1 / ZOOM_STEP },
    { GDK_KEY_0, 1 / 1e9 },
    { GDK_KEY_Left, 1, -PAN_SHARE },
    { GDK_KEY_Right, 1, PAN_SHARE },
  };
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->get_property = sb_spectrum_plot_get_property;
  object_class->set_property = sb_spectrum_plot_set_property;
  object_class->finalize = sb_spectrum_plot_finalize;
  SB_CHART_CLASS (klass)->get_axes = sb_spectrum_plot_get_axes;
  SB_CHART_CLASS (klass)->draw = sb_spectrum_plot_draw;
  SB_CHART_CLASS (klass)->read = sb_spectrum_plot_read;

  g_object_class_install_property (
      object_class, PROP_LOGARITHMIC,
      g_param_spec_boolean ("logarithmic", NULL, NULL, FALSE,
                            G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS));
  gtk_widget_class_set_css_name (widget_class, "spectrum");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_IMG);
  for (gsize i = 0; i < G_N_ELEMENTS (keys); i++)
    gtk_widget_class_add_binding (widget_class, keys[i].key, 0, on_key, "(dd)", keys[i].factor,
                                  keys[i].pan_share);
}

static void
sb_spectrum_plot_init (SbSpectrumPlot *self)
{
  GtkEventController *scroll =
      gtk_event_controller_scroll_new (GTK_EVENT_CONTROLLER_SCROLL_VERTICAL);
  GtkGesture *drag = gtk_gesture_drag_new ();

  self->peaks = g_array_new (FALSE, FALSE, sizeof (Peak));
  g_signal_connect_swapped (scroll, "scroll", G_CALLBACK (on_scroll), self);
  g_signal_connect_swapped (drag, "drag-begin", G_CALLBACK (on_drag_begin), self);
  g_signal_connect_swapped (drag, "drag-update", G_CALLBACK (on_drag_update), self);
  gtk_widget_add_controller (GTK_WIDGET (self), scroll);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (drag));
  gtk_widget_set_focusable (GTK_WIDGET (self), TRUE);
}

static void
update (SbSpectrumPlot *self)
{
  g_autoptr (GString) peaks = g_string_new (NULL);
  g_autofree char *description = NULL;

  for (guint i = 0; i < self->peaks->len; i++)
    {
      g_autofree char *text = describe (self, g_array_index (self->peaks, Peak, i));

      g_string_append_printf (peaks, "%s%s", i > 0 ? "; " : "", text);
    }
  description = peaks->len > 0 ? g_strdup_printf (_ ("Peaks: %s"), peaks->str)
                               : g_strdup (_ ("No peak stands out of the noise."));
  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  description, -1);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

void
sb_spectrum_plot_set_curve (SbSpectrumPlot *self, const SbSpectrumCurve *curve)
{
  g_return_if_fail (SB_IS_SPECTRUM_PLOT (self));
  g_return_if_fail (curve->amplitudes->len >= 2 && curve->step_hz > 0);

  g_array_ref (curve->amplitudes);
  g_clear_pointer (&self->amplitudes, g_array_unref);
  self->amplitudes = curve->amplitudes;
  self->step_hz = curve->step_hz;
  g_free (self->unit);
  self->unit = g_strdup (curve->unit);
  self->style = curve->style;
  self->turns_per_s = curve->turns_per_s;
  g_array_set_size (self->peaks, 0);
  update (self);
}

void
sb_spectrum_plot_add_peak (SbSpectrumPlot *self, double hz, double amplitude)
{
  g_return_if_fail (SB_IS_SPECTRUM_PLOT (self));

  g_array_append_vals (self->peaks, &(Peak){ hz, amplitude }, 1);
  update (self);
}

void
sb_spectrum_plot_reset_view (SbSpectrumPlot *self)
{
  g_return_if_fail (SB_IS_SPECTRUM_PLOT (self));

  self->zoom = (SbAxisRange){ 0 };
  self->ceiling = 0;
  gtk_widget_queue_draw (GTK_WIDGET (self));
}
