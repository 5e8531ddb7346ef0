/* Haitai drives on RS485, protocol V2.3. */
#include "proto/sim/sensors.h"

#include <glib/gi18n.h>
#include <math.h>

#define REQUEST_HEAD 0x3E
#define REPLY_HEAD 0x3C
#define HEADER_BYTES 5
#define CRC_BYTES 2
/* A request begins only after this much silence. */
#define GAP_US 1000
#define CALIBRATION_US (46 * G_USEC_PER_SEC)

#define COUNTS 16384
#define DEG_PER_COUNT (360.0 / COUNTS)
#define DPS_PER_UNIT 0.6 /* 0.1 rpm */
#define VOLTS_PER_UNIT 0.2
#define AMPS_PER_UNIT 0.03
#define CELSIUS_PER_UNIT 0.4

static const guint bitrates[] = { 115200, 57600, 38400, 19200, 9600, 0 };

static const SbSimValues factory = { {
    [SB_SIM_POSITION_KP] = 1.5,
    [SB_SIM_POSITION_SPEED] = 3000,
    [SB_SIM_SPEED_KP] = 4,
    [SB_SIM_SPEED_KI] = 0.25,
    [SB_SIM_RESERVED] = 0.125,
    [SB_SIM_SPEED_FILTER] = 40,
    [SB_SIM_CURRENT_LIMIT] = 200,
    [SB_SIM_VOLTAGE_LIMIT] = 150,
    [SB_SIM_POWER_LIMIT] = 92,
} };

/* The parameter block, in its order. The bit rates' byte comes after the first three. */
static const SbSimValue boot_bytes[] = { SB_SIM_BUS_ID, SB_SIM_CURRENT_LIMIT,
                                         SB_SIM_VOLTAGE_LIMIT };
static const SbSimValue loop_floats[] = { SB_SIM_POSITION_KP, SB_SIM_POSITION_SPEED,
                                          SB_SIM_SPEED_KP, SB_SIM_SPEED_KI, SB_SIM_RESERVED };
static const SbSimValue loop_bytes[] = { SB_SIM_SPEED_FILTER, SB_SIM_POWER_LIMIT };

/* A request of any other length is ignored. Those not listed carry no data. */
static const guint8 request_lengths[256] = {
  [0x0D] = 26, [0x0E] = 26, [0x53] = 2, [0x54] = 2, [0x55] = 4, [0x56] = 2, [0x57] = 3,
};

/* The wire can carry any float, and the physics must survive it. */
static double
tame (double value)
{
  return fmin (fmax (value, 0), 1e6);
}

static void
tune (const SbSimMotor *motor, SbSimControl *control)
{
  const double *ram = motor->stores[SB_SIM_RAM].of;
  /* The weight of each millisecond's new sample. */
  double weight = CLAMP (ram[SB_SIM_SPEED_FILTER], 1, 100) / 100;

  control->position = (SbSimGains){ tame (ram[SB_SIM_POSITION_KP]) * 10 };
  control->speed =
      (SbSimGains){ tame (ram[SB_SIM_SPEED_KP]) * 1.3e-3, tame (ram[SB_SIM_SPEED_KI]) * 0.168 };
  control->current = (SbSimGains){ 0.5, 350 };
  control->speed_filter_s = 1e-3 * (1 - weight) / weight;
  control->speed_limit_dps =
      DPS_PER_UNIT *
      (control->mode == SB_SIM_POSITION ? tame (fabs (ram[SB_SIM_POSITION_SPEED])) : G_MAXINT16);
  control->current_limit_a = 6;
  control->voltage_share = CLAMP (ram[SB_SIM_POWER_LIMIT], 0, 100) / 100;
}

static SbSimFaults
find_faults (const SbSimMotor *motor)
{
  const double *ram = motor->stores[SB_SIM_RAM].of;
  SbSimFaults faults = 0;

  if (motor->physics.supply_v > ram[SB_SIM_VOLTAGE_LIMIT] * VOLTS_PER_UNIT)
    faults |= SB_SIM_FAULT_HIGH_VOLTAGE;
  if (sb_sim_physics_get_supply_a (&motor->physics) > ram[SB_SIM_CURRENT_LIMIT] * AMPS_PER_UNIT)
    faults |= SB_SIM_FAULT_OVER_CURRENT;
  return faults;
}

