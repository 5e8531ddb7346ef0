/* Separates a silence that may hide a restart from one that lost replies or a pause of the adapter
 * explain. A drive can restart and leave no evidence, so such a dropout voids a test. Pure. */
#pragma once

#include "app/core/bus/node.h"

typedef struct
{
  guint64 n_requests; /* that were answered, or lost by chance */
  guint64 n_losses;
  guint64 n_before_test; /* of those requests */

  gint64 link_checked_us;
  gint64 unacknowledged_us; /* when the link last showed that */
  SbSilence suspect;        /* has no misses when there is none */
} SbDropoutDetector;        /* starts zeroed */

void sb_dropout_begin_test (SbDropoutDetector *self);
/* At each reply, with the silence that it has ended. */
void sb_dropout_on_reply (SbDropoutDetector *self, const SbSilence *silence);

/* Whether the link's health is to be read now, during that silence. */
gboolean
sb_dropout_wants_health (const SbDropoutDetector *self, const SbSilence *silence, gint64 now_us);
void sb_dropout_on_health (SbDropoutDetector *self, const SbLinkHealth *health, gint64 now_us);

/* TRUE once for each dropout. `n_stale` is the motor's count of stale replies. */
gboolean sb_dropout_take (SbDropoutDetector *self, guint64 n_stale, gint64 now_us);
/* How long until it can classify a silence that has only just ended. */
gint64 sb_dropout_get_pending_us (const SbDropoutDetector *self);
