#include "proto/sim/sim-link.h"

#include "proto/error.h"
#include "proto/reasons.h"
#include "proto/sim/adapter.h"
#include "proto/sim/bench-private.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <sys/eventfd.h>
#include <unistd.h>

typedef struct
{
  SbLink link;
  SbSimBench *bench;
  SbSimPort port;
  gint64 last_time_us; /* on the clock; no later frame is stamped earlier */
  guint n_dropped;
} SimLink;

static void
set_lost (GError **error)
{
  g_set_error_literal (error, SB_ERROR, SB_ERROR_LINK_LOST,
                       _ ("The simulated adapter was unplugged; plug it in again"));
  sb_error_set_reasons (error, SB_REASONS ("simulator-unplugged"));
}

static gboolean
sim_send (SbLink *link, const SbFrame *frame, GError **error)
{
  SimLink *self = (SimLink *) link;
  SbSimWire *wire = sb_sim_bench_lock (self->bench);
  SbSimRoom room = sb_sim_adapter_find_room (wire, &self->port.tap);
  gboolean sent = FALSE;

  if (self->port.lost)
    set_lost (error);
  else if (room == SB_SIM_BUS_OFF)
    sent = TRUE; /* as Linux says of a frame that it drops for this reason */
  else if (room == SB_SIM_NO_BUFFER)
    {
      self->n_dropped++;
      sent = TRUE;
    }
  else if (room == SB_SIM_QUEUE_FULL)
    g_set_error_literal (error, SB_ERROR, SB_ERROR_QUEUE_FULL,
                         _ ("The simulated adapter’s queue is full; send less often"));
  else
    {
      /* A server's link follows the rate that its client sets. */
      self->port.tap.bitrate = link->bitrate;
      self->port.waiting = FALSE;
      sb_sim_wire_send (wire, &self->port.tap, frame);
      sb_sim_bench_wake_ports (self->bench);
      sent = TRUE;
    }
  sb_sim_bench_unlock (self->bench);
  return sent;
}

gboolean
sb_sim_link_has_room (SbLink *link)
{
  SimLink *self = (SimLink *) link;
  SbSimRoom room = sb_sim_adapter_find_room (sb_sim_bench_lock (self->bench), &self->port.tap);

  sb_sim_bench_unlock (self->bench);
  return room == SB_SIM_ROOM;
}

/* On the clock. */
static gint64
get_next_event_us (SimLink *self, const SbSimWire *wire)
{
  const SbFrame *first = g_queue_peek_head (&self->port.tap.inbox);
  gint64 next_us = sb_sim_wire_get_next_event_us (wire);

  if (first != NULL)
    next_us = MIN (next_us, first->time_us);
  return next_us == SB_FOREVER ? SB_FOREVER : next_us - wire->clock_lead_us;
}

/* A simulated clock jumps to any other time, so nothing need wake the link before it. */
static gboolean
would_sleep (const SimLink *self, gint64 until_us)
{
  return until_us == SB_FOREVER || !sb_clock_is_simulated (self->link.clock);
}

/* With nothing to give, tells when to look again. */
static SbReceive
look (SimLink *self, SbFrame *frame, gint64 deadline_us, gint64 *next_us)
{
  SbSimWire *wire = sb_sim_bench_lock (self->bench);
  const SbFrame *first = g_queue_peek_head (&self->port.tap.inbox);
  SbReceive result = self->port.lost ? SB_RECEIVE_LOST : SB_RECEIVE_NOTHING;

  if (first != NULL && first->time_us <= wire->now_us)
    {
      *frame = *first;
      /* sb_sim_bench_run_for() can put an arrival before the last one, or before the link. */
      self->last_time_us = MAX (self->last_time_us, first->time_us - wire->clock_lead_us);
      frame->time_us = self->last_time_us;
      g_free (g_queue_pop_head (&self->port.tap.inbox));
      result = SB_RECEIVE_FRAME;
    }
  else
    *next_us = get_next_event_us (self, wire);
  *next_us = MIN (*next_us, deadline_us);
  self->port.waiting = result == SB_RECEIVE_NOTHING && would_sleep (self, *next_us);
  self->port.wakes_clock = FALSE;
  sb_sim_bench_unlock (self->bench);
  return result;
}

