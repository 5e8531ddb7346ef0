/* LK-TECH RS485, from the earliest GYEMS units to firmware 2.35 and later.
 * A frame is `3E code id length sum`, then the body and its sum if the length is not 0. */
#include "proto/lk/rs485.h"

#define HEADER 0x3E
#define HEADER_BYTES 5

#define DIRECTION SB_FIELD_IN (REVERSE, 0, SB_U8, 1, 0, 1)
#define OLD_TARGET_IN_TURN SB_FIELD_IN (TURN_ANGLE_DEG, 1, SB_U16, 100, 0, 35999)
#define NEW_TARGET_IN_TURN SB_FIELD (TURN_ANGLE_DEG, 1, SB_U24, 100)
/* A cap of 0 means full speed, so it is never sent. */
#define SPEED_CAP(at) SB_FIELD_IN (SPEED_CAP_DPS, at, SB_U32, 100, 1, G_MAXUINT32)
#define MOTION_REPLIES                                                                             \
  {                                                                                                \
    &sb_lk_motion, &early_encoder                                                                  \
  }
#define STATUS_REPLIES                                                                             \
  {                                                                                                \
    &sb_lk_new_status, &sb_lk_old_status                                                           \
  }

static const guint bitrates[] = { 115200, 1000000, 2000000, 4000000, 921600, 460800,
                                  230400, 57600,   38400,   19200,   9600,   0 };

static const SbLayout blank = { 0 };
static const SbLayout early_encoder = { 2, { SB_FIELD (ENCODER, 0, SB_U16, 1) } };
static const SbLayout encoder = { 6,
                                  { SB_FIELD (ENCODER, 0, SB_U16, 1),
                                    SB_FIELD (ENCODER_RAW, 2, SB_U16, 1),
                                    SB_FIELD (ENCODER_OFFSET, 4, SB_U16, 1) } };
static const SbLayout offset = { 2, { SB_FIELD (ENCODER_OFFSET, 0, SB_U16, 1) } };
/* The longer replies to 19 are not documented. */
static const SbLayout zeroed_7 = { 7, { SB_PAYLOAD (0) } };
static const SbLayout zeroed_20 = { 20, { SB_PAYLOAD (0) } };
static const SbLayout angle = { 8, { SB_FIELD (ANGLE_DEG, 0, SB_I64, 100) } };
static const SbLayout turn_angle = { 4, { SB_FIELD (TURN_ANGLE_DEG, 0, SB_U32, 100) } };
static const SbLayout early_turn_angle = { 2, { SB_FIELD (TURN_ANGLE_DEG, 0, SB_U16, 100) } };
static const SbLayout old_identity = { LK_OLD_IDENTITY_BYTES, { SB_PAYLOAD (0) } };
static const SbLayout new_identity = { LK_NEW_IDENTITY_BYTES, { SB_PAYLOAD (0) } };

static const SbLayout old_power = { 2, { SB_FIELD_IN (EFFORT, 0, SB_I16, 1, -1000, 1000) } };
static const SbLayout new_power = { 2, { SB_FIELD_IN (EFFORT, 0, SB_I16, 1, -850, 850) } };
static const SbLayout old_torque = { 2, { SB_FIELD_IN (EFFORT, 0, SB_I16, 1, -2000, 2000) } };
static const SbLayout new_torque = { 2, { SB_FIELD_IN (EFFORT, 0, SB_I16, 1, -2048, 2048) } };
static const SbLayout speed = { 4, { SB_FIELD (SPEED_DPS, 0, SB_I32, 100) } };
static const SbLayout move_to_capped = { 12,
                                         { SB_FIELD (ANGLE_DEG, 0, SB_I64, 100), SPEED_CAP (8) } };
static const SbLayout old_turn_to = { 4, { DIRECTION, OLD_TARGET_IN_TURN } };
static const SbLayout new_turn_to = { 4, { DIRECTION, NEW_TARGET_IN_TURN } };
static const SbLayout old_turn_to_capped = { 8, { DIRECTION, OLD_TARGET_IN_TURN, SPEED_CAP (4) } };
static const SbLayout new_turn_to_capped = { 8, { DIRECTION, NEW_TARGET_IN_TURN, SPEED_CAP (4) } };
/* The manual misprints this length as 3, and that of A8's reply as 8. */
static const SbLayout move_by = { 4, { SB_FIELD (ANGLE_DEG, 0, SB_I32, 100) } };
static const SbLayout move_by_capped = { 8,
                                         { SB_FIELD (ANGLE_DEG, 0, SB_I32, 100), SPEED_CAP (4) } };

