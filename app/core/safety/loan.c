/* Haitai's moves carry no speed cap, so its position speed is changed in RAM for them, and put back
 * afterwards. */
#include "app/core/bus/bus-private.h"
#include "app/core/safety/control.h"
#include "proto/error.h"

#include <glib/gi18n.h>

#define N_TRIES 8

static const SbParameter *
get_parameter (const SbNode *node)
{
  return sb_motor_get_parameter (&node->motor, SB_POSITION_SPEED);
}

static double
to_dps (const SbNode *node, double raw)
{
  SbGearing gearing = sb_motor_get_gearing (&node->motor);

  return sb_parameter_to_value (get_parameter (node), &gearing, raw);
}

static void
submit_write (SbNode *node, double raw)
{
  const SbRegister *reg = &get_parameter (node)->registers[SB_STORE_RAM];
  SbMessage request = { SB_OP_WRITE_RAM, .block = reg->block, .payload_length = sizeof (gint16) };

  sb_number_write (reg->type, request.payload, raw);
  sb_node_prepare (node, &node->loan.transaction, &request, SB_PRIORITY_JOB);
  sb_transactions_submit (&node->bus->transactions, &node->loan.transaction, NULL);
}

static void
report (SbNode *node, double old_raw, double raw)
{
  SbEvent event = { .kind = SB_EVENT_WRITE,
                    .motor = node->motor.handle,
                    .parameter = SB_POSITION_SPEED,
                    .store = "ram",
                    .result = "read-back",
                    .old_value = to_dps (node, old_raw),
                    .new_value = to_dps (node, raw) };
  g_autofree char *text =
      g_strdup_printf (node->loan.is_owed ? _ ("%s in RAM is %.6g °/s for the move.")
                                          : _ ("%s in RAM is put back to %.6g °/s."),
                       SB_POSITION_SPEED, event.new_value);

  sb_bus_emit (node->bus, &event, text);
}

gboolean
sb_loan_take (SbNode *node, const SbMove *move, GError **error)
{
  const SbParameter *parameter = get_parameter (node);
  SbLoan *self = &node->loan;
  double present;
  double wanted;
  double found;

  if (move->cap_dps == 0 || parameter == NULL)
    return TRUE;
  sb_bus_await (node->bus, &self->transaction);
  found = present = sb_node_read_ram (node, parameter);
  wanted = CLAMP (floor (move->cap_dps * parameter->counts_per_unit), 1, parameter->max);
  if ((move->motion.cap_dps == 0 || move->motion.cap_only_lowers) && present > 0)
    wanted = MIN (wanted, self->is_owed ? self->owed_raw : present);
  if (present == wanted)
    return TRUE;

  if (!isnan (present))
    *self = (SbLoan){ .is_owed = TRUE,
                      .owed_raw = self->is_owed ? self->owed_raw : present,
                      .n_restarts = node->motor.device.n_restarts };
  for (guint i = 0; i < N_TRIES && islessgreater (found, wanted) && node->motor.device.armed; i++)
    {
      submit_write (node, wanted);
      sb_bus_await (node->bus, &self->transaction);
      found = sb_node_read_ram (node, parameter);
    }
  if (found != wanted)
    {
      g_set_error_literal (error, SB_ERROR, SB_ERROR_FAILED,
                           _ ("The motor does not take the move’s speed cap, so it is not moved."));
      return FALSE;
    }
  report (node, present, wanted);
  return TRUE;
}

void
sb_loan_on_request (SbNode *node, const SbTransaction *transaction)
{
  /* A value that the user sets meanwhile is theirs to keep. */
  if (node->loan.is_owed && transaction != &node->loan.transaction &&
      transaction->request.op == SB_OP_WRITE_RAM &&
      transaction->request.block == get_parameter (node)->registers[SB_STORE_RAM].block)
    node->loan.is_owed = FALSE;
}

static void
warn (SbNode *node)
{
  node->loan.n_tries = N_TRIES + 1;
  sb_bus_log (node->bus, SB_EVENT_WARNING, node->motor.handle,
              _ ("%s in RAM could not be put back to %.6g °/s after the move. Set it again, or "
                 "cycle the power."),
              SB_POSITION_SPEED, to_dps (node, node->loan.owed_raw));
}

/* Each write is followed by a read, which alone settles the debt. */
static void
on_done (SbTransaction *transaction, gpointer data)
{
  SbNode *node = data;
  SbLoan *self = &node->loan;
  const SbRegister *reg = &get_parameter (node)->registers[SB_STORE_RAM];

  if (transaction->request.op == SB_OP_WRITE_RAM)
    {
      sb_node_prepare (node, transaction, &(SbMessage){ SB_OP_READ_RAM, .block = reg->block },
                       SB_PRIORITY_JOB);
      transaction->retries = 1;
      sb_transactions_submit (&node->bus->transactions, transaction, NULL);
    }
  else if (self->is_owed && transaction->outcome == SB_OUTCOME_ANSWERED &&
           sb_number_read (reg->type, transaction->reply.payload + reg->offset) == self->owed_raw)
    {
      self->is_owed = FALSE;
      report (node, NAN, self->owed_raw);
    }
}

void
sb_loan_tick (SbNode *node)
{
  SbLoan *self = &node->loan;
  const SbDevice *device = &node->motor.device;

  /* A restart has undone the loan. */
  self->is_owed &= self->n_restarts == device->n_restarts;
  if (!self->is_owed || device->state != SB_DEVICE_IDLE || self->n_tries > N_TRIES ||
      sb_transaction_is_busy (&self->transaction))
    return;
  if (self->n_tries++ == N_TRIES || node->motor.presence > SB_PRESENCE_SILENT)
    {
      warn (node);
      return;
    }
  self->transaction.done = on_done;
  submit_write (node, self->owed_raw);
}

void
sb_loan_settle (SbNode *node)
{
  SbLoan *self = &node->loan;

  for (sb_loan_tick (node); sb_transaction_is_busy (&self->transaction); sb_loan_tick (node))
    sb_bus_await (node->bus, &self->transaction);
  if (self->is_owed && self->n_tries <= N_TRIES)
    warn (node);
}

gboolean
sb_control_owes_setting (const SbBus *bus, guint handle)
{
  return sb_bus_get_node (bus, handle)->loan.is_owed;
}
