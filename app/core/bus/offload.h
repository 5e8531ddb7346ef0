/* The bus's thread never touches the disk and never analyses a record. Another thread does, while
 * the bus goes on polling, supervising and stopping.
 *
 * So each wait here is like any other: a stop, a trip or a restart may have come by its end, and it
 * must not be made from inside a turn. None can be cancelled. The function that is offloaded must
 * not use the bus, nor anything that a turn changes: give it a copy of an SbMotor. */
#pragma once

#include "app/core/base/write-cache.h"
#include "app/core/bus/bus.h"

/* A bus's own. Syncs have a thread to themselves, so that nothing else queues behind one. */
typedef struct
{
  SbWorkQueue *work;
  SbWorkQueue *writes;
  SbWriteCache *cache; /* on `writes` */
} SbOffload;

/* Without `is_stored`, the cache's files last until it is closed. */
void sb_offload_open (SbOffload *self, SbClock *clock, gboolean is_stored);
/* Finishes all work and writes. */
void sb_offload_close (SbOffload *self);
const SbOffload *sb_bus_get_offload (const SbBus *self);

/* Runs the function, and waits for it. */
void sb_bus_offload (SbBus *self, SbWorkFunc func, gpointer data);
/* Its halves, for a caller that has more to do meanwhile. The first is safe inside a turn. */
void sb_bus_begin_offload (SbBus *self, SbWorkFunc func, gpointer data);
gboolean sb_bus_is_offloading (const SbBus *self);
void sb_bus_await_offload (SbBus *self);

/* Waits until all that was saved has been written, or has failed to be. */
void sb_bus_flush (SbBus *self);
/* Saves through the cache, and waits for the disk. After a failure the file reads as the disk
 * has it, unless that would lose an earlier save which failed behind its caller's back. */
gboolean sb_bus_save_file (SbBus *self, GKeyFile *file, const char *path, GError **error);
/* sb_motor_save_profile(), offloaded. Both motors are copied. */
gboolean
sb_bus_save_profile (SbBus *self, const SbMotor *before, const SbMotor *after, GError **error);
