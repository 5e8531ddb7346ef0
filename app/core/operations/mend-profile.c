#include "app/core/operations/mend-profile.h"

#include "app/core/bus/units.h"
#include "app/core/operations/define.h"

struct _SbMendProfileOperation
{
  SbOperation parent_instance;

  gboolean adopts;
};

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  guint handle = sb_bus_mend_profile (bus, sb_operation_get_handle (operation),
                                      SB_MEND_PROFILE_OPERATION (operation)->adopts, error);

  if (handle != 0)
    sb_operation_set_handle (operation, handle);
  return handle != 0;
}

SB_DEFINE_OPERATION (SbMendProfileOperation, sb_mend_profile_operation, NULL, run, NULL)

SbOperation *
sb_mend_profile_operation_new (guint handle, gboolean adopts)
{
  SbMendProfileOperation *self = sb_operation_new (SB_TYPE_MEND_PROFILE_OPERATION, handle, 0);

  self->adopts = adopts;
  return SB_OPERATION (self);
}
