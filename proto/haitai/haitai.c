/* A frame is `3E sequence id code length`, the body and a CRC-16/MODBUS; a reply starts with 3C. */
#include "proto/haitai/haitai.h"

#include "proto/fault.h"
#include "proto/haitai/parameters.h"
#include "proto/probe.h"

#define REQUEST_HEADER 0x3E
#define REPLY_HEADER 0x3C
#define HEADER_BYTES 5
#define CRC_BYTES 2
#define BODY_MAX_BYTES 60
#define ENCODER_BITS 14

#define COUNTS_PER_DEG ((1 << ENCODER_BITS) / 360.0)
#define MOTION_PARTS                                                                               \
  SB_FIELD (ENCODER, 0, SB_U16, 1), SB_FIELD (ANGLE_DEG, 2, SB_I32, COUNTS_PER_DEG),               \
      SB_FIELD (SPEED_DPS, 6, SB_I16, HAITAI_COUNTS_PER_DPS)
#define STATUS_PARTS(at)                                                                           \
  SB_FIELD (VOLTAGE_V, at, SB_U8, 5), SB_FIELD (SUPPLY_CURRENT_A, (at) + 1, SB_U8, 100.0 / 3),     \
      SB_FIELD (TEMPERATURE_C, (at) + 2, SB_U8, 2.5), SB_FIELD (FAULT_BYTE, (at) + 3, SB_U8, 1),   \
      SB_FIELD (STATE_BYTE, (at) + 4, SB_U8, 1)
#define SYSTEM_BLOCK 0, HAITAI_BLOCK_SYSTEM, HAITAI_BLOCK_SYSTEM
#define POSITION_SPEED_BLOCK 0, HAITAI_BLOCK_POSITION_SPEED, HAITAI_BLOCK_POSITION_SPEED

static const SbLayout blank = { 0 };
static const SbLayout identity = { 20, { SB_PAYLOAD (0) } };
static const SbLayout motion = { 8, { MOTION_PARTS } };
static const SbLayout status = { 5, { STATUS_PARTS (0) } };
static const SbLayout motion_and_status = { 13, { MOTION_PARTS, STATUS_PARTS (8) } };
static const SbLayout settings = { 26, { SB_PAYLOAD (0) } };
static const SbLayout zeroed = { 3,
                                 { SB_FIELD (ENCODER_RAW, 0, SB_U16, 1),
                                   SB_FIELD (SUCCEEDED, 2, SB_U8, 1) } };
static const SbLayout power = { 2, { SB_FIELD (EFFORT, 0, SB_I16, 1) } };
static const SbLayout speed = { 2, { SB_FIELD (SPEED_DPS, 0, SB_I16, HAITAI_COUNTS_PER_DPS) } };
/* Unsigned in the manual; public drivers send it signed, as the angle is reported. */
static const SbLayout move_to = { 4, { SB_FIELD (ANGLE_DEG, 0, SB_I32, COUNTS_PER_DEG) } };
static const SbLayout move_by = { 2, { SB_FIELD (ANGLE_DEG, 0, SB_I16, COUNTS_PER_DEG) } };
static const SbLayout read_position_speed = { 3, { SB_CONSTANT (0, 0) } };
static const SbLayout write_position_speed = { 3, { SB_CONSTANT (0, 1), SB_PAYLOAD (1) } };
static const SbLayout position_speed = { 2, { SB_PAYLOAD (0) } };

static const SbCommand commands[] = {
  { 0x0B, SB_OP_READ_ALL, &blank, { &motion_and_status } },
  { 0x0A, SB_OP_READ_IDENTITY, &blank, { &identity } },
  { 0x0C, SB_OP_READ_ROM, &blank, { &settings }, SYSTEM_BLOCK },
  { 0x0D, SB_OP_WRITE_RAM, &settings, { &settings }, SYSTEM_BLOCK },
  { 0x0E, SB_OP_WRITE_ROM, &settings, { &settings }, SYSTEM_BLOCK },
  { 0x0F, SB_OP_FACTORY_RESET, &blank, { &settings }, SYSTEM_BLOCK },
  { 0x20, SB_OP_CALIBRATE, &blank, { &blank } },
  { 0x21, SB_OP_ZERO_ROM, &blank, { &zeroed } },
  { 0x2F, SB_OP_READ_MOTION, &blank, { &motion } },
  { 0x40, SB_OP_READ_STATUS, &blank, { &status } },
  { 0x41, SB_OP_CLEAR_FAULTS, &blank, { &status } },
  { 0x50, SB_OP_OFF, &blank, { &motion } },
  { 0x51, SB_OP_HOME, &blank, { &motion } },
  { 0x52, SB_OP_HOME_SHORTEST, &blank, { &motion } },
  { 0x53, SB_OP_POWER, &power, { &motion } },
  { 0x54, SB_OP_SPEED, &speed, { &motion } },
  { 0x55, SB_OP_MOVE_TO, &move_to, { &motion } },
  { 0x56, SB_OP_MOVE_BY, &move_by, { &motion } },
  { 0x57, SB_OP_READ_RAM, &read_position_speed, { &position_speed }, POSITION_SPEED_BLOCK },
  { 0x57, SB_OP_WRITE_RAM, &write_position_speed, { &position_speed }, POSITION_SPEED_BLOCK },
  { 0 },
};

static guint16
crc16_modbus (const guint8 *bytes, gsize length)
{
  guint16 crc = 0xFFFF;

  for (gsize i = 0; i < length; i++)
    {
      crc ^= bytes[i];
      for (guint bit = 0; bit < 8; bit++)
        crc = (crc >> 1) ^ (crc & 1 ? 0xA001 : 0);
    }
  return crc;
}

