#include "tests/widgets/scope-fixture.h"

#include <adwaita.h>
#include <math.h>

#define assert_near(a, b) g_assert_cmpfloat_with_epsilon (a, b, 1e-6)

static SbBox
get_area (const Fixture *f, guint lane)
{
  return sb_plot_layout_get_lane (f->scope->layout, lane)->area;
}

static SbWaveform *
get_waveform (const Fixture *f)
{
  return sb_plot_lane_get_trace (sb_plot_get_lane (f->scope->plot, 0), 0)->waveform;
}

static void
count (guint *counter)
{
  ++*counter;
}

static void
test_zoom (Fixture *f, gconstpointer data)
{
  const SbAxisRange first = get_range (f, 0);
  const SbAxisRange second = get_range (f, 1);

  scroll (f, 5, 100, 0, -3);
  drag_from (f, 5, 0, 40);
  sb_waveform_append (get_waveform (f), 100, 50);
  wait_for_drawing (f);
  g_assert_false (f->view->paused);
  assert_near (get_range (f, 0).high - get_range (f, 0).low,
               (first.high - first.low) / pow (1.25, 3));
  g_assert_cmpfloat (get_range (f, 1).high, >, 50 * second.high / 2);

  click (f, 5, 100, 2);
  wait_for_drawing (f);
  g_assert_cmpfloat (get_range (f, 0).high, >=, 5000);
}

static void
replace_lanes (Fixture *f, const char *title, const char *unit, double scale)
{
  g_autoptr (SbWaveform) waveform = g_object_ref (get_waveform (f));

  sb_scope_clear_lanes (f->scope);
  sb_scope_add_trace (f->scope, sb_scope_add_lane (f->scope, title, unit, 1, 0), waveform, NULL, 0,
                      1);
  sb_scope_set_lane_key (f->scope, 0, "speed");
  if (scale > 0)
    sb_scope_set_lane_scale (f->scope, 0, scale);
  wait_for_drawing (f);
}

static void
test_fixed_range (Fixture *f, gconstpointer data)
{
  g_autoptr (GVariant) saved = NULL;
  g_autoptr (GVariant) spoiled =
      g_variant_ref_sink (g_variant_new_parsed ("({'speed': -1.0}, {'speed': (nan, 1.0)})"));
  double low;
  double high;

  replace_lanes (f, "Speed", "°/s", 1);
  sb_scope_fix_lane_range (f->scope, 0, -60, 600);
  press (f, GDK_KEY_Up, GDK_SHIFT_MASK);
  wait_for_drawing (f);
  g_assert_cmpfloat (get_range (f, 0).high, <, 600);
  press (f, GDK_KEY_0, 0);
  wait_for_drawing (f);
  g_assert_cmpfloat (get_range (f, 0).high, ==, 600);

  saved = g_variant_ref_sink (sb_scope_save_lanes (f->scope));
  sb_scope_restore_lanes (f->scope, spoiled);
  g_assert_false (sb_scope_get_lane_range (f->scope, 0, &low, &high));
  g_assert_cmpfloat (sb_scope_get_lane_weight (f->scope, "speed"), ==, 1);
  sb_scope_restore_lanes (f->scope, saved);
  replace_lanes (f, "Drehzahl", "counts", 0);
  g_assert_false (sb_scope_get_lane_range (f->scope, 0, &low, &high));
  replace_lanes (f, "Drehzahl", "rpm", 1 / 6.0);
  g_assert_true (sb_scope_get_lane_range (f->scope, 0, &low, &high));
  assert_near (low, -10);
  assert_near (high, 100);

  sb_scope_autoscale_lane (f->scope, 0);
  wait_for_drawing (f);
  g_assert_cmpfloat (get_range (f, 0).high, <, 2);
}

static void
test_resize (Fixture *f, gconstpointer data)
{
  guint n_changes = 0;
  SbBox first;
  SbBox last;

  sb_scope_add_lane (f->scope, "Angle", "°", 1, 0);
  wait_for_drawing (f);
  first = get_area (f, 0);
  last = get_area (f, 2);
  g_signal_connect_swapped (f->scope, "lanes-changed", G_CALLBACK (count), &n_changes);

  drag (f, 300, first.y + first.height, 0, 50);
  wait_for_drawing (f);
  g_assert_cmpfloat (get_area (f, 0).height, ==, first.height + 50);
  g_assert_cmpfloat (get_area (f, 2).y, ==, last.y);
  g_assert_cmpuint (n_changes, ==, 1);

  drag (f, 300, last.y, 0, -1e4);
  wait_for_drawing (f);
  g_assert_cmpfloat (get_area (f, 1).height, >, 20);
  g_assert_cmpfloat (get_area (f, 1).height, <, 40);

  click (f, 300, get_area (f, 2).y, 2);
  wait_for_drawing (f);
  g_assert_cmpfloat (get_area (f, 0).height, ==, first.height);
  press (f, GDK_KEY_Up, GDK_CONTROL_MASK);
  wait_for_drawing (f);
  g_assert_cmpfloat (get_area (f, 0).height, >, first.height);
  g_signal_handlers_disconnect_by_data (f->scope, &n_changes);
}

static void
test_activate (Fixture *f, gconstpointer data)
{
  guint n_activations = 0;

  g_signal_connect_swapped (f->scope, "lane-activated", G_CALLBACK (count), &n_activations);
  wait_for_drawing (f);
  click (f, 300, 100, 1);
  g_assert_cmpuint (n_activations, ==, 0);
  click (f, get_area (f, 1).x + 10, get_area (f, 1).y + 8, 1);
  press (f, GDK_KEY_Return, 0);
  g_assert_cmpuint (n_activations, ==, 2);
  g_signal_handlers_disconnect_by_data (f->scope, &n_activations);
}

