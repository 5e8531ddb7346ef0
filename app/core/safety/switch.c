/* Enabling a drive, switching it off, and working its brake. */
#include "app/core/model/reason-table.h"
#include "app/core/model/wording.h"
#include "app/core/safety/control.h"
#include "app/core/safety/supervisor.h"
#include "proto/error.h"

#include <glib/gi18n.h>

#define N_TRIES 5

gboolean
sb_motor_has_switch (const SbMotor *motor, SbSwitch which)
{
  static const SbOp ops[] = { SB_OP_ENABLE, SB_OP_OFF, SB_OP_SET_BRAKE, SB_OP_SET_BRAKE };

  return sb_dialect_can (&motor->dialect, ops[which], 0);
}

/* For what leaves the drive the same however often it arrives. */
static gboolean
insist (const SbServo *servo, const SbMessage *request, GError **error)
{
  for (guint i = 1; i < N_TRIES; i++)
    if (sb_bus_ask (servo->bus, servo->motor->handle, request, NULL, NULL))
      return TRUE;
  return sb_bus_ask (servo->bus, servo->motor->handle, request, NULL, error);
}

/* Off may clear the turns, so the angle is read just before and after it. */
static gboolean
switch_off (const SbServo *servo, GError **error)
{
  double angle_deg;
  gboolean answered;

  if (sb_tracker_read_angle (servo->tracker, &angle_deg, NULL))
    {
      sb_tracker_save (servo->tracker, TRUE, NULL);
      sb_tracker_read_angle (servo->tracker, &angle_deg, NULL);
    }
  answered = insist (servo, &(SbMessage){ SB_OP_OFF }, error);
  if (answered)
    sb_tracker_read_angle (servo->tracker, &angle_deg, NULL);
  return sb_tracker_save (servo->tracker, FALSE, answered ? error : NULL) && answered;
}

/* Where enabling would resume an interrupted command, off has to go first, which forgets it. That
 * would drop a load, so it is done only to a drive that is off already. One that does not report it
 * wakes at any motion command. */
gboolean
sb_servo_wake (const SbServo *self, GError **error)
{
  const SbMotor *motor = self->motor;
  guint n_stops = sb_bus_count_stops (self->bus);

  if (!sb_dialect_can (&motor->dialect, SB_OP_ENABLE, 0))
    return TRUE;
  if (sb_dialect_enable_resumes (&motor->dialect) && motor->state != SB_STATE_OFF)
    return TRUE;
  return (!sb_dialect_enable_resumes (&motor->dialect) || switch_off (self, error)) &&
         sb_control_check_not_stopped (self->bus, n_stops, error) &&
         insist (self, &(SbMessage){ SB_OP_ENABLE }, error);
}

static gboolean
set_brake (const SbServo *servo, gboolean released, GError **error)
{
  SbMessage request = { SB_OP_SET_BRAKE };
  SbMessage reply;

  sb_message_set (&request, SB_FIELD_BRAKE_RELEASED, released);
  if (!insist (servo, &request, error) ||
      !sb_node_ask (servo->node, SB_OP_READ_BRAKE, &reply, error))
    return FALSE;
  if (sb_message_get (&reply, SB_FIELD_BRAKE_RELEASED) == released)
    return TRUE;
  g_set_error_literal (
      error, SB_ERROR, SB_ERROR_FAILED,
      _ ("The brake did not change to the requested state. This motor may not have one."));
  return FALSE;
}

static gboolean
switch_drive (const SbServo *servo, gboolean on, GError **error)
{
  if (!(on ? sb_servo_wake (servo, error) : switch_off (servo, error)) ||
      !sb_bus_probe_motor (servo->bus, servo->motor->handle, error))
    return FALSE;
  if (servo->motor->state != (on ? SB_STATE_OFF : SB_STATE_ON))
    return TRUE;
  g_set_error_literal (
      error, SB_ERROR, SB_ERROR_FAILED,
      on ? _ ("The drive still reports that it is off. Look for a fault.")
         : _ ("The drive still reports that it is on. Cut its power if it must be off."));
  return FALSE;
}

static const char *
get_reason (const SbMotor *motor, SbSwitch which)
{
  static const char *const outcomes[] = { "enabled", "switched-off", "brake-applied",
                                          "brake-released" };

  if (which == SB_SWITCH_ENABLE && motor->state == SB_STATE_UNKNOWN &&
      sb_dialect_enable_resumes (&motor->dialect))
    return "enable-needless";
  return outcomes[which];
}

const char *
sb_motor_describe_switch (const SbMotor *motor, SbSwitch which)
{
  return _ (sb_reason_info_find (get_reason (motor, which))->words);
}

gboolean
sb_control_switch (SbBus *bus, guint handle, SbSwitch which, GError **error)
{
  const SbServo *servo = sb_bus_get_servo (bus, handle);
  gboolean is_brake = which >= SB_SWITCH_APPLY_BRAKE;

  if (!sb_motor_has_switch (servo->motor, which))
    return SB_REFUSE (
        error,
        is_brake ? _ ("This %s motor has no brake command.")
                 : _ ("This %s motor has no enable command: any motion command enables it."),
        servo->motor->dialect.protocol->name);
  if (sb_bus_check_cancelled (bus, error))
    return FALSE;
  if (which == SB_SWITCH_OFF)
    sb_control_disarm (bus, handle);
  else if (which != SB_SWITCH_RELEASE_BRAKE && sb_device_is_commanded (&servo->motor->device))
    return sb_set_error (error, SB_ERROR_REFUSED, SB_REASONS ("being-driven"));
  else if (!sb_bus_probe_motor (bus, handle, error))
    return FALSE;

  if (!(is_brake ? set_brake (servo, which == SB_SWITCH_RELEASE_BRAKE, error)
                 : switch_drive (servo, which == SB_SWITCH_ENABLE, error)))
    return FALSE;
  sb_bus_log (bus, SB_EVENT_SWITCH, handle, SB_REASONS (get_reason (servo->motor, which)));
  return TRUE;
}
