#include "app/core/session/schema.h"

#include "proto/error.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <sys/stat.h>
#include <unistd.h>

#define APPLICATION_ID 1397900098 /* "SRCB" */
#define BUSY_TIMEOUT_MS 2000

/* Rows are keyed by their time, which saves a column and an index. Raw values are whole numbers
 * because SQLite stores those in as few bytes as they need. */
static const char schema[] =
    "CREATE TABLE connections (\n"
    "  id INTEGER PRIMARY KEY, bus TEXT NOT NULL, program TEXT NOT NULL,\n"
    "  started_unix_us INTEGER NOT NULL, start_us INTEGER NOT NULL, end_us INTEGER NOT NULL,\n"
    "  dropped INTEGER NOT NULL DEFAULT 0);"
    "CREATE TABLE motors (\n"
    "  id INTEGER PRIMARY KEY, connection INTEGER NOT NULL, motor_id INTEGER NOT NULL,\n"
    "  protocol TEXT NOT NULL, traits INTEGER NOT NULL, simulated INTEGER NOT NULL, name TEXT,\n"
    "  model TEXT, serial TEXT, hardware TEXT, firmware TEXT, series TEXT, ratio REAL NOT NULL,\n"
    "  effort TEXT, amps_per_count REAL, phase_amps_per_count REAL,\n"
    "  current_assumed INTEGER NOT NULL, encoder_bits INTEGER NOT NULL,\n"
    "  encoder_assumed INTEGER NOT NULL);"
    "CREATE TABLE readings (\n"
    "  time_us INTEGER PRIMARY KEY, motor INTEGER NOT NULL, effort INTEGER,\n"
    "  speed_ddps INTEGER, angle_mdeg INTEGER, temperature_dc INTEGER, voltage_cv INTEGER,\n"
    "  supply_current_ca INTEGER, phase_a INTEGER, phase_b INTEGER, phase_c INTEGER);"
    "CREATE TABLE frames (\n"
    "  time_us INTEGER PRIMARY KEY, flags INTEGER NOT NULL, can_id INTEGER, data BLOB NOT NULL);"
    "CREATE TABLE events (\n"
    "  id INTEGER PRIMARY KEY, time_us INTEGER NOT NULL, motor INTEGER, kind TEXT NOT NULL,\n"
    "  text TEXT NOT NULL, parameter TEXT, store TEXT, old_value REAL, new_value REAL,\n"
    "  result TEXT);"
    "CREATE TABLE runs (\n"
    "  id INTEGER PRIMARY KEY, time_us INTEGER NOT NULL, motor INTEGER NOT NULL,\n"
    "  loop TEXT NOT NULL, duration_s REAL NOT NULL, from_value REAL, to_value REAL,\n"
    "  rise_time_s REAL, overshoot_pct REAL, settling_time_s REAL, steady_error REAL,\n"
    "  peak_current_a REAL, sample_rate_hz REAL, doubts TEXT, ratio REAL, amps_per_count REAL);"
    "CREATE TABLE run_gains (\n"
    "  run INTEGER NOT NULL, name TEXT NOT NULL, value REAL, presumed INTEGER NOT NULL);"
    "CREATE TABLE parameters (\n"
    "  time_us INTEGER NOT NULL, motor INTEGER NOT NULL, name TEXT NOT NULL, store TEXT NOT NULL,\n"
    "  state TEXT NOT NULL, value REAL);"
    "CREATE VIEW samples AS SELECT\n"
    "  time_us / 1e6 AS time_s, motor_id, readings.effort * amps_per_count AS iq_a,\n"
    "  speed_ddps / 10.0 / ratio AS speed_dps, angle_mdeg / 1000.0 / ratio AS position_deg,\n"
    "  temperature_dc / 10.0 AS temperature_c, voltage_cv / 100.0 AS voltage_v,\n"
    "  supply_current_ca / 100.0 AS supply_current_a,\n"
    "  CASE motors.effort WHEN 'power' THEN readings.effort END AS power,\n"
    "  phase_a * phase_amps_per_count AS phase_a_a, phase_b * phase_amps_per_count AS phase_b_a,\n"
    "  phase_c * phase_amps_per_count AS phase_c_a, protocol\n"
    "  FROM readings CROSS JOIN motors ON motors.id = motor WHERE speed_ddps IS NOT NULL;";

