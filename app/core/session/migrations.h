/* The tables of each session format, and the way from an older one to today's. */
#pragma once

#include "app/core/session/schema.h"

/* These two make sure that the tables are a session's, whatever the user has put beside them. */

gboolean sb_migrations_check_writable (sqlite3 *db, GError **error);
/* Lets this connection read the file as one of today's format, without changing it. */
gboolean sb_migrations_emulate (sqlite3 *db, GError **error);

/* Within a transaction: brings a checked file, or an empty one, to today's format. */
gboolean sb_migrations_apply (sqlite3 *db, GError **error);
