/* Writes the rows of one connection, and keeps its totals. */
#pragma once

#include "app/core/session/batch.h"
#include "app/core/session/streams.h"

/* A connection, as its row in `connections` begins. */
typedef struct
{
  gint64 id;
  const char *bus;
  const char *bus_name; /* may be NULL */
  guint8 bus_number;
  SbMedium medium;
  gboolean timed;
  gint64 started_unix_us; /* 0 when unknown */
  gint64 start_us;
  gint64 offset_us; /* from its stamps to the session's times */
} SbConnectionRow;

typedef struct SbConnectionWriter SbConnectionWriter;

/* Writes nothing yet. Its motors take the rows after `last_motor_row`, which all share. */
SbConnectionWriter *sb_connection_writer_new (sqlite3 *db,
                                              const SbConnectionRow *row,
                                              gint64 *last_motor_row,
                                              GError **error);
void sb_connection_writer_free (SbConnectionWriter *self);

guint8 sb_connection_writer_get_bus_number (const SbConnectionWriter *self);

/* Within a transaction, these two in turn. The first gives the batch's frames and samples, for
 * sb_streams_put(); the second writes all else. Unless it `closes`, the connection is marked as
 * open, since a disk that fails later may take no word of that. */
SbStreamSource *sb_connection_writer_begin (SbConnectionWriter *self, SbBatch *batch);
gboolean sb_connection_writer_put (SbConnectionWriter *self,
                                   const SbBatch *batch,
                                   guint64 n_dropped,
                                   gboolean closes);
/* After that transaction was committed. */
void sb_connection_writer_confirm (SbConnectionWriter *self, const SbBatch *batch);
