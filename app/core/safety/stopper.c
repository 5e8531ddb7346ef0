/* Stops a motor. An acknowledgement proves nothing, so the order is repeated, with a reading
 * after each, until the readings show the motor at rest. */
#include "app/core/bus/bus-private.h"

#include <glib/gi18n.h>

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
#define ALARM_AFTER_US 3000000

static gboolean
is_braking (const SbStopping *self)
{
  return self->order.op == SB_OP_SPEED;
}

static void
set_order (SbStopping *self, const SbMessage *order, gint64 now_us)
{
  self->order = *order;
  self->order_is_next = TRUE;
  self->due_us = now_us;
  self->n_orders = 0;
  self->review_us = now_us + (is_braking (self) ? BRAKING_REVIEW_PERIOD_US : REVIEW_PERIOD_US);
}

static void
let_go (SbNode *node)
{
  set_order (&node->stopping, &(SbMessage){ sb_motor_get_stop (&node->motor) },
             sb_bus_now_us (node->bus));
}

static void
on_reading (SbNode *node)
{
  SbStopping *self = &node->stopping;
  const SbEstimator *estimator = &node->tracking.estimator;

  if (isnan (self->review_dps))
    self->review_dps = fabs (estimator->speed_dps);
  if (is_braking (self))
    {
      if (copysign (1, node->driving.move.target) * estimator->speed_dps <= BRAKED_DPS)
        let_go (node);
      return;
    }
  if (self->n_orders < ORDERS_NEEDED ||
      sb_estimator_classify_rest (estimator, self->obeyed_us, SB_REST_US) != SB_REST_STILL)
    return;

  sb_node_apply (node, SB_INPUT_REST);
  if (node->motor.presence == SB_PRESENCE_SHARED)
    sb_bus_log (node->bus, SB_EVENT_STOPPED, node->motor.handle,
                _ ("one of the two motors on this ID reads as stopped; look at the other."));
  else
    sb_bus_log (node->bus, SB_EVENT_STOPPED, node->motor.handle, _ ("stopped."));
}

static gint64
get_round_us (const SbNode *node)
{
  if (is_braking (&node->stopping))
    return BRAKING_ROUND_US;
  /* One that answers again may be seen to rest. */
  return node->motor.device.state == SB_DEVICE_ALARM && node->tracking.n_misses > ORDERS_NEEDED
             ? ALARMED_ROUND_US
             : ROUND_US;
}

static void
on_done (SbTransaction *transaction, gpointer data)
{
  SbNode *node = data;
  SbStopping *self = &node->stopping;
  gboolean answered = transaction->outcome == SB_OUTCOME_ANSWERED && !transaction->reply.foreign;
  gint64 now_us = sb_bus_now_us (node->bus);

  if (!sb_device_is_halting (&node->motor.device))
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
    self->due_us = now_us + get_round_us (node);
  if (answered)
    on_reading (node);
}

static void
begin (SbNode *node, const SbMessage *order)
{
  SbStopping *self = &node->stopping;
  gint64 now_us = sb_bus_now_us (node->bus);
  gboolean was_commanded = sb_device_is_commanded (&node->motor.device);

  sb_transactions_withdraw (&node->bus->transactions, &self->transaction);
  *self = (SbStopping){
    .transaction.done = on_done,
    .began_us = now_us,
    .obeyed_us = SB_FOREVER,
    .review_dps = NAN,
    .creep_dps = INFINITY,
  };
  set_order (self, order, now_us);
  sb_node_apply (node, SB_INPUT_STOP);
  if (!was_commanded)
    return;
  sb_transactions_recall (&node->bus->transactions, &node->driving.transaction);
  sb_supervisor_report_command (node);
}

void
sb_stopper_begin (SbNode *node)
{
  const SbDevice *device = &node->motor.device;

  /* Asking again hurries the next order along, but puts off neither the review nor the alarm. */
  if (sb_device_is_halting (device) && is_braking (&node->stopping))
    {
      sb_transactions_recall (&node->bus->transactions, &node->stopping.transaction);
      let_go (node);
    }
  else if (sb_device_is_halting (device))
    node->stopping.due_us = 0;
  else if (node->motor.presence <= SB_PRESENCE_SHARED || device->driven)
    begin (node, &(SbMessage){ sb_motor_get_stop (&node->motor) });
}

void
sb_stopper_brake (SbNode *node)
{
  SbMessage order = sb_move_get_brake (&node->motor);

  /* With replies being lost, a CAN queue may have room for no more than the stop. */
  if (node->tracking.n_misses > ORDERS_NEEDED)
    sb_stopper_begin (node);
  else
    begin (node, &order);
}

void
sb_stopper_on_gone (SbNode *node)
{
  /* One that we never moved, and that rested until it was unplugged, needs no more stops. */
  if (!node->motor.device.driven &&
      sb_estimator_classify_rest (&node->tracking.estimator, 0, SB_REST_US) == SB_REST_STILL &&
      sb_node_apply (node, SB_INPUT_REST))
    sb_transactions_recall (&node->bus->transactions, &node->stopping.transaction);
}

