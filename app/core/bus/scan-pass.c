#include "app/core/bus/scan-pass.h"

#include "app/core/bus/parts.h"
#include "proto/error.h"

#define LISTEN_US 110000
/* The 16 ms for which an FTDI adapter holds bytes, and a margin. */
#define RS485_PROBE_US 21000
#define CAN_PROBE_US 40000
/* With this few IDs there is time to wait longer, and to ask again. */
#define FEW_IDS 4
#define FEW_IDS_PROBE_US 60000
#define STRAGGLER_US 20000
#define IDENTIFY_US 30000
#define INSISTENT_RETRIES 5
#define RETRY_MARGIN_US 4000
/* A busy computer may hold replies back for about this long in all. */
#define FENCE_RETRIES 2
#define FENCE_RETRY_US 100000
#define FENCE_US 300000
#define N_IDENTIFICATIONS 3
#define N_CONFIRMATIONS 2
/* An ID that shows no sign of twins is left alone after the quiet rounds, and on a crowded bus at
 * once, or a scan would take over a second. */
#define TWIN_ROUNDS 16
#define TWIN_QUIET_ROUNDS 3
#define TWIN_MAX_MOTORS 8
/* The same goes for a wide scan behind a slow RS485 adapter. */
#define TWIN_MAX_ROUND_TRIP_US 10000
#define TWIN_SURPLUS 4
#define GARBLE_MIN_BYTES 4
#define GARBLE_MAX_IDS 6
/* Garbled replies must lead whole ones by this many, or trail them by as many. */
#define COLLISION_LEAD 7
#define COLLISION_ROUNDS 64

static gboolean
check_bus (const SbBus *bus, GError **error)
{
  if (sb_bus_is_linked (bus))
    return !sb_bus_check_cancelled (bus, error);
  g_propagate_error (error, g_error_copy (sb_bus_get_wire (bus)->loss));
  return FALSE;
}

static void
note_reply (SbFinding *finding, const SbMessage *reply, const SbFrame *frame)
{
  /* If either of two devices is foreign, that is the one to reckon with. */
  if (finding->n_replies++ == 0 || reply->foreign)
    {
      finding->reply = *reply;
      finding->frame = *frame;
    }
}

static gboolean
has_noise (const SbFinding *finding)
{
  return finding->transaction.n_noise_bytes >= GARBLE_MIN_BYTES;
}

static void
on_probed (SbTransaction *transaction, gpointer data)
{
  if (transaction->outcome == SB_OUTCOME_ANSWERED)
    note_reply (data, &transaction->reply, &transaction->reply_frame);
}

static void
note_late_reply (SbScanPass *self, const SbFrame *frame)
{
  SbMessage reply;

  for (const SbProtocol *const *protocol = sb_protocols_list (); *protocol != NULL; protocol++)
    if ((*protocol)->medium == self->identifier->dialect.protocol->medium &&
        sb_decode_reply (&(*protocol)->identifier->dialect, frame, &reply))
      sb_id_set_add (&self->late, reply.motor_id);
}

/* A late reply, or a second one. */
static void
on_stray (const SbFrame *frame, gpointer data)
{
  SbScanPass *self = data;
  SbFinding *finding;
  SbMessage reply;

  if (!sb_decode_reply (&self->identifier->dialect, frame, &reply))
    {
      note_late_reply (self, frame);
      return;
    }
  finding = &self->findings[reply.motor_id];
  if (finding->transaction.outcome > SB_OUTCOME_QUEUED &&
      !sb_frame_equal (frame, &finding->transaction.frame) &&
      sb_reply_answers (&reply, &finding->transaction.sent))
    note_reply (finding, &reply, frame);
}

static gboolean
await_all (SbScanPass *self, SbIdSet ids, gboolean shows_progress, GError **error)
{
  const SbScanOptions *options = self->options;
  double step = (self->fraction_to - self->fraction_from) / sb_id_set_count (ids);
  double fraction = self->fraction_from;
  gboolean sound = TRUE;

  SB_FOR_EACH_ID (id, ids)
    {
      SbTransaction *transaction = &self->findings[id].transaction;

      while (sound && (sound = check_bus (self->bus, error)) &&
             sb_transaction_is_busy (transaction))
        sb_bus_turn (self->bus, SB_FOREVER);
      sb_transactions_withdraw (sb_bus_get_transactions (self->bus), transaction);
      fraction += step;
      if (sound && shows_progress && options->progress != NULL)
        options->progress (fraction, sb_bus_get_wire (self->bus)->bitrate, options->progress_data);
    }
  return sound;
}

