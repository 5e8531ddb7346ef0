#include "proto/probe.h"

void
sb_inquiry_start (SbInquiry *self,
                  const SbIdentifier *identifier,
                  const SbProtocol *named,
                  const SbMessage *reply,
                  const SbFrame *frame)
{
  *self = (SbInquiry){
    .named = named,
    .dialect = identifier->dialect,
    .request = { .op = reply->foreign ? identifier->probes[0] : reply->op,
                 .motor_id = reply->motor_id },
  };
  identifier->advance (self, reply, frame);
}

void
sb_inquiry_ask (SbInquiry *self, SbOp op, guint8 block)
{
  g_assert (sb_op_is_read (op));

  self->request = (SbMessage){ .op = op, .motor_id = self->request.motor_id, .block = block };
}
