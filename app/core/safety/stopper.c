#include "app/core/safety/stopper.h"

#include "app/core/bus/parts.h"

#define ROUND_US 40000
#define BRAKING_ROUND_US 10000
#define ALARMED_ROUND_US 250000
/* A command can lag by a frame. */
#define ORDERS_NEEDED 2
/* Of a motor that never acknowledges one. Otherwise a shaft that is blocked could read as at rest
 * while it is still being driven. */
#define UNANSWERED_ORDERS_NEEDED 12
/* A motor that sheds less of its speed than this between two reviews gets the next harder order. */
#define MIN_SLOWING 0.1
#define REVIEW_PERIOD_US 400000
#define BRAKING_REVIEW_PERIOD_US 150000
#define BRAKED_DPS 20

struct SbStopper
{
  SbBus *bus;
  SbNode *node;
  const SbMotor *motor;
  const SbEstimator *estimator;
  SbCommander *commander;

  SbTransaction transaction;
  SbMessage order; /* a speed of 0, stop, or off */
  gboolean order_is_next;
  gint64 began_us;
  gint64 due_us;
  guint n_orders;
  gint64 obeyed_us; /* from when readings count; SB_FOREVER until an order has arrived */
  gint64 review_us;
  double review_dps; /* the speed at the last review; NAN without a reading */
  double creep_dps;  /* the same by the encoder; infinite unless it was creeping */
};

SbStopper *
sb_stopper_new (SbNode *node, const SbEstimator *estimator, SbCommander *commander)
{
  SbStopper *self = g_new (SbStopper, 1);

  *self =
      (SbStopper){ sb_node_get_bus (node), node, sb_node_get_motor (node), estimator, commander };
  return self;
}

static gboolean
is_braking (const SbStopper *self)
{
  return self->order.op == SB_OP_SPEED;
}

static void
set_order (SbStopper *self, const SbMessage *order, gint64 now_us)
{
  self->order = *order;
  self->order_is_next = TRUE;
  self->due_us = now_us;
  self->n_orders = 0;
  self->review_us = now_us + (is_braking (self) ? BRAKING_REVIEW_PERIOD_US : REVIEW_PERIOD_US);
}

static void
let_go (SbStopper *self)
{
  set_order (self, &(SbMessage){ sb_motor_get_stop (self->motor) }, sb_bus_now_us (self->bus));
}

static void
on_reading (SbStopper *self)
{
  const SbEstimator *estimator = self->estimator;

  if (isnan (self->review_dps))
    self->review_dps = fabs (estimator->speed_dps);
  if (is_braking (self))
    {
      if (copysign (1, sb_commander_get_last_move (self->commander)->target) *
              estimator->speed_dps <=
          BRAKED_DPS)
        let_go (self);
      return;
    }
  if (self->n_orders < ORDERS_NEEDED ||
      sb_estimator_classify_rest (estimator, self->obeyed_us, SB_REST_US) != SB_REST_STILL)
    return;

  g_debug ("Motor %u: at rest %" G_GINT64_FORMAT " ms into its stop, after %u orders",
           self->motor->id, (sb_bus_now_us (self->bus) - self->began_us) / 1000, self->n_orders);
  sb_node_apply (self->node, SB_INPUT_REST);
  if (self->motor->presence == SB_PRESENCE_SHARED)
    sb_bus_log (self->bus, SB_EVENT_STOPPED, self->motor->handle,
                SB_REASONS ("one-of-two-stopped"));
  else
    sb_bus_log (self->bus, SB_EVENT_STOPPED, self->motor->handle, SB_REASONS ("stopped"));
}

static gint64
get_round_us (const SbStopper *self)
{
  if (is_braking (self))
    return BRAKING_ROUND_US;
  /* One that answers again may be seen to rest. */
  return self->motor->device.state == SB_DEVICE_ALARM &&
                 sb_node_count_misses (self->node) > ORDERS_NEEDED
             ? ALARMED_ROUND_US
             : ROUND_US;
}