static gboolean
probe_ids (SbScanPass *self, SbIdSet ids, gboolean is_first, GError **error)
{
  SbBus *bus = self->bus;
  gboolean is_can = self->identifier->dialect.protocol->medium == SB_MEDIUM_CAN;
  gint64 timeout_us = is_can ? CAN_PROBE_US : RS485_PROBE_US;
  gboolean are_few = sb_id_set_count (self->options->ids) <= FEW_IDS;
  gboolean sound;

  timeout_us = MAX (are_few ? FEW_IDS_PROBE_US : timeout_us, sb_bus_get_timeout_us (bus));
  /* Once a motor has shown how long a reply takes. A later one still counts. */
  if (self->is_repeat && sb_bus_get_traffic (bus)->round_trip_us > 0)
    timeout_us = MIN (timeout_us, sb_transactions_get_patience_us (sb_bus_get_transactions (bus)));

  SB_FOR_EACH_ID (id, ids)
    {
      SbFinding *finding = &self->findings[id];

      finding->id = id;
      finding->n_replies = 0;
      finding->transaction = (SbTransaction){ self->identifier->dialect,
                                              { self->probe_op, .motor_id = id },
                                              .priority = SB_PRIORITY_JOB,
                                              .timeout_us = timeout_us,
                                              .retries = is_first && are_few && !self->is_repeat,
                                              .spaced = TRUE,
                                              .expects_silence = TRUE,
                                              .done = on_probed,
                                              .data = finding };
      sb_transactions_submit (sb_bus_get_transactions (bus), &finding->transaction, NULL);
    }
  sb_transactions_set_stray (sb_bus_get_transactions (bus), on_stray, self);
  sound = await_all (self, ids, is_first, error) && sb_bus_run (bus, STRAGGLER_US, error);
  sb_transactions_set_stray (sb_bus_get_transactions (bus), NULL, NULL);
  return sound;
}

/* Two motors on one ID answer twice, or on RS485 talk over each other. Either can also happen
 * once by chance, so the doubtful IDs are asked again. */
static gboolean
sweep (SbScanPass *self, SbIdSet ids, GError **error)
{
  for (guint round = 0; round <= N_CONFIRMATIONS && !sb_id_set_is_empty (ids); round++)
    {
      SbIdSet doubtful = { 0 };
      SbIdSet garbled = { 0 };

      if (!probe_ids (self, ids, round == 0, error))
        return FALSE;
      SB_FOR_EACH_ID (id, ids)
        {
          SbFinding *finding = &self->findings[id];

          finding->shared = finding->n_replies > 1;
          finding->garbled =
              finding->n_replies == 0 && !sb_id_set_has (self->answered, id) && has_noise (finding);
          if (finding->n_replies > 0 && !finding->probe.verdict)
            {
              sb_id_set_add (&self->answered, id);
              sb_probe_start (&finding->probe, self->identifier, self->options->protocol,
                              &finding->reply, &finding->frame);
            }
          finding->is_suspect |= finding->shared || has_noise (finding);
          if (finding->shared)
            sb_id_set_add (&doubtful, id);
          if (finding->garbled)
            sb_id_set_add (&garbled, id);
        }
      self->noisy |= sb_id_set_count (garbled) > GARBLE_MAX_IDS;
      ids = self->noisy ? doubtful : sb_id_set_unite (doubtful, garbled);
    }
  return TRUE;
}

static void
ask (SbScanPass *self, SbFinding *finding)
{
  SbBus *bus = self->bus;
  const SbProbe *probe = &finding->probe;
  gint64 reply_us = sb_wire_get_duration_us (
      sb_bus_get_wire (bus), sb_dialect_get_reply_length (&probe->dialect, &probe->request),
      probe->dialect.protocol->is_extended);
  gboolean insists = probe->identifier->classifies_by_silence || finding->n_probes > 0;
  gint64 round_trip_us = (gint64) sb_bus_get_traffic (bus)->round_trip_us;
  /* An answer still counts during confirm_silences(). */
  gint64 grace_us = self->options->stop ? 0 : round_trip_us;

  finding->transaction = (SbTransaction){
    probe->dialect,
    probe->request,
    .priority = SB_PRIORITY_JOB,
    .timeout_us = reply_us + sb_bus_choose_timeout_us (bus, IDENTIFY_US - grace_us),
    .retries = insists ? INSISTENT_RETRIES : 1,
    .retry_us = reply_us + round_trip_us + RETRY_MARGIN_US,
    .expects_silence = TRUE,
    .spaced = TRUE,
  };
  sb_transactions_submit (sb_bus_get_transactions (bus), &finding->transaction, NULL);
}

