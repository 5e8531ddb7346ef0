#include "app/core/bus/transactions.h"

/* Fewer than the ten frames that a SocketCAN interface queues. */
#define CAN_MAX_IN_FLIGHT 8
/* Lets a motor's receiver forget the bytes of a protocol that it does not speak. */
#define PROTOCOL_GAP_US 4000
#define OVERDUE_MARGIN_US 2000
#define LOST_MARGIN_US 6000
/* A CAN queue keeps the frames that nobody acknowledges, and drops the newest. The smallest holds
 * eleven. The watch on the armed motor gets more of them than the rest. */
#define MAX_UNDELIVERED 8
#define MAX_UNDELIVERED_OTHERS 4
/* Frames are spaced that much wider for each that the adapter has refused. */
#define SPACING_US 500
#define MAX_SPACINGS 12
#define WATCH_WAIT_US 4000
#define OVERTAKES_UNTIL_YIELD 3
#define YIELD_US 1500
/* An adapter may hand over a reply in pieces that are 16 ms apart. */
#define NEXT_PIECE_US 20000
/* However busy the line, nothing is waited for this long after its deadline. */
#define PATIENCE_US 150000

gboolean
sb_exchange_is_busy (const SbExchange *self)
{
  return self->outcome == SB_OUTCOME_QUEUED || self->outcome == SB_OUTCOME_IN_FLIGHT;
}

static gboolean
is_can (const SbExchanger *self)
{
  return sb_address_get_medium (&self->wire->address) == SB_MEDIUM_CAN;
}

static gboolean
encode (SbExchanger *self, SbExchange *exchange, GError **error)
{
  guint n_sequences = exchange->dialect.protocol->n_sequences;

  exchange->request.sequence = n_sequences > 0 ? self->sequence++ % n_sequences : 0;
  return sb_encode (&exchange->dialect, &exchange->request, &exchange->frame, error) &&
         sb_decode_request (&exchange->dialect, &exchange->frame, &exchange->sent);
}

gboolean
sb_exchanger_submit (SbExchanger *self, SbExchange *exchange, GError **error)
{
  g_return_val_if_fail (!sb_exchange_is_busy (exchange), FALSE);

  exchange->outcome = SB_OUTCOME_NOT_SENT;
  if (!encode (self, exchange, error))
    return FALSE;
  if (!sb_op_is_read (exchange->request.op))
    exchange->retries = 0;
  exchange->outcome = SB_OUTCOME_QUEUED;
  exchange->n_noise_bytes = 0;
  exchange->met_foreigner = exchange->was_sent = FALSE;
  exchange->queued_us = sb_clock_now_us (self->wire->clock);
  exchange->node = (GList){ exchange };
  g_queue_push_nth_link (&self->queued[exchange->priority],
                         exchange->watches && exchange->priority == SB_PRIORITY_POLL ? 1 : -1,
                         &exchange->node);
  return TRUE;
}

void
sb_exchanger_withdraw (SbExchanger *self, SbExchange *exchange)
{
  if (exchange->outcome == SB_OUTCOME_QUEUED)
    {
      g_queue_unlink (&self->queued[exchange->priority], &exchange->node);
      exchange->outcome = SB_OUTCOME_NOT_SENT;
    }
  else if (exchange->outcome == SB_OUTCOME_IN_FLIGHT)
    {
      g_queue_unlink (&self->in_flight, &exchange->node);
      exchange->outcome = SB_OUTCOME_SILENT;
    }
}

void
sb_exchanger_recall (SbExchanger *self, SbExchange *exchange)
{
  if (exchange->outcome == SB_OUTCOME_QUEUED)
    sb_exchanger_withdraw (self, exchange);
}

static void
finish (SbExchanger *self, SbExchange *exchange, SbOutcome outcome)
{
  sb_exchanger_withdraw (self, exchange);
  exchange->outcome = outcome;
  self->n_finished++;
  if (outcome == SB_OUTCOME_ANSWERED)
    self->answered (exchange, self->data);
  if (exchange->done != NULL)
    exchange->done (exchange, exchange->data);
}

static void
give_up (SbExchanger *self, SbExchange *exchange)
{
  if (exchange->retries == 0 || exchange->met_foreigner)
    {
      finish (self, exchange, exchange->met_foreigner ? SB_OUTCOME_ANSWERED : SB_OUTCOME_SILENT);
      return;
    }
  /* The same frame goes again, so a late reply to the first still counts. */
  exchange->retries--;
  exchange->spaced = TRUE;
  sb_exchanger_withdraw (self, exchange);
  exchange->outcome = SB_OUTCOME_QUEUED;
  g_queue_push_head_link (&self->queued[exchange->priority], &exchange->node);
}

gint64
sb_exchanger_get_patience_us (const SbExchanger *self)
{
  return LOST_MARGIN_US + (gint64) (2 * self->traffic.round_trip_us);
}

