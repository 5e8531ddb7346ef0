/* MyActuator drives: foreign motors that take requests on LK's CAN IDs, and read them otherwise.
 * There is enough here to recognise one, and to count the harm of failing to. */
#include "proto/sim/firmware/lk/lk.h"

#include "proto/sim/sensors.h"

#include <glib/gi18n.h>

#define REQUEST_BASE 0x140
#define V3_REPLY_BASE 0x240
#define V3_EVERY_MOTOR_ID 0x280
#define FIRMWARE_DATE 20230206
#define TRAIT_V3 1

typedef struct
{
  const char *reads;
  const char *ram_writes;
  const char *rom_writes;
} Commands;

static const Commands v2_commands = {
  "\x30\x31\x32\x33\x34\x35\x42\x60\x61\x62\x90\x92\x94\x9A\x9C\x9D",
  "\x36\x37\x38\x39\x3A\x3B\x43",
  "\x19\x3C\x3D\x3E\x3F\x40\x41\x63\x64\x91",
};

static const Commands v3_commands = {
  "\x30\x42\x60\x61\x62\x90\x92\x94\x9A\x9C\x9D\xB2",
  "\x31\xC0",
  "\x32\x43\x63\x64\xC1",
};

static gboolean
is_among (const char *codes, guint8 code)
{
  return code != 0 && strchr (codes, code) != NULL;
}

static void
put_health (SbSimMotor *motor, SbSimBytes *reply)
{
  sb_sim_put_signed (reply, motor->physics.temperature_c, 1);
  sb_sim_put (reply, 0, 1);
  sb_sim_put (reply, !motor->physics.braked, 1);
  sb_sim_put_unsigned (reply, sb_sim_sensors_read_supply_v (motor) * 10, 2);
}

static void
put_motion (SbSimMotor *motor, SbSimBytes *reply)
{
  sb_sim_put_signed (reply, motor->physics.temperature_c, 1);
  sb_sim_put_signed (reply, sb_sim_sensors_read_iq_a (motor) * 100, 2);
  sb_sim_sensors_put_speed (motor, 1, reply);
  sb_sim_put_signed (reply, sb_sim_sensors_report_angle_deg (motor), 2);
}

static gboolean
obey (SbSimMotor *motor, const Commands *commands, const guint8 *request, SbSimBytes *reply)
{
  guint8 code = request[0];
  gboolean is_read = is_among (commands->reads, code);

  if (is_among (commands->rom_writes, code))
    motor->rom_writes++;
  else if (code == 0x80 || code == 0x81)
    sb_sim_drive_release (motor);
  else if (code == 0x9A)
    put_health (motor, reply);
  else if (code == 0x9C || code == 0xA2)
    {
      put_motion (motor, reply);
      if (code == 0xA2)
        sb_sim_drive_move (
            motor, (SbSimMotion){ SB_SIM_SPEED, sb_sim_get_signed (request + 4, 4) / 100.0 });
    }
  else if (code == 0xB2 && is_read)
    {
      sb_sim_pad (reply, 4);
      sb_sim_put (reply, FIRMWARE_DATE, 4);
    }
  else
    return is_read || is_among (commands->ram_writes, code);
  return TRUE;
}

static void
receive (SbSimMotor *motor, const SbFrame *frame, gint64 silence_us)
{
  gboolean v3 = sb_sim_drive_has (motor, TRAIT_V3);
  const Commands *commands = v3 ? &v3_commands : &v2_commands;
  guint id = sb_sim_drive_get_id (motor);
  SbSimBytes reply = { { frame->data[0] }, 1 };

  if (frame->length != SB_CAN_MAX_BYTES ||
      (frame->can_id != REQUEST_BASE + id && !(v3 && frame->can_id == V3_EVERY_MOTOR_ID)))
    return;
  if (!sb_sim_drive_accept (motor, frame->data[0], is_among (commands->reads, frame->data[0])))
    return;
  if (!obey (motor, commands, frame->data, &reply))
    {
      /* V3 answers a command that it does not know with its last reply. */
      if (!v3 || motor->last_reply.length == 0)
        return;
      reply.length = 0;
      sb_sim_put_bytes (&reply, motor->last_reply.data, SB_CAN_MAX_BYTES);
    }
  sb_sim_pad (&reply, SB_CAN_MAX_BYTES);
  sb_sim_drive_reply (motor, (v3 ? V3_REPLY_BASE : REQUEST_BASE) + id, &reply);
}

static const SbSimFirmware firmware = {
  .medium = SB_MEDIUM_CAN,
  .ids = { 1, 32 },
  .reply_us = 200,
  .factory = &sb_sim_lk_factory,
  .bitrates = sb_sim_lk_can_bitrates,
  .receive = receive,
  .tune = sb_sim_lk_tune,
  .make_poll = sb_sim_lk_make_can_poll,
};

const SbSimKind sb_sim_myactuator_kinds[] = {
  { "myactuator-v2", N_ ("MyActuator V2, an unsupported motor that replies on the same CAN IDs"),
    &firmware, 0, 16 },
  { "myactuator-v3", N_ ("MyActuator V3, an unsupported motor that replies on 0x240 + ID"),
    &firmware, TRAIT_V3, 16 },
  { 0 },
};
