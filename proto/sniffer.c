#include "proto/sniffer.h"

#include "proto/probe.h"

#include <math.h>

/* A reply follows its request this soon, even through a USB adapter. */
#define PROMPT_US 20000
#define QUICK_US 2000
#define FIRST_QUICK_US 800
#define SAME_TEMPERATURE_C 2
/* A command that only one protocol has outweighs any number of typical replies. */
#define COMMAND_WEIGHT 2
#define UNPAIRED_UNTIL_MOTOR 3

typedef struct
{
  SbFrame request;
  guint16 code;
  gboolean is_pending;
  gint64 lull_us; /* before the request; 0 when it was the first frame */
  gint64 received_us;
  gboolean has_begun;
  gboolean has_sent; /* the last frame was marked so */
} Conversation;

typedef struct
{
  SbPeer peer;
  Conversation conversation;
  gboolean is_fixed; /* its protocol is given */
  guint scores[SB_MAX_PROTOCOLS];
  guint typical;                  /* a bit for each protocol that has had its point for that */
  guint8 weighed[G_MAXUINT8 + 1]; /* by command code */
  guint64 n_known;
  guint64 n_unknown;
  gboolean has_requests;
  gboolean has_paired;
  gboolean was_answered;
  gboolean marks_replies; /* as received */
  guint32 reply_id;
  double temperature_c;
} Speaker;

/* Protocols that share an identifier share their framing, and so their speakers. */
struct SbSniffer
{
  SbMedium medium;
  const SbProtocol *named;
  gboolean timed;
  guint unpaired_until_motor;
  GHashTable *speakers;
};

SbSniffer *
sb_sniffer_new (SbMedium medium, const SbProtocol *named, gboolean timed)
{
  SbSniffer self = { medium, named, timed, UNPAIRED_UNTIL_MOTOR,
                     g_hash_table_new_full (NULL, NULL, NULL, g_free) };

  return g_memdup2 (&self, sizeof self);
}

void
sb_sniffer_free (SbSniffer *self)
{
  g_hash_table_unref (self->speakers);
  g_free (self);
}

void
sb_sniffer_rewind (SbSniffer *self)
{
  GHashTableIter iterator;
  Speaker *speaker;

  self->unpaired_until_motor = 1;
  g_hash_table_iter_init (&iterator, self->speakers);
  while (g_hash_table_iter_next (&iterator, NULL, (gpointer *) &speaker))
    speaker->conversation = (Conversation){ 0 };
}

/* Of equals it takes the last, whose scales are the ones that admit to being assumed. */
static void
choose_protocol (Speaker *self)
{
  const SbProtocol *const *protocols = sb_protocols_list ();
  gint64 best = -1;

  for (guint i = 0; !self->is_fixed && protocols[i] != NULL; i++)
    if (sb_protocols_are_kin (protocols[i], self->peer.dialect.protocol) && self->scores[i] >= best)
      {
        self->peer.is_certain = self->scores[i] > best;
        self->peer.dialect.protocol = protocols[i];
        best = self->scores[i];
      }
}

static Speaker *
get_speaker (SbSniffer *self, const SbProtocol *protocol, guint8 interface, guint8 id)
{
  guint family = 0;
  gpointer key;
  Speaker *speaker;

  while (!sb_protocols_are_kin (sb_protocols_list ()[family], protocol))
    family++;
  key = GUINT_TO_POINTER (family << 16 | interface << 8 | id);
  speaker = g_hash_table_lookup (self->speakers, key);
  if (speaker != NULL)
    return speaker;
  speaker = g_new0 (Speaker, 1);
  speaker->is_fixed = self->named != NULL && sb_protocols_are_kin (self->named, protocol);
  speaker->peer = (SbPeer){ interface,
                            id,
                            { speaker->is_fixed ? self->named : protocol,
                              protocol->identifier->dialect.traits },
                            TRUE };
  speaker->temperature_c = NAN;
  choose_protocol (speaker);
  g_hash_table_insert (self->speakers, key, speaker);
  return speaker;
}

SbPeer *
sb_sniffer_get_peer (SbSniffer *self, const SbProtocol *protocol, guint8 interface, guint8 id)
{
  return &get_speaker (self, protocol, interface, id)->peer;
}

void
sb_sniffer_introduce (SbSniffer *self, guint8 interface, guint8 id, const SbDialect *dialect)
{
  Speaker *speaker = get_speaker (self, dialect->protocol, interface, id);

  speaker->is_fixed = speaker->has_paired = speaker->peer.is_certain = TRUE;
  speaker->peer.dialect = *dialect;
}

