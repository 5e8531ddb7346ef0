#include "app/gui/common/arm-button.h"

#include "app/gui/common/consent.h"
#include "app/gui/common/envelope-words.h"
#include "app/gui/common/util.h"

#include <glib/gi18n.h>

struct _SbArmButton
{
  GtkButton parent_instance;

  SbManualControl *control; /* the test panel's */
};

G_DEFINE_FINAL_TYPE (SbArmButton, sb_arm_button, GTK_TYPE_BUTTON)

static void
ask (SbArmButton *self)
{
  const SbMotor *motor = sb_manual_control_get_motor (self->control);
  g_autofree char *label = sb_motor_get_label (motor);
  g_autofree char *envelope = sb_motor_describe_envelope (motor);
  g_autofree char *heading = g_strdup_printf (_ ("Arm %s?"), label);
  g_autofree char *body =
      g_strdup_printf (_ ("Once the motor is armed, a single click or key press can move it. Make "
                          "sure that its path is clear and the power switch is within reach. Press "
                          "Escape to stop it at any time.\n\n%s"),
                       envelope);
  SbQuestion question = {
    heading,       body, .dismiss = _ ("_Cancel"), .accept = _ ("_Arm"), .destructive = TRUE,
    .motor = motor
  };

  sb_consent_ask (self->control, &question, GTK_WIDGET (self), sb_manual_control_arm);
}

static void
sb_arm_button_clicked (GtkButton *button)
{
  SbArmButton *self = SB_ARM_BUTTON (button);

  if (sb_manual_control_is_armed (self->control))
    sb_manual_control_disarm (self->control);
  /* Nobody should clear a path for a motor that is sure to be refused. */
  else if (sb_manual_control_is_ready (self->control) &&
           sb_manual_control_check_armable (self->control))
    ask (self);
}

static void
update (SbArmButton *self)
{
  gboolean armed = sb_manual_control_is_armed (self->control);
  const char *label = armed ? _ ("Disarm") : _ ("Arm…");

  sb_button_update_label (GTK_BUTTON (self), label);
  sb_widget_set_css_class (GTK_WIDGET (self), "armed", armed);
  /* It stays sensitive while arming, and so keeps the focus. */
  gtk_widget_set_sensitive (
      GTK_WIDGET (self), armed || sb_manual_control_is_ready (self->control) ||
                             sb_manual_control_get_activity (self->control) == SB_ACTIVITY_REQUEST);
}

static void
sb_arm_button_class_init (SbArmButtonClass *klass)
{
  GTK_BUTTON_CLASS (klass)->clicked = sb_arm_button_clicked;
}

static void
sb_arm_button_init (SbArmButton *self)
{
  gtk_widget_add_css_class (GTK_WIDGET (self), "arm");
}

void
sb_arm_button_set_control (SbArmButton *self, SbManualControl *control)
{
  self->control = control;
  g_signal_connect_object (control, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  update (self);
}
