/* The half of driving that never waits: it watches every motor, trips the armed one, and keeps
 * the guard told. */
#include "app/core/bus/bus-private.h"
#include "app/core/bus/drive.h"
#include "proto/fault.h"

#include <glib/gi18n.h>

#define BLIND_US 400000
#define WARNING_CLEARS_US 2000000
/* A little before the guard would act, so that no command can follow its stop. */
#define FROZEN_US ((SB_GUARD_PATIENCE_MS - 50) * 1000)

guint
sb_drive_get_armed (const SbBus *bus)
{
  return bus->armed != NULL ? bus->armed->motor.handle : 0;
}

void
sb_drive_set_focus (SbBus *bus, guint handle)
{
  bus->focus = handle;
  sb_bus_set_rate (bus, bus->rate_hz);
}

void
sb_bus_set_envelope (SbBus *self, guint handle, const SbEnvelope *envelope)
{
  SbNode *node = sb_bus_get_node (self, handle);

  node->motor.envelope = *envelope;
  node->driving.watch = (SbWatch){ 0 };
  sb_node_announce (node);
}

void
sb_supervisor_arm (SbNode *node)
{
  node->bus->armed = node;
  node->polling.due_us = 0;
  node->driving.watch = (SbWatch){ 0 };
  node->driving.trip[0] = '\0';
  node->driving.seen_us = sb_bus_now_us (node->bus);
  sb_node_apply (node, SB_INPUT_ARM);
  sb_bus_say (node->bus, SB_EVENT_ARMED, node->motor.handle, _ ("armed."));
}

static void
report (SbNode *node, SbEvent *event, const char *text)
{
  event->motor = node->motor.handle;
  sb_bus_tell (node->bus, event, text);
}

void
sb_supervisor_report_command (SbNode *node)
{
  const SbMove *move = &node->driving.move;
  gboolean in_force = sb_device_is_commanded (&node->motor.device);
  g_autofree char *text =
      in_force ? sb_move_describe (move, &node->motor) : g_strdup (_ ("its command has ended."));

  report (node,
          &(SbEvent){ .kind = SB_EVENT_COMMAND,
                      .parameter = sb_mode_get_name (move->motion.mode),
                      .old_value = NAN,
                      .new_value = in_force ? move->motion.target : NAN,
                      .channel = move->channel,
                      .target = in_force && move->motion.window_deg == 0 ? move->target : NAN },
          text);
}

void
sb_supervisor_disarm (SbNode *node)
{
  if (!sb_node_apply (node, SB_INPUT_DISARM))
    return;
  node->bus->armed = NULL;
  sb_bus_say (node->bus, SB_EVENT_DISARMED, node->motor.handle, _ ("disarmed."));
}

void
sb_drive_release (SbBus *bus, guint handle)
{
  SbNode *node = sb_bus_get_node (bus, handle);

  if (node->motor.device.driven && !node->motor.device.calibrating)
    sb_stopper_begin (node);
}

void
sb_drive_disarm (SbBus *bus, guint handle)
{
  sb_drive_release (bus, handle);
  sb_supervisor_disarm (sb_bus_get_node (bus, handle));
}

void
sb_drive_stop (SbBus *bus, guint handle)
{
  sb_stopper_begin (sb_bus_get_node (bus, handle));
  sb_supervisor_disarm (sb_bus_get_node (bus, handle));
}

static void
trip (SbNode *node, const char *reason, gboolean stops_undriven)
{
  g_strlcpy (node->driving.trip, reason, sizeof node->driving.trip);
  if (stops_undriven || node->motor.device.driven)
    {
      sb_stopper_begin (node);
      sb_bus_say (node->bus, SB_EVENT_TRIP, node->motor.handle, _ ("told to stop, because %s."),
                  reason);
    }
  else
    sb_bus_say (node->bus, SB_EVENT_TRIP, node->motor.handle, _ ("no longer armed, because %s."),
                reason);
  sb_supervisor_disarm (node);
}

void
sb_drive_trip (SbBus *bus, const char *reason)
{
  if (bus->armed != NULL)
    trip (bus->armed, reason, FALSE);
}

gboolean
sb_supervisor_tell_guard (SbBus *bus, gint64 now_us)
{
  sb_guard_clear_orders (&bus->guard);
  for (guint handle = 1; handle <= bus->nodes->len; handle++)
    if (sb_bus_get_motor (bus, handle)->device.driven)
      sb_guard_add_order (&bus->guard, &bus->wire, sb_bus_get_motor (bus, handle));
  if (sb_guard_tell (&bus->guard, now_us))
    return TRUE;
  sb_drive_trip (bus, _ ("the guard process is gone"));
  sb_guard_end (&bus->guard);
  return FALSE;
}

gboolean
sb_supervisor_begin (SbNode *node, const SbMove *move)
{
  SbDriving *self = &node->driving;

  self->move = *move;
  self->watch = (SbWatch){ 0 };
  sb_node_apply (node, SB_INPUT_COMMAND);
  return sb_supervisor_tell_guard (node->bus, sb_bus_now_us (node->bus));
}

