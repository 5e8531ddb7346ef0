#include "tests/widgets/scope-fixture.h"

#include <adwaita.h>
#include <glib/gstdio.h>
#include <math.h>

#include "widgets/picture.h"
#include "widgets/plot-cursors.h"

#define assert_near(a, b) g_assert_cmpfloat_with_epsilon (a, b, 1e-6)

static const SbPlotTrace *
get_trace (const Fixture *f, guint lane_index, guint index)
{
  const SbPlotLane *lane = g_ptr_array_index (f->scope->plot->lanes, lane_index);

  return g_ptr_array_index (lane->traces, index);
}

static double
get_cursor_s (const Fixture *f, guint index)
{
  double times_s[SB_N_CURSORS];

  sb_scope_get_cursor_times (f->scope, &times_s[0], &times_s[1]);
  return times_s[index];
}

static void
test_cursor_input (Fixture *f, gconstpointer data)
{
  double pixel_s;

  g_assert_false (press (f, GDK_KEY_b, 0));
  g_object_set (f->scope, "cursors", TRUE, NULL);
  wait_for_drawing (f);
  pixel_s = 10 / (f->scope->layout->body.width - 1);

  drag_from (f, sb_plot_cursors_get_x (f->scope->plot, f->scope->layout, 1) + 3, -2 / pixel_s, 0);
  g_assert_cmpfloat_with_epsilon (get_cursor_s (f, 1), 95.5, pixel_s);
  press (f, GDK_KEY_a, 0);
  press (f, GDK_KEY_Right, GDK_SHIFT_MASK);
  press (f, GDK_KEY_Left, 0);
  assert_near (get_cursor_s (f, 0), 92.5 + 19 * pixel_s);
  g_assert_false (f->view->paused);

  drag_from (f, sb_plot_cursors_get_x (f->scope->plot, f->scope->layout, 0), -1e4, 0);
  assert_near (get_cursor_s (f, 0), 90);
  press (f, GDK_KEY_Left, 0);
  assert_near (f->view->end_s, 100 - pixel_s);
  assert_near (get_cursor_s (f, 0), 90 - pixel_s);
}

static void
test_cursors_keep_their_place (Fixture *f, gconstpointer data)
{
  sb_scope_set_cursors (f->scope, TRUE);
  sb_scope_set_now (f->scope, 101);
  assert_near (get_cursor_s (f, 0), 93.5);
  sb_scope_set_paused (f->scope, TRUE);
  sb_scope_set_now (f->scope, 110);
  sb_scope_zoom (f->scope, 8);
  wait_for_drawing (f);
  assert_near (get_cursor_s (f, 0), 93.5);
  sb_scope_reset_view (f->scope);
  assert_near (get_cursor_s (f, 0), 100);
}

static void
test_cursor_readings (Fixture *f, gconstpointer data)
{
  g_autoptr (GString) text = g_string_new (NULL);

  sb_scope_set_cursors (f->scope, TRUE);
  sb_scope_set_cursor_times (f->scope, 0, 0.5);
  sb_figures_describe (f->scope->plot, text);
  g_assert_cmpstr (text->str, ==,
                   "\nΔt 500.0 ms    1/Δt 2.000 Hz"
                   "\nSpeed: A 0 rpm, B 42 rpm, Δ 42 rpm, Min 0 rpm, Max 42 rpm, Pk–Pk 42 rpm, "
                   "Mean 21.0 rpm, RMS 42.1 rpm"
                   "\nCurrent: A 0.00 A, B 0.42 A, Δ 0.42 A, Min 0.00 A, Max 0.42 A, Pk–Pk 0.42 A, "
                   "Mean 0.210 A, RMS 0.421 A");

  sb_scope_set_cursor_times (f->scope, 101, 101);
  sb_figures_describe (f->scope->plot, g_string_truncate (text, 0));
  g_assert_null (strstr (text->str, "inf"));
  g_assert_nonnull (strstr (text->str, "Δ —"));
  wait_for_drawing (f);
}

/* The first lane shows it times 100. */
static SbTriggerState
feed (Fixture *f, double time_s, double value)
{
  SbTriggerState state;

  sb_waveform_append (get_trace (f, 0, 0)->waveform, time_s, value);
  sb_scope_set_now (f->scope, time_s);
  g_object_get (f->scope, "trigger-state", &state, NULL);
  return state;
}

