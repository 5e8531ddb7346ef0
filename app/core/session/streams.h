/* Writes the two tables that grow with time, `frames` and `readings`, and the overview. */

#pragma once

#include "app/core/session/schema.h"
#include "proto/frame.h"

typedef struct SbStreams SbStreams;

/* A motor's row is `motor_base` plus its handle, and `offset_us` turns stamps into the session's
 * times, which begin at `start_us`. */
SbStreams *sb_streams_new (sqlite3 *db,
                           SbMedium medium,
                           gint64 motor_base,
                           gint64 start_us,
                           gint64 offset_us,
                           GError **error);
/* Completes the overview. */
void sb_streams_close (SbStreams *self);

/* Within a transaction. Sorts the samples. */
gboolean sb_streams_put (SbStreams *self, const GArray *frames, GArray *samples);
/* After that transaction was rolled back. */
void sb_streams_forget (SbStreams *self);
gint64 sb_streams_get_end_us (const SbStreams *self);
