/* A thread that runs functions in the order in which they were posted. */
#pragma once

#include "proto/clock.h"

typedef struct SbWorkQueue SbWorkQueue;
typedef void (*SbWorkFunc) (gpointer data);

/* Wakes `clock`, which must outlive it, whenever it falls idle. On a simulated clock it has no
 * thread, and each function runs as it is posted. */
SbWorkQueue *sb_work_queue_new (SbClock *clock);
/* Finishes what was posted. */
void sb_work_queue_free (SbWorkQueue *self);

/* From any thread. Never waits. */
void sb_work_queue_post (SbWorkQueue *self, SbWorkFunc func, gpointer data);
/* Once TRUE, the caller sees all that the functions wrote. */
gboolean sb_work_queue_is_idle (SbWorkQueue *self);
/* Blocks until it is idle. */
void sb_work_queue_drain (SbWorkQueue *self);

/* On a simulated clock: for how long each function then keeps it busy. At first 0. */
void sb_work_queue_set_simulated_delay (SbWorkQueue *self, gint64 delay_us);
