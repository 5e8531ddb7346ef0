#include "app/gui/tune/drive-page.h"

#include "app/core/operations/clear-faults.h"
#include "app/core/safety/travel.h"
#include "app/core/service/connection.h"
#include "app/gui/common/consent.h"
#include "app/gui/common/envelope-words.h"
#include "app/gui/common/fields.h"
#include "app/gui/common/jog-button.h"
#include "app/gui/common/page.h"
#include "app/gui/common/profile-dialog.h"
#include "app/gui/common/util.h"
#include "app/gui/tune/command-form.h"
#include "app/gui/tune/limits-dialog.h"
#include "app/gui/tune/position-dialog.h"

#include <glib/gi18n.h>

/* Of the envelope's speed: a quarter turn a second for a motor with no gears. */
#define FIRST_JOG_SHARE (1.0 / 12)

struct _SbDrivePage
{
  AdwBin parent_instance;

  SbManualControl *control;

  GtkWidget *position;
  SbJogButton *backward;
  SbJogButton *forward;
  GtkEditable *jog_speed;
  SbCommandForm *form;
  GtkWidget *edit_envelope;
  GtkMenuButton *menu;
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
                                  _ ("Enter a jog speed greater than 0."));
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
  g_autofree char *label = sb_motor_get_label (sb_manual_control_get_motor (control));
  g_autofree char *heading =
      g_strdup_printf (is_off ? _ ("Switch Off %s?") : _ ("Release the Brake of %s?"), label);
  SbQuestion question = {
    .heading = heading,
    .body = _ ("Any load that the motor is holding may drop. Support it first."),
    .dismiss = _ ("_Cancel"),
    .accept = is_off ? _ ("Switch _Off") : _ ("_Release"),
    .destructive = TRUE,
    .motor = sb_manual_control_get_motor (control),
  };

  sb_consent_ask (control, &question, widget, is_off ? switch_off : release_brake);
}

static void
on_faults_cleared (GObject *operation, GAsyncResult *result, gpointer data)
{
  g_autoptr (SbManualControl) control = data;
  const SbMotor *motor = sb_manual_control_get_motor (control);
  g_autoptr (GError) error = NULL;

  sb_operation_run_finish (SB_OPERATION (operation), result, &error);
  if (motor != NULL && motor->handle == sb_operation_get_handle (SB_OPERATION (operation)))
    sb_manual_control_set_status (control, error != NULL ? SB_TONE_FAILURE : SB_TONE_SUCCESS,
                                  error != NULL ? error->message : _ ("Faults cleared"));
}

static void
on_clear_faults (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SbManualControl *control = SB_DRIVE_PAGE (widget)->control;
  g_autoptr (SbOperation) clearing =
      sb_clear_faults_operation_new (sb_manual_control_get_motor (control)->handle);

  sb_connection_run_async (sb_manual_control_get_connection (control), clearing, on_faults_cleared,
                           g_object_ref (control));
}

static void
on_edit_envelope (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SbManualControl *control = SB_DRIVE_PAGE (widget)->control;
  GtkWindow *window = GTK_WINDOW (gtk_widget_get_root (widget));

  /* With no profile there is no envelope to show, and the remedy is in the other dialog. */
  if (sb_motor_check_profile (sb_manual_control_get_motor (control), NULL))
    sb_limits_dialog_show (sb_parameter_editor_get (sb_manual_control_get_connection (control),
                                                    sb_manual_control_get_item (control)),
                           widget);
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

static void
show_envelope (SbDrivePage *self, const SbMotor *motor)
{
  g_autofree char *whole = sb_motor_describe_envelope (motor);
  /* Translators: the safety envelope's highest speed and current. */
  g_autofree char *brief =
      g_strdup_printf (_ ("Envelope: %.6g °/s, %.3g A"), sb_motor_get_bound (motor, SB_BOUND_SPEED),
                       sb_motor_get_bound (motor, SB_BOUND_CURRENT));

  sb_label_show_text (self->envelope,
                      sb_motor_check_profile (motor, NULL) ? brief : _ ("Envelope unknown"));
  sb_widget_explain (self->edit_envelope, whole);
}

static void
fill_menu (SbDrivePage *self, const SbMotor *motor)
{
  static const char *const switches[][2] = {
    [SB_SWITCH_ENABLE] = { N_ ("Switch On"), "drive.enable" },
    [SB_SWITCH_OFF] = { N_ ("Switch Off…"), "drive.off" },
    [SB_SWITCH_APPLY_BRAKE] = { N_ ("Apply Brake"), "drive.apply-brake" },
    [SB_SWITCH_RELEASE_BRAKE] = { N_ ("Release Brake…"), "drive.release-brake" },
  };
  g_autoptr (GMenu) menu = g_menu_new ();
  g_autoptr (GMenu) remedies = g_menu_new ();

  for (SbSwitch which = 0; which < G_N_ELEMENTS (switches); which++)
    if (sb_motor_has_switch (motor, which))
      g_menu_append (menu, _ (switches[which][0]), switches[which][1]);
  g_menu_append (remedies, _ ("Clear Faults"), "drive.clear-faults");
  g_menu_append (remedies, _ ("Confirm Position…"), "drive.confirm-position");
  g_menu_append_section (menu, NULL, G_MENU_MODEL (remedies));
  gtk_menu_button_set_menu_model (self->menu, G_MENU_MODEL (menu));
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
  gtk_widget_action_set_enabled (widget, "drive.clear-faults", ready && motor->faults != 0);
  gtk_widget_set_sensitive (GTK_WIDGET (self->backward), jogs);
  gtk_widget_set_sensitive (GTK_WIDGET (self->forward), jogs);

  gtk_widget_set_sensitive (widget, motor != NULL);
  if (motor == NULL)
    return;
  gtk_widget_set_visible (self->position, sb_motor_lacks_position (motor));
  show_envelope (self, motor);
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
      fill_menu (self, sb_motor_item_get_motor (item));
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
  gtk_widget_class_install_action (widget_class, "drive.clear-faults", NULL, on_clear_faults);
  gtk_widget_class_install_action (widget_class, "drive.edit-envelope", NULL, on_edit_envelope);
  gtk_widget_class_install_action (widget_class, "drive.confirm-position", NULL,
                                   on_confirm_position);

  sb_load_style (SB_RESOURCE_PATH "/tune/drive.css");
  g_type_ensure (SB_TYPE_COMMAND_FORM);
  g_type_ensure (SB_TYPE_JOG_BUTTON);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/tune/drive-page.ui");
  gtk_widget_class_bind_template_child (widget_class, SbDrivePage, position);
  gtk_widget_class_bind_template_child (widget_class, SbDrivePage, backward);
  gtk_widget_class_bind_template_child (widget_class, SbDrivePage, forward);
  gtk_widget_class_bind_template_child (widget_class, SbDrivePage, jog_speed);
  gtk_widget_class_bind_template_child (widget_class, SbDrivePage, form);
  gtk_widget_class_bind_template_child (widget_class, SbDrivePage, edit_envelope);
  gtk_widget_class_bind_template_child (widget_class, SbDrivePage, menu);
  gtk_widget_class_bind_template_child (widget_class, SbDrivePage, envelope);
  gtk_widget_class_bind_template_callback (widget_class, on_jog);
}

static void
sb_drive_page_init (SbDrivePage *self)
{
  self->control = sb_manual_control_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
  sb_command_form_set_control (self->form, self->control);
  g_signal_connect_object (self->control, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  update (self);
}

SbManualControl *
sb_drive_page_get_control (SbDrivePage *self)
{
  return self->control;
}
