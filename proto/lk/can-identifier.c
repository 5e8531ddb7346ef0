/* Tells rmd-can, lk-can and MyActuator apart. Our parameter reads are writes to a MyActuator,
 * so none is sent until the status reply has ruled one out. */
#include "proto/lk/can.h"

#include <glib/gi18n.h>

#define MYACTUATOR_V3_FIRST_ID 0x241

/* In `notes`, beside the plausible status layouts. */
#define C0_CAME_BACK_BLANK (1U << 8)

static void
conclude (SbProbe *probe, const SbProtocol *protocol)
{
  guint plausible = probe->notes & LK_STATUS_TRAITS;

  probe->verdict = SB_VERDICT_MOTOR;
  probe->dialect = (SbDialect){ protocol, plausible == LK_STATUS_TRAITS ? 0 : plausible };
}

static void
give_up (SbProbe *probe, SbVerdict verdict, const char *reason)
{
  probe->verdict = verdict;
  probe->reason = reason;
}

static void
on_status (SbProbe *probe, const SbMessage *reply, const SbFrame *frame)
{
  probe->notes = sb_lk_list_plausible_layouts (frame->data + 1);
  if (reply->foreign)
    give_up (probe, SB_VERDICT_FOREIGN,
             frame->can_id >= MYACTUATOR_V3_FIRST_ID
                 ? _ ("Unsupported: it answers like a MyActuator, V3 or later.")
                 : _ ("Unsupported: it answers like a MyActuator V2."));
  else if (probe->named != NULL)
    conclude (probe, probe->named);
  else if (probe->notes == 0)
    give_up (probe, SB_VERDICT_UNIDENTIFIED,
             _ ("Unidentified: no known layout gives its status a plausible supply voltage."));
  else
    {
      probe->dialect.protocol = &sb_lk_can;
      sb_probe_ask (probe, SB_OP_READ_RAM, LK_CAN_BLOCK_POSITION_GAINS);
    }
}

/* Firmware may send back a command that it does not know, which would read as gains of 0. */
static gboolean
has_gains (const SbMessage *reply)
{
  for (guint i = 0; reply != NULL && i < reply->payload_length; i++)
    if (reply->payload[i] != 0)
      return reply->op == SB_OP_READ_RAM;
  return FALSE;
}

static void
on_new_gains (SbProbe *probe, const SbMessage *reply)
{
  if (has_gains (reply))
    {
      conclude (probe, &sb_lk_can);
      return;
    }
  if (reply != NULL && reply->op == SB_OP_READ_RAM && !reply->unknown_block)
    probe->notes |= C0_CAME_BACK_BLANK;
  probe->dialect.protocol = &sb_rmd_can;
  sb_probe_ask (probe, SB_OP_READ_RAM, LK_BLOCK_GAINS);
}

static void
on_old_gains (SbProbe *probe, const SbMessage *reply)
{
  gboolean answered_new = (probe->notes & C0_CAME_BACK_BLANK) != 0;
  gboolean answered_old = reply != NULL && reply->op == SB_OP_READ_RAM;

  if (has_gains (reply) || (answered_old && !answered_new))
    conclude (probe, &sb_rmd_can);
  else if (answered_new && !answered_old)
    conclude (probe, &sb_lk_can);
  else
    give_up (probe, SB_VERDICT_UNIDENTIFIED,
             _ ("Unidentified: it gives a status, but answers neither way of reading gains."));
}

static void
advance (SbProbe *probe, const SbMessage *reply, const SbFrame *frame)
{
  if (probe->request.op == SB_OP_READ_STATUS)
    on_status (probe, reply, frame);
  else if (probe->dialect.protocol == &sb_lk_can)
    on_new_gains (probe, reply);
  else
    on_old_gains (probe, reply);
}

const SbIdentifier sb_lk_can_identifier = {
  .dialect = { &sb_rmd_can },
  .probe_ops = { SB_OP_READ_STATUS, SB_OP_READ_STATUS },
  .advance = advance,
};
