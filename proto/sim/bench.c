#include "proto/sim/bench.h"

#include "proto/error.h"
#include "proto/sim/adapter.h"
#include "proto/sim/bench-private.h"

#include <glib/gi18n.h>
#include <sys/eventfd.h>

/* Above every serial number that a kind and an ID make. */
#define SERIAL_STEP 1000003

SbSimBench *
sb_sim_bench_new (SbMedium medium, guint32 seed)
{
  SbSimBench *self = g_new0 (SbSimBench, 1);

  self->references = 1;
  pthread_mutex_init (&self->mutex, NULL);
  sb_sim_wire_init (&self->wire, medium, seed);
  self->ports = g_ptr_array_new ();
  return self;
}

SbSimBench *
sb_sim_bench_ref (SbSimBench *self)
{
  g_atomic_int_inc (&self->references);
  return self;
}

void
sb_sim_bench_unref (SbSimBench *self)
{
  if (!g_atomic_int_dec_and_test (&self->references))
    return;
  g_ptr_array_unref (self->ports);
  sb_sim_wire_clear (&self->wire);
  pthread_mutex_destroy (&self->mutex);
  g_free (self);
}

SbSimWire *
sb_sim_bench_lock (SbSimBench *self)
{
  pthread_mutex_lock (&self->mutex);
  if (self->clock != NULL)
    sb_sim_wire_run_until (&self->wire, sb_clock_now_us (self->clock) + self->wire.clock_lead_us);
  return &self->wire;
}

void
sb_sim_bench_unlock (SbSimBench *self)
{
  pthread_mutex_unlock (&self->mutex);
}

gboolean
sb_sim_bench_open_port (SbSimBench *self, SbSimPort *port, SbClock *clock, GError **error)
{
  if (self->unplugged)
    {
      g_set_error_literal (error, SB_ERROR, SB_ERROR_NOT_FOUND,
                           _ ("The simulated adapter is unplugged; plug it in again"));
      return FALSE;
    }
  if (self->clock != NULL && self->clock != clock)
    {
      g_set_error_literal (error, SB_ERROR, SB_ERROR_BUSY,
                           _ ("The simulated bench is in use; close its other connection"));
      return FALSE;
    }

  if (self->clock == NULL)
    self->wire.clock_lead_us = self->wire.now_us - sb_clock_now_us (clock);
  self->clock = clock;
  g_ptr_array_add (self->ports, port);
  sb_sim_wire_attach (&self->wire, &port->tap);
  sb_sim_adapter_inherit_queue (&self->wire, &port->tap);
  return TRUE;
}

void
sb_sim_bench_close_port (SbSimBench *self, SbSimPort *port)
{
  port->lost = TRUE;
  sb_sim_wire_detach (&self->wire, &port->tap);
  g_ptr_array_remove (self->ports, port);
  if (self->ports->len == 0)
    self->clock = NULL;
}

void
sb_sim_bench_wake_ports (SbSimBench *self)
{
  for (guint i = 0; i < self->ports->len; i++)
    {
      SbSimPort *port = self->ports->pdata[i];

      if (port->waiting && port->wakes_clock)
        sb_clock_wake (self->clock);
      else if (port->waiting)
        eventfd_write (port->wake_fd, 1);
      port->waiting = FALSE;
    }
}

SbMedium
sb_sim_bench_get_medium (const SbSimBench *self)
{
  return self->wire.medium;
}

static gboolean
has_serial (const GPtrArray *motors, guint32 serial)
{
  for (guint i = 0; i < motors->len; i++)
    if (((const SbSimMotor *) motors->pdata[i])->serial == serial)
      return TRUE;
  return FALSE;
}

