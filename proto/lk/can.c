#include "proto/lk/can.h"

#define REQUEST_BASE 0x140 /* and that of the replies of every motor that has been logged */
#define MANUAL_REPLY_BASE 0x180

const guint sb_lk_can_bitrates[] = { 1000000, 500000, 250000, 125000, 100000, 0 };

const SbLayout sb_lk_can_blank = { LK_BODY_BYTES };
const SbLayout sb_lk_can_offset = { LK_BODY_BYTES,
                                    { SB_CONSTANT (3, 0), SB_CONSTANT (4, 0),
                                      SB_FIELD (ENCODER_OFFSET, 5, SB_U16, 1) } };
const SbLayout sb_lk_can_wide_turn_angle = { LK_BODY_BYTES,
                                             { SB_FIELD (TURN_ANGLE_DEG, 3, SB_U32, 100) } };

static const SbLayout wide_offset = { LK_BODY_BYTES, { SB_FIELD (ENCODER_OFFSET, 3, SB_U32, 1) } };
static const SbLayout encoder = { LK_BODY_BYTES,
                                  { SB_FIELD (ENCODER, 1, SB_U16, 1),
                                    SB_FIELD (ENCODER_RAW, 3, SB_U16, 1),
                                    SB_FIELD (ENCODER_OFFSET, 5, SB_U16, 1) } };
static const SbLayout angle = { LK_BODY_BYTES, { SB_FIELD (ANGLE_DEG, 0, SB_I56, 100) } };
static const SbLayout move_to = { LK_BODY_BYTES, { SB_FIELD (ANGLE_DEG, 3, SB_I32, 100) } };
/* A cap of 0 means full speed, so it is never sent. */
static const SbLayout move_to_capped = {
  LK_BODY_BYTES,
  { SB_FIELD_IN (SPEED_CAP_DPS, 1, SB_U16, 1, 1, G_MAXUINT16),
    SB_FIELD (ANGLE_DEG, 3, SB_I32, 100) }
};

const SbCommand sb_lk_can_shared_commands[] = {
  { 0x9C, SB_OP_READ_MOTION, &sb_lk_can_blank, { &sb_lk_motion } },
  { 0x9A, SB_OP_READ_STATUS, &sb_lk_can_blank, { &sb_lk_new_status, &sb_lk_old_status } },
  { 0x9B, SB_OP_CLEAR_FAULTS, &sb_lk_can_blank, { &sb_lk_new_status, &sb_lk_old_status } },
  { 0x9D, SB_OP_READ_PHASES, &sb_lk_can_blank, { &sb_lk_phases } },
  { 0x90, SB_OP_READ_ENCODER, &sb_lk_can_blank, { &encoder } },
  { 0x92, SB_OP_READ_ANGLE, &sb_lk_can_blank, { &angle } },
  { 0x19, SB_OP_ZERO_ROM, &sb_lk_can_blank, { &sb_lk_can_offset, &wide_offset } },
  { 0x80, SB_OP_OFF, &sb_lk_can_blank, { &sb_lk_can_blank } },
  { 0x81, SB_OP_STOP, &sb_lk_can_blank, { &sb_lk_can_blank } },
  { 0x88, SB_OP_ENABLE, &sb_lk_can_blank, { &sb_lk_can_blank } },
  { 0xA3, SB_OP_MOVE_TO, &move_to, { &sb_lk_motion } },
  { 0xA4, SB_OP_MOVE_TO_CAPPED, &move_to_capped, { &sb_lk_motion } },
  { 0 },
};

void
sb_lk_can_wrap (const SbPacket *packet, SbFrame *frame)
{
  frame->can_id = REQUEST_BASE + packet->motor_id;
  frame->length = SB_CAN_MAX_BYTES;
  frame->data[0] = packet->code;
  memcpy (frame->data + 1, packet->body, LK_BODY_BYTES);
}

static gboolean
take_id (const SbFrame *frame, guint32 base, SbPacket *packet)
{
  if (frame->can_id < base + 1 || frame->can_id > base + LK_MAX_ID)
    return FALSE;
  packet->motor_id = frame->can_id - base;
  return TRUE;
}

gboolean
sb_lk_can_unwrap (const SbFrame *frame, SbPacket *packet)
{
  if (frame->length != SB_CAN_MAX_BYTES)
    return FALSE;
  if (!take_id (frame, REQUEST_BASE, packet) &&
      !(packet->is_reply && take_id (frame, MANUAL_REPLY_BASE, packet)))
    return FALSE;
  packet->code = frame->data[0];
  packet->length = LK_BODY_BYTES;
  memcpy (packet->body, frame->data + 1, LK_BODY_BYTES);
  return TRUE;
}

guint
sb_lk_can_guess_generation (const SbFrame *reply)
{
  guint plausible =
      reply->data[0] == LK_READ_STATUS ? sb_lk_list_plausible_layouts (reply->data + 1) : 0;

  if (reply->can_id > MANUAL_REPLY_BASE)
    return SB_LK_NEW_STATUS;
  return plausible == LK_STATUS_TRAITS ? 0 : plausible;
}
