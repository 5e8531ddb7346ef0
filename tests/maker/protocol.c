/* A maker that exists only here, and differs from the real ones wherever the product once assumed:
 * 29-bit identifiers, IDs up to 254, the output shaft's units, and no encoder in its replies.
 *
 * A frame's identifier is `code << 8 | ID`. Replies have eight bytes, and requests fewer. So the
 * status of motor 65 has the number 0x141, and its motion 0x241, as other makers' frames do. */
#include "proto/fault.h"
#include "proto/parameter-info.h"
#include "proto/probe.h"

#define MAX_ID 254
#define BLOCK_BUS 1
#define BUS_BLOCK 0, BLOCK_BUS, BLOCK_BUS

static const SbProtocol protocol;

static const SbLayout blank = { 0 };
static const SbLayout payload = { 8, { SB_PAYLOAD (0) } };
static const SbLayout status = { 8,
                                 { SB_FIELD (TEMPERATURE_C, 1, SB_I8, 1),
                                   SB_FIELD (VOLTAGE_V, 2, SB_U16, 10),
                                   SB_FIELD (FAULT_BYTE, 4, SB_U8, 1) } };
static const SbLayout motion = { 8,
                                 { SB_FIELD (EFFORT, 0, SB_I16, 1),
                                   SB_FIELD (SPEED_DPS, 2, SB_I16, 10),
                                   SB_FIELD (ANGLE_DEG, 4, SB_I32, 1000) } };
static const SbLayout torque = { 2, { SB_FIELD (EFFORT, 0, SB_I16, 1) } };
static const SbLayout speed = { 4,
                                { SB_FIELD (SPEED_DPS, 0, SB_I16, 10),
                                  SB_FIELD (EFFORT_CAP, 2, SB_U16, 1) } };
static const SbLayout move_to = { 4, { SB_FIELD (ANGLE_DEG, 0, SB_I32, 1000) } };
static const SbLayout move_to_capped = { 6,
                                         { SB_FIELD (ANGLE_DEG, 0, SB_I32, 1000),
                                           SB_FIELD (SPEED_CAP_DPS, 4, SB_U16, 10) } };
static const SbLayout new_settings = { 2, { SB_PAYLOAD (0) } };
static const SbLayout settings = { 8, { SB_PAYLOAD (6) } };

static const SbCommand commands[] = {
  { 0x0001, SB_OP_READ_STATUS, &blank, { &status } },
  { 0x0002, SB_OP_READ_MOTION, &blank, { &motion } },
  { 0xA003, SB_OP_READ_IDENTITY, &blank, { &payload } },
  { 0xA004, SB_OP_READ_ROM, &blank, { &settings }, BUS_BLOCK },
  { 0xB010, SB_OP_STOP, &blank, { &motion } },
  { 0xB011, SB_OP_OFF, &blank, { &motion } },
  { 0xB012, SB_OP_TORQUE, &torque, { &motion } },
  { 0xB013, SB_OP_SPEED, &speed, { &motion } },
  { 0xB014, SB_OP_MOVE_TO, &move_to, { &motion } },
  { 0xB015, SB_OP_MOVE_TO_CAPPED, &move_to_capped, { &motion } },
  { 0xB016, SB_OP_WRITE_ROM, &new_settings, { &settings }, BUS_BLOCK },
  { 0xB017, SB_OP_RESTART, &blank },
  { 0 },
};

static const guint bitrates[] = { 1000000, 50000, 0 };

static const SbParameter parameters[] = {
  { &sb_parameter_info_bus_id, { [SB_STORE_ROM] = { BLOCK_BUS, 0, SB_U8 } }, 1, MAX_ID, 1 },
  { &sb_parameter_info_can_bitrate,
    { [SB_STORE_ROM] = { BLOCK_BUS, 1, SB_U8 } },
    0,
    1,
    1,
    .choices = bitrates },
  { 0 },
};

static const SbSeries series[] = {
  { "q9", "Q9", SB_EFFORT_IQ, .amps_per_count = 0.001 },
  { "q36", "Q36", SB_EFFORT_IQ, .amps_per_count = 0.004 },
  { 0 },
};

