#include "tests/widgets/scope-fixture.h"

#include <adwaita.h>
#include <math.h>

static void
test_properties (Fixture *f, gconstpointer data)
{
  g_autoptr (GString) log = g_string_new (NULL);

  g_signal_connect (f->scope, "notify", G_CALLBACK (log_notification), log);
  sb_scope_reset_view (f->scope);
  g_assert_cmpstr (log->str, ==, "");

  g_object_set (f->scope, "paused", TRUE, NULL);
  g_object_set (f->scope, "autoscale", FALSE, NULL);
  sb_scope_zoom (f->scope, 1e9);
  g_assert_cmpfloat (sb_scope_get_span_s (f->scope), ==, SB_TIME_VIEW_MIN_SPAN_S);
  sb_scope_reset_view (f->scope);
  g_assert_cmpstr (log->str, ==, "paused autoscale span-s end-s paused span-s autoscale ");
  g_signal_handlers_disconnect_by_data (f->scope, log);
}

static void
test_time_keys (Fixture *f, gconstpointer data)
{
  g_assert_false (press (f, GDK_KEY_plus, GDK_CONTROL_MASK));
  g_assert_false (press (f, GDK_KEY_Tab, 0));
  press (f, GDK_KEY_Right, 0);
  g_assert_false (f->view->paused);

  press (f, GDK_KEY_Left, 0);
  press (f, GDK_KEY_Left, GDK_SHIFT_MASK);
  g_assert_true (f->view->paused);
  g_assert_cmpfloat (f->view->end_s, ==, 89);
  press (f, GDK_KEY_Home, 0);
  g_assert_cmpfloat (f->view->end_s, ==, 10);
  press (f, GDK_KEY_End, 0);
  g_assert_cmpfloat (f->view->end_s, ==, 100);

  press (f, GDK_KEY_space, 0);
  g_assert_true (f->view->paused);
  press (f, GDK_KEY_minus, 0);
  g_assert_cmpfloat (f->view->span_s, >, 10);
  press (f, GDK_KEY_0, 0);
  g_assert_false (f->view->paused);
  press (f, GDK_KEY_plus, 0);
  g_assert_cmpfloat (f->view->span_s, <, 10);
}

static void
test_lane_keys (Fixture *f, gconstpointer data)
{
  const SbAxisRange first = get_range (f, 0);
  const SbAxisRange second = get_range (f, 1);

  press (f, GDK_KEY_Up, 0);
  press (f, GDK_KEY_Page_Down, 0);
  press (f, GDK_KEY_Up, GDK_SHIFT_MASK);
  wait_for_drawing (f);

  g_assert_cmpfloat (get_range (f, 0).high, >, first.high);
  g_assert_cmpfloat (get_range (f, 1).high, <, second.high);
  g_assert_cmpfloat (get_range (f, 1).low, >, second.low);
}

static void
test_drag (Fixture *f, gconstpointer data)
{
  const SbAxisRange range = get_range (f, 0);

  drag_from (f, 200, 2, 1);
  sb_scope_set_autoscale (f->scope, FALSE);
  drag_from (f, 200, 3, 40);
  g_assert_false (f->view->paused);
  g_assert_cmpfloat (get_range (f, 0).low, >, range.low);

  drag_from (f, 200, (f->scope->layout->body.width - 1) / 2, 0);
  g_assert_true (f->view->paused);
  g_assert_cmpfloat_with_epsilon (f->view->end_s, 95, 1e-9);
}

static void
test_wheel (Fixture *f, gconstpointer data)
{
  const SbBox body = f->scope->layout->body;
  const double x = body.x + (body.width - 1) / 4;
  SbAxisRange range;

  scroll (f, x, 100, -10, 0);
  g_assert_cmpfloat_with_epsilon (f->view->end_s, 90, 1e-9);
  scroll (f, x, 100, 0, -1);
  g_assert_cmpfloat (f->view->span_s, ==, 8);
  g_assert_cmpfloat_with_epsilon (sb_time_view_get_time_s (f->view, 0.25), 82.5, 1e-9);

  range = get_range (f, 0);
  scroll (f, body.x / 2, 100, 0, -1);
  g_assert_cmpfloat (f->view->span_s, ==, 8);
  g_assert_cmpfloat (get_range (f, 0).low, >, range.low);
}

static void
test_input_after_clearing (Fixture *f, gconstpointer data)
{
  sb_scope_set_autoscale (f->scope, FALSE);
  sb_scope_clear_lanes (f->scope);
  drag_from (f, 200, 0, 40);
  scroll (f, 5, 100, 0, 1);
  g_assert_false (press (f, GDK_KEY_Page_Down, 0));
  wait_for_drawing (f);
}

static void
test_accessible (Fixture *f, gconstpointer data)
{
  gtk_test_accessible_assert_role (f->scope, GTK_ACCESSIBLE_ROLE_IMG);
  gtk_test_accessible_assert_property (f->scope, GTK_ACCESSIBLE_PROPERTY_LABEL, "Scope");
  gtk_test_accessible_assert_property (f->scope, GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                       "Speed: −51 rpm\nCurrent: −0.51 A");
}

static void
test_follows_style (Fixture *f, gconstpointer data)
{
  AdwStyleManager *manager = adw_style_manager_get_default ();

  g_assert_cmpfloat (f->scope->canvas->ink.red, <, 0.5);
  adw_style_manager_set_color_scheme (manager, ADW_COLOR_SCHEME_FORCE_DARK);

  /* The change alone has to bring a new frame. */
  while (f->scope->canvas->ink.red < 0.5)
    g_main_context_iteration (NULL, TRUE);
  adw_style_manager_set_color_scheme (manager, ADW_COLOR_SCHEME_DEFAULT);
}

static void
test_hidden_has_no_timer (Fixture *f, gconstpointer data)
{
  gtk_widget_set_visible (GTK_WIDGET (f->scope), FALSE);
  g_assert_cmpuint (f->scope->describe_source, ==, 0);
}

int
main (int argc, char **argv)
{
  g_setenv ("GTK_A11Y", "test", TRUE);
  gtk_test_init (&argc, &argv, NULL);
  adw_init ();
  add_test ("/scope/properties", test_properties);
  add_test ("/scope/time-keys", test_time_keys);
  add_test ("/scope/lane-keys", test_lane_keys);
  add_test ("/scope/drag", test_drag);
  add_test ("/scope/wheel", test_wheel);
  add_test ("/scope/input-after-clearing", test_input_after_clearing);
  add_test ("/scope/accessible", test_accessible);
  add_test ("/scope/follows-style", test_follows_style);
  add_test ("/scope/hidden-has-no-timer", test_hidden_has_no_timer);
  return g_test_run ();
}
