#include "proto/link/can-ack.h"

#include <linux/can/error.h>

/* Well over a frame at the lowest rate that motors use, plus the delay of USB. */
#define CONFIRMATION_US 20000
/* Where the transmit error counter of a node that is alone on its bus comes to rest. */
#define LONE_NODE_TX_ERRORS 128

void
sb_can_ack_note_sent (SbCanAck *self, gint64 now_us)
{
  if (!self->waiting)
    self->waiting_since_us = now_us;
  self->waiting = TRUE;
}

void
sb_can_ack_note_confirmed (SbCanAck *self)
{
  self->last = SB_ACK_SEEN;
  self->waiting = FALSE;
}

void
sb_can_ack_note_error (SbCanAck *self, const SbFrame *report)
{
  if ((report->can_id & CAN_ERR_ACK) != 0 ||
      ((report->can_id & CAN_ERR_PROT) != 0 && report->data[3] == CAN_ERR_PROT_LOC_ACK))
    self->last = SB_ACK_MISSING;
}

void
sb_can_ack_note_idle (SbCanAck *self, gint64 now_us)
{
  if (self->waiting && now_us - self->waiting_since_us >= CONFIRMATION_US)
    self->last = SB_ACK_MISSING;
}

SbAck
sb_can_ack_classify (const SbCanAck *self, const SbLinkHealth *health)
{
  /* The counter outranks confirmations, which some USB adapters give on queueing a frame. */
  if (health->has_counters && health->tx_errors >= LONE_NODE_TX_ERRORS)
    return SB_ACK_MISSING;
  return self->last;
}
