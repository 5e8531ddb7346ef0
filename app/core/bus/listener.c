#include "app/core/bus/listener.h"

#include "app/core/bus/decoder.h"
#include "app/core/bus/parts.h"

#define TICK_US 100000
#define BENCH_PERIOD_US 20000

struct SbBusListener
{
  SbBus *bus;
  SbDecoder *decoder;
  SbProfile overrides;
  gint64 ticked_us;
  SbIdSet doubts_seen;
  SbIdSet doubts_logged;
};

static void
prepare (SbMotor *motor, guint interface, gpointer data)
{
  const SbBusListener *self = data;

  sb_units_recall (sb_bus_get_units (self->bus), motor);
  sb_profile_override (&motor->profile, &self->overrides);
}

static void
on_motor (const SbMotor *motor, gpointer data)
{
  const SbBusListener *self = data;
  SbNodeList *nodes = sb_bus_get_nodes (self->bus);

  if (motor->handle > sb_node_list_count (nodes))
    sb_node_list_add (nodes, motor);
  sb_node_update_sniffed (sb_node_list_get (nodes, motor->handle), motor);
}

static void
on_sample (const SbSample *sample, gpointer data)
{
  const SbBusListener *self = data;

  sb_observers_emit_sample (sb_bus_get_observers (self->bus), sample);
}

static void
on_event (const SbEvent *event, gpointer data)
{
  const SbBusListener *self = data;
  SbEvent copy = *event;

  sb_bus_report (self->bus, &copy);
}

static void
ignore_stray (const SbFrame *frame, gpointer data)
{
}

SbBusListener *
sb_bus_listener_new (SbBus *bus, SbIdSet ids, const SbProtocol *named, const SbProfile *overrides)
{
  static const SbObserver observer = { .sample = on_sample, .event = on_event, .motor = on_motor };
  SbBusListener *self = g_new0 (SbBusListener, 1);
  SbSimBench *bench = sb_bus_get_builtin_bench (bus);

  self->bus = bus;
  self->overrides = *overrides;
  self->decoder =
      sb_decoder_new (&(SbDecoderOptions){ sb_address_get_medium (sb_bus_get_address (bus)), named,
                                           ids, TRUE, prepare, &observer, self });
  /* No reply is late when none was asked for. */
  sb_transactions_set_stray (sb_bus_get_transactions (bus), ignore_stray, NULL);
  /* The built-in bench would be silent without one. */
  if (bench != NULL)
    sb_sim_bench_set_other_controller (bench, BENCH_PERIOD_US);
  return self;
}

void
sb_bus_listener_free (SbBusListener *self)
{
  sb_decoder_free (self->decoder);
  g_free (self);
}

void
sb_bus_listener_on_frame (SbBusListener *self, const SbFrame *frame)
{
  sb_decoder_on_frame (self->decoder, frame);
}

/* After a while, since the telling replies are often the rarer ones. */
static void
log_doubts (SbBusListener *self)
{
  SbIdSet doubtful = sb_decoder_list_doubtful (self->decoder);
  SbIdSet lasting =
      sb_id_set_subtract (sb_id_set_intersect (doubtful, self->doubts_seen), self->doubts_logged);

  for (guint handle = 1; handle <= sb_bus_count_motors (self->bus); handle++)
    if (sb_id_set_has (lasting, sb_bus_get_motor (self->bus, handle)->id))
      sb_bus_log (
          self->bus, SB_EVENT_WARNING, handle,
          SB_REASONS ("protocol-assumed",
                      .texts = { sb_bus_get_motor (self->bus, handle)->dialect.protocol->name }));
  self->doubts_logged = sb_id_set_unite (self->doubts_logged, lasting);
  self->doubts_seen = doubtful;
}

gint64
sb_bus_listener_tick (SbBusListener *self, gint64 now_us)
{

  if (now_us >= self->ticked_us + TICK_US)
    {
      self->ticked_us = now_us;
      sb_decoder_tick (self->decoder, now_us);
      log_doubts (self);
    }
  return self->ticked_us + TICK_US;
}

void
sb_bus_listener_flush (SbBusListener *self)
{
  sb_decoder_flush (self->decoder);
}
