#include "proto/message.h"

#include <math.h>

G_STATIC_ASSERT (SB_N_FIELDS <= 32);

gboolean
sb_op_is_read (SbOp op)
{
  return op >= SB_OP_READ_IDENTITY && op <= SB_OP_READ_ROM;
}

gboolean
sb_message_has (const SbMessage *self, SbField field)
{
  return (self->present & (1U << field)) != 0;
}

double
sb_message_get (const SbMessage *self, SbField field)
{
  return sb_message_has (self, field) ? self->values[field] : NAN;
}

void
sb_message_set (SbMessage *self, SbField field, double value)
{
  self->present |= 1U << field;
  self->values[field] = value;
}

void
sb_message_set_payload (SbMessage *self, const guint8 *bytes, gsize length)
{
  g_return_if_fail (length <= SB_PAYLOAD_MAX_BYTES);

  self->payload_length = length;
  memcpy (self->payload, bytes, length);
}
