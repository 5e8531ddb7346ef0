/* Sessions of format 1: read as they are, and migrated without loss. */
#include "app/core/base/storage.h"
#include "app/core/formats/report.h"
#include "app/core/session/edit.h"
#include "app/core/session/history.h"
#include "app/core/session/library.h"
#include "app/core/session/timeline.h"
#include "app/core/session/writer.h"
#include "tests/core/rig.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <sys/fsuid.h>
#include <sys/wait.h>
#include <unistd.h>

#define NOBODY 65534
#define EXIT_KILLED 9
#define LOG_HEADER_BYTES 32

typedef enum
{
  CLOSED,
  COPIED_LIVE, /* it asks for a log, and has none */
  EMPTY_LOG,
  CRASHED, /* this and the next have a note in their log */
  CRASHED_WITHOUT_INDEX,
  N_STATES,
} State;

static void
alter (const char *path, const char *sql, gboolean crashes)
{
  g_autoptr (sqlite3) db = NULL;
  g_autoptr (GError) error = NULL;

  sqlite3_open (path, &db);
  sqlite3_db_config (db, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, crashes, NULL);
  sb_schema_execute (db, sql, &error);
  g_assert_no_error (error);
}

static char *
copy_fixture (const char *folder, State state)
{
  char *path = g_build_filename (folder, "old?#%.db", NULL);
  g_autofree char *log = g_strconcat (path, "-wal", NULL);
  g_autofree char *index = g_strconcat (path, "-shm", NULL);
  g_autofree char *bytes = NULL;
  gsize length;

  g_mkdir_with_parents (folder, 0700);
  sb_schema_remove_journals (path);
  g_assert_true (g_file_get_contents (SB_FIXTURES "/format-1.db", &bytes, &length, NULL));
  g_assert_true (g_file_set_contents_full (path, bytes, (gssize) length, 0, 0644, NULL));
  if (state != CLOSED)
    alter (path, "PRAGMA journal_mode = WAL", FALSE);
  if (state >= EMPTY_LOG)
    alter (path, "PRAGMA synchronous = OFF; INSERT INTO notes VALUES (NULL, 0, NULL, 'In the log')",
           TRUE);
  if (state == EMPTY_LOG)
    g_assert_cmpint (truncate (log, LOG_HEADER_BYTES), ==, 0);
  if (state == CRASHED_WITHOUT_INDEX)
    g_assert_cmpint (g_unlink (index), ==, 0);
  return path;
}

/* A checksum of every value in the rows and columns that the fixture came with. */
static char *
sum_rows (const char *path)
{
  static const char *const queries[] = {
    "SELECT * FROM properties WHERE name NOT IN ('recording', 'name')",
    ("SELECT id, bus, medium, program, started_unix_us, timed, start_us, end_us, frames, dropped,"
     "  bus_name FROM connections WHERE id <= 3"),
    ("SELECT id, time_us, motor, kind, text, parameter, store, old_value, new_value, result,"
     "  channel, raw_target, reason, fields FROM events"),
    ("SELECT id, connection, motor_id, protocol, traits, simulated, name, model, driver, serial,"
     "  hardware, firmware, series, ratio, effort, amps_per_count, phase_amps_per_count,"
     "  current_assumed, encoder_bits, encoder_assumed, angle_counted, samples FROM motors"),
    "SELECT * FROM readings",
    "SELECT * FROM overview",
    "SELECT * FROM frames",
    "SELECT * FROM runs",
    "SELECT * FROM run_gains",
    "SELECT * FROM parameters",
    "SELECT * FROM notes",
  };
  g_autoptr (GChecksum) sum = g_checksum_new (G_CHECKSUM_MD5);
  g_autoptr (GError) error = NULL;
  g_autoptr (sqlite3) db = sb_schema_open_to_read (path, &error);

  g_assert_no_error (error);
  for (guint i = 0; i < G_N_ELEMENTS (queries); i++)
    {
      g_autoptr (sqlite3_stmt) row = sb_schema_prepare (db, queries[i], &error);

      g_assert_no_error (error);
      while (sqlite3_step (row) == SQLITE_ROW)
        for (int column = 0; column < sqlite3_column_count (row); column++)
          /* The view that stands in for an older table has it as a column. */
          if (!g_str_equal (sqlite3_column_name (row, column), "rowid"))
            g_checksum_update (sum, (const guchar *) sb_schema_get_text (row, column), -1);
      g_assert_true (sb_schema_finish (row, NULL));
    }
  return g_strdup (g_checksum_get_string (sum));
}

static void
assert_rows (const char *path, const char *expected)
{
  g_autofree char *sum = sum_rows (path);

  g_assert_cmpstr (sum, ==, expected);
}