static const SbLayout gains = { 6, { SB_PAYLOAD (0) } };
static const SbLayout acceleration = { 4, { SB_PAYLOAD (0) } };
static const SbLayout selector = { 2, { SB_BLOCK (0) } };
static const SbLayout block = { 7, { SB_BLOCK (0), SB_PAYLOAD (1) } };
static const SbLayout written = { 2, { SB_BLOCK (0), SB_FIELD (FAILED, 1, SB_U8, 1) } };
static const SbLayout read_brake = { 1, { SB_CONSTANT (0, 0x10) } };
static const SbLayout brake = { 1, { SB_FIELD_IN (BRAKE_RELEASED, 0, SB_U8, 1, 0, 1) } };

/* Comes first, since some of its rows replace common ones. */
static const SbCommand new_commands[] = {
  { 0x40, SB_OP_READ_RAM, &selector, { &block }, SB_LK_NEW_SET, 0x96, 0x9E },
  { 0x42, SB_OP_WRITE_RAM, &block, { &written }, SB_LK_NEW_SET, 0x96, 0x9E },
  { 0x44, SB_OP_WRITE_ROM, &block, { &written }, SB_LK_NEW_SET, 0x96, 0x9E },
  { 0x8C, SB_OP_READ_BRAKE, &read_brake, { &brake }, SB_LK_NEW_SET },
  { 0x8C, SB_OP_SET_BRAKE, &brake, { &brake }, SB_LK_NEW_SET },
  { 0x93, SB_OP_CLEAR_TURNS, &blank, { &blank }, SB_LK_NEW_SET },
  { 0x95, SB_OP_ZERO_RAM, &blank, { &blank }, SB_LK_NEW_SET },
  { 0xA0, SB_OP_POWER, &new_power, MOTION_REPLIES, SB_LK_NEW_SET },
  { 0xA1, SB_OP_TORQUE, &new_torque, MOTION_REPLIES, SB_LK_NEW_SET },
  { 0xA5, SB_OP_TURN_TO, &new_turn_to, MOTION_REPLIES, SB_LK_NEW_SET },
  { 0xA6, SB_OP_TURN_TO_CAPPED, &new_turn_to_capped, MOTION_REPLIES, SB_LK_NEW_SET },
  { 0 },
};

static const SbCommand old_commands[] = {
  { 0x30, SB_OP_READ_RAM, &blank, { &gains }, SB_LK_OLD_SET, LK_BLOCK_GAINS, LK_BLOCK_GAINS },
  { 0x31, SB_OP_WRITE_RAM, &gains, { &gains }, SB_LK_OLD_SET, LK_BLOCK_GAINS, LK_BLOCK_GAINS },
  { 0x32, SB_OP_WRITE_ROM, &gains, { &gains }, SB_LK_OLD_SET, LK_BLOCK_GAINS, LK_BLOCK_GAINS },
  { 0x33,
    SB_OP_READ_RAM,
    &blank,
    { &acceleration },
    SB_LK_OLD_SET,
    LK_BLOCK_ACCELERATION,
    LK_BLOCK_ACCELERATION },
  { 0x34,
    SB_OP_WRITE_RAM,
    &acceleration,
    { &acceleration },
    SB_LK_OLD_SET,
    LK_BLOCK_ACCELERATION,
    LK_BLOCK_ACCELERATION },
  { 0x91, SB_OP_WRITE_OFFSET, &offset, { &offset }, SB_LK_OLD_SET },
  { 0x95, SB_OP_ZERO_RAM, &blank, { &blank }, SB_LK_OLD_SET, .unimplemented = TRUE },
  { 0 },
};