static gboolean
has_room (const SbExchanger *self, const SbExchange *exchange)
{
  guint max_undelivered = exchange->watches ? MAX_UNDELIVERED : MAX_UNDELIVERED_OTHERS;

  return !self->keeps_room || !is_can (self) || exchange->priority <= SB_PRIORITY_STOP ||
         self->n_launched - self->n_delivered < max_undelivered;
}

/* Until when `other`, which is in flight, holds an exchange up. */
static gint64
get_hold_us (const SbExchanger *self, const SbExchange *exchange, const SbExchange *other)
{
  guint n_refused = self->wire->link != NULL ? self->wire->link->n_refused : 0;

  if (is_can (self) && other->request.motor_id != exchange->request.motor_id)
    return exchange->spaced || n_refused > 0
               ? other->overdue_us + MIN (n_refused, MAX_SPACINGS) * SPACING_US
               : 0;
  if (exchange->priority == SB_PRIORITY_URGENT)
    return other->overdue_us;
  if (exchange->watches && !other->exclusive)
    return other->overdue_us - OVERDUE_MARGIN_US + sb_exchanger_get_patience_us (self);
  return SB_FOREVER;
}

/* When nothing in flight will stand in an exchange's way. */
static gint64
get_turn_us (const SbExchanger *self, const SbExchange *exchange)
{
  gint64 turn_us = 0;

  if (!has_room (self, exchange))
    return SB_FOREVER;
  for (const GList *node = self->in_flight.head; node != NULL; node = node->next)
    turn_us = MAX (turn_us, get_hold_us (self, exchange, node->data));
  if (self->in_flight.head == NULL || self->in_flight.length < CAN_MAX_IN_FLIGHT)
    return turn_us;
  if (exchange->priority != SB_PRIORITY_URGENT && !exchange->watches)
    return SB_FOREVER;
  return MAX (turn_us, ((const SbExchange *) self->in_flight.head->data)->overdue_us);
}

/* When an RS485 line, or a motor on CAN, will have been quiet for long enough. */
static gint64
get_clear_us (const SbExchanger *self, const SbExchange *exchange)
{
  const SbProtocol *protocol = exchange->dialect.protocol;
  gint64 gap_us = MAX (protocol->gap_us, self->gap_us);

  if (is_can (self))
    return self->clear_us[exchange->request.motor_id - 1];
  if (self->last_protocol != NULL && self->last_protocol != protocol)
    gap_us = MAX (gap_us, PROTOCOL_GAP_US);
  /* A line that never falls quiet must not hold everything up. */
  return MIN (MAX (self->wire->heard_us, self->busy_until_us), self->busy_until_us + PATIENCE_US) +
         gap_us;
}

/* On a full CAN bus the highest ID never wins arbitration. So once its reply has been overtaken,
 * polls are held back until it comes, or until the bus has been free for long enough. */
static gint64
get_yield_us (SbExchanger *self, gint64 now_us)
{
  gint64 free_us = MAX (self->wire->heard_us, self->busy_until_us) + YIELD_US;

  for (const GList *node = self->in_flight.head; node != NULL; node = node->next)
    {
      SbExchange *exchange = node->data;

      if (exchange->n_overtakes < OVERTAKES_UNTIL_YIELD)
        continue;
      if (now_us < free_us)
        return free_us;
      exchange->n_overtakes = G_MININT;
    }
  return 0;
}

static void
launch (SbExchanger *self, SbExchange *exchange)
{
  const SbProtocol *protocol = exchange->dialect.protocol;
  gsize reply_length = sb_dialect_get_reply_length (&exchange->dialect, &exchange->request);
  gint64 request_us = sb_wire_get_duration_us (self->wire, exchange->frame.length);
  gint64 reply_us = sb_wire_get_duration_us (self->wire, reply_length);
  guint64 *first_unanswered = &self->first_unanswered[exchange->request.motor_id - 1];
  gint64 answer_us;

  exchange->frame.flags = 0;
  if (!sb_wire_send (self->wire, &exchange->frame, NULL))
    {
      finish (self, exchange, exchange->was_sent ? SB_OUTCOME_SILENT : SB_OUTCOME_NOT_SENT);
      return;
    }
  self->n_launched++;
  if (*first_unanswered == 0)
    *first_unanswered = self->n_launched;
  self->launched (exchange, self->data);
  self->tap (&exchange->frame, self->data);
  self->last_protocol = protocol;
  self->busy_until_us = exchange->frame.time_us + request_us;
  if (reply_length == 0)
    {
      finish (self, exchange, SB_OUTCOME_SENT);
      return;
    }

  /* On CAN it queues behind the others' frames. */
  answer_us = self->busy_until_us + protocol->reply_time_us +
              self->in_flight.length * (request_us + reply_us);
  exchange->overdue_us = answer_us + reply_us + OVERDUE_MARGIN_US;
  exchange->deadline_us =
      answer_us + (exchange->expects_silence ? 0 : reply_us) +
      (exchange->retries > 0 && exchange->retry_us > 0 ? exchange->retry_us : exchange->timeout_us);
  exchange->is_retry = exchange->was_sent;
  exchange->was_sent = TRUE;
  exchange->echoed = FALSE;
  exchange->n_overtakes = 0;
  sb_exchanger_withdraw (self, exchange);
  exchange->outcome = SB_OUTCOME_IN_FLIGHT;
  g_queue_push_tail_link (&self->in_flight, &exchange->node);
}

