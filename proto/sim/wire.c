#include "proto/sim/wire.h"

#include "proto/sim/adapter.h"
#include "proto/sim/losses.h"
#include "proto/sim/wire-time.h"

#define DEFAULT_LATE_US 50000
/* An adapter that nobody reads loses its oldest frames. */
#define INBOX_MAX_FRAMES 8192

void
sb_sim_wire_init (SbSimWire *self, SbMedium medium, guint32 seed)
{
  *self = (SbSimWire){
    .medium = medium,
    .random = g_rand_new_with_seed (seed),
    .motors = g_ptr_array_new_with_free_func ((GDestroyNotify) sb_sim_drive_free),
    .unplugged = g_ptr_array_new_with_free_func ((GDestroyNotify) sb_sim_drive_free),
    .taps = g_ptr_array_new (),
    .losses = g_array_new (FALSE, FALSE, sizeof (SbSimLoss)),
    .bus_off_us = SB_FOREVER,
    .free_us = -G_USEC_PER_SEC,
  };
  sb_sim_wire_attach (self, &self->leftovers);
  sb_sim_wire_attach (self, &self->stranger);
}

void
sb_sim_wire_clear (SbSimWire *self)
{
  sb_sim_wire_detach (self, &self->stranger);
  sb_sim_wire_detach (self, &self->leftovers);
  g_array_unref (self->losses);
  g_queue_clear_full (&self->replies, g_free);
  g_free (self->current);
  g_clear_pointer (&self->log, g_array_unref);
  g_ptr_array_unref (self->taps);
  g_ptr_array_unref (self->motors);
  g_ptr_array_unref (self->unplugged);
  g_rand_free (self->random);
}

void
sb_sim_wire_attach (SbSimWire *self, SbSimTap *tap)
{
  g_ptr_array_add (self->taps, tap);
}

void
sb_sim_wire_detach (SbSimWire *self, SbSimTap *tap)
{
  const SbFrame *last;

  g_ptr_array_remove (self->taps, tap);
  g_queue_clear_full (&tap->outbox, g_free);
  while ((last = g_queue_peek_tail (&tap->inbox)) != NULL && last->time_us > self->now_us)
    g_free (g_queue_pop_tail (&tap->inbox));
  if (self->current != NULL && self->current->tap == tap)
    self->current->tap = NULL;
}

static void
enqueue (GQueue *queue, const SbSimTransmission *transmission)
{
  g_queue_push_tail (queue, g_memdup2 (transmission, sizeof *transmission));
}

void
sb_sim_wire_send (SbSimWire *self, SbSimTap *tap, const SbFrame *frame)
{
  enqueue (&tap->outbox, &(SbSimTransmission){
                             .frame = *frame,
                             .tap = tap,
                             .bitrate = tap->bitrate,
                             .ready_us = self->now_us,
                         });
}

void
sb_sim_wire_deliver (SbSimWire *self, SbSimTap *tap, const SbFrame *frame)
{
  SbFrame *copy = g_memdup2 (frame, sizeof *frame);

  copy->time_us = self->now_us + self->latency_us;
  copy->flags &= ~SB_FRAME_SENT;
  g_queue_push_tail (&tap->inbox, copy);
  if (tap->inbox.length > INBOX_MAX_FRAMES)
    g_free (g_queue_pop_head (&tap->inbox));
}

static gboolean
draw (SbSimWire *self, double probability)
{
  return probability > 0 && g_rand_double (self->random) < probability;
}

static void
flip_bit (SbSimWire *self, SbFrame *frame)
{
  guint bit = g_rand_int_range (self->random, 0, 8 * frame->length);

  frame->data[bit / 8] ^= 1 << bit % 8;
}

static void
garble (SbSimWire *self, SbFrame *frame)
{
  for (guint i = 0; i < frame->length; i++)
    if (i == 1 || draw (self, 0.5))
      frame->data[i] ^= g_rand_int_range (self->random, 1, 256);
}