static void
wrap (const SbPacket *packet, SbFrame *frame)
{
  gsize length = HEADER_BYTES + packet->length;

  frame->data[0] = packet->is_reply ? REPLY_HEADER : REQUEST_HEADER;
  frame->data[1] = packet->sequence;
  frame->data[2] = packet->motor_id;
  frame->data[3] = packet->code;
  frame->data[4] = packet->length;
  memcpy (frame->data + HEADER_BYTES, packet->body, packet->length);
  sb_number_write (SB_U16, frame->data + length, crc16_modbus (frame->data, length));
  frame->length = length + CRC_BYTES;
}

static int
measure (const guint8 *bytes, gsize length)
{
  gsize n_bytes;

  if (length > 0 && bytes[0] != REQUEST_HEADER && bytes[0] != REPLY_HEADER)
    return SB_MEASURE_INVALID;
  if (length < HEADER_BYTES)
    return SB_MEASURE_INCOMPLETE;
  if (bytes[2] == 0 || bytes[2] > HAITAI_MAX_ID || bytes[4] > BODY_MAX_BYTES)
    return SB_MEASURE_INVALID;
  n_bytes = HEADER_BYTES + bytes[4] + CRC_BYTES;
  if (length < n_bytes)
    return SB_MEASURE_INCOMPLETE;
  /* A frame followed by its own CRC has a CRC of 0. */
  return crc16_modbus (bytes, n_bytes) == 0 ? (int) n_bytes : SB_MEASURE_INVALID;
}

static gboolean
unwrap (const SbFrame *frame, SbPacket *packet)
{
  if (frame->length == 0 || measure (frame->data, frame->length) != frame->length ||
      frame->data[0] != (packet->is_reply ? REPLY_HEADER : REQUEST_HEADER))
    return FALSE;
  packet->sequence = frame->data[1];
  packet->motor_id = frame->data[2];
  packet->code = frame->data[3];
  packet->length = frame->data[4];
  memcpy (packet->body, frame->data + HEADER_BYTES, packet->length);
  return TRUE;
}

static void
interpret (guint traits, SbMessage *reply)
{
  guint bits;

  if (!sb_message_has (reply, SB_FIELD_FAULT_BYTE))
    return;
  bits = (guint) reply->values[SB_FIELD_FAULT_BYTE];
  reply->faults = (bits & 1 ? SB_FAULT_VOLTAGE : 0) | (bits & 2 ? SB_FAULT_OVER_CURRENT : 0) |
                  (bits & 4 ? SB_FAULT_OVER_TEMPERATURE : 0) |
                  (bits > 7 ? SB_FAULT_UNDOCUMENTED : 0);
  reply->state = reply->values[SB_FIELD_STATE_BYTE] == 0 ? SB_STATE_OFF : SB_STATE_ON;
}

static void
get_scales (guint traits, const SbSeries *series, SbScales *scales)
{
  scales->effort = SB_EFFORT_NONE;
  scales->encoder_bits = ENCODER_BITS;
}

static guint
read_identity (const SbMessage *reply, SbIdentity *found)
{
  const guint8 *bytes = reply->payload;

  /* The manual gives no key to the model and software numbers. */
  g_snprintf (found->model, sizeof found->model, "Haitai %u",
              (guint) sb_number_read (SB_U16, bytes));
  g_snprintf (found->hardware, sizeof found->hardware, "%d.%d", bytes[2] >> 5, bytes[2] & 0x1F);
  g_snprintf (found->firmware, sizeof found->firmware, "%u",
              (guint) sb_number_read (SB_U16, bytes + 4));
  sb_identity_set_serial (found, bytes + 6, 12);
  found->has_id_switches = !(bytes[3] & 1);
  return 0;
}

static void
on_identity (SbProbe *probe, const SbMessage *reply, const SbFrame *frame)
{
  read_identity (reply, &probe->identity);
  probe->verdict = SB_VERDICT_MOTOR;
}

static const SbIdentifier identifier = {
  .dialect = { &sb_haitai_rs485 },
  .probe_ops = { SB_OP_READ_IDENTITY },
  .advance = on_identity,
};

const SbProtocol sb_haitai_rs485 = {
  .name = "haitai-rs485",
  .medium = SB_MEDIUM_RS485,
  .ids = { 1, HAITAI_MAX_ID },
  .bitrates = (const guint[]){ 115200, 57600, 38400, 19200, 9600, 0 },
  .command_tables = { commands },
  .parameter_tables = { sb_haitai_parameters },
  .identifier = &identifier,
  .shaft = SB_SHAFT_ROTOR,
  .envelope = SB_USUAL_ROTOR_ENVELOPE,
  .calibration = { .shortest_us = 40 * G_TIME_SPAN_SECOND,
                   .longest_us = 90 * G_TIME_SPAN_SECOND,
                   .patience_us = 110 * G_TIME_SPAN_SECOND },
  .reply_time_us = 1000, /* not in the manual; twice LK's */
  .gap_us = 1100,        /* a request within 1 ms of the last reply is dropped */
  /* With 3E or 4E-CE here, the frame could pass an LK motor's header check as a command. */
  .n_sequences = 0x3C,
  .steps_from_angle = TRUE,
  .wrap = wrap,
  .unwrap = unwrap,
  .measure = measure,
  .interpret = interpret,
  .read_identity = read_identity,
  .get_scales = get_scales,
};

const SbMaker sb_haitai_maker = {
  .protocols = (const SbProtocol *const[]){ &sb_haitai_rs485, NULL },
};
