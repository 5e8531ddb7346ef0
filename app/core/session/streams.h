/* Writes the two tables that grow with time, `frames` and `readings`, and the overview.
 *
 * Rows that have one time, on one bus or on several, are keyed a microsecond apart. */

#pragma once

#include "app/core/session/schema.h"
#include "proto/frame.h"

/* One connection's frames and samples. */
typedef struct
{
  const GArray *frames;
  GArray *samples;
  GArray *motor_rows; /* gint64, by handle */
  SbMedium medium;
  guint8 bus_number;
  gint64 offset_us; /* from its stamps to the session's times */

  /* These two are kept up as its rows are written. */
  gint64 last_frame_us;
  gint64 end_us;
} SbStreamSource;

typedef struct SbStreams SbStreams;

/* For the motors whose rows follow `motor_base`, and the session's times from `start_us` on. */
SbStreams *sb_streams_new (sqlite3 *db, gint64 motor_base, gint64 start_us, GError **error);
/* Completes the overview. */
void sb_streams_close (SbStreams *self);

/* Within a transaction. Sorts the samples. */
gboolean sb_streams_put (SbStreams *self, SbStreamSource *const *sources, guint n_sources);
/* After that transaction was rolled back. */
void sb_streams_forget (SbStreams *self);