static Speaker *
find_speaker (SbSniffer *self, const SbFrame *frame)
{
  for (const SbProtocol *const *protocol = sb_protocols_list (); *protocol != NULL; protocol++)
    for (int is_reply = TRUE; (*protocol)->medium == self->medium && is_reply >= FALSE; is_reply--)
      {
        SbPacket packet = { .is_reply = is_reply };

        if (sb_unwrap (*protocol, frame, &packet) && packet.motor_id != 0)
          return get_speaker (self, *protocol, frame->interface, packet.motor_id);
      }
  return NULL;
}

static gboolean
fits (const SbDialect *dialect, const SbFrame *frame, gboolean as_reply, SbMessage *message)
{
  if (as_reply)
    return sb_decode_reply (dialect, frame, message) &&
           (message->op != SB_OP_UNKNOWN || message->foreign);
  return sb_decode_request (dialect, frame, message) && message->op != SB_OP_UNKNOWN &&
         !message->has_stray_bytes;
}

/* In the speaker's own dialect if that will do, and else in any of its kin. */
static gboolean
decode (const Speaker *self, const SbFrame *frame, gboolean as_reply, SbSniffed *sniffed)
{
  const SbDialect *own = &self->peer.dialect;

  sniffed->dialect = *own;
  if (fits (own, frame, as_reply, &sniffed->message))
    return TRUE;
  for (const SbProtocol *const *protocol = sb_protocols_list (); *protocol != NULL; protocol++)
    {
      SbDialect other = { *protocol, own->traits | (*protocol)->any_traits };

      if (sb_protocols_are_kin (*protocol, own->protocol) &&
          (other.protocol != own->protocol || other.traits != own->traits) &&
          fits (&other, frame, as_reply, &sniffed->message))
        {
          sniffed->dialect = other;
          return TRUE;
        }
    }
  return FALSE;
}

/* For a frame that reads as a request just as well, such as a speed command, whose reply differs
 * from another such command only by a temperature other than 0 °C. */
static gboolean
classify_doubtful (const SbSniffer *sniffer,
                   const Speaker *self,
                   const SbFrame *frame,
                   const SbMessage *reply)
{
  const Conversation *talk = &self->conversation;
  gint64 wait_us = frame->time_us - talk->request.time_us;
  gboolean is_prompt = !sniffer->timed || wait_us <= PROMPT_US;
  gboolean is_quick =
      sniffer->timed && (talk->lull_us > 0 ? wait_us <= QUICK_US && 2 * wait_us < talk->lull_us
                                           : wait_us <= FIRST_QUICK_US);
  gboolean is_same = sb_frame_equal (frame, &talk->request);
  double temperature_c = sb_message_get (reply, SB_FIELD_TEMPERATURE_C);

  if (self->marks_replies && (talk->request.flags & SB_FRAME_SENT))
    return !(frame->flags & SB_FRAME_SENT) && !(is_same && !isnan (temperature_c));
  if (isnan (temperature_c))
    return is_prompt && (!is_same || !sb_op_is_read (reply->op) || self->was_answered);
  if (is_same || fabs (temperature_c - self->temperature_c) > SAME_TEMPERATURE_C)
    return FALSE;
  return is_quick || (!isnan (self->temperature_c) &&
                      (!sniffer->timed || (is_prompt && wait_us < talk->lull_us)));
}

static gboolean
is_motor (const SbSniffer *sniffer, const Speaker *self)
{
  if (self->has_paired)
    return self->is_fixed || 2 * self->n_known >= self->n_unknown;
  return self->n_known >= 4 * self->n_unknown + sniffer->unpaired_until_motor;
}

static void
weigh (Speaker *self, const SbFrame *frame, const SbMessage *reply)
{
  const SbProtocol *const *protocols = sb_protocols_list ();
  gboolean is_news = !self->weighed[(guint8) reply->code];

  self->weighed[(guint8) reply->code] = TRUE;
  for (guint i = 0; protocols[i] != NULL; i++)
    {
      SbMessage message;

      if (!sb_protocols_are_kin (protocols[i], self->peer.dialect.protocol))
        continue;
      if (is_news &&
          fits (&(SbDialect){ protocols[i], protocols[i]->any_traits }, frame, TRUE, &message))
        self->scores[i] += COMMAND_WEIGHT;
      if (!(self->typical & 1U << i) && protocols[i]->is_typical != NULL &&
          protocols[i]->is_typical (frame))
        {
          self->typical |= 1U << i;
          self->scores[i]++;
        }
    }
  choose_protocol (self);
}

