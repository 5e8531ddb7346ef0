#include "app/core/safety/loan.h"

#include "app/core/bus/parts.h"
#include "proto/error.h"

#include <glib/gi18n.h>

#define N_TRIES 8

struct SbLoan
{
  SbBus *bus;
  SbNode *node;
  const SbMotor *motor;
  SbTransaction transaction;
  gboolean is_owed;
  double owed_raw; /* the drive's own position speed */
  guint n_restarts;
  guint n_tries;
};

SbLoan *
sb_loan_new (SbNode *node)
{
  SbLoan *self = g_new (SbLoan, 1);

  *self = (SbLoan){ sb_node_get_bus (node), node, sb_node_get_motor (node), { .data = self } };
  return self;
}

gboolean
sb_loan_is_owed (const SbLoan *self)
{
  return self->is_owed;
}

static const SbParameter *
get_parameter (const SbLoan *self)
{
  return sb_motor_get_parameter (self->motor, SB_POSITION_SPEED);
}

static double
to_dps (const SbLoan *self, double raw)
{
  SbGearing gearing = sb_motor_get_gearing (self->motor);

  return sb_parameter_to_value (get_parameter (self), &gearing, raw);
}

static void
submit_write (SbLoan *self, double raw)
{
  const SbRegister *reg = &get_parameter (self)->registers[SB_STORE_RAM];
  SbMessage request = { SB_OP_WRITE_RAM, .block = reg->block, .payload_length = sizeof (gint16) };

  sb_number_write (reg->type, request.payload, raw);
  sb_node_prepare (self->node, &self->transaction, &request, SB_PRIORITY_JOB);
  sb_transactions_submit (sb_bus_get_transactions (self->bus), &self->transaction, NULL);
}

static void
report (SbLoan *self, double old_raw, double raw)
{
  double speed_dps = to_dps (self, raw);
  SbEvent event = sb_event_make (SB_EVENT_WRITE, self->motor,
                                 SB_REASONS (self->is_owed ? "cap-lent" : "cap-returned",
                                             { speed_dps }, { SB_POSITION_SPEED }));

  event.parameter = SB_POSITION_SPEED;
  event.store = "ram";
  event.result = "read-back";
  event.old_value = to_dps (self, old_raw);
  event.new_value = speed_dps;
  sb_bus_report (self->bus, &event);
}

gboolean
sb_loan_take (SbLoan *self, const SbMove *move, GError **error)
{
  const SbParameter *parameter = get_parameter (self);
  double present;
  double wanted;
  double found;

  if (move->cap_dps == 0 || parameter == NULL)
    return TRUE;
  sb_bus_await (self->bus, &self->transaction);
  found = present = sb_node_read_ram (self->node, parameter);
  wanted = CLAMP (floor (move->cap_dps * parameter->counts_per_unit), 1, parameter->max);
  if ((move->motion.cap_dps == 0 || move->motion.cap_only_lowers) && present > 0)
    wanted = MIN (wanted, self->is_owed ? self->owed_raw : present);
  if (present == wanted)
    return TRUE;

  if (!isnan (present))
    {
      self->owed_raw = self->is_owed ? self->owed_raw : present;
      self->is_owed = TRUE;
      self->n_restarts = self->motor->device.n_restarts;
      self->n_tries = 0;
      self->transaction.done = NULL;
    }
  for (guint i = 0; i < N_TRIES && islessgreater (found, wanted) && self->motor->device.armed; i++)
    {
      submit_write (self, wanted);
      sb_bus_await (self->bus, &self->transaction);
      found = sb_node_read_ram (self->node, parameter);
    }
  if (found != wanted)
    {
      g_set_error_literal (
          error, SB_ERROR, SB_ERROR_FAILED,
          _ ("The motor did not accept the move’s speed cap, so it was not moved."));
      return FALSE;
    }
  report (self, present, wanted);
  return TRUE;
}

void
sb_loan_on_request (SbLoan *self, const SbTransaction *transaction)
{
  /* A value that the user sets meanwhile is theirs to keep. */
  if (self->is_owed && transaction != &self->transaction &&
      transaction->request.op == SB_OP_WRITE_RAM &&
      transaction->request.block == get_parameter (self)->registers[SB_STORE_RAM].block)
    self->is_owed = FALSE;
}

static void
warn (SbLoan *self)
{
  self->n_tries = N_TRIES + 1;
  sb_bus_log (self->bus, SB_EVENT_WARNING, self->motor->handle,
              SB_REASONS ("cap-left", { to_dps (self, self->owed_raw) }, { SB_POSITION_SPEED }));
}

/* Each write is followed by a read, which alone settles the debt. */
static void
on_done (SbTransaction *transaction, gpointer data)
{
  SbLoan *self = data;
  const SbRegister *reg = &get_parameter (self)->registers[SB_STORE_RAM];

  if (transaction->request.op == SB_OP_WRITE_RAM)
    {
      sb_node_prepare (self->node, transaction, &(SbMessage){ SB_OP_READ_RAM, .block = reg->block },
                       SB_PRIORITY_JOB);
      transaction->retries = 1;
      sb_transactions_submit (sb_bus_get_transactions (self->bus), transaction, NULL);
    }
  else if (self->is_owed && transaction->outcome == SB_OUTCOME_ANSWERED &&
           sb_number_read (reg->type, transaction->reply.payload + reg->offset) == self->owed_raw)
    {
      self->is_owed = FALSE;
      report (self, NAN, self->owed_raw);
    }
}

void
sb_loan_tick (SbLoan *self)
{
  const SbDevice *device = &self->motor->device;

  /* A restart has undone the loan. */
  self->is_owed &= self->n_restarts == device->n_restarts;
  if (!self->is_owed || device->state != SB_DEVICE_IDLE || self->n_tries > N_TRIES ||
      sb_transaction_is_busy (&self->transaction))
    return;
  if (self->n_tries++ == N_TRIES || self->motor->presence > SB_PRESENCE_SILENT)
    {
      warn (self);
      return;
    }
  self->transaction.done = on_done;
  submit_write (self, self->owed_raw);
}

void
sb_loan_settle (SbLoan *self)
{
  for (sb_loan_tick (self); sb_transaction_is_busy (&self->transaction); sb_loan_tick (self))
    sb_bus_await (self->bus, &self->transaction);
  if (self->is_owed && self->n_tries <= N_TRIES)
    warn (self);
}