static const SbCommand common_commands[] = {
  { 0x9C, SB_OP_READ_MOTION, &blank, { &sb_lk_motion }, SB_LK_REPORTS },
  { 0x9A, SB_OP_READ_STATUS, &blank, STATUS_REPLIES, SB_LK_REPORTS },
  { 0x9B, SB_OP_CLEAR_FAULTS, &blank, STATUS_REPLIES, SB_LK_REPORTS },
  { 0x9D, SB_OP_READ_PHASES, &blank, { &sb_lk_phases }, SB_LK_REPORTS },
  { 0x92, SB_OP_READ_ANGLE, &blank, { &angle }, SB_LK_REPORTS },
  { 0x94, SB_OP_READ_TURN_ANGLE, &blank, { &turn_angle, &early_turn_angle }, SB_LK_REPORTS },
  { 0x12, SB_OP_READ_IDENTITY, &blank, { &new_identity, &old_identity } },
  { 0x90, SB_OP_READ_ENCODER, &blank, { &encoder, &early_encoder } },
  { 0x19, SB_OP_ZERO_ROM, &blank, { &offset, &zeroed_7, &zeroed_20 } },
  { 0x80, SB_OP_OFF, &blank, { &blank } },
  { 0x81, SB_OP_STOP, &blank, { &blank } },
  { 0x88, SB_OP_ENABLE, &blank, { &blank } },
  { 0xA0, SB_OP_POWER, &old_power, MOTION_REPLIES },
  { 0xA1, SB_OP_TORQUE, &old_torque, MOTION_REPLIES },
  { 0xA2, SB_OP_SPEED, &speed, MOTION_REPLIES },
  { 0xA3, SB_OP_MOVE_TO, &angle, MOTION_REPLIES },
  { 0xA4, SB_OP_MOVE_TO_CAPPED, &move_to_capped, MOTION_REPLIES },
  { 0xA5, SB_OP_TURN_TO, &old_turn_to, MOTION_REPLIES },
  { 0xA6, SB_OP_TURN_TO_CAPPED, &old_turn_to_capped, MOTION_REPLIES },
  { 0xA7, SB_OP_MOVE_BY, &move_by, MOTION_REPLIES },
  { 0xA8, SB_OP_MOVE_BY_CAPPED, &move_by_capped, MOTION_REPLIES },
  { 0 },
};

static guint8
sum (const guint8 *bytes, gsize length)
{
  guint total = 0;

  for (gsize i = 0; i < length; i++)
    total += bytes[i];
  return total;
}

static void
wrap (const SbPacket *packet, SbFrame *frame)
{
  guint8 *data = frame->data;

  data[0] = HEADER;
  data[1] = packet->code;
  data[2] = packet->motor_id;
  data[3] = packet->length;
  data[4] = sum (data, HEADER_BYTES - 1);
  memcpy (data + HEADER_BYTES, packet->body, packet->length);
  frame->length = HEADER_BYTES + packet->length;
  if (packet->length > 0)
    data[frame->length++] = sum (packet->body, packet->length);
}

static int
measure (const guint8 *bytes, gsize length)
{
  gsize n_body;

  if (length > 0 && bytes[0] != HEADER)
    return SB_MEASURE_INVALID;
  if (length < HEADER_BYTES)
    return SB_MEASURE_INCOMPLETE;
  n_body = bytes[3];
  if (bytes[2] == 0 || bytes[2] > LK_MAX_ID || n_body > SB_PAYLOAD_MAX_BYTES ||
      bytes[4] != sum (bytes, HEADER_BYTES - 1))
    return SB_MEASURE_INVALID;
  if (n_body == 0)
    return HEADER_BYTES;
  if (length <= HEADER_BYTES + n_body)
    return SB_MEASURE_INCOMPLETE;
  if (bytes[HEADER_BYTES + n_body] != sum (bytes + HEADER_BYTES, n_body))
    return SB_MEASURE_INVALID;
  return (int) (HEADER_BYTES + n_body + 1);
}

static gboolean
unwrap (const SbFrame *frame, SbPacket *packet)
{
  if (frame->length == 0 || measure (frame->data, frame->length) != frame->length)
    return FALSE;
  packet->code = frame->data[1];
  packet->motor_id = frame->data[2];
  packet->length = frame->data[3];
  memcpy (packet->body, frame->data + HEADER_BYTES, packet->length);
  return TRUE;
}

static void
classify (const SbDialect *dialect, const SbPacket *packet, SbMessage *reply)
{
  sb_lk_classify_status (dialect->traits, packet,
                         dialect->traits & SB_LK_NEW_SET ? SB_LK_NEW_STATUS : 0, reply);
}

static gboolean
enable_resumes (guint traits)
{
  return !(traits & SB_LK_NEW_SET);
}

const SbProtocol sb_lk_rs485 = {
  .name = "lk-rs485",
  .medium = SB_MEDIUM_RS485,
  .command_tables = { new_commands, old_commands, common_commands },
  .parameter_tables = { sb_lk_rs485_parameters, sb_lk_old_parameters },
  .identifier = &sb_lk_rs485_identifier,
  .reply_time_us = 500,
  .any_traits = SB_LK_REPORTS | SB_LK_OLD_SET | SB_LK_NEW_SET,
  .bitrates = bitrates,
  LK_FACTS,
  .wrap = wrap,
  .unwrap = unwrap,
  .measure = measure,
  .classify = classify,
  .read_identity = sb_lk_rs485_read_identity,
  .interpret = sb_lk_interpret,
  .get_scales = sb_lk_get_scales,
  .enable_resumes = enable_resumes,
};