/* A run of jobs must not keep the armed motor from being read. */
static void
promote_watch (SbExchanger *self, gint64 now_us)
{
  GList *node = self->queued[SB_PRIORITY_POLL].head;

  for (guint i = 0; node != NULL && i < 2; node = node->next, i++)
    {
      SbExchange *exchange = node->data;

      if (!exchange->watches || now_us - exchange->queued_us < WATCH_WAIT_US)
        continue;
      g_queue_unlink (&self->queued[SB_PRIORITY_POLL], node);
      exchange->priority = SB_PRIORITY_JOB;
      g_queue_push_tail_link (&self->queued[SB_PRIORITY_JOB], node);
      return;
    }
}

/* Launches the first exchange that can go. Otherwise says when to look again. */
static gboolean
launch_next (SbExchanger *self, gint64 now_us, gint64 *again_us)
{
  promote_watch (self, now_us);
  for (guint priority = 0; priority < SB_N_PRIORITIES; priority++)
    for (GList *node = self->queued[priority].head; node != NULL; node = node->next)
      {
        SbExchange *exchange = node->data;
        gint64 turn_us = get_turn_us (self, exchange);
        gint64 ready_us = turn_us <= now_us ? get_clear_us (self, exchange) : turn_us;

        if (priority == SB_PRIORITY_POLL && ready_us <= now_us)
          ready_us = get_yield_us (self, now_us);
        if (ready_us <= now_us)
          {
            launch (self, exchange);
            return TRUE;
          }
        *again_us = MIN (*again_us, ready_us);
        /* What has only a moment to wait is not overtaken, or it might wait for ever. */
        if (turn_us != SB_FOREVER && (!is_can (self) || exchange->spaced))
          return FALSE;
      }
  return FALSE;
}

/* Some replies equal their request, just as an adapter's echo does. Those that never do show
 * whether this adapter echoes. */
static gboolean
reply_must_differ (const SbExchanger *self, const SbExchange *exchange)
{
  SbOp op = exchange->request.op;

  return is_can (self) ? op == SB_OP_READ_STATUS || op == SB_OP_READ_MOTION
                       : sb_op_is_read (op) && op != SB_OP_READ_BRAKE;
}

/* A reply shows that a request has left, and all before it. But one that is very late passes for
 * the reply to a newer request, so each is believed only once another has followed. */
static void
note_delivery (SbExchanger *self, guint64 number)
{
  self->n_delivered = MAX (self->n_delivered, MIN (number, self->n_claimed));
  self->n_claimed = MAX (self->n_claimed, number);
}

/* A reply that comes before its request can have left is a second one, or a late one. The true one
 * is let pass, or from then on each request would be paired with the reply to the one before. */
static gint64
get_pause_us (const SbExchanger *self, const SbExchange *exchange, const SbFrame *reply)
{
  gint64 request_us = sb_wire_get_duration_us (self->wire, exchange->frame.length);
  gint64 usual_us = (gint64) self->traffic.round_trip_us;
  gboolean is_early =
      reply->time_us - exchange->frame.time_us < request_us && usual_us >= 2 * request_us;

  return MAX (self->gap_us, is_early ? 2 * usual_us : 0);
}

