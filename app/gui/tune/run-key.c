#include "app/gui/tune/run-key.h"

/* Away from F5, which people press to refresh. */
#define RUN_KEY GDK_KEY_F8

typedef struct
{
  GtkWidget *widget;
  void (*pressed) (GtkWidget *widget);
  GtkEventController *controller; /* the window's, while the widget is in view */
  gboolean is_down;
} RunKey;

/* Not a shortcut, which would step again and again while the key is held. */
static gboolean
on_pressed (RunKey *self, guint keyval, guint keycode, GdkModifierType state)
{
  gboolean was_down = self->is_down;

  if (keyval != RUN_KEY || (state & gtk_accelerator_get_default_mod_mask ()) != 0)
    return GDK_EVENT_PROPAGATE;
  self->is_down = TRUE;
  if (!was_down)
    self->pressed (self->widget);
  return GDK_EVENT_STOP;
}

static void
on_released (RunKey *self, guint keyval)
{
  if (keyval == RUN_KEY)
    self->is_down = FALSE;
}

/* The release goes to a dialog, if the press has opened one. */
static void
on_active_changed (RunKey *self, GParamSpec *pspec, GtkWindow *window)
{
  if (!gtk_window_is_active (window))
    self->is_down = FALSE;
}

static void
on_map (RunKey *self)
{
  GtkWidget *window = GTK_WIDGET (gtk_widget_get_root (self->widget));

  self->is_down = FALSE;
  self->controller = gtk_event_controller_key_new ();
  /* Ahead of GtkPaned, which has its own use for the key. */
  gtk_event_controller_set_propagation_phase (self->controller, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped (self->controller, "key-pressed", G_CALLBACK (on_pressed), self);
  g_signal_connect_swapped (self->controller, "key-released", G_CALLBACK (on_released), self);
  g_signal_connect_swapped (window, "notify::is-active", G_CALLBACK (on_active_changed), self);
  gtk_widget_add_controller (window, self->controller);
}

static void
on_unmap (RunKey *self)
{
  GtkWidget *window = gtk_event_controller_get_widget (self->controller);

  g_signal_handlers_disconnect_by_data (window, self);
  gtk_widget_remove_controller (window, g_steal_pointer (&self->controller));
}

void
sb_run_key_attach (GtkWidget *widget, void (*pressed) (GtkWidget *widget))
{
  RunKey *self = g_new (RunKey, 1);

  *self = (RunKey){ widget, pressed };
  g_object_set_data_full (G_OBJECT (widget), "sb-run-key", self, g_free);
  g_signal_connect_swapped (widget, "map", G_CALLBACK (on_map), self);
  g_signal_connect_swapped (widget, "unmap", G_CALLBACK (on_unmap), self);
}
