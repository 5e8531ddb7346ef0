/* What rmd-can and lk-can share: the frame, most commands, and how they are told apart. */
#pragma once

#include "proto/lk/common.h"

#define LK_CAN_REPLY_TIME_US 250
#define LK_CAN_BLOCK_POSITION_GAINS 0x0A

extern const SbLayout sb_lk_can_blank;
extern const SbLayout sb_lk_can_offset;
extern const SbLayout sb_lk_can_wide_turn_angle;
extern const SbCommand sb_lk_can_shared_commands[];
extern const guint sb_lk_can_bitrates[];

void sb_lk_can_wrap (const SbPacket *packet, SbFrame *frame);
gboolean sb_lk_can_unwrap (const SbFrame *frame, SbPacket *packet);
/* The status traits of which a reply is typical, by its layout or its ID; often none. */
guint sb_lk_can_guess_generation (const SbFrame *reply);