static void
on_late_answer (const SbFrame *frame, gpointer data)
{
  SbScanPass *self = data;
  SbMessage reply;

  SB_FOR_EACH_ID (id, self->answered)
    {
      SbTransaction *transaction = &self->findings[id].transaction;

      if (transaction->outcome == SB_OUTCOME_SILENT &&
          !sb_frame_equal (frame, &transaction->frame) &&
          sb_decode_reply (&transaction->dialect, frame, &reply) &&
          sb_reply_answers (&reply, &transaction->sent))
        {
          transaction->outcome = SB_OUTCOME_ANSWERED;
          transaction->reply = reply;
          transaction->reply_frame = *frame;
        }
    }
}

/* Silence says something of a device only if no reply is being held back, by the adapter or by a
 * busy computer. Replies keep their order, so the answer to one more probe shows that. */
static gboolean
confirm_silences (SbScanPass *self, SbIdSet asked, GError **error)
{
  SbTransactions *transactions = sb_bus_get_transactions (self->bus);
  SbTransaction fence = {
    self->identifier->dialect,   { self->probe_op },
    .priority = SB_PRIORITY_JOB, .timeout_us = MAX (FENCE_US, sb_bus_get_timeout_us (self->bus)),
    .retries = FENCE_RETRIES,    .retry_us = FENCE_RETRY_US,
    .expects_silence = TRUE
  };
  gboolean sound = TRUE;

  SB_FOR_EACH_ID (id, asked)
    if (self->findings[id].transaction.outcome == SB_OUTCOME_SILENT)
      fence.request.motor_id = id;
  /* A stop must not wait. */
  if (fence.request.motor_id == 0 || self->options->stop)
    return TRUE;

  sb_transactions_submit (transactions, &fence, NULL);
  while (sb_transaction_is_busy (&fence) && (sound = check_bus (self->bus, error)))
    sb_bus_turn (self->bus, SB_FOREVER);
  sb_transactions_withdraw (transactions, &fence);
  /* The answers to its other tries would pass for a twin's. */
  return sound && (!fence.is_retry || sb_bus_run (self->bus, STRAGGLER_US, error));
}

static gboolean
await_answers (SbScanPass *self, SbIdSet asked, GError **error)
{
  gboolean sound;

  sb_transactions_set_stray (sb_bus_get_transactions (self->bus), on_late_answer, self);
  sound = await_all (self, asked, FALSE, error) && confirm_silences (self, asked, error);
  sb_transactions_set_stray (sb_bus_get_transactions (self->bus), NULL, NULL);
  return sound;
}

/* All devices take each step together, so that their silences overlap. */
static gboolean
identify (SbScanPass *self, GError **error)
{
  for (;;)
    {
      SbIdSet asked = { 0 };

      SB_FOR_EACH_ID (id, self->answered)
        {
          SbFinding *finding = &self->findings[id];

          if (finding->shared || finding->probe.verdict != SB_VERDICT_PENDING)
            continue;
          sb_id_set_add (&asked, id);
          ask (self, finding);
        }
      if (sb_id_set_is_empty (asked))
        return TRUE;
      if (!await_answers (self, asked, error))
        return FALSE;
      SB_FOR_EACH_ID (id, asked)
        {
          SbFinding *finding = &self->findings[id];
          const SbTransaction *transaction = &finding->transaction;

          finding->is_suspect |= has_noise (finding);
          sb_probe_advance (&finding->probe,
                            transaction->outcome == SB_OUTCOME_ANSWERED ? &transaction->reply
                                                                        : NULL,
                            &transaction->reply_frame);
          /* One that has given its status, and then nothing, gets another chance. */
          if (finding->probe.verdict == SB_VERDICT_UNIDENTIFIED &&
              ++finding->n_probes < N_IDENTIFICATIONS)
            sb_probe_start (&finding->probe, self->identifier, self->options->protocol,
                            &finding->reply, &finding->frame);
        }
    }
}

/* On a lossy wire, twins do not answer twice every time. But only they give more replies than there
 * were requests, which late replies cannot. TRUE once that is settled. */
