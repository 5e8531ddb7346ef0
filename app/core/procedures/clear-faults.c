#include "app/core/procedures/clear-faults.h"

#include "app/core/model/wording.h"
#include "proto/error.h"

/* A fault whose cause lasts may take a moment to return. */
#define RELAPSE_US 400000

gboolean
sb_clear_faults (SbBus *bus, guint handle, GError **error)
{
  const SbMotor *motor = sb_bus_get_motor (bus, handle);
  guint old_faults;
  SbEvent event;

  if (!sb_bus_probe_motor (bus, handle, error))
    return FALSE;
  if (motor->faults == 0)
    return TRUE;
  old_faults = motor->faults;
  /* No manual says whether a drive then resumes the command that the fault interrupted. */
  if (!sb_bus_ask (bus, handle, &(SbMessage){ sb_motor_get_stop (motor) }, NULL, error) ||
      !sb_bus_ask (bus, handle, &(SbMessage){ SB_OP_CLEAR_FAULTS }, NULL, error) ||
      !sb_bus_run (bus, RELAPSE_US, error) || !sb_bus_probe_motor (bus, handle, error))
    return FALSE;

  event = sb_event_make (
      SB_EVENT_CLEAR, motor,
      SB_REASONS (motor->faults != 0 ? "not-cleared" : "cleared", { motor->faults }));
  event.old_value = old_faults;
  event.new_value = motor->faults;
  event.result = motor->faults != 0 ? "failed" : "verified";
  sb_bus_report (bus, &event);
  return motor->faults == 0 || sb_set_error (error, SB_ERROR_FAILED, &event.reasons);
}