static void
test_highlight (Fixture *f, gconstpointer data)
{
  const SbPlotLayout *layout = f->scope->layout;
  const SbPlot *plot = f->scope->plot;
  SbBox name;

  for (guint style = 1; style <= 12; style++)
    {
      g_autoptr (SbWaveform) level = sb_waveform_new (2);
      g_autofree char *label = g_strdup_printf ("Joint %u", style);

      sb_waveform_append (level, 0, 200 * style);
      sb_waveform_append (level, 100, 200 * style);
      for (guint lane = 0; lane < 2; lane++)
        sb_scope_add_trace (f->scope, lane, level, label, style, 1);
    }
  wait_for_drawing (f);
  g_assert_cmpuint (layout->legend.n_shown, ==, 12);

  point (f, 300, sb_lane_layout_get_y (sb_plot_layout_get_lane (layout, 1), 1400) + 2);
  g_assert_cmpuint (sb_plot_get_highlight (plot), ==, 7);
  name = g_array_index (layout->legend.entries, SbLegendEntry, 11).box;
  point (f, name.x + 20, name.y + 5);
  g_assert_cmpuint (sb_plot_get_highlight (plot), ==, 12);
  point (f, NAN, NAN);
  g_assert_cmpuint (sb_plot_get_highlight (plot), ==, SB_NO_STYLE);

  click (f, name.x + 20, name.y + 5, 1);
  press (f, GDK_KEY_N, GDK_SHIFT_MASK);
  g_assert_cmpuint (sb_plot_get_highlight (plot), ==, 11);
  press (f, GDK_KEY_n, 0);
  press (f, GDK_KEY_n, 0);
  g_assert_cmpuint (sb_plot_get_highlight (plot), ==, SB_NO_STYLE);
  sb_scope_set_highlight (f->scope, 99);
  g_assert_cmpuint (sb_plot_get_highlight (plot), ==, SB_NO_STYLE);

  /* A second recording is picked apart from the first. */
  sb_scope_add_trace_full (f->scope, 0,
                           &(SbTraceOptions){ get_waveform (f), "Before", 1, 1, .is_faded = TRUE });
  wait_for_drawing (f);
  press (f, GDK_KEY_N, GDK_SHIFT_MASK);
  g_assert_true (sb_plot_is_dimmed (plot, sb_plot_lane_get_trace (sb_plot_get_lane (plot, 0), 1)));
  g_assert_false (
      sb_plot_is_dimmed (plot, sb_plot_lane_get_trace (sb_plot_get_lane (plot, 0), 13)));
}

static void
test_event_trigger (Fixture *f, gconstpointer data)
{
  sb_scope_fire_trigger (f->scope, 99, "Fault");
  g_assert_cmpint (sb_scope_get_trigger_state (f->scope), ==, SB_TRIGGER_OFF);
  sb_scope_set_event_trigger (f->scope, "Waiting for a fault");
  replace_lanes (f, "Speed", "rpm", 0);
  sb_scope_fire_trigger (f->scope, 100.5, "Fault");
  sb_scope_fire_trigger (f->scope, 102, "Another");
  sb_scope_set_now (f->scope, 108);
  g_assert_cmpint (sb_scope_get_trigger_state (f->scope), ==, SB_TRIGGER_FIRED);
  sb_scope_set_now (f->scope, 110);
  g_assert_cmpint (sb_scope_get_trigger_state (f->scope), ==, SB_TRIGGER_CAPTURED);
  assert_near (sb_time_view_get_time_s (f->view, SB_TRIGGER_POSITION), 100.5);
  wait_for_drawing (f);

  sb_scope_set_paused (f->scope, FALSE);
  g_assert_cmpint (sb_scope_get_trigger_state (f->scope), ==, SB_TRIGGER_ARMED);
  sb_scope_clear_lanes (f->scope);
  wait_for_drawing (f);
}

static void
test_recording (Fixture *f, gconstpointer data)
{
  const SbPlotTrace *trace = sb_plot_lane_get_trace (sb_plot_get_lane (f->scope->plot, 1), 0);

  sb_scope_set_time_axis (f->scope, SB_TIME_AXIS_RECORDED);
  sb_scope_set_extent (f->scope, 0, 100);
  sb_scope_set_now (f->scope, 42);
  sb_scope_center_on (f->scope, 40);
  sb_scope_set_anchor (f->scope, 37, "Fault");
  wait_for_drawing (f);
  assert_near (trace->value, sin (42));

  sb_scope_zoom (f->scope, 10);
  assert_near (sb_time_view_get_position (f->view, 37), 0.2);
  scroll (f, 600, 100, 0, -20);
  g_assert_cmpfloat (f->view->span_s, <, 0.1);
  g_assert_true (sb_time_view_contains (f->view, 37));

  press (f, GDK_KEY_0, 0);
  g_assert_true (f->view->paused);
  assert_near (f->view->span_s, 100);
  assert_near (f->view->end_s, 100);
}

int
main (int argc, char **argv)
{
  g_setenv ("GTK_A11Y", "test", TRUE);
  gtk_test_init (&argc, &argv, NULL);
  adw_init ();
  add_test ("/scope/zoom", test_zoom);
  add_test ("/scope/fixed-range", test_fixed_range);
  add_test ("/scope/resize", test_resize);
  add_test ("/scope/activate", test_activate);
  add_test ("/scope/highlight", test_highlight);
  add_test ("/scope/event-trigger", test_event_trigger);
  add_test ("/scope/recording", test_recording);
  return g_test_run ();
}