static SbReceive
sim_receive (SbLink *link, SbFrame *frame, gint64 deadline_us, GError **error)
{
  SimLink *self = (SimLink *) link;
  gboolean over = FALSE;
  SbReceive result;
  gint64 next_us = SB_FOREVER;

  /* As on a real link, a refusal is news only to a reader. */
  link->n_refused = self->n_dropped;
  while ((result = look (self, frame, deadline_us, &next_us)) == SB_RECEIVE_NOTHING && !over)
    {
      int fd = would_sleep (self, next_us) ? self->port.wake_fd : -1;
      SbWait wait = sb_clock_wait (link->clock, fd, next_us);
      eventfd_t wakes;

      if (wait == SB_WAIT_WOKEN)
        return SB_RECEIVE_NOTHING;
      if (wait == SB_WAIT_READABLE)
        eventfd_read (self->port.wake_fd, &wakes);
      over = sb_clock_now_us (link->clock) >= deadline_us;
    }
  if (result == SB_RECEIVE_LOST)
    set_lost (error);
  return result;
}

gint64
sb_sim_link_prepare_sleep (SbLink *link)
{
  SimLink *self = (SimLink *) link;
  SbSimWire *wire = sb_sim_bench_lock (self->bench);
  gint64 next_us = self->port.lost ? 0 : get_next_event_us (self, wire);

  self->port.tap.bitrate = link->bitrate;
  self->port.waiting = self->port.wakes_clock = TRUE;
  sb_sim_bench_unlock (self->bench);
  return next_us;
}

static void
sim_get_health (SbLink *link, SbLinkHealth *health)
{
  SimLink *self = (SimLink *) link;
  gboolean bus_off;

  if (link->medium != SB_MEDIUM_CAN)
    return;
  bus_off = sb_sim_adapter_is_bus_off (sb_sim_bench_lock (self->bench));
  health->ack = self->port.tap.ack;
  health->n_bus_offs = self->port.tap.n_bus_offs;
  sb_sim_bench_unlock (self->bench);

  /* A controller that nobody acknowledges counts its errors up to the passive state. */
  health->state = health->ack == SB_ACK_MISSING ? SB_CAN_STATE_PASSIVE : SB_CAN_STATE_ACTIVE;
  health->has_counters = TRUE;
  health->tx_errors = health->ack == SB_ACK_MISSING ? 128 : 0;
  if (bus_off)
    {
      health->state = SB_CAN_STATE_BUS_OFF;
      health->tx_errors = 256;
      health->n_bus_offs = MAX (health->n_bus_offs, 1);
    }
}

static void
sim_free (SbLink *link)
{
  SimLink *self = (SimLink *) link;
  SbSimWire *wire = sb_sim_bench_lock (self->bench);
  gint64 before_us = wire->now_us;

  if (!self->port.lost)
    {
      sb_sim_wire_flush (wire, &self->port.tap);
      wire->clock_lead_us += wire->now_us - before_us;
      sb_sim_adapter_keep_queue (wire, &self->port.tap);
      sb_sim_bench_close_port (self->bench, &self->port);
      sb_sim_bench_wake_ports (self->bench);
    }
  sb_sim_bench_unlock (self->bench);

  g_queue_clear_full (&self->port.tap.inbox, g_free);
  close (self->port.wake_fd);
  sb_sim_bench_unref (self->bench);
  g_free (self);
}

static const SbLinkClass sim_class = {
  .send = sim_send,
  .receive = sim_receive,
  .get_health = sim_get_health,
  .free = sim_free,
};

SbLink *
sb_sim_link_new (SbSimBench *bench, SbClock *clock, guint bitrate, GError **error)
{
  SbMedium medium = sb_sim_bench_get_medium (bench);
  SimLink *self = g_new0 (SimLink, 1);
  gboolean opened;

  if (bitrate == 0)
    bitrate = sb_medium_get_default_bitrate (medium);
  self->link = (SbLink){ &sim_class, clock, medium, bitrate };
  self->bench = sb_sim_bench_ref (bench);
  self->last_time_us = sb_clock_now_us (clock);
  self->port.tap.bitrate = bitrate;
  self->port.wake_fd = eventfd (0, EFD_CLOEXEC | EFD_NONBLOCK);
  if (self->port.wake_fd < 0)
    g_error ("eventfd: %s", g_strerror (errno));

  sb_sim_bench_lock (bench);
  opened = sb_sim_bench_open_port (bench, &self->port, clock, error);
  self->port.lost = !opened;
  sb_sim_bench_unlock (bench);
  if (opened)
    return &self->link;
  sim_free (&self->link);
  return NULL;
}