void
sb_supervisor_see (SbNode *node, const SbSample *sample)
{
  SbDriving *self = &node->driving;
  const double *bounds = node->motor.envelope.bounds;
  gboolean needs_angle =
      !isnan (bounds[SB_BOUND_TRAVEL_MIN]) || !isnan (bounds[SB_BOUND_TRAVEL_MAX]) ||
      (sb_device_is_commanded (&node->motor.device) &&
       (self->move.channel == SB_CHANNEL_ANGLE || self->move.motion.window_deg > 0));
  g_autofree char *reason =
      sb_watch_judge (&self->watch, &node->motor,
                      sb_device_is_commanded (&node->motor.device) ? &self->move : NULL, sample);

  if (!needs_angle || !isnan (sample->values[SB_CHANNEL_ANGLE]))
    self->seen_us = sample->time_us;
  if (reason != NULL)
    self->outside_us = sample->time_us;

  if (reason != NULL && node->motor.device.armed)
    trip (node, reason, TRUE);
  else if (reason != NULL && !node->motor.outside && !sb_device_is_halting (&node->motor.device) &&
           !node->motor.device.calibrating)
    sb_bus_say (node->bus, SB_EVENT_WARNING, node->motor.handle,
                _ ("%s. It is only being watched, so it is sent nothing."), reason);
  if (node->motor.outside != (reason != NULL) &&
      (reason != NULL || sample->time_us - self->outside_us >= WARNING_CLEARS_US))
    {
      node->motor.outside = reason != NULL;
      sb_node_announce (node);
    }
}

SbMessage
sb_supervisor_make_cap_write (const SbNode *node, double raw)
{
  const SbSlot *slot =
      &sb_motor_get_parameter (&node->motor, SB_POSITION_SPEED)->slots[SB_STORE_RAM];
  SbMessage request = { SB_OP_WRITE_RAM, .motor_id = node->motor.id, .block = slot->block,
                        .payload_length = sizeof (gint16) };

  sb_number_write (slot->type, request.payload, raw);
  return request;
}

void
sb_supervisor_report_cap (SbNode *node, double old_raw, double raw)
{
  const SbParameter *parameter = sb_motor_get_parameter (&node->motor, SB_POSITION_SPEED);
  SbGearing gearing = sb_motor_get_gearing (&node->motor);
  SbEvent event = { .kind = SB_EVENT_WRITE,
                    .parameter = SB_POSITION_SPEED,
                    .store = "ram",
                    .result = node->driving.owes_cap ? "read-back" : "unverified",
                    .old_value = sb_parameter_to_value (parameter, &gearing, old_raw),
                    .new_value = sb_parameter_to_value (parameter, &gearing, raw) };
  g_autofree char *text =
      g_strdup_printf (node->driving.owes_cap ? _ ("%s in RAM is %.6g °/s for the move.")
                                              : _ ("%s in RAM is put back to %.6g °/s."),
                       SB_POSITION_SPEED, event.new_value);

  report (node, &event, text);
}

void
sb_supervisor_hear (SbNode *node, const SbMessage *reply)
{
  const SbParameter *parameter = NULL;

  /* A value that the user sets meanwhile is theirs to keep. */
  if (node->driving.owes_cap && reply->op == SB_OP_WRITE_RAM)
    parameter = sb_motor_get_parameter (&node->motor, SB_POSITION_SPEED);
  if (parameter != NULL && reply->block == parameter->slots[SB_STORE_RAM].block)
    node->driving.owes_cap = FALSE;
}

static void
on_cap_returned (SbExchange *exchange, gpointer data)
{
  SbNode *node = data;

  if (exchange->outcome == SB_OUTCOME_ANSWERED)
    sb_supervisor_report_cap (node, NAN, node->driving.owed_cap);
}

static void
return_cap (SbNode *node)
{
  SbDriving *self = &node->driving;

  if (!self->owes_cap || node->motor.device.armed || node->motor.device.driven ||
      sb_exchange_is_busy (&self->exchange))
    return;
  self->owes_cap = FALSE;
  self->exchange = (SbExchange){ node->motor.dialect,
                                 sb_supervisor_make_cap_write (node, self->owed_cap),
                                 node->motor.handle,
                                 SB_PRIORITY_JOB,
                                 sb_bus_choose_timeout_us (node->bus, BLIND_US),
                                 .done = on_cap_returned,
                                 .data = node };
  sb_exchanger_submit (&node->bus->exchanger, &self->exchange, NULL);
}

static void
check_armed (SbNode *node, gint64 now_us)
{
  SbBus *bus = node->bus;
  g_autofree char *faults = NULL;
  g_autofree char *reason = NULL;

  if (bus->wire.link == NULL)
    trip (node, _ ("the link was lost"), FALSE);
  else if (bus->guard.orders.n_stops > 0 && now_us - bus->guard.told_us > FROZEN_US)
    trip (node, _ ("this program was frozen"), FALSE);
  else if (node->motor.faults != 0)
    {
      faults = sb_faults_to_text (node->motor.faults);
      reason = g_strdup_printf (_ ("it reports a fault: %s"), faults);
      trip (node, reason, FALSE);
    }
  else if (now_us - node->driving.seen_us > MAX (BLIND_US, 3 * bus->timeout_us))
    trip (node, _ ("its readings have ceased"), FALSE);
}

gint64
sb_supervisor_tick (SbBus *bus, gint64 now_us)
{
  gint64 beat_us = bus->guard.told_us + SB_GUARD_BEAT_MS * 1000;
  guint n_driven = 0;

  if (bus->armed != NULL)
    check_armed (bus->armed, now_us);
  for (guint i = 0; i < bus->nodes->len; i++)
    {
      n_driven += ((SbNode *) bus->nodes->pdata[i])->motor.device.driven;
      return_cap (bus->nodes->pdata[i]);
    }

  /* Its copy of a dead port would keep the adapter from getting its old name back. */
  if (bus->wire.link == NULL)
    sb_guard_end (&bus->guard);
  if (bus->guard.pid != 0 &&
      (n_driven != bus->guard.orders.n_stops || (n_driven > 0 && now_us >= beat_us)))
    sb_supervisor_tell_guard (bus, now_us);
  return bus->guard.orders.n_stops > 0 ? bus->guard.told_us + SB_GUARD_BEAT_MS * 1000 : SB_FOREVER;
}