static void
collect_replies (SbSimWire *self, SbSimMotor *motor)
{
  const SbSimReplyFaults *faults = &self->reply_faults;

  for (guint i = 0; i < motor->replies->len; i++)
    {
      SbSimTransmission reply = {
        .frame = g_array_index (motor->replies, SbFrame, i),
        .is_reply = TRUE,
        .bitrate = sb_sim_drive_get_bitrate (motor),
        .ready_us = self->now_us + (self->frame_us > 0 ? 0 : motor->kind->firmware->reply_us),
      };

      if (sb_sim_losses_take (self->losses, SB_SIM_REPLY, sb_sim_drive_get_id (motor),
                              reply.frame.data[motor->kind->firmware->command_index]) ||
          draw (self, faults->dropped))
        continue;
      if (draw (self, faults->late))
        reply.ready_us += faults->late_us > 0 ? faults->late_us : DEFAULT_LATE_US;
      if (draw (self, faults->corrupted))
        flip_bit (self, &reply.frame);
      enqueue (&self->replies, &reply);
      /* The copy comes too late to collide with the first. */
      reply.ready_us++;
      if (draw (self, faults->doubled))
        enqueue (&self->replies, &reply);
    }
  g_array_set_size (motor->replies, 0);
}

/* In the order of its bits on the wire: an extended one begins with its top eleven. */
static guint32
get_arbitration_field (const SbFrame *frame)
{
  if (!(frame->flags & SB_FRAME_EXTENDED))
    return frame->can_id << 19;
  return (frame->can_id >> 18) << 19 | 1U << 18 | (frame->can_id & 0x3FFFF);
}

/* Of two that would start together, CAN lets the lower identifier through. */
static SbSimTransmission *
arbitrate (const SbSimWire *self, SbSimTransmission *a, SbSimTransmission *b)
{
  if (a == NULL || b == NULL)
    return a != NULL ? a : b;
  if (self->medium == SB_MEDIUM_CAN &&
      get_arbitration_field (&a->frame) != get_arbitration_field (&b->frame) &&
      MAX (a->ready_us, self->free_us) == MAX (b->ready_us, self->free_us))
    return get_arbitration_field (&a->frame) < get_arbitration_field (&b->frame) ? a : b;
  return a->ready_us <= b->ready_us ? a : b;
}

static gboolean
can_receive (guint bitrate, guint sent_bitrate)
{
  return bitrate != 0 && (sent_bitrate == 0 || sb_bitrates_agree (bitrate, sent_bitrate));
}

static gboolean
tap_receives (const SbSimWire *self, const SbSimTap *tap, guint sent_bitrate)
{
  return tap != &self->leftovers && !sb_sim_adapter_is_bus_off (self) &&
         can_receive (tap->bitrate, sent_bitrate);
}

static gboolean
has_listener (const SbSimWire *self, const SbSimTap *sender)
{
  for (guint i = 0; i < self->motors->len; i++)
    if (can_receive (sb_sim_drive_get_bitrate (self->motors->pdata[i]), sender->bitrate))
      return TRUE;
  for (guint i = 0; i < self->taps->len; i++)
    if (self->taps->pdata[i] != sender &&
        tap_receives (self, self->taps->pdata[i], sender->bitrate))
      return TRUE;
  return FALSE;
}

/* A real controller repeats a frame until it is acknowledged; only the last try is modelled. */
static SbSimTransmission *
peek_outbox (const SbSimWire *self, const SbSimTap *tap)
{
  SbSimTransmission *first = tap->outbox.head != NULL ? tap->outbox.head->data : NULL;

  if (first != NULL && first->unacknowledged && self->queue_frames > 0 && !has_listener (self, tap))
    return NULL;
  return first;
}

static SbSimTransmission *
find_next (const SbSimWire *self)
{
  SbSimTransmission *next = NULL;

  for (GList *reply = self->replies.head; reply != NULL; reply = reply->next)
    next = arbitrate (self, next, reply->data);
  for (guint i = 0; i < self->taps->len; i++)
    next = arbitrate (self, next, peek_outbox (self, self->taps->pdata[i]));
  return next;
}