static gboolean
take_reply (SbExchanger *self, SbExchange *exchange, const SbFrame *frame)
{
  double round_trip_us = (double) (frame->time_us - exchange->frame.time_us);
  double *mean_us = &self->traffic.round_trip_us;
  guint64 *first_unanswered = &self->first_unanswered[exchange->request.motor_id - 1];
  SbMessage reply;

  if (sb_frame_equal (frame, &exchange->frame) &&
      (reply_must_differ (self, exchange) || (self->echoes && !exchange->echoed)))
    {
      exchange->echoed = TRUE;
      return TRUE;
    }
  /* What was read before the request left cannot answer it. */
  if (round_trip_us < 0 || !sb_decode_reply (&exchange->dialect, frame, &reply) ||
      !sb_reply_answers (&reply, &exchange->sent))
    return FALSE;
  exchange->reply = reply;
  exchange->reply_frame = *frame;
  /* It is the answer only if the motor that we know gives none. */
  if (reply.foreign && exchange->motor != 0)
    {
      exchange->met_foreigner = TRUE;
      return TRUE;
    }

  if (reply_must_differ (self, exchange))
    self->echoes = exchange->echoed;
  /* One very late reply must not slow the watch down. */
  if (*mean_us > 0)
    round_trip_us = MIN (round_trip_us, 2.0 * (double) sb_exchanger_get_patience_us (self));
  *mean_us = *mean_us == 0 ? round_trip_us : *mean_us + (round_trip_us - *mean_us) / 16;
  self->traffic.retried += exchange->is_retry;
  note_delivery (self, *first_unanswered);
  *first_unanswered = 0;
  self->clear_us[exchange->request.motor_id - 1] =
      frame->time_us + get_pause_us (self, exchange, frame);
  for (const GList *node = exchange->node.prev; node != NULL; node = node->prev)
    ((SbExchange *) node->data)->n_overtakes++;
  finish (self, exchange, SB_OUTCOME_ANSWERED);
  return TRUE;
}

static void
count_stale (SbExchanger *self, const SbFrame *frame)
{
  SbMedium medium = sb_address_get_medium (&self->wire->address);
  SbMessage message;

  for (const SbProtocol *const *protocol = sb_protocols_list (); *protocol != NULL; protocol++)
    if ((*protocol)->medium == medium &&
        sb_decode_reply (&(SbDialect){ *protocol }, frame, &message))
      {
        note_delivery (self, self->first_unanswered[message.motor_id - 1]);
        self->traffic.stale++;
        self->traffic.stale_by_id[message.motor_id - 1]++;
        return;
      }
}

static void
hear (SbExchanger *self, const SbFrame *frame)
{
  self->tap (frame, self->data);
  if (frame->flags & (SB_FRAME_NOISE | SB_FRAME_ERROR))
    {
      self->traffic.garbled++;
      if ((frame->flags & SB_FRAME_NOISE) && self->in_flight.head != NULL)
        ((SbExchange *) self->in_flight.head->data)->n_noise_bytes += frame->length;
      return;
    }
  for (GList *node = self->in_flight.head; node != NULL; node = node->next)
    if (take_reply (self, node->data, frame))
      return;
  if (self->stray != NULL)
    self->stray (frame, self->stray_data);
  else
    count_stale (self, frame);
}

static gint64
get_deadline_us (const SbExchanger *self, const SbExchange *exchange)
{
  if (self->wire->link == NULL)
    return 0;
  if (self->wire->framer.length == 0)
    return exchange->deadline_us;
  return CLAMP (self->wire->heard_us + NEXT_PIECE_US, exchange->deadline_us,
                exchange->deadline_us + PATIENCE_US);
}

static SbExchange *
find_first_due (const SbExchanger *self, gint64 *due_us)
{
  SbExchange *first = NULL;

  *due_us = SB_FOREVER;
  for (const GList *node = self->in_flight.head; node != NULL; node = node->next)
    {
      gint64 deadline_us = get_deadline_us (self, node->data);

      if (deadline_us < *due_us)
        {
          *due_us = deadline_us;
          first = node->data;
        }
    }
  return first;
}

static void
expire (SbExchanger *self, gint64 before_us)
{
  SbFramer *framer = &self->wire->framer;
  gint64 due_us;
  SbExchange *exchange = find_first_due (self, &due_us);

  if (due_us > before_us)
    return;
  /* The reply may lie behind the start of a frame that was cut short. */
  if (framer->length > 0 && !framer->ended)
    {
      SbFrame frame;

      sb_framer_end (framer);
      while (sb_framer_pop (framer, &frame))
        hear (self, &frame);
      return;
    }
  if (!exchange->expects_silence && !exchange->met_foreigner && self->wire->link != NULL)
    {
      self->traffic.timeouts++;
      self->traffic.misses[exchange->request.motor_id - 1]++;
      self->missed (exchange, self->data);
    }
  give_up (self, exchange);
}

void
sb_exchanger_turn (SbExchanger *self, gint64 deadline_us)
{
  SbClock *clock = self->wire->clock;
  guint n_finished = self->n_finished;
  gint64 due_us;
  SbFrame frame;

  while (launch_next (self, sb_clock_now_us (clock), &deadline_us))
    continue;
  find_first_due (self, &due_us);
  /* An owner whose exchange has just ended must not be kept waiting. */
  if (self->n_finished != n_finished)
    due_us = 0;

  /* Input goes before time-outs, or a pause of this process would pass for a motor's silence. */
  if (sb_wire_receive (self->wire, &frame, MIN (deadline_us, due_us)))
    {
      hear (self, &frame);
      expire (self, sb_clock_now_us (clock) - PATIENCE_US);
    }
  else
    expire (self, sb_clock_now_us (clock));
}