/* CRC-16/MODBUS. */
static guint16
compute_crc (const guint8 *bytes, guint length)
{
  guint16 crc = 0xFFFF;

  for (guint i = 0; i < length; i++)
    {
      crc ^= bytes[i];
      for (guint bit = 0; bit < 8; bit++)
        crc = (crc >> 1) ^ (crc & 1 ? 0xA001 : 0);
    }
  return crc;
}

static SbSimBytes
wrap_up (const SbSimMotor *motor, guint8 head, guint8 sequence, guint8 code, const SbSimBytes *data)
{
  SbSimBytes frame = { { head, sequence, sb_sim_drive_get_id (motor), code, data->length },
                       HEADER_BYTES };

  sb_sim_put_bytes (&frame, data->data, data->length);
  sb_sim_put (&frame, compute_crc (frame.data, frame.length), CRC_BYTES);
  return frame;
}

static void
send_reply (SbSimMotor *motor, guint8 sequence, guint8 code, const SbSimBytes *data)
{
  SbSimBytes frame = wrap_up (motor, REPLY_HEAD, sequence, code, data);

  sb_sim_drive_reply (motor, 0, &frame);
}

static void
put_identity (const SbSimMotor *motor, SbSimBytes *reply)
{
  g_autofree char *serial = g_strdup_printf ("SIM%09u", motor->serial);

  sb_sim_put (reply, 4310, 2);       /* the model */
  sb_sim_put (reply, 1 << 5 | 2, 1); /* hardware 1.2 */
                                     /* Whether the address can be set; there is no CAN. */
  sb_sim_put (reply, !(motor->quirks & SB_SIM_HAS_ID_SWITCHES), 1);
  sb_sim_put (reply, 203, 2); /* the software */
  sb_sim_put_text (reply, serial, 12);
  sb_sim_put (reply, 0x23, 1); /* the RS485 protocol */
  sb_sim_put (reply, 0x00, 1); /* the CAN protocol */
}

static void
put_motion (SbSimMotor *motor, SbSimBytes *reply)
{
  gint64 counts = llround (sb_sim_sensors_report_angle_deg (motor) / DEG_PER_COUNT);

  sb_sim_put (reply, sb_sim_wrap (counts, COUNTS), 2);
  sb_sim_put (reply, counts, 4);
  sb_sim_sensors_put_speed (motor, DPS_PER_UNIT, reply);
}

static void
put_health (SbSimMotor *motor, SbSimBytes *reply)
{
  static const guint8 modes[] = { [SB_SIM_VOLTAGE] = 1, [SB_SIM_SPEED] = 3, [SB_SIM_POSITION] = 5 };
  const SbSimFaults voltage = SB_SIM_FAULT_LOW_VOLTAGE | SB_SIM_FAULT_HIGH_VOLTAGE;
  const SbSimFaults heat = SB_SIM_FAULT_DRIVER_HOT | SB_SIM_FAULT_MOTOR_HOT;
  SbSimFaults faults = motor->faults;

  sb_sim_put_unsigned (reply, sb_sim_sensors_read_supply_v (motor) / VOLTS_PER_UNIT, 1);
  sb_sim_put_unsigned (reply, sb_sim_sensors_read_supply_a (motor) / AMPS_PER_UNIT, 1);
  sb_sim_put_unsigned (reply, motor->physics.temperature_c / CELSIUS_PER_UNIT, 1);
  sb_sim_put (reply,
              (faults & voltage ? 1 : 0) | (faults & ~(voltage | heat) ? 2 : 0) |
                  (faults & heat ? 4 : 0),
              1);
  sb_sim_put (reply, modes[motor->calibrating ? SB_SIM_VOLTAGE : motor->motion.mode], 1);
}

static void
put_block (const SbSimValues *values, SbSimBytes *reply)
{
  for (guint i = 0; i < G_N_ELEMENTS (boot_bytes); i++)
    sb_sim_put_unsigned (reply, values->of[boot_bytes[i]], 1);
  sb_sim_put_unsigned (reply, values->of[SB_SIM_CAN_BITRATE] * 16 + values->of[SB_SIM_RS485_BAUD],
                       1);
  for (guint i = 0; i < G_N_ELEMENTS (loop_floats); i++)
    sb_sim_put_float (reply, values->of[loop_floats[i]]);
  for (guint i = 0; i < G_N_ELEMENTS (loop_bytes); i++)
    sb_sim_put_unsigned (reply, values->of[loop_bytes[i]], 1);
}

