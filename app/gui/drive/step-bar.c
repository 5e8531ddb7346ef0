#include "app/gui/drive/step-bar.h"

#include "app/gui/drive/arm-button.h"
#include "app/gui/drive/fields.h"
#include "app/gui/drive/run-log.h"
#include "app/gui/drive/run-words.h"
#include "app/gui/tune/remark.h"
#include "app/gui/tune/tune-util.h"

#include <glib/gi18n.h>

/* Away from F5, which people press to refresh. */
#define STEP_KEY GDK_KEY_F8

/* The first sizes: a share of the envelope's speed, the way that a smaller share covers in a
 * second, and a share of its current. */
#define SPEED_SHARE (1.0 / 6)
#define POSITION_SHARE (1.0 / 108)
#define CURRENT_SHARE 0.1
#define MAX_FIRST_CURRENT_A 0.5

struct _SbStepBar
{
  GtkBox parent_instance;

  SbPilot *pilot;    /* the Drive page's */
  SbMotorItem *item; /* that the bar is set up for; only compared */
  guint loops;
  double ratio;
  GtkEventController *keys; /* the window's, while the bar is in view */
  gboolean key_is_down;

  SbRemark *status;
  GtkWidget *settings;
  GtkDropDown *loop;
  GtkEditable *size;
  GtkLabel *unit;
  GtkEditable *length;
  SbArmButton *arm;
  GtkToggleButton *square;
  GtkLabel *figures;
};

G_DEFINE_FINAL_TYPE (SbStepBar, sb_step_bar, GTK_TYPE_BOX)

static gboolean
read_options (SbStepBar *self, SbStepOptions *options, GError **error)
{
  *options = (SbStepOptions){ sb_drop_down_get_member (self->loop) };
  if (!sb_entry_read_number (self->size, &options->size, error) ||
      !sb_entry_read_number (self->length, &options->duration_s, error))
    return FALSE;
  /* To the core, 0 is the usual length. */
  if (options->duration_s == 0)
    options->duration_s = -1;
  return TRUE;
}

static SbRunItem *
get_newest_run (SbStepBar *self)
{
  const SbMotor *motor = sb_pilot_get_motor (self->pilot);

  if (motor == NULL)
    return NULL;
  return sb_run_log_find_newest (sb_run_log_get (sb_pilot_get_connection (self->pilot)),
                                 motor->handle);
}

static void
show_figures (SbStepBar *self)
{
  SbRunItem *run = get_newest_run (self);
  gboolean stepping = sb_pilot_get_activity (self->pilot) == SB_ACTIVITY_STEP;
  g_autofree char *summary = run != NULL ? sb_run_item_summarise (run) : NULL;
  g_autofree char *details = run != NULL ? sb_run_item_explain (run) : NULL;
  const char *hint = sb_pilot_is_armed (self->pilot)
                         ? _ ("A step moves the motor at once, and measures its response.")
                         : _ ("Arm the motor to measure its step response.");

  sb_label_show_text (self->figures, stepping ? _ ("Stepping…") : run != NULL ? summary : hint);
  sb_widget_set_css_class (GTK_WIDGET (self->figures), "warning",
                           !stepping && run != NULL &&
                               sb_run_item_get_run (run)->figures.doubts != 0);
  sb_widget_explain (GTK_WIDGET (self->figures), details);
}

static void
show_status (SbStepBar *self, const GError *mistake)
{
  SbTone tone;
  const char *status = sb_pilot_get_status (self->pilot, &tone);

  if (mistake != NULL)
    sb_remark_show (self->status, SB_TONE_FAILURE, mistake->message);
  else
    sb_remark_show (self->status, tone, status);
}

static void
update (SbStepBar *self)
{
  g_autoptr (GError) mistake = NULL;
  SbStepOptions options;
  gboolean waving;
  gboolean can_step;

  if (self->pilot == NULL)
    return;
  waving = sb_pilot_get_activity (self->pilot) == SB_ACTIVITY_WAVE;
  can_step = self->loops != 0 && read_options (self, &options, &mistake) &&
             sb_pilot_can_move (self->pilot);

  gtk_widget_action_set_enabled (GTK_WIDGET (self), "step.run", can_step);
  gtk_toggle_button_set_active (self->square, waving);
  gtk_widget_set_sensitive (GTK_WIDGET (self->square), waving || can_step);
  gtk_widget_set_sensitive (self->settings, self->loops != 0 && !waving);
  sb_widget_set_css_class (GTK_WIDGET (self->arm), "armed", sb_pilot_is_armed (self->pilot));
  show_status (self, mistake);
  show_figures (self);
}

static double
suggest_size (const SbMotor *motor, SbLoop loop)
{
  if (loop == SB_LOOP_CURRENT)
    return MIN (motor->envelope.bounds[SB_BOUND_CURRENT] * CURRENT_SHARE, MAX_FIRST_CURRENT_A);
  return sb_motor_share_speed_dps (motor, loop == SB_LOOP_SPEED ? SPEED_SHARE : POSITION_SHARE);
}

static void
on_loop_changed (SbStepBar *self)
{
  SbLoop loop = sb_drop_down_get_member (self->loop);

  if (self->item == NULL)
    return;
  sb_label_show_text (self->unit, sb_loop_get_unit (loop));
  sb_entry_set_number (self->size, suggest_size (sb_pilot_get_motor (self->pilot), loop));
  sb_entry_set_number (self->length, sb_loop_get_usual_duration_s (loop));
}

