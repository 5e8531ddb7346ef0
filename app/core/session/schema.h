/* The session file's format, and the few SQLite chores that its writer and reader share. */
#pragma once

#include <glib.h>
#include <sqlite3.h>

#define SB_SESSION_FORMAT 1
#define SB_SESSION_SUFFIX ".db"

/* Opens the file, and makes sure that it is a session that this version knows. */
sqlite3 *sb_schema_open (const char *path, gboolean writable, GError **error);
/* `path` must be an empty file. */
sqlite3 *sb_schema_create (const char *path, GError **error);

/* Always FALSE. Names the file, and SQLite's last error with the system's. */
gboolean sb_schema_fail (sqlite3 *db, GError **error);
gboolean sb_schema_execute (sqlite3 *db, const char *sql, GError **error);
sqlite3_stmt *sb_schema_prepare (sqlite3 *db, const char *sql, GError **error);
/* Returns the statement on the first row of its result; having none is an error. */
sqlite3_stmt *sb_schema_query (sqlite3 *db, const char *sql, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (sqlite3, sqlite3_close)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (sqlite3_stmt, sqlite3_finalize)