/* The address, thresholds and bit rates reach RAM only by way of ROM and a power cycle. */
static gboolean
write_block (SbSimMotor *motor, SbSimStore store, const guint8 *block)
{
  SbSimValues values = motor->stores[store];
  const guint8 *next = block + G_N_ELEMENTS (boot_bytes);

  if (store == SB_SIM_ROM)
    {
      for (guint i = 0; i < G_N_ELEMENTS (boot_bytes); i++)
        values.of[boot_bytes[i]] = block[i];
      values.of[SB_SIM_RS485_BAUD] = *next & 0x0F;
      values.of[SB_SIM_CAN_BITRATE] = *next >> 4;
    }
  next++;
  for (guint i = 0; i < G_N_ELEMENTS (loop_floats); i++, next += 4)
    values.of[loop_floats[i]] = sb_sim_get_float (next);
  for (guint i = 0; i < G_N_ELEMENTS (loop_bytes); i++)
    values.of[loop_bytes[i]] = next[i];
  return sb_sim_drive_write (motor, store, &values);
}

static void
save_block (SbSimMotor *motor, const guint8 *block, SbSimBytes *reply)
{
  if (write_block (motor, SB_SIM_ROM, block))
    {
      write_block (motor, SB_SIM_RAM, block);
      sb_sim_put_bytes (reply, block, request_lengths[0x0E]);
    }
  else
    put_block (&motor->stores[SB_SIM_ROM], reply);
}

static void
restore_factory (SbSimMotor *motor, SbSimBytes *reply)
{
  SbSimValues values = factory;
  SbSimBytes block = { 0 };

  values.of[SB_SIM_BUS_ID] = motor->stores[SB_SIM_ROM].of[SB_SIM_BUS_ID];
  put_block (&values, &block);
  sb_sim_drive_release (motor);
  save_block (motor, block.data, reply);
}

static void
set_origin (SbSimMotor *motor, SbSimBytes *reply)
{
  guint raw = sb_sim_sensors_read_raw_encoder (motor);
  gboolean saved = sb_sim_drive_save_value (motor, SB_SIM_ENCODER_OFFSET, raw);

  sb_sim_drive_release (motor);
  if (saved && !(motor->quirks & SB_SIM_IGNORES_WRITES))
    sb_sim_sensors_zero (motor);
  sb_sim_put (reply, (raw * COUNTS) >> motor->encoder_bits, 2);
  sb_sim_put (reply, saved, 1);
}

static void
access_position_speed (SbSimMotor *motor, const guint8 *data, SbSimBytes *reply)
{
  SbSimValues ram = motor->stores[SB_SIM_RAM];

  if (data[0] == 1)
    {
      ram.of[SB_SIM_POSITION_SPEED] = sb_sim_get_signed (data + 1, 2);
      sb_sim_drive_write (motor, SB_SIM_RAM, &ram);
    }
  sb_sim_put_signed (reply, ram.of[SB_SIM_POSITION_SPEED], 2);
}

/* 50 to 56. */
static void
move (SbSimMotor *motor, guint8 code, const guint8 *data)
{
  double value = sb_sim_get_signed (data, request_lengths[code]);
  double angle_deg = sb_sim_sensors_read_angle_deg (motor);
  SbSimMotion motion = { SB_SIM_POSITION, 0 };

  switch (code)
    {
    case 0x50:
      if (!(motor->quirks & SB_SIM_IGNORES_OFF))
        sb_sim_drive_release (motor);
      return;
    case 0x52:
      motion.target = 360 * round (angle_deg / 360);
      break;
    case 0x53:
      motion = (SbSimMotion){ SB_SIM_VOLTAGE, value / 32768 };
      break;
    case 0x54:
      if (value == 0 && (motor->quirks & SB_SIM_IGNORES_STOP))
        return;
      motion = (SbSimMotion){ SB_SIM_SPEED, value * DPS_PER_UNIT };
      break;
    case 0x55:
      if (motor->quirks & SB_SIM_UNSIGNED_TARGET)
        value = sb_sim_get_unsigned (data, 4);
      motion.target = value * DEG_PER_COUNT;
      break;
    case 0x56:
      motion.target = angle_deg + value * DEG_PER_COUNT;
      break;
    default:
      break;
    }
  sb_sim_drive_move (motor, motion);
}