static void
on_done (SbTransaction *transaction, gpointer data)
{
  SbStopper *self = data;
  gboolean answered = transaction->outcome == SB_OUTCOME_ANSWERED && !transaction->reply.foreign;
  gint64 now_us = sb_bus_now_us (self->bus);

  if (!sb_device_is_halting (&self->motor->device))
    return;
  if (transaction->outcome != SB_OUTCOME_NOT_SENT && !sb_op_is_read (transaction->request.op))
    {
      if (transaction->request.op != self->order.op)
        return;
      /* In a CAN queue that nothing empties, a second order is worth more than a read. */
      self->order_is_next = ++self->n_orders < ORDERS_NEEDED && !answered && !is_braking (self);
      if (!is_braking (self) && (answered || self->n_orders >= UNANSWERED_ORDERS_NEEDED))
        self->obeyed_us = MIN (self->obeyed_us, now_us);
      return;
    }

  self->order_is_next = TRUE;
  /* An order that may have been lost is not worth a whole round's wait. */
  if (self->obeyed_us != SB_FOREVER || self->n_orders > ORDERS_NEEDED || !transaction->was_sent)
    self->due_us = now_us + get_round_us (self);
  if (answered)
    on_reading (self);
}

static void
begin (SbStopper *self, const SbMessage *order)
{
  gint64 now_us = sb_bus_now_us (self->bus);
  gboolean was_commanded = sb_device_is_commanded (&self->motor->device);

  sb_transactions_withdraw (sb_bus_get_transactions (self->bus), &self->transaction);
  self->transaction = (SbTransaction){ .done = on_done, .data = self };
  self->began_us = now_us;
  self->obeyed_us = SB_FOREVER;
  self->review_dps = NAN;
  self->creep_dps = INFINITY;
  g_debug ("Motor %u: stop begins at %.0f deg/s%s", self->motor->id, self->estimator->speed_dps,
           order->op == SB_OP_SPEED ? ", braking first" : "");
  set_order (self, order, now_us);
  sb_node_apply (self->node, SB_INPUT_STOP);
  if (was_commanded)
    sb_commander_end (self->commander);
}

void
sb_stopper_begin (SbStopper *self)
{
  const SbDevice *device = &self->motor->device;

  /* Asking again hurries the next order along, but puts off neither the review nor the alarm. */
  if (sb_device_is_halting (device) && is_braking (self))
    {
      sb_transactions_recall (sb_bus_get_transactions (self->bus), &self->transaction);
      let_go (self);
    }
  else if (sb_device_is_halting (device))
    self->due_us = 0;
  else if (self->motor->presence <= SB_PRESENCE_SHARED || device->driven)
    begin (self, &(SbMessage){ sb_motor_get_stop (self->motor) });
}

void
sb_stopper_brake (SbStopper *self)
{
  SbMessage order = sb_move_get_brake (self->motor);

  /* With replies being lost, a CAN queue may have room for no more than the stop. */
  if (sb_node_count_misses (self->node) > ORDERS_NEEDED)
    sb_stopper_begin (self);
  else
    begin (self, &order);
}

void
sb_stopper_disarm (SbStopper *self)
{
  if (!sb_node_apply (self->node, SB_INPUT_DISARM))
    return;
  g_debug ("Motor %u disarmed", self->motor->id);
  sb_bus_log (self->bus, SB_EVENT_DISARMED, self->motor->handle, SB_REASONS ("disarmed"));
}

void
sb_stopper_recall (SbStopper *self)
{
  sb_transactions_recall (sb_bus_get_transactions (self->bus), &self->transaction);
}

void
sb_stopper_on_gone (SbStopper *self)
{
  /* One that we never moved, and that rested until it was unplugged, needs no more stops. */
  if (!self->motor->device.driven &&
      sb_estimator_classify_rest (self->estimator, 0, SB_REST_US) == SB_REST_STILL &&
      sb_node_apply (self->node, SB_INPUT_REST))
    sb_transactions_recall (sb_bus_get_transactions (self->bus), &self->transaction);
}

/* NAN without a reading of late. */
static double
get_speed_dps (const SbStopper *self, gint64 now_us)
{
  const SbEstimator *estimator = self->estimator;

  return now_us - estimator->time_us < REVIEW_PERIOD_US
             ? fabs (sb_estimator_get_mean_dps (estimator))
             : NAN;
}

static gboolean
is_slowing (SbStopper *self, double speed_dps, gint64 now_us)
{
  const SbEstimator *estimator = self->estimator;
  double old_creep_dps = self->creep_dps;

  self->creep_dps = INFINITY;
  if (now_us - estimator->time_us >= REVIEW_PERIOD_US)
    return FALSE;
  if (speed_dps > sb_estimator_get_noise_dps (estimator) + BRAKED_DPS)
    return speed_dps < self->review_dps * (1 - MIN_SLOWING);
  if (sb_estimator_classify_rest (estimator, 0, SB_REST_US) != SB_REST_TURNING)
    return TRUE;
  /* Too slow for the reported speed to tell, or it reports none. */
  self->creep_dps = sb_estimator_get_creep_dps (estimator);
  return isinf (old_creep_dps) ||
         (!isnan (speed_dps) && self->creep_dps < old_creep_dps * (1 - MIN_SLOWING));
}