static gboolean
weigh_replies (SbFinding *finding, guint round)
{
  finding->twin_lead += (int) finding->n_replies - 1;
  finding->is_suspect |= finding->n_replies > 1;
  finding->shared = finding->twin_lead >= TWIN_SURPLUS;
  return finding->shared || round == TWIN_ROUNDS;
}

/* The same on RS485, where one twin's reply is whole whenever the other's is lost. But most of
 * their replies still collide, which those of one motor on a usable line do not. */
static gboolean
weigh_collisions (SbFinding *finding, guint round)
{
  gboolean is_sign = finding->n_replies > 1 || (finding->n_replies == 0 && has_noise (finding));

  finding->twin_lead += is_sign ? 1 : -(int) finding->n_replies;
  finding->is_suspect |= is_sign;
  finding->garbled = finding->twin_lead >= COLLISION_LEAD;
  return ABS (finding->twin_lead) >= COLLISION_LEAD || round == COLLISION_ROUNDS;
}

static gboolean
look_for_twins (SbScanPass *self, GError **error)
{
  gboolean is_can = self->identifier->dialect.protocol->medium == SB_MEDIUM_CAN;
  gboolean has_time = sb_id_set_count (self->answered) <= TWIN_MAX_MOTORS &&
                      (is_can || sb_id_set_count (self->options->ids) <= FEW_IDS ||
                       sb_bus_get_traffic (self->bus)->round_trip_us <= TWIN_MAX_ROUND_TRIP_US);
  SbIdSet ids = { 0 };

  SB_FOR_EACH_ID (id, self->answered)
    {
      const SbFinding *finding = &self->findings[id];
      SbVerdict verdict = finding->probe.verdict;

      /* Collisions may have kept twins from being identified. */
      if ((verdict == SB_VERDICT_MOTOR || (!is_can && verdict == SB_VERDICT_UNIDENTIFIED)) &&
          (has_time || finding->is_suspect))
        sb_id_set_add (&ids, id);
    }
  for (guint round = 1; !sb_id_set_is_empty (ids); round++)
    {
      if (!probe_ids (self, ids, FALSE, error))
        return FALSE;
      SB_FOR_EACH_ID (id, ids)
        {
          SbFinding *finding = &self->findings[id];

          if ((is_can ? weigh_replies : weigh_collisions) (finding, round) ||
              (round >= TWIN_QUIET_ROUNDS && !finding->is_suspect))
            sb_id_set_remove (&ids, id);
        }
    }
  return TRUE;
}

gboolean
sb_scan_pass_run (SbScanPass *self, SbIdSet ids, GError **error)
{
  /* Twins both hear a stop, which must not wait. */
  return sweep (self, ids, error) && identify (self, error) &&
         (self->options->stop || self->noisy || look_for_twins (self, error));
}

typedef struct
{
  SbMedium medium;
  SbMessage requests[SB_N_IDS];
  gboolean sniffed;
} Listener;

static gboolean
is_request (const SbDialect *dialect, const SbFrame *frame, SbMessage *request)
{
  SbFrame exact;

  /* A reply decodes as a request too, but has data where a request has zeros. */
  return sb_decode_request (dialect, frame, request) && request->motor_id > 0 &&
         sb_encode (dialect, request, &exact, NULL) && sb_frame_equal (frame, &exact);
}

static void
on_sniffed (const SbFrame *frame, gpointer data)
{
  Listener *self = data;
  SbMessage request = { 0 };
  SbMessage message;

  for (const SbProtocol *const *protocol = sb_protocols_list (); *protocol != NULL; protocol++)
    {
      SbDialect dialect = { *protocol, (*protocol)->identifier->dialect.traits };

      if ((*protocol)->medium != self->medium)
        continue;
      if (is_request (&dialect, frame, &message))
        request = message;
      else if (sb_decode_reply (&dialect, frame, &message) &&
               sb_reply_answers (&message, &self->requests[message.motor_id]))
        self->sniffed = TRUE;
    }
  if (request.motor_id > 0)
    self->requests[request.motor_id] = request;
}

gboolean
sb_scan_detect_controller (SbBus *bus)
{
  g_autofree Listener *listener = g_new0 (Listener, 1);

  listener->medium = sb_address_get_medium (sb_bus_get_address (bus));
  sb_transactions_set_stray (sb_bus_get_transactions (bus), on_sniffed, listener);
  sb_bus_run (bus, LISTEN_US, NULL);
  sb_transactions_set_stray (sb_bus_get_transactions (bus), NULL, NULL);
  return listener->sniffed;
}
