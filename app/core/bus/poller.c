/* Keeps reading each motor at the chosen rate. Only reads are sent from here. */
#include "app/core/bus/bus-private.h"

#define POLL_TIMEOUT_US 30000
#define STATUS_PERIOD_US 200000
#define MISSES_UNTIL_SILENT 3
/* On RS485 each try at a silent motor holds up the others. */
#define SILENT_PERIOD_US 300000
#define UNSENT_PAUSE_US 20000
#define ARMED_MIN_HZ 100
/* Seldom, so that the one reply that tells the result finds the line free. */
#define CALIBRATING_HZ 10
#define UNFOCUSED_MAX_HZ 5
#define STEERED_PAUSE_US 50000

static double
get_rate_hz (const SbNode *node)
{
  const SbBus *bus = node->bus;

  if (node->motor.device.calibrating)
    return CALIBRATING_HZ;
  if (bus->focus != 0)
    return bus->focus == node->motor.handle ? SB_RATE_MAX : MIN (bus->rate_hz, UNFOCUSED_MAX_HZ);
  return node->motor.device.armed ? MAX (bus->rate_hz, ARMED_MIN_HZ) : bus->rate_hz;
}

void
sb_node_submit (SbNode *self, SbExchange *exchange, SbOp op, SbPriority priority)
{
  exchange->dialect = self->motor.dialect;
  exchange->request = (SbMessage){ op, .motor_id = self->motor.id };
  exchange->motor = self->motor.handle;
  exchange->priority = priority;
  exchange->expects_silence = self->motor.device.calibrating;
  exchange->timeout_us = sb_bus_choose_timeout_us (self->bus, POLL_TIMEOUT_US);
  sb_exchanger_submit (&self->bus->exchanger, exchange, NULL);
}

static void
on_done (SbExchange *exchange, gpointer data)
{
  SbNode *node = data;
  SbPolling *self = &node->polling;
  gint64 now_us = sb_bus_now_us (node->bus);

  if (exchange->outcome == SB_OUTCOME_ANSWERED)
    return;
  sb_sampler_flush (&node->sampler);
  if (node->bus->wire.link == NULL || node->motor.device.calibrating)
    return;
  if (exchange->outcome == SB_OUTCOME_NOT_SENT)
    self->due_us = now_us + UNSENT_PAUSE_US;
  if (++self->n_misses >= MISSES_UNTIL_SILENT && node->motor.presence <= SB_PRESENCE_SILENT)
    {
      sb_node_set_presence (node, SB_PRESENCE_SILENT);
      if (!node->motor.device.armed)
        self->due_us = now_us + SILENT_PERIOD_US;
      /* What comes back may be another device, which only the status shows. */
      self->status_due_us = 0;
    }
}

/* Nothing follows from a late start but that the next sample comes sooner, and never a burst. */
static void
schedule_next_sample (SbNode *node, gint64 now_us)
{
  SbPolling *self = &node->polling;
  gint64 period_us = (gint64) (G_USEC_PER_SEC / get_rate_hz (node));

  self->due_us = (self->due_us == 0 ? now_us : self->due_us) + period_us;
  self->due_us = MAX (self->due_us, now_us);
  self->read_phases = FALSE;
}

static SbOp
choose_read (SbNode *node, gint64 now_us)
{
  SbPolling *self = &node->polling;
  SbOp motion = sb_motor_get_motion_read (&node->motor);
  SbChannelInfo info;

  if (motion == SB_OP_READ_MOTION && now_us >= self->status_due_us &&
      (self->exchange.request.op != SB_OP_READ_STATUS || self->status_due_us == 0))
    {
      self->status_due_us = now_us + STATUS_PERIOD_US;
      return SB_OP_READ_STATUS;
    }
  if (node->bus->reads_phases && node->bus->focus == 0 && !self->read_phases &&
      sb_motor_describe_channel (&node->motor, SB_CHANNEL_PHASE_A, &info))
    {
      self->read_phases = TRUE;
      return SB_OP_READ_PHASES;
    }
  schedule_next_sample (node, now_us);
  return motion;
}

gint64
sb_poller_tick (SbNode *node, gint64 now_us)
{
  SbPolling *self = &node->polling;
  const SbBus *bus = node->bus;
  gboolean wants_angle = sb_sampler_wants_angle (&node->sampler);

  if (get_rate_hz (node) == 0 || bus->scanning || bus->wire.link == NULL ||
      node->motor.presence > SB_PRESENCE_SILENT || sb_exchange_is_busy (&self->exchange))
    return SB_FOREVER;
  if (!wants_angle && now_us < self->due_us)
    return self->due_us;

  self->exchange.done = on_done;
  self->exchange.data = node;
  self->exchange.hurries = node->motor.device.armed;
  /* The angle belongs with the sample before it, so it does not queue behind other motors. */
  if (wants_angle)
    sb_node_submit (node, &self->exchange, SB_OP_READ_ANGLE, SB_PRIORITY_JOB);
  else
    sb_node_submit (node, &self->exchange, choose_read (node, now_us), SB_PRIORITY_POLL);
  return SB_FOREVER;
}

void
sb_poller_make_way (SbNode *node)
{
  SbPolling *self = &node->polling;
  gint64 now_us = sb_bus_now_us (node->bus);

  do
    {
      self->due_us = now_us >= self->status_due_us ? now_us : now_us + STEERED_PAUSE_US;
      sb_poller_tick (node, now_us);
      self->due_us = now_us + STEERED_PAUSE_US;
      sb_bus_await (node->bus, &self->exchange);
    }
  while (sb_device_is_commanded (&node->motor.device) &&
         node->motor.presence == SB_PRESENCE_ANSWERING &&
         self->exchange.outcome == SB_OUTCOME_ANSWERED && sb_sampler_wants_angle (&node->sampler));
}
