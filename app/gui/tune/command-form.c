#include "app/gui/tune/command-form.h"

#include "app/gui/common/fields.h"
#include "app/gui/common/util.h"

#include <glib/gi18n.h>

#define REFRESH_PERIOD_MS 100

struct _SbCommandForm
{
  GtkBox parent_instance;

  SbManualControl *control; /* the drive page's */
  SbMotorItem *item;        /* that the form is set up for; only compared */
  guint modes;
  double ratio;
  gboolean filling; /* the form is changing its own fields */
  gboolean target_is_typed;
  SbMove shown;
  guint refresh_source;

  GtkDropDown *mode;
  GtkEditable *target;
  GtkLabel *unit;
  GtkWidget *position_row;
  GtkDropDown *direction;
  GtkEditable *cap;
  GtkLabel *preview;
};

G_DEFINE_FINAL_TYPE (SbCommandForm, sb_command_form, GTK_TYPE_BOX)

static gboolean
is_position (SbMode mode)
{
  return mode >= SB_MODE_TO;
}

/* NAN when it is not known now. */
static double
get_latest (SbCommandForm *self, SbChannel channel)
{
  return sb_motor_item_get_sample (sb_manual_control_get_item (self->control))->values[channel];
}

/* The target that would move nothing. */
static double
get_neutral_target (SbCommandForm *self, SbMode mode)
{
  /* To a tenth of a degree at the rotor. */
  double counts_per_deg = pow (10, 1 + MAX (ceil (log10 (self->ratio)), 0));
  double counts = round (get_latest (self, SB_CHANNEL_ANGLE) / self->ratio * counts_per_deg);
  double turn = 360 * counts_per_deg;

  if (mode == SB_MODE_TURN)
    counts -= floor (counts / turn) * turn;
  return (mode == SB_MODE_TO || mode == SB_MODE_TURN) && counts != 0 ? counts / counts_per_deg : 0;
}

static void
fill_target (SbCommandForm *self)
{
  self->filling = TRUE;
  sb_entry_set_number (self->target,
                       get_neutral_target (self, sb_drop_down_get_member (self->mode)));
  self->filling = FALSE;
  self->target_is_typed = FALSE;
}

static gboolean
plan (SbCommandForm *self, GError **error)
{
  SbMotion motion = { sb_drop_down_get_member (self->mode) };
  SbPose pose = { get_latest (self, SB_CHANNEL_ANGLE), get_latest (self, SB_CHANNEL_SPEED) };
  gboolean capped = is_position (motion.mode) && gtk_editable_get_text (self->cap)[0] != '\0';

  motion.reverse = gtk_drop_down_get_selected (self->direction) == 1;
  if (!capped)
    gtk_widget_remove_css_class (GTK_WIDGET (self->cap), "error");
  if (sb_mode_get_unit (motion.mode) != NULL &&
      !sb_entry_read_number (self->target, &motion.target, error))
    return FALSE;
  if (capped && !sb_entry_read_number (self->cap, &motion.cap_dps, error))
    return FALSE;
  /* To the core, 0 is half of the envelope's speed; whoever types it means the opposite. */
  if (capped && motion.cap_dps == 0)
    motion.cap_dps = -1;
  return sb_move_plan (&self->shown, sb_manual_control_get_motor (self->control), &motion, &pose,
                       error);
}

static void
update (SbCommandForm *self)
{
  const SbMotor *motor = self->control != NULL ? sb_manual_control_get_motor (self->control) : NULL;
  SbMode mode = sb_drop_down_get_member (self->mode);
  const char *unit = sb_mode_get_unit (mode);
  g_autoptr (GError) error = NULL;
  g_autofree char *text = NULL;
  gboolean sound;

  if (self->filling)
    return;
  sound = motor != NULL && plan (self, &error);
  if (sound)
    text = sb_move_describe (&self->shown, motor);
  sb_label_show_text (self->preview, error != NULL ? error->message : text);
  sb_widget_set_css_class (GTK_WIDGET (self->preview), "error", error != NULL);

  sb_label_show_text (self->unit, unit);
  gtk_widget_set_visible (GTK_WIDGET (self->target), unit != NULL);
  gtk_widget_set_visible (self->position_row, is_position (mode));
  gtk_widget_set_visible (GTK_WIDGET (self->direction), mode == SB_MODE_TURN);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "command.go",
                                 sound && sb_manual_control_can_move (self->control));
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "command.stop", motor != NULL);
}

