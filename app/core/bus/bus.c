#include "app/core/bus/bus.h"

#include "app/core/bus/hooks.h"
#include "app/core/bus/listener.h"
#include "app/core/bus/offload.h"
#include "app/core/bus/parts.h"
#include "proto/error.h"

#include <glib/gi18n.h>

struct SbBus
{
  SbWire wire;
  SbTransactions transactions;
  SbBusHooks hooks;
  SbObservers *observers;
  SbNodeList *nodes;
  SbPoller *poller;
  SbOutage *outage;
  SbUnits *units;
  SbBusListener *listener; /* while it sniffs */
  SbOffload offload;

  gint64 timeout_us;
  SbScanMode scan_mode;
  GCancellable *cancellable;

  gboolean linked; /* as last logged */
  gint64 unlinked_us;
  SbLinkHealth health;
  guint64 n_requests;
  gint64 busy_us;
};

static void
on_frame (const SbFrame *frame, gpointer data)
{
  SbBus *self = data;

  self->n_requests += (frame->flags & SB_FRAME_SENT) != 0;
  self->busy_us +=
      sb_wire_get_duration_us (&self->wire, frame->length, frame->flags & SB_FRAME_EXTENDED);
  sb_observers_emit_frame (self->observers, frame);
  if (self->listener != NULL)
    sb_bus_listener_on_frame (self->listener, frame);
}

static SbNode *
find_node (const SbBus *self, const SbTransaction *transaction)
{
  return transaction->motor > 0 ? sb_bus_get_node (self, transaction->motor) : NULL;
}

static void
on_launched (const SbTransaction *transaction, gpointer data)
{
  SbBus *self = data;
  SbNode *node = find_node (self, transaction);

  if (node != NULL)
    sb_node_on_request (node, transaction);
}

static void
on_missed (const SbTransaction *transaction, gpointer data)
{
  SbBus *self = data;
  SbNode *node = find_node (self, transaction);

  sb_outage_on_miss (self->outage, node);
  if (node != NULL)
    sb_node_on_miss (node, transaction->frame.time_us);
}

static void
on_unclaimed (const SbFrame *frame, gpointer data)
{
  SbBus *self = data;

  for (guint handle = 1; self->listener == NULL && handle <= sb_bus_count_motors (self); handle++)
    sb_node_on_stray (sb_bus_get_node (self, handle), frame);
}

static void
on_answered (SbTransaction *transaction, gpointer data)
{
  SbBus *self = data;
  SbNode *node = find_node (self, transaction);

  if (node != NULL && sb_node_on_reply (node, transaction))
    sb_poller_on_reply (self->poller, node);
}

SbBus *
sb_bus_new (const SbBusOptions *options, SbClock *clock, const SbBusHooks *hooks, GError **error)
{
  SbBus *self = g_new0 (SbBus, 1);

  if (!sb_wire_open (&self->wire, &options->address, options->bench, clock, error))
    {
      sb_wire_close (&self->wire);
      g_free (self);
      return NULL;
    }
  if (options->listens_only)
    sb_wire_mute (&self->wire);
  self->transactions = (SbTransactions){ &self->wire, on_frame,     on_answered, on_launched,
                                         on_missed,   on_unclaimed, self };
  self->hooks = *hooks;
  self->timeout_us = options->timeout_us;
  self->linked = TRUE;
  /* The built-in bench's motors are new each time. */
  sb_offload_open (&self->offload, clock, !self->wire.is_builtin);
  self->observers = sb_observers_new ();
  self->nodes = sb_node_list_new (self);
  self->poller = sb_poller_new (self);
  self->outage = sb_outage_new (self);
  self->units = sb_units_new (self);
  return self;
}

void
sb_bus_free (SbBus *self)
{
  self->hooks.free (self->hooks.data);
  sb_wire_close (&self->wire);
  g_clear_pointer (&self->listener, sb_bus_listener_free);
  sb_offload_close (&self->offload);
  sb_units_free (self->units);
  g_free (self->outage);
  sb_poller_free (self->poller);
  sb_node_list_free (self->nodes);
  sb_observers_free (self->observers);
  g_free (self);
}

const SbBusHooks *
sb_bus_get_hooks (const SbBus *self)
{
  return &self->hooks;
}

