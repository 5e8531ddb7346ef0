/* Prints the median milliseconds for one frame of three noisy lanes: bench-draw SAMPLES */

#include "widgets/plot-render.h"

#include <math.h>
#include <stdlib.h>

#define WIDTH 1280
#define HEIGHT 720
#define N_LANES 3
#define N_FRAMES 51
#define SPAN_S 10

static SbPlot *
make_plot (gsize n_samples)
{
  g_autoptr (GRand) noise = g_rand_new_with_seed (1);
  SbPlot *plot = sb_plot_new ();

  for (guint lane = 0; lane < N_LANES; lane++)
    {
      g_autoptr (SbWaveform) waveform = sb_waveform_new (G_MAXSIZE);

      for (gsize i = 0; i < n_samples; i++)
        {
          double time_s = SPAN_S * (double) i / (double) n_samples;

          sb_waveform_append (waveform, time_s,
                              sin (time_s) + g_rand_double_range (noise, -0.3, 0.3));
        }
      sb_plot_lane_add_trace (sb_plot_add_lane (plot, "Lane", "A", 1, 2), waveform, "Motor", lane,
                              1);
    }
  return plot;
}

static gint
compare_times (gconstpointer a, gconstpointer b)
{
  return (int) (*(const gint64 *) a - *(const gint64 *) b);
}

int
main (int argc, char **argv)
{
  g_autoptr (SbPlot) plot = make_plot (argc > 1 ? g_ascii_strtoull (argv[1], NULL, 10) : 1000000);
  PangoContext *context = pango_font_map_create_context (pango_cairo_font_map_get_default ());
  SbCanvas *canvas = sb_canvas_new (context);
  SbPlotLayout *layout = sb_plot_layout_new ();
  cairo_surface_t *surface = cairo_image_surface_create (CAIRO_FORMAT_RGB24, WIDTH, HEIGHT);
  gint64 times_us[N_FRAMES];
  gint64 median_us;

  canvas->scale = 1;
  for (guint i = 0; i < N_FRAMES; i++)
    {
      gint64 start_us = g_get_monotonic_time ();

      /* The view moves, so that no frame is the last one again. */
      sb_time_view_set_now (&plot->view, SPAN_S + i * 0.001);
      canvas->cr = cairo_create (surface);
      cairo_set_source_rgb (canvas->cr, 1, 1, 1);
      cairo_paint (canvas->cr);
      sb_plot_take_readings (plot);
      sb_plot_layout_update (layout, plot, canvas, WIDTH, HEIGHT);
      sb_plot_render (plot, canvas, layout);
      g_clear_pointer (&canvas->cr, cairo_destroy);
      cairo_surface_flush (surface);
      times_us[i] = g_get_monotonic_time () - start_us;
    }
  qsort (times_us, N_FRAMES, sizeof *times_us, compare_times);
  median_us = times_us[N_FRAMES / 2];
  g_print ("%f\n", (double) median_us / 1000);
  cairo_surface_destroy (surface);
  sb_plot_layout_free (layout);
  sb_canvas_free (canvas);
  g_object_unref (context);
  return EXIT_SUCCESS;
}