static void
review (SbStopper *self, gint64 now_us)
{
  double speed_dps = get_speed_dps (self, now_us);
  gboolean slowing = is_slowing (self, speed_dps, now_us);

  self->review_dps = speed_dps;
  self->review_us = now_us + (is_braking (self) ? BRAKING_REVIEW_PERIOD_US : REVIEW_PERIOD_US);
  if (slowing || self->order.op == SB_OP_OFF)
    return;
  if (is_braking (self))
    {
      let_go (self);
      return;
    }
  g_debug ("Motor %u: stop escalates to off at %.0f deg/s", self->motor->id, speed_dps);
  set_order (self, &(SbMessage){ SB_OP_OFF }, now_us);
  sb_stopper_disarm (self);
  sb_bus_log (self->bus, SB_EVENT_STOP_ESCALATED, self->motor->handle, SB_REASONS ("escalated"));
}

static void
raise_alarm (SbStopper *self, gint64 now_us)
{
  double speed_dps = get_speed_dps (self, now_us) / sb_motor_get_ratio (self->motor);
  guint handle = self->motor->handle;

  sb_stopper_disarm (self);
  sb_node_apply (self->node, SB_INPUT_ALARM);
  g_debug ("Motor %u: stop unconfirmed, with %u misses in a row", self->motor->id,
           sb_node_count_misses (self->node));
  if (!sb_bus_is_linked (self->bus))
    sb_bus_log (self->bus, SB_EVENT_STOP_UNCONFIRMED, handle, SB_REASONS ("stop-unreachable"));
  else if (isnan (speed_dps))
    sb_bus_log (self->bus, SB_EVENT_STOP_UNCONFIRMED, handle, SB_REASONS ("stop-unconfirmed"));
  else
    sb_bus_log (self->bus, SB_EVENT_STOP_UNCONFIRMED, handle,
                SB_REASONS ("still-turning", { speed_dps }));
}

static void
submit (SbStopper *self, const SbMessage *request, SbPriority priority)
{
  SbTransaction *transaction = &self->transaction;

  sb_node_prepare (self->node, transaction, request, priority);
  transaction->routine = TRUE;
  /* Only the first order of each motor goes in a burst. */
  transaction->spaced = priority != SB_PRIORITY_URGENT;
  sb_transactions_submit (sb_bus_get_transactions (self->bus), transaction, NULL);
}

gint64
sb_stopper_tick (SbStopper *self, gint64 now_us)
{
  gboolean linked = sb_bus_is_linked (self->bus);

  if (!sb_device_is_halting (&self->motor->device))
    return SB_FOREVER;
  if (self->motor->device.state == SB_DEVICE_STOPPING &&
      (!linked || now_us >= self->began_us + SB_ALARM_AFTER_US))
    raise_alarm (self, now_us);
  if (is_braking (self) && (!linked || sb_node_count_misses (self->node) > ORDERS_NEEDED ||
                            self->motor->device.state == SB_DEVICE_ALARM))
    sb_stopper_begin (self);
  if (!linked)
    {
      /* The order is the first thing to go out when the link is back, and gets its full time. */
      set_order (self, &(SbMessage){ self->order.op }, now_us + REVIEW_PERIOD_US);
      self->due_us = 0;
      self->began_us = now_us;
      self->review_dps = NAN;
      return SB_FOREVER;
    }
  if (sb_transaction_is_busy (&self->transaction))
    return SB_FOREVER;

  if (!self->order_is_next)
    {
      submit (self, &(SbMessage){ sb_motor_get_motion_read (self->motor) }, SB_PRIORITY_STOP);
      return SB_FOREVER;
    }
  if (now_us < self->due_us)
    return self->due_us;
  if (now_us >= self->review_us && self->n_orders >= ORDERS_NEEDED)
    review (self, now_us);
  submit (self, &self->order, self->n_orders == 0 ? SB_PRIORITY_URGENT : SB_PRIORITY_STOP);
  return SB_FOREVER;
}

gint64
sb_stopper_get_wait_us (const SbStopper *self)
{

  if (self->motor->device.state != SB_DEVICE_ALARM)
    return self->motor->device.state == SB_DEVICE_STOPPING ? SB_FOREVER : 0;
  if (!sb_bus_is_linked (self->bus))
    return sb_bus_get_unlinked_us (self->bus) + SB_LINK_PATIENCE_S * G_USEC_PER_SEC;
  return self->began_us + SB_ALARM_AFTER_US;
}
