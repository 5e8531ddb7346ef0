/* The session file's format, and the few SQLite chores that its writer and reader share. */
#pragma once

#include "app/core/model/sample.h"
#include <glib.h>
#include <sqlite3.h>

#define SB_SESSION_FORMAT 1
#define SB_SESSION_SUFFIX ".db"
/* About 140 years. Later times are taken for this, so that no sum of times overflows. */
#define SB_SESSION_MAX_US (G_GINT64_CONSTANT (1) << 52)

/* From a sample's raw values to the whole numbers in `readings`. */
extern const double sb_schema_counts_per_unit[SB_N_CHANNELS];

/* Opens the file, and makes sure that it is a session that this version knows. What is
 * no session at all is SB_ERROR_UNSUPPORTED. */
sqlite3 *sb_schema_open (const char *path, gboolean writable, GError **error);
/* `path` must be an empty file. */
sqlite3 *sb_schema_create (const char *path, GError **error);

/* Folds the write-ahead log into the file. FALSE while anyone else has it open for recording. */
gboolean sb_schema_settle (sqlite3 *db);

/* Always FALSE. Names the file, and SQLite's last error with the system's. */
gboolean sb_schema_fail (sqlite3 *db, GError **error);
gboolean sb_schema_execute (sqlite3 *db, const char *sql, GError **error);
sqlite3_stmt *sb_schema_prepare (sqlite3 *db, const char *sql, GError **error);
/* Returns the statement on the first row of its result; having none is an error. */
sqlite3_stmt *sb_schema_query (sqlite3 *db, const char *sql, GError **error);

/* After the last row: fails if the rows ended in an error. */
gboolean sb_schema_finish (sqlite3_stmt *statement, GError **error);
/* For a statement with no result. */
gboolean sb_schema_run (sqlite3_stmt *statement);

/* NULL for empty text, which must outlast the statement's run. */
void sb_schema_bind_text (sqlite3_stmt *statement, int index, const char *text);
/* NAN for NULL, and for what no motor could have measured. */
double sb_schema_get_number (sqlite3_stmt *row, int column);
gint64 sb_schema_get_time_us (sqlite3_stmt *row, int column);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (sqlite3, sqlite3_close)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (sqlite3_stmt, sqlite3_finalize)
