#include "widgets/plot-render.h"

#include <math.h>

#include "widgets/palette.h"

#define WIDTH 700
#define HEIGHT 300

/* Fontconfig keeps its configuration by offsets, which LeakSanitizer takes for lost memory. */
const char *__lsan_default_suppressions (void);

const char *
__lsan_default_suppressions (void)
{
  return "leak:libfontconfig\n";
}

/* A view of 0 to 10 s, with one lane that shows the waveform in blue. */
typedef struct
{
  SbWaveform *waveform;
  SbPlot *plot;
  SbPlotLane *lane;
  SbPlotLayout *layout;
  SbCanvas *canvas;
  cairo_surface_t *surface;
} Fixture;

static void
set_up (Fixture *f, gconstpointer scale)
{
  PangoContext *context = pango_font_map_create_context (pango_cairo_font_map_get_default ());
  g_autoptr (PangoFontDescription) font = pango_font_description_from_string ("Sans 11");

  pango_context_set_font_description (context, font);
  f->canvas = sb_canvas_new (context);
  g_object_unref (context);
  f->canvas->scale = *(const int *) scale;
  f->layout = sb_plot_layout_new ();
  f->waveform = sb_waveform_new (G_MAXSIZE);
  f->plot = sb_plot_new ();
  f->lane = sb_plot_add_lane (f->plot, "Current", "A", 1, 2);
  sb_plot_lane_add_trace (f->lane, f->waveform, "Elbow", 0, 1);
  sb_time_view_set_now (&f->plot->view, 10);
}

static void
tear_down (Fixture *f, gconstpointer scale)
{
  cairo_surface_destroy (f->surface);
  sb_canvas_free (f->canvas);
  sb_plot_layout_free (f->layout);
  sb_plot_free (f->plot);
  g_object_unref (f->waveform);
}

static void
render (Fixture *f, int width, int height)
{
  SbCanvas *canvas = f->canvas;
  const double paper = 1 - canvas->ink.red;
  cairo_surface_t *recording;
  cairo_t *cr;

  cairo_surface_destroy (f->surface);
  f->surface = cairo_image_surface_create (CAIRO_FORMAT_RGB24, width * canvas->scale,
                                           height * canvas->scale);
  cairo_surface_set_device_scale (f->surface, canvas->scale, canvas->scale);
  /* As GTK does. */
  recording = cairo_recording_surface_create (CAIRO_CONTENT_COLOR_ALPHA, NULL);
  canvas->cr = cairo_create (recording);
  cairo_set_source_rgb (canvas->cr, paper, paper, paper);
  cairo_paint (canvas->cr);

  sb_plot_take_readings (f->plot);
  sb_plot_layout_update (f->layout, f->plot, canvas, width, height);
  sb_plot_render (f->plot, canvas, f->layout);
  g_assert_cmpint (cairo_status (canvas->cr), ==, CAIRO_STATUS_SUCCESS);
  g_clear_pointer (&canvas->cr, cairo_destroy);

  cr = cairo_create (f->surface);
  cairo_set_source_surface (cr, recording, 0, 0);
  cairo_paint (cr);
  cairo_destroy (cr);
  cairo_surface_destroy (recording);
  cairo_surface_flush (f->surface);
}

/* These three work in device pixels. */
static int
get_x (const Fixture *f, double time_s)
{
  return (int) (sb_plot_layout_get_x (f->layout, time_s) * f->canvas->scale);
}

static int
get_y (const Fixture *f, double value)
{
  const SbLaneLayout *lane = &g_array_index (f->layout->lanes, SbLaneLayout, 0);

  return (int) (sb_lane_layout_get_y (lane, value) * f->canvas->scale);
}

static GdkRGBA
get_pixel (const Fixture *f, int x, int y)
{
  const guint32 *pixels = (gconstpointer) cairo_image_surface_get_data (f->surface);
  const guint32 rgb = pixels[y * cairo_image_surface_get_stride (f->surface) / 4 + x];

  return (GdkRGBA){ (rgb >> 16 & 0xff) / 255.0F, (rgb >> 8 & 0xff) / 255.0F, (rgb & 0xff) / 255.0F,
                    1 };
}

/* All else in a lane is grey. */
static gboolean
has_trace (const Fixture *f, int x, double low, double high)
{
  const SbAxisRange *range = &f->lane->range;

  for (int y = get_y (f, MIN (high, range->high)); y < get_y (f, MAX (low, range->low)); y++)
    {
      const GdkRGBA pixel = get_pixel (f, x, y);

      if (pixel.blue - pixel.red > 0.2)
        return TRUE;
    }
  return FALSE;
}

