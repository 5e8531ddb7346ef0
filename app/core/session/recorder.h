/* Records a bus on a thread of its own, so that the bus never waits for the disk. */
#pragma once

#include "app/core/bus/bus.h"
#include "app/core/session/writer.h"

typedef struct SbRecorder SbRecorder;

/* Becomes an observer of `bus`, which must not run once the recorder is closed. */
SbRecorder *sb_recorder_open (SbBus *bus, const char *path, SbFileMode mode, GError **error);
/* Writes what is left, and frees the recorder. Fails if anything was ever lost.
 * `n_dropped` counts those samples, and may be NULL. */
gboolean sb_recorder_close (SbRecorder *self, guint64 *n_dropped, GError **error);

/* NULL, or a translated line that says what was lost and why. Safe from any thread. */
char *sb_recorder_describe_trouble (SbRecorder *self);

/* The bus's time at which its connection begins in the session. */
gint64 sb_recorder_get_start_us (const SbRecorder *self);
