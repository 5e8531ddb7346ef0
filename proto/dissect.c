#include "proto/dissect.h"

#include "proto/fault.h"
#include "proto/parameter.h"

#include <glib/gi18n.h>
#include <math.h>

static const char *const ops[] = {
  [SB_OP_READ_IDENTITY] = N_ ("read identity"),
  [SB_OP_READ_STATUS] = N_ ("read status"),
  [SB_OP_READ_MOTION] = N_ ("read motion"),
  [SB_OP_READ_ALL] = N_ ("read all"),
  [SB_OP_READ_PHASES] = N_ ("read phases"),
  [SB_OP_READ_ENCODER] = N_ ("read encoder"),
  [SB_OP_READ_ANGLE] = N_ ("read angle"),
  [SB_OP_READ_TURN_ANGLE] = N_ ("read single-turn angle"),
  [SB_OP_READ_BRAKE] = N_ ("read brake"),
  [SB_OP_READ_RAM] = N_ ("read RAM"),
  [SB_OP_READ_ROM] = N_ ("read ROM"),
  [SB_OP_STOP] = N_ ("stop"),
  [SB_OP_OFF] = N_ ("switch off"),
  [SB_OP_ENABLE] = N_ ("enable"),
  [SB_OP_SET_BRAKE] = N_ ("set brake"),
  [SB_OP_CLEAR_FAULTS] = N_ ("clear faults"),
  [SB_OP_CLEAR_TURNS] = N_ ("clear turns"),
  [SB_OP_RESTART] = N_ ("restart"),
  [SB_OP_POWER] = N_ ("open loop"),
  [SB_OP_TORQUE] = N_ ("set torque"),
  [SB_OP_GROUP_TORQUE] = N_ ("set torque"),
  [SB_OP_SPEED] = N_ ("set speed"),
  [SB_OP_MOVE_TO] = N_ ("move to"),
  [SB_OP_MOVE_TO_CAPPED] = N_ ("move to"),
  [SB_OP_TURN_TO] = N_ ("turn to"),
  [SB_OP_TURN_TO_CAPPED] = N_ ("turn to"),
  [SB_OP_MOVE_BY] = N_ ("move by"),
  [SB_OP_MOVE_BY_CAPPED] = N_ ("move by"),
  [SB_OP_HOME] = N_ ("return to origin"),
  [SB_OP_HOME_SHORTEST] = N_ ("return to origin"),
  [SB_OP_WRITE_RAM] = N_ ("write RAM"),
  [SB_OP_WRITE_ROM] = N_ ("write ROM"),
  [SB_OP_STAGE_ROM] = N_ ("stage for ROM"),
  [SB_OP_SAVE_STAGED] = N_ ("save to ROM"),
  [SB_OP_FACTORY_RESET] = N_ ("factory reset"),
  [SB_OP_CALIBRATE] = N_ ("calibrate"),
  [SB_OP_ZERO_RAM] = N_ ("zero in RAM"),
  [SB_OP_ZERO_ROM] = N_ ("zero in ROM"),
  [SB_OP_WRITE_OFFSET] = N_ ("write offset"),
};

/* Those with neither a label nor a unit are told in other words. */
static const struct
{
  const char *label;
  const char *unit;
} fields[SB_N_FIELDS] = {
  [SB_FIELD_TEMPERATURE_C] = { NULL, " °C" },
  [SB_FIELD_VOLTAGE_V] = { NULL, " V" },
  [SB_FIELD_SUPPLY_CURRENT_A] = { NULL, " A" },
  [SB_FIELD_EFFORT] = { N_ ("effort") },
  [SB_FIELD_EFFORT_2] = { NULL, "" },
  [SB_FIELD_EFFORT_3] = { NULL, "" },
  [SB_FIELD_EFFORT_4] = { NULL, "" },
  [SB_FIELD_EFFORT_CAP] = { N_ ("effort cap") },
  [SB_FIELD_SPEED_DPS] = { NULL, " °/s" },
  [SB_FIELD_SPEED_CAP_DPS] = { N_ ("cap"), " °/s" },
  [SB_FIELD_ANGLE_DEG] = { NULL, "°" },
  [SB_FIELD_TURN_ANGLE_DEG] = { NULL, "°" },
  [SB_FIELD_REVERSE] = { N_ ("reverse") },
  [SB_FIELD_ENCODER] = { N_ ("encoder") },
  [SB_FIELD_ENCODER_RAW] = { N_ ("raw") },
  [SB_FIELD_ENCODER_OFFSET] = { N_ ("offset") },
  [SB_FIELD_PHASE_A] = { N_ ("phase A") },
  [SB_FIELD_PHASE_B] = { N_ ("phase B") },
  [SB_FIELD_PHASE_C] = { N_ ("phase C") },
  [SB_FIELD_BRAKE_RELEASED] = { N_ ("released") },
  [SB_FIELD_ALIGN_VALUE] = { N_ ("value") },
  [SB_FIELD_ALIGN_RATIO] = { N_ ("ratio") },
  [SB_FIELD_PHASES_REVERSED] = { N_ ("phases reversed") },
  [SB_FIELD_SUCCEEDED] = { N_ ("succeeded") },
  [SB_FIELD_FAILED] = { N_ ("failed") },
};