static int
count_trace_columns (const Fixture *f, double from_s, double to_s, double low, double high)
{
  int count = 0;

  for (int x = get_x (f, from_s); x <= get_x (f, to_s); x++)
    count += has_trace (f, x, low, high);
  return count;
}

static void
assert_style_at (const Fixture *f, double time_s, double value, guint style, gboolean dark)
{
  const GdkRGBA expected = sb_palette_get_color (style, dark);
  const GdkRGBA pixel = get_pixel (f, get_x (f, time_s), get_y (f, value));

  g_assert_cmpfloat_with_epsilon (pixel.red, expected.red, 0.01);
  g_assert_cmpfloat_with_epsilon (pixel.green, expected.green, 0.01);
  g_assert_cmpfloat_with_epsilon (pixel.blue, expected.blue, 0.01);
}

static void
test_spike (Fixture *f, gconstpointer scale)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);

  for (int i = 0; i < 1000000; i++)
    sb_waveform_append (f->waveform, i * 1e-5,
                        i == 312345   ? 10
                        : i == 777777 ? -10
                                      : g_rand_double_range (rand, -1, 1));

  /* The spikes must not flicker as the view scrolls. One at a column's edge is a column wider. */
  for (int i = 0; i < 8; i++)
    {
      sb_time_view_set_now (&f->plot->view, 10 + i * 0.0057);
      render (f, WIDTH, HEIGHT);
      assert_style_at (f, 3.12345, 9.9, 0, FALSE);
      assert_style_at (f, 7.77777, -9.9, 0, FALSE);
      g_assert_cmpint (count_trace_columns (f, 0.1, 10, 2, 10), <=, f->canvas->scale + 1);
      g_assert_cmpint (count_trace_columns (f, 0.1, 10, -10, -2), <=, f->canvas->scale + 1);
    }
}

/* A sine, with a gap from 4 s to 6 s and another, of one period, after 8 s. */
static void
check_gaps (Fixture *f, int rate_hz)
{
  for (int i = 0; i <= 10 * rate_hz; i++)
    {
      const double time_s = (double) i / rate_hz;

      sb_waveform_append (f->waveform, time_s, time_s > 4 && time_s < 6 ? NAN : sin (time_s));
      if (i == 8 * rate_hz)
        sb_waveform_append_gap (f->waveform);
    }
  render (f, WIDTH, HEIGHT);

  g_assert_cmpint (count_trace_columns (f, 0, 3.95, -1.1, 1.1), ==,
                   get_x (f, 3.95) - get_x (f, 0) + 1);
  g_assert_cmpint (count_trace_columns (f, 4.05, 5.95, -1.1, 1.1), ==, 0);
  g_assert_cmpint (count_trace_columns (f, 7.5, 8.5, -1.1, 1.1), <=,
                   get_x (f, 8.5) - get_x (f, 7.5) + 1 - f->canvas->scale);
}

static void
test_gaps_dense (Fixture *f, gconstpointer scale)
{
  check_gaps (f, 10000);
}

static void
test_gaps_sparse (Fixture *f, gconstpointer scale)
{
  check_gaps (f, 10);
}

static void
test_lone_sample (Fixture *f, gconstpointer scale)
{
  sb_waveform_append (f->waveform, 5, 3);
  render (f, WIDTH, HEIGHT);
  assert_style_at (f, 5, 3, 0, FALSE);
}

static void
test_overlay (Fixture *f, gconstpointer scale)
{
  sb_plot_lane_add_trace (f->lane, f->waveform, "Wrist", 1, -2);
  for (int i = 0; i < 10000; i++)
    sb_waveform_append (f->waveform, i * 1e-3, 1 + i % 2);

  for (int dark = 0; dark <= 1; dark++)
    {
      f->canvas->ink = (GdkRGBA){ dark, dark, dark, 1 };
      render (f, WIDTH, HEIGHT);
      assert_style_at (f, 5, 1.5, 0, dark);
      assert_style_at (f, 5, -3, 1, dark);
    }
}

static void
test_crowd (Fixture *f, gconstpointer scale)
{
  for (guint style = 1; style < 12; style++)
    sb_plot_lane_add_trace (f->lane, f->waveform, "Wrist", style, pow (1.2, style));
  for (int i = 0; i < 10000; i++)
    sb_waveform_append (f->waveform, i * 1e-3, i % 2 ? 0.92 : 1.08);
  render (f, WIDTH, 2 * HEIGHT);
  for (guint style = 0; style < 12; style++)
    assert_style_at (f, 5, pow (1.2, style), style, FALSE);
}