static void
test_trigger (Fixture *f, gconstpointer data)
{
  g_autoptr (GString) log = g_string_new (NULL);

  g_signal_connect (f->scope, "notify::trigger-state", G_CALLBACK (log_notification), log);
  sb_scope_set_trigger (f->scope, 0, 50, SB_TRIGGER_RISING);
  g_assert_cmpint (feed (f, 101, 0), ==, SB_TRIGGER_ARMED);
  wait_for_drawing (f);
  g_assert_cmpint (feed (f, 102, 2), ==, SB_TRIGGER_FIRED);
  g_assert_cmpint (feed (f, 109, 0), ==, SB_TRIGGER_FIRED);
  g_assert_false (f->view->paused);
  g_assert_cmpint (feed (f, 112, 2), ==, SB_TRIGGER_CAPTURED);
  g_assert_true (sb_scope_get_paused (f->scope));
  assert_near (sb_time_view_get_time_s (f->view, 0.2), 101.25);
  wait_for_drawing (f);

  /* What crossed during the pause does not count. */
  feed (f, 113, 0);
  feed (f, 114, 2);
  sb_scope_set_paused (f->scope, FALSE);
  g_assert_cmpint (feed (f, 115, 0), ==, SB_TRIGGER_ARMED);
  sb_scope_clear_trigger (f->scope);
  g_assert_cmpint (feed (f, 116, 2), ==, SB_TRIGGER_OFF);
  g_assert_cmpuint (log->len, ==, 5 * strlen ("trigger-state "));
  g_signal_handlers_disconnect_by_data (f->scope, log);
}

static void
test_trigger_edges (Fixture *f, gconstpointer data)
{
  sb_scope_set_paused (f->scope, TRUE);
  sb_scope_set_trigger (f->scope, 0, 50, SB_TRIGGER_FALLING);
  g_assert_cmpint (feed (f, 101, 1), ==, SB_TRIGGER_ARMED);
  feed (f, 102, NAN);
  g_assert_cmpint (feed (f, 103, 0), ==, SB_TRIGGER_ARMED);
  feed (f, 104, 1);
  g_assert_cmpint (feed (f, 105, 0.5), ==, SB_TRIGGER_FIRED);
  sb_scope_set_paused (f->scope, TRUE);
  g_assert_cmpint (sb_scope_get_trigger_state (f->scope), ==, SB_TRIGGER_CAPTURED);

  sb_scope_set_trigger (f->scope, 0, 20, SB_TRIGGER_EITHER);
  g_assert_cmpint (feed (f, 106, 0), ==, SB_TRIGGER_FIRED);
  sb_scope_set_trigger (f->scope, 0, 20, SB_TRIGGER_EITHER);
  g_assert_cmpint (feed (f, 107, 1), ==, SB_TRIGGER_FIRED);

  sb_scope_clear_lanes (f->scope);
  g_assert_cmpint (sb_scope_get_trigger_state (f->scope), ==, SB_TRIGGER_OFF);
  sb_scope_set_now (f->scope, 120);
  wait_for_drawing (f);
}

/* The share of a row of pixels, between two times, that is not grey. */
static double
measure_cover (Fixture *f, double from_s, double to_s, double value)
{
  g_autoptr (GBytes) png =
      sb_picture_export (GTK_WIDGET (f->scope), sb_scope_draw_picture, SB_PICTURE_FORMAT_PNG, NULL);
  g_autoptr (GdkTexture) texture = gdk_texture_new_from_bytes (png, NULL);
  const gsize width = gdk_texture_get_width (texture);
  g_autofree guint32 *pixels = g_new (guint32, width * gdk_texture_get_height (texture));
  const SbPlotLayout *layout = f->scope->layout;
  const int first = (int) (2 * sb_plot_layout_get_x (layout, from_s));
  const int stop = (int) (2 * sb_plot_layout_get_x (layout, to_s));
  const int y =
      (int) (2 * sb_lane_layout_get_y (&g_array_index (layout->lanes, SbLaneLayout, 0), value));
  int count = 0;

  gdk_texture_download (texture, (guchar *) pixels, 4 * width);
  for (int x = first; x < stop; x++)
    count += (pixels[y * width + x] & 0xff) > (pixels[y * width + x] >> 16 & 0xff) + 40;
  return (double) count / (stop - first);
}

static void
test_reference (Fixture *f, gconstpointer data)
{
  g_autoptr (SbWaveform) waveform = sb_waveform_new (100);

  sb_waveform_append (waveform, 10, 300);
  sb_waveform_append (waveform, 93, 200);
  sb_waveform_end_hold (waveform, 95);
  sb_waveform_append (waveform, 97, 200);
  sb_scope_add_reference (f->scope, 0, waveform, "Target", 0, 2);
  wait_for_drawing (f);

  g_assert_cmpfloat (get_range (f, 0).high, >=, 600);
  assert_near (sb_plot_get_value (f->scope->plot, get_trace (f, 0, 1), 92.9), 600);
  g_assert_true (isnan (sb_plot_get_value (f->scope->plot, get_trace (f, 0, 1), 96)));
  g_assert_true (isnan (sb_plot_get_value (f->scope->plot, get_trace (f, 0, 1), 101)));
  g_assert_cmpstr (get_trace (f, 0, 1)->reading, ==, "400 rpm");

  g_assert_cmpfloat_with_epsilon (measure_cover (f, 90, 92.9, 600), 0.6, 0.1);
  g_assert_cmpfloat_with_epsilon (measure_cover (f, 93.1, 94.9, 400), 0.6, 0.1);
  g_assert_cmpfloat (measure_cover (f, 95.1, 96.9, 400), ==, 0);
  g_assert_cmpfloat_with_epsilon (measure_cover (f, 97.1, 100, 400), 0.6, 0.1);
}

