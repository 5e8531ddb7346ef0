#include "app/core/operations/check-unit.h"

#include "app/core/bus/units.h"
#include "app/core/operations/define.h"

/* A drive may answer before it has loaded its settings. */
#define BOOT_US 200000

struct _SbCheckUnitOperation
{
  SbOperation parent_instance;

  SbClaim claim;
  gboolean awaits_boot;
};

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  const SbCheckUnitOperation *self = SB_CHECK_UNIT_OPERATION (operation);
  guint handle;

  if (self->awaits_boot && !sb_bus_run (bus, BOOT_US, error))
    return FALSE;
  handle = sb_bus_check_unit (bus, sb_operation_get_handle (operation), &self->claim, error);
  if (handle != 0)
    sb_operation_set_handle (operation, handle);
  return handle != 0;
}

SB_DEFINE_OPERATION (SbCheckUnitOperation, sb_check_unit_operation, NULL, run, NULL)

SbOperation *
sb_check_unit_operation_new (guint handle, const SbClaim *claim)
{
  SbCheckUnitOperation *self = sb_operation_new (SB_TYPE_CHECK_UNIT_OPERATION, handle, 0);

  self->claim = *claim;
  return SB_OPERATION (self);
}

SbOperation *
sb_check_unit_operation_new_after_silence (guint handle)
{
  SbCheckUnitOperation *self = sb_operation_new (SB_TYPE_CHECK_UNIT_OPERATION, handle, 0);

  self->awaits_boot = TRUE;
  return SB_OPERATION (self);
}
