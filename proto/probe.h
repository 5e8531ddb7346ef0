/* Identifying a device with reads alone, as a state machine that does no I/O. */
#pragma once

#include "proto/protocol.h"

typedef enum
{
  SB_VERDICT_PENDING, /* send `request`, then advance */
  SB_VERDICT_MOTOR,
  SB_VERDICT_FOREIGN,      /* known to be something else: must be sent nothing more */
  SB_VERDICT_UNIDENTIFIED, /* sent nothing more until the user names its protocol */
} SbVerdict;

typedef struct
{
  const SbProtocol *named; /* by the user, or NULL */

  SbVerdict verdict;
  SbDialect dialect;
  SbMessage request;
  SbIdentity identity;
  const char *reason; /* translated; for a device that is no motor of ours */

  guint notes; /* the identifier's own */
} SbProbe;

/* Protocols that answer the same first question share one identifier. */
struct SbIdentifier
{
  SbDialect dialect; /* in which the probes are sent */
  SbOp probe_ops[2]; /* tried in turn on each ID; their replies must carry data */

  /* Takes the answer to `probe->request`, NULL for silence. The first is a probe's, and is
   * never NULL. */
  void (*advance) (SbProbe *probe, const SbMessage *reply, const SbFrame *frame);

  gboolean classifies_by_silence; /* a lost reply would give a wrong verdict, not just none */
};

void sb_probe_start (SbProbe *self,
                     const SbIdentifier *identifier,
                     const SbProtocol *named,
                     const SbMessage *reply,
                     const SbFrame *frame);

/* For identifiers. */
void sb_probe_ask (SbProbe *self, SbOp op, guint8 block);
