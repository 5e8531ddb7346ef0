#include "app/gui/tune/drive-page.h"

#include "app/core/safety/travel.h"
#include "app/core/service/connection.h"
#include "app/gui/common/arm-button.h"
#include "app/gui/common/consent.h"
#include "app/gui/common/envelope-dialog.h"
#include "app/gui/common/fields.h"
#include "app/gui/common/jog-button.h"
#include "app/gui/common/page.h"
#include "app/gui/common/plan-details.h"
#include "app/gui/common/profile-dialog.h"
#include "app/gui/common/remark.h"
#include "app/gui/common/tune-util.h"
#include "app/gui/tune/command-form.h"
#include "app/gui/tune/position-dialog.h"

#include <glib/gi18n.h>

/* Of the envelope's speed: a quarter turn a second for a motor with no gears. */
#define FIRST_JOG_SHARE (1.0 / 12)

struct _SbDrivePage
{
  AdwBin parent_instance;

  SbManualControl *control;

  GtkWidget *views;
  GtkWidget *no_motor;
  GtkWidget *controls;
  GtkWidget *banner;
  GtkLabel *state;
  SbArmButton *arm;
  GtkWidget *position;
  GtkLabel *position_state;
  SbRemark *status;
  SbJogButton *backward;
  SbJogButton *forward;
  GtkEditable *jog_speed;
  SbCommandForm *form;
  GtkWidget *enable;
  GtkWidget *off;
  GtkWidget *apply_brake;
  GtkWidget *release_brake;
  GtkLabel *envelope;
};

static void sb_drive_page_iface_init (SbPageInterface *iface);

G_DEFINE_FINAL_TYPE_WITH_CODE (SbDrivePage,
                               sb_drive_page,
                               ADW_TYPE_BIN,
                               G_IMPLEMENT_INTERFACE (SB_TYPE_PAGE, sb_drive_page_iface_init))

static void
on_jog (SbDrivePage *self, GParamSpec *pspec, SbJogButton *button)
{
  double speed_dps;

  if (!sb_jog_button_get_held (button))
    sb_manual_control_release (self->control, SB_ACTIVITY_JOG);
  else if (sb_entry_read_number (self->jog_speed, &speed_dps, NULL) && speed_dps > 0)
    sb_manual_control_jog (self->control, button == self->forward ? speed_dps : -speed_dps);
  else
    sb_manual_control_set_status (self->control, SB_TONE_FAILURE,
                                  _ ("The jog speed is a number above 0."));
}

static void
on_enable (GtkWidget *widget, const char *name, GVariant *parameter)
{
  sb_manual_control_switch (SB_DRIVE_PAGE (widget)->control, SB_SWITCH_ENABLE);
}

static void
on_apply_brake (GtkWidget *widget, const char *name, GVariant *parameter)
{
  sb_manual_control_switch (SB_DRIVE_PAGE (widget)->control, SB_SWITCH_APPLY_BRAKE);
}

static void
switch_off (SbManualControl *control)
{
  sb_manual_control_switch (control, SB_SWITCH_OFF);
}

static void
release_brake (SbManualControl *control)
{
  sb_manual_control_switch (control, SB_SWITCH_RELEASE_BRAKE);
}

static void
on_let_load_go (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SbManualControl *control = SB_DRIVE_PAGE (widget)->control;
  gboolean is_off = g_str_equal (name, "drive.off");
  g_autofree char *title = sb_motor_get_title (sb_manual_control_get_motor (control));
  g_autofree char *heading =
      g_strdup_printf (is_off ? _ ("Switch Off %s?") : _ ("Release the Brake of %s?"), title);
  SbQuestion question = {
    .heading = heading,
    .body = _ ("A load that it holds may drop. Support the load first."),
    .dismiss = _ ("_Cancel"),
    .accept = is_off ? _ ("Switch _Off") : _ ("_Release"),
    .destructive = TRUE,
  };

  sb_consent_ask (control, &question, widget, is_off ? switch_off : release_brake);
}

