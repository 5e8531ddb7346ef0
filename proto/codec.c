#include "proto/codec.h"

#include "proto/error.h"
#include "proto/probe.h"

#include <glib/gi18n.h>
#include <math.h>

static gboolean
has_any (guint traits, guint needs)
{
  return needs == 0 || (traits & needs) != 0;
}

/* Walks every table of a protocol; start with a zeroed cursor. */
typedef struct
{
  guint table;
  guint row;
} Cursor;

static const SbCommand *
next_command (const SbProtocol *protocol, Cursor *cursor)
{
  while (cursor->table < G_N_ELEMENTS (protocol->command_tables) &&
         protocol->command_tables[cursor->table] != NULL)
    {
      const SbCommand *command = &protocol->command_tables[cursor->table][cursor->row++];

      if (command->op != SB_OP_UNKNOWN)
        return command;
      *cursor = (Cursor){ .table = cursor->table + 1 };
    }
  return NULL;
}

static gboolean
covers_block (const SbCommand *command, guint8 block)
{
  return block >= command->first_block && block <= command->last_block;
}

static const SbCommand *
find_command (const SbDialect *dialect, SbOp op, guint8 block)
{
  Cursor cursor = { 0 };
  const SbCommand *command;

  while ((command = next_command (dialect->protocol, &cursor)) != NULL)
    if (command->op == op && has_any (dialect->traits, command->needs) &&
        covers_block (command, block))
      return command;
  return NULL;
}

gboolean
sb_protocol_has_op (const SbProtocol *self, SbOp op)
{
  Cursor cursor = { 0 };
  const SbCommand *command;

  while ((command = next_command (self, &cursor)) != NULL)
    if (command->op == op && !command->unimplemented)
      return TRUE;
  return FALSE;
}

gboolean
sb_dialect_can (const SbDialect *self, SbOp op, guint8 block)
{
  const SbCommand *command = find_command (self, op, block);

  return command != NULL && !command->unimplemented;
}

gboolean
sb_dialect_enable_resumes (const SbDialect *self)
{
  return self->protocol->enable_resumes != NULL && self->protocol->enable_resumes (self->traits);
}

gboolean
sb_dialect_reports (const SbDialect *self, SbOp op, SbField field)
{
  const SbCommand *command = find_command (self, op, 0);

  for (guint i = 0; command != NULL && i < SB_MAX_REPLY_LAYOUTS; i++)
    {
      const SbLayout *layout = command->replies[i];

      if (layout == NULL || !has_any (self->traits, layout->needs))
        continue;
      for (const SbPart *part = layout->parts; part->kind != SB_PART_END; part++)
        if (part->kind == SB_PART_FIELD && part->field == field)
          return TRUE;
    }
  return FALSE;
}

gsize
sb_dialect_get_reply_length (const SbDialect *self, const SbMessage *request)
{
  const SbCommand *command = find_command (self, request->op, request->block);
  SbPacket packet = { .is_reply = TRUE };
  SbFrame frame = { 0 };

  if (command == NULL || command->replies[0] == NULL)
    return 0;
  for (guint i = 0; i < SB_MAX_REPLY_LAYOUTS && command->replies[i] != NULL; i++)
    packet.length = MAX (packet.length, command->replies[i]->length);
  self->protocol->wrap (&packet, &frame);
  return frame.length;
}

void
sb_dialect_get_scales (const SbDialect *self, const SbSeries *series, SbScales *scales)
{
  *scales = (SbScales){ .amps_per_count = NAN,
                        .phase_amps_per_count = NAN,
                        .counts_per_torque_count = 1,
                        .max_effort = INFINITY,
                        .max_encoder_bits = G_MAXUINT };
  self->protocol->get_scales (self->traits, series, scales);
}

static gboolean
write_field (const SbPart *part, double value, guint8 *body, GError **error)
{
  double raw = round (value * part->counts_per_unit);
  double min = part->min;
  double max = part->max;

  if (min == 0 && max == 0)
    sb_number_get_range (part->type, &min, &max);
  if (!(raw >= min && raw <= max))
    {
      g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
                   _ ("%g is outside this command’s range, %.10g to %.10g."), value,
                   min / part->counts_per_unit, max / part->counts_per_unit);
      return FALSE;
    }
  sb_number_write (part->type, body + part->offset, raw);
  return TRUE;
}

