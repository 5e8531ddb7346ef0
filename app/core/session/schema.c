#include "app/core/session/schema.h"

#include "app/core/base/storage.h"
#include "proto/error.h"

#include <errno.h>
#include <float.h>
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define APPLICATION_ID 1397900098 /* "SRCB" */
#define BUSY_TIMEOUT_MS 2000
#define MAX_VALUE_BYTES 1000000

/* Rows are keyed by their time, which saves a column and an index. Raw values are whole numbers
 * because SQLite stores those in as few bytes as they need. */
static const char *const tables[] = {
  "CREATE TABLE properties (name TEXT PRIMARY KEY, value) WITHOUT ROWID",
  ("CREATE TABLE connections (\n"
   "  id INTEGER PRIMARY KEY, bus TEXT NOT NULL, medium TEXT NOT NULL, program TEXT NOT NULL,\n"
   "  started_unix_us INTEGER, timed INTEGER NOT NULL, start_us INTEGER NOT NULL,\n"
   "  end_us INTEGER NOT NULL, frames INTEGER NOT NULL DEFAULT 0,\n"
   "  dropped INTEGER NOT NULL DEFAULT 0)"),
  ("CREATE TABLE motors (\n"
   "  id INTEGER PRIMARY KEY, connection INTEGER NOT NULL, motor_id INTEGER NOT NULL,\n"
   "  protocol TEXT NOT NULL, traits INTEGER NOT NULL, simulated INTEGER NOT NULL, name TEXT,\n"
   "  model TEXT, driver TEXT, serial TEXT, hardware TEXT, firmware TEXT, series TEXT,\n"
   "  ratio REAL NOT NULL, effort TEXT, amps_per_count REAL, phase_amps_per_count REAL,\n"
   "  current_assumed INTEGER NOT NULL, encoder_bits INTEGER NOT NULL,\n"
   "  encoder_assumed INTEGER NOT NULL, angle_counted INTEGER NOT NULL,\n"
   "  samples INTEGER NOT NULL)"),
  ("CREATE TABLE readings (\n"
   "  time_us INTEGER PRIMARY KEY, motor INTEGER NOT NULL, effort INTEGER,\n"
   "  speed_ddps INTEGER, angle_mdeg INTEGER, temperature_dc INTEGER, voltage_cv INTEGER,\n"
   "  supply_current_ca INTEGER, phase_a INTEGER, phase_b INTEGER, phase_c INTEGER)"),
  ("CREATE TABLE overview (\n"
   "  level INTEGER, from_us INTEGER, motor INTEGER, to_us INTEGER NOT NULL,\n"
   "  extremes BLOB NOT NULL, PRIMARY KEY (level, from_us, motor)) WITHOUT ROWID"),
  ("CREATE TABLE frames (\n"
   "  time_us INTEGER PRIMARY KEY, flags INTEGER NOT NULL, can_id INTEGER, data BLOB NOT NULL,\n"
   "  interface INTEGER NOT NULL)"),
  ("CREATE TABLE events (\n"
   "  id INTEGER PRIMARY KEY, time_us INTEGER NOT NULL, motor INTEGER, kind TEXT NOT NULL,\n"
   "  text TEXT NOT NULL, parameter TEXT, store TEXT, old_value REAL, new_value REAL,\n"
   "  result TEXT, channel INTEGER, raw_target REAL)"),
  ("CREATE TABLE runs (\n"
   "  id INTEGER PRIMARY KEY, time_us INTEGER NOT NULL, motor INTEGER NOT NULL,\n"
   "  loop TEXT NOT NULL, duration_s REAL NOT NULL, from_value REAL, to_value REAL,\n"
   "  rise_time_s REAL, overshoot_pct REAL, settling_time_s REAL, steady_error REAL,\n"
   "  peak_current_a REAL, sample_rate_hz REAL, doubts TEXT, ratio REAL, amps_per_count REAL)"),
  ("CREATE TABLE run_gains (\n"
   "  run INTEGER NOT NULL, name TEXT NOT NULL, value REAL, presumed INTEGER NOT NULL)"),
  ("CREATE TABLE sweeps (\n"
   "  run INTEGER PRIMARY KEY, bandwidth_hz REAL, peak_db REAL, peak_hz REAL,\n"
   "  gain_margin_db REAL, phase_margin_deg REAL, round_trip_s REAL)"),
  ("CREATE TABLE sweep_points (\n"
   "  run INTEGER, hz REAL, gain_db REAL, phase_deg REAL, size REAL, doubts TEXT,\n"
   "  PRIMARY KEY (run, hz)) WITHOUT ROWID"),
  ("CREATE TABLE parameters (\n"
   "  time_us INTEGER NOT NULL, motor INTEGER NOT NULL, name TEXT NOT NULL, store TEXT NOT NULL,\n"
   "  state TEXT NOT NULL, value REAL)"),
  ("CREATE TABLE notes (\n"
   "  id INTEGER PRIMARY KEY, time_us INTEGER NOT NULL, motor INTEGER, text TEXT NOT NULL)"),
  NULL,
};

