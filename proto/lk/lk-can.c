/* LK-TECH CAN, V2.36. */
#include "proto/lk/can.h"

#define DIRECTION SB_FIELD_IN (REVERSE, 0, SB_U8, 1, 0, 1)
#define SPEED_CAP SB_FIELD_IN (SPEED_CAP_DPS, 1, SB_U16, 1, 1, G_MAXUINT16)
#define TARGET_IN_TURN SB_FIELD (TURN_ANGLE_DEG, 3, SB_U32, 100)
#define DISTANCE SB_FIELD (ANGLE_DEG, 3, SB_I32, 100)

static const SbLayout read_brake = { LK_BODY_BYTES, { SB_CONSTANT (0, 0x10) } };
static const SbLayout brake = { LK_BODY_BYTES,
                                { SB_FIELD_IN (BRAKE_RELEASED, 0, SB_U8, 1, 0, 1) } };
static const SbLayout power = { LK_BODY_BYTES, { SB_FIELD_IN (EFFORT, 3, SB_I16, 1, -850, 850) } };
static const SbLayout torque = { LK_BODY_BYTES,
                                 { SB_FIELD_IN (EFFORT, 3, SB_I16, 1, -2048, 2048) } };
/* What a torque cap of 0 means is unknown, so it is never sent. */
static const SbLayout speed = { LK_BODY_BYTES,
                                { SB_FIELD_IN (EFFORT_CAP, 1, SB_I16, 1, 1, 2048),
                                  SB_FIELD (SPEED_DPS, 3, SB_I32, 100) } };
static const SbLayout turn_to = { LK_BODY_BYTES, { DIRECTION, TARGET_IN_TURN } };
static const SbLayout turn_to_capped = { LK_BODY_BYTES, { DIRECTION, SPEED_CAP, TARGET_IN_TURN } };
static const SbLayout move_by = { LK_BODY_BYTES, { DISTANCE } };
static const SbLayout move_by_capped = { LK_BODY_BYTES, { SPEED_CAP, DISTANCE } };
static const SbLayout calibration = {
  LK_BODY_BYTES,
  { SB_FIELD (ALIGN_VALUE, 0, SB_U32, 1), SB_FIELD (ALIGN_RATIO, 4, SB_U16, 1),
    SB_FIELD (SUCCEEDED, 6, SB_BIT_0, 1), SB_FIELD (PHASES_REVERSED, 6, SB_BIT_4, 1) }
};

static const SbLayout selector = { LK_BODY_BYTES, { SB_BLOCK (0) } };
static const SbLayout block = { LK_BODY_BYTES, { SB_BLOCK (0), SB_PAYLOAD (1) } };
/* Stored settings other than gains have 05 before their selector. */
static const SbLayout setting_selector = { LK_BODY_BYTES, { SB_CONSTANT (0, 0x05), SB_BLOCK (1) } };
static const SbLayout setting = { LK_BODY_BYTES,
                                  { SB_CONSTANT (0, 0x05), SB_BLOCK (1), SB_PAYLOAD (2) } };
static const SbLayout save = { LK_BODY_BYTES, { SB_CONSTANT (0, 0x05), SB_CONSTANT (1, 0xFA) } };
static const SbLayout saved = { LK_BODY_BYTES,
                                { SB_CONSTANT (0, 0x05), SB_FIELD (SUCCEEDED, 1, SB_U8, 1) } };

static const SbCommand commands[] = {
  { 0x8C, SB_OP_READ_BRAKE, &read_brake, { &brake } },
  { 0x8C, SB_OP_SET_BRAKE, &brake, { &brake } },
  { 0xA0, SB_OP_POWER, &power, { &sb_lk_motion } },
  { 0xA1, SB_OP_TORQUE, &torque, { &sb_lk_motion } },
  { 0xA2, SB_OP_SPEED, &speed, { &sb_lk_motion } },
  { 0xA5, SB_OP_TURN_TO, &turn_to, { &sb_lk_motion } },
  { 0xA6, SB_OP_TURN_TO_CAPPED, &turn_to_capped, { &sb_lk_motion } },
  { 0xA7, SB_OP_MOVE_BY, &move_by, { &sb_lk_motion } },
  { 0xA8, SB_OP_MOVE_BY_CAPPED, &move_by_capped, { &sb_lk_motion } },
  { 0x18, SB_OP_CALIBRATE, &sb_lk_can_blank, { &calibration } },
  { 0x94, SB_OP_READ_TURN_ANGLE, &sb_lk_can_blank, { &sb_lk_can_wide_turn_angle } },
  { 0x95, SB_OP_ZERO_RAM, &sb_lk_can_blank, { &sb_lk_can_blank } },
  { 0xC0, SB_OP_READ_RAM, &selector, { &block }, 0, 0x0A, 0x26 },
  { 0xC1, SB_OP_WRITE_RAM, &block, { &block }, 0, 0x0A, 0x26 },
  { 0x40, SB_OP_READ_ROM, &selector, { &block }, 0, 0xA0, 0xA8 },
  { 0x42, SB_OP_STAGE_ROM, &block, { &block }, 0, 0xA0, 0xA8 },
  { 0x40, SB_OP_READ_ROM, &setting_selector, { &setting }, 0, 0x0A, 0xEC },
  { 0x42, SB_OP_STAGE_ROM, &setting, { &setting }, 0, 0x0A, 0xEC },
  { 0x44, SB_OP_SAVE_STAGED, &save, { &saved } },
  { 0x07, SB_OP_RESTART, &sb_lk_can_blank },
  { 0 },
};

static void
classify (const SbDialect *dialect, const SbPacket *packet, SbMessage *reply)
{
  sb_lk_classify_status (dialect->traits, packet, SB_LK_NEW_STATUS, reply);
}

static void
get_scales (guint traits, const SbSeries *series, SbScales *scales)
{
  sb_lk_get_scales (traits | SB_LK_NEW_SET, series, scales);
}

static gboolean
is_typical (const SbFrame *reply)
{
  return sb_lk_can_guess_generation (reply) == SB_LK_NEW_STATUS;
}

const SbProtocol sb_lk_can = {
  .name = "lk-can",
  .medium = SB_MEDIUM_CAN,
  .command_tables = { sb_lk_can_shared_commands, commands },
  .parameter_tables = { sb_lk_can_parameters },
  .identifier = &sb_lk_can_identifier,
  .reply_time_us = LK_CAN_REPLY_TIME_US,
  .bitrates = sb_lk_can_bitrates,
  .calibration = { .longest_us = 8 * G_TIME_SPAN_SECOND,
                   .patience_us = 30 * G_TIME_SPAN_SECOND,
                   .best_ratio = 1000 },
  LK_FACTS,
  .wrap = sb_lk_can_wrap,
  .unwrap = sb_lk_can_unwrap,
  .classify = classify,
  .is_typical = is_typical,
  .interpret = sb_lk_interpret,
  .get_scales = get_scales,
};