static gboolean
fills_layout (const SbMessage *message, const SbLayout *layout)
{
  for (const SbPart *part = layout->parts; part->kind != SB_PART_END; part++)
    if ((part->kind == SB_PART_FIELD && !sb_message_has (message, part->field)) ||
        (part->kind == SB_PART_PAYLOAD && message->payload_length != layout->length - part->offset))
      return FALSE;
  return TRUE;
}

static gboolean
write_layout (const SbLayout *layout, const SbMessage *message, SbPacket *packet, GError **error)
{
  packet->length = layout->length;
  for (const SbPart *part = layout->parts; part->kind != SB_PART_END; part++)
    {
      if (part->kind == SB_PART_CONSTANT)
        packet->body[part->offset] = part->constant;
      else if (part->kind == SB_PART_BLOCK)
        packet->body[part->offset] = message->block;
      else if (part->kind == SB_PART_PAYLOAD)
        memcpy (packet->body + part->offset, message->payload, message->payload_length);
      else if (!write_field (part, message->values[part->field], packet->body, error))
        return FALSE;
    }
  return TRUE;
}

/* The i-th layout that a command has in one direction, or NULL. */
static const SbLayout *
get_layout (const SbCommand *command, gboolean is_reply, guint i)
{
  if (is_reply)
    return i < SB_MAX_REPLY_LAYOUTS ? command->replies[i] : NULL;
  return i == 0 ? command->request : NULL;
}

static SbFrameFlags
get_flags (const SbProtocol *protocol)
{
  return protocol->is_extended ? SB_FRAME_EXTENDED : 0;
}

gboolean
sb_encode (const SbDialect *dialect, const SbMessage *message, SbFrame *frame, GError **error)
{
  const SbProtocol *protocol = dialect->protocol;
  const SbCommand *command = find_command (dialect, message->op, message->block);
  SbPacket packet = { message->motor_id, .sequence = message->sequence,
                      .is_reply = message->is_reply };
  const SbLayout *layout;

  if (command == NULL)
    {
      g_set_error (error, SB_ERROR, SB_ERROR_UNSUPPORTED, _ ("This %s motor has no such command."),
                   protocol->name);
      return FALSE;
    }
  if (message->op != SB_OP_GROUP_TORQUE &&
      !sb_id_range_check (protocol->ids, message->motor_id, error))
    return FALSE;
  if (!message->is_reply && message->sequence >= MAX (protocol->n_sequences, 1))
    {
      g_set_error (error, SB_ERROR, SB_ERROR_REFUSED, _ ("Sequence number %u is not safe to send."),
                   message->sequence);
      return FALSE;
    }

  packet.code = command->code;
  for (guint i = 0; (layout = get_layout (command, message->is_reply, i)) != NULL; i++)
    if (has_any (dialect->traits, layout->needs) && fills_layout (message, layout))
      {
        if (!write_layout (layout, message, &packet, error))
          return FALSE;
        *frame = (SbFrame){ .flags = get_flags (protocol) };
        protocol->wrap (&packet, frame);
        return TRUE;
      }
  g_set_error (error, SB_ERROR, SB_ERROR_REFUSED, _ ("Command %02X is missing a required value."),
               command->code);
  return FALSE;
}

static gboolean
fits_layout (const SbPacket *packet, const SbCommand *command, const SbLayout *layout)
{
  if (packet->length != layout->length)
    return FALSE;
  for (const SbPart *part = layout->parts; part->kind != SB_PART_END; part++)
    if ((part->kind == SB_PART_CONSTANT && packet->body[part->offset] != part->constant) ||
        (part->kind == SB_PART_BLOCK && !covers_block (command, packet->body[part->offset])))
      return FALSE;
  return TRUE;
}

static void
read_layout (const SbLayout *layout, const SbPacket *packet, SbMessage *message)
{
  for (const SbPart *part = layout->parts; part->kind != SB_PART_END; part++)
    {
      const guint8 *bytes = packet->body + part->offset;

      if (part->kind == SB_PART_BLOCK)
        message->block = *bytes;
      else if (part->kind == SB_PART_PAYLOAD)
        sb_message_set_payload (message, bytes, packet->length - part->offset);
      else if (part->kind == SB_PART_FIELD)
        sb_message_set (message, part->field,
                        sb_number_read (part->type, bytes) / part->counts_per_unit);
    }
}

static gboolean
is_blank (const SbPacket *packet)
{
  static const guint8 zeros[SB_PAYLOAD_MAX_BYTES];

  return packet->length > 0 && memcmp (packet->body, zeros, packet->length) == 0;
}

