/* One question put to every ID, and the identification of whatever answers it. */
#pragma once

#include "app/core/bus/bus-private.h"
#include "app/core/bus/scan.h"
#include "proto/probe.h"

typedef struct
{
  guint8 id;
  SbExchange exchange;
  guint n_replies; /* to the latest probe */
  SbMessage reply;
  SbFrame frame;
  gboolean answered_twice;
  gboolean shared; /* it keeps answering twice */
  gboolean garbled;
  SbInquiry inquiry; /* set once it has replied */
  guint n_inquiries;
} SbFinding;

typedef struct
{
  SbBus *bus;
  const SbScanOptions *options;
  const SbIdentifier *identifier;
  SbOp probe;
  double fraction_from; /* the share of the progress that is this survey's */
  double fraction_to;
  gboolean is_repeat; /* of a question that may have been lost */

  SbFinding findings[SB_MOTOR_ID_MAX];
  SbIdSet answered;
  gboolean noisy; /* on too many IDs to be the motors' doing */
} SbSurvey;

/* Fails when cancelled, or when the link is lost. */
gboolean sb_survey_run (SbSurvey *self, SbIdSet ids, GError **error);

/* Listens for another controller's requests and their replies, and sends nothing. */
gboolean sb_survey_hears_controller (SbBus *bus);
