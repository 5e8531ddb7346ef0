/* Makes the motors that another controller talks to into this bus's own. */

#include "app/core/bus/bus-private.h"
#include "app/core/bus/units.h"

#include <glib/gi18n.h>

#define TICK_US 100000
#define BENCH_PERIOD_US 20000

static void
prepare (SbMotor *motor, guint channel, gpointer data)
{
  const SbBus *bus = data;

  sb_bus_recall_motor (bus, motor);
  sb_profile_override (&motor->profile, &bus->overrides);
}

static void
on_motor (const SbMotor *motor, gpointer data)
{
  SbBus *bus = data;
  SbNode *node = motor->handle > bus->nodes->len ? sb_bus_add_node (bus, motor)
                                                 : sb_bus_get_node (bus, motor->handle);
  SbMotor old = node->motor;

  node->motor = *motor;
  /* The user may have edited it since. */
  if (g_str_equal (old.key, motor->key))
    node->motor.profile = old.profile;
  sb_node_announce (node);
}

static void
on_sample (const SbSample *sample, gpointer data)
{
  sb_bus_report_sample (data, sample);
}

static void
on_event (const SbEvent *event, gpointer data)
{
  SbEvent copy = *event;

  sb_bus_report (data, &copy);
}

static void
ignore_stray (const SbFrame *frame, gpointer data)
{
}

void
sb_bus_sniff (SbBus *self, SbIdSet ids, const SbProtocol *named, const SbProfile *overrides)
{
  static const SbObserver observer = { .sample = on_sample, .event = on_event, .motor = on_motor };

  g_return_if_fail (self->wire.is_mute && self->decoder == NULL);
  self->overrides = *overrides;
  /* No reply is late when none was asked for. */
  self->transactions.stray = ignore_stray;
  self->decoder = sb_decoder_new (&(SbDecoderOptions){
      sb_address_get_medium (&self->wire.address), named, ids, TRUE, prepare, &observer, self });
  /* The built-in bench would be silent without one. */
  if (self->wire.is_builtin)
    sb_sim_bench_set_other_controller (self->wire.bench, BENCH_PERIOD_US);
}

/* After a while, since the telling replies are often the rarer ones. */
static void
tell_doubts (SbBus *bus)
{
  SbIdSet doubtful = sb_decoder_list_doubtful (bus->decoder);
  SbIdSet lasting = doubtful & bus->doubts_seen & ~bus->doubts_told;

  for (guint handle = 1; handle <= bus->nodes->len; handle++)
    if (lasting & SB_ID_BIT (sb_bus_get_motor (bus, handle)->id))
      sb_bus_log (bus, SB_EVENT_WARNING, handle,
                  _ ("its traffic so far fits more than one protocol; %s is assumed."),
                  sb_bus_get_motor (bus, handle)->dialect.protocol->name);
  bus->doubts_told |= lasting;
  bus->doubts_seen = doubtful;
}

gint64
sb_listener_tick (SbBus *bus, gint64 now_us)
{
  if (bus->decoder == NULL)
    return SB_FOREVER;
  if (now_us >= bus->listened_us + TICK_US)
    {
      bus->listened_us = now_us;
      sb_decoder_tick (bus->decoder, now_us);
      tell_doubts (bus);
    }
  return bus->listened_us + TICK_US;
}