static void
test_marker (Fixture *f, gconstpointer scale)
{
  int n_dashed = 0;

  sb_waveform_append (f->waveform, 0, 0);
  sb_plot_add_marker (f->plot, 3.5, "Stop");
  render (f, WIDTH, HEIGHT);
  for (int y = get_y (f, 0.5); y < get_y (f, -0.5); y++)
    n_dashed += get_pixel (f, get_x (f, 3.5), y).red < 0.7;
  g_assert_cmpint (n_dashed, >, (get_y (f, -0.5) - get_y (f, 0.5)) / 3);
}

static void
test_frozen_range (Fixture *f, gconstpointer scale)
{
  f->plot->autoscale = FALSE;
  sb_waveform_append (f->waveform, 1, 0);
  render (f, WIDTH, HEIGHT);
  sb_waveform_append (f->waveform, 2, 1e9);
  render (f, WIDTH, HEIGHT);
  g_assert_cmpfloat (f->lane->range.high, <, 1);

  f->plot->autoscale = TRUE;
  render (f, WIDTH, HEIGHT);
  g_assert_cmpfloat (f->lane->range.high, >=, 1e9);
}

static int
count_reddish (const Fixture *f, double value)
{
  int count = 0;

  for (int x = get_x (f, 1); x < get_x (f, 5); x++)
    {
      const GdkRGBA above = get_pixel (f, x, get_y (f, value) - 1);
      const GdkRGBA on = get_pixel (f, x, get_y (f, value));

      count += on.red - on.blue > 0.2 || above.red - above.blue > 0.2;
    }
  return 100 * count / (get_x (f, 5) - get_x (f, 1));
}

static void
test_lines (Fixture *f, gconstpointer scale)
{
  SbLine lines[] = { { "Limit", 2.3, SB_LINE_LIMIT },
                     { "Bound", -0.3, SB_LINE_BOUND },
                     { "Far", 30, SB_LINE_LIMIT },
                     { "Unknown", NAN, SB_LINE_LIMIT } };

  sb_waveform_append (f->waveform, 0, 0);
  sb_waveform_append (f->waveform, 10, 2);
  g_assert_true (sb_plot_lane_set_lines (f->lane, lines, G_N_ELEMENTS (lines)));
  g_assert_false (sb_plot_lane_set_lines (f->lane, lines, G_N_ELEMENTS (lines)));
  render (f, WIDTH, HEIGHT);
  g_assert_cmpfloat (f->lane->range.high, <, 4);
  g_assert_cmpint (count_reddish (f, 2.3), ==, 100);
  g_assert_cmpfloat_with_epsilon (count_reddish (f, -0.3), 62, 5);

  lines[2].is_strong = TRUE;
  g_assert_true (sb_plot_lane_set_lines (f->lane, lines, G_N_ELEMENTS (lines)));
  render (f, WIDTH, HEIGHT);
  g_assert_cmpint (count_reddish (f, 30), ==, 100);
}

static void
test_offset (Fixture *f, gconstpointer scale)
{
  SbPlotTrace *trace = g_ptr_array_index (f->lane->traces, 0);
  SbFigures figures;
  GdkRGBA pixel;

  for (int i = 0; i <= 4000; i++)
    sb_waveform_append (f->waveform, 100 + i * 1e-3, i % 2);
  trace->offset_s = -97;
  trace->factor = -2;
  trace->is_faded = TRUE;
  render (f, WIDTH, HEIGHT);
  g_assert_cmpint (
      count_trace_columns (f, 0.1, 2.9, -2, 0) + count_trace_columns (f, 7.1, 9.9, -2, 0), ==, 0);
  pixel = get_pixel (f, get_x (f, 5.3), get_y (f, -1.1));
  g_assert_cmpfloat_with_epsilon (pixel.red, 1 - SB_PLOT_FADED_ALPHA, 0.02);

  f->plot->cursors = (SbPlotCursors){ .times_s = { 6, 4 } };
  figures = sb_figures_measure (f->plot, trace);
  g_assert_cmpfloat (figures.values[SB_FIGURE_MIN], ==, -2);
  g_assert_cmpfloat (figures.values[SB_FIGURE_PEAK_TO_PEAK], ==, 2);
  g_assert_cmpfloat_with_epsilon (figures.values[SB_FIGURE_MEAN], -1, 1e-6);
  g_assert_cmpfloat_with_epsilon (figures.values[SB_FIGURE_RMS], G_SQRT2, 1e-6);
}

