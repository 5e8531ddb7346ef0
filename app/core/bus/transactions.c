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
sb_transaction_is_busy (const SbTransaction *self)
{
  return self->outcome == SB_OUTCOME_QUEUED || self->outcome == SB_OUTCOME_IN_FLIGHT;
}

void
sb_transactions_set_stray (SbTransactions *self,
                           void (*stray) (const SbFrame *frame, gpointer data),
                           gpointer data)
{
  self->stray = stray;
  self->stray_data = data;
}

void
sb_transactions_set_gap (SbTransactions *self, gint64 gap_us)
{
  self->gap_us = gap_us;
}

void
sb_transactions_set_keeps_room (SbTransactions *self, gboolean keeps_room)
{
  self->keeps_room = keeps_room;
}

static gboolean
is_can (const SbTransactions *self)
{
  return sb_address_get_medium (&self->wire->address) == SB_MEDIUM_CAN;
}

static gboolean
encode (SbTransactions *self, SbTransaction *transaction, GError **error)
{
  guint n_sequences = transaction->dialect.protocol->n_sequences;

  transaction->request.sequence = n_sequences > 0 ? self->sequence++ % n_sequences : 0;
  return sb_encode (&transaction->dialect, &transaction->request, &transaction->frame, error) &&
         sb_decode_request (&transaction->dialect, &transaction->frame, &transaction->sent);
}

/* A run of jobs must not keep the armed motor from being read. */
static void
promote_watch (SbTransactions *self, gint64 now_us)
{
  GList *node = self->queued[SB_PRIORITY_POLL].head;

  for (guint i = 0; node != NULL && i < 2; node = node->next, i++)
    {
      SbTransaction *transaction = node->data;

      if (!transaction->watches || now_us - transaction->queued_us < WATCH_WAIT_US)
        continue;
      g_queue_unlink (&self->queued[SB_PRIORITY_POLL], node);
      transaction->priority = SB_PRIORITY_JOB;
      g_queue_push_tail_link (&self->queued[SB_PRIORITY_JOB], node);
      return;
    }
}

gboolean
sb_transactions_submit (SbTransactions *self, SbTransaction *transaction, GError **error)
{
  g_return_val_if_fail (!sb_transaction_is_busy (transaction), FALSE);

  transaction->outcome = SB_OUTCOME_NOT_SENT;
  if (!encode (self, transaction, error))
    return FALSE;
  if (!sb_op_is_read (transaction->request.op))
    transaction->retries = 0;
  transaction->outcome = SB_OUTCOME_QUEUED;
  transaction->n_noise_bytes = 0;
  transaction->met_foreigner = transaction->was_sent = FALSE;
  transaction->queued_us = sb_clock_now_us (self->wire->clock);
  transaction->node = (GList){ transaction };
  /* A reading that became overdue during the last job goes before the next. */
  if (!transaction->watches)
    promote_watch (self, transaction->queued_us);
  g_queue_push_nth_link (&self->queued[transaction->priority],
                         transaction->watches && transaction->priority == SB_PRIORITY_POLL ? 1 : -1,
                         &transaction->node);
  return TRUE;
}

void
sb_transactions_withdraw (SbTransactions *self, SbTransaction *transaction)
{
  if (transaction->outcome == SB_OUTCOME_QUEUED)
    {
      g_queue_unlink (&self->queued[transaction->priority], &transaction->node);
      transaction->outcome = SB_OUTCOME_NOT_SENT;
    }
  else if (transaction->outcome == SB_OUTCOME_IN_FLIGHT)
    {
      g_queue_unlink (&self->in_flight, &transaction->node);
      transaction->outcome = SB_OUTCOME_SILENT;
    }
}

void
sb_transactions_recall (SbTransactions *self, SbTransaction *transaction)
{
  if (transaction->outcome == SB_OUTCOME_QUEUED)
    sb_transactions_withdraw (self, transaction);
}

static void
finish (SbTransactions *self, SbTransaction *transaction, SbOutcome outcome)
{
  sb_transactions_withdraw (self, transaction);
  transaction->outcome = outcome;
  self->n_finished++;
  if (outcome == SB_OUTCOME_ANSWERED)
    self->answered (transaction, self->data);
  if (transaction->done != NULL)
    transaction->done (transaction, transaction->data);
}

static void
give_up (SbTransactions *self, SbTransaction *transaction)
{
  if (transaction->retries == 0 || transaction->met_foreigner)
    {
      finish (self, transaction,
              transaction->met_foreigner ? SB_OUTCOME_ANSWERED : SB_OUTCOME_SILENT);
      return;
    }
  /* The same frame goes again, so a late reply to the first still counts. */
  transaction->retries--;
  transaction->spaced = TRUE;
  sb_transactions_withdraw (self, transaction);
  transaction->outcome = SB_OUTCOME_QUEUED;
  g_queue_push_head_link (&self->queued[transaction->priority], &transaction->node);
}