static void
on_mode_changed (SbCommandForm *self)
{
  /* A number that was meant as a speed must not become a current. */
  if (self->item != NULL && !self->filling)
    fill_target (self);
  update (self);
}

static void
on_target_changed (SbCommandForm *self)
{
  self->target_is_typed = TRUE;
  update (self);
}

static void
on_control_changed (SbCommandForm *self)
{
  const SbMotor *motor = sb_manual_control_get_motor (self->control);
  double ratio = motor != NULL ? sb_motor_get_ratio (motor) : 1;
  guint modes = 0;

  for (SbMode mode = 0; motor != NULL && mode < SB_N_MODES; mode++)
    modes |= sb_motor_has_mode (motor, mode) << mode;
  if (sb_manual_control_get_item (self->control) != self->item || modes != self->modes ||
      ratio != self->ratio)
    {
      self->item = sb_manual_control_get_item (self->control);
      self->modes = modes;
      self->ratio = ratio;
      self->filling = TRUE;
      sb_drop_down_offer (self->mode, modes, sb_mode_get_label, SB_MODE_SPEED);
      gtk_editable_set_text (self->cap, "");
      self->filling = FALSE;
      on_mode_changed (self);
    }
  update (self);
}

static gboolean
refresh (gpointer data)
{
  SbCommandForm *self = data;

  if (self->item != NULL)
    sb_source_dispatch (SB_SOURCE (sb_manual_control_get_connection (self->control)));
  if (self->item != NULL && !self->target_is_typed &&
      !(gtk_widget_get_state_flags (GTK_WIDGET (self->target)) & GTK_STATE_FLAG_FOCUS_WITHIN))
    fill_target (self);
  update (self);
  return G_SOURCE_CONTINUE;
}

static void
on_go (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SbCommandForm *self = SB_COMMAND_FORM (widget);

  sb_manual_control_command (self->control, &self->shown);
}

static void
on_stop (GtkWidget *widget, const char *name, GVariant *parameter)
{
  sb_manual_control_stop (SB_COMMAND_FORM (widget)->control);
}

static void
sb_command_form_map (GtkWidget *widget)
{
  GTK_WIDGET_CLASS (sb_command_form_parent_class)->map (widget);

  SB_COMMAND_FORM (widget)->refresh_source = g_timeout_add (REFRESH_PERIOD_MS, refresh, widget);
}

static void
sb_command_form_unmap (GtkWidget *widget)
{
  g_clear_handle_id (&SB_COMMAND_FORM (widget)->refresh_source, g_source_remove);

  GTK_WIDGET_CLASS (sb_command_form_parent_class)->unmap (widget);
}

static void
sb_command_form_class_init (SbCommandFormClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  widget_class->map = sb_command_form_map;
  widget_class->unmap = sb_command_form_unmap;

  gtk_widget_class_install_action (widget_class, "command.go", NULL, on_go);
  gtk_widget_class_install_action (widget_class, "command.stop", NULL, on_stop);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/tune/command-form.ui");
  gtk_widget_class_bind_template_child (widget_class, SbCommandForm, mode);
  gtk_widget_class_bind_template_child (widget_class, SbCommandForm, target);
  gtk_widget_class_bind_template_child (widget_class, SbCommandForm, unit);
  gtk_widget_class_bind_template_child (widget_class, SbCommandForm, position_row);
  gtk_widget_class_bind_template_child (widget_class, SbCommandForm, direction);
  gtk_widget_class_bind_template_child (widget_class, SbCommandForm, cap);
  gtk_widget_class_bind_template_child (widget_class, SbCommandForm, preview);
  gtk_widget_class_bind_template_callback (widget_class, on_mode_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_target_changed);
  gtk_widget_class_bind_template_callback (widget_class, update);
}

static void
sb_command_form_init (SbCommandForm *self)
{
  self->filling = TRUE;
  gtk_widget_init_template (GTK_WIDGET (self));
  sb_entry_select_on_click (GTK_ENTRY (self->target));
  sb_entry_select_on_click (GTK_ENTRY (self->cap));
  self->filling = FALSE;
  sb_drop_down_set_name (self->mode, _ ("Mode"));
  sb_drop_down_set_name (self->direction, _ ("Direction"));
}

void
sb_command_form_set_control (SbCommandForm *self, SbManualControl *control)
{
  self->control = control;
  g_signal_connect_object (control, "changed", G_CALLBACK (on_control_changed), self,
                           G_CONNECT_SWAPPED);
  on_control_changed (self);
}