static void
on_edit_envelope (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SbManualControl *control = SB_DRIVE_PAGE (widget)->control;
  GtkWindow *window = GTK_WINDOW (gtk_widget_get_root (widget));

  /* With no profile there is no envelope to show, and the remedy is in the other dialog. */
  if (sb_motor_check_profile (sb_manual_control_get_motor (control), NULL))
    sb_envelope_dialog_show (window, sb_manual_control_get_connection (control),
                             sb_manual_control_get_item (control));
  else
    sb_profile_dialog_show (window, SB_LIVE_SOURCE (sb_manual_control_get_connection (control)),
                            sb_manual_control_get_item (control));
}

static void
on_confirm_position (GtkWidget *widget, const char *name, GVariant *parameter)
{
  sb_position_dialog_show (GTK_WINDOW (gtk_widget_get_root (widget)),
                           SB_DRIVE_PAGE (widget)->control);
}

/* The row stays after a confirmation, so that a mistyped angle can be put right. */
static void
show_position (SbDrivePage *self, const SbMotor *motor)
{
  gboolean is_unknown = sb_motor_lacks_position (motor);

  sb_label_show_text (self->position_state,
                      is_unknown ? _ ("Its position is unknown.") : _ ("Its position is known."));
  sb_widget_set_css_class (GTK_WIDGET (self->position_state), "warning", is_unknown);
  if (is_unknown)
    gtk_widget_set_visible (self->position, TRUE);
}

static void
show_motor (SbDrivePage *self, const SbMotor *motor)
{
  GtkWidget *switches[] = { self->enable, self->off, self->apply_brake, self->release_brake };
  g_autofree char *label = sb_motor_get_label (motor);
  g_autofree char *state =
      g_strdup_printf (motor->device.armed ? _ ("%s is ARMED") : _ ("%s is not armed"), label);
  g_autofree char *envelope = sb_motor_describe_envelope (motor);
  SbTone tone;
  const char *status = sb_manual_control_get_status (self->control, &tone);

  sb_label_show_text (self->state, state);
  sb_remark_show (self->status, tone, status);
  sb_label_show_text (self->envelope, envelope);
  sb_widget_set_css_class (self->banner, "armed", motor->device.armed);
  show_position (self, motor);
  for (SbSwitch which = 0; which < G_N_ELEMENTS (switches); which++)
    gtk_widget_set_visible (switches[which], sb_motor_has_switch (motor, which));
}

static void
update (SbDrivePage *self)
{
  GtkWidget *widget = GTK_WIDGET (self);
  const SbMotor *motor = sb_manual_control_get_motor (self->control);
  gboolean ready = sb_manual_control_is_ready (self->control);
  gboolean armed = sb_manual_control_is_armed (self->control);
  gboolean jogs = armed && sb_motor_has_mode (motor, SB_MODE_SPEED) &&
                  (ready || sb_manual_control_get_activity (self->control) == SB_ACTIVITY_JOG);

  gtk_widget_action_set_enabled (widget, "drive.enable", ready && !motor->device.driven);
  gtk_widget_action_set_enabled (widget, "drive.off", ready || armed);
  gtk_widget_action_set_enabled (widget, "drive.apply-brake", ready && !motor->device.driven);
  gtk_widget_action_set_enabled (widget, "drive.release-brake", ready);
  gtk_widget_action_set_enabled (widget, "drive.confirm-position", ready && !motor->device.driven);
  gtk_widget_action_set_enabled (widget, "drive.edit-envelope", motor != NULL);
  gtk_widget_set_sensitive (GTK_WIDGET (self->backward), jogs);
  gtk_widget_set_sensitive (GTK_WIDGET (self->forward), jogs);

  sb_widget_show_only_child (self->views, motor != NULL ? self->controls : self->no_motor);
  if (motor != NULL)
    show_motor (self, motor);
}

