#include "proto/link/can-recovery.h"

#include <linux/can/error.h>

/* A controller at the wrong bit rate spoils others' frames after each restart. */
#define TURN_US 250000

static void
note_bus_off (SbCanRecovery *self, gint64 now_us)
{
  /* The kernel goes first, since its restart does not disturb the interface's other users. */
  gint64 patience_us = MIN (2 * G_TIME_SPAN_MILLISECOND * self->restart_ms, TURN_US);

  if (self->is_bus_off)
    return;
  self->is_bus_off = TRUE;
  self->n_bus_offs++;
  self->next_turn_us = MAX (self->next_turn_us, now_us + patience_us);
}

void
sb_can_recovery_note_state (SbCanRecovery *self, SbCanState state, gint64 now_us)
{
  if (state == SB_CAN_STATE_BUS_OFF)
    note_bus_off (self, now_us);
  else
    self->is_bus_off = FALSE;
}

void
sb_can_recovery_note_error (SbCanRecovery *self, const SbFrame *report)
{
  if (report->can_id & CAN_ERR_BUSOFF)
    note_bus_off (self, report->time_us);
  else if (report->can_id & CAN_ERR_RESTARTED)
    self->is_bus_off = FALSE;
}

gboolean
sb_can_recovery_take_turn (SbCanRecovery *self, gint64 now_us)
{
  if (!self->is_bus_off || now_us < self->next_turn_us)
    return FALSE;
  self->next_turn_us = now_us + TURN_US;
  return TRUE;
}
