/* Operations on files, and the replay of what they open. */
#include "app/core/operations/export.h"
#include "app/core/operations/note.h"
#include "app/core/operations/open.h"
#include "app/core/service/event-rows.h"
#include "app/core/service/replay.h"
#include "app/core/session/library.h"
#include "tests/service/rig.h"

static void
keep_result (GObject *operation, GAsyncResult *result, gpointer kept)
{
  *(GAsyncResult **) kept = g_object_ref (result);
}

static gboolean
run (SbOperation *operation, GError **error)
{
  g_autoptr (GAsyncResult) result = NULL;

  sb_operation_run_async (operation, keep_result, &result);
  while (result == NULL)
    g_main_context_iteration (NULL, TRUE);
  return sb_operation_run_finish (operation, result, error);
}

static SbReplay *
open_replay (const char *path)
{
  g_autoptr (SbOperation) operation = sb_open_operation_new (path);

  g_assert_true (run (operation, NULL));
  return sb_replay_new (sb_open_operation_steal_snapshot (SB_OPEN_OPERATION (operation)));
}

/* Its motor stalls two seconds before the end. */
static ServiceRig *
record (const char *path, const char *motors)
{
  g_autoptr (SbWorkbench) workbench = sb_workbench_new ();
  ServiceRig *rig;

  sb_workbench_record (workbench, path, SB_FILE_NEW, NULL);
  rig = service_rig_open (workbench, motors);
  service_rig_find (rig);
  service_rig_run (rig, 2 * SECOND);
  sb_sim_motor_set_faults (rig->rig->motor, SB_SIM_FAULT_STALL);
  service_rig_run (rig, 2 * SECOND);
  return rig;
}

static void
test_playhead (void)
{
  g_autofree char *path = rig_make_path ("session.db");
  g_autoptr (ServiceRig) rig = record (path, "4:lk-can");
  g_autoptr (SbOperation) note = sb_note_operation_new (path, SECOND, 1, "Noisy");
  g_autoptr (SbReplay) replay = NULL;
  g_autoptr (SbEventRows) rows = NULL;
  const SbMotor *motor;
  guint next;

  g_assert_true (sb_workbench_close (rig->workbench, NULL, NULL));
  g_assert_true (run (note, NULL));
  replay = open_replay (path);
  motor = sb_source_get_motor (SB_SOURCE (replay), 1);
  g_assert_cmpuint (motor->faults, !=, 0);
  sb_replay_seek (replay, sb_replay_get_end_s (replay) - 2.5);
  g_assert_cmpuint (motor->faults, ==, 0);
  sb_replay_seek (replay, 0.9);
  rows = sb_event_rows_new (SB_SOURCE (replay));
  next = sb_event_rows_find_adjacent (rows, TRUE);
  g_assert_cmpfloat (sb_event_log_get_time_s (sb_event_log_get (SB_SOURCE (replay)), next), ==, 1);
  sb_replay_seek (replay, 1);
  g_assert_cmpuint (sb_event_rows_find_adjacent (rows, FALSE), ==, SB_NO_EVENT);
  g_assert_cmpuint (sb_event_rows_find_adjacent (rows, TRUE), ==, next + 1);
}

static SbReplay *
replay_motors (const char *name, const char *motors)
{
  g_autofree char *path = rig_make_path (name);
  g_autoptr (ServiceRig) rig = record (path, motors);

  g_assert_true (sb_workbench_close (rig->workbench, NULL, NULL));
  return open_replay (path);
}

