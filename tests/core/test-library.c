#include "app/core/base/storage.h"
#include "app/core/formats/report.h"
#include "app/core/procedures/calibrate.h"
#include "app/core/procedures/zero.h"
#include "app/core/session/edit.h"
#include "app/core/session/library.h"
#include "app/core/session/recorder.h"
#include "tests/core/technician.h"

#include <string.h>
#include <unistd.h>

static SbRecorder *
begin (Rig *rig, const char *name, SbFileMode mode, char **path)
{
  g_autofree char *folder = sb_storage_get_folder ("sessions");

  g_mkdir_with_parents (folder, 0700);
  *path = g_strdup_printf ("%s/%s.db", folder, name);
  return sb_recorder_open (rig->bus, *path, mode, NULL);
}

/* The name says what makes it special. */
static void
record (Rig *rig, const char *name)
{
  g_autofree char *path = NULL;
  SbRecorder *recorder =
      begin (rig, name, strstr (name, "manual") != NULL ? SB_FILE_NEW : SB_FILE_AUTOMATIC, &path);
  const gboolean is_kept = strstr (name, "kept") != NULL;

  rig_set (rig, strstr (name, "rom") != NULL ? SB_STORE_ROM : SB_STORE_RAM,
           strstr (name, "rom") != NULL ? "speed.kp=55" : "speed.kp=50");
  if (strstr (name, "zero") != NULL)
    technician_run (rig, sb_zero_wizard_new (1, &(SbZeroOptions){ SB_ZERO_ROM }),
                    (Technician){ 0 });
  if (strstr (name, "calibration") != NULL)
    technician_run (rig, sb_calibrate_wizard_new (1), (Technician){ 0 });
  if (strstr (name, "note") != NULL)
    g_assert_true (sb_session_add_note (path, 0, 0, "It squeaks.", NULL));
  g_assert_true (sb_recorder_close (recorder, NULL, NULL));
  g_assert_true (sb_session_label (
      path, &(SbLabels){ strstr (name, "named") != NULL ? "Left knee" : "", NULL, &is_kept },
      NULL));
  if (strstr (name, "damaged") != NULL)
    g_assert_cmpint (truncate (path, 10000), ==, 0);
}

static char *
list_names (void)
{
  g_autoptr (GPtrArray) entries = sb_library_list ();
  GString *names = g_string_new (NULL);

  for (guint i = 0; i < entries->len; i++)
    g_string_append_c (names, strrchr (((SbLibraryEntry *) entries->pdata[i])->path, '/')[1]);
  return g_string_free (names, FALSE);
}

static void
test_pruning (void)
{
  static const char *const names[] = { "a-rom",  "b-zero",   "c-calibration", "d-note", "e-named",
                                       "f-kept", "g-manual", "h-damaged",     "i",      "j",
                                       "k",      "l" };
  g_autoptr (Rig) rig = rig_new_found ("lk-can");
  g_autofree char *live_path = NULL;
  SbRecorder *live;

  for (guint i = 0; i < G_N_ELEMENTS (names); i++)
    {
      record (rig, names[i]);
      rig_reopen (rig);
    }
  live = begin (rig, "m", SB_FILE_AUTOMATIC, &live_path);
  for (guint cap_mb = 2; cap_mb-- > 0;)
    {
      g_autoptr (GPtrArray) entries = sb_library_list ();
      g_autofree char *left = NULL;

      for (guint i = 0; i < entries->len; i++)
        ((SbLibraryEntry *) entries->pdata[i])->n_bytes = 400000;
      sb_library_prune (entries, cap_mb, NULL);
      left = list_names ();
      g_assert_cmpstr (left, ==, cap_mb == 1 ? "mlkhgfedcba" : "mlhgfedcba");
    }
  g_assert_false (sb_library_delete (live_path, NULL));
  g_assert_true (sb_recorder_close (live, NULL, NULL));
  g_assert_true (sb_library_delete (live_path, NULL));
}

