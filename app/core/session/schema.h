/* Opens session files, and has the SQLite helpers that their writers and readers share. */
#pragma once

#include "app/core/model/sample.h"
#include <glib.h>
#include <sqlite3.h>

#define SB_SESSION_FORMAT 2
#define SB_SESSION_SUFFIX ".db"
/* About 140 years. Later times are taken for this, so that no sum of times overflows. */
#define SB_SESSION_MAX_US (G_GINT64_CONSTANT (1) << 52)

/* Stands for them in the view and in CSV, where NULL is for faults that are not known. */
#define SB_NO_FAULTS "none"

/* Of a log. */
#define SB_SESSION_MAX_INTERFACES 64

#define SB_FRAME_COLUMNS "time_us, flags, can_id, data, interface"
/* The time and the motor, one for each SbChannel, then the target and the faults. */
#define SB_READING_COLUMNS                                                                         \
  "time_us, motor, effort, speed_ddps, angle_mdeg, temperature_dc, voltage_cv, "                   \
  "supply_current_ca, phase_a, phase_b, phase_c, packed_target, fault_bits"
#define SB_N_READING_COLUMNS (2 + SB_N_CHANNELS + 2)

/* Picks the `properties` that mark a connection of the latest recording as open. In format 1 a
 * recording is one connection. */
#define SB_LATEST_OPEN_MARKS                                                                       \
  "name GLOB 'open.*' AND CAST(substr(name, 6) AS INTEGER) >= ifnull("                             \
  "  (SELECT value FROM properties WHERE name = 'recording'), (SELECT max(id) FROM connections))"

/* From a sample's raw values to the whole numbers in `readings`. */
extern const double sb_schema_counts_per_unit[SB_N_CHANNELS];

/* A session that is open for writing, to be closed with sb_schema_close(). */
typedef sqlite3 SbEditedDb;

/* These two make sure that it is a session that this version knows. What is no session at all is
 * SB_ERROR_UNSUPPORTED. */

/* Shows the file as it is now, in today's format. Nothing is changed, in the file or beside it. */
sqlite3 *sb_schema_open_to_read (const char *path, GError **error);
/* Leaves it in its format, and writes through a write-ahead log. */
SbEditedDb *sb_schema_open_to_write (const char *path, GError **error);
/* `path` must be an empty file. Without a log, a crash may spoil it. */
SbEditedDb *sb_schema_create (const char *path, gboolean with_log, GError **error);

/* Folds the write-ahead log into the file. FALSE while anyone else has it open. */
gboolean sb_schema_settle (SbEditedDb *db);
/* Settles it, if it can. */
void sb_schema_close (SbEditedDb *db);
/* Those of a file that is gone would be played into the next one of its name. */
void sb_schema_remove_journals (const char *path);

/* Refuses one that is newer than this program's. */
gboolean sb_schema_check_format (const char *name, guint format, GError **error);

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
/* "" for NULL. */
const char *sb_schema_get_text (sqlite3_stmt *row, int column);
/* NAN for NULL, and for what no motor could have measured. */
double sb_schema_get_number (sqlite3_stmt *row, int column);
/* A target is stored as one number, since each column costs every row a byte: its value, shifted
 * over its kind. The view `samples` unpacks it too. */
SbTarget sb_schema_get_target (sqlite3_stmt *row, int column);
void sb_schema_bind_target (sqlite3_stmt *statement, int index, SbTarget target);
gint64 sb_schema_get_time_us (sqlite3_stmt *row, int column);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (sqlite3, sqlite3_close)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbEditedDb, sb_schema_close)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (sqlite3_stmt, sqlite3_finalize)