/* NAN without a reading of late. */
static double
get_speed_dps (const SbNode *node, gint64 now_us)
{
  const SbEstimator *estimator = &node->tracking.estimator;

  return now_us - estimator->time_us < REVIEW_PERIOD_US
             ? fabs (sb_estimator_get_mean_dps (estimator))
             : NAN;
}

static gboolean
is_slowing (SbNode *node, double speed_dps, gint64 now_us)
{
  SbStopping *self = &node->stopping;
  const SbEstimator *estimator = &node->tracking.estimator;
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
review (SbNode *node, gint64 now_us)
{
  SbStopping *self = &node->stopping;
  double speed_dps = get_speed_dps (node, now_us);
  gboolean slowing = is_slowing (node, speed_dps, now_us);

  self->review_dps = speed_dps;
  self->review_us = now_us + (is_braking (self) ? BRAKING_REVIEW_PERIOD_US : REVIEW_PERIOD_US);
  if (slowing || self->order.op == SB_OP_OFF)
    return;
  if (is_braking (self))
    {
      let_go (node);
      return;
    }
  set_order (self, &(SbMessage){ SB_OP_OFF }, now_us);
  sb_supervisor_disarm (node);
  sb_bus_log (node->bus, SB_EVENT_STOP_ESCALATED, node->motor.handle,
              _ ("not seen to slow down, so it is being switched off."));
}

static void
raise_alarm (SbNode *node, gint64 now_us)
{
  double speed_dps = get_speed_dps (node, now_us) / sb_motor_get_ratio (&node->motor);
  guint handle = node->motor.handle;

  sb_supervisor_disarm (node);
  sb_node_apply (node, SB_INPUT_ALARM);
  if (node->bus->wire.link == NULL)
    sb_bus_log (node->bus, SB_EVENT_STOP_UNCONFIRMED, handle,
                _ ("the link is lost, so the stop cannot reach it. Cut its power."));
  else if (isnan (speed_dps))
    sb_bus_log (node->bus, SB_EVENT_STOP_UNCONFIRMED, handle,
                _ ("no reading confirms that it has stopped. Cut its power."));
  else
    sb_bus_log (node->bus, SB_EVENT_STOP_UNCONFIRMED, handle,
                _ ("still turning at %.0f °/s. Cut its power."), speed_dps);
}

static void
submit (SbNode *node, const SbMessage *request, SbPriority priority)
{
  SbTransaction *transaction = &node->stopping.transaction;

  sb_node_prepare (node, transaction, request, priority);
  /* Only the first order of each motor goes in a burst. */
  transaction->spaced = priority != SB_PRIORITY_URGENT;
  sb_transactions_submit (&node->bus->transactions, transaction, NULL);
}

gint64
sb_stopper_tick (SbNode *node, gint64 now_us)
{
  SbStopping *self = &node->stopping;
  gboolean linked = node->bus->wire.link != NULL;

  if (!sb_device_is_halting (&node->motor.device))
    return SB_FOREVER;
  if (node->motor.device.state == SB_DEVICE_STOPPING &&
      (!linked || now_us >= self->began_us + ALARM_AFTER_US))
    raise_alarm (node, now_us);
  if (is_braking (self) && (!linked || node->tracking.n_misses > ORDERS_NEEDED ||
                            node->motor.device.state == SB_DEVICE_ALARM))
    sb_stopper_begin (node);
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
      submit (node, &(SbMessage){ sb_motor_get_motion_read (&node->motor) }, SB_PRIORITY_STOP);
      return SB_FOREVER;
    }
  if (now_us < self->due_us)
    return self->due_us;
  if (now_us >= self->review_us && self->n_orders >= ORDERS_NEEDED)
    review (node, now_us);
  submit (node, &self->order, self->n_orders == 0 ? SB_PRIORITY_URGENT : SB_PRIORITY_STOP);
  return SB_FOREVER;
}

/* Until when a stop is worth waiting for; 0 for none. */
static gint64
get_wait_us (const SbNode *node)
{
  const SbBus *bus = node->bus;

  if (node->motor.device.state != SB_DEVICE_ALARM)
    return node->motor.device.state == SB_DEVICE_STOPPING ? SB_FOREVER : 0;
  if (bus->wire.link == NULL)
    return bus->unlinked_us + SB_LINK_PATIENCE_S * G_USEC_PER_SEC;
  return node->stopping.began_us + ALARM_AFTER_US;
}

gboolean
sb_bus_await_stop (SbBus *self)
{
  /* However often the link comes and goes. */
  gint64 last_us =
      sb_bus_now_us (self) + 2 * (SB_LINK_PATIENCE_S * G_USEC_PER_SEC + ALARM_AFTER_US);

  if (self->stop_requested)
    sb_bus_turn (self, 0);
  for (;;)
    {
      gboolean confirmed = TRUE;
      gint64 end_us = 0;

      for (guint i = 0; i < self->nodes->len; i++)
        {
          confirmed &= !sb_device_is_halting (&sb_bus_get_motor (self, i + 1)->device);
          end_us = MAX (end_us, get_wait_us (self->nodes->pdata[i]));
        }
      end_us = MIN (end_us, last_us);
      if (sb_bus_now_us (self) >= end_us)
        return confirmed;
      sb_bus_turn (self, end_us);
    }
}
