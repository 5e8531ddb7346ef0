#include "tests/core/rig.h"

#include "app/core/session/recorder.h"
#include "app/core/session/schema.h"
#include "app/core/session/session.h"

static void
record (Rig *rig, const char *path, SbFileMode mode, const SbProfile *correction)
{
  SbRecorder *recorder = sb_recorder_open (rig->bus, path, mode, NULL);

  sb_bus_set_rate (rig->bus, 100);
  rig_run (rig, SECOND);
  if (correction != NULL)
    sb_bus_set_profile (rig->bus, 1, correction);
  sb_bus_settle (rig->bus);
  g_assert_true (sb_recorder_close (recorder, NULL, NULL));
}

static void
test_view (void)
{
  g_autoptr (Rig) rig = rig_new ("5:lk-rs485 6:lk-rs485-ms 7:haitai-rs485");
  g_autofree char *path = rig_make_path ("session.db");
  g_autofree char *journal = g_strconcat (path, "-wal", NULL);

  rig_find_all (rig);
  sb_sim_motor_set_load (rig->motor, 0.18);
  sb_sim_motor_spin (rig->motor, 600);
  rig_run (rig, SECOND);
  /* A correction at the end holds for all that came before. */
  record (rig, path, SB_FILE_NEW,
          &(SbProfile){ "'); DROP TABLE frames; --", sb_series_find ("mf", NULL), 6 });

  g_assert_false (g_file_test (journal, G_FILE_TEST_EXISTS));
  assert_query (path, "SELECT group_concat(name) FROM pragma_table_info('samples') WHERE cid < 7",
                "time_s,motor_id,iq_a,speed_dps,position_deg,temperature_c,voltage_v");
  assert_query (path,
                "SELECT printf('%.0f %.0f %.0f', avg(speed_dps), avg(iq_a), avg(voltage_v)) FROM "
                "samples WHERE motor_id = 5",
                "100 1 24");
  assert_query (path,
                "SELECT count(iq_a) || ' ' || (count(power) > 0) FROM samples WHERE motor_id = 6",
                "0 1");
  assert_query (
      path,
      "SELECT count(iq_a) || ' ' || (count(supply_current_a) > 0) FROM samples WHERE motor_id = 7",
      "0 1");
  assert_query (path, "SELECT name FROM motors WHERE motor_id = 5", "'); DROP TABLE frames; --");
  assert_query (path, "SELECT hex(data) FROM frames WHERE flags = 1", "3E9A0500DD");
  assert_query (path,
                "SELECT (SELECT count(*) FROM samples) = count(*) FROM frames WHERE flags = 0 AND "
                "(hex(data) LIKE '3E9C%' OR hex(data) LIKE '3C__070B%')",
                "1");
}

static void
test_modes (void)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-can");
  g_autofree char *path = rig_make_path ("session.db");
  g_autoptr (SbSession) session = NULL;
  g_autoptr (GError) error = NULL;

  record (rig, path, SB_FILE_APPEND, NULL);
  rig_reopen (rig);
  g_assert_null (sb_recorder_open (rig->bus, path, SB_FILE_NEW, &error));
  g_assert_error (error, SB_ERROR, SB_ERROR_REFUSED);
  record (rig, path, SB_FILE_APPEND, NULL);

  session = sb_session_open (path, FALSE, NULL);
  g_assert_cmpint (session->n_samples, ==, rig->samples->len);
  g_assert_cmpuint (session->motors->len, ==, 1);
  g_assert_cmpint (session->duration_us, >, 1900 * MS);
  g_clear_pointer (&session, sb_session_free);

  rig_reopen (rig);
  record (rig, path, SB_FILE_REPLACE, NULL);
  assert_query (path, "SELECT count(*) FROM connections", "1");
}

static void
test_other_files_are_left_alone (void)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-can");
  g_autofree char *path = rig_make_path ("session.db");
  g_autofree char *text = NULL;
  g_autoptr (GError) foreign = NULL;
  g_autoptr (GError) newer = NULL;
  g_autoptr (SbEditedDb) db = NULL;

  g_assert_true (
      g_file_set_contents (path, "Notes on the left knee, which are not a session.", -1, NULL));
  g_assert_null (sb_recorder_open (rig->bus, path, SB_FILE_APPEND, &foreign));
  assert_contains (foreign->message, "not a Servobench session");
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  g_assert_true (g_str_has_prefix (text, "Notes"));

  record (rig, path, SB_FILE_REPLACE, NULL);
  db = sb_schema_open_to_write (path, NULL);
  g_assert_true (sb_schema_execute (db, "PRAGMA user_version = 99", NULL));
  g_assert_null (sb_session_open (path, FALSE, &newer));
  assert_contains (newer->message, "newer than this program");
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  g_test_add_func ("/session/view", test_view);
  g_test_add_func ("/session/modes", test_modes);
  g_test_add_func ("/session/other-files", test_other_files_are_left_alone);
  return g_test_run ();
}
