/* GYEMS RMD and LK drives on CAN. */
#include "proto/sim/firmware/lk/lk.h"

#define REQUEST_BASE 0x140
#define SEPARATE_REPLY_BASE 0x180
#define FOUR_TORQUES_ID 0x280
#define RESTART_US 200000
#define CALIBRATION_US (4 * G_USEC_PER_SEC)

/* The first byte of the two-byte selectors of single settings. */
#define SINGLE 0x05

static const SbSimLkField controls[] = {
  { 0x0A, SB_SIM_POSITION_KP, 2 }, { 0x0B, SB_SIM_SPEED_KP, 2 },
  { 0x0C, SB_SIM_CURRENT_KP, 2 },  { 0x1E, SB_SIM_TORQUE_LIMIT, 2 },
  { 0x20, SB_SIM_SPEED_LIMIT, 4 }, { 0x22, SB_SIM_ANGLE_MAX, 4 },
  { 0x23, SB_SIM_ANGLE_MIN, 4 },   { 0x24, SB_SIM_CURRENT_RAMP, 2 },
  { 0x26, SB_SIM_SPEED_RAMP, 4 },  { 0 },
};

static const SbSimLkField settings[] = {
  { 0xA0, SB_SIM_POSITION_KP, 2 },   { 0xA4, SB_SIM_SPEED_KP, 2 },
  { 0xA8, SB_SIM_CURRENT_KP, 2 },    { 0x050A, SB_SIM_BUS_ID, 1 },
  { 0x050B, SB_SIM_BUS_TYPE, 1 },    { 0x050C, SB_SIM_RS485_BAUD, 1 },
  { 0x050D, SB_SIM_CAN_BITRATE, 1 }, { 0 },
};

/* At 05 Bx, or in the other edition at 05 Ex. */
static const SbSimLkField stored_limits[] = {
  { 0x0, SB_SIM_TORQUE_LIMIT, 2 }, { 0x2, SB_SIM_SPEED_LIMIT, 4 }, { 0x4, SB_SIM_ANGLE_MAX, 4 },
  { 0xA, SB_SIM_CURRENT_RAMP, 2 }, { 0xC, SB_SIM_SPEED_RAMP, 4 },  { 0 },
};

static const SbSimLkField *
find_control (const SbSimMotor *motor, const guint8 *request)
{
  guint8 lacking = sb_sim_drive_has (motor, SB_SIM_ALTERNATE) ? 0x23 : 0x24;

  return request[1] == lacking ? NULL : sb_sim_lk_find_field (controls, request[1]);
}

static const SbSimLkField *
find_setting (const SbSimMotor *motor, const guint8 *request)
{
  guint8 limits = sb_sim_drive_has (motor, SB_SIM_ALTERNATE) ? 0xE0 : 0xB0;

  if (request[1] != SINGLE)
    return sb_sim_lk_find_field (settings, request[1]);
  if ((request[2] & 0xF0) == limits)
    return sb_sim_lk_find_field (stored_limits, request[2] & 0x0F);
  return sb_sim_lk_find_field (settings, SINGLE << 8 | request[2]);
}

/* C0, C1, 40 and 42. An unknown selector is answered with zeros, itself included. */
static void
access_field (SbSimMotor *motor, const guint8 *request, SbSimBytes *reply)
{
  gboolean stored = request[0] < 0xC0;
  const SbSimLkField *field = (stored ? find_setting : find_control) (motor, request);
  SbSimStore store = stored ? SB_SIM_STAGED : SB_SIM_RAM;
  SbSimValues values;
  guint start;

  if (field == NULL)
    return;
  if (request[0] == 0x40 && (motor->quirks & SB_SIM_READS_ROM))
    store = SB_SIM_ROM;
  values = motor->stores[store];
  start = sb_sim_lk_field_is_gains (field) ? 2 : 4;

  if (!sb_sim_lk_is_read (request[0], 0))
    {
      sb_sim_lk_take_field (field, request + start, &values);
      if (field->first == SB_SIM_ANGLE_MAX &&
          (stored || sb_sim_drive_has (motor, SB_SIM_ALTERNATE)))
        values.of[SB_SIM_ANGLE_MIN] = -values.of[SB_SIM_ANGLE_MAX];
      sb_sim_drive_write (motor, store, &values);
    }
  sb_sim_put_bytes (reply, request + 1, request[1] == SINGLE ? 2 : 1);
  sb_sim_pad (reply, start);
  sb_sim_lk_put_field (field, &values, reply);
}

static gboolean
obey_latest (SbSimMotor *motor, const guint8 *request, SbSimBytes *reply)
{
  if (!sb_sim_drive_has (motor, SB_SIM_TABLES))
    return FALSE;

  switch (request[0])
    {
    case 0x07:
      sb_sim_drive_cut_power (motor, RESTART_US);
      return FALSE;
    case 0x18:
      if (!motor->calibrating)
        sb_sim_drive_start_calibration (motor, CALIBRATION_US);
      return FALSE;
    case 0x44:
      sb_sim_put (reply, SINGLE, 1);
      sb_sim_put (reply,
                  request[1] == SINGLE && request[2] == 0xFA &&
                      sb_sim_drive_write (motor, SB_SIM_ROM, &motor->stores[SB_SIM_STAGED]),
                  1);
      return TRUE;
    default:
      access_field (motor, request, reply);
      return TRUE;
    }
}

