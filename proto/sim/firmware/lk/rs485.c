/* LK and GYEMS drives on RS485. */
#include "proto/sim/firmware/lk/lk.h"

#include "proto/sim/sensors.h"

#include <math.h>

#define HEAD 0x3E
#define HEADER_BYTES 5
#define NAME_BYTES 20
/* Half a request is forgotten after this much silence. */
#define PATIENCE_US 10000

#define ANGLE_LOW 0x9B
#define ANGLE_HIGH 0x9C

static const guint bitrates[] = { 9600,   19200,  38400,   57600,   115200,  230400,
                                  460800, 921600, 1000000, 2000000, 4000000, 0 };

static const SbSimLkField parameters[] = {
  { 0x96, SB_SIM_POSITION_KP, 2 },     { 0x97, SB_SIM_SPEED_KP, 2 },
  { 0x98, SB_SIM_CURRENT_KP, 2 },      { 0x99, SB_SIM_TORQUE_LIMIT, 2 },
  { 0x9A, SB_SIM_SPEED_LIMIT, 4 },     { ANGLE_LOW, SB_SIM_ANGLE_MAX, 4 },
  { ANGLE_HIGH, SB_SIM_ANGLE_MAX, 4 }, { 0x9D, SB_SIM_CURRENT_RAMP, 2 },
  { 0x9E, SB_SIM_SPEED_RAMP, 4 },      { 0 },
};

/* A request of any other length is ignored. Those not listed carry no data. */
static const guint8 request_lengths[256] = {
  [0x31] = 6,  [0x32] = 6, [0x34] = 4, [0x40] = 2, [0x42] = 7, [0x44] = 7,
  [0x8C] = 1,  [0x91] = 2, [0xA0] = 2, [0xA1] = 2, [0xA2] = 4, [0xA3] = 8,
  [0xA4] = 12, [0xA5] = 4, [0xA6] = 8, [0xA7] = 4, [0xA8] = 8,
};

static guint8
add_up (const guint8 *bytes, guint length)
{
  guint8 sum = 0;

  for (guint i = 0; i < length; i++)
    sum += bytes[i];
  return sum;
}

static SbSimBytes
wrap_up (const SbSimMotor *motor, guint8 code, const SbSimBytes *data)
{
  SbSimBytes frame = { { HEAD, code, sb_sim_drive_get_id (motor), data->length }, 4 };

  sb_sim_put (&frame, add_up (frame.data, frame.length), 1);
  sb_sim_put_bytes (&frame, data->data, data->length);
  if (data->length > 0)
    sb_sim_put (&frame, add_up (data->data, data->length), 1);
  return frame;
}

static void
put_identity (const SbSimMotor *motor, SbSimBytes *reply)
{
  g_autofree char *serial = g_strdup_printf ("SIM%09u", motor->serial);

  sb_sim_put_text (reply, "Simulated", NAME_BYTES);
  sb_sim_put_text (reply, motor->model, NAME_BYTES);
  if (!sb_sim_drive_has (motor, SB_SIM_MODERN))
    {
      sb_sim_put (reply, 12, 1);
      sb_sim_put (reply, 17, 1);
      return;
    }
  sb_sim_put_text (reply, serial, 12);
  sb_sim_put (reply, 320, 2);
  sb_sim_put (reply, 300, 2);
  sb_sim_put (reply, motor->kind->encoder_ratio > 1 ? 237 : 235, 2);
}

/* The angle limit has 64 bits, which travel in two halves. */
static SbSimBytes
split_angle_limit (const SbSimValues *values)
{
  SbSimBytes bytes = { 0 };

  sb_sim_put (&bytes, llround (CLAMP (values->of[SB_SIM_ANGLE_MAX], -9e18, 9e18)), 8);
  return bytes;
}

static void
read_parameter (const SbSimMotor *motor, guint8 selector, SbSimBytes *reply)
{
  const SbSimLkField *field = sb_sim_lk_find_field (parameters, selector);
  const SbSimValues *values =
      &motor->stores[motor->quirks & SB_SIM_READS_ROM ? SB_SIM_ROM : SB_SIM_RAM];
  SbSimBytes limit = split_angle_limit (values);

  if (field != NULL)
    {
      sb_sim_put (reply, selector, 1);
      if (field->first == SB_SIM_ANGLE_MAX)
        sb_sim_put_bytes (reply, limit.data + 4 * (selector - ANGLE_LOW), 4);
      else
        sb_sim_lk_put_field (field, values, reply);
    }
  sb_sim_pad (reply, 7);
}

static gboolean
write_parameter (SbSimMotor *motor, SbSimStore store, const guint8 *data)
{
  const SbSimLkField *field = sb_sim_lk_find_field (parameters, data[0]);
  SbSimValues values = motor->stores[store];
  SbSimBytes limit = split_angle_limit (&values);

  if (field == NULL)
    return FALSE;
  if (field->first == SB_SIM_ANGLE_MAX)
    {
      memcpy (limit.data + 4 * (data[0] - ANGLE_LOW), data + 1, 4);
      values.of[SB_SIM_ANGLE_MAX] = sb_sim_get_signed (limit.data, 8);
      values.of[SB_SIM_ANGLE_MIN] = -values.of[SB_SIM_ANGLE_MAX];
    }
  else
    sb_sim_lk_take_field (field, data + 1, &values);
  return sb_sim_drive_write (motor, store, &values);
}