static void
wrap (const SbPacket *packet, SbFrame *frame)
{
  frame->can_id = packet->code << 8 | packet->motor_id;
  frame->length = packet->length;
  memcpy (frame->data, packet->body, packet->length);
}

static gboolean
unwrap (const SbFrame *frame, SbPacket *packet)
{
  if (frame->can_id >> 24 != 0 || packet->is_reply != (frame->length == SB_CAN_MAX_BYTES))
    return FALSE;
  packet->motor_id = frame->can_id & 0xFF;
  packet->code = frame->can_id >> 8;
  packet->length = frame->length;
  memcpy (packet->body, frame->data, frame->length);
  return TRUE;
}

static void
interpret (guint traits, SbMessage *reply)
{
  if (sb_message_get (reply, SB_FIELD_FAULT_BYTE) > 0)
    reply->faults = SB_FAULT_UNDOCUMENTED;
}

static void
get_scales (guint traits, const SbSeries *known, SbScales *scales)
{
  scales->effort = SB_EFFORT_IQ;
  scales->amps_per_count = (known != NULL ? known : &series[1])->amps_per_count;
  scales->current_assumed = known == NULL;
  scales->max_effort = 30000;
  scales->encoder_bits = 18;
}

/* Two letters for the maker, two for the series, and a serial number. */
static guint
read_identity (const SbMessage *reply, SbIdentity *identity)
{
  sb_identity_copy_text (identity->model, sizeof identity->model, reply->payload + 2, 2);
  sb_identity_set_serial (identity, reply->payload + 4, 4);
  g_strlcpy (identity->firmware, "1", sizeof identity->firmware);
  identity->series = sb_series_lookup (series, identity->model);
  identity->ratio = g_ascii_strtod (identity->model + 1, NULL);
  return 0;
}

/* FALSE unless the device has named that maker. Until then it asks, or declines. */
static gboolean
is_made_by (SbProbe *probe, const SbMessage *reply, const char *maker)
{
  if (probe->request.op == SB_OP_READ_STATUS)
    sb_probe_ask (probe, SB_OP_READ_IDENTITY, 0);
  else if (reply == NULL || memcmp (reply->payload, maker, 2) != 0)
    probe->verdict = SB_VERDICT_DECLINED;
  else
    return TRUE;
  return FALSE;
}

static void
identify_own (SbProbe *probe, const SbMessage *reply, const SbFrame *frame)
{
  if (!is_made_by (probe, reply, "EX"))
    return;
  read_identity (reply, &probe->identity);
  probe->verdict = SB_VERDICT_MOTOR;
}

static void
identify_clone (SbProbe *probe, const SbMessage *reply, const SbFrame *frame)
{
  if (!is_made_by (probe, reply, "CL"))
    return;
  probe->verdict = SB_VERDICT_FOREIGN;
  probe->reason = "A clone.";
}

static const SbIdentifier identifier = {
  .dialect = { &protocol },
  .probe_ops = { SB_OP_READ_STATUS },
  .advance = identify_own,
};

static const SbIdentifier clone_identifier = { .advance = identify_clone, .precedes = &identifier };

static const SbProtocol protocol = {
  .name = "example-can",
  .medium = SB_MEDIUM_CAN,
  .is_extended = TRUE,
  .ids = { 1, MAX_ID },
  .bitrates = bitrates,
  .command_tables = { commands },
  .parameter_tables = { parameters },
  .identifier = &identifier,
  .shaft = SB_SHAFT_OUTPUT,
  .series = series,
  .envelope = { .speed_dps = 120, .current_a = 4, .temperature_c = 70 },
  .reply_time_us = 250,
  .wrap = wrap,
  .unwrap = unwrap,
  .interpret = interpret,
  .get_scales = get_scales,
  .read_identity = read_identity,
};

const SbMaker sb_example_maker = {
  .protocols = (const SbProtocol *const[]){ &protocol, NULL },
  .lookalikes = (const SbIdentifier *const[]){ &clone_identifier, NULL },
};