gint64
sb_transactions_get_patience_us (const SbTransactions *self)
{
  return LOST_MARGIN_US + (gint64) (2 * self->traffic.round_trip_us);
}

static gboolean
has_room (const SbTransactions *self, const SbTransaction *transaction)
{
  guint max_undelivered = transaction->watches ? MAX_UNDELIVERED : MAX_UNDELIVERED_OTHERS;

  return !self->keeps_room || !is_can (self) || transaction->priority <= SB_PRIORITY_STOP ||
         self->n_launched - self->n_delivered < max_undelivered;
}

/* Until when `other`, which is in flight, holds a transaction up. */
static gint64
get_hold_us (const SbTransactions *self,
             const SbTransaction *transaction,
             const SbTransaction *other)
{
  guint n_refused = self->wire->link != NULL ? self->wire->link->n_refused : 0;

  if (is_can (self) && other->request.motor_id != transaction->request.motor_id)
    return transaction->spaced || n_refused > 0
               ? other->overdue_us + MIN (n_refused, MAX_SPACINGS) * SPACING_US
               : 0;
  if (transaction->priority == SB_PRIORITY_URGENT)
    return other->overdue_us;
  if (transaction->watches && !other->exclusive)
    return other->overdue_us - OVERDUE_MARGIN_US + sb_transactions_get_patience_us (self);
  return SB_FOREVER;
}

/* When nothing in flight will stand in a transaction's way. */
static gint64
get_turn_us (const SbTransactions *self, const SbTransaction *transaction)
{
  gint64 turn_us = 0;

  if (!has_room (self, transaction))
    return SB_FOREVER;
  for (const GList *node = self->in_flight.head; node != NULL; node = node->next)
    turn_us = MAX (turn_us, get_hold_us (self, transaction, node->data));
  if (self->in_flight.head == NULL || self->in_flight.length < CAN_MAX_IN_FLIGHT)
    return turn_us;
  if (transaction->priority != SB_PRIORITY_URGENT && !transaction->watches)
    return SB_FOREVER;
  return MAX (turn_us, ((const SbTransaction *) self->in_flight.head->data)->overdue_us);
}

/* When an RS485 line, or a motor on CAN, will have been quiet for long enough. */
static gint64
get_clear_us (const SbTransactions *self, const SbTransaction *transaction)
{
  const SbProtocol *protocol = transaction->dialect.protocol;
  gint64 gap_us = MAX (protocol->gap_us, self->gap_us);

  if (is_can (self))
    return self->clear_us[transaction->request.motor_id];
  if (self->last_protocol != NULL && self->last_protocol != protocol)
    gap_us = MAX (gap_us, PROTOCOL_GAP_US);
  /* A line that never falls quiet must not hold everything up. */
  return MIN (MAX (self->wire->received_us, self->busy_until_us),
              self->busy_until_us + PATIENCE_US) +
         gap_us;
}

/* On a full CAN bus the highest ID never wins arbitration. So once its reply has been overtaken,
 * polls are held back until it comes, or until the bus has been free for long enough. */
static gint64
get_yield_us (SbTransactions *self, gint64 now_us)
{
  gint64 free_us = MAX (self->wire->received_us, self->busy_until_us) + YIELD_US;

  for (const GList *node = self->in_flight.head; node != NULL; node = node->next)
    {
      SbTransaction *transaction = node->data;

      if (transaction->n_overtakes < OVERTAKES_UNTIL_YIELD)
        continue;
      if (now_us < free_us)
        return free_us;
      transaction->n_overtakes = G_MININT;
    }
  return 0;
}