SbSimMotor *
sb_sim_bench_add (SbSimBench *self, guint id, const char *kind, GError **error)
{
  const SbSimKind *found = sb_sim_kind_find (kind, error);
  SbSimMotor *motor;
  SbSimWire *wire;

  if (found == NULL)
    return NULL;
  if (!sb_id_range_has (found->firmware->ids, id))
    {
      g_set_error (error, SB_ERROR, SB_ERROR_REFUSED, _ ("%u is not a motor ID; use %d to %d"), id,
                   found->firmware->ids.min, found->firmware->ids.max);
      return NULL;
    }
  if (found->firmware->medium != self->wire.medium)
    {
      g_set_error (
          error, SB_ERROR, SB_ERROR_REFUSED,
          _ ("“%s” cannot be added to this bench; CAN and RS485 motors need separate benches"),
          kind);
      return NULL;
    }

  wire = sb_sim_bench_lock (self);
  motor = sb_sim_drive_new (found, id, &wire->now_us, g_rand_int (wire->random));
  motor->bench = self;
  motor->losses = wire->losses;
  while (has_serial (wire->motors, motor->serial) || has_serial (wire->unplugged, motor->serial))
    motor->serial += SERIAL_STEP;
  g_ptr_array_add (wire->motors, motor);
  sb_sim_bench_wake_ports (self);
  sb_sim_bench_unlock (self);
  return motor;
}

SbSimMotor *
sb_sim_bench_get_motor (SbSimBench *self, guint id)
{
  GPtrArray *motors = sb_sim_bench_lock (self)->motors;
  SbSimMotor *found = NULL;

  for (guint i = 0; i < motors->len && found == NULL; i++)
    if (sb_sim_drive_get_id (motors->pdata[i]) == id)
      found = motors->pdata[i];
  sb_sim_bench_unlock (self);
  return found;
}

GPtrArray *
sb_sim_bench_list_motors (SbSimBench *self)
{
  GPtrArray *motors = g_ptr_array_new ();

  g_ptr_array_extend (motors, sb_sim_bench_lock (self)->motors, NULL, NULL);
  sb_sim_bench_unlock (self);
  return motors;
}

gboolean
sb_sim_bench_set_bitrate (SbSimBench *self, guint bitrate)
{
  g_autoptr (GPtrArray) motors = sb_sim_bench_list_motors (self);
  gboolean all_have_it = TRUE;

  for (guint i = 0; i < motors->len; i++)
    all_have_it &= sb_sim_motor_set_bitrate (motors->pdata[i], bitrate);
  return all_have_it;
}

void
sb_sim_bench_run_for (SbSimBench *self, gint64 duration_us)
{
  SbSimWire *wire = sb_sim_bench_lock (self);

  sb_sim_wire_run_until (wire, wire->now_us + duration_us);
  wire->clock_lead_us += duration_us;
  sb_sim_bench_wake_ports (self);
  sb_sim_bench_unlock (self);
}

void
sb_sim_bench_set_latency (SbSimBench *self, gint64 latency_us)
{
  sb_sim_bench_lock (self)->latency_us = latency_us;
  sb_sim_bench_unlock (self);
}

void
sb_sim_bench_set_frame_time (SbSimBench *self, gint64 frame_us)
{
  sb_sim_bench_lock (self)->frame_us = frame_us;
  sb_sim_bench_unlock (self);
}

void
sb_sim_bench_set_echo (SbSimBench *self, gboolean echo)
{
  sb_sim_bench_lock (self)->echo = echo;
  sb_sim_bench_unlock (self);
}

void
sb_sim_bench_set_collisions (SbSimBench *self, gboolean collisions)
{
  sb_sim_bench_lock (self)->collisions = collisions;
  sb_sim_bench_unlock (self);
}

void
sb_sim_bench_set_reply_faults (SbSimBench *self, const SbSimReplyFaults *faults)
{
  sb_sim_bench_lock (self)->reply_faults = *faults;
  sb_sim_bench_unlock (self);
}

void
sb_sim_bench_set_request_loss (SbSimBench *self, double chance)
{
  sb_sim_bench_lock (self)->request_loss = chance;
  sb_sim_bench_unlock (self);
}