static void
test_fixed_range (Fixture *f, gconstpointer data)
{
  g_autoptr (SbWaveform) run = sb_waveform_new (100);
  const SbPlotLegend *legend;

  for (int i = -10; i <= 40; i++)
    sb_waveform_append (run, i / 100.0, i);
  sb_scope_clear_lanes (f->scope);
  sb_scope_add_lane (f->scope, "Position", "°", 1, 2);
  for (guint i = 0; i < 24; i++)
    sb_scope_add_trace (f->scope, 0, run, "Run 12, stiffer", i, 1);
  sb_scope_set_cursors (f->scope, TRUE);
  sb_scope_set_fixed_range (f->scope, -0.1, 0.5);
  sb_scope_set_now (f->scope, 200);
  sb_scope_set_paused (f->scope, FALSE);
  g_assert_false (press (f, GDK_KEY_space, 0));
  wait_for_drawing (f);

  assert_near (sb_time_view_get_time_s (f->view, 0), -0.1);
  assert_near (get_cursor_s (f, 0), 0.05);
  assert_near (sb_plot_get_value (f->scope->plot, get_trace (f, 0, 0), -0.055), -5.5);
  legend = &f->scope->layout->legend;
  g_assert_cmpuint (legend->n_shown, ==, 24);

  sb_scope_zoom (f->scope, 3);
  press (f, GDK_KEY_End, 0);
  assert_near (f->view->end_s, 0.5);
  press (f, GDK_KEY_Home, 0);
  assert_near (f->view->end_s, 0.1);
  press (f, GDK_KEY_0, 0);
  assert_near (f->view->end_s, 0.5);
  assert_near (f->view->span_s, 0.6);
  assert_near (get_cursor_s (f, 0), 0.05);

  sb_scope_clear_fixed_range (f->scope);
  g_assert_false (f->view->paused);
  assert_near (f->view->end_s, 200);
}

static void
keep_result (GObject *scope, GAsyncResult *result, gpointer kept)
{
  *(GAsyncResult **) kept = g_object_ref (result);
}

static gboolean
save (SbScope *scope, const char *path, GError **error)
{
  g_autoptr (GAsyncResult) result = NULL;

  sb_picture_save_async (GTK_WIDGET (scope), sb_scope_draw_picture, path, keep_result, &result);
  while (result == NULL)
    g_main_context_iteration (NULL, TRUE);
  return sb_picture_save_finish (GTK_WIDGET (scope), result, error);
}

static void
test_save (Fixture *f, gconstpointer data)
{
  g_autofree char *folder = g_dir_make_tmp ("scope-XXXXXX", NULL);
  g_autofree char *png = g_build_filename (folder, "view.PNG", NULL);
  g_autofree char *svg = g_build_filename (folder, "view.svg", NULL);
  g_autofree char *jpeg = g_build_filename (folder, "view.jpg", NULL);
  g_autofree char *text = NULL;
  g_autoptr (GdkTexture) texture = NULL;
  g_autoptr (GError) error = NULL;
  g_autoptr (SbScope) unshown = g_object_ref_sink (SB_SCOPE (sb_scope_new ()));

  g_assert_true (save (unshown, png, NULL));
  g_assert_true (save (f->scope, png, NULL));
  texture = gdk_texture_new_from_filename (png, NULL);
  g_assert_cmpint (gdk_texture_get_width (texture), ==,
                   2 * gtk_widget_get_width (GTK_WIDGET (f->scope)));
  g_assert_true (save (f->scope, svg, NULL));
  g_assert_true (g_file_get_contents (svg, &text, NULL, NULL));
  g_assert_true (g_str_has_suffix (text, "</svg>\n"));
  g_assert_null (strstr (text, "<image"));

  g_assert_false (save (f->scope, jpeg, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_FILENAME);
  g_clear_error (&error);

  /* Succeeds only if nothing else was left behind. */
  g_remove (png);
  g_remove (svg);
  g_assert_cmpint (g_rmdir (folder), ==, 0);
  g_assert_false (save (f->scope, png, &error));
  g_assert_error (error, G_FILE_ERROR, G_FILE_ERROR_NOENT);
}

int
main (int argc, char **argv)
{
  g_setenv ("GTK_A11Y", "test", TRUE);
  gtk_test_init (&argc, &argv, NULL);
  adw_init ();
  add_test ("/scope/cursor-input", test_cursor_input);
  add_test ("/scope/cursors-keep-their-place", test_cursors_keep_their_place);
  add_test ("/scope/cursor-readings", test_cursor_readings);
  add_test ("/scope/trigger", test_trigger);
  add_test ("/scope/trigger-edges", test_trigger_edges);
  add_test ("/scope/reference", test_reference);
  add_test ("/scope/fixed-range", test_fixed_range);
  add_test ("/scope/save", test_save);
  return g_test_run ();
}
