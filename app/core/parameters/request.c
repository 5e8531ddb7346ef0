#include "app/core/parameters/request.h"

#include "proto/error.h"

static gboolean
is_addressable (const SbMotor *motor)
{
  return motor->presence == SB_PRESENCE_ANSWERING || motor->presence == SB_PRESENCE_SILENT;
}

SbDelivery
sb_request_send (SbBus *bus,
                 guint handle,
                 const SbMessage *request,
                 SbMessage *reply,
                 GError **error)
{
  const SbMotor *motor = sb_bus_get_motor (bus, handle);
  gboolean was_addressable = is_addressable (motor);
  g_autoptr (GError) cause = NULL;
  gboolean sent;

  if (sb_bus_ask (bus, handle, request, reply, &cause))
    return SB_DELIVERY_ACCEPTED;
  /* It may be the very reply that shows a stranger on the motor's ID. */
  sent = g_error_matches (cause, SB_ERROR, SB_ERROR_NO_REPLY) ||
         (was_addressable && !is_addressable (motor));
  g_propagate_error (error, g_steal_pointer (&cause));
  return sent ? SB_DELIVERY_SILENT : SB_DELIVERY_NOT_SENT;
}
