/* The half of driving that never waits: it watches every motor, trips the armed one, and keeps
 * the guard told. */
#include "app/core/bus/bus-private.h"
#include "app/core/safety/control.h"
#include "app/core/safety/travel.h"
#include "proto/fault.h"

#include <glib/gi18n.h>

#define BLIND_US 400000
#define BLIND_ROUND_TRIPS 6
/* Under a torque nothing bounds the speed. */
#define EFFORT_BLIND_US 100000
/* No drive restarts in less, and a test with such a hole in it is worthless. */
#define TEST_SILENCE_US 100000
#define LATE_REPLIES_US 25000
#define STALL_PATIENCE_US 2000000
#define LAPSE_US 100000
#define LAPSE_MIN_DPS 50
#define FORESIGHT_PERIOD_US 5000
#define WARNING_CLEARS_US 2000000
/* A little before the guard would act, so that no command can follow its stop. */
#define FROZEN_US ((SB_GUARD_PATIENCE_MS - 50) * 1000)

guint
sb_control_get_armed (const SbBus *bus)
{
  return bus->armed != NULL ? bus->armed->motor.handle : 0;
}

void
sb_control_set_focus (SbBus *bus, guint handle)
{
  bus->focus = handle;
  if (handle != 0)
    sb_bus_get_node (bus, handle)->tracking.longest = (SbSilence){ 0 };
  sb_bus_set_rate (bus, bus->rate_hz);
}

void
sb_bus_set_envelope (SbBus *self, guint handle, const SbEnvelope *envelope)
{
  SbNode *node = sb_bus_get_node (self, handle);

  node->motor.envelope = *envelope;
  sb_watch_forget_bounds (&node->driving.watch);
  sb_node_announce (node);
}

void
sb_supervisor_hold_off_suspend (SbBus *bus)
{
  g_autoptr (GError) error = NULL;

  /* Motors that live in this process sleep with it. */
  if (bus->suspend_lock != NULL || bus->wire.bench != NULL)
    return;
  bus->suspend_lock = sb_suspend_lock_new (&error);
  if (error != NULL)
    sb_bus_log (bus, SB_EVENT_WARNING, 0, "%s", error->message);
}

void
sb_supervisor_arm (SbNode *node)
{
  node->bus->armed = node;
  node->polling.due_us = 0;
  node->driving.watch = (SbWatch){ 0 };
  node->driving.trip[0] = '\0';
  node->driving.n_restarts = node->motor.device.n_restarts;
  node->driving.had_position = !node->motor.device.position_lost;
  node->driving.seen_us = sb_bus_now_us (node->bus);
  sb_node_apply (node, SB_INPUT_ARM);
  sb_bus_log (node->bus, SB_EVENT_ARMED, node->motor.handle, _ ("armed."));
}

