#include "app/core/operations/switch.h"

struct _SbSwitchOperation
{
  SbOperation parent_instance;

  SbSwitch which;
};

G_DEFINE_FINAL_TYPE (SbSwitchOperation, sb_switch_operation, SB_TYPE_OPERATION)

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

static void
sb_switch_operation_class_init (SbSwitchOperationClass *klass)
{
  SB_OPERATION_CLASS (klass)->preview = preview;
  SB_OPERATION_CLASS (klass)->run = run;
}

static void
sb_switch_operation_init (SbSwitchOperation *self)
{
}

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
