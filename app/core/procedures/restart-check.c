#include "app/core/procedures/restart-check.h"

#include "app/core/model/wording.h"
#include "app/core/safety/device-checks.h"
#include "proto/error.h"

gboolean
sb_test_spans_restart (SbBus *bus, guint handle, guint n_restarts, GError **error)
{
  const SbDevice *device = &sb_bus_get_motor (bus, handle)->device;

  if (device->n_restarts == n_restarts)
    sb_bus_look_for_restart (bus, handle, *error == NULL ? error : NULL);
  if (device->n_restarts == n_restarts)
    return FALSE;
  g_clear_error (error);
  sb_set_error (error, SB_ERROR_FAILED,
                sb_reasons_prefix (SB_REASONS ("has-restarted", .texts = { sb_evidence_get_name (
                                                                    device->evidence) }),
                                   SB_REASONS ("test-void")));
  return TRUE;
}
