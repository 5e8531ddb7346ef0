/* Session files. The input is a script that spoils a sound one: each line is SQL, or
 * "@OFFSET BYTE". */
#include "app/core/formats/export.h"
#include "app/core/formats/import.h"
#include "app/core/formats/report.h"
#include "app/core/session/edit.h"
#include "app/core/session/history.h"
#include "tests/fuzz/targets.h"

#include <fcntl.h>
#include <unistd.h>

#define MAX_SCRIPT_STEPS 20000
#define MAX_SCRIPT_VALUE_BYTES 20000

static char *
make_session (void)
{
  static const char log[] = "(1700000000.000000) can0 141#9C00000000000000\n"
                            "(1700000000.000300) can0 141#9C1E64005A003412\n"
                            "(1700000000.010000) can0 141#9C00000000000000\n"
                            "(1700000000.010300) can0 141#9C1F9CFFA6FF3412\n";
  g_autofree char *log_path = fuzz_write_input ((const guint8 *) log, sizeof log - 1);
  char *path = fuzz_make_path ("session.db");
  SbImportResult result;

  sb_schema_remove_journals (path);
  g_assert_true (sb_import (
      log_path, path,
      &(SbImportOptions){ .mode = SB_FILE_REPLACE, .protocol = sb_protocol_find ("lk-can", NULL) },
      &result, NULL));
  return path;
}

/* Other pragmas could reach beyond the file. */
static int
authorize (void *data,
           int action,
           const char *name,
           const char *value,
           const char *database,
           const char *view)
{
  static const char *const allowed[] = { "journal_mode", "user_version", "writable_schema", NULL };

  return action != SQLITE_PRAGMA || g_strv_contains (allowed, name) ? SQLITE_OK : SQLITE_DENY;
}

static int
give_up (void *data)
{
  return TRUE;
}

static void
run_sql (const char *path, char **lines)
{
  g_autoptr (sqlite3) db = NULL;

  sqlite3_open (path, &db);
  sb_schema_execute (db, "PRAGMA synchronous = OFF", NULL);
  sqlite3_limit (db, SQLITE_LIMIT_ATTACHED, 0);
  sqlite3_limit (db, SQLITE_LIMIT_LENGTH, MAX_SCRIPT_VALUE_BYTES);
  sqlite3_set_authorizer (db, authorize, NULL);
  sqlite3_progress_handler (db, MAX_SCRIPT_STEPS, give_up, NULL);
  sqlite3_db_config (db, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
  for (; *lines != NULL; lines++)
    sqlite3_exec (db, *lines, NULL, NULL, NULL);
}

static void
overwrite_bytes (const char *path, char **lines)
{
  int fd = open (path, O_WRONLY | O_CLOEXEC);
  guint64 size = lseek (fd, 0, SEEK_END);

  for (; *lines != NULL; lines++)
    if (**lines == '@')
      {
        char *rest;
        guint64 offset = g_ascii_strtoull (*lines + 1, &rest, 10) % size;
        guint8 byte = g_ascii_strtoull (rest, NULL, 10);

        g_assert_cmpint (pwrite (fd, &byte, 1, (off_t) offset), ==, 1);
      }
  close (fd);
}

static void
check_outcome (gboolean succeeded, GError **error)
{
  g_assert_cmpint (succeeded, ==, *error == NULL);
  if (*error != NULL)
    fuzz_assert_line ((*error)->message);
  g_clear_error (error);
}

static void
read_session (const char *path)
{
  g_autofree char *output = fuzz_make_path ("output");
  GError *error = NULL;
  g_autoptr (SbSession) session = sb_session_open (path, FALSE, &error);
  g_autoptr (SbHistory) history = NULL;
  guint64 n_rows;

  check_outcome (session != NULL, &error);
  if (session == NULL)
    return;
  if (session->bus != NULL)
    fuzz_assert_line (session->bus);
  history = sb_history_read (
      session, &(SbHistoryRequest){ 0, session->end_us + 1, session->end_us / 8, G_MAXUINT64 },
      &error);
  check_outcome (history != NULL, &error);
  for (SbExportFormat format = 0; format < SB_N_EXPORT_FORMATS; format++)
    check_outcome (sb_export (session, output,
                              &(SbExportOptions){ format, 0, G_MAXINT64, SB_ALL_IDS, TRUE },
                              &n_rows, &error),
                   &error);
  check_outcome (sb_report_write (path, output, NULL, TRUE, &error), &error);
}

static void
write_session (const char *path)
{
  GError *error = NULL;
  SbWriter *writer;

  check_outcome (sb_session_add_note (path, 0, 0, "It squeaks.", &error), &error);
  writer = sb_writer_open (path, SB_FILE_APPEND, &(SbOrigin){ .is_log = TRUE }, &error);
  check_outcome (writer != NULL, &error);
  if (writer == NULL)
    return;
  check_outcome (
      sb_writer_add_connection (writer, &(SbConnectionInfo){ "can:can0", "front" }, &error) != NULL,
      &error);
  sb_writer_close (writer);
}

static GBytes *
load (const char *path)
{
  char *bytes;
  gsize length;

  g_assert_true (g_file_get_contents (path, &bytes, &length, NULL));
  return g_bytes_new_take (bytes, length);
}

void
fuzz_session (const guint8 *bytes, gsize length)
{
  g_autofree char *script = g_strndup ((const char *) bytes, length);
  g_auto (GStrv) lines = g_strsplit (script, "\n", -1);
  g_autofree char *path = make_session ();
  g_autoptr (GBytes) before = NULL;
  g_autoptr (GBytes) after = NULL;

  run_sql (path, lines);
  overwrite_bytes (path, lines);
  before = load (path);
  read_session (path);
  after = load (path);
  g_assert_true (g_bytes_equal (before, after));
  write_session (path);
}
