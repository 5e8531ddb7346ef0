#include "app/core/bus/poller.h"

#include "app/core/bus/parts.h"

#define STATUS_PERIOD_US 200000
#define MISSES_UNTIL_SILENT 6
#define SILENT_AFTER_US 60000
/* On RS485 each try at a silent motor holds up the others. */
#define SILENT_PERIOD_US 300000
#define UNSENT_PAUSE_US 20000
#define ARMED_MIN_HZ 100
/* Seldom, so that the one reply that tells the result finds the line free. */
#define CALIBRATING_HZ 10
#define UNFOCUSED_MAX_HZ 5
#define STEERED_PAUSE_US 50000

struct SbPoller
{
  SbBus *bus;
  GPtrArray *polls; /* by handle, from 1 */
  double rate_hz;
  gboolean reads_phases;
  guint focus;
};

/* Of one motor. */
typedef struct
{
  const SbPoller *poller;
  SbBus *bus;
  SbNode *node;
  const SbMotor *motor;
  SbTransaction transaction;
  gint64 due_us;
  gint64 status_due_us;
  gboolean read_phases; /* for the sample to come */
  guint n_misses;
} Poll;

SbPoller *
sb_poller_new (SbBus *bus)
{
  SbPoller *self = g_new (SbPoller, 1);

  *self = (SbPoller){ bus, g_ptr_array_new_with_free_func (g_free) };
  return self;
}

void
sb_poller_free (SbPoller *self)
{
  g_ptr_array_unref (self->polls);
  g_free (self);
}

void
sb_poller_set_rate (SbPoller *self, double rate_hz)
{
  self->rate_hz = rate_hz;
  for (guint i = 0; i < self->polls->len; i++)
    ((Poll *) self->polls->pdata[i])->due_us = 0;
}

void
sb_poller_set_reads_phases (SbPoller *self, gboolean reads_phases)
{
  self->reads_phases = reads_phases;
}

void
sb_poller_set_focus (SbPoller *self, guint handle)
{
  self->focus = handle;
  sb_poller_set_rate (self, self->rate_hz);
}

guint
sb_poller_get_focus (const SbPoller *self)
{
  return self->focus;
}

static double
get_rate_hz (const Poll *self)
{
  const SbPoller *poller = self->poller;

  if (self->motor->device.calibrating)
    return CALIBRATING_HZ;
  if (poller->focus != 0)
    return poller->focus == self->motor->handle ? SB_RATE_MAX
                                                : MIN (poller->rate_hz, UNFOCUSED_MAX_HZ);
  return self->motor->device.armed ? MAX (poller->rate_hz, ARMED_MIN_HZ) : poller->rate_hz;
}

static void
on_done (SbTransaction *transaction, gpointer data)
{
  Poll *self = data;
  gint64 now_us = sb_bus_now_us (self->bus);

  if (transaction->outcome == SB_OUTCOME_ANSWERED)
    return;
  sb_node_flush_sample (self->node);
  if (!sb_bus_is_linked (self->bus) || self->motor->device.calibrating)
    return;
  if (transaction->outcome == SB_OUTCOME_NOT_SENT)
    self->due_us = now_us + UNSENT_PAUSE_US;
  else if (self->motor->device.armed)
    self->due_us = now_us;
  if (++self->n_misses >= MISSES_UNTIL_SILENT &&
      now_us - sb_node_get_replied_us (self->node) >= SILENT_AFTER_US &&
      self->motor->presence <= SB_PRESENCE_SILENT)
    {
      sb_node_set_presence (self->node, SB_PRESENCE_SILENT);
      if (!self->motor->device.armed)
        self->due_us = now_us + SILENT_PERIOD_US;
      /* What comes back may be another device, which only the status shows. */
      self->status_due_us = 0;
    }
}

/* Nothing follows from a late start but that the next sample comes sooner, and never a burst. */
static void
schedule_next_sample (Poll *self, gint64 now_us)
{
  gint64 period_us = (gint64) (G_USEC_PER_SEC / get_rate_hz (self));

  self->due_us = (self->due_us == 0 ? now_us : self->due_us) + period_us;
  self->due_us = MAX (self->due_us, now_us);
  self->read_phases = FALSE;
}

