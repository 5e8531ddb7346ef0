/* Writes batches of a connection's traffic to a session file. */

#pragma once

#include "app/core/session/batch.h"

typedef enum
{
  SB_FILE_NEW,       /* an existing file is SB_ERROR_REFUSED */
  SB_FILE_AUTOMATIC, /* the same, for a session that the library may prune */
  SB_FILE_REPLACE,   /* an existing file is lost */
  SB_FILE_APPEND,    /* an existing session gains a connection */
} SbFileMode;

/* Where the traffic comes from. */
typedef struct
{
  const char *bus;
  SbMedium medium;
  gint64 now_us;         /* on the clock that stamps what will be written */
  gint64 unix_us;        /* the same moment on the wall clock; 0 when unknown */
  gboolean timed;        /* otherwise a second stands for one sample */
  gboolean is_log;       /* nothing is lost by a crash, so the file is not kept sound meanwhile */
  gboolean is_automatic; /* the library may prune it */
} SbOrigin;

typedef struct SbWriter SbWriter;

SbWriter *
sb_writer_open (const char *path, SbFileMode mode, const SbOrigin *origin, GError **error);
/* Leaves one file, with no journal beside it. */
void sb_writer_close (SbWriter *self);

/* All of the batch or none; it may be reordered. `n_dropped` counts the connection's lost samples
 * so far. */
gboolean sb_writer_write (SbWriter *self, SbBatch *batch, guint64 n_dropped, GError **error);

/* The next two may use the room that is kept for a full disk. */

/* Writes the count alone, if it can. */
void sb_writer_count_loss (SbWriter *self, guint64 n_dropped);
/* The last batch. Unless it is written, and the count accounts for all that was lost, the
 * connection reads as cut short. */
gboolean sb_writer_finish (SbWriter *self,
                           SbBatch *batch,
                           guint64 n_dropped,
                           gboolean is_accounted,
                           GError **error);