/* Whatever is left once its fields are blanked, or a direction that is neither. */
static gboolean
has_stray_bytes (const SbLayout *layout, const SbPacket *packet, const SbMessage *message)
{
  SbPacket rest = *packet;

  for (const SbPart *part = layout->parts; part->kind != SB_PART_END; part++)
    if (part->kind == SB_PART_FIELD)
      sb_number_write (part->type, rest.body + part->offset, 0);
    else if (part->kind == SB_PART_PAYLOAD)
      rest.length = part->offset;
    else
      rest.body[part->offset] = 0;
  return (rest.length > 0 && !is_blank (&rest)) || sb_message_get (message, SB_FIELD_REVERSE) > 1;
}

static gboolean
names_a_block (const SbLayout *layout)
{
  for (const SbPart *part = layout->parts; part->kind != SB_PART_END; part++)
    if (part->kind == SB_PART_BLOCK)
      return TRUE;
  return FALSE;
}

static gboolean
read_command (const SbCommand *command, guint traits, const SbPacket *packet, SbMessage *message)
{
  const SbLayout *layout;

  if (command->code != packet->code || !has_any (traits, command->needs))
    return FALSE;
  /* Zeros in place of the selector say "no such setting", not "its value is 0". */
  if (packet->is_reply && names_a_block (command->request) && is_blank (packet))
    {
      message->unknown_block = TRUE;
      return TRUE;
    }
  for (guint i = 0; (layout = get_layout (command, packet->is_reply, i)) != NULL; i++)
    if (has_any (traits, layout->needs) && fits_layout (packet, command, layout))
      {
        message->block = command->first_block;
        read_layout (layout, packet, message);
        message->needs = command->needs;
        message->has_stray_bytes = !packet->is_reply && has_stray_bytes (layout, packet, message);
        return TRUE;
      }
  return FALSE;
}

static gboolean
is_claimed (const SbProtocol *protocol, const SbFrame *frame, SbPacket *packet)
{
  for (const SbIdentifier *const *each = sb_lookalikes_list (); *each != NULL; each++)
    if ((*each)->precedes == protocol->identifier && (*each)->claim != NULL &&
        (*each)->claim (frame, packet))
      return TRUE;
  return FALSE;
}

gboolean
sb_unwrap (const SbProtocol *protocol, const SbFrame *frame, SbPacket *packet)
{
  if ((frame->flags & ~SB_FRAME_SENT) != get_flags (protocol))
    return FALSE;
  packet->foreign = packet->is_reply && is_claimed (protocol, frame, packet);
  if (!packet->foreign && !protocol->unwrap (frame, packet))
    return FALSE;
  /* Only a request can be for several motors. */
  return sb_id_range_has (protocol->ids, packet->motor_id) ||
         (packet->motor_id == 0 && !packet->is_reply);
}

static gboolean
decode (const SbDialect *dialect, const SbFrame *frame, gboolean is_reply, SbMessage *message)
{
  const SbProtocol *protocol = dialect->protocol;
  SbPacket packet = { .is_reply = is_reply };
  Cursor cursor = { 0 };
  const SbCommand *command;

  if (!sb_unwrap (protocol, frame, &packet))
    return FALSE;
  *message = (SbMessage){ .is_reply = is_reply,
                          .motor_id = packet.motor_id,
                          .sequence = packet.sequence,
                          .code = packet.code,
                          .foreign = packet.foreign };
  if (is_reply && !message->foreign && protocol->classify != NULL)
    protocol->classify (dialect, &packet, message);

  while (!message->foreign && (command = next_command (protocol, &cursor)) != NULL)
    if (read_command (command, dialect->traits | message->traits, &packet, message))
      {
        message->op = command->op;
        if (is_reply)
          protocol->interpret (dialect->traits | message->traits, message);
        return TRUE;
      }
  sb_message_set_payload (message, packet.body, packet.length);
  return TRUE;
}

gboolean
sb_decode_request (const SbDialect *dialect, const SbFrame *frame, SbMessage *message)
{
  return decode (dialect, frame, FALSE, message);
}

gboolean
sb_decode_reply (const SbDialect *dialect, const SbFrame *frame, SbMessage *message)
{
  return decode (dialect, frame, TRUE, message);
}

gboolean
sb_reply_answers (const SbMessage *reply, const SbMessage *request)
{
  if (reply->motor_id != request->motor_id || reply->code != request->code ||
      reply->sequence != request->sequence)
    return FALSE;
  return reply->foreign || reply->unknown_block ||
         (reply->op != SB_OP_UNKNOWN && reply->block == request->block);
}