static void
calibrate (SbSimMotor *motor, guint8 sequence)
{
  if (!(motor->quirks & SB_SIM_ANSWERS_AFTER_CALIBRATING))
    send_reply (motor, sequence, 0x20, &(SbSimBytes){ 0 });
  motor->calibration_sequence = sequence;
  sb_sim_drive_start_calibration (motor, CALIBRATION_US);
}

/* The reply has no room for a verdict, so a failure shows as a fault. */
static void
end_calibration (SbSimMotor *motor, gboolean succeeded)
{
  if (!succeeded && motor->faults == 0)
    sb_sim_drive_raise (motor, SB_SIM_FAULT_OVER_CURRENT);
  if (motor->quirks & SB_SIM_ANSWERS_AFTER_CALIBRATING)
    send_reply (motor, motor->calibration_sequence, 0x20, &(SbSimBytes){ 0 });
}

static gboolean
obey (SbSimMotor *motor, guint8 code, const guint8 *data, SbSimBytes *reply)
{
  switch (code)
    {
    case 0x0A:
      put_identity (motor, reply);
      return TRUE;
    case 0x0B:
      put_motion (motor, reply);
      put_health (motor, reply);
      return TRUE;
    case 0x0C:
      put_block (&motor->stores[SB_SIM_ROM], reply);
      return TRUE;
    case 0x0D:
      write_block (motor, SB_SIM_RAM, data);
      sb_sim_put_bytes (reply, data, request_lengths[code]);
      return TRUE;
    case 0x0E:
      save_block (motor, data, reply);
      return TRUE;
    case 0x0F:
      restore_factory (motor, reply);
      return TRUE;
    case 0x21:
      set_origin (motor, reply);
      return TRUE;
    case 0x2F:
      put_motion (motor, reply);
      return TRUE;
    case 0x40:
    case 0x41:
      if (code == 0x41)
        sb_sim_drive_clear_faults (motor);
      put_health (motor, reply);
      return TRUE;
    case 0x57:
      access_position_speed (motor, data, reply);
      return TRUE;
    default:
      if (code < 0x50 || code > 0x56)
        return FALSE;
      put_motion (motor, reply);
      move (motor, code, data);
      return TRUE;
    }
}

static void
take_request (SbSimMotor *motor, const guint8 *request)
{
  static const guint8 reads[] = { 0x0A, 0x0B, 0x0C, 0x2F, 0x40 };
  const guint8 *data = request + HEADER_BYTES;
  guint8 code = request[3];
  gboolean is_read = memchr (reads, code, sizeof reads) != NULL || (code == 0x57 && data[0] == 0);
  SbSimBytes reply = { 0 };

  if (!sb_sim_drive_accept (motor, code, is_read) || request[4] != request_lengths[code])
    return;
  if (code == 0x20)
    calibrate (motor, request[1]);
  else if (obey (motor, code, data, &reply))
    send_reply (motor, request[1], code, &reply);
}

static void
receive (SbSimMotor *motor, const SbFrame *frame, gint64 silence_us)
{
  GByteArray *sniffed = motor->sniffed;
  guint total;

  if (silence_us >= GAP_US)
    g_byte_array_set_size (sniffed, 0);
  else if (sniffed->len == 0)
    return;

  g_byte_array_append (sniffed, frame->data, frame->length);
  if (sniffed->len < HEADER_BYTES)
    return;
  total = HEADER_BYTES + sniffed->data[4] + CRC_BYTES;
  if (sniffed->len < total)
    return;
  if (sniffed->data[0] == REQUEST_HEAD && sniffed->data[2] == sb_sim_drive_get_id (motor) &&
      compute_crc (sniffed->data, total) == 0)
    take_request (motor, sniffed->data);
  g_byte_array_set_size (sniffed, 0);
}

static SbFrame
make_poll (const SbSimMotor *motor)
{
  SbSimBytes request = wrap_up (motor, REQUEST_HEAD, 0, 0x2F, &(SbSimBytes){ 0 });

  return sb_sim_make_frame (0, &request);
}

static const SbSimFirmware firmware = {
  .medium = SB_MEDIUM_RS485,
  .ids = { 1, 32 },
  .reply_us = 500,
  .command_index = 3,
  .factory = &factory,
  .bitrates = bitrates,
  .receive = receive,
  .tune = tune,
  .make_poll = make_poll,
  .find_faults = find_faults,
  .end_calibration = end_calibration,
};

const SbSimKind sb_sim_haitai_kinds[] = {
  { "haitai-rs485", N_ ("Haitai V2.3 on RS485"), &firmware, 0, 14 },
  { 0 },
};