/* Motors that answer one request together drive the line together, and make one mess. */
static void
merge_replies (SbSimWire *self, SbSimTransmission *first)
{
  for (GList *link = self->replies.head, *next; link != NULL; link = next)
    {
      SbSimTransmission *other = link->data;

      next = link->next;
      if (other->ready_us != first->ready_us)
        continue;
      first->frame.length = MAX (first->frame.length, other->frame.length);
      first->garbled = TRUE;
      g_queue_delete_link (&self->replies, link);
      g_free (other);
    }
}

static guint
get_pace (const SbSimWire *self, const SbSimTransmission *transmission)
{
  guint bitrate = transmission->bitrate;

  for (guint i = 0; bitrate == 0 && i < self->motors->len; i++)
    bitrate = sb_sim_drive_get_bitrate (self->motors->pdata[i]);
  return bitrate != 0 ? bitrate : sb_medium_get_default_bitrate (self->medium);
}

static void
begin (SbSimWire *self, SbSimTransmission *next)
{
  g_queue_remove (next->is_reply ? &self->replies : &next->tap->outbox, next);
  if (next->is_reply && self->medium == SB_MEDIUM_RS485)
    merge_replies (self, next);
  /* The adapter's rate may have changed while the frame waited. */
  if (!next->is_reply && self->queue_frames > 0)
    next->bitrate = next->tap->bitrate;
  next->start_us = self->now_us;
  next->end_us = self->now_us + (self->frame_us > 0
                                     ? self->frame_us
                                     : sb_sim_get_wire_time_us (self->medium, get_pace (self, next),
                                                                &next->frame));
  self->current = next;

  if (self->log != NULL && !next->is_reply && !next->unacknowledged && next->tap != &self->stranger)
    {
      SbFrame frame = next->frame;

      frame.time_us = self->now_us - self->clock_lead_us;
      frame.flags |= SB_FRAME_SENT;
      g_array_append_val (self->log, frame);
    }
}

/* What another sender began during `ended` spoils both, though it still takes its own time. */
static void
collide (SbSimTransmission *ended, const GQueue *waiting)
{
  for (GList *link = waiting->head; link != NULL; link = link->next)
    {
      SbSimTransmission *other = link->data;

      if (other->tap != ended->tap && other->ready_us < ended->end_us)
        ended->garbled = other->garbled = TRUE;
    }
}

static gboolean
is_for (const SbSimFirmware *firmware, const SbFrame *frame)
{
  guint kind = frame->flags & (SB_FRAME_EXTENDED | SB_FRAME_REMOTE | SB_FRAME_ERROR);

  return firmware->medium == SB_MEDIUM_RS485 ||
         kind == (firmware->is_extended ? SB_FRAME_EXTENDED : 0);
}

/* Tells whether any of them could follow the bits. */
static gboolean
reach_motors (SbSimWire *self, const SbSimTransmission *ended)
{
  const SbFrame *frame = &ended->frame;
  gboolean lost = draw (self, self->request_loss);
  gboolean sniffed = FALSE;

  for (guint i = 0; i < self->motors->len; i++)
    {
      SbSimMotor *motor = self->motors->pdata[i];

      if (!can_receive (sb_sim_drive_get_bitrate (motor), ended->bitrate))
        continue;
      sniffed = TRUE;
      if (!lost && is_for (motor->kind->firmware, frame))
        motor->kind->firmware->receive (motor, frame, ended->start_us - self->free_us);
      collect_replies (self, motor);
    }
  return sniffed;
}

static gboolean
reach_taps (SbSimWire *self, const SbSimTransmission *ended)
{
  gboolean echo = self->echo && self->medium == SB_MEDIUM_RS485;
  gboolean sniffed = FALSE;

  for (guint i = 0; i < self->taps->len; i++)
    {
      SbSimTap *tap = self->taps->pdata[i];

      if (!tap_receives (self, tap, ended->bitrate) || (tap == ended->tap && !echo))
        continue;
      sniffed = TRUE;
      sb_sim_wire_deliver (self, tap, &ended->frame);
    }
  return sniffed;
}

