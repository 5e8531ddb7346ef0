#include "app/core/operations/clear-faults.h"

#include "app/core/operations/define.h"
#include "app/core/procedures/clear-faults.h"

struct _SbClearFaultsOperation
{
  SbOperation parent_instance;
};

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  return sb_clear_faults (bus, sb_operation_get_handle (operation), error);
}

SB_DEFINE_OPERATION (SbClearFaultsOperation, sb_clear_faults_operation, NULL, run, NULL)

SbOperation *
sb_clear_faults_operation_new (guint handle)
{
  return sb_operation_new (SB_TYPE_CLEAR_FAULTS_OPERATION, handle, 0);
}