static gboolean
obey_latest (SbSimMotor *motor, guint8 code, const guint8 *data, SbSimBytes *reply)
{
  gboolean written;

  if (!sb_sim_drive_has (motor, SB_SIM_TABLES))
    return FALSE;

  if (code == 0x40)
    read_parameter (motor, data[0], reply);
  else if (code == 0x93)
    {
      sb_sim_drive_release (motor);
      sb_sim_sensors_forget_turns (motor);
    }
  else
    {
      written = write_parameter (motor, code == 0x44 ? SB_SIM_ROM : SB_SIM_RAM, data);
      if (written && (motor->quirks & SB_SIM_SAVE_SETS_RAM))
        write_parameter (motor, SB_SIM_RAM, data);
      sb_sim_put (reply, data[0], 1);
      sb_sim_put (reply, !written, 1);
    }
  return TRUE;
}

static gboolean
move (SbSimMotor *motor, guint8 code, const guint8 *data, SbSimBytes *reply)
{
  gboolean capped = code == 0xA4 || code == 0xA6 || code == 0xA8;
  guint size = request_lengths[code] - (capped ? 4 : 0);
  SbSimLkMotion motion = { code, sb_sim_get_signed (data, size), data[0] };

  if (code == 0xA5 || code == 0xA6)
    motion.value = sb_sim_get_unsigned (data + 1, sb_sim_drive_has (motor, SB_SIM_MODERN) ? 3 : 2);
  if (capped)
    motion.speed_cap_dps = sb_sim_get_unsigned (data + size, 4) / 100.0;
  return sb_sim_lk_move (motor, &motion, reply);
}

static void
save_zero (SbSimMotor *motor, SbSimBytes *reply)
{
  guint offset = sb_sim_lk_save_zero (motor);

  /* Only the lengths of the two longer replies are known. */
  if (!sb_sim_drive_has (motor, SB_SIM_MODERN))
    sb_sim_pad (reply, 20);
  else if (sb_sim_drive_has (motor, SB_SIM_MS_SERIES))
    sb_sim_pad (reply, 7);
  else
    sb_sim_put (reply, offset, 2);
}

static gboolean
obey (SbSimMotor *motor, guint8 code, const guint8 *data, SbSimBytes *reply)
{
  static const guint8 early_codes[] = { 0x80, 0x81, 0x88, 0x90, 0x91 };

  if (code >= 0xA0 && code <= 0xA8)
    return move (motor, code, data, reply);
  if (sb_sim_drive_has (motor, SB_SIM_EARLY) &&
      memchr (early_codes, code, sizeof early_codes) == NULL)
    return FALSE;

  switch (code)
    {
    case 0x12:
      put_identity (motor, reply);
      return TRUE;
    case 0x19:
      save_zero (motor, reply);
      return TRUE;
    case 0x40:
    case 0x42:
    case 0x44:
    case 0x93:
      return obey_latest (motor, code, data, reply);
    case 0x90:
      sb_sim_lk_put_encoder (motor, reply);
      return TRUE;
    case 0x92:
      sb_sim_put (reply, sb_sim_lk_read_angle (motor), 8);
      return TRUE;
    case 0x94:
      sb_sim_put (reply, sb_sim_lk_read_circle_angle (motor), 4);
      return TRUE;
    default:
      return sb_sim_lk_obey_old (motor, code, data, reply) ||
             sb_sim_lk_obey (motor, code, code == 0x8C ? data[0] : 0, reply);
    }
}

static void
take_request (SbSimMotor *motor, guint8 code, const guint8 *data, guint length)
{
  SbSimBytes reply = { 0 };

  if (sb_sim_drive_accept (motor, code, sb_sim_lk_is_read (code, length > 0 ? data[0] : 0)) &&
      length == request_lengths[code] && obey (motor, code, data, &reply))
    {
      reply = wrap_up (motor, code, &reply);
      sb_sim_drive_reply (motor, 0, &reply);
    }
}

/* Tells how many bytes it is done with; 0 when it needs more. */
static guint
parse (SbSimMotor *motor, const guint8 *bytes, guint available)
{
  const guint8 *data;
  guint length, total;

  if (available < HEADER_BYTES)
    return 0;
  if (bytes[0] != HEAD || bytes[4] != add_up (bytes, 4))
    return 1;

  data = bytes + HEADER_BYTES;
  length = bytes[3];
  total = HEADER_BYTES + length + (length > 0);
  if (available < total)
    return 0;
  if (length > 0 && data[length] != add_up (data, length))
    return 1;
  if (bytes[2] == sb_sim_drive_get_id (motor))
    take_request (motor, bytes[1], data, length);
  return total;
}

static void
receive (SbSimMotor *motor, const SbFrame *frame, gint64 silence_us)
{
  GByteArray *sniffed = motor->sniffed;
  guint used;

  if (silence_us >= PATIENCE_US)
    g_byte_array_set_size (sniffed, 0);
  g_byte_array_append (sniffed, frame->data, frame->length);
  while ((used = parse (motor, sniffed->data, sniffed->len)) > 0)
    g_byte_array_remove_range (sniffed, 0, used);
}

static SbFrame
make_poll (const SbSimMotor *motor)
{
  SbSimBytes request =
      wrap_up (motor, sb_sim_drive_has (motor, SB_SIM_EARLY) ? 0x90 : 0x9C, &(SbSimBytes){ 0 });

  return sb_sim_make_frame (0, &request);
}

const SbSimFirmware sb_sim_lk_rs485_firmware = {
  .medium = SB_MEDIUM_RS485,
  .ids = { 1, 32 },
  .reply_us = 400,
  .command_index = 1,
  .factory = &sb_sim_lk_factory,
  .bitrates = bitrates,
  .receive = receive,
  .tune = sb_sim_lk_tune,
  .make_poll = make_poll,
};
