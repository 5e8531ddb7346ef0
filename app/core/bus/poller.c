/* Keeps reading each motor at the chosen rate. Only reads are sent from here. */
#include "app/core/bus/bus-private.h"

#define POLL_TIMEOUT_US 30000
#define STATUS_PERIOD_US 200000
#define MISSES_UNTIL_SILENT 6
#define SILENT_AFTER_US 60000
/* A CAN queue has room for seven tries. The last of them is put off to outlast a brown-out, but on
 * a slow link not so far that the motor would be given up first. */
#define BACKOFF_SPAN_US 250000
#define LAST_BACKOFF 4
#define QUICK_TRIES 4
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

/* Whatever the user's time-out, a motor that may be moving is asked again as soon as a reply is
 * most likely lost. */
static gint64
choose_timeout_us (const SbNode *node, gboolean watches)
{
  static const guint8 backoffs[] = { 1, 1, 1, 2, 5, 24 };
  guint n_misses = node->tracking.n_misses;
  gint64 patience_us = sb_transactions_get_patience_us (&node->bus->transactions);
  gint64 left_us = node->tracking.silent_us + BACKOFF_SPAN_US - sb_bus_now_us (node->bus);

  if (!watches)
    return sb_bus_choose_timeout_us (node->bus, POLL_TIMEOUT_US);
  if (sb_device_is_halting (&node->motor.device))
    return patience_us + (n_misses < QUICK_TRIES ? 0 : POLL_TIMEOUT_US);
  if (n_misses >= G_N_ELEMENTS (backoffs))
    return LAST_BACKOFF * patience_us;
  return CLAMP (left_us, patience_us, patience_us * backoffs[n_misses]);
}

void
sb_node_prepare (SbNode *self,
                 SbTransaction *transaction,
                 const SbMessage *request,
                 SbPriority priority)
{
  const SbDevice *device = &self->motor.device;
  gboolean watches = device->armed || sb_device_is_halting (device);

  *transaction = (SbTransaction){ self->motor.dialect,
                                  *request,
                                  self->motor.handle,
                                  priority,
                                  choose_timeout_us (self, watches),
                                  .expects_silence = device->calibrating,
                                  .watches = watches,
                                  .spaced = self->tracking.n_misses > 0 && watches,
                                  .done = transaction->done,
                                  .data = self };
  transaction->request.motor_id = self->motor.id;
}

static void
on_done (SbTransaction *transaction, gpointer data)
{
  SbNode *node = data;
  SbPolling *self = &node->polling;
  gint64 now_us = sb_bus_now_us (node->bus);

  if (transaction->outcome == SB_OUTCOME_ANSWERED)
    return;
  sb_sampler_flush (&node->sampler);
  if (node->bus->wire.link == NULL || node->motor.device.calibrating)
    return;
  if (transaction->outcome == SB_OUTCOME_NOT_SENT)
    self->due_us = now_us + UNSENT_PAUSE_US;
  else if (node->motor.device.armed)
    self->due_us = now_us;
  if (++self->n_misses >= MISSES_UNTIL_SILENT &&
      now_us - node->tracking.heard_us >= SILENT_AFTER_US &&
      node->motor.presence <= SB_PRESENCE_SILENT)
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
      (self->transaction.request.op != SB_OP_READ_STATUS || self->status_due_us == 0))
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
  /* The stopper's readings need their angles too. */
  gboolean is_idle =
      get_rate_hz (node) == 0 && !(wants_angle && sb_device_is_halting (&node->motor.device));
  SbMessage request;

  if (is_idle || bus->scanning || bus->wire.link == NULL ||
      node->motor.presence > SB_PRESENCE_SILENT || sb_transaction_is_busy (&self->transaction))
    return SB_FOREVER;
  if (!wants_angle && now_us < self->due_us)
    return self->due_us;

  self->transaction.done = on_done;
  request = (SbMessage){ wants_angle ? SB_OP_READ_ANGLE : choose_read (node, now_us) };
  /* The angle belongs with the sample before it, so it does not queue behind other motors. */
  sb_node_prepare (node, &self->transaction, &request,
                   wants_angle ? SB_PRIORITY_JOB : SB_PRIORITY_POLL);
  sb_transactions_submit (&node->bus->transactions, &self->transaction, NULL);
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
      sb_bus_await (node->bus, &self->transaction);
    }
  while (sb_device_is_commanded (&node->motor.device) &&
         node->motor.presence == SB_PRESENCE_ANSWERING &&
         self->transaction.outcome == SB_OUTCOME_ANSWERED &&
         sb_sampler_wants_angle (&node->sampler));
}
