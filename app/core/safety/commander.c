#include "app/core/safety/commander.h"

#include "app/core/bus/parts.h"

struct SbCommander
{
  SbBus *bus;
  SbNode *node;
  const SbMotor *motor;
  SbMove move;
  SbTransaction transaction;
};

SbCommander *
sb_commander_new (SbNode *node)
{
  SbCommander *self = g_new (SbCommander, 1);

  *self = (SbCommander){ sb_node_get_bus (node), node, sb_node_get_motor (node) };
  return self;
}

void
sb_commander_begin (SbCommander *self, const SbMove *move)
{
  self->move = *move;
  sb_transactions_set_keeps_room (sb_bus_get_transactions (self->bus), TRUE);
  sb_node_apply (self->node, SB_INPUT_COMMAND);
}

void
sb_commander_set_target (SbCommander *self, double target)
{
  self->move.target = target;
}

void
sb_commander_end (SbCommander *self)
{
  sb_transactions_recall (sb_bus_get_transactions (self->bus), &self->transaction);
  sb_commander_report (self);
}

void
sb_commander_report (SbCommander *self)
{
  const SbMove *move = &self->move;
  gboolean in_force = sb_device_is_commanded (&self->motor->device);
  SbReasons reasons =
      in_force ? sb_move_explain (move, self->motor) : *SB_REASONS ("command-ended");
  SbEvent event = sb_event_make (SB_EVENT_COMMAND, self->motor, &reasons);

  event.parameter = sb_mode_get_name (move->motion.mode);
  event.new_value = in_force ? move->motion.target : NAN;
  event.channel = move->channel;
  event.target = in_force && move->motion.window_deg == 0 ? move->target : NAN;
  sb_bus_report (self->bus, &event);
}

const SbMove *
sb_commander_get_move (const SbCommander *self)
{
  return sb_device_is_commanded (&self->motor->device) ? &self->move : NULL;
}

const SbMove *
sb_commander_get_last_move (const SbCommander *self)
{
  return &self->move;
}

SbOutcome
sb_commander_send (SbCommander *self, const SbMessage *request, gint64 *time_us)
{
  SbTransaction *transaction = &self->transaction;

  sb_node_prepare (self->node, transaction, request, SB_PRIORITY_JOB);
  sb_transactions_submit (sb_bus_get_transactions (self->bus), transaction, NULL);
  sb_bus_await (self->bus, transaction);
  *time_us =
      transaction->outcome == SB_OUTCOME_ANSWERED
          ? transaction->reply_frame.time_us
          : transaction->frame.time_us + (gint64) sb_bus_get_traffic (self->bus)->round_trip_us;
  return transaction->outcome;
}
