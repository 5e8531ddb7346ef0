/* Writes events to a session. */
#pragma once

#include "app/core/model/observer.h"
#include "app/core/session/schema.h"

extern const char sb_event_writer_sql[];

/* `put` was prepared from that. `time_us` is the session's, and `motor_row` is 0 for an event of
 * the whole bus. */
gboolean sb_event_writer_put (sqlite3_stmt *put,
                              const SbEvent *event,
                              gint64 time_us,
                              gint64 connection,
                              gint64 motor_row);
