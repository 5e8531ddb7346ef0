/* Writes step tests and sweeps to a session. */
#pragma once

#include "app/core/model/run.h"
#include "app/core/session/schema.h"

typedef struct SbRunWriter SbRunWriter;

SbRunWriter *sb_run_writer_new (sqlite3 *db, GError **error);
void sb_run_writer_free (SbRunWriter *self);

/* `offset_us` leads to the session's time. */
gboolean
sb_run_writer_put (SbRunWriter *self, const SbRun *test, gint64 motor_row, gint64 offset_us);