/* From a reply that is more than its request sent back, which firmware may do with any command. */
static void
learn (Speaker *self, const SbFrame *frame, const SbSniffed *sniffed)
{
  const SbMessage *reply = &sniffed->message;
  SbPeer *peer = &self->peer;

  peer->has_replied = TRUE;
  peer->is_foreign |= reply->foreign;
  self->reply_id = frame->can_id;
  if (reply->foreign || reply->unknown_block)
    return;
  if (sb_message_has (reply, SB_FIELD_TEMPERATURE_C))
    self->temperature_c = reply->values[SB_FIELD_TEMPERATURE_C];
  if (!self->is_fixed && (!self->weighed[(guint8) reply->code] || reply->op == SB_OP_READ_STATUS))
    weigh (self, frame, reply);
  /* While the protocol is in doubt, so is the layout that it falls back on. */
  if (peer->is_certain && sniffed->dialect.protocol == peer->dialect.protocol)
    peer->dialect.traits |= reply->traits | reply->needs;
  if (reply->op == SB_OP_READ_IDENTITY && peer->dialect.protocol->read_identity != NULL)
    peer->dialect.traits |= peer->dialect.protocol->read_identity (reply, &peer->identity);
}

static SbRole
classify (SbSniffer *sniffer, Speaker *self, const SbFrame *frame, SbSniffed *sniffed)
{
  const Conversation *talk = &self->conversation;
  gboolean is_sent = (frame->flags & SB_FRAME_SENT) != 0;
  gboolean own_reply_id = self->reply_id != 0 && self->reply_id != frame->can_id;
  SbSniffed request;
  gboolean may_ask = decode (self, frame, FALSE, &request);
  gboolean may_answer =
      (!may_ask || (talk->is_pending && talk->code == request.message.code && !own_reply_id)) &&
      decode (self, frame, TRUE, sniffed);
  gboolean is_paired = may_answer && talk->is_pending && talk->code == sniffed->message.code;

  /* Other kinds of device use the other IDs on which a motor could reply. */
  if (!may_ask && !is_paired && frame->can_id != self->reply_id &&
      !sb_decode_request (&self->peer.dialect, frame, &request.message) &&
      (self->has_requests || (may_answer && sniffed->message.foreign)))
    return SB_ROLE_OTHER;
  self->has_requests |= may_ask;
  if (may_ask && may_answer)
    may_answer = classify_doubtful (sniffer, self, frame, &sniffed->message);
  /* A request with leftovers in its unused bytes can be known by its mark alone. */
  else if (may_answer && is_sent && self->marks_replies)
    {
      request.dialect = sniffed->dialect;
      may_ask = sb_decode_request (&request.dialect, frame, &request.message);
      may_answer = !may_ask;
    }

  self->n_known += may_ask || may_answer;
  self->n_unknown += !may_ask && !may_answer;
  if (may_answer && !(is_paired && sb_frame_equal (frame, &talk->request)))
    {
      self->has_paired |= is_paired;
      self->marks_replies |= !is_sent && talk->has_sent;
      if (is_motor (sniffer, self))
        learn (self, frame, sniffed);
    }
  if (may_answer)
    return SB_ROLE_REPLY;
  if (!may_ask)
    return SB_ROLE_OTHER;
  sniffed->dialect = request.dialect;
  sniffed->message = request.message;
  return SB_ROLE_REQUEST;
}

static gboolean
is_group_request (const SbSniffer *self, const SbFrame *frame, SbSniffed *sniffed)
{
  for (const SbProtocol *const *protocol = sb_protocols_list (); *protocol != NULL; protocol++)
    {
      sniffed->dialect = (SbDialect){ *protocol };
      if ((*protocol)->medium == self->medium &&
          sb_decode_request (&sniffed->dialect, frame, &sniffed->message) &&
          sniffed->message.op == SB_OP_GROUP_TORQUE)
        return TRUE;
    }
  return FALSE;
}

void
sb_sniffer_on_frame (SbSniffer *self, const SbFrame *frame, SbSniffed *sniffed)
{
  Speaker *speaker = find_speaker (self, frame);
  Conversation *talk;

  sniffed->role = SB_ROLE_OTHER;
  sniffed->peer = NULL;
  if (speaker == NULL)
    {
      if (is_group_request (self, frame, sniffed))
        sniffed->role = SB_ROLE_REQUEST;
      return;
    }
  talk = &speaker->conversation;
  sniffed->peer = &speaker->peer;
  sniffed->role = classify (self, speaker, frame, sniffed);
  if (sniffed->role == SB_ROLE_REQUEST)
    {
      speaker->was_answered = talk->has_begun && !talk->is_pending;
      talk->request = *frame;
      talk->code = sniffed->message.code;
      talk->lull_us = talk->has_begun ? frame->time_us - talk->received_us : 0;
    }
  talk->is_pending =
      sniffed->role == SB_ROLE_REQUEST ||
      (talk->is_pending && (sniffed->role == SB_ROLE_OTHER || talk->code != sniffed->message.code));
  talk->has_begun = TRUE;
  talk->has_sent = (frame->flags & SB_FRAME_SENT) != 0;
  talk->received_us = frame->time_us;
  if (sniffed->role == SB_ROLE_REPLY && !is_motor (self, speaker))
    sniffed->role = SB_ROLE_OTHER;
}