static void
launch (SbTransactions *self, SbTransaction *transaction)
{
  const SbProtocol *protocol = transaction->dialect.protocol;
  gsize reply_length = sb_dialect_get_reply_length (&transaction->dialect, &transaction->request);
  gint64 request_us = sb_wire_get_duration_us (self->wire, transaction->frame.length,
                                               transaction->frame.flags & SB_FRAME_EXTENDED);
  gint64 reply_us = sb_wire_get_duration_us (self->wire, reply_length, protocol->is_extended);
  guint64 *first_unanswered = &self->first_unanswered[transaction->request.motor_id];
  gint64 answer_us;

  transaction->frame.flags &= ~SB_FRAME_SENT;
  if (!sb_wire_send (self->wire, &transaction->frame, NULL))
    {
      finish (self, transaction, transaction->was_sent ? SB_OUTCOME_SILENT : SB_OUTCOME_NOT_SENT);
      return;
    }
  self->n_launched++;
  if (*first_unanswered == 0)
    *first_unanswered = self->n_launched;
  self->launched (transaction, self->data);
  self->tap (&transaction->frame, self->data);
  self->last_protocol = protocol;
  self->busy_until_us = transaction->frame.time_us + request_us;
  if (reply_length == 0)
    {
      finish (self, transaction, SB_OUTCOME_SENT);
      return;
    }

  /* On CAN it queues behind the others' frames. */
  answer_us = self->busy_until_us + protocol->reply_time_us +
              self->in_flight.length * (request_us + reply_us);
  transaction->overdue_us = answer_us + reply_us + OVERDUE_MARGIN_US;
  transaction->deadline_us =
      answer_us + (transaction->expects_silence ? 0 : reply_us) +
      (transaction->retries > 0 && transaction->retry_us > 0 ? transaction->retry_us
                                                             : transaction->timeout_us);
  transaction->is_retry = transaction->was_sent;
  transaction->was_sent = TRUE;
  transaction->echoed = FALSE;
  transaction->n_overtakes = 0;
  sb_transactions_withdraw (self, transaction);
  transaction->outcome = SB_OUTCOME_IN_FLIGHT;
  g_queue_push_tail_link (&self->in_flight, &transaction->node);
}

/* Launches the first transaction that can go. Otherwise says when to look again. */
static gboolean
launch_next (SbTransactions *self, gint64 now_us, gint64 *again_us)
{
  promote_watch (self, now_us);
  for (guint priority = 0; priority < SB_N_PRIORITIES; priority++)
    for (GList *node = self->queued[priority].head; node != NULL; node = node->next)
      {
        SbTransaction *transaction = node->data;
        gint64 turn_us = get_turn_us (self, transaction);
        gint64 ready_us = turn_us <= now_us ? get_clear_us (self, transaction) : turn_us;

        if (priority == SB_PRIORITY_POLL && ready_us <= now_us)
          ready_us = get_yield_us (self, now_us);
        if (ready_us <= now_us)
          {
            launch (self, transaction);
            return TRUE;
          }
        *again_us = MIN (*again_us, ready_us);
        /* What has only a moment to wait is not overtaken, or it might wait for ever. */
        if (turn_us != SB_FOREVER && (!is_can (self) || transaction->spaced))
          return FALSE;
      }
  return FALSE;
}

/* Some replies equal their request, just as an adapter's echo does. Those that never do show
 * whether this adapter echoes. */
static gboolean
reply_must_differ (const SbTransactions *self, const SbTransaction *transaction)
{
  SbOp op = transaction->request.op;

  return is_can (self) ? op == SB_OP_READ_STATUS || op == SB_OP_READ_MOTION
                       : sb_op_is_read (op) && op != SB_OP_READ_BRAKE;
}

/* A reply shows that a request has left, and all before it. But one that is very late passes for
 * the reply to a newer request, so each is believed only once another has followed. */
static void
note_delivery (SbTransactions *self, guint64 number)
{
  self->n_delivered = MAX (self->n_delivered, MIN (number, self->n_claimed));
  self->n_claimed = MAX (self->n_claimed, number);
}

/* A reply that comes before its request can have left is a second one, or a late one. The true one
 * is let pass, or from then on each request would be paired with the reply to the one before. */
static gint64
get_pause_us (const SbTransactions *self, const SbTransaction *transaction, const SbFrame *reply)
{
  gint64 request_us = sb_wire_get_duration_us (self->wire, transaction->frame.length,
                                               transaction->frame.flags & SB_FRAME_EXTENDED);
  gint64 usual_us = (gint64) self->traffic.round_trip_us;
  gboolean is_early =
      reply->time_us - transaction->frame.time_us < request_us && usual_us >= 2 * request_us;

  return MAX (self->gap_us, is_early ? 2 * usual_us : 0);
}