static double
measure_share (Fixture *f, int width, int height)
{
  double area = 0;

  render (f, width, height);
  for (guint i = 0; i < f->layout->lanes->len; i++)
    area += sb_plot_layout_get_lane (f->layout, i)->area.width *
            sb_plot_layout_get_lane (f->layout, i)->area.height;
  return area / width / height;
}

static void
test_room (Fixture *f, gconstpointer scale)
{
  const SbPlotLegend *legend = &f->layout->legend;

  sb_waveform_append (f->waveform, 5, -3600);
  sb_plot_add_marker (f->plot, 5, "Stop");
  sb_plot_clear_lanes (f->plot);
  for (guint i = 0; i < 4; i++)
    {
      SbPlotLane *lane = sb_plot_add_lane (f->plot, "Speed", "°/s", 1, 0);

      for (guint style = 0; style < 12; style++)
        sb_plot_lane_add_trace (lane, f->waveform, "Front right knee", style, style);
    }
  g_assert_cmpfloat (measure_share (f, 1270, 590), >=, 0.86);
  g_assert_cmpfloat (measure_share (f, 720, 460), >=, 0.78);

  f->plot->cursors = (SbPlotCursors){ TRUE, .times_s = { 4, 6 } };
  render (f, 380, 460);
  g_assert_cmpuint (legend->n_shown, ==, 12);
  for (guint i = 0; i < legend->n_shown; i++)
    {
      const SbLegendEntry *entry = &g_array_index (legend->entries, SbLegendEntry, i);

      g_assert_cmpfloat (entry->box.width, ==, SB_SWATCH_WIDTH + entry->name_width);
    }
  g_assert_cmpint (f->layout->table.first_figure, <=, SB_FIGURE_MIN);
  g_assert_cmpuint (f->layout->table.n_rows, >=, 4);
}

/* Cairo's status and the sanitizers are the judges here. */
static void
test_awkward (Fixture *f, gconstpointer scale)
{
  static const int sizes[][2] = { { 1, 1 }, { 240, 160 }, { 700, 520 } };
  static const double spans_s[] = { SB_TIME_VIEW_MIN_SPAN_S, 10, SB_TIME_VIEW_MAX_SPAN_S };

  for (int i = 0; i < 100; i++)
    {
      sb_waveform_append (f->waveform, i * 0.11, (i % 2 ? 1 : -1) * pow (10, 3 * i));
      sb_plot_add_marker (f->plot, i * 0.11, i % 2 ? "Not UTF-8: \xff" : NULL);
    }
  for (int i = 0; i < 7; i++)
    {
      SbPlotLane *lane = sb_plot_add_lane (f->plot, "A title that is rather long", NULL, 0, i);

      for (int j = 0; j < 2 * i; j++)
        sb_plot_lane_add_trace (lane, f->waveform, j % 2 ? "Elbow" : NULL, j, j * 1e10);
      sb_plot_lane_set_lines (lane, &(SbLine){ NULL, pow (-1e40, i), i % 2, i % 3 }, 1);
    }
  f->plot->cursor = 0.99;

  for (gsize i = 0; i < G_N_ELEMENTS (sizes); i++)
    for (gsize j = 0; j < G_N_ELEMENTS (spans_s); j++)
      {
        f->plot->view.span_s = spans_s[j];
        f->plot->view.paused = (i + j) % 2 == 0;
        f->plot->cursors = (SbPlotCursors){ j > 0, .times_s = { 1, 9 } };
        render (f, sizes[i][0], sizes[i][1]);
      }
  sb_plot_clear_lanes (f->plot);
  render (f, WIDTH, HEIGHT);
}

static void
add_test (const char *name, void (*test) (Fixture *, gconstpointer))
{
  static const int scales[] = { 1, 2 };

  for (gsize i = 0; i < G_N_ELEMENTS (scales); i++)
    {
      g_autofree char *path = g_strdup_printf ("/render/%s/scale-%d", name, scales[i]);

      g_test_add (path, Fixture, &scales[i], set_up, test, tear_down);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  add_test ("spike", test_spike);
  add_test ("gaps-dense", test_gaps_dense);
  add_test ("gaps-sparse", test_gaps_sparse);
  add_test ("lone-sample", test_lone_sample);
  add_test ("overlay", test_overlay);
  add_test ("crowd", test_crowd);
  add_test ("marker", test_marker);
  add_test ("frozen-range", test_frozen_range);
  add_test ("lines", test_lines);
  add_test ("offset", test_offset);
  add_test ("room", test_room);
  add_test ("awkward", test_awkward);
  return g_test_run ();
}
