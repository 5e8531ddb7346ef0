/* Time and waiting, so that tests can run a whole bus in simulated time. */
#pragma once

#include <glib.h>

#define SB_FOREVER G_MAXINT64

typedef struct SbClock SbClock;

typedef enum
{
  SB_WAIT_READABLE,
  SB_WAIT_HANGUP, /* the descriptor reports a hang-up or an error */
  SB_WAIT_TIMEOUT,
  SB_WAIT_WOKEN,
} SbWait;

/* Reads as g_get_monotonic_time(). */
SbClock *sb_clock_new_real (void);
/* Starts at 0, and jumps to each deadline that is waited for. For one thread only. */
SbClock *sb_clock_new_simulated (void);
void sb_clock_free (SbClock *self);

gboolean sb_clock_is_simulated (const SbClock *self);
gint64 sb_clock_now_us (const SbClock *self);

/* Sleeps until `fd` (-1 for none) has input, the deadline passes or sb_clock_wake() is called.
 * Input that is already there is reported even when the deadline has passed. */
SbWait sb_clock_wait (SbClock *self, int fd, gint64 deadline_us);

/* Ends the present wait, or else the next one. Safe from any thread and from signal handlers. */
void sb_clock_wake (SbClock *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbClock, sb_clock_free)