static void
test_cap (void)
{
  g_autofree char *path = sb_storage_get_settings_path ("library");

  g_assert_cmpuint (sb_library_get_cap_mb (), ==, 2000);
  g_assert_true (sb_library_set_cap_mb (50, NULL));
  g_assert_cmpuint (sb_library_get_cap_mb (), ==, 50);
  g_assert_true (g_file_set_contents (path, "[library]\ncap-mb=lots\n", -1, NULL));
  g_assert_cmpuint (sb_library_get_cap_mb (), ==, SB_LIBRARY_MAX_CAP_MB);
}

static void
test_copy_while_recording (void)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-can");
  g_autofree char *path = NULL;
  g_autofree char *copy = rig_make_path ("copy.db");
  SbRecorder *recorder = begin (rig, "a", SB_FILE_AUTOMATIC, &path);

  g_assert_true (sb_session_add_note (path, 5, 0, " Noisy\xFF ", NULL));
  g_assert_true (sb_session_copy (path, copy, FALSE, NULL));
  g_assert_false (sb_session_copy (path, copy, FALSE, NULL));
  g_assert_false (sb_session_copy (copy, path, TRUE, NULL));
  g_assert_true (sb_recorder_close (recorder, NULL, NULL));
  assert_query (copy, "SELECT text || journal_mode FROM notes, pragma_journal_mode",
                "Noisy\uFFFDdelete");
}

static void
test_hostile (void)
{
  static const char *const cases[][2] = {
    { "DROP TABLE readings; CREATE VIEW readings AS WITH RECURSIVE r(time_us) AS (SELECT 1 UNION "
      "SELECT time_us + 1 FROM r) SELECT * FROM r",
      "been altered" },
    { "CREATE TRIGGER wipe AFTER INSERT ON notes BEGIN DELETE FROM frames; END", "been altered" },
    { "ALTER TABLE motors DROP COLUMN serial", "been altered" },
    { "UPDATE motors SET protocol = 'lk-ethercat'", "does not support" },
    { "UPDATE motors SET motor_id = 33", "does not support" },
    { "PRAGMA application_id = 7; PRAGMA journal_mode = WAL", "not a Servobench session" },
    { "PRAGMA user_version = 3", "newer than this program" },
    { "CREATE INDEX mine ON readings (motor); PRAGMA journal_mode = WAL", NULL },
    { "UPDATE motors SET ratio = 0, name = x'FF3C', traits = -1; UPDATE connections SET end_us = "
      "1e300, started_unix_us = -1;"
      "UPDATE events SET new_value = 1e300, time_us = 'soon', kind = 'faults', text = x'FF'",
      NULL },
  };
  g_autoptr (Rig) rig = rig_new_found ("lk-can");
  g_autofree char *folder = sb_storage_get_folder ("sessions");
  g_autofree char *original = g_build_filename (folder, "rom.db", NULL);
  g_autofree char *path = rig_make_path ("altered.db");
  g_autofree char *log = rig_make_path ("altered.db-wal");
  g_autofree char *report = rig_make_path ("report.html");

  record (rig, "rom");
  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GError) error = NULL;
      sqlite3 *db;

      g_assert_true (sb_session_copy (original, path, TRUE, NULL));
      sqlite3_open (path, &db);
      g_assert_true (sb_schema_execute (db, cases[i][0], NULL));
      sqlite3_close (db);
      g_assert_cmpint (sb_report_write (path, report, NULL, TRUE, &error), ==, cases[i][1] == NULL);
      if (cases[i][1] != NULL)
        assert_contains (error->message, cases[i][1]);
      g_assert_false (g_file_test (log, G_FILE_TEST_EXISTS));
    }
  for (off_t length = 20481; length >= 20480; length--)
    {
      g_autoptr (GError) error = NULL;

      g_assert_cmpint (truncate (original, length), ==, 0);
      g_assert_null (sb_session_open (original, FALSE, &error));
      assert_contains (error->message, "incomplete");
    }
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  g_test_add_func ("/library/pruning", test_pruning);
  g_test_add_func ("/library/cap", test_cap);
  g_test_add_func ("/library/copy-while-recording", test_copy_while_recording);
  g_test_add_func ("/library/hostile", test_hostile);
  return g_test_run ();
}