static const char *
name_step (SbLoop loop)
{
  static const char *const names[SB_N_LOOPS] = { N_ ("Speed step"), N_ ("Position step"),
                                                 N_ ("Current step") };

  return _ (names[loop]);
}

static void
on_pilot_changed (SbStepBar *self)
{
  const SbMotor *motor = sb_pilot_get_motor (self->pilot);
  double ratio = motor != NULL ? sb_motor_get_ratio (motor) : 1;
  guint loops = 0;

  for (SbLoop loop = 0; motor != NULL && loop < SB_N_LOOPS; loop++)
    loops |= sb_motor_has_loop (motor, loop) << loop;
  if (sb_pilot_get_item (self->pilot) != self->item || loops != self->loops || ratio != self->ratio)
    {
      self->item = sb_pilot_get_item (self->pilot);
      self->loops = loops;
      self->ratio = ratio;
      sb_drop_down_offer (self->loop, loops, name_step, SB_LOOP_SPEED);
      on_loop_changed (self);
    }
  gtk_widget_set_visible (GTK_WIDGET (self), motor != NULL);
  update (self);
}

static void
begin (SbStepBar *self, gboolean repeats)
{
  SbStepOptions options;

  if (read_options (self, &options, NULL))
    sb_pilot_step (self->pilot, &options, repeats);
}

static void
on_step (GtkWidget *widget, const char *name, GVariant *parameter)
{
  begin (SB_STEP_BAR (widget), FALSE);
}

static void
on_square_toggled (SbStepBar *self)
{
  if (gtk_toggle_button_get_active (self->square))
    begin (self, TRUE);
  else
    sb_pilot_release (self->pilot, SB_ACTIVITY_WAVE);
}

/* Not a shortcut, which would step again and again while the key is held. */
static gboolean
on_key_pressed (SbStepBar *self, guint keyval, guint keycode, GdkModifierType state)
{
  if (keyval != STEP_KEY || (state & gtk_accelerator_get_default_mod_mask ()) != 0)
    return GDK_EVENT_PROPAGATE;
  if (!self->key_is_down)
    gtk_widget_activate_action (GTK_WIDGET (self), "step.run", NULL);
  self->key_is_down = TRUE;
  return GDK_EVENT_STOP;
}

static void
on_key_released (SbStepBar *self, guint keyval)
{
  if (keyval == STEP_KEY)
    self->key_is_down = FALSE;
}

static void
sb_step_bar_map (GtkWidget *widget)
{
  SbStepBar *self = SB_STEP_BAR (widget);

  GTK_WIDGET_CLASS (sb_step_bar_parent_class)->map (widget);

  self->key_is_down = FALSE;
  self->keys = gtk_event_controller_key_new ();
  gtk_event_controller_set_propagation_phase (self->keys, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped (self->keys, "key-pressed", G_CALLBACK (on_key_pressed), self);
  g_signal_connect_swapped (self->keys, "key-released", G_CALLBACK (on_key_released), self);
  gtk_widget_add_controller (GTK_WIDGET (gtk_widget_get_root (widget)), self->keys);
}

static void
sb_step_bar_unmap (GtkWidget *widget)
{
  gtk_widget_remove_controller (GTK_WIDGET (gtk_widget_get_root (widget)),
                                g_steal_pointer (&SB_STEP_BAR (widget)->keys));

  GTK_WIDGET_CLASS (sb_step_bar_parent_class)->unmap (widget);
}

static void
sb_step_bar_class_init (SbStepBarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  widget_class->map = sb_step_bar_map;
  widget_class->unmap = sb_step_bar_unmap;

  gtk_widget_class_install_action (widget_class, "step.run", NULL, on_step);

  g_type_ensure (SB_TYPE_ARM_BUTTON);
  g_type_ensure (SB_TYPE_REMARK);

  gtk_widget_class_set_template_from_resource (widget_class, SB_RESOURCE_PATH "/drive/step-bar.ui");
  gtk_widget_class_bind_template_child (widget_class, SbStepBar, status);
  gtk_widget_class_bind_template_child (widget_class, SbStepBar, settings);
  gtk_widget_class_bind_template_child (widget_class, SbStepBar, loop);
  gtk_widget_class_bind_template_child (widget_class, SbStepBar, size);
  gtk_widget_class_bind_template_child (widget_class, SbStepBar, unit);
  gtk_widget_class_bind_template_child (widget_class, SbStepBar, length);
  gtk_widget_class_bind_template_child (widget_class, SbStepBar, arm);
  gtk_widget_class_bind_template_child (widget_class, SbStepBar, square);
  gtk_widget_class_bind_template_child (widget_class, SbStepBar, figures);
  gtk_widget_class_bind_template_callback (widget_class, on_loop_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_square_toggled);
  gtk_widget_class_bind_template_callback (widget_class, update);
}

static void
sb_step_bar_init (SbStepBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  sb_drop_down_set_name (self->loop, _ ("Loop"));
}

void
sb_step_bar_set_pilot (SbStepBar *self, SbPilot *pilot)
{
  self->pilot = pilot;
  sb_arm_button_set_pilot (self->arm, pilot);
  g_signal_connect_object (pilot, "changed", G_CALLBACK (on_pilot_changed), self,
                           G_CONNECT_SWAPPED);
  on_pilot_changed (self);
}
