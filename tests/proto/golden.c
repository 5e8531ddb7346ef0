#include "tests/proto/golden.h"

#include "proto/fault.h"
#include "tests/support/frames.h"

static const char *const op_names[] = {
  [SB_OP_UNKNOWN] = "unknown",
  [SB_OP_READ_IDENTITY] = "read-identity",
  [SB_OP_READ_STATUS] = "read-status",
  [SB_OP_READ_MOTION] = "read-motion",
  [SB_OP_READ_ALL] = "read-all",
  [SB_OP_READ_PHASES] = "read-phases",
  [SB_OP_READ_ENCODER] = "read-encoder",
  [SB_OP_READ_ANGLE] = "read-angle",
  [SB_OP_READ_TURN_ANGLE] = "read-turn-angle",
  [SB_OP_READ_BRAKE] = "read-brake",
  [SB_OP_READ_RAM] = "read-ram",
  [SB_OP_READ_ROM] = "read-rom",
  [SB_OP_STOP] = "stop",
  [SB_OP_OFF] = "off",
  [SB_OP_ENABLE] = "enable",
  [SB_OP_SET_BRAKE] = "set-brake",
  [SB_OP_CLEAR_FAULTS] = "clear-faults",
  [SB_OP_CLEAR_TURNS] = "clear-turns",
  [SB_OP_RESTART] = "restart",
  [SB_OP_POWER] = "power",
  [SB_OP_TORQUE] = "torque",
  [SB_OP_GROUP_TORQUE] = "group-torque",
  [SB_OP_SPEED] = "speed",
  [SB_OP_MOVE_TO] = "move-to",
  [SB_OP_MOVE_TO_CAPPED] = "move-to-capped",
  [SB_OP_TURN_TO] = "turn-to",
  [SB_OP_TURN_TO_CAPPED] = "turn-to-capped",
  [SB_OP_MOVE_BY] = "move-by",
  [SB_OP_MOVE_BY_CAPPED] = "move-by-capped",
  [SB_OP_HOME] = "home",
  [SB_OP_HOME_SHORTEST] = "home-shortest",
  [SB_OP_WRITE_RAM] = "write-ram",
  [SB_OP_WRITE_ROM] = "write-rom",
  [SB_OP_STAGE_ROM] = "stage-rom",
  [SB_OP_SAVE_STAGED] = "save-staged",
  [SB_OP_FACTORY_RESET] = "factory-reset",
  [SB_OP_CALIBRATE] = "calibrate",
  [SB_OP_ZERO_RAM] = "zero-ram",
  [SB_OP_ZERO_ROM] = "zero-rom",
  [SB_OP_WRITE_OFFSET] = "write-offset",
};

static const char *const field_names[SB_N_FIELDS] = {
  [SB_FIELD_TEMPERATURE_C] = "temperature_c",
  [SB_FIELD_VOLTAGE_V] = "voltage_v",
  [SB_FIELD_SUPPLY_CURRENT_A] = "supply_current_a",
  [SB_FIELD_EFFORT] = "effort",
  [SB_FIELD_EFFORT_2] = "effort_2",
  [SB_FIELD_EFFORT_3] = "effort_3",
  [SB_FIELD_EFFORT_4] = "effort_4",
  [SB_FIELD_EFFORT_CAP] = "effort_cap",
  [SB_FIELD_SPEED_DPS] = "speed_dps",
  [SB_FIELD_SPEED_CAP_DPS] = "speed_cap_dps",
  [SB_FIELD_ANGLE_DEG] = "angle_deg",
  [SB_FIELD_TURN_ANGLE_DEG] = "turn_angle_deg",
  [SB_FIELD_REVERSE] = "reverse",
  [SB_FIELD_ENCODER] = "encoder",
  [SB_FIELD_ENCODER_RAW] = "encoder_raw",
  [SB_FIELD_ENCODER_OFFSET] = "encoder_offset",
  [SB_FIELD_PHASE_A] = "phase_a",
  [SB_FIELD_PHASE_B] = "phase_b",
  [SB_FIELD_PHASE_C] = "phase_c",
  [SB_FIELD_STATE_BYTE] = "state_byte",
  [SB_FIELD_FAULT_BYTE] = "fault_byte",
  [SB_FIELD_BRAKE_RELEASED] = "brake_released",
  [SB_FIELD_ALIGN_VALUE] = "align_value",
  [SB_FIELD_ALIGN_RATIO] = "align_ratio",
  [SB_FIELD_PHASES_REVERSED] = "phases_reversed",
  [SB_FIELD_SUCCEEDED] = "succeeded",
  [SB_FIELD_FAILED] = "failed",
};

char *
describe_message (const SbMessage *message)
{
  GString *text = g_string_new (NULL);
  g_autofree char *payload = sb_bytes_to_hex (message->payload, message->payload_length);
  g_auto (GStrv) faults = sb_faults_to_names (message->faults);

  g_string_printf (text, "%s %u", op_names[message->op], message->motor_id);
  if (message->sequence != 0)
    g_string_append_printf (text, " #%u", message->sequence);
  if (message->block != 0)
    g_string_append_printf (text, " block=%02X", message->block);
  for (SbField field = 0; field < SB_N_FIELDS; field++)
    if (sb_message_has (message, field) && field != SB_FIELD_STATE_BYTE &&
        field != SB_FIELD_FAULT_BYTE)
      g_string_append_printf (text, " %s=%.12g", field_names[field], message->values[field]);
  if (message->payload_length > 0)
    g_string_append_printf (text, " [%s]", payload);
  if (message->state != SB_STATE_UNKNOWN)
    g_string_append (text, message->state == SB_STATE_ON ? " on" : " off");
  for (guint i = 0; faults[i] != NULL; i++)
    g_string_append_printf (text, " !%s", faults[i]);
  if (message->foreign)
    g_string_append (text, " foreign");
  if (message->unknown_block)
    g_string_append (text, " unknown-block");
  return g_string_free (text, FALSE);
}

void
check_golden (const SbDialect *dialect, gboolean is_reply, const Golden *rows, gsize n_rows)
{
  for (gsize i = 0; i < n_rows; i++)
    {
      SbFrame frame = frame_from_text (rows[i].frame);
      g_autofree char *info = NULL;
      g_autoptr (GError) error = NULL;
      SbMessage message;

      if (!(is_reply ? sb_decode_reply : sb_decode_request) (dialect, &frame, &message))
        g_error ("%s does not decode", rows[i].frame);
      info = describe_message (&message);
      g_assert_cmpstr (info, ==, rows[i].info);
      if (rows[i].decode_only)
        continue;
      sb_encode (dialect, &message, &frame, &error);
      g_assert_no_error (error);
      assert_frame (&frame, rows[i].frame);
    }
}
