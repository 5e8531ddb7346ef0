/* Stops a motor. An acknowledgement proves nothing, so the order is repeated, with a reading
 * after each, until the readings show the motor at rest. */
#include "app/core/bus/bus-private.h"

#include <glib/gi18n.h>

#define ROUND_US 40000
#define ALARMED_ROUND_US 250000
#define STILL_MAX_DPS 10
#define STILL_MAX_COUNTS 4
#define STILL_READINGS_NEEDED 2
/* A motor that sheds less of its speed than this between two reviews is switched off. */
#define REVIEW_PERIOD_US 400000
#define MIN_SLOWING 0.1
#define ALARM_AFTER_US 3000000

static void
hear_reading (SbNode *node, const SbMessage *reply)
{
  SbStopping *self = &node->stopping;
  double encoder = sb_message_get (reply, SB_FIELD_ENCODER);
  gboolean still;

  self->speed_dps = fabs (sb_message_get (reply, SB_FIELD_SPEED_DPS));
  still = isnan (self->speed_dps) ? fabs (encoder - self->encoder) <= STILL_MAX_COUNTS
                                  : self->speed_dps <= STILL_MAX_DPS;
  self->encoder = encoder;
  if (isnan (self->review_dps))
    self->review_dps = self->speed_dps;
  self->n_still = still ? self->n_still + 1 : 0;
  if (self->n_still < STILL_READINGS_NEEDED)
    return;

  sb_node_apply (node, SB_INPUT_REST);
  if (node->motor.presence == SB_PRESENCE_SHARED)
    sb_bus_say (node->bus, SB_EVENT_STOPPED, node->motor.handle,
                _ ("one of the two motors on this ID reads as stopped; look at the other."));
  else
    sb_bus_say (node->bus, SB_EVENT_STOPPED, node->motor.handle, _ ("stopped."));
}

static void
on_done (SbExchange *exchange, gpointer data)
{
  SbNode *node = data;
  SbStopping *self = &node->stopping;
  gboolean alarmed = node->motor.device.state == SB_DEVICE_ALARM;

  if (!sb_device_is_halting (&node->motor.device))
    return;
  self->order_is_next =
      sb_op_is_read (exchange->request.op) || exchange->outcome == SB_OUTCOME_NOT_SENT;
  if (!self->order_is_next)
    return;
  self->due_us = sb_bus_now_us (node->bus) + (alarmed ? ALARMED_ROUND_US : ROUND_US);
  if (exchange->outcome == SB_OUTCOME_ANSWERED)
    hear_reading (node, &exchange->reply);
  else
    self->speed_dps = NAN;
}

void
sb_stopper_begin (SbNode *node)
{
  SbStopping *self = &node->stopping;
  gint64 now_us = sb_bus_now_us (node->bus);
  gboolean was_commanded = sb_device_is_commanded (&node->motor.device);

  if (node->motor.presence > SB_PRESENCE_SHARED && !node->motor.device.driven)
    return;
  /* Asking again hurries the next order along, but puts off neither the review nor the alarm. */
  if (sb_device_is_halting (&node->motor.device))
    {
      self->due_us = now_us;
      return;
    }
  sb_exchanger_withdraw (&node->bus->exchanger, &self->exchange);
  *self = (SbStopping){
    .exchange = { .done = on_done, .data = node },
    .order = sb_motor_get_stop (&node->motor),
    .order_is_next = TRUE,
    .began_us = now_us,
    .encoder = NAN,
    .speed_dps = NAN,
    .review_us = now_us + REVIEW_PERIOD_US,
    .review_dps = NAN,
  };
  sb_node_apply (node, SB_INPUT_STOP);
  if (was_commanded)
    {
      sb_exchanger_recall (&node->bus->exchanger, &node->driving.exchange);
      sb_supervisor_report_command (node);
    }
}

static void
review (SbNode *node, gint64 now_us)
{
  SbStopping *self = &node->stopping;
  gboolean slowing = self->speed_dps < self->review_dps * (1 - MIN_SLOWING) || self->n_still > 0;

  if (!slowing && self->order != SB_OP_OFF)
    {
      self->order = SB_OP_OFF;
      sb_supervisor_disarm (node);
      sb_bus_say (node->bus, SB_EVENT_STOP_ESCALATED, node->motor.handle,
                  _ ("not seen to slow down, so it is being switched off."));
    }
  self->review_dps = self->speed_dps;
  self->review_us = now_us + REVIEW_PERIOD_US;
}

static void
raise_alarm (SbNode *node)
{
  double speed_dps = node->stopping.speed_dps / sb_motor_get_ratio (&node->motor);
  guint handle = node->motor.handle;

  sb_supervisor_disarm (node);
  sb_node_apply (node, SB_INPUT_ALARM);
  if (node->bus->wire.link == NULL)
    sb_bus_say (node->bus, SB_EVENT_STOP_UNCONFIRMED, handle,
                _ ("the link is lost, so the stop cannot reach it. Cut its power."));
  else if (isnan (speed_dps))
    sb_bus_say (node->bus, SB_EVENT_STOP_UNCONFIRMED, handle,
                _ ("no reading confirms that it has stopped. Cut its power."));
  else
    sb_bus_say (node->bus, SB_EVENT_STOP_UNCONFIRMED, handle,
                _ ("still turning at %.0f °/s. Cut its power."), speed_dps);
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
    raise_alarm (node);
  if (!linked)
    {
      /* The order is the first thing to go out when the link is back. */
      self->order_is_next = TRUE;
      self->n_orders = 0;
      self->due_us = 0;
      self->review_us = now_us + 2 * REVIEW_PERIOD_US;
      return SB_FOREVER;
    }
  if (sb_exchange_is_busy (&self->exchange))
    return SB_FOREVER;
  if (!self->order_is_next)
    {
      sb_node_submit (node, &self->exchange, sb_motor_get_motion_read (&node->motor),
                      SB_PRIORITY_STOP);
      return SB_FOREVER;
    }
  if (now_us < self->due_us)
    return self->due_us;

  if (now_us >= self->review_us && self->n_orders > 1)
    review (node, now_us);
  sb_node_submit (node, &self->exchange, self->order,
                  self->n_orders++ == 0 ? SB_PRIORITY_URGENT : SB_PRIORITY_STOP);
  return SB_FOREVER;
}

static gboolean
has_state (const SbBus *self, SbDeviceState state)
{
  for (guint i = 0; i < self->nodes->len; i++)
    if (sb_bus_get_motor (self, i + 1)->device.state == state)
      return TRUE;
  return FALSE;
}

gboolean
sb_bus_await_stop (SbBus *self)
{
  if (self->stop_requested)
    sb_bus_turn (self, 0);
  while (has_state (self, SB_DEVICE_STOPPING))
    sb_bus_turn (self, SB_FOREVER);
  return !has_state (self, SB_DEVICE_ALARM);
}