static void
end (SbSimWire *self)
{
  g_autofree SbSimTransmission *ended = g_steal_pointer (&self->current);
  gboolean sniffed;

  if (self->collisions && self->medium == SB_MEDIUM_RS485)
    {
      collide (ended, &self->replies);
      for (guint i = 0; i < self->taps->len; i++)
        collide (ended, &((SbSimTap *) self->taps->pdata[i])->outbox);
    }
  if (ended->garbled)
    garble (self, &ended->frame);

  sniffed = reach_taps (self, ended);
  /* A reply can look like a request, and two motors on one ID would never stop answering. */
  if (!ended->is_reply && reach_motors (self, ended))
    sniffed = TRUE;
  if (ended->tap != NULL && self->medium == SB_MEDIUM_CAN)
    ended->tap->ack = sniffed ? SB_ACK_SEEN : SB_ACK_MISSING;
  self->free_us = self->now_us;

  if (!sniffed && self->queue_frames > 0 && ended->tap != NULL && ended->tap != &self->stranger &&
      !sb_sim_adapter_is_bus_off (self))
    {
      GQueue *outbox = &ended->tap->outbox;

      ended->unacknowledged = TRUE;
      g_queue_push_head (outbox, g_steal_pointer (&ended));
    }
}

/* The other controller spreads its reads over its period, and skips one if it is behind. */
static void
poll_next_motor (SbSimWire *self)
{
  guint count = self->motors->len;

  if (count > 0 && g_queue_is_empty (&self->stranger.outbox))
    {
      const SbSimMotor *motor = self->motors->pdata[self->next_polled++ % count];
      SbFrame request = motor->kind->firmware->make_poll (motor);

      sb_sim_wire_send (self, &self->stranger, &request);
    }
  self->next_poll_us = self->now_us + MAX (self->poll_period_us / MAX (count, 1), 1);
}

static gint64
get_next_traffic_us (const SbSimWire *self)
{
  const SbSimTransmission *next;

  if (self->current != NULL)
    return self->current->end_us;
  next = find_next (self);
  return next != NULL ? MAX (next->ready_us, self->now_us) : SB_FOREVER;
}

gint64
sb_sim_wire_get_next_event_us (const SbSimWire *self)
{
  gint64 next_us = get_next_traffic_us (self);

  next_us = MIN (next_us, self->bus_off_us);
  if (self->poll_period_us > 0)
    next_us = MIN (next_us, self->next_poll_us);
  for (guint i = 0; i < self->motors->len; i++)
    {
      gint64 motor_us = sb_sim_drive_get_next_event_us (self->motors->pdata[i]);

      next_us = MIN (next_us, motor_us);
    }
  return next_us;
}

static void
run_due_events (SbSimWire *self)
{
  for (guint i = 0; i < self->motors->len; i++)
    {
      SbSimMotor *motor = self->motors->pdata[i];

      if (sb_sim_drive_get_next_event_us (motor) <= self->now_us)
        {
          sb_sim_drive_run_event (motor);
          collect_replies (self, motor);
        }
    }
  if (self->poll_period_us > 0 && self->next_poll_us <= self->now_us)
    poll_next_motor (self);
  if (self->bus_off_us <= self->now_us)
    sb_sim_adapter_go_bus_off (self);

  if (get_next_traffic_us (self) > self->now_us)
    return;
  if (self->current != NULL)
    end (self);
  else
    begin (self, find_next (self));
}

void
sb_sim_wire_run_until (SbSimWire *self, gint64 until_us)
{
  gint64 next_us;

  while ((next_us = sb_sim_wire_get_next_event_us (self)) <= until_us)
    {
      self->now_us = MAX (self->now_us, next_us);
      run_due_events (self);
    }
  self->now_us = MAX (self->now_us, until_us);
}

void
sb_sim_wire_flush (SbSimWire *self, const SbSimTap *tap)
{
  gint64 poll_period_us = self->poll_period_us;

  /* Or a busy controller could keep the wire for ever. */
  self->poll_period_us = 0;
  while (peek_outbox (self, tap) != NULL || self->current != NULL || self->replies.length > 0)
    sb_sim_wire_run_until (self, get_next_traffic_us (self));
  self->poll_period_us = poll_period_us;
}
