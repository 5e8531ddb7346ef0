/* Runs a bus on a thread of its own, and operations on it: one stage at a time, in order. Polling
 * and stopping go on meanwhile. Every function here is for the thread that made it, its owner.
 *
 * Properties:
 *   busy  an operation that occupies the bus is working */
#pragma once

#include "app/core/operations/operation.h"

G_BEGIN_DECLS

#define SB_TYPE_SCHEDULER (sb_scheduler_get_type ())
G_DECLARE_FINAL_TYPE (SbScheduler, sb_scheduler, SB, SCHEDULER, GObject)

/* Has `bus`, which runs on `clock`, to itself until it is closed. `observer` is called in the
 * owner's main context, and its `turn` after each dispatch. An owner that neglects that context for
 * 0.7 s could not pass on a STOP, so a motor that is driven is then stopped. */
SbScheduler *
sb_scheduler_new (SbBus *bus, SbClock *clock, const SbObserver *observer, gpointer data);
/* Cancels every operation, sees the stop of what was moved through, and dispatches what is left.
 * Not to be called from `observer`, nor from an operation's signals or callback. */
void sb_scheduler_close (SbScheduler *self);

/* See sb_operation_run_finish(). Takes a reference. `callback` may be NULL. */
void sb_scheduler_run_async (SbScheduler *self,
                             SbOperation *operation,
                             GAsyncReadyCallback callback,
                             gpointer data);
gboolean sb_scheduler_is_busy (SbScheduler *self);

/* These act at once, even in the middle of a stage. */

/* For the bus's setters: `func` must not wait. `destroy` may be NULL. */
void sb_scheduler_call (SbScheduler *self,
                        void (*func) (SbBus *bus, gpointer data),
                        gpointer data,
                        GDestroyNotify destroy);
/* See sb_bus_request_stop(). */
void sb_scheduler_stop (SbScheduler *self);
/* Cancels all motion. `halt` is sb_control_release(), sb_control_disarm() or sb_control_stop(). */
void sb_scheduler_halt (SbScheduler *self, void (*halt) (SbBus *bus, guint handle), guint handle);

/* Takes in the newest samples. Whoever draws them calls this on every frame. */
void sb_scheduler_dispatch (SbScheduler *self);
/* As of the latest turn or event. */
SbBusStats sb_scheduler_get_stats (SbScheduler *self);

/* On a simulated clock the bus runs only in here, so that a test's order of events is fixed. It
 * dispatches nothing. */
void sb_scheduler_advance (SbScheduler *self, gint64 duration_us);

G_END_DECLS
