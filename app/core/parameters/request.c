#include "app/core/parameters/request.h"

#include "proto/error.h"

/* The bus itself tries a read several times in each. */
#define READ_ROUNDS 3

/* A `request` of NULL greets. */
static gboolean
read_in_rounds (SbBus *bus,
                guint handle,
                const SbMessage *request,
                SbMessage *reply,
                GError **error)
{
  g_autoptr (GError) cause = NULL;

  for (guint i = 0; i < READ_ROUNDS; i++)
    {
      g_clear_error (&cause);
      if (request != NULL ? sb_bus_ask (bus, handle, request, reply, &cause)
                          : sb_bus_greet (bus, handle, &cause))
        return TRUE;
      if (!g_error_matches (cause, SB_ERROR, SB_ERROR_NO_REPLY))
        break;
    }
  g_propagate_error (error, g_steal_pointer (&cause));
  return FALSE;
}

gboolean
sb_request_read (SbBus *bus,
                 guint handle,
                 const SbMessage *request,
                 SbMessage *reply,
                 GError **error)
{
  g_return_val_if_fail (sb_op_is_read (request->op), FALSE);

  return read_in_rounds (bus, handle, request, reply, error);
}

gboolean
sb_request_greet (SbBus *bus, guint handle, GError **error)
{
  return read_in_rounds (bus, handle, NULL, NULL, error);
}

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
