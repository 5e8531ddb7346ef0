/* Tells rmd-can and lk-can apart, once the lookalikes have declined a device. */
#include "proto/lk/can.h"

#include <glib/gi18n.h>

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
give_up (SbProbe *probe, const char *reason)
{
  probe->verdict = SB_VERDICT_UNIDENTIFIED;
  probe->reason = reason;
}

static void
on_status (SbProbe *probe, const SbFrame *frame)
{
  probe->notes = sb_lk_list_plausible_layouts (frame->data + 1);
  if (probe->named != NULL)
    conclude (probe, probe->named);
  else if (probe->notes == 0)
    give_up (probe,
             _ ("Unidentified: its status shows no plausible supply voltage in any known format."));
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
    give_up (
        probe,
        _ ("Unidentified: it reports a status, but answers neither command for reading gains."));
}

static void
advance (SbProbe *probe, const SbMessage *reply, const SbFrame *frame)
{
  if (probe->request.op == SB_OP_READ_STATUS)
    on_status (probe, frame);
  else if (probe->dialect.protocol == &sb_lk_can)
    on_new_gains (probe, reply);
  else
    on_old_gains (probe, reply);
}

const SbIdentifier sb_lk_can_identifier = {
  .dialect = { &sb_rmd_can },
  .probe_ops = { SB_OP_READ_STATUS, SB_OP_READ_STATUS },
  .advance = advance,
  .hint = N_ ("GYEMS RMD motors use rmd-can, and LK-TECH motors from V2.36 on use lk-can."),
};
