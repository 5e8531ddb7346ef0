/* Writes batches of a connection's traffic to a session file. */
#pragma once

#include "app/core/motor/motor.h"
#include "app/core/motor/run.h"

typedef enum
{
  SB_FILE_NEW,     /* an existing file is SB_ERROR_REFUSED */
  SB_FILE_REPLACE, /* an existing file is lost */
  SB_FILE_APPEND,  /* an existing session gains a connection */
} SbFileMode;

typedef struct
{
  GArray *motors; /* SbMotor; a later one replaces an earlier with its handle */
  GArray *frames;
  GArray *samples;
  GArray *events;
  GArray *runs;
  GArray *parameters; /* SbParameterRead */
} SbBatch;

typedef struct SbWriter SbWriter;

void sb_batch_init (SbBatch *self);
void sb_batch_clear (SbBatch *self);

/* `now_us` is on the clock that stamps what will be written. */
SbWriter *sb_writer_open (const char *path,
                          SbFileMode mode,
                          const SbAddress *address,
                          gint64 now_us,
                          GError **error);
/* Leaves one file, with no journal beside it. */
void sb_writer_close (SbWriter *self);

/* All of the batch or none. `n_dropped` counts the connection's lost samples so far. */
gboolean sb_writer_write (SbWriter *self, const SbBatch *batch, guint64 n_dropped, GError **error);
