#include "app/core/operations/await-stop.h"

#include "app/core/operations/define.h"
#include "app/core/safety/control.h"
#include "proto/error.h"

#include <glib/gi18n.h>

struct _SbAwaitStopOperation
{
  SbOperation parent_instance;
};

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  if (sb_bus_await_stop (bus))
    return TRUE;
  g_set_error_literal (error, SB_ERROR, SB_ERROR_FAILED,
                       _ ("The stop is not confirmed. Cut the power."));
  return FALSE;
}

SB_DEFINE_OPERATION (SbAwaitStopOperation, sb_await_stop_operation, NULL, run, NULL)

SbOperation *
sb_await_stop_operation_new (void)
{
  return sb_operation_new (SB_TYPE_AWAIT_STOP_OPERATION, 0, 0);
}