static void
test_comparison (void)
{
  g_autoptr (SbReplay) replay = replay_motors ("a.db", "4:lk-can 6:lk-can");
  g_autoptr (SbReplay) other = replay_motors ("b.db", "2:lk-can 4:rmd-can");
  const GArray *records = sb_replay_get_timeline (replay)->records;
  guint landmark;

  g_assert_true (sb_replay_can_compare (replay, other, NULL));
  g_assert_true (
      sb_records_find_landmark (records, sb_replay_get_timeline (other)->records, &landmark));
  g_assert_cmpint (g_array_index (records, SbRecord, landmark).kind, ==, SB_EVENT_FAULTS);
  sb_replay_compare (replay, other, 1);
  g_assert_true (sb_replay_find_counterpart (replay, 1) ==
                 sb_source_get_item (SB_SOURCE (other), 2));
  g_assert_null (sb_replay_find_counterpart (replay, 2));
  sb_replay_compare (replay, NULL, 0);
  g_assert_null (sb_replay_find_counterpart (replay, 1));
}

static void
test_cancelled_export (void)
{
  g_autofree char *path = rig_make_path ("out.csv");
  SbExportOptions options = { SB_EXPORT_CSV, 0, SB_SESSION_MAX_US, SB_ALL_IDS };
  g_autoptr (SbOperation) cancelled =
      sb_export_operation_new (SB_FIXTURES "/format-1.db", path, &options);
  g_autoptr (SbOperation) whole =
      sb_export_operation_new (SB_FIXTURES "/format-1.db", path, &options);
  g_autoptr (GError) error = NULL;

  sb_operation_cancel (cancelled);
  run (cancelled, &error);
  g_assert_error (error, SB_ERROR, SB_ERROR_CANCELLED);
  g_assert_false (g_file_test (path, G_FILE_TEST_EXISTS));
  g_assert_true (run (whole, NULL));
  g_assert_true (g_file_test (path, G_FILE_TEST_EXISTS));
}

static void
answer (SbOperation *operation, const char *protocol)
{
  if (protocol != NULL)
    sb_open_operation_set_protocol (SB_OPEN_OPERATION (operation),
                                    sb_protocol_find (protocol, NULL));
  sb_operation_answer (operation, sb_operation_get_question (operation), protocol != NULL);
}

static void
test_doubtful_log (void)
{
  g_autofree char *path = rig_make_path ("robot.txt");
  g_autoptr (SbOperation) declined = sb_open_operation_new (path);
  g_autoptr (SbOperation) named = sb_open_operation_new (path);
  g_autoptr (GString) log = g_string_new (NULL);
  g_autoptr (GPtrArray) library = NULL;
  g_autoptr (SbReplay) timed = NULL;
  g_autoptr (SbReplay) replay = NULL;
  g_autoptr (GError) error = NULL;

  for (guint i = 0; i < 20; i++)
    g_string_append (log, "  can0  141   [8]  9C 00 00 00 00 00 00 00\n"
                          "  can0  141   [8]  9C 2A 64 00 5A 00 34 12\n");
  g_assert_true (g_file_set_contents (path, log->str, -1, NULL));
  g_signal_connect (declined, "asked", G_CALLBACK (answer), NULL);
  run (declined, &error);
  g_assert_error (error, SB_ERROR, SB_ERROR_CANCELLED);

  g_signal_connect (named, "asked", G_CALLBACK (answer), (gpointer) "rmd-can");
  g_assert_true (run (named, NULL));
  replay = sb_replay_new (sb_open_operation_steal_snapshot (SB_OPEN_OPERATION (named)));
  g_assert_false (sb_source_is_timed (SB_SOURCE (replay)));
  timed = open_replay (SB_FIXTURES "/format-1.db");
  g_assert_false (sb_replay_can_compare (timed, replay, NULL));
  g_assert_cmpstr (sb_source_get_motor (SB_SOURCE (replay), 1)->dialect.protocol->name, ==,
                   "rmd-can");
  library = sb_library_list ();
  g_assert_cmpuint (library->len, ==, 1);
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  g_test_add_func ("/replay/playhead", test_playhead);
  g_test_add_func ("/replay/comparison", test_comparison);
  g_test_add_func ("/files/cancelled-export", test_cancelled_export);
  g_test_add_func ("/files/doubtful-log", test_doubtful_log);
  return g_test_run ();
}
