#include "app/gui/motors/motor-words.h"

#include "app/core/safety/travel.h"

#include <glib/gi18n.h>

SbMotorWords
sb_motor_put_in_words (const SbMotor *motor)
{
  if (motor->device.state == SB_DEVICE_ALARM)
    return (SbMotorWords){ _ ("Stop not confirmed"), _ ("Cut its power."), "error" };
  if (motor->device.state == SB_DEVICE_STOPPING)
    return (SbMotorWords){ _ ("Stopping…") };
  if (motor->device.calibrating)
    return (SbMotorWords){ _ ("Calibrating…"), NULL, "warning" };
  if (motor->presence == SB_PRESENCE_SILENT && motor->device.expects != SB_EXPECT_NOTHING)
    return (SbMotorWords){ _ ("Restarting…") };
  if (motor->presence == SB_PRESENCE_SILENT)
    return (SbMotorWords){ _ ("No reply"), _ ("Check its power and wiring."), "warning" };
  if (motor->presence == SB_PRESENCE_SHARED)
    return (SbMotorWords){ _ ("Two motors have this ID"), _ ("Unplug one."), "warning" };
  if (motor->presence == SB_PRESENCE_FOREIGN)
    return (SbMotorWords){ _ ("Another device has this ID"), _ ("Scan again."), "warning" };
  if (!sb_motor_check_profile (motor, NULL))
    return (SbMotorWords){ _ ("Profile unknown"), _ ("Open its profile."), "warning" };
  if (motor->unit.is_doubtful)
    return (SbMotorWords){ _ ("Not recognised"), _ ("Scan again."), "warning" };
  if (sb_motor_lacks_position (motor))
    return (SbMotorWords){ _ ("Position unknown"), _ ("Confirm it under Tune, Move."), "warning" };
  if (motor->device.state == SB_DEVICE_MOVING)
    return (SbMotorWords){ _ ("Moving") };
  if (motor->device.state == SB_DEVICE_HOLDING)
    return (SbMotorWords){ _ ("Holding") };
  if (motor->device.armed)
    return (SbMotorWords){ _ ("Armed") };
  if (motor->state == SB_STATE_OFF)
    return (SbMotorWords){ C_ ("motor state", "Off") };
  /* Not "idle": another controller may be driving it. */
  return (SbMotorWords){ _ ("Online") };
}