static SbOp
choose_read (Poll *self, gint64 now_us)
{
  SbOp motion = sb_motor_get_motion_read (self->motor);
  SbChannelInfo info;

  if (motion == SB_OP_READ_MOTION && now_us >= self->status_due_us &&
      (self->transaction.request.op != SB_OP_READ_STATUS || self->status_due_us == 0))
    {
      self->status_due_us = now_us + STATUS_PERIOD_US;
      return SB_OP_READ_STATUS;
    }
  if (self->poller->reads_phases && self->poller->focus == 0 && !self->read_phases &&
      sb_motor_describe_channel (self->motor, SB_CHANNEL_PHASE_A, &info))
    {
      self->read_phases = TRUE;
      return SB_OP_READ_PHASES;
    }
  schedule_next_sample (self, now_us);
  return motion;
}

static gint64
tick (Poll *self, gint64 now_us)
{

  gboolean wants_angle = sb_node_wants_angle (self->node);
  /* The stopper's readings need their angles too. */
  gboolean is_idle =
      get_rate_hz (self) == 0 && !(wants_angle && sb_device_is_halting (&self->motor->device));
  SbOp last_op = self->transaction.request.op;
  gboolean is_sequel;
  SbMessage request;

  if (is_idle || sb_bus_get_scan_mode (self->bus) != SB_SCAN_NONE ||
      !sb_bus_is_linked (self->bus) || self->motor->presence > SB_PRESENCE_SILENT ||
      sb_transaction_is_busy (&self->transaction))
    return SB_FOREVER;
  if (!wants_angle && now_us < self->due_us)
    return self->due_us;

  request = (SbMessage){ wants_angle ? SB_OP_READ_ANGLE : choose_read (self, now_us) };
  /* The angle belongs with the sample before it, so it does not queue behind other motors. Nor does
   * an armed motor's sample wait a second time, after the read that went ahead of it. */
  is_sequel = wants_angle || (self->motor->device.armed && request.op != SB_OP_READ_STATUS &&
                              (last_op == SB_OP_READ_STATUS || last_op == SB_OP_READ_PHASES));
  sb_node_prepare (self->node, &self->transaction, &request,
                   is_sequel ? SB_PRIORITY_JOB : SB_PRIORITY_POLL);
  self->transaction.routine = TRUE;
  sb_transactions_submit (sb_bus_get_transactions (self->bus), &self->transaction, NULL);
  return SB_FOREVER;
}

static Poll *
get_poll (SbPoller *self, const SbNode *node)
{
  guint handle = sb_node_get_motor (node)->handle;

  while (self->polls->len < handle)
    {
      SbNode *next = sb_bus_get_node (self->bus, self->polls->len + 1);
      Poll *poll = g_new (Poll, 1);

      *poll = (Poll){
        self, self->bus, next, sb_node_get_motor (next), { .done = on_done, .data = poll }
      };
      g_ptr_array_add (self->polls, poll);
    }
  return self->polls->pdata[handle - 1];
}

gint64
sb_poller_tick (SbPoller *self, SbNode *node, gint64 now_us)
{
  return tick (get_poll (self, node), now_us);
}

void
sb_poller_on_reply (SbPoller *self, SbNode *node)
{
  get_poll (self, node)->n_misses = 0;
}

void
sb_poller_hurry (SbPoller *self, SbNode *node)
{
  get_poll (self, node)->due_us = 0;
}

void
sb_poller_await (SbPoller *self, SbNode *node)
{
  sb_bus_await (self->bus, &get_poll (self, node)->transaction);
}

void
sb_poller_make_way (SbPoller *self, SbNode *node)
{
  Poll *poll = get_poll (self, node);
  gint64 now_us = sb_bus_now_us (self->bus);

  do
    {
      poll->due_us = now_us >= poll->status_due_us ? now_us : now_us + STEERED_PAUSE_US;
      tick (poll, now_us);
      poll->due_us = now_us + STEERED_PAUSE_US;
      sb_bus_await (self->bus, &poll->transaction);
    }
  while (sb_device_is_commanded (&poll->motor->device) &&
         poll->motor->presence == SB_PRESENCE_ANSWERING &&
         poll->transaction.outcome == SB_OUTCOME_ANSWERED && sb_node_wants_angle (node));
}
