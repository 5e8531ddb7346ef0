/* Identifying a device with reads alone, as a state machine that does no I/O.
 *
 * A scan puts an identifier's first question to each of its IDs. Whatever answers is offered to
 * that identifier's lookalikes in turn, and only once they have all declined to the identifier
 * itself. */
#pragma once

#include "proto/protocol.h"

typedef enum
{
  SB_VERDICT_PENDING, /* send `request`, then advance */
  SB_VERDICT_MOTOR,
  SB_VERDICT_FOREIGN,      /* known to be something else: must be sent nothing more */
  SB_VERDICT_UNIDENTIFIED, /* sent nothing more until the user names its protocol */
  SB_VERDICT_DECLINED,     /* not this identifier's, so the next has its turn; never final */
} SbVerdict;

/* How a probe began, for each identifier to begin from. */
typedef struct
{
  const SbIdentifier *asker;
  const SbProtocol *named;
  SbMessage reply; /* in the asker's dialect */
  SbFrame frame;
} SbOpening;

typedef struct
{
  SbOpening opening;
  const SbIdentifier *identifier; /* whose turn it is */
  const SbProtocol *named;        /* by the user, if it is one of that identifier's; or NULL */

  SbVerdict verdict;
  SbDialect dialect;
  SbMessage request;
  SbIdentity identity;
  const char *reason; /* translated; for a device that is no motor of ours */

  guint notes; /* the identifier's own */
} SbProbe;

/* Kin protocols share one identifier. */
struct SbIdentifier
{
  SbDialect dialect; /* in which the probes are sent */
  SbOp probe_ops[2]; /* tried in turn on each ID; their replies must carry data */

  /* Takes the answer to `probe->request`, NULL for silence. The first is the opening's, and is
   * never NULL. */
  void (*advance) (SbProbe *probe, const SbMessage *reply, const SbFrame *frame);

  gboolean classifies_by_silence; /* a lost reply would give a wrong verdict, not just none */
  const char *hint; /* untranslated, and optional: how a user tells its protocols apart */

  /* For a lookalike, whose devices take the requests of another identifier's protocols, and read
   * some of them otherwise. It asks no first question of its own. */
  const SbIdentifier *precedes;
  /* Optional: unwraps a reply that can only be from such a device. To those protocols it is then
   * `foreign`, whenever it comes. */
  gboolean (*claim) (const SbFrame *frame, SbPacket *packet);
};

/* The identifiers whose first questions a scan asks, in order. `named` may be NULL. */
GPtrArray *sb_identifiers_list (SbMedium medium, const SbProtocol *named);

void sb_probe_start (SbProbe *self,
                     const SbIdentifier *asker,
                     const SbProtocol *named,
                     const SbMessage *reply,
                     const SbFrame *frame);
/* Takes the answer to `self->request`, NULL for silence. */
void sb_probe_advance (SbProbe *self, const SbMessage *reply, const SbFrame *frame);

/* For identifiers. */
void sb_probe_ask (SbProbe *self, SbOp op, guint8 block);
