/* Cuts an RS485 byte stream into the frames of every serial protocol, and the noise between. */
#pragma once

#include "proto/frame.h"

typedef struct
{
  guint8 bytes[3 * SB_FRAME_MAX_BYTES];
  gsize length;
  gint64 time_us; /* of the latest bytes */
  gboolean ended;
} SbFramer; /* starts zeroed */

/* Pop until there is nothing more before pushing again. */
void sb_framer_push (SbFramer *self, const SbFrame *chunk);

/* Says that the line has gone quiet: a frame that is still incomplete was cut short, and may
 * hide the start of a good one. */
void sb_framer_end (SbFramer *self);

/* Gives the next frame, or a run of SB_FRAME_NOISE. Every byte comes out once, in order. */
gboolean sb_framer_pop (SbFramer *self, SbFrame *frame);
