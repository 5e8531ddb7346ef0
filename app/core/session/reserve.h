/* Keeps room at the end of a session's write-ahead log, so that on a full disk the count of what
 * was lost can still be written. */
#pragma once

#include "app/core/session/schema.h"

typedef struct SbReserve SbReserve;

/* `db` must be in WAL mode. It takes over its checkpoints. NULL if the log cannot be opened. */
SbReserve *sb_reserve_new (sqlite3 *db);
void sb_reserve_free (SbReserve *self);

/* Fails unless rows of that size can be written and leave the reserve whole, which grows with
 * the connections that would each have a count to write. */
gboolean sb_reserve_make_room (SbReserve *self, gsize n_bytes, guint n_connections, GError **error);

/* Whether any program has a reserve for that session, and so is recording it. */
gboolean sb_reserve_is_held (const char *path);
