/* Tells rmd-can, lk-can and MyActuator apart. Our parameter reads are writes to a MyActuator,
 * so none is sent until the status reply has ruled one out. */
#include "proto/lk/can.h"

#include <glib/gi18n.h>

#define MYACTUATOR_V3_FIRST_ID 0x241

/* In `notes`, beside the plausible status layouts. */
#define C0_CAME_BACK_BLANK (1U << 8)

static void
conclude (SbInquiry *inquiry, const SbProtocol *protocol)
{
  guint plausible = inquiry->notes & LK_STATUS_TRAITS;

  inquiry->verdict = SB_VERDICT_MOTOR;
  inquiry->dialect = (SbDialect){ protocol, plausible == LK_STATUS_TRAITS ? 0 : plausible };
}

static void
give_up (SbInquiry *inquiry, SbVerdict verdict, const char *reason)
{
  inquiry->verdict = verdict;
  inquiry->reason = reason;
}

static void
hear_status (SbInquiry *inquiry, const SbMessage *reply, const SbFrame *frame)
{
  inquiry->notes = sb_lk_list_plausible_layouts (frame->data + 1);
  if (reply->foreign)
    give_up (inquiry, SB_VERDICT_FOREIGN,
             frame->can_id >= MYACTUATOR_V3_FIRST_ID
                 ? _ ("Unsupported: it answers like a MyActuator, V3 or later.")
                 : _ ("Unsupported: it answers like a MyActuator V2."));
  else if (inquiry->named != NULL)
    conclude (inquiry, inquiry->named);
  else if (inquiry->notes == 0)
    give_up (inquiry, SB_VERDICT_UNIDENTIFIED,
             _ ("Unidentified: no known layout gives its status a plausible supply voltage."));
  else
    {
      inquiry->dialect.protocol = &sb_lk_can;
      sb_inquiry_ask (inquiry, SB_OP_READ_RAM, LK_CAN_BLOCK_POSITION_GAINS);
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
hear_new_gains (SbInquiry *inquiry, const SbMessage *reply)
{
  if (has_gains (reply))
    {
      conclude (inquiry, &sb_lk_can);
      return;
    }
  if (reply != NULL && reply->op == SB_OP_READ_RAM && !reply->unknown_block)
    inquiry->notes |= C0_CAME_BACK_BLANK;
  inquiry->dialect.protocol = &sb_rmd_can;
  sb_inquiry_ask (inquiry, SB_OP_READ_RAM, LK_BLOCK_GAINS);
}

static void
hear_old_gains (SbInquiry *inquiry, const SbMessage *reply)
{
  gboolean answered_new = (inquiry->notes & C0_CAME_BACK_BLANK) != 0;
  gboolean answered_old = reply != NULL && reply->op == SB_OP_READ_RAM;

  if (has_gains (reply) || (answered_old && !answered_new))
    conclude (inquiry, &sb_rmd_can);
  else if (answered_new && !answered_old)
    conclude (inquiry, &sb_lk_can);
  else
    give_up (inquiry, SB_VERDICT_UNIDENTIFIED,
             _ ("Unidentified: it gives a status, but answers neither way of reading gains."));
}

static void
advance (SbInquiry *inquiry, const SbMessage *reply, const SbFrame *frame)
{
  if (inquiry->request.op == SB_OP_READ_STATUS)
    hear_status (inquiry, reply, frame);
  else if (inquiry->dialect.protocol == &sb_lk_can)
    hear_new_gains (inquiry, reply);
  else
    hear_old_gains (inquiry, reply);
}

const SbIdentifier sb_lk_can_identifier = {
  .dialect = { &sb_rmd_can },
  .probes = { SB_OP_READ_STATUS, SB_OP_READ_STATUS },
  .advance = advance,
};
