#include "proto/link/link.h"

gboolean
sb_link_send (SbLink *self, const SbFrame *frame, GError **error)
{
  return self->class->send (self, frame, error);
}

SbReceive
sb_link_receive (SbLink *self, SbFrame *frame, gint64 deadline_us, GError **error)
{
  return self->class->receive (self, frame, deadline_us, error);
}

void
sb_link_get_health (SbLink *self, SbLinkHealth *health)
{
  *health = (SbLinkHealth){ 0 };
  if (self->class->get_health != NULL)
    self->class->get_health (self, health);
}

int
sb_link_get_fd (const SbLink *self)
{
  return self->class->get_fd != NULL ? self->class->get_fd (self) : -1;
}

gsize
sb_link_pack (const SbLink *self, const SbFrame *frame, guint8 bytes[SB_LINK_MAX_PACKED_BYTES])
{
  g_return_val_if_fail (frame->length <= SB_CAN_MAX_BYTES, 0);

  return self->class->pack (frame, bytes);
}

void
sb_link_free (SbLink *self)
{
  self->class->free (self);
}
