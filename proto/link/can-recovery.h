/* Counts a CAN controller's bus-offs, and decides when to try a restart. */
#pragma once

#include "proto/link/link.h"

/* Starts zeroed, but for `restart_ms`. */
typedef struct
{
  guint restart_ms; /* the kernel's own delay; 0 when it leaves the controller bus-off */
  gboolean is_bus_off;
  guint n_bus_offs;
  gint64 next_turn_us;
} SbCanRecovery;

void sb_can_recovery_note_state (SbCanRecovery *self, SbCanState state, gint64 now_us);
/* Takes a frame with SB_FRAME_ERROR, in the layout of linux/can/error.h. */
void sb_can_recovery_note_error (SbCanRecovery *self, const SbFrame *report);

/* TRUE when a restart is to be tried now, which is at most four times a second. */
gboolean sb_can_recovery_take_turn (SbCanRecovery *self, gint64 now_us);