/* Begins the next item of the list that starts at `start`. */
static GString *
separate (GString *text, gsize start)
{
  return g_string_append (text, text->len == start ? ": " : ", ");
}

static void
append_parameters (GString *text, gsize start, const SbMessage *message, const SbDialect *dialect)
{
  SbStore store =
      message->op == SB_OP_READ_RAM || message->op == SB_OP_WRITE_RAM ? SB_STORE_RAM : SB_STORE_ROM;
  g_autoptr (GPtrArray) parameters = sb_parameters_list (dialect, SB_EFFORT_IQ);

  for (guint i = 0; i < parameters->len; i++)
    {
      const SbParameter *parameter = parameters->pdata[i];
      const SbRegister *reg = &parameter->registers[store];
      gboolean in_counts = parameter->info->unit == SB_UNIT_IQ_A;
      g_autofree char *value = NULL;

      if (reg->block != message->block && reg->other_block != message->block)
        continue;
      g_string_append (separate (text, start), parameter->info->name);
      if (message->payload_length <= reg->offset)
        continue;
      value = sb_parameter_format (parameter, &(SbGearing){ 1, 1 },
                                   sb_number_read (reg->type, message->payload + reg->offset));
      g_string_append_printf (text, " %s%s", value,
                              in_counts ? "" : sb_unit_get_symbol (parameter->info->unit));
    }
}

static void
append_values (GString *text, const SbMessage *message, const SbDialect *dialect)
{
  gsize start = text->len;
  SbIdentity identity = { 0 };

  for (SbField field = 0; field < SB_N_FIELDS; field++)
    if (sb_message_has (message, field) &&
        (fields[field].label != NULL || fields[field].unit != NULL))
      {
        char number[G_ASCII_DTOSTR_BUF_SIZE];

        separate (text, start);
        if (fields[field].label != NULL)
          g_string_append_c (g_string_append (text, _ (fields[field].label)), ' ');
        g_string_append (text, g_ascii_formatd (number, sizeof number, "%.10g",
                                                round (message->values[field] * 100) / 100));
        g_string_append (text, fields[field].unit != NULL ? fields[field].unit : "");
      }
  if (message->state != SB_STATE_UNKNOWN)
    g_string_append (separate (text, start), message->state == SB_STATE_ON ? _ ("on") : _ ("off"));
  if (message->faults != 0)
    {
      g_autofree char *faults = sb_faults_to_text (message->faults);

      g_string_append_printf (separate (text, start), _ ("Fault: %s"), faults);
    }
  if (message->unknown_block)
    g_string_append (separate (text, start), _ ("no such setting"));
  else if (message->block != 0)
    append_parameters (text, start, message, dialect);
  else if (message->op == SB_OP_READ_IDENTITY && message->is_reply &&
           dialect->protocol->read_identity != NULL)
    {
      dialect->protocol->read_identity (message, &identity);
      g_string_append_printf (separate (text, start), _ ("%s %s, hardware %s, firmware %s"),
                              identity.model, identity.driver, identity.hardware,
                              identity.firmware);
    }
}

static const char *
describe_other (const SbFrame *frame)
{
  if (frame->flags & SB_FRAME_NOISE)
    return _ ("Garbled bytes, or a wrong checksum");
  if (frame->flags & SB_FRAME_ERROR)
    return _ ("The CAN controller reports an error");
  return frame->flags & SB_FRAME_REMOTE ? _ ("Remote request") : _ ("Not a known motor command");
}

void
sb_dissect_frame (GString *text, const SbFrame *frame, SbRole role, const SbDialect *dialect)
{
  SbMessage message;

  if (role == SB_ROLE_OTHER ||
      !(role == SB_ROLE_REPLY ? sb_decode_reply : sb_decode_request) (dialect, frame, &message) ||
      (message.op == SB_OP_UNKNOWN && !message.foreign))
    g_string_append (text, describe_other (frame));
  else if (message.foreign)
    g_string_append_printf (text, _ ("Reply from an unsupported device on ID %u"),
                            message.motor_id);
  else if (message.op == SB_OP_GROUP_TORQUE)
    {
      g_string_append_printf (text, _ ("Motors 1 to %d, %s"), SB_GROUP_MOTORS, _ (ops[message.op]));
      append_values (text, &message, dialect);
    }
  else
    {
      /* Translators: a motor's ID, and a command such as "read status". */
      g_string_append_printf (
          text, role == SB_ROLE_REPLY ? _ ("Motor %u, reply to %s") : _ ("Motor %u, %s"),
          message.motor_id, _ (ops[message.op]));
      append_values (text, &message, dialect);
    }
}
