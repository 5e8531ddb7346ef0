/* One motor on a bus: whether it answers, and what each of its replies tells. */
#include "app/core/bus/bus-private.h"
#include "app/core/safety/control.h"

#include <glib/gi18n.h>

/* In a row. One stray frame on a poll or a stop is not taken for another device. */
#define FOREIGNERS_UNTIL_BELIEVED 3

static void
on_sample (const SbSample *sample, gpointer data)
{
  SbNode *node = data;

  node->latest = *sample;
  sb_bus_report_sample (node->bus, sample);
  sb_supervisor_see (node, sample);
}

SbNode *
sb_node_new (SbBus *bus, const SbMotor *motor)
{
  SbNode *self = g_new0 (SbNode, 1);

  self->bus = bus;
  self->motor = *motor;
  sb_sampler_init (&self->sampler, on_sample, self);
  sb_tracking_init (self);
  return self;
}

gboolean
sb_node_apply (SbNode *self, SbDeviceInput input)
{
  if (!sb_device_apply (&self->motor.device, input))
    return FALSE;
  sb_node_announce (self);
  return TRUE;
}

void
sb_node_set_presence (SbNode *self, SbPresence presence)
{
  SbPresence old = self->motor.presence;
  guint handle = self->motor.handle;

  if (presence == old)
    return;
  self->motor.presence = presence;
  if (presence > SB_PRESENCE_SILENT && self->motor.device.armed)
    sb_control_trip (self->bus, _ ("another device answers on its ID"));
  if (presence == SB_PRESENCE_GONE)
    sb_stopper_on_gone (self);
  sb_node_announce (self);

  if (presence == SB_PRESENCE_SILENT)
    sb_bus_log (self->bus, SB_EVENT_MOTOR_SILENT, handle,
                _ ("no longer answers; check its power and wiring."));
  else if (presence == SB_PRESENCE_FOREIGN)
    sb_bus_log (self->bus, SB_EVENT_MOTOR_SILENT, handle,
                _ ("an unsupported device now answers on its ID; scan again."));
  else if (presence == SB_PRESENCE_ANSWERING && old == SB_PRESENCE_SILENT)
    sb_bus_log (self->bus, SB_EVENT_MOTOR_BACK, handle, _ ("answers again."));
}

static void
classify_presence (SbNode *self, const SbTransaction *transaction)
{
  const SbMessage *reply = &transaction->reply;
  gboolean is_routine =
      transaction == &self->polling.transaction || transaction == &self->stopping.transaction;

  self->tracking.n_foreigners = transaction->met_foreigner ? self->tracking.n_foreigners + 1 : 0;
  if (self->tracking.n_foreigners >= FOREIGNERS_UNTIL_BELIEVED ||
      (reply->foreign && (reply->op == SB_OP_READ_STATUS || !is_routine)))
    sb_node_set_presence (self, SB_PRESENCE_FOREIGN);
  else if (self->motor.presence == SB_PRESENCE_SILENT && !reply->foreign)
    sb_node_set_presence (self, SB_PRESENCE_ANSWERING);
}

void
sb_node_on_reply (SbNode *self, SbTransaction *transaction)
{
  SbMessage *reply = &transaction->reply;
  SbMotor *motor = &self->motor;
  guint old_faults = motor->faults;
  gboolean changed;

  sb_supervisor_check_frozen (self->bus);
  classify_presence (self, transaction);
  if (reply->foreign)
    return;
  /* A stop goes on whatever the presence, and needs these readings. */
  sb_tracking_on_reply (self, reply, transaction->reply_frame.time_us);
  if (motor->presence != SB_PRESENCE_ANSWERING)
    return;

  self->polling.n_misses = 0;
  sb_sampler_on_reply (&self->sampler, motor, reply, transaction->reply_frame.time_us);
  changed = (reply->traits & ~motor->dialect.traits) != 0 ||
            self->sampler.bits != motor->measured_encoder_bits;
  motor->dialect.traits |= reply->traits;
  motor->measured_encoder_bits = self->sampler.bits;
  changed |= sb_motor_on_status (motor, reply);
  if (motor->faults != old_faults)
    {
      SbEvent event = sb_motor_make_faults_event (motor);

      sb_bus_report (self->bus, &event);
    }
  if (changed)
    sb_node_announce (self);
}
