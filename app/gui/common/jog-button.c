#include "app/gui/common/jog-button.h"

#include "app/gui/common/util.h"

struct _SbJogButton
{
  GtkButton parent_instance;

  gboolean held;
  gboolean key_is_down; /* so that its repeats start nothing */
};

G_DEFINE_FINAL_TYPE (SbJogButton, sb_jog_button, GTK_TYPE_BUTTON)

enum
{
  PROP_HELD = 1,
};

static void
set_held (SbJogButton *self, gboolean held)
{
  if (self->held == held)
    return;
  self->held = held;
  sb_widget_set_css_class (GTK_WIDGET (self), "held", held);
  g_object_notify (G_OBJECT (self), "held");
}

gboolean
sb_jog_button_get_held (SbJogButton *self)
{
  return self->held;
}

static void
let_go (SbJogButton *self)
{
  set_held (self, FALSE);
}

/* The release of the key will go elsewhere. */
static void
on_focus_lost (SbJogButton *self)
{
  self->key_is_down = FALSE;
  let_go (self);
}

static void
on_active_changed (SbJogButton *self, GParamSpec *pspec, GtkWindow *window)
{
  if (!gtk_window_is_active (window))
    on_focus_lost (self);
}

static void
on_pointer_down (SbJogButton *self, GdkEventSequence *sequence, GtkGesture *gesture)
{
  gtk_gesture_set_state (gesture, GTK_EVENT_SEQUENCE_CLAIMED);
  gtk_widget_grab_focus (GTK_WIDGET (self));
  set_held (self, TRUE);
}

static gboolean
on_key_pressed (SbJogButton *self, guint keyval)
{
  if (keyval != GDK_KEY_space)
    return GDK_EVENT_PROPAGATE;
  if (!self->key_is_down)
    set_held (self, TRUE);
  self->key_is_down = TRUE;
  return GDK_EVENT_STOP;
}

/* Any key will do, since a modifier may have changed the value of the one that is held. */
static void
on_key_released (SbJogButton *self, guint keyval)
{
  if (keyval == GDK_KEY_space)
    self->key_is_down = FALSE;
  let_go (self);
}

static void
sb_jog_button_map (GtkWidget *widget)
{
  GTK_WIDGET_CLASS (sb_jog_button_parent_class)->map (widget);

  g_signal_connect_swapped (gtk_widget_get_root (widget), "notify::is-active",
                            G_CALLBACK (on_active_changed), widget);
}

static void
sb_jog_button_unmap (GtkWidget *widget)
{
  g_signal_handlers_disconnect_by_func (gtk_widget_get_root (widget), on_active_changed, widget);
  on_focus_lost (SB_JOG_BUTTON (widget));

  GTK_WIDGET_CLASS (sb_jog_button_parent_class)->unmap (widget);
}

static void
sb_jog_button_state_flags_changed (GtkWidget *widget, GtkStateFlags before)
{
  GTK_WIDGET_CLASS (sb_jog_button_parent_class)->state_flags_changed (widget, before);

  if (!gtk_widget_is_sensitive (widget))
    on_focus_lost (SB_JOG_BUTTON (widget));
}

static void
sb_jog_button_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  if (id == PROP_HELD)
    g_value_set_boolean (value, SB_JOG_BUTTON (object)->held);
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
}

static void
sb_jog_button_class_init (SbJogButtonClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->get_property = sb_jog_button_get_property;
  widget_class->map = sb_jog_button_map;
  widget_class->unmap = sb_jog_button_unmap;
  widget_class->state_flags_changed = sb_jog_button_state_flags_changed;

  g_object_class_install_property (
      object_class, PROP_HELD,
      g_param_spec_boolean ("held", NULL, NULL, FALSE, G_PARAM_READABLE | G_PARAM_STATIC_STRINGS));
}

static void
sb_jog_button_init (SbJogButton *self)
{
  /* Unlike a click, a drag ends with the release wherever the pointer has gone. */
  GtkEventController *pointer = GTK_EVENT_CONTROLLER (gtk_gesture_drag_new ());
  GtkEventController *keys = gtk_event_controller_key_new ();
  GtkEventController *focus = gtk_event_controller_focus_new ();

  gtk_event_controller_set_propagation_phase (pointer, GTK_PHASE_CAPTURE);
  gtk_event_controller_set_propagation_phase (keys, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped (pointer, "begin", G_CALLBACK (on_pointer_down), self);
  g_signal_connect_swapped (pointer, "end", G_CALLBACK (let_go), self);
  g_signal_connect_swapped (pointer, "cancel", G_CALLBACK (let_go), self);
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (on_key_pressed), self);
  g_signal_connect_swapped (keys, "key-released", G_CALLBACK (on_key_released), self);
  g_signal_connect_swapped (focus, "leave", G_CALLBACK (on_focus_lost), self);
  gtk_widget_add_controller (GTK_WIDGET (self), pointer);
  gtk_widget_add_controller (GTK_WIDGET (self), keys);
  gtk_widget_add_controller (GTK_WIDGET (self), focus);
  gtk_widget_add_css_class (GTK_WIDGET (self), "jog");
}
