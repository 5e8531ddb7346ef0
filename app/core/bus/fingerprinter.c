#include "app/core/bus/fingerprinter.h"

#include "app/core/bus/parts.h"

#define READ_TIMEOUT_US 100000
#define READ_RETRIES 8
#define RETRY_MARGIN_US 15000

void
sb_fingerprint_add_block (SbFingerprint *self,
                          const SbMotor *motor,
                          SbStore store,
                          const SbMessage *block)
{
  g_autoptr (GPtrArray) parameters = sb_motor_list_parameters (motor);

  self->is_from_ram = store == SB_STORE_RAM;
  for (guint i = 0; i < parameters->len; i++)
    {
      const SbParameter *parameter = parameters->pdata[i];
      const SbRegister *reg = &parameter->registers[store];

      if (sb_parameter_is_mark (parameter) && reg->block == block->block &&
          reg->offset < block->payload_length)
        sb_fingerprint_add (self, parameter->info->name,
                            sb_number_read (reg->type, block->payload + reg->offset));
    }
}

static void on_done (SbTransaction *transaction, gpointer data);

static gboolean
submit (SbFingerprinter *self, SbOp op, guint8 block)
{
  SbBus *bus = self->bus;

  self->transaction =
      (SbTransaction){ self->motor.dialect,
                       { op, .motor_id = self->motor.id, .block = block },
                       .priority = SB_PRIORITY_JOB,
                       .timeout_us = sb_bus_choose_timeout_us (bus, READ_TIMEOUT_US),
                       .retries = READ_RETRIES,
                       .retry_us = RETRY_MARGIN_US +
                                   sb_transactions_get_patience_us (sb_bus_get_transactions (bus)),
                       .done = on_done,
                       .data = self };
  return sb_dialect_can (&self->motor.dialect, op, block) &&
         sb_transactions_submit (sb_bus_get_transactions (bus), &self->transaction, NULL);
}

/* From ROM where that can be read, since another controller may change RAM at any time. But our
 * read of ROM is a write to another maker's motor, so whatever protocol the user may have named,
 * the motor first has to give its gains from RAM. */
static void
read_next_gains (SbFingerprinter *self)
{
  g_autoptr (GPtrArray) parameters = sb_motor_list_parameters (&self->motor);

  for (; self->next_parameter < parameters->len; self->next_parameter++)
    {
      const SbParameter *parameter = parameters->pdata[self->next_parameter];

      if (!sb_parameter_is_mark (parameter) ||
          !isnan (sb_fingerprint_get (&self->fingerprint, parameter->info->name)))
        continue;
      if (!self->speaks_protocol ||
          !submit (self, SB_OP_READ_ROM, parameter->registers[SB_STORE_ROM].block))
        submit (self, SB_OP_READ_RAM, parameter->registers[SB_STORE_RAM].block);
      return;
    }
}

/* Firmware may send back a command that it does not know, which would read as gains of 0. */
static gboolean
has_data (const SbMessage *reply)
{
  for (guint i = 0; i < reply->payload_length; i++)
    if (reply->payload[i] != 0)
      return TRUE;
  return FALSE;
}

static gboolean
reads_rom (const SbFingerprinter *self)
{
  g_autoptr (GPtrArray) parameters = sb_motor_list_parameters (&self->motor);
  const SbParameter *parameter = parameters->pdata[self->next_parameter];

  return sb_dialect_can (&self->motor.dialect, SB_OP_READ_ROM,
                         parameter->registers[SB_STORE_ROM].block);
}

static void
on_done (SbTransaction *transaction, gpointer data)
{
  SbFingerprinter *self = data;
  const SbMessage *reply = &transaction->reply;
  SbOp op = transaction->request.op;
  gboolean is_answered = transaction->outcome == SB_OUTCOME_ANSWERED && reply->op == op;
  guint n_marks = self->fingerprint.n_marks;
  gboolean goes_on = op == SB_OP_READ_ENCODER;

  if (transaction->outcome == SB_OUTCOME_ANSWERED && reply->foreign)
    return;
  if (is_answered && op == SB_OP_READ_ENCODER)
    sb_fingerprint_add (&self->fingerprint, SB_MARK_OFFSET,
                        sb_message_get (reply, SB_FIELD_ENCODER_OFFSET));
  else if (is_answered && op == SB_OP_READ_RAM && reads_rom (self))
    goes_on = self->speaks_protocol = has_data (reply);
  else if (is_answered && !reply->unknown_block)
    sb_fingerprint_add_block (&self->fingerprint, &self->motor,
                              op == SB_OP_READ_ROM ? SB_STORE_ROM : SB_STORE_RAM, reply);
  if (goes_on || self->fingerprint.n_marks > n_marks)
    read_next_gains (self);
}

void
sb_fingerprinter_start (SbFingerprinter *self, SbBus *bus, const SbMotor *motor)
{
  if (self->bus != NULL)
    sb_fingerprinter_finish (self);
  *self = (SbFingerprinter){ bus, *motor };
  if (!sb_motor_reports_serial (motor) && !submit (self, SB_OP_READ_ENCODER, 0))
    read_next_gains (self);
}

SbFingerprint
sb_fingerprinter_finish (SbFingerprinter *self)
{
  sb_bus_await (self->bus, &self->transaction);
  self->bus = NULL;
  return self->fingerprint;
}