static gboolean
move (SbSimMotor *motor, const guint8 *request, SbSimBytes *reply)
{
  gboolean modern = sb_sim_drive_has (motor, SB_SIM_MODERN);
  guint8 code = request[0];
  SbSimLkMotion motion = { code, sb_sim_get_signed (request + 4, code <= 0xA1 ? 2 : 4),
                           request[1] };

  if (code >= 0xA7 && !modern)
    return FALSE;
  if (code == 0xA5 || code == 0xA6)
    motion.value = sb_sim_get_unsigned (request + 4, modern ? 4 : 2);
  if (code == 0xA4 || code == 0xA6 || code == 0xA8)
    motion.speed_cap_dps = sb_sim_get_unsigned (request + 2, 2);
  if (code == 0xA2 && sb_sim_drive_has (motor, SB_SIM_TABLES) &&
      !sb_sim_drive_has (motor, SB_SIM_ALTERNATE))
    motion.torque_cap = sb_sim_get_signed (request + 2, 2);
  return sb_sim_lk_move (motor, &motion, reply);
}

static gboolean
obey_old (SbSimMotor *motor, const guint8 *request, guint start, SbSimBytes *reply)
{
  sb_sim_pad (reply, start);
  return sb_sim_lk_obey_old (motor, request[0], request + start, reply);
}

static void
put_last (SbSimBytes *reply, gint64 value, guint size)
{
  sb_sim_pad (reply, SB_CAN_MAX_BYTES - size);
  sb_sim_put (reply, value, size);
}

static gboolean
obey (SbSimMotor *motor, const guint8 *request, SbSimBytes *reply)
{
  if (request[0] >= 0xA0 && request[0] <= 0xA8)
    return move (motor, request, reply);

  switch (request[0])
    {
    case 0x07:
    case 0x18:
    case 0x40:
    case 0x42:
    case 0x44:
    case 0xC0:
    case 0xC1:
      return obey_latest (motor, request, reply);
    case 0x30:
    case 0x31:
    case 0x32:
      return obey_old (motor, request, 2, reply);
    case 0x33:
    case 0x34:
      return obey_old (motor, request, 4, reply);
    case 0x91:
      return obey_old (motor, request, 6, reply);
    case 0x19:
      put_last (reply, sb_sim_lk_save_zero (motor),
                sb_sim_drive_has (motor, SB_SIM_ALTERNATE) ? 4 : 2);
      return TRUE;
    case 0x90:
      sb_sim_pad (reply, 2);
      sb_sim_lk_put_encoder (motor, reply);
      return TRUE;
    case 0x92:
      put_last (reply, sb_sim_lk_read_angle (motor), 7);
      return TRUE;
    case 0x94:
      put_last (reply, sb_sim_lk_read_circle_angle (motor),
                sb_sim_drive_has (motor, SB_SIM_MODERN) ? 4 : 2);
      return TRUE;
    default:
      return sb_sim_lk_obey (motor, request[0], request[1], reply);
    }
}

static void
send_reply (SbSimMotor *motor, SbSimBytes *reply)
{
  guint base = sb_sim_drive_has (motor, SB_SIM_REPLIES_180) ? SEPARATE_REPLY_BASE : REQUEST_BASE;

  sb_sim_pad (reply, SB_CAN_MAX_BYTES);
  sb_sim_drive_reply (motor, base + sb_sim_drive_get_id (motor), reply);
}

static void
take_request (SbSimMotor *motor, const guint8 *request)
{
  SbSimBytes reply = { { request[0] }, 1 };

  if (sb_sim_drive_accept (motor, request[0], sb_sim_lk_is_read (request[0], request[1])) &&
      obey (motor, request, &reply))
    send_reply (motor, &reply);
}

static void
receive (SbSimMotor *motor, const SbFrame *frame, gint64 silence_us)
{
  guint id = sb_sim_drive_get_id (motor);

  if (frame->length != SB_CAN_MAX_BYTES)
    return;
  if (frame->can_id == REQUEST_BASE + id)
    take_request (motor, frame->data);
  else if (frame->can_id == FOUR_TORQUES_ID && id >= 1 && id <= 4 &&
           !sb_sim_drive_has (motor, SB_SIM_MODERN))
    {
      const guint8 *torque = frame->data + 2 * (id - 1);

      take_request (motor, (const guint8[]){ 0xA1, 0, 0, 0, torque[0], torque[1], 0, 0 });
    }
}

static void
end_calibration (SbSimMotor *motor, gboolean succeeded)
{
  SbSimBytes reply = { { 0x18 }, 1 };

  sb_sim_put (&reply, succeeded ? motor->serial % 4096 : 0, 4);
  sb_sim_put (&reply, succeeded ? 1003 : 640, 2);
  sb_sim_put (&reply, succeeded, 1);
  send_reply (motor, &reply);
}

SbFrame
sb_sim_lk_make_can_poll (const SbSimMotor *motor)
{
  return (SbFrame){
    .can_id = REQUEST_BASE + sb_sim_drive_get_id (motor),
    .length = SB_CAN_MAX_BYTES,
    .data = { 0x9C },
  };
}

const SbSimFirmware sb_sim_lk_can_firmware = {
  .medium = SB_MEDIUM_CAN,
  .ids = { 1, 32 },
  .reply_us = 200,
  .factory = &sb_sim_lk_factory,
  .bitrates = sb_sim_lk_can_bitrates,
  .receive = receive,
  .tune = sb_sim_lk_tune,
  .make_poll = sb_sim_lk_make_can_poll,
  .end_calibration = end_calibration,
};