static gboolean
take_reply (SbTransactions *self, SbTransaction *transaction, const SbFrame *frame)
{
  double round_trip_us = (double) (frame->time_us - transaction->frame.time_us);
  double *mean_us = &self->traffic.round_trip_us;
  guint64 *first_unanswered = &self->first_unanswered[transaction->request.motor_id];
  SbMessage reply;

  if (sb_frame_equal (frame, &transaction->frame) &&
      (reply_must_differ (self, transaction) || (self->echoes && !transaction->echoed)))
    {
      transaction->echoed = TRUE;
      return TRUE;
    }
  /* What was read before the request left cannot answer it. */
  if (round_trip_us < 0 || !sb_decode_reply (&transaction->dialect, frame, &reply) ||
      !sb_reply_answers (&reply, &transaction->sent))
    return FALSE;
  transaction->reply = reply;
  transaction->reply_frame = *frame;
  /* It is the answer only if the motor that we know gives none. */
  if (reply.foreign && transaction->motor != 0)
    {
      transaction->met_foreigner = TRUE;
      return TRUE;
    }

  if (reply_must_differ (self, transaction))
    self->echoes = transaction->echoed;
  /* One very late reply must not slow the watch down. */
  if (*mean_us > 0)
    round_trip_us = MIN (round_trip_us, 2.0 * (double) sb_transactions_get_patience_us (self));
  *mean_us = *mean_us == 0 ? round_trip_us : *mean_us + (round_trip_us - *mean_us) / 16;
  self->traffic.retried += transaction->is_retry;
  note_delivery (self, *first_unanswered);
  *first_unanswered = 0;
  self->clear_us[transaction->request.motor_id] =
      frame->time_us + get_pause_us (self, transaction, frame);
  for (const GList *node = transaction->node.prev; node != NULL; node = node->prev)
    ((SbTransaction *) node->data)->n_overtakes++;
  finish (self, transaction, SB_OUTCOME_ANSWERED);
  return TRUE;
}

static void
count_stale (SbTransactions *self, const SbFrame *frame)
{
  SbMedium medium = sb_address_get_medium (&self->wire->address);
  SbMessage message;

  for (const SbProtocol *const *protocol = sb_protocols_list (); *protocol != NULL; protocol++)
    if ((*protocol)->medium == medium &&
        sb_decode_reply (&(SbDialect){ *protocol }, frame, &message))
      {
        note_delivery (self, self->first_unanswered[message.motor_id]);
        self->traffic.stale++;
        self->traffic.stale_by_id[message.motor_id]++;
        return;
      }
}

static void
receive (SbTransactions *self, const SbFrame *frame)
{
  self->tap (frame, self->data);
  if (frame->flags & (SB_FRAME_NOISE | SB_FRAME_ERROR))
    {
      self->traffic.garbled++;
      if ((frame->flags & SB_FRAME_NOISE) && self->in_flight.head != NULL)
        ((SbTransaction *) self->in_flight.head->data)->n_noise_bytes += frame->length;
      return;
    }
  for (GList *node = self->in_flight.head; node != NULL; node = node->next)
    if (take_reply (self, node->data, frame))
      return;
  self->unclaimed (frame, self->data);
  if (self->stray != NULL)
    self->stray (frame, self->stray_data);
  else
    count_stale (self, frame);
}

static gint64
get_deadline_us (const SbTransactions *self, const SbTransaction *transaction)
{
  if (self->wire->link == NULL)
    return 0;
  if (self->wire->framer.length == 0)
    return transaction->deadline_us;
  return CLAMP (self->wire->received_us + NEXT_PIECE_US, transaction->deadline_us,
                transaction->deadline_us + PATIENCE_US);
}

static SbTransaction *
find_first_due (const SbTransactions *self, gint64 *due_us)
{
  SbTransaction *first = NULL;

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
expire (SbTransactions *self, gint64 before_us)
{
  SbFramer *framer = &self->wire->framer;
  gint64 due_us;
  SbTransaction *transaction = find_first_due (self, &due_us);

  if (due_us > before_us)
    return;
  /* The reply may lie behind the start of a frame that was cut short. */
  if (framer->length > 0 && !framer->ended)
    {
      SbFrame frame;

      sb_framer_end (framer);
      while (sb_framer_pop (framer, &frame))
        receive (self, &frame);
      return;
    }
  if (!transaction->expects_silence && !transaction->met_foreigner && self->wire->link != NULL)
    {
      self->traffic.timeouts++;
      self->traffic.misses[transaction->request.motor_id]++;
      self->missed (transaction, self->data);
    }
  give_up (self, transaction);
}

void
sb_transactions_turn (SbTransactions *self, gint64 deadline_us)
{
  SbClock *clock = self->wire->clock;
  guint n_finished = self->n_finished;
  gint64 due_us;
  SbFrame frame;

  while (launch_next (self, sb_clock_now_us (clock), &deadline_us))
    continue;
  find_first_due (self, &due_us);
  /* An owner whose transaction has just ended must not be kept waiting. */
  if (self->n_finished != n_finished)
    due_us = 0;

  /* Input goes before time-outs, or a pause of this process would pass for a motor's silence. */
  if (sb_wire_receive (self->wire, &frame, MIN (deadline_us, due_us)))
    {
      receive (self, &frame);
      expire (self, sb_clock_now_us (clock) - PATIENCE_US);
    }
  else
    expire (self, sb_clock_now_us (clock));
}