static void
sb_drive_page_set_motor (SbPage *page, SbSource *source, SbMotorItem *item)
{
  SbDrivePage *self = SB_DRIVE_PAGE (page);
  SbConnection *connection = SB_CONNECTION (source);

  if (item != NULL && item != sb_manual_control_get_item (self->control))
    {
      sb_entry_set_number (self->jog_speed, sb_motor_share_speed_dps (
                                                sb_motor_item_get_motor (item), FIRST_JOG_SHARE));
      gtk_widget_set_visible (self->position, FALSE);
    }
  sb_manual_control_select (self->control, connection, item);
}

static void
sb_drive_page_iface_init (SbPageInterface *iface)
{
  iface->source_type = SB_TYPE_CONNECTION;
  iface->set_motor = sb_drive_page_set_motor;
}

static void
sb_drive_page_finalize (GObject *object)
{
  g_object_unref (SB_DRIVE_PAGE (object)->control);

  G_OBJECT_CLASS (sb_drive_page_parent_class)->finalize (object);
}

static void
sb_drive_page_class_init (SbDrivePageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sb_drive_page_finalize;

  gtk_widget_class_install_action (widget_class, "drive.enable", NULL, on_enable);
  gtk_widget_class_install_action (widget_class, "drive.off", NULL, on_let_load_go);
  gtk_widget_class_install_action (widget_class, "drive.apply-brake", NULL, on_apply_brake);
  gtk_widget_class_install_action (widget_class, "drive.release-brake", NULL, on_let_load_go);
  gtk_widget_class_install_action (widget_class, "drive.edit-envelope", NULL, on_edit_envelope);
  gtk_widget_class_install_action (widget_class, "drive.confirm-position", NULL,
                                   on_confirm_position);

  sb_load_style (SB_RESOURCE_PATH "/tune/drive.css");
  g_type_ensure (SB_TYPE_ARM_BUTTON);
  g_type_ensure (SB_TYPE_COMMAND_FORM);
  g_type_ensure (SB_TYPE_JOG_BUTTON);
  g_type_ensure (SB_TYPE_REMARK);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/tune/drive-page.ui");
  gtk_widget_class_bind_template_child (widget_class, SbDrivePage, views);
  gtk_widget_class_bind_template_child (widget_class, SbDrivePage, no_motor);
  gtk_widget_class_bind_template_child (widget_class, SbDrivePage, controls);
  gtk_widget_class_bind_template_child (widget_class, SbDrivePage, banner);
  gtk_widget_class_bind_template_child (widget_class, SbDrivePage, state);
  gtk_widget_class_bind_template_child (widget_class, SbDrivePage, arm);
  gtk_widget_class_bind_template_child (widget_class, SbDrivePage, position);
  gtk_widget_class_bind_template_child (widget_class, SbDrivePage, position_state);
  gtk_widget_class_bind_template_child (widget_class, SbDrivePage, status);
  gtk_widget_class_bind_template_child (widget_class, SbDrivePage, backward);
  gtk_widget_class_bind_template_child (widget_class, SbDrivePage, forward);
  gtk_widget_class_bind_template_child (widget_class, SbDrivePage, jog_speed);
  gtk_widget_class_bind_template_child (widget_class, SbDrivePage, form);
  gtk_widget_class_bind_template_child (widget_class, SbDrivePage, enable);
  gtk_widget_class_bind_template_child (widget_class, SbDrivePage, off);
  gtk_widget_class_bind_template_child (widget_class, SbDrivePage, apply_brake);
  gtk_widget_class_bind_template_child (widget_class, SbDrivePage, release_brake);
  gtk_widget_class_bind_template_child (widget_class, SbDrivePage, envelope);
  gtk_widget_class_bind_template_callback (widget_class, on_jog);
}

static void
sb_drive_page_init (SbDrivePage *self)
{
  self->control = sb_manual_control_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
  sb_arm_button_set_control (self->arm, self->control);
  sb_command_form_set_control (self->form, self->control);
  g_signal_connect_object (self->control, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  update (self);
}

SbManualControl *
sb_drive_page_get_control (SbDrivePage *self)
{
  return self->control;
}
