#include "app/core/parameters/unit-stamp.h"

#include "proto/codec.h"
#include "proto/error.h"

#include <glib/gi18n.h>

double
sb_bus_read_encoder_offset (SbBus *bus, guint handle)
{
  SbMessage request = { SB_OP_READ_ENCODER };
  SbMessage reply;

  if (!sb_dialect_can (&sb_bus_get_motor (bus, handle)->dialect, request.op, 0) ||
      !sb_bus_ask (bus, handle, &request, &reply, NULL))
    return NAN;
  return sb_message_get (&reply, SB_FIELD_ENCODER_OFFSET);
}

SbUnitStamp
sb_unit_stamp_take (SbBus *bus, guint handle)
{
  return (SbUnitStamp){ handle, sb_bus_get_motor (bus, handle)->identity,
                        sb_bus_read_encoder_offset (bus, handle) };
}

gboolean
sb_unit_stamp_check (const SbUnitStamp *self, SbBus *bus, GError **error)
{
  const SbMotor *motor = sb_bus_get_motor (bus, self->handle);
  SbIdentity identity = self->identity;
  SbMessage reply;

  if (sb_motor_reports_serial (motor) &&
      sb_bus_ask (bus, self->handle, &(SbMessage){ SB_OP_READ_IDENTITY }, &reply, NULL) &&
      reply.op == SB_OP_READ_IDENTITY)
    motor->dialect.protocol->read_identity (&reply, &identity);
  if (g_str_equal (identity.serial, self->identity.serial) &&
      !islessgreater (sb_bus_read_encoder_offset (bus, self->handle), self->encoder_offset))
    return TRUE;
  return SB_REFUSE (error, _ ("The motor’s serial number or zero changed after the plan was shown, "
                              "so it may be a different motor. Nothing was written."));
}
