/* MyActuator motors, sold as RMD-X today, are only recognised. They take GYEMS's requests on CAN,
 * and some of its reads are writes to them: to a V2, 40 stores a gain in ROM. */
#include "proto/lk/lk.h"
#include "proto/probe.h"

#include <glib/gi18n.h>

#define MAX_ID 32
#define V3_REPLY_BASE 0x240
#define READ_STATUS 0x9A

static gboolean
is_from_v3 (const SbFrame *frame)
{
  return frame->can_id > V3_REPLY_BASE && frame->can_id <= V3_REPLY_BASE + MAX_ID;
}

/* V2 has a brake flag where GYEMS has the voltage, and 0.1 V after it. */
static gboolean
is_v2_status (const guint8 *data)
{
  double voltage_v;

  if (data[0] != READ_STATUS || data[2] != 0 || data[3] > 1)
    return FALSE;
  voltage_v = sb_number_read (SB_U16, data + 4) / 10;
  return voltage_v >= 6 && voltage_v <= 100;
}

static gboolean
claim (const SbFrame *frame, SbPacket *packet)
{
  if (frame->length != SB_CAN_MAX_BYTES)
    return FALSE;
  if (!is_from_v3 (frame))
    return is_v2_status (frame->data) && sb_rmd_can.unwrap (frame, packet);
  packet->motor_id = frame->can_id - V3_REPLY_BASE;
  packet->code = frame->data[0];
  packet->length = SB_CAN_MAX_BYTES - 1;
  memcpy (packet->body, frame->data + 1, packet->length);
  return TRUE;
}

static void
on_status (SbProbe *probe, const SbMessage *reply, const SbFrame *frame)
{
  if (!claim (frame, &(SbPacket){ .is_reply = TRUE }))
    {
      probe->verdict = SB_VERDICT_DECLINED;
      return;
    }
  probe->verdict = SB_VERDICT_FOREIGN;
  probe->reason = is_from_v3 (frame) ? _ ("Unsupported: it answers like a MyActuator, V3 or later.")
                                     : _ ("Unsupported: it answers like a MyActuator V2.");
}

static const SbIdentifier identifier = {
  .advance = on_status,
  .precedes = &sb_lk_can_identifier,
  .claim = claim,
};

const SbMaker sb_myactuator_maker = {
  .lookalikes = (const SbIdentifier *const[]){ &identifier, NULL },
};