const SbWire *
sb_bus_get_wire (const SbBus *self)
{
  return &self->wire;
}

SbTransactions *
sb_bus_get_transactions (SbBus *self)
{
  return &self->transactions;
}

const SbTraffic *
sb_bus_get_traffic (const SbBus *self)
{
  return &self->transactions.traffic;
}

SbObservers *
sb_bus_get_observers (const SbBus *self)
{
  return self->observers;
}

SbNodeList *
sb_bus_get_nodes (const SbBus *self)
{
  return self->nodes;
}

SbPoller *
sb_bus_get_poller (const SbBus *self)
{
  return self->poller;
}

SbOutage *
sb_bus_get_outage (const SbBus *self)
{
  return self->outage;
}

SbUnits *
sb_bus_get_units (const SbBus *self)
{
  return self->units;
}

const SbOffload *
sb_bus_get_offload (const SbBus *self)
{
  return &self->offload;
}

SbSimBench *
sb_bus_get_builtin_bench (const SbBus *self)
{
  return self->wire.is_builtin ? self->wire.bench : NULL;
}

const SbAddress *
sb_bus_get_address (const SbBus *self)
{
  return &self->wire.address;
}

gint64
sb_bus_now_us (const SbBus *self)
{
  return sb_clock_now_us (self->wire.clock);
}

gboolean
sb_bus_is_linked (const SbBus *self)
{
  return self->wire.link != NULL;
}

gint64
sb_bus_get_unlinked_us (const SbBus *self)
{
  return self->unlinked_us;
}

SbBusStats
sb_bus_get_stats (const SbBus *self)
{
  const SbTraffic *traffic = &self->transactions.traffic;
  const SbLink *link = self->wire.link;
  SbBusStats stats = { link != NULL,
                       link != NULL ? link->bitrate : 0,
                       sb_observers_count_samples (self->observers),
                       traffic->timeouts,
                       traffic->stale,
                       traffic->garbled,
                       traffic->round_trip_us,
                       sb_bus_now_us (self),
                       self->n_requests,
                       self->busy_us,
                       self->health };

  sb_outage_correct_stats (self->outage, &stats);
  return stats;
}

void
sb_bus_check_link (SbBus *self)
{
  self->health = (SbLinkHealth){ 0 };
  if (self->wire.link != NULL)
    sb_link_get_health (self->wire.link, &self->health);
}

gboolean
sb_bus_set_bitrate (SbBus *self, guint bitrate, GError **error)
{
  g_debug ("Opening the link again at %u bit/s", bitrate);
  self->hooks.release_link (self->hooks.data);
  return sb_wire_set_bitrate (&self->wire, bitrate, error);
}

guint64
sb_bus_count_misses (const SbBus *self, guint handle)
{
  return self->transactions.traffic.misses[sb_bus_get_motor (self, handle)->id];
}

guint
sb_bus_count_motors (const SbBus *self)
{
  return sb_node_list_count (self->nodes);
}

SbNode *
sb_bus_get_node (const SbBus *self, guint handle)
{
  return sb_node_list_get (self->nodes, handle);
}

const SbMotor *
sb_bus_get_motor (const SbBus *self, guint handle)
{
  return sb_node_get_motor (sb_bus_get_node (self, handle));
}

void
sb_bus_set_profile (SbBus *self, guint handle, const SbProfile *profile)
{
  sb_node_set_profile (sb_bus_get_node (self, handle), profile);
}

void
sb_bus_sniff (SbBus *self, SbIdSet ids, const SbProtocol *named, const SbProfile *overrides)
{
  g_return_if_fail (self->wire.is_mute && self->listener == NULL);

  self->listener = sb_bus_listener_new (self, ids, named, overrides);
}

void
sb_bus_set_rate (SbBus *self, double rate_hz)
{
  sb_poller_set_rate (self->poller, rate_hz);
}

void
sb_bus_set_reads_phases (SbBus *self, gboolean reads_phases)
{
  sb_poller_set_reads_phases (self->poller, reads_phases);
}

void
sb_bus_set_gap (SbBus *self, gint64 gap_us)
{
  sb_transactions_set_gap (&self->transactions, gap_us);
}

SbScanMode
sb_bus_get_scan_mode (const SbBus *self)
{
  return self->scan_mode;
}