/* Of the folder itself, and of each file that may be in it. */
static char *
describe_files (const char *path)
{
  static const char *const suffixes[] = { NULL, "", "-wal", "-shm", "-journal" };
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < G_N_ELEMENTS (suffixes); i++)
    {
      g_autofree char *file =
          i > 0 ? g_strconcat (path, suffixes[i], NULL) : g_path_get_dirname (path);
      g_autofree char *bytes = NULL;
      g_autofree char *sum = NULL;
      GStatBuf status = { 0 };
      gsize length = 0;

      g_stat (file, &status);
      g_file_get_contents (file, &bytes, &length, NULL);
      sum = g_compute_checksum_for_data (G_CHECKSUM_MD5, (const guchar *) bytes, length);
      g_string_append_printf (text, "%ld.%ld %s\n", (long) status.st_mtim.tv_sec,
                              status.st_mtim.tv_nsec, sum);
    }
  return g_string_free (text, FALSE);
}

static void
assert_opens_whole (const char *path, State state)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (SbSession) session = sb_session_open (path, TRUE, &error);
  g_autoptr (SbTimeline) timeline = NULL;
  g_autoptr (SbHistory) history = NULL;

  g_assert_no_error (error);
  g_assert_cmpint (session->n_samples, ==, 627);
  g_assert_cmpint (session->n_frames, ==, 1444);
  g_assert_cmpstr (g_array_index (session->motors, SbSessionMotor, 0).bus, ==, "sim:can");
  timeline = sb_timeline_read (session, NULL);
  g_assert_cmpuint (timeline->records->len, ==, session->n_events + 1 + (state >= CRASHED));
  history = sb_history_read (session, &(SbHistoryRequest){ 0, session->end_us + 1, 1, 1 }, NULL);
  g_assert_cmpuint (sb_history_count_rows (history), >=, 627);
}

static void
test_reading_alters_nothing (void)
{
  g_autofree char *folder = sb_storage_get_folder ("sessions");
  g_autofree char *copy = rig_make_path ("copy.db");

  for (State state = 0; state < N_STATES; state++)
    {
      g_autofree char *path = copy_fixture (folder, state);
      g_autofree char *before = describe_files (path);
      g_autofree char *after = NULL;
      g_autoptr (GPtrArray) entries = sb_library_list ();
      const SbLibraryEntry *entry = entries->pdata[0];

      g_assert_null (entry->trouble);
      g_assert_false (entry->is_recording);
      assert_opens_whole (path, state);
      g_assert_true (sb_session_copy (path, copy, TRUE, NULL));
      assert_opens_whole (copy, state);
      after = describe_files (path);
      g_assert_cmpstr (after, ==, before);

      g_assert_true (sb_library_delete (path, NULL));
      g_assert_cmpint (g_rmdir (folder), ==, 0);
    }
}

static void
test_read_only (void)
{
  g_autofree char *folder = g_dir_make_tmp (NULL, NULL);

  for (State state = 0; state < N_STATES; state++)
    {
      g_autofree char *path = copy_fixture (folder, state);
      g_autoptr (GError) error = NULL;

      g_chmod (path, 0444);
      g_chmod (folder, 0555);
      /* Root may write anywhere. For other users this does nothing. */
      setfsuid (NOBODY);
      assert_opens_whole (path, state);
      g_assert_false (sb_session_add_note (path, 0, 0, "It squeaks.", &error));
      assert_contains (error->message, "old?#%.db: Permission denied");
      setfsuid (geteuid ());
      g_chmod (folder, 0700);
      sb_schema_remove_journals (path);
      g_unlink (path);
    }
  g_assert_cmpint (g_rmdir (folder), ==, 0);
}

static gboolean
append (const char *path, GError **error)
{
  SbWriter *writer = sb_writer_open (path, SB_FILE_APPEND, &(SbOrigin){ .timed = TRUE }, error);
  SbConnectionInfo info = { "can:can0", "front" };
  gboolean written;
  SbBatch nothing;

  if (writer == NULL)
    return FALSE;
  sb_batch_init (&nothing);
  written = sb_writer_write (
      writer,
      &(SbShare){ sb_writer_add_connection (writer, &info, NULL), &nothing, .closes = TRUE }, 1,
      error);
  sb_batch_clear (&nothing);
  sb_writer_close (writer);
  return written;
}

static gboolean
rename_session (const char *path, GError **error)
{
  return sb_session_label (path, &(SbLabels){ "Left knee" }, error);
}

