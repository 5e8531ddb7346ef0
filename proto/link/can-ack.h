/* Judges whether any node acknowledges our CAN frames, from what the driver reports. */
#pragma once

#include "proto/link/link.h"

/* Starts zeroed. */
typedef struct
{
  SbAck last;       /* by the latest report */
  gboolean waiting; /* for a confirmation */
  gint64 waiting_since_us;
} SbCanAck;

/* A frame was offered to a driver that confirms what it has sent. */
void sb_can_ack_note_sent (SbCanAck *self, gint64 now_us);
void sb_can_ack_note_confirmed (SbCanAck *self);
/* Takes a frame with SB_FRAME_ERROR, in the layout of linux/can/error.h. */
void sb_can_ack_note_error (SbCanAck *self, const SbFrame *report);
/* Every report up to now has been read, so a confirmation that is missing is really missing. */
void sb_can_ack_note_idle (SbCanAck *self, gint64 now_us);

/* Combines the reports with the controller's counters. */
SbAck sb_can_ack_classify (const SbCanAck *self, const SbLinkHealth *health);
