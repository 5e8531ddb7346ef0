#include "app/core/safety/dropout.h"

/* No drive restarts in less. */
#define DROPOUT_US 100000
#define HEALTH_PERIOD_US 30000
#define LATE_REPLIES_US 25000
/* However lossy the wire, a run of so many misses is not put down to chance. */
#define MAX_CHANCE_MISSES 5
/* Nor is one that its losses would bring about in fewer of such tests. */
#define MIN_CHANCE 0.002

void
sb_dropout_begin_test (SbDropoutDetector *self)
{
  self->n_before_test = self->n_requests;
  self->suspect = (SbSilence){ 0 };
}

/* Few requests fit into a dropout behind a slow adapter, so their number alone shows little. */
static gboolean
may_be_chance (const SbDropoutDetector *self, guint n_misses)
{
  double loss = (double) (self->n_losses + 1) / (double) (self->n_requests + 1);
  double n_tries = (double) (self->n_requests - self->n_before_test + 1);

  return n_misses < MAX_CHANCE_MISSES && n_tries * pow (loss, n_misses) >= MIN_CHANCE;
}

static gboolean
was_unacknowledged (const SbDropoutDetector *self, const SbSilence *silence)
{
  return self->unacknowledged_us > silence->began_us;
}

void
sb_dropout_on_reply (SbDropoutDetector *self, const SbSilence *silence)
{
  if (silence->n_misses > 0 && silence->ended_us - silence->began_us >= DROPOUT_US &&
      (was_unacknowledged (self, silence) || !may_be_chance (self, silence->n_misses)))
    self->suspect = *silence;
  else if (silence->n_misses < MAX_CHANCE_MISSES)
    {
      self->n_requests += silence->n_misses + 1;
      self->n_losses += silence->n_misses;
    }
}

/* By the clock, since requests cease once a CAN queue has room for no more than the stop. */
gboolean
sb_dropout_wants_health (const SbDropoutDetector *self, const SbSilence *silence, gint64 now_us)
{
  return silence->n_misses > 0 &&
         now_us - MAX (silence->began_us, self->link_checked_us) >= HEALTH_PERIOD_US;
}

void
sb_dropout_on_health (SbDropoutDetector *self, const SbLinkHealth *health, gint64 now_us)
{
  self->link_checked_us = now_us;
  if (health->ack == SB_ACK_MISSING)
    self->unacknowledged_us = now_us;
}

/* Replies that come after all, however late, show that it was the adapter that paused, unless their
 * requests waited in a CAN queue for the drive to come back. */
gboolean
sb_dropout_take (SbDropoutDetector *self, guint64 n_stale, gint64 now_us)
{
  SbSilence silence = self->suspect;

  if (silence.n_misses == 0 || now_us - LATE_REPLIES_US < silence.ended_us)
    return FALSE;
  self->suspect = (SbSilence){ 0 };
  return was_unacknowledged (self, &silence) || n_stale - silence.n_stale < silence.n_misses / 2;
}

gint64
sb_dropout_get_pending_us (const SbDropoutDetector *self)
{
  return self->suspect.n_misses > 0 ? LATE_REPLIES_US : 0;
}
