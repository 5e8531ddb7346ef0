/* Records any number of buses to one session, on a thread of its own, so that no bus ever waits for
 * the disk. */
#pragma once

#include "app/core/bus/bus.h"
#include "app/core/session/writer.h"

typedef struct SbRecorder SbRecorder;

/* Waits for the disk. `now_us` is on the clock that all its buses keep. */
SbRecorder *sb_recorder_new (const char *path, SbFileMode mode, gint64 now_us, GError **error);
/* The same, with one bus attached that has no name. */
SbRecorder *sb_recorder_open (SbBus *bus, const char *path, SbFileMode mode, GError **error);
/* Waits for the disk: writes what is left, and frees the recorder. A bus that is still attached
 * must never run again. Fails if anything was ever lost. `n_dropped` counts those samples, and may
 * be NULL. */
gboolean sb_recorder_close (SbRecorder *self, guint64 *n_dropped, GError **error);

/* These two begin and end a connection. They do not wait, and are called on the bus's thread or
 * while it does not run. `name` is as in "front=can:can0", or NULL. Meanwhile its runs have the
 * numbers that the session stores them under. */
void sb_recorder_attach (SbRecorder *self, SbBus *bus, const char *name);
void sb_recorder_detach (SbRecorder *self, SbBus *bus);

/* NULL, or a translated line that says what was lost and why. Safe from any thread. */
char *sb_recorder_describe_trouble (SbRecorder *self);

/* The `now_us` that it began at, which in a new file is the session's time 0. */
gint64 sb_recorder_get_start_us (const SbRecorder *self);