static void
test_only_appending_migrates (void)
{
  g_autofree char *folder = rig_make_path ("");

  for (State state = 0; state < N_STATES; state++)
    {
      g_autofree char *path = copy_fixture (folder, state);
      g_autofree char *rows = NULL;

      g_assert_true (sb_session_add_note (path, 0, 0, "It squeaks.", NULL));
      g_assert_true (rename_session (path, NULL));
      g_assert_false (sb_storage_has_log (path));
      assert_query (
          path, "SELECT user_version || journal_mode FROM pragma_user_version, pragma_journal_mode",
          "1delete");
      rows = sum_rows (path);
      g_assert_true (append (path, NULL));
      assert_query (path, "PRAGMA user_version", "2");
      assert_query (path, "SELECT count(*) FROM samples WHERE bus = 'sim:can'", "627");
      /* The frames from before are not taken for the new bus's. */
      assert_query (path, "SELECT bus_number FROM connections WHERE bus_name = 'front'", "1");
      assert_rows (path, rows);
    }
}

/* These stand in for the system's calls that change a file, in a child process. */
static int n_calls_left;
static gboolean fills_up;

static gboolean
is_disk_full (void)
{
  if (n_calls_left-- > 0)
    return FALSE;
  if (!fills_up)
    _exit (EXIT_KILLED);
  errno = ENOSPC;
  return TRUE;
}

static ssize_t
failing_write (int fd, const void *bytes, size_t length, off_t offset)
{
  return is_disk_full () ? -1 : pwrite (fd, bytes, length, offset);
}

static int
failing_truncate (int fd, off_t length)
{
  return is_disk_full () ? -1 : ftruncate (fd, length);
}

static int
failing_unlink (const char *path)
{
  is_disk_full ();
  return unlink (path);
}

/* Returns whether the fault struck. */
static gboolean
interrupt (gboolean (*change) (const char *, GError **), const char *path, int n_calls)
{
  pid_t child = fork ();
  int status;

  if (child == 0)
    {
      sqlite3_vfs *vfs = sqlite3_vfs_find (NULL);
      g_autoptr (GError) error = NULL;

      n_calls_left = n_calls;
      vfs->xSetSystemCall (vfs, "pwrite", (sqlite3_syscall_ptr) failing_write);
      vfs->xSetSystemCall (vfs, "pwrite64", (sqlite3_syscall_ptr) failing_write);
      vfs->xSetSystemCall (vfs, "ftruncate", (sqlite3_syscall_ptr) failing_truncate);
      vfs->xSetSystemCall (vfs, "unlink", (sqlite3_syscall_ptr) failing_unlink);
      if (!change (path, &error))
        g_assert_true (strstr (error->message, "full") != NULL ||
                       strstr (error->message, "No space") != NULL);
      _exit (n_calls_left < 0 ? EXIT_KILLED : 0);
    }
  g_assert_cmpint (waitpid (child, &status, 0), ==, child);
  g_assert_true (WIFEXITED (status));
  return WEXITSTATUS (status) == EXIT_KILLED;
}

static void
interrupt_everywhere (gboolean (*change) (const char *, GError **), State state)
{
  g_autofree char *folder = rig_make_path ("");
  gboolean struck = TRUE;
  int n_calls;

  for (n_calls = 0; struck; n_calls++)
    {
      g_autofree char *path = copy_fixture (folder, state);
      g_autofree char *rows = sum_rows (path);

      struck = interrupt (change, path, n_calls);
      assert_rows (path, rows);
      g_assert_true (change (path, NULL));
      assert_rows (path, rows);
      assert_query (path, "PRAGMA integrity_check", "ok");
    }
  g_test_message ("Interrupted at each of %d calls", n_calls - 1);
  g_assert_cmpint (n_calls, >, 10);
}

static void
test_interruption (gconstpointer is_full)
{
  fills_up = GPOINTER_TO_INT (is_full);
  interrupt_everywhere (append, CLOSED);
  interrupt_everywhere (append, CRASHED);
  interrupt_everywhere (rename_session, CLOSED);
}

static void
test_additions_are_kept (void)
{
  g_autofree char *folder = rig_make_path ("");
  g_autofree char *path = copy_fixture (folder, CLOSED);
  g_autoptr (GError) error = NULL;

  alter (path,
         "CREATE TABLE mine (a); INSERT INTO mine VALUES (7); CREATE INDEX fast ON readings "
         "(speed_ddps);"
         "CREATE VIEW hot AS SELECT max(temperature_c) FROM samples; CREATE VIEW broken AS SELECT "
         "* FROM gone;"
         "CREATE VIEW names AS SELECT name, connection FROM events, motors, connections;"
         "CREATE VIRTUAL TABLE words USING fts5 (text); ALTER TABLE events ADD COLUMN seen "
         "INTEGER; ANALYZE",
         FALSE);
  assert_opens_whole (path, CLOSED);
  g_assert_true (append (path, NULL));
  assert_query (path, "SELECT a || name FROM mine, hot, names, (SELECT count(*) FROM words)",
                "7At rest");

  /* As a format 2 from before or after this program's. */
  alter (path,
         "DROP VIEW broken; ALTER TABLE events DROP COLUMN fields; ALTER TABLE readings ADD COLUMN "
         "faults INTEGER",
         FALSE);
  assert_opens_whole (path, CLOSED);
  g_assert_true (append (path, NULL));
  assert_query (path, "SELECT count(fields) + count(faults) FROM events, readings", "0");

  alter (path, "CREATE UNIQUE INDEX once ON parameters (time_us, name, store)", FALSE);
  assert_opens_whole (path, CLOSED);
  g_assert_false (append (path, &error));
  assert_contains (error->message, "unique index");
}

