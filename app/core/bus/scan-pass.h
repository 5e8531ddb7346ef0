/* One question put to every ID, and the identification of whatever answers it. */
#pragma once

#include "app/core/bus/scan.h"
#include "app/core/bus/transactions.h"
#include "proto/probe.h"

typedef struct
{
  guint8 id;
  SbTransaction transaction;
  guint n_replies; /* to the latest probe */
  SbMessage reply;
  SbFrame frame;
  gboolean is_suspect; /* it has answered twice, or with noise */
  int twin_lead;       /* of the signs of twins over those of one motor */
  gboolean shared;     /* it keeps answering twice */
  gboolean garbled;    /* its replies keep colliding */
  SbProbe probe;       /* set once it has replied */
  guint n_probes;
} SbFinding;

typedef struct
{
  SbBus *bus;
  const SbScanOptions *options;
  const SbIdentifier *identifier;
  SbOp probe_op;
  double fraction_from; /* the share of the progress that is this pass's */
  double fraction_to;
  gboolean is_repeat;  /* of a question that may have been lost */
  SbFinding *findings; /* zeroed, and by ID up to the protocol's highest */
  SbIdSet answered;
  SbIdSet late;   /* whose replies to another identifier's pass came in this one */
  gboolean noisy; /* on too many IDs to be the motors' doing */
} SbScanPass;

/* Fails when cancelled, or when the link is lost. */
gboolean sb_scan_pass_run (SbScanPass *self, SbIdSet ids, GError **error);

/* Listens for another controller's requests and their replies, and sends nothing. */
gboolean sb_scan_detect_controller (SbBus *bus);
