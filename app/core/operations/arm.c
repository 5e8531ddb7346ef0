#include "app/core/operations/arm.h"

#include "app/core/operations/define.h"
#include "app/core/safety/control.h"

struct _SbArmOperation
{
  SbOperation parent_instance;
};

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  return sb_control_arm (bus, sb_operation_get_handle (operation), error);
}

SB_DEFINE_OPERATION (SbArmOperation, sb_arm_operation, NULL, run, NULL)

SbOperation *
sb_arm_operation_new (guint handle)
{
  return sb_operation_new (SB_TYPE_ARM_OPERATION, handle, SB_OPERATION_MOTION);
}
