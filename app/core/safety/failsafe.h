/* What keeps a motor from outliving this program's attention: the guard, which has the stops of all
 * that are driven, and the lock against suspend. */
#pragma once

#include "app/core/bus/bus.h"

typedef struct SbFailsafe SbFailsafe;

SbFailsafe *sb_failsafe_new (SbBus *bus);
void sb_failsafe_free (SbFailsafe *self);

/* Just before a motor is armed or calibrated, with no turn in between. */
void sb_failsafe_hold_off_suspend (SbFailsafe *self);
/* See sb_guard_start() and sb_guard_end(). */
gboolean sb_failsafe_start_guard (SbFailsafe *self, GError **error);
void sb_failsafe_end_guard (SbFailsafe *self);

/* These two send the guard its orders, at once or when they are due. FALSE if it is gone. */
gboolean sb_failsafe_notify_guard (SbFailsafe *self, gint64 now_us);
gboolean sb_failsafe_tick (SbFailsafe *self, gint64 now_us);
gint64 sb_failsafe_get_due_us (const SbFailsafe *self);

/* Whether the guard has waited for so long that it may have stopped the motors. */
gboolean sb_failsafe_was_frozen (const SbFailsafe *self);