const double sb_schema_counts_per_unit[SB_N_CHANNELS] = { 1, 10, 1000, 10, 100, 100, 1, 1, 1 };

static const char view[] =
    "CREATE VIEW samples AS SELECT\n"
    "  time_us / 1e6 AS time_s, motor_id, readings.effort * amps_per_count AS iq_a,\n"
    "  speed_ddps / 10.0 / ratio AS speed_dps, angle_mdeg / 1000.0 / ratio AS position_deg,\n"
    "  temperature_dc / 10.0 AS temperature_c, voltage_cv / 100.0 AS voltage_v,\n"
    "  supply_current_ca / 100.0 AS supply_current_a,\n"
    "  CASE motors.effort WHEN 'power' THEN readings.effort END AS power,\n"
    "  phase_a * phase_amps_per_count AS phase_a_a, phase_b * phase_amps_per_count AS phase_b_a,\n"
    "  phase_c * phase_amps_per_count AS phase_c_a, protocol\n"
    "  FROM readings CROSS JOIN motors ON motors.id = motor WHERE speed_ddps IS NOT NULL;";

static void
report_damage (const char *name, GError **error)
{
  g_set_error (error, SB_ERROR, SB_ERROR_FAILED,
               _ ("%s is damaged or cut short. Copy it again from where it was recorded."), name);
}

/* SQLite does not report the cause of a failed commit, but its log file remembers it. */
static int
get_system_code (sqlite3 *db)
{
  int code = sqlite3_system_errno (db);
  sqlite3_file *log = NULL;

  if (code == 0 &&
      sqlite3_file_control (db, "main", SQLITE_FCNTL_JOURNAL_POINTER, &log) == SQLITE_OK &&
      log != NULL && log->pMethods != NULL)
    log->pMethods->xFileControl (log, SQLITE_FCNTL_LAST_ERRNO, &code);
  if (code == 0)
    sqlite3_file_control (db, "main", SQLITE_FCNTL_LAST_ERRNO, &code);
  return code;
}

