/* The half of driving that never waits. See control.c for the rest. */
#include "app/core/safety/supervisor.h"

#include "app/core/bus/hooks.h"
#include "app/core/bus/parts.h"
#include "app/core/safety/control.h"

#include <stdatomic.h>

#define FORESIGHT_PERIOD_US 5000

typedef struct
{
  SbBus *bus;
  GPtrArray *servos; /* by handle, from 1 */
  SbFailsafe *failsafe;
  atomic_bool stop_requested;
  guint n_stops;
} Supervisor;

static Supervisor *
get_supervisor (const SbBus *bus)
{
  return sb_bus_get_hooks (bus)->data;
}

const SbServo *
sb_bus_get_servo (const SbBus *bus, guint handle)
{
  const GPtrArray *servos = get_supervisor (bus)->servos;

  g_assert (handle >= 1 && handle <= servos->len);

  return servos->pdata[handle - 1];
}

static const SbServo *
get_servo (const Supervisor *self, const SbNode *node)
{
  return self->servos->pdata[sb_node_get_motor (node)->handle - 1];
}

SbFailsafe *
sb_bus_get_failsafe (const SbBus *bus)
{
  return get_supervisor (bus)->failsafe;
}

guint
sb_control_get_armed (const SbBus *bus)
{
  return sb_node_list_find_armed (sb_bus_get_nodes (bus));
}

void
sb_control_set_focus (SbBus *bus, guint handle)
{
  if (handle != 0)
    sb_monitor_begin_test (sb_bus_get_servo (bus, handle)->monitor);
  sb_poller_set_focus (sb_bus_get_poller (bus), handle);
}

void
sb_bus_set_envelope (SbBus *self, guint handle, const SbEnvelope *envelope)
{
  sb_monitor_on_envelope (sb_bus_get_servo (self, handle)->monitor);
  sb_node_set_envelope (sb_bus_get_node (self, handle), envelope);
}

gboolean
sb_control_owes_setting (const SbBus *bus, guint handle)
{
  return sb_loan_is_owed (sb_bus_get_servo (bus, handle)->loan);
}

void
sb_control_release (SbBus *bus, guint handle)
{
  const SbServo *servo = sb_bus_get_servo (bus, handle);

  if (servo->motor->device.driven && !servo->motor->device.calibrating)
    sb_stopper_begin (servo->stopper);
}

void
sb_control_disarm (SbBus *bus, guint handle)
{
  sb_control_release (bus, handle);
  sb_stopper_disarm (sb_bus_get_servo (bus, handle)->stopper);
}

void
sb_control_stop (SbBus *bus, guint handle)
{
  SbStopper *stopper = sb_bus_get_servo (bus, handle)->stopper;

  sb_stopper_begin (stopper);
  sb_stopper_disarm (stopper);
}

void
sb_control_trip (SbBus *bus, const SbReasons *cause)
{
  guint armed = sb_control_get_armed (bus);

  if (armed != 0)
    sb_monitor_trip (sb_bus_get_servo (bus, armed)->monitor, cause);
}

void
sb_bus_request_stop (SbBus *self)
{
  get_supervisor (self)->stop_requested = TRUE;
  sb_clock_wake (sb_bus_get_wire (self)->clock);
}

guint
sb_bus_count_begun_stops (const SbBus *bus)
{
  return get_supervisor (bus)->n_stops;
}

guint
sb_bus_count_stops (const SbBus *self)
{
  return sb_bus_count_begun_stops (self) + get_supervisor (self)->stop_requested;
}

gboolean
sb_bus_notify_guard (SbBus *bus)
{
  if (sb_failsafe_notify_guard (sb_bus_get_failsafe (bus), sb_bus_now_us (bus)))
    return TRUE;
  sb_control_trip (bus, SB_REASONS ("guard-gone"));
  return FALSE;
}

gboolean
sb_servo_begin (const SbServo *self, const SbMove *move)
{
  sb_stopper_recall (self->stopper);
  sb_monitor_on_command (self->monitor);
  sb_commander_begin (self->commander, move);
  return sb_bus_notify_guard (self->bus);
}

static void
check_frozen (Supervisor *self)
{
  if (sb_failsafe_was_frozen (self->failsafe))
    sb_control_trip (self->bus, SB_REASONS ("program-frozen"));
}

static void
stop_all (Supervisor *self)
{
  SbBus *bus = self->bus;

  if (sb_bus_get_wire (bus)->is_mute)
    {
      sb_bus_log (bus, SB_EVENT_WARNING, 0, SB_REASONS ("stop-unavailable"));
      return;
    }
  if (sb_bus_get_scan_mode (bus) != SB_SCAN_NONE)
    sb_bus_set_scan_mode (bus, SB_SCAN_STOPPING);
  self->n_stops++;
  g_debug ("STOP number %u, of %u motors", self->n_stops, self->servos->len);
  sb_bus_log (bus, SB_EVENT_STOP, 0, SB_REASONS ("stop"));
  for (guint handle = 1; handle <= self->servos->len; handle++)
    sb_control_stop (bus, handle);
}

