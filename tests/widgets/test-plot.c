#include "widgets/plot-refresh.h"

#define FRAME_US 20000

/* One lane whose trace shows twice the time, from 0 to 100 s. */
static SbPlot *
make_plot (SbWaveform *waveform)
{
  SbPlot *plot = sb_plot_new ();

  for (int i = 0; i <= 100; i++)
    sb_waveform_append (waveform, i, i);
  sb_plot_lane_add_trace (sb_plot_add_lane (plot, "Speed", "rpm", 1, 0), waveform, "Elbow", 0, 2);
  sb_time_view_set_now (&plot->view, 100);
  return plot;
}

static const char *
take_reading (SbPlot *plot)
{
  const SbPlotLane *lane = g_ptr_array_index (plot->lanes, 0);
  const SbPlotTrace *trace = g_ptr_array_index (lane->traces, 0);

  sb_plot_take_readings (plot);
  return trace->reading;
}

static void
test_readings (void)
{
  g_autoptr (SbWaveform) waveform = sb_waveform_new (1000);
  g_autoptr (SbPlot) plot = make_plot (waveform);

  g_assert_cmpstr (take_reading (plot), ==, "200 rpm");
  sb_waveform_append_gap (waveform);
  g_assert_cmpstr (take_reading (plot), ==, "—");
  sb_time_view_pan (&plot->view, -20, sb_plot_get_data_times (plot));
  g_assert_cmpstr (take_reading (plot), ==, "160 rpm");
  plot->cursor = 0.5;
  g_assert_cmpstr (take_reading (plot), ==, "150 rpm");
}

static void
test_describe (void)
{
  g_autoptr (SbWaveform) waveform = sb_waveform_new (1000);
  g_autoptr (SbWaveform) empty = sb_waveform_new (1);
  g_autoptr (SbPlot) plot = make_plot (waveform);
  g_autofree char *text = NULL;

  sb_plot_lane_add_trace (g_ptr_array_index (plot->lanes, 0), empty, "Wrist", 1, 1);
  sb_plot_lane_set_note (sb_plot_add_lane (plot, "Voltage", "V", 1, 1), "not reported");
  text = sb_plot_describe (plot);
  g_assert_cmpstr (text, ==, "Speed: Elbow 200 rpm, Wrist no value\nVoltage (not reported)");
}

static void
test_marker_order (void)
{
  g_autoptr (SbPlot) plot = sb_plot_new ();

  sb_plot_add_marker (plot, 5, "b");
  sb_plot_add_marker (plot, 9, "d");
  sb_plot_add_marker (plot, 1, "a");
  sb_plot_add_marker (plot, 5, "c");
  for (int i = 0; i < 4; i++)
    g_assert_cmpint (g_array_index (plot->markers, SbPlotMarker, i).label[0], ==, 'a' + i);
  g_assert_cmpuint (sb_plot_find_marker (plot, 5), ==, 1);
}

static void
test_range_returns (void)
{
  g_autoptr (SbPlot) plot = sb_plot_new ();

  sb_plot_add_lane (plot, "Speed", "rpm", 1, 0)->range = (SbAxisRange){ 1, 2 };
  sb_plot_clear_lanes (plot);
  g_assert_false (sb_axis_range_is_set (&sb_plot_add_lane (plot, "Speed", "°/s", 1, 0)->range));
  g_assert_cmpfloat (sb_plot_add_lane (plot, "Speed", "rpm", 1, 0)->range.high, ==, 2);
}

static void
test_time_view (void)
{
  const SbExtremes data_s = { 0, 100 };
  SbTimeView view = SB_TIME_VIEW_INIT;

  sb_time_view_set_now (&view, 100);
  sb_time_view_set_span (&view, 20, 0.25, data_s);
  g_assert_cmpfloat (view.end_s, ==, 100);

  sb_time_view_pan (&view, -40, data_s);
  sb_time_view_set_now (&view, 101);
  sb_time_view_set_span (&view, 8, 0.25, data_s);
  g_assert_cmpfloat (sb_time_view_get_time_s (&view, 0.25), ==, 45);

  sb_time_view_pan (&view, -1000, data_s);
  g_assert_cmpfloat (sb_time_view_get_time_s (&view, 0), ==, 0);
  sb_time_view_pan (&view, 1000, data_s);
  g_assert_cmpfloat (view.end_s, ==, 100);
  sb_time_view_set_paused (&view, FALSE);
  g_assert_cmpfloat (view.end_s, ==, 101);
}

/* Lets @n_frames pass on a made-up clock, and returns how many of them would be drawn. */
static int
count_draws (SbPlotRefresh *refresh, SbPlot *plot, int n_frames)
{
  int n_draws = 0;

  for (int i = 0; i < n_frames; i++)
    {
      sb_time_view_set_now (&plot->view, plot->view.now_s + (double) FRAME_US / G_USEC_PER_SEC);
      n_draws +=
          sb_plot_refresh_step (refresh, plot, 1000, (gint64) (plot->view.now_s * G_USEC_PER_SEC));
    }
  return n_draws;
}

static void
test_idle (void)
{
  g_autoptr (SbWaveform) waveform = sb_waveform_new (1000);
  g_autoptr (SbPlot) plot = make_plot (waveform);
  SbPlotRefresh refresh = { 0 };

  g_assert_cmpint (count_draws (&refresh, plot, 100), ==, 100);
  sb_time_view_set_paused (&plot->view, TRUE);
  g_assert_cmpint (count_draws (&refresh, plot, 1000), ==, 0);

  /* The samples have left the view by now: one frame clears them away. */
  sb_time_view_set_paused (&plot->view, FALSE);
  g_assert_cmpint (count_draws (&refresh, plot, 1000), ==, 1);

  sb_waveform_append (waveform, plot->view.now_s, 1);
  g_assert_cmpint (count_draws (&refresh, plot, 1), ==, 1);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/plot/readings", test_readings);
  g_test_add_func ("/plot/describe", test_describe);
  g_test_add_func ("/plot/marker-order", test_marker_order);
  g_test_add_func ("/plot/range-returns", test_range_returns);
  g_test_add_func ("/plot/time-view", test_time_view);
  g_test_add_func ("/plot/idle", test_idle);
  return g_test_run ();
}