gboolean
sb_schema_fail (sqlite3 *db, GError **error)
{
  g_autofree char *name = g_filename_display_name (sqlite3_db_filename (db, "main"));
  int code = sqlite3_errcode (db);
  int system_code = code == SQLITE_IOERR || code == SQLITE_CANTOPEN ? sqlite3_system_errno (db) : 0;

  if (code == SQLITE_NOTADB)
    g_set_error (
        error, SB_ERROR, SB_ERROR_FAILED,
        _ ("%s is not a Servobench session. Give a file that the window or “record” made."), name);
  else if (code == SQLITE_CORRUPT)
    g_set_error (error, SB_ERROR, SB_ERROR_FAILED,
                 _ ("%s is damaged or cut short. Copy it again from where it was recorded."), name);
  else
    g_set_error (error, SB_ERROR, SB_ERROR_FAILED, _ ("Cannot use the session %s: %s."), name,
                 system_code != 0 ? g_strerror (system_code) : sqlite3_errmsg (db));
  return FALSE;
}

gboolean
sb_schema_execute (sqlite3 *db, const char *sql, GError **error)
{
  return sqlite3_exec (db, sql, NULL, NULL, NULL) == SQLITE_OK || sb_schema_fail (db, error);
}

sqlite3_stmt *
sb_schema_prepare (sqlite3 *db, const char *sql, GError **error)
{
  sqlite3_stmt *statement = NULL;

  if (sqlite3_prepare_v2 (db, sql, -1, &statement, NULL) != SQLITE_OK)
    sb_schema_fail (db, error);
  return statement;
}

sqlite3_stmt *
sb_schema_query (sqlite3 *db, const char *sql, GError **error)
{
  g_autoptr (sqlite3_stmt) statement = sb_schema_prepare (db, sql, error);

  if (statement == NULL)
    return NULL;
  if (sqlite3_step (statement) == SQLITE_ROW)
    return g_steal_pointer (&statement);
  sb_schema_fail (db, error);
  return NULL;
}

static sqlite3 *
open_file (const char *path, int flags, GError **error)
{
  /* So that no file's name is taken for a URI or for ":memory:". */
  g_autofree char *absolute = g_canonicalize_filename (path, NULL);
  g_autofree char *name = g_filename_display_name (path);
  g_autoptr (sqlite3) db = NULL;
  struct stat status;

  if (stat (path, &status) != 0 || access (path, R_OK) != 0)
    g_set_error (error, SB_ERROR, SB_ERROR_NOT_FOUND, _ ("Cannot open %s: %s. Check the path."),
                 name, g_strerror (errno));
  else if (!S_ISREG (status.st_mode))
    g_set_error (error, SB_ERROR, SB_ERROR_FAILED, _ ("%s is not a file. Give a session file."),
                 name);
  else if (sqlite3_open_v2 (absolute, &db, flags | SQLITE_OPEN_NOMUTEX, NULL) != SQLITE_OK)
    g_set_error (error, SB_ERROR, SB_ERROR_FAILED, _ ("Cannot open %s: %s."), name,
                 sqlite3_errmsg (db));
  else
    {
      sqlite3_busy_timeout (db, BUSY_TIMEOUT_MS);
      sqlite3_db_config (db, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, NULL);
      sqlite3_db_config (db, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
      sqlite3_db_config (db, SQLITE_DBCONFIG_ENABLE_VIEW, 0, NULL);
      return g_steal_pointer (&db);
    }
  return NULL;
}

sqlite3 *
sb_schema_open (const char *path, gboolean writable, GError **error)
{
  g_autoptr (sqlite3) db =
      open_file (path, writable ? SQLITE_OPEN_READWRITE : SQLITE_OPEN_READONLY, error);
  g_autoptr (sqlite3_stmt) header = NULL;
  g_autofree char *name = g_filename_display_name (path);

  if (db == NULL)
    return NULL;
  header = sb_schema_query (db, "SELECT * FROM pragma_application_id, pragma_user_version", error);
  if (header == NULL)
    return NULL;
  if (sqlite3_column_int (header, 0) != APPLICATION_ID)
    g_set_error (
        error, SB_ERROR, SB_ERROR_FAILED,
        _ ("%s is not a Servobench session. Give a file that the window or “record” made."), name);
  else if (sqlite3_column_int (header, 1) > SB_SESSION_FORMAT)
    g_set_error (
        error, SB_ERROR, SB_ERROR_FAILED,
        _ ("%s has session format %d, which is newer than this program. Update Servobench."), name,
        sqlite3_column_int (header, 1));
  else
    return g_steal_pointer (&db);
  return NULL;
}

sqlite3 *
sb_schema_create (const char *path, GError **error)
{
  g_autoptr (sqlite3) db = open_file (path, SQLITE_OPEN_READWRITE, error);
  g_autofree char *sql =
      g_strdup_printf ("BEGIN; PRAGMA application_id = %d; PRAGMA user_version = %d; %s COMMIT;",
                       APPLICATION_ID, SB_SESSION_FORMAT, schema);

  return db != NULL && sb_schema_execute (db, sql, error) ? g_steal_pointer (&db) : NULL;
}