static gint64
tick (gint64 now_us, gpointer data)
{
  Supervisor *self = data;
  gboolean is_commanded = FALSE;
  gint64 due_us;

  if (atomic_exchange (&self->stop_requested, FALSE))
    stop_all (self);
  check_frozen (self);
  for (guint i = 0; i < self->servos->len; i++)
    {
      const SbServo *servo = self->servos->pdata[i];

      if (servo->motor->device.armed)
        sb_monitor_tick (servo->monitor, now_us);
      is_commanded |= sb_device_is_commanded (&servo->motor->device);
    }
  sb_transactions_set_keeps_room (sb_bus_get_transactions (self->bus), is_commanded);
  if (!sb_failsafe_tick (self->failsafe, now_us))
    sb_control_trip (self->bus, SB_REASONS ("guard-gone"));
  due_us = sb_failsafe_get_due_us (self->failsafe);
  return is_commanded ? MIN (due_us, now_us + FORESIGHT_PERIOD_US) : due_us;
}

static gint64
tick_motor (SbNode *node, gint64 now_us, gpointer data)
{
  const SbServo *servo = get_servo (data, node);
  gint64 due_us = sb_stopper_tick (servo->stopper, now_us);

  sb_tracker_tick (servo->tracker);
  sb_loan_tick (servo->loan);
  return due_us;
}

static void
on_added (SbNode *node, gpointer data)
{
  Supervisor *self = data;
  SbServo *servo = g_new (SbServo, 1);

  *servo = (SbServo){ self->bus, node, sb_node_get_motor (node) };
  servo->tracker = sb_tracker_new (node);
  servo->estimator = sb_tracker_get_estimator (servo->tracker);
  servo->commander = sb_commander_new (node);
  servo->stopper = sb_stopper_new (node, servo->estimator, servo->commander);
  servo->monitor = sb_monitor_new (node, servo->estimator, servo->commander, servo->stopper);
  servo->loan = sb_loan_new (node);
  g_ptr_array_add (self->servos, servo);
}

static void
on_found (SbNode *node, const SbPositionRecord *stored, gpointer data)
{
  sb_tracker_set_stored (get_servo (data, node)->tracker, stored);
}

static void
free_servo (gpointer data)
{
  SbServo *servo = data;

  sb_tracker_save_behind (servo->tracker);
  g_free (servo->loan);
  g_free (servo->monitor);
  g_free (servo->stopper);
  g_free (servo->commander);
  g_free (servo->tracker);
  g_free (servo);
}

static void
on_presence_changed (SbNode *node, gpointer data)
{
  const SbServo *servo = get_servo (data, node);

  if (servo->motor->presence > SB_PRESENCE_SILENT && servo->motor->device.armed)
    sb_monitor_trip (servo->monitor, SB_REASONS ("id-taken"));
  if (servo->motor->presence == SB_PRESENCE_GONE)
    sb_stopper_on_gone (servo->stopper);
}

static void
on_request (SbNode *node, const SbTransaction *transaction, gpointer data)
{
  const SbServo *servo = get_servo (data, node);

  sb_tracker_on_request (servo->tracker, &transaction->request);
  sb_loan_on_request (servo->loan, transaction);
}

static void
on_reply (SbNode *node, SbMessage *reply, const SbSilence *silence, gpointer data)
{
  const SbServo *servo = get_servo (data, node);

  /* First, for the guard may have stopped the motor meanwhile. */
  check_frozen (data);
  sb_monitor_on_reply (servo->monitor, silence);
  sb_tracker_on_reply (servo->tracker, reply, silence);
}

static void
on_sample (SbNode *node, const SbSample *sample, gpointer data)
{
  sb_monitor_on_sample (get_servo (data, node)->monitor, sample);
}

static void
stop (SbNode *node, gpointer data)
{
  sb_stopper_begin (get_servo (data, node)->stopper);
}

static void
save_position (SbNode *node, gpointer data)
{
  sb_tracker_save_behind (get_servo (data, node)->tracker);
}

/* The guard's copy of the port would keep it locked. */
static void
release_link (gpointer data)
{
  Supervisor *self = data;

  sb_failsafe_end_guard (self->failsafe);
}

static void
free_supervisor (gpointer data)
{
  Supervisor *self = data;

  sb_failsafe_free (self->failsafe);
  g_ptr_array_unref (self->servos);
  g_free (self);
}

SbBus *
sb_bus_open (const SbBusOptions *options, SbClock *clock, GError **error)
{
  Supervisor *self = g_new0 (Supervisor, 1);
  const SbBusHooks hooks = {
    .tick = tick,
    .tick_motor = tick_motor,
    .added = on_added,
    .found = on_found,
    .presence_changed = on_presence_changed,
    .request = on_request,
    .reply = on_reply,
    .sample = on_sample,
    .stop = stop,
    .save_position = save_position,
    .release_link = release_link,
    .free = free_supervisor,
    .data = self,
  };

  self->bus = sb_bus_new (options, clock, &hooks, error);
  if (self->bus == NULL)
    {
      g_free (self);
      return NULL;
    }
  self->servos = g_ptr_array_new_with_free_func (free_servo);
  self->failsafe = sb_failsafe_new (self->bus);
  return self->bus;
}
