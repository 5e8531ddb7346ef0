#include "app/core/operations/switch.h"

#include "app/core/operations/define.h"

struct _SbSwitchOperation
{
  SbOperation parent_instance;

  SbSwitch which;
};

static gboolean
preview (SbOperation *operation, SbBus *bus, GError **error)
{
  const SbMotor *motor = sb_bus_get_motor (bus, sb_operation_get_handle (operation));

  /* Nobody is asked about what will only be refused. */
  if (!sb_motor_has_switch (motor, SB_SWITCH_OPERATION (operation)->which))
    sb_operation_confirm (operation);
  return TRUE;
}

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  return sb_control_switch (bus, sb_operation_get_handle (operation),
                            SB_SWITCH_OPERATION (operation)->which, error);
}

SB_DEFINE_OPERATION (SbSwitchOperation, sb_switch_operation, preview, run, NULL)

SbOperation *
sb_switch_operation_new (guint handle, SbSwitch which)
{
  /* No stop may cancel the order to switch off; nor may a load drop later, when nobody expects it.
   */
  SbSwitchOperation *self =
      sb_operation_new (SB_TYPE_SWITCH_OPERATION, handle,
                        which == SB_SWITCH_OFF ? SB_OPERATION_PROMPT : SB_OPERATION_MOTION);

  self->which = which;
  return SB_OPERATION (self);
}