void
sb_supervisor_report_command (SbNode *node)
{
  const SbMove *move = &node->driving.move;
  gboolean in_force = sb_device_is_commanded (&node->motor.device);
  g_autofree char *text =
      in_force ? sb_move_describe (move, &node->motor) : g_strdup (_ ("its command has ended."));

  sb_bus_emit (
      node->bus,
      &(SbEvent){ .kind = SB_EVENT_COMMAND,
                  .motor = node->motor.handle,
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
  sb_bus_log (node->bus, SB_EVENT_DISARMED, node->motor.handle, _ ("disarmed."));
}

void
sb_control_release (SbBus *bus, guint handle)
{
  SbNode *node = sb_bus_get_node (bus, handle);

  if (node->motor.device.driven && !node->motor.device.calibrating)
    sb_stopper_begin (node);
}

void
sb_control_disarm (SbBus *bus, guint handle)
{
  sb_control_release (bus, handle);
  sb_supervisor_disarm (sb_bus_get_node (bus, handle));
}

void
sb_control_stop (SbBus *bus, guint handle)
{
  sb_stopper_begin (sb_bus_get_node (bus, handle));
  sb_supervisor_disarm (sb_bus_get_node (bus, handle));
}

typedef enum
{
  TRIP_IF_DRIVEN = 0,
  TRIP_STOPS = 1 << 0,  /* whoever moved it */
  TRIP_BRAKES = 1 << 1, /* before the stop */
  TRIP_VAGUE = 1 << 2,  /* a restart may be behind it */
} TripFlags;

static void
trip (SbNode *node, const char *reason, TripFlags flags)
{
  sb_text_copy (node->driving.trip, reason, sizeof node->driving.trip);
  node->driving.trip_is_vague = (flags & TRIP_VAGUE) != 0;
  if ((flags & TRIP_STOPS) || node->motor.device.driven)
    {
      (flags & TRIP_BRAKES ? sb_stopper_brake : sb_stopper_begin) (node);
      sb_bus_log (node->bus, SB_EVENT_TRIP, node->motor.handle, _ ("told to stop, because %s."),
                  reason);
    }
  else
    sb_bus_log (node->bus, SB_EVENT_TRIP, node->motor.handle, _ ("no longer armed, because %s."),
                reason);
  sb_supervisor_disarm (node);
}

void
sb_control_trip (SbBus *bus, const char *reason)
{
  if (bus->armed != NULL)
    trip (bus->armed, reason, TRIP_IF_DRIVEN);
}

void
sb_supervisor_check_frozen (SbBus *bus)
{
  if (bus->guard.orders.n_stops > 0 && sb_bus_now_us (bus) - bus->guard.told_us > FROZEN_US)
    sb_control_trip (bus, _ ("this program was frozen"));
}

gboolean
sb_supervisor_notify_guard (SbBus *bus, gint64 now_us)
{
  sb_guard_clear_orders (&bus->guard);
  for (guint handle = 1; handle <= bus->nodes->len; handle++)
    if (sb_bus_get_motor (bus, handle)->device.driven)
      sb_guard_add_order (&bus->guard, &bus->wire, sb_bus_get_motor (bus, handle));
  if (sb_guard_notify (&bus->guard, now_us))
    return TRUE;
  sb_control_trip (bus, _ ("the guard process is gone"));
  sb_guard_end (&bus->guard);
  return FALSE;
}

gboolean
sb_supervisor_begin (SbNode *node, const SbMove *move)
{
  SbDriving *self = &node->driving;

  sb_transactions_recall (&node->bus->transactions, &node->stopping.transaction);
  self->move = *move;
  self->watch = (SbWatch){ 0 };
  node->bus->transactions.keeps_room = TRUE;
  sb_node_apply (node, SB_INPUT_COMMAND);
  return sb_supervisor_notify_guard (node->bus, sb_bus_now_us (node->bus));
}

static const SbMove *
get_move (const SbNode *node)
{
  return sb_device_is_commanded (&node->motor.device) ? &node->driving.move : NULL;
}

/* What a restart does to the readings is blamed on the restart. */
static gboolean
check_continuity (SbNode *node)
{
  const SbDevice *device = &node->motor.device;
  g_autofree char *reason = NULL;

  if (device->n_restarts != node->driving.n_restarts)
    {
      reason = sb_device_describe_restart (device);
      trip (node, reason, TRIP_IF_DRIVEN);
    }
  else if (device->position_lost && node->driving.had_position &&
           (sb_motor_lacks_position (&node->motor) || sb_device_is_commanded (device)))
    trip (node, _ ("it has lost count of its turns, and may have restarted"), TRIP_VAGUE);
  return device->armed;
}

void
sb_supervisor_see (SbNode *node, const SbSample *sample)
{
  SbDriving *self = &node->driving;
  const SbDevice *device = &node->motor.device;
  const SbMove *move = device->armed && check_continuity (node) ? get_move (node) : NULL;
  gboolean needs_angle =
      sb_motor_has_travel (&node->motor) ||
      (move != NULL && (move->channel == SB_CHANNEL_ANGLE || move->motion.window_deg > 0));
  g_autofree char *reason =
      sb_watch_classify (&self->watch, &node->motor, move, &node->tracking.estimator, sample);

  if (!needs_angle || !isnan (sample->values[SB_CHANNEL_ANGLE]))
    self->seen_us = sample->time_us;
  if (reason != NULL)
    self->outside_us = sample->time_us;

  if (reason != NULL && device->armed)
    trip (node, reason, TRIP_STOPS | TRIP_VAGUE);
  else if (reason != NULL && !node->motor.outside && !sb_device_is_halting (device) &&
           !device->calibrating)
    sb_bus_log (node->bus, SB_EVENT_WARNING, node->motor.handle,
                _ ("%s. It is only being watched, so it is sent nothing."), reason);
  else if (move != NULL && sb_watch_has_arrived (&self->watch, sample->time_us))
    sb_node_apply (node, SB_INPUT_ARRIVAL);

  if (node->motor.outside != (reason != NULL) &&
      (reason != NULL || sample->time_us - self->outside_us >= WARNING_CLEARS_US))
    {
      node->motor.outside = reason != NULL;
      sb_node_announce (node);
    }
}

static gboolean
is_blind (const SbNode *node, gint64 now_us)
{
  const SbTransactions *transactions = &node->bus->transactions;
  const SbMove *move = get_move (node);
  gboolean runs_free =
      move != NULL && move->channel == SB_CHANNEL_EFFORT && node->tracking.n_misses > 2;
  gint64 slowest_us = (gint64) (BLIND_ROUND_TRIPS * transactions->traffic.round_trip_us);

  return now_us - node->driving.seen_us > MAX (runs_free ? EFFORT_BLIND_US : BLIND_US, slowest_us);
}

/* Replies that come after all, however late, show that it was the adapter that paused. */
static gboolean
has_hole_in_test (SbNode *node, gint64 now_us)
{
  SbSilence silence = node->tracking.longest;

  if (node->bus->focus != node->motor.handle || silence.duration_us < TEST_SILENCE_US ||
      now_us - LATE_REPLIES_US < silence.ended_us)
    return FALSE;
  node->tracking.longest = (SbSilence){ 0 };
  return silence.was_unacknowledged ||
         node->bus->transactions.traffic.stale_by_id[node->motor.id - 1] - silence.n_stale <
             silence.n_misses / 2;
}

gint64
sb_supervisor_get_pending_us (const SbNode *node)
{
  return node->tracking.longest.duration_us >= TEST_SILENCE_US ? LATE_REPLIES_US : 0;
}

gboolean
sb_supervisor_sees_lapse (const SbNode *node)
{
  const SbMove *move = get_move (node);
  const SbWatch *watch = &node->driving.watch;

  return move != NULL && move->channel == SB_CHANNEL_SPEED &&
         fabs (move->target) >= LAPSE_MIN_DPS && watch->moved_us != watch->began_us &&
         sb_watch_is_stalled (watch, move, LAPSE_US) &&
         fabs (node->latest.values[SB_CHANNEL_EFFORT]) <= 1;
}

/* Between readings too, for the motor goes on while a reply is lost. */
static void
look_ahead (SbNode *node, const SbMove *move, gint64 now_us)
{
  const SbWatch *watch = &node->driving.watch;
  const SbEstimator *estimator = &node->tracking.estimator;
  gint64 delay_us = (gint64) node->bus->transactions.traffic.round_trip_us;
  g_autofree char *end =
      sb_watch_foresee_travel (watch, &node->motor, move, estimator, now_us + delay_us);
  g_autofree char *speed = sb_watch_foresee_speed (&node->motor, move, estimator, now_us);

  if (end != NULL)
    trip (node, end, TRIP_BRAKES);
  else if (speed != NULL && node->tracking.n_misses > 0)
    trip (node, speed, TRIP_IF_DRIVEN);
  /* A test may well try gains that are too weak to turn it. */
  else if (node->bus->focus == 0 && move->channel == SB_CHANNEL_SPEED &&
           sb_watch_is_stalled (watch, move, STALL_PATIENCE_US) &&
           sb_estimator_classify_rest (estimator, 0, SB_REST_US) == SB_REST_STILL)
    trip (node,
          sb_supervisor_sees_lapse (node) ? _ ("it has dropped its command, and may have restarted")
                                          : _ ("it does not turn"),
          TRIP_VAGUE);
}

static void
check_armed (SbNode *node, gint64 now_us)
{
  SbBus *bus = node->bus;
  g_autofree char *faults = NULL;
  g_autofree char *reason = NULL;

  if (!check_continuity (node))
    return;
  if (bus->wire.link == NULL)
    trip (node, _ ("the link was lost"), TRIP_IF_DRIVEN);
  else if (node->motor.faults != 0)
    {
      faults = sb_faults_to_text (node->motor.faults);
      reason = g_strdup_printf (_ ("it reports a fault: %s"), faults);
      trip (node, reason, TRIP_IF_DRIVEN);
    }
  else if (is_blind (node, now_us))
    trip (node, _ ("its readings have ceased, and it may have restarted"), TRIP_VAGUE);
  else if (has_hole_in_test (node, now_us))
    trip (node, _ ("it fell silent during the test, and may have restarted"), TRIP_VAGUE);
  else if (get_move (node) != NULL)
    look_ahead (node, get_move (node), now_us);
}

static gint64
keep_guard (SbBus *bus, gint64 now_us)
{
  guint n_driven = 0;

  for (guint handle = 1; handle <= bus->nodes->len; handle++)
    n_driven += sb_bus_get_motor (bus, handle)->device.driven;

  if (n_driven == 0 && bus->armed == NULL)
    g_clear_pointer (&bus->suspend_lock, sb_suspend_lock_free);

  /* Its copy of a dead port would keep the adapter from getting its old name back. */
  if (bus->wire.link == NULL)
    {
      bus->lacks_guard |= bus->guard.pid != 0;
      sb_guard_end (&bus->guard);
    }
  /* The first stop does not wait for it. */
  else if (bus->lacks_guard && bus->transactions.in_flight.length > 0)
    {
      bus->lacks_guard = FALSE;
      if (n_driven > 0)
        sb_guard_start (&bus->guard, &bus->wire, NULL);
    }

  if (bus->guard.pid != 0 &&
      (n_driven != bus->guard.orders.n_stops ||
       (n_driven > 0 && now_us >= bus->guard.told_us + SB_GUARD_BEAT_MS * 1000)))
    sb_supervisor_notify_guard (bus, now_us);
  return bus->guard.orders.n_stops > 0 ? bus->guard.told_us + SB_GUARD_BEAT_MS * 1000 : SB_FOREVER;
}

gint64
sb_supervisor_tick (SbBus *bus, gint64 now_us)
{
  gint64 beat_us;

  sb_supervisor_check_frozen (bus);
  if (bus->armed != NULL)
    check_armed (bus->armed, now_us);
  bus->transactions.keeps_room = bus->armed != NULL && get_move (bus->armed) != NULL;
  beat_us = keep_guard (bus, now_us);
  return bus->transactions.keeps_room ? MIN (beat_us, now_us + FORESIGHT_PERIOD_US) : beat_us;
}
