/* GYEMS RMD, and LK firmware that still has commands 30-34. */
#include "proto/lk/can.h"

#define GROUP_TORQUE_ID 0x280

#define TORQUE(name, at) SB_FIELD_IN (name, at, SB_I16, 1, -2000, 2000)
#define DIRECTION SB_FIELD_IN (REVERSE, 0, SB_U8, 1, 0, 1)
#define TARGET_IN_TURN SB_FIELD_IN (TURN_ANGLE_DEG, 3, SB_U16, 100, 0, 35999)

static const SbLayout gains = { LK_BODY_BYTES, { SB_PAYLOAD (1) } };
static const SbLayout acceleration = { LK_BODY_BYTES, { SB_PAYLOAD (3) } };
static const SbLayout turn_angle = { LK_BODY_BYTES, { SB_FIELD (TURN_ANGLE_DEG, 5, SB_U16, 100) } };
static const SbLayout torque = { LK_BODY_BYTES, { TORQUE (EFFORT, 3) } };
static const SbLayout group_torque = { SB_CAN_MAX_BYTES,
                                       { TORQUE (EFFORT, 0), TORQUE (EFFORT_2, 2),
                                         TORQUE (EFFORT_3, 4), TORQUE (EFFORT_4, 6) } };
static const SbLayout speed = { LK_BODY_BYTES, { SB_FIELD (SPEED_DPS, 3, SB_I32, 100) } };
static const SbLayout turn_to = { LK_BODY_BYTES, { DIRECTION, TARGET_IN_TURN } };
static const SbLayout turn_to_capped = {
  LK_BODY_BYTES,
  { DIRECTION, SB_FIELD_IN (SPEED_CAP_DPS, 1, SB_U16, 1, 1, G_MAXUINT16), TARGET_IN_TURN }
};

static const SbCommand commands[] = {
  { 0x30, SB_OP_READ_RAM, &sb_lk_can_blank, { &gains }, 0, LK_BLOCK_GAINS, LK_BLOCK_GAINS },
  { 0x31, SB_OP_WRITE_RAM, &gains, { &gains }, 0, LK_BLOCK_GAINS, LK_BLOCK_GAINS },
  { 0x32, SB_OP_WRITE_ROM, &gains, { &gains }, 0, LK_BLOCK_GAINS, LK_BLOCK_GAINS },
  { 0x33,
    SB_OP_READ_RAM,
    &sb_lk_can_blank,
    { &acceleration },
    0,
    LK_BLOCK_ACCELERATION,
    LK_BLOCK_ACCELERATION },
  { 0x34,
    SB_OP_WRITE_RAM,
    &acceleration,
    { &acceleration },
    0,
    LK_BLOCK_ACCELERATION,
    LK_BLOCK_ACCELERATION },
  { 0x91, SB_OP_WRITE_OFFSET, &sb_lk_can_offset, { &sb_lk_can_offset } },
  { 0x94,
    SB_OP_READ_TURN_ANGLE,
    &sb_lk_can_blank,
    { &sb_lk_can_wide_turn_angle },
    SB_LK_NEW_STATUS },
  { 0x94, SB_OP_READ_TURN_ANGLE, &sb_lk_can_blank, { &turn_angle } },
  { 0x95, SB_OP_ZERO_RAM, &sb_lk_can_blank, { &sb_lk_can_blank }, .unimplemented = TRUE },
  { 0xA1, SB_OP_TORQUE, &torque, { &sb_lk_motion } },
  { 0xA2, SB_OP_SPEED, &speed, { &sb_lk_motion } },
  { 0xA5, SB_OP_TURN_TO, &turn_to, { &sb_lk_motion } },
  { 0xA6, SB_OP_TURN_TO_CAPPED, &turn_to_capped, { &sb_lk_motion } },
  /* Each motor answers as to A1. Never sent: to other makes this ID broadcasts any command. */
  { GROUP_TORQUE_ID, SB_OP_GROUP_TORQUE, &group_torque },
  { 0 },
};

static void
wrap (const SbPacket *packet, SbFrame *frame)
{
  if (packet->code != GROUP_TORQUE_ID)
    {
      sb_lk_can_wrap (packet, frame);
      return;
    }
  frame->can_id = GROUP_TORQUE_ID;
  frame->length = SB_CAN_MAX_BYTES;
  memcpy (frame->data, packet->body, SB_CAN_MAX_BYTES);
}

static gboolean
unwrap (const SbFrame *frame, SbPacket *packet)
{
  if (frame->can_id != GROUP_TORQUE_ID || frame->length != SB_CAN_MAX_BYTES || packet->is_reply)
    return sb_lk_can_unwrap (frame, packet);
  packet->code = GROUP_TORQUE_ID;
  packet->length = SB_CAN_MAX_BYTES;
  memcpy (packet->body, frame->data, SB_CAN_MAX_BYTES);
  return TRUE;
}

static void
classify (const SbDialect *dialect, const SbPacket *packet, SbMessage *reply)
{
  sb_lk_classify_status (dialect->traits, packet, 0, reply);
}

static gboolean
enable_resumes (guint traits)
{
  return TRUE;
}

static gboolean
is_typical (const SbFrame *reply)
{
  return sb_lk_can_guess_generation (reply) == SB_LK_OLD_STATUS;
}

const SbProtocol sb_rmd_can = {
  .name = "rmd-can",
  .medium = SB_MEDIUM_CAN,
  .command_tables = { sb_lk_can_shared_commands, commands },
  .parameter_tables = { sb_lk_old_parameters },
  .identifier = &sb_lk_can_identifier,
  .reply_time_us = LK_CAN_REPLY_TIME_US,
  .bitrates = sb_lk_can_bitrates,
  LK_FACTS,
  .wrap = wrap,
  .unwrap = unwrap,
  .classify = classify,
  .is_typical = is_typical,
  .interpret = sb_lk_interpret,
  .get_scales = sb_lk_get_scales,
  .enable_resumes = enable_resumes,
};
