#include "app/gui/common/arm-button.h"

#include "app/gui/common/consent.h"
#include "app/gui/common/envelope-dialog.h"
#include "app/gui/common/plan-details.h"

#include <glib/gi18n.h>

struct _SbArmButton
{
  GtkButton parent_instance;

  SbManualControl *control; /* the Drive page's */
};

G_DEFINE_FINAL_TYPE (SbArmButton, sb_arm_button, GTK_TYPE_BUTTON)

static void
ask (SbArmButton *self)
{
  const SbMotor *motor = sb_manual_control_get_motor (self->control);
  g_autofree char *title = sb_motor_get_title (motor);
  g_autofree char *envelope = sb_motor_describe_envelope (motor);
  g_autofree char *heading = g_strdup_printf (_ ("Arm %s?"), title);
  g_autofree char *body =
      g_strdup_printf (_ ("Its drive is switched on, and one click or key then moves it. Clear its "
                          "path, and keep the power switch within reach. Escape stops it.\n\n%s"),
                       envelope);
  SbQuestion question = { heading, body, .dismiss = _ ("_Cancel"), .accept = _ ("_Arm"),
                          .destructive = TRUE };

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

  if (g_strcmp0 (gtk_button_get_label (GTK_BUTTON (self)), label) != 0)
    gtk_button_set_label (GTK_BUTTON (self), label);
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
