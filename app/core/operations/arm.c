#include "app/core/operations/arm.h"

#include "app/core/safety/control.h"

struct _SbArmOperation
{
  SbOperation parent_instance;
};

G_DEFINE_FINAL_TYPE (SbArmOperation, sb_arm_operation, SB_TYPE_OPERATION)

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  return sb_control_arm (bus, sb_operation_get_handle (operation), error);
}

static void
sb_arm_operation_class_init (SbArmOperationClass *klass)
{
  SB_OPERATION_CLASS (klass)->run = run;
}

static void
sb_arm_operation_init (SbArmOperation *self)
{
}

SbOperation *
sb_arm_operation_new (guint handle)
{
  return sb_operation_new (SB_TYPE_ARM_OPERATION, handle, SB_OPERATION_MOTION);
}