static char *
make_report (const char *path)
{
  g_autofree char *report = rig_make_path ("report.html");
  g_autoptr (GError) error = NULL;
  char *text;

  sb_report_write (path, report, NULL, TRUE, &error);
  g_assert_no_error (error);
  g_assert_true (g_file_get_contents (report, &text, NULL, NULL));
  return text;
}

/* Every table is then read through a view, as it will be once a migration adds to it. */
static void
test_foreign_columns (void)
{
  static const char *const tables[] = { "properties", "connections", "motors",       "readings",
                                        "overview",   "frames",      "events",       "runs",
                                        "run_gains",  "sweeps",      "sweep_points", "parameters",
                                        "notes" };
  g_autofree char *folder = rig_make_path ("");
  g_autofree char *path = copy_fixture (folder, CLOSED);
  g_autofree char *before = make_report (path);
  g_autofree char *after = NULL;
  g_autoptr (sqlite3) db = NULL;
  g_autoptr (sqlite3_stmt) plan = NULL;

  for (guint i = 0; i < G_N_ELEMENTS (tables); i++)
    {
      g_autofree char *sql =
          g_strdup_printf ("ALTER TABLE %s ADD COLUMN %s", tables[i],
                           g_str_equal (tables[i], "motors") ? "kind" : "protocol");

      alter (path, sql, FALSE);
    }
  assert_opens_whole (path, CLOSED);
  after = make_report (path);
  g_assert_cmpstr (after, ==, before);
  db = sb_schema_open_to_read (path, NULL);
  plan = sb_schema_query (db, "EXPLAIN QUERY PLAN SELECT * FROM readings WHERE time_us > 5", NULL);
  assert_contains (sb_schema_get_text (plan, 3), "USING INTEGER PRIMARY KEY");
}

static void
test_refusals (void)
{
  static const char *const cases[][2] = {
    { "PRAGMA user_version = 3", "format 3, which is newer" },
    { "DROP TABLE notes", "been altered" },
    { "DROP TABLE notes; CREATE VIRTUAL TABLE notes USING fts5 (id, time_us, motor, text)",
      "been altered" },
    { "ALTER TABLE events ADD COLUMN reason TEXT AS (hex(zeroblob(99999)))", "been altered" },
    { "ALTER TABLE readings ADD COLUMN a CHECK (motor < 4)", "been altered" },
    { "ALTER TABLE parameters ADD COLUMN rowid", "been altered" },
    { "CREATE TRIGGER wipe AFTER INSERT ON connections BEGIN DELETE FROM frames; END",
      "been altered" },
  };
  g_autofree char *folder = rig_make_path ("");

  /* The second time, only the log holds the change. */
  for (guint i = 0; i < 2 * G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *path = copy_fixture (folder, i % 2 == 0 ? CLOSED : CRASHED);
      g_autoptr (GError) read_error = NULL;
      g_autoptr (GError) write_error = NULL;
      g_autofree char *before = NULL;
      g_autofree char *after = NULL;

      alter (path, cases[i / 2][0], i % 2 == 1);
      before = describe_files (path);
      g_assert_null (sb_session_open (path, FALSE, &read_error));
      assert_contains (read_error->message, cases[i / 2][1]);
      g_assert_false (append (path, &write_error));
      assert_contains (write_error->message, cases[i / 2][1]);
      after = describe_files (path);
      g_assert_cmpstr (after, ==, before);
    }
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  g_test_add_func ("/migrations/reading-alters-nothing", test_reading_alters_nothing);
  g_test_add_func ("/migrations/read-only", test_read_only);
  g_test_add_func ("/migrations/only-appending-migrates", test_only_appending_migrates);
  g_test_add_data_func ("/migrations/killed", GINT_TO_POINTER (FALSE), test_interruption);
  g_test_add_data_func ("/migrations/full-disk", GINT_TO_POINTER (TRUE), test_interruption);
  g_test_add_func ("/migrations/additions-are-kept", test_additions_are_kept);
  g_test_add_func ("/migrations/foreign-columns", test_foreign_columns);
  g_test_add_func ("/migrations/refusals", test_refusals);
  return g_test_run ();
}
