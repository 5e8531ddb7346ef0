#include "app/core/session/schema.h"

#include "app/core/base/storage.h"
#include "app/core/model/wording.h"
#include "app/core/session/migrations.h"
#include "app/core/session/reserve.h"
#include "proto/error.h"

#include <errno.h>
#include <fcntl.h>
#include <float.h>
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define APPLICATION_ID 1397900098 /* "SRCB" */
#define BUSY_TIMEOUT_MS 2000
#define MAX_VALUE_BYTES 1000000
#define LOG_HEADER_BYTES 32
#define TARGET_KINDS 8

G_STATIC_ASSERT (SB_N_TARGET_KINDS <= TARGET_KINDS);

const double sb_schema_counts_per_unit[SB_N_CHANNELS] = { 1, 10, 1000, 10, 100, 100, 1, 1, 1 };

static void
report_damage (const char *name, GError **error)
{
  sb_set_error (error, SB_ERROR_FAILED, SB_REASONS ("session-damaged", .texts = { name }));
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
  else if (sqlite3_extended_errcode (db) == SQLITE_READONLY_ROLLBACK)
    g_set_error (
        error, SB_ERROR, SB_ERROR_FAILED,
        _ ("A change to %s was interrupted. Run “sqlite3 FILE .tables” on it to undo that change."),
        name);
  else if (system_code != 0)
    sb_set_error (error, SB_ERROR_FAILED, SB_REASONS ("session-failed", { system_code }, { name }));
  else
    sb_set_error (error, SB_ERROR_FAILED,
                  SB_REASONS ("database-failed", .texts = { name, sqlite3_errmsg (db) }));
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

const char *
sb_schema_get_text (sqlite3_stmt *row, int column)
{
  const char *text = (const char *) sqlite3_column_text (row, column);

  return text != NULL ? text : "";
}

double
sb_schema_get_number (sqlite3_stmt *row, int column)
{
  double value =
      sqlite3_column_type (row, column) == SQLITE_NULL ? NAN : sqlite3_column_double (row, column);

  return fabs (value) <= FLT_MAX ? value : NAN;
}

static double
get_target_counts_per_unit (SbTargetKind kind)
{
  return kind >= SB_TARGET_ANGLE && kind <= SB_TARGET_ANGLE_OTHER_SHAFT ? 1000 : 100;
}

SbTarget
sb_schema_get_target (sqlite3_stmt *row, int column)
{
  gint64 packed = sqlite3_column_int64 (row, column);
  SbTargetKind kind = (guint64) packed % TARGET_KINDS;
  gint64 counts = (packed - (gint64) kind) / TARGET_KINDS;

  if (kind >= SB_N_TARGET_KINDS)
    return (SbTarget){ SB_TARGET_NONE };
  return (SbTarget){ kind, (double) counts / get_target_counts_per_unit (kind) };
}

void
sb_schema_bind_target (sqlite3_stmt *statement, int index, SbTarget target)
{
  if (target.kind == SB_TARGET_NONE)
    sqlite3_bind_null (statement, index);
  else
    sqlite3_bind_int64 (statement, index,
                        llround (target.value * get_target_counts_per_unit (target.kind)) *
                                TARGET_KINDS +
                            target.kind);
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
  sqlite3_drop_modules (db, NULL);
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
    g_set_error (error, SB_ERROR, SB_ERROR_FAILED, _ ("%s is not a file. Choose a session file."),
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
               _ ("%s is not a Servobench session. Choose a recorded session, or “import” a log."),
               name);
  return FALSE;
}

gboolean
sb_schema_check_format (const char *name, guint format, GError **error)
{
  if (format <= SB_SESSION_FORMAT)
    return TRUE;
  g_set_error (error, SB_ERROR, SB_ERROR_FAILED,
               _ ("%s has session format %u, which is newer than this program. Update Servobench."),
               name, format);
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
  if (!sb_schema_check_format (name, GUINT32_FROM_BE (header.format), error))
    return FALSE;
  if (size % MAX (GUINT16_FROM_BE (header.page_size), 1) == 0 ||
      sb_storage_has_log (sqlite3_db_filename (db, "main")))
    return TRUE;
  report_damage (name, error);
  return FALSE;
}

/* Left to itself, even a read-only SQLite makes a write-ahead log and its index, or rewrites the
 * index. In a read-only place it fails for want of them. */
static sqlite3 *
open_without_trace (const char *absolute, gboolean wants_log, GError **error)
{
  g_autofree char *log = g_strconcat (absolute, "-wal", NULL);
  g_autofree char *index = g_strconcat (absolute, "-shm", NULL);
  g_autofree char *uri = g_filename_to_uri (absolute, NULL, NULL);
  g_autofree char *target = NULL;
  g_autoptr (sqlite3) db = NULL;
  gboolean has_own_index = FALSE;
  const char *options = "";
  struct stat status;

  if (stat (log, &status) != 0)
    options = wants_log ? "?immutable=1" : "";
  else if (sb_reserve_is_held (absolute))
    options = "";
  /* It would wait in vain for the first page of a log that ends after its header. */
  else if (status.st_size > LOG_HEADER_BYTES && access (index, R_OK) == 0)
    options = "?readonly_shm=1";
  else
    has_own_index = TRUE;
  target = g_strconcat (uri, options, NULL);
  g_debug ("Reading the session %s%s", target,
           has_own_index ? " with a log that has no index" : "");
  /* SQLite keeps the index in memory if it has the file to itself, which without locks it has. */
  if (sqlite3_open_v2 (target, &db, SQLITE_OPEN_READONLY | SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX,
                       has_own_index ? "unix-none" : NULL) != SQLITE_OK)
    {
      g_autofree char *name = g_filename_display_name (absolute);

      g_set_error (error, SB_ERROR, SB_ERROR_FAILED, _ ("Cannot open %s: %s."), name,
                   sqlite3_errmsg (db));
      return NULL;
    }
  distrust (db);
  sqlite3_db_config (db, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
  if (has_own_index && !sb_schema_execute (db, "PRAGMA locking_mode = EXCLUSIVE", error))
    return NULL;
  return g_steal_pointer (&db);
}

sqlite3 *
sb_schema_open_to_read (const char *path, GError **error)
{
  g_autoptr (sqlite3) first = open_file (path, SQLITE_OPEN_READONLY, error);
  g_autofree char *name = g_filename_display_name (path);
  g_autoptr (sqlite3) db = NULL;
  gboolean wants_log = FALSE;

  if (first == NULL || !check_header (first, name, &wants_log, error))
    return NULL;
  db = open_without_trace (sqlite3_db_filename (first, "main"), wants_log, error);
  if (db == NULL || !sb_schema_execute (db, "BEGIN", error) || !sb_migrations_emulate (db, error))
    return NULL;
  return g_steal_pointer (&db);
}

/* A rollback journal that a crash left would have to be played into the file before anyone could
 * read it. Changing to and from the log needs none, since only the file's header is written. */
static gboolean
use_log (sqlite3 *db, GError **error)
{
  g_autoptr (sqlite3_stmt) mode = sb_schema_query (db, "PRAGMA journal_mode", error);

  if (mode == NULL || g_str_equal (sb_schema_get_text (mode, 0), "wal"))
    return mode != NULL;
  sqlite3_reset (mode);
  return sb_schema_execute (db, "PRAGMA journal_mode = MEMORY; PRAGMA journal_mode = WAL", error);
}

/* The log is made in its folder. */
static gboolean
check_access (const char *absolute, const char *name, GError **error)
{
  g_autofree char *folder = g_path_get_dirname (absolute);

  if (faccessat (AT_FDCWD, absolute, W_OK, AT_EACCESS) == 0 &&
      faccessat (AT_FDCWD, folder, W_OK, AT_EACCESS) == 0)
    return TRUE;
  g_set_error (error, SB_ERROR, SB_ERROR_FAILED,
               _ ("Cannot write %s: %s. Choose a folder that exists and is writable."), name,
               g_strerror (errno));
  return FALSE;
}

/* A writer would fold the log in, even of a file that it then refuses. */
static gboolean
check_with_log (const char *absolute, GError **error)
{
  gboolean has_log = sb_storage_has_log (absolute);
  g_autoptr (sqlite3) db = has_log ? sb_schema_open_to_read (absolute, error) : NULL;

  return !has_log || db != NULL;
}

SbEditedDb *
sb_schema_open_to_write (const char *path, GError **error)
{
  g_autoptr (sqlite3) db = open_file (path, SQLITE_OPEN_READWRITE, error);
  g_autofree char *name = g_filename_display_name (path);
  const char *absolute = db != NULL ? sqlite3_db_filename (db, "main") : NULL;
  gboolean wants_log = FALSE;

  if (db == NULL || !check_header (db, name, &wants_log, error) ||
      !check_access (absolute, name, error) || !check_with_log (absolute, error) ||
      !sb_migrations_check_writable (db, error) || !use_log (db, error))
    return NULL;
  return g_steal_pointer (&db);
}

SbEditedDb *
sb_schema_create (const char *path, gboolean with_log, GError **error)
{
  g_autoptr (sqlite3) db = open_file (path, SQLITE_OPEN_READWRITE, error);

  if (db == NULL ||
      !sb_schema_execute (db,
                          "PRAGMA journal_mode = MEMORY; BEGIN; "
                          "PRAGMA application_id = " G_STRINGIFY (APPLICATION_ID),
                          error) ||
      !sb_migrations_apply (db, error) || !sb_schema_execute (db, "COMMIT", error) ||
      (with_log && !use_log (db, error)))
    return NULL;
  return g_steal_pointer (&db);
}

gboolean
sb_schema_settle (SbEditedDb *db)
{
  return sb_schema_execute (db, "PRAGMA journal_mode = MEMORY", NULL);
}

void
sb_schema_close (SbEditedDb *db)
{
  if (!sqlite3_get_autocommit (db))
    sb_schema_execute (db, "ROLLBACK", NULL);
  sqlite3_busy_timeout (db, 0);
  sb_schema_settle (db);
  sqlite3_close (db);
}

void
sb_schema_remove_journals (const char *path)
{
  static const char *const suffixes[] = { "-wal", "-shm", "-journal" };

  for (guint i = 0; i < G_N_ELEMENTS (suffixes); i++)
    {
      g_autofree char *journal = g_strconcat (path, suffixes[i], NULL);

      unlink (journal);
    }
}
