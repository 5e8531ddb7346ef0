#include "app/core/procedures/restart-check.h"

#include "app/core/safety/device-checks.h"
#include "proto/error.h"

#include <glib/gi18n.h>

gboolean
sb_test_spans_restart (SbBus *bus, guint handle, guint n_restarts, GError **error)
{
  const SbDevice *device = &sb_bus_get_motor (bus, handle)->device;
  g_autofree char *reason = NULL;

  if (device->n_restarts == n_restarts)
    sb_bus_look_for_restart (bus, handle, *error == NULL ? error : NULL);
  if (device->n_restarts == n_restarts)
    return FALSE;
  reason = sb_device_describe_restart (device);
  g_clear_error (error);
  g_set_error (error, SB_ERROR, SB_ERROR_FAILED, _ ("The test of this motor is void, because %s."),
               reason);
  return TRUE;
}
