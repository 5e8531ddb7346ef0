#include "app/core/operations/restart-link.h"

#include "app/core/operations/define.h"
#include "app/core/safety/control.h"

struct _SbRestartLinkOperation
{
  SbOperation parent_instance;
};

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  return sb_bus_restart_link (bus, error);
}

SB_DEFINE_OPERATION (SbRestartLinkOperation, sb_restart_link_operation, NULL, run, NULL)

SbOperation *
sb_restart_link_operation_new (void)
{
  return sb_operation_new (SB_TYPE_RESTART_LINK_OPERATION, 0, 0);
}
