/* The example maker's drive, behind a 9:1 gearbox. The simulator's truth is the rotor's. */
#include "proto/sim/drive.h"
#include "proto/sim/sensors.h"

#define RATIO 9
#define AMPS_PER_COUNT 0.001
#define FIRST_WRITE 0xB000
#define RESTART_US 100000

static const SbSimValues factory = { { 0 } };
static const guint bitrates[] = { 1000000, 50000, 0 };

static void
tune (const SbSimMotor *motor, SbSimControl *control)
{
  control->position = (SbSimGains){ 15 };
  control->speed = (SbSimGains){ 5e-3, 4e-2 };
  control->current = (SbSimGains){ 0.5, 350 };
  control->speed_filter_s = 1.5e-3;
  control->speed_limit_dps = 20000;
  control->current_limit_a = 10;
  control->voltage_share = 1;
  control->speed_ramp_dps2 = 30000;
}

static void
put_motion (SbSimMotor *motor, SbSimBytes *reply)
{
  sb_sim_put_signed (reply, sb_sim_sensors_read_iq_a (motor) / AMPS_PER_COUNT, 2);
  sb_sim_sensors_put_speed (motor, 0.1 * RATIO, reply);
  sb_sim_put_signed (reply, sb_sim_sensors_report_angle_deg (motor) * 1000 / RATIO, 4);
}

static void
put_settings (const SbSimMotor *motor, SbSimBytes *reply)
{
  sb_sim_pad (reply, 6);
  sb_sim_put_unsigned (reply, motor->stores[SB_SIM_ROM].of[SB_SIM_BUS_ID], 1);
  sb_sim_put_unsigned (reply, motor->stores[SB_SIM_ROM].of[SB_SIM_CAN_BITRATE], 1);
}

static void
move (SbSimMotor *motor, guint code, const guint8 *data)
{
  double word = (double) sb_sim_get_signed (data, 2);
  double angle_deg = (double) sb_sim_get_signed (data, 4) * RATIO / 1000;

  if (code == 0xB010 && !(motor->quirks & SB_SIM_IGNORES_STOP))
    sb_sim_drive_move (motor, (SbSimMotion){ SB_SIM_SPEED, 0 });
  else if (code == 0xB011 && !(motor->quirks & SB_SIM_IGNORES_OFF))
    sb_sim_drive_release (motor);
  else if (code == 0xB012)
    sb_sim_drive_move (motor, (SbSimMotion){ SB_SIM_TORQUE, word * AMPS_PER_COUNT });
  else if (code == 0xB013)
    sb_sim_drive_move (
        motor, (SbSimMotion){ SB_SIM_SPEED, word * RATIO / 10, 0,
                              (double) sb_sim_get_unsigned (data + 2, 2) * AMPS_PER_COUNT });
  else if (code == 0xB014 || code == 0xB015)
    sb_sim_drive_move (motor,
                       (SbSimMotion){ SB_SIM_POSITION, angle_deg,
                                      (double) sb_sim_get_unsigned (data + 4, 2) * RATIO / 10 });
}

static void
obey (SbSimMotor *motor, guint code, const guint8 *data, SbSimBytes *reply)
{
  SbSimValues values = motor->stores[SB_SIM_ROM];

  switch (code)
    {
    case 0x0001:
      /* The first byte is another maker's command for the status. */
      sb_sim_put (reply, 0x9A, 1);
      sb_sim_put_signed (reply, motor->physics.temperature_c, 1);
      sb_sim_put_unsigned (reply, sb_sim_sensors_read_supply_v (motor) * 10, 2);
      sb_sim_put (reply, motor->faults, 1);
      break;
    case 0xA003:
      sb_sim_put_text (reply, motor->model, 4);
      sb_sim_put (reply, motor->serial, 4);
      break;
    case 0xB016:
      values.of[SB_SIM_BUS_ID] = data[0];
      values.of[SB_SIM_CAN_BITRATE] = data[1];
      sb_sim_drive_write (motor, SB_SIM_ROM, &values);
      G_GNUC_FALLTHROUGH;
    case 0xA004:
      put_settings (motor, reply);
      break;
    case 0xB017:
      sb_sim_drive_cut_power (motor, RESTART_US);
      break;
    default:
      move (motor, code, data);
      put_motion (motor, reply);
    }
}

static void
receive (SbSimMotor *motor, const SbFrame *frame, gint64 silence_us)
{
  guint code = frame->can_id >> 8;
  guint8 data[SB_CAN_MAX_BYTES] = { 0 };
  SbSimBytes reply = { 0 };

  if ((frame->can_id & 0xFF) != sb_sim_drive_get_id (motor) || frame->length == SB_CAN_MAX_BYTES ||
      !sb_sim_drive_accept (motor, code, code < FIRST_WRITE))
    return;
  memcpy (data, frame->data, frame->length);
  obey (motor, code, data, &reply);
  if (reply.length == 0)
    return;
  sb_sim_pad (&reply, SB_CAN_MAX_BYTES);
  sb_sim_drive_reply (motor, frame->can_id, &reply);
}

static SbFrame
make_poll (const SbSimMotor *motor)
{
  return (SbFrame){ .can_id = 0x0200 | sb_sim_drive_get_id (motor), .flags = SB_FRAME_EXTENDED };
}

static const SbSimFirmware firmware = {
  .medium = SB_MEDIUM_CAN,
  .is_extended = TRUE,
  .ids = { 1, 254 },
  .reply_us = 200,
  .factory = &factory,
  .bitrates = bitrates,
  .receive = receive,
  .tune = tune,
  .make_poll = make_poll,
};

const SbSimKind sb_sim_example_kinds[] = {
  { "example-can", "The example maker's motor", &firmware, 0, 16, "EXQ9" },
  { "example-clone", "One that its lookalike takes", &firmware, 0, 16, "CLQ9" },
  { "example-stranger", "One that both decline", &firmware, 0, 16, "ZZQ9" },
  { 0 },
};
