#include "proto/probe.h"

void
sb_probe_start (SbProbe *self,
                const SbIdentifier *identifier,
                const SbProtocol *named,
                const SbMessage *reply,
                const SbFrame *frame)
{
  *self = (SbProbe){
    .named = named,
    .dialect = identifier->dialect,
    .request = { .op = reply->foreign ? identifier->probe_ops[0] : reply->op,
                 .motor_id = reply->motor_id },
  };
  identifier->advance (self, reply, frame);
}

void
sb_probe_ask (SbProbe *self, SbOp op, guint8 block)
{
  g_assert (sb_op_is_read (op));

  self->request = (SbMessage){ .op = op, .motor_id = self->request.motor_id, .block = block };
}
