#include "tests/widgets/scope-fixture.h"

#include <math.h>

/* Fontconfig keeps its configuration by offsets, which LeakSanitizer takes for lost memory. */
const char *__lsan_default_suppressions (void);

const char *
__lsan_default_suppressions (void)
{
  return "leak:libfontconfig\n";
}

void
wait_for_drawing (Fixture *f)
{
  sb_scope_invalidate (f->scope);
  while (f->scope->readings_stale)
    g_main_context_iteration (NULL, TRUE);
}

static void
set_up (Fixture *f, gconstpointer data)
{
  g_autoptr (SbWaveform) waveform = sb_waveform_new (1000);

  for (int i = 0; i <= 100; i++)
    sb_waveform_append (waveform, i, sin (i));
  f->scope = SB_SCOPE (sb_scope_new ());
  f->view = &f->scope->plot->view;
  sb_scope_add_trace (f->scope, sb_scope_add_lane (f->scope, "Speed", "rpm", 1, 0), waveform, NULL,
                      0, 100);
  sb_scope_add_trace (f->scope, sb_scope_add_lane (f->scope, "Current", "A", 1, 2), waveform, NULL,
                      0, 1);
  sb_scope_set_now (f->scope, 100);

  f->window = GTK_WINDOW (gtk_window_new ());
  gtk_window_set_child (f->window, GTK_WIDGET (f->scope));
  gtk_window_present (f->window);
  wait_for_drawing (f);
}

static void
tear_down (Fixture *f, gconstpointer data)
{
  gtk_window_destroy (f->window);
}

/* GTK 4 cannot make up events, so the tests emit the controllers' signals. */
static gpointer
find_controller (const Fixture *f, GType type)
{
  g_autoptr (GListModel) controllers = gtk_widget_observe_controllers (GTK_WIDGET (f->scope));

  for (guint i = 0; i < g_list_model_get_n_items (controllers); i++)
    {
      g_autoptr (GObject) controller = g_list_model_get_item (controllers, i);

      if (G_OBJECT_TYPE (controller) == type)
        return controller;
    }
  g_assert_not_reached ();
}

gboolean
press (const Fixture *f, guint keyval, GdkModifierType state)
{
  gboolean handled;

  g_signal_emit_by_name (find_controller (f, GTK_TYPE_EVENT_CONTROLLER_KEY), "key-pressed", keyval,
                         0, state, &handled);
  return handled;
}

void
point (const Fixture *f, double x, double y)
{
  g_signal_emit_by_name (find_controller (f, GTK_TYPE_EVENT_CONTROLLER_MOTION), "motion", x, y);
}

void
scroll (const Fixture *f, double x, double y, double dx, double dy)
{
  gboolean handled;

  point (f, x, y);
  g_signal_emit_by_name (find_controller (f, GTK_TYPE_EVENT_CONTROLLER_SCROLL), "scroll", dx, dy,
                         &handled);
}

void
drag (const Fixture *f, double x, double y, double dx, double dy)
{
  gpointer gesture = find_controller (f, GTK_TYPE_GESTURE_DRAG);

  g_signal_emit_by_name (gesture, "drag-begin", x, y);
  g_signal_emit_by_name (gesture, "drag-update", dx, dy);
  g_signal_emit_by_name (gesture, "drag-end", dx, dy);
}

void
drag_from (const Fixture *f, double x, double dx, double dy)
{
  drag (f, x, 100, dx, dy);
}

void
click (const Fixture *f, double x, double y, int n_presses)
{
  for (int i = 1; i <= n_presses; i++)
    {
      g_signal_emit_by_name (find_controller (f, GTK_TYPE_GESTURE_CLICK), "pressed", i, x, y);
      drag (f, x, y, 0, 0);
    }
}

SbAxisRange
get_range (const Fixture *f, guint index)
{
  const SbPlotLane *lane = g_ptr_array_index (f->scope->plot->lanes, index);

  return lane->range;
}

void
log_notification (GObject *object, GParamSpec *pspec, GString *log)
{
  g_string_append_printf (log, "%s ", pspec->name);
}

void
add_test (const char *path, void (*test) (Fixture *, gconstpointer))
{
  g_test_add (path, Fixture, NULL, set_up, test, tear_down);
}