void
sb_bus_set_scan_mode (SbBus *self, SbScanMode mode)
{
  self->scan_mode = mode;
}

gint64
sb_bus_get_timeout_us (const SbBus *self)
{
  return self->timeout_us;
}

gint64
sb_bus_choose_timeout_us (const SbBus *self, gint64 usual_us)
{
  if (self->timeout_us > 0)
    return self->timeout_us;
  return usual_us + (gint64) (2 * self->transactions.traffic.round_trip_us);
}

GCancellable *
sb_bus_set_cancellable (SbBus *self, GCancellable *cancellable)
{
  GCancellable *before = self->cancellable;

  self->cancellable = cancellable;
  return before;
}

gboolean
sb_bus_check_cancelled (const SbBus *self, GError **error)
{
  if (!g_cancellable_is_cancelled (self->cancellable))
    return FALSE;
  g_set_error_literal (error, SB_ERROR, SB_ERROR_CANCELLED, _ ("Cancelled."));
  return TRUE;
}

static void
follow_link (SbBus *self)
{
  if (self->linked == (self->wire.link != NULL))
    return;
  self->linked = !self->linked;
  self->unlinked_us = self->linked ? 0 : sb_bus_now_us (self);
  g_debug ("Link %s, after %" G_GUINT64_FORMAT " requests and %" G_GUINT64_FORMAT " time-outs",
           self->linked ? "back" : "lost", self->n_requests, self->transactions.traffic.timeouts);
  if (self->linked)
    sb_bus_log (self, SB_EVENT_LINK_BACK, 0, SB_REASONS ("link-back"));
  else
    sb_bus_log_error (self, SB_EVENT_LINK_LOST, self->wire.loss);
}

/* Queues what is due, and returns when there is next something to do. */
static gint64
tick (SbBus *self, gint64 now_us)
{
  gint64 outage_us = sb_outage_tick (self->outage, now_us);
  gint64 next_us = self->hooks.tick (now_us, self->hooks.data);

  if (self->wire.is_mute)
    return self->listener != NULL ? sb_bus_listener_tick (self->listener, now_us) : SB_FOREVER;
  for (guint handle = 1; handle <= sb_bus_count_motors (self); handle++)
    {
      SbNode *node = sb_bus_get_node (self, handle);
      gint64 hook_us = self->hooks.tick_motor (node, now_us, self->hooks.data);
      gint64 poll_us = sb_poller_tick (self->poller, node, now_us);

      next_us = MIN (next_us, MIN (hook_us, poll_us));
    }
  return MIN (next_us, outage_us);
}

void
sb_bus_turn (SbBus *self, gint64 deadline_us)
{
  guint n_changes = sb_observers_count_changes (self->observers);
  gint64 next_us;

  sb_observers_emit_turn (self->observers);
  next_us = tick (self, sb_bus_now_us (self));
  /* Whoever waits for a trip or an alarm must see it at once. */
  if (sb_observers_count_changes (self->observers) != n_changes)
    next_us = 0;
  sb_transactions_turn (&self->transactions, MIN (deadline_us, next_us));
  follow_link (self);
}

gboolean
sb_bus_run (SbBus *self, gint64 duration_us, GError **error)
{
  gint64 end_us = sb_bus_now_us (self) + duration_us;

  while (!sb_bus_check_cancelled (self, error))
    {
      if (sb_bus_now_us (self) >= end_us)
        return TRUE;
      sb_bus_turn (self, end_us);
    }
  return FALSE;
}

void
sb_bus_await (SbBus *self, const SbTransaction *transaction)
{
  while (sb_transaction_is_busy (transaction))
    sb_bus_turn (self, SB_FOREVER);
}

void
sb_bus_settle (SbBus *self)
{
  sb_bus_set_rate (self, 0);
  if (self->listener != NULL)
    sb_bus_listener_flush (self->listener);
  for (guint handle = 1; handle <= sb_bus_count_motors (self); handle++)
    {
      SbNode *node = sb_bus_get_node (self, handle);

      sb_poller_await (self->poller, node);
      if (sb_node_wants_angle (node))
        sb_node_ask (node, SB_OP_READ_ANGLE, NULL, NULL);
      sb_node_flush_sample (node);
    }
}