gboolean
sb_schema_fail (sqlite3 *db, GError **error)
{
  g_autofree char *name = g_filename_display_name (sqlite3_db_filename (db, "main"));
  int code = sqlite3_errcode (db);
  int system_code = code == SQLITE_IOERR || code == SQLITE_CANTOPEN ? get_system_code (db) : 0;

  if (code == SQLITE_CORRUPT || code == SQLITE_NOTADB)
    report_damage (name, error);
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

gboolean
sb_schema_finish (sqlite3_stmt *statement, GError **error)
{
  return sqlite3_reset (statement) == SQLITE_OK ||
         sb_schema_fail (sqlite3_db_handle (statement), error);
}

gboolean
sb_schema_run (sqlite3_stmt *statement)
{
  sqlite3_step (statement);
  return sqlite3_reset (statement) == SQLITE_OK;
}

void
sb_schema_bind_text (sqlite3_stmt *statement, int index, const char *text)
{
  sqlite3_bind_text (statement, index, text != NULL && *text != '\0' ? text : NULL, -1,
                     SQLITE_STATIC);
}

double
sb_schema_get_number (sqlite3_stmt *row, int column)
{
  double value =
      sqlite3_column_type (row, column) == SQLITE_NULL ? NAN : sqlite3_column_double (row, column);

  return fabs (value) <= FLT_MAX ? value : NAN;
}

gint64
sb_schema_get_time_us (sqlite3_stmt *row, int column)
{
  gint64 time_us = sqlite3_column_int64 (row, column);

  return CLAMP (time_us, 0, SB_SESSION_MAX_US);
}

static void
distrust (sqlite3 *db)
{
  sqlite3_busy_timeout (db, BUSY_TIMEOUT_MS);
  sqlite3_limit (db, SQLITE_LIMIT_LENGTH, MAX_VALUE_BYTES);
  sqlite3_db_config (db, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, NULL);
  sqlite3_db_config (db, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
  sqlite3_db_config (db, SQLITE_DBCONFIG_ENABLE_VIEW, 0, NULL);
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
      distrust (db);
      return g_steal_pointer (&db);
    }
  return NULL;
}

static gboolean
refuse_stranger (const char *name, GError **error)
{
  g_set_error (error, SB_ERROR, SB_ERROR_UNSUPPORTED,
               _ ("%s is not a Servobench session. Give one that was recorded, or “import” a log."),
               name);
  return FALSE;
}

/* Before SQLite looks, which may put files beside another program's database. Through its own
 * descriptor, since closing any other would drop this process's locks on the file. */
static gboolean
check_header (sqlite3 *db, const char *name, gboolean *wants_log, GError **error)
{
  struct
  {
    char magic[16];
    guint16 page_size;
    guint8 journal_kind;
    guint8 unused[41];
    guint32 format;
    guint32 more_unused;
    guint32 application_id;
  } header = { 0 };
  sqlite3_file *file = NULL;
  sqlite3_int64 size = 0;

  sqlite3_file_control (db, "main", SQLITE_FCNTL_FILE_POINTER, &file);
  file->pMethods->xRead (file, &header, sizeof header, 0);
  file->pMethods->xFileSize (file, &size);
  *wants_log = header.journal_kind == 2;
  if (GUINT32_FROM_BE (header.application_id) != APPLICATION_ID ||
      memcmp (header.magic, "SQLite format 3", sizeof header.magic) != 0)
    return refuse_stranger (name, error);
  if (GUINT32_FROM_BE (header.format) > SB_SESSION_FORMAT)
    g_set_error (
        error, SB_ERROR, SB_ERROR_FAILED,
        _ ("%s has session format %u, which is newer than this program. Update Servobench."), name,
        GUINT32_FROM_BE (header.format));
  else if (size % MAX (GUINT16_FROM_BE (header.page_size), 1) != 0 &&
           !sb_storage_has_log (sqlite3_db_filename (db, "main")))
    report_damage (name, error);
  else
    return TRUE;
  return FALSE;
}

/* A view or a trigger in a table's place could run for ever, or make rows up. */
static gboolean
check_tables (sqlite3 *db, const char *name, GError **error)
{
  g_autoptr (sqlite3_stmt) row =
      sb_schema_prepare (db, "SELECT type, sql FROM sqlite_schema", error);
  guint missing = (1U << (G_N_ELEMENTS (tables) - 1)) - 1;
  gboolean has_trigger = FALSE;

  while (row != NULL && sqlite3_step (row) == SQLITE_ROW)
    {
      has_trigger |= g_strcmp0 ((const char *) sqlite3_column_text (row, 0), "trigger") == 0;
      for (guint i = 0; tables[i] != NULL; i++)
        if (g_strcmp0 ((const char *) sqlite3_column_text (row, 1), tables[i]) == 0)
          missing &= ~(1U << i);
    }
  if (row == NULL || !sb_schema_finish (row, error))
    return FALSE;
  if (missing != 0 || has_trigger)
    g_set_error (error, SB_ERROR, SB_ERROR_FAILED,
                 _ ("%s does not have a session’s tables as Servobench makes them. It was altered, "
                    "so use an untouched copy."),
                 name);
  return missing == 0 && !has_trigger;
}

/* A file that was copied while it was being recorded asks for a log, which reading must not
 * create, and in a read-only place cannot. */
static sqlite3 *
open_immutable (const char *absolute)
{
  g_autofree char *uri = g_filename_to_uri (absolute, NULL, NULL);
  g_autofree char *target = g_strconcat (uri, "?immutable=1", NULL);
  sqlite3 *db = NULL;

  sqlite3_open_v2 (target, &db, SQLITE_OPEN_READONLY | SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX, NULL);
  distrust (db);
  return db;
}

sqlite3 *
sb_schema_open (const char *path, gboolean writable, GError **error)
{
  g_autoptr (sqlite3) db =
      open_file (path, writable ? SQLITE_OPEN_READWRITE : SQLITE_OPEN_READONLY, error);
  g_autofree char *name = g_filename_display_name (path);
  g_autofree char *absolute = db != NULL ? g_strdup (sqlite3_db_filename (db, "main")) : NULL;
  gboolean wants_log = FALSE;

  if (db == NULL || !check_header (db, name, &wants_log, error))
    return NULL;
  if (!writable && wants_log && !sb_storage_has_log (absolute))
    {
      sqlite3_close (db);
      db = open_immutable (absolute);
    }
  return check_tables (db, name, error) ? g_steal_pointer (&db) : NULL;
}

sqlite3 *
sb_schema_create (const char *path, GError **error)
{
  g_autoptr (sqlite3) db = open_file (path, SQLITE_OPEN_READWRITE, error);
  g_autofree char *all = g_strjoinv (";", (char **) tables);
  g_autofree char *sql = g_strdup_printf (
      "BEGIN; PRAGMA application_id = %d; PRAGMA user_version = %d; %s; %s COMMIT;", APPLICATION_ID,
      SB_SESSION_FORMAT, all, view);

  return db != NULL && sb_schema_execute (db, sql, error) ? g_steal_pointer (&db) : NULL;
}

gboolean
sb_schema_settle (sqlite3 *db)
{
  return sqlite3_exec (db, "PRAGMA journal_mode = DELETE", NULL, NULL, NULL) == SQLITE_OK;
}