void
sb_sim_bench_lose (SbSimBench *self, const SbSimLoss *loss)
{
  g_array_append_vals (sb_sim_bench_lock (self)->losses, loss, 1);
  sb_sim_bench_unlock (self);
}

guint
sb_sim_bench_clear_losses (SbSimBench *self)
{
  GArray *losses = sb_sim_bench_lock (self)->losses;
  guint n_left = 0;

  for (guint i = 0; i < losses->len; i++)
    n_left += g_array_index (losses, SbSimLoss, i).count;
  g_array_set_size (losses, 0);
  sb_sim_bench_unlock (self);
  return n_left;
}

void
sb_sim_bench_set_transmit_buffers (SbSimBench *self, guint n_buffers)
{
  g_return_if_fail (self->wire.medium == SB_MEDIUM_CAN || n_buffers == 0);

  sb_sim_bench_lock (self)->n_buffers = n_buffers;
  sb_sim_bench_unlock (self);
}

void
sb_sim_bench_set_can_queue (SbSimBench *self, guint n_frames)
{
  g_return_if_fail (self->wire.medium == SB_MEDIUM_CAN || n_frames == 0);

  sb_sim_bench_lock (self)->queue_frames = n_frames;
  sb_sim_bench_wake_ports (self);
  sb_sim_bench_unlock (self);
}

void
sb_sim_bench_plan_bus_off (SbSimBench *self, gint64 delay_us, gint64 duration_us)
{
  SbSimWire *wire;

  g_return_if_fail (self->wire.medium == SB_MEDIUM_CAN || duration_us == 0);

  wire = sb_sim_bench_lock (self);
  wire->bus_on_us = wire->now_us;
  wire->bus_off_us = duration_us > 0 ? wire->now_us + delay_us : SB_FOREVER;
  wire->planned_bus_on_us =
      duration_us == SB_FOREVER ? SB_FOREVER : wire->now_us + delay_us + duration_us;
  sb_sim_bench_wake_ports (self);
  sb_sim_bench_unlock (self);
}

void
sb_sim_bench_unplug (SbSimBench *self)
{
  g_queue_clear_full (&sb_sim_bench_lock (self)->leftovers.outbox, g_free);
  self->unplugged = TRUE;
  sb_sim_bench_wake_ports (self);
  while (self->ports->len > 0)
    sb_sim_bench_close_port (self, self->ports->pdata[0]);
  sb_sim_bench_unlock (self);
}

void
sb_sim_bench_replug (SbSimBench *self)
{
  sb_sim_bench_lock (self);
  self->unplugged = FALSE;
  sb_sim_bench_unlock (self);
}

void
sb_sim_bench_inject (SbSimBench *self, const SbFrame *frame)
{
  SbSimWire *wire = sb_sim_bench_lock (self);

  sb_sim_wire_send (wire, &wire->stranger, frame);
  sb_sim_bench_wake_ports (self);
  sb_sim_bench_unlock (self);
}

void
sb_sim_bench_set_other_controller (SbSimBench *self, gint64 period_us)
{
  SbSimWire *wire = sb_sim_bench_lock (self);

  wire->poll_period_us = period_us;
  wire->next_poll_us = wire->now_us;
  sb_sim_bench_wake_ports (self);
  sb_sim_bench_unlock (self);
}

static GArray *
new_log (void)
{
  return g_array_new (FALSE, FALSE, sizeof (SbFrame));
}

void
sb_sim_bench_start_log (SbSimBench *self)
{
  SbSimWire *wire = sb_sim_bench_lock (self);

  if (wire->log == NULL)
    wire->log = new_log ();
  sb_sim_bench_unlock (self);
}

GArray *
sb_sim_bench_take_log (SbSimBench *self)
{
  SbSimWire *wire = sb_sim_bench_lock (self);
  GArray *log = wire->log;

  if (log != NULL)
    wire->log = new_log ();
  sb_sim_bench_unlock (self);
  return log != NULL ? log : new_log ();
}
