/* Several buses under one workbench: STOP, the session, and leaving. */
#include "app/core/operations/move.h"
#include "app/core/operations/status.h"
#include "tests/service/rig.h"

#include <glib/gstdio.h>

typedef struct
{
  SbWorkbench *workbench;
  char *path;
  ServiceRig *can;
  ServiceRig *rs485;
  gboolean has_wound_down;
  GError *error;
} Fixture;

static void
set_up (Fixture *self, gconstpointer data)
{
  self->workbench = sb_workbench_new ();
  self->path = rig_make_path ("session.db");
  g_assert_true (sb_workbench_record (self->workbench, self->path, SB_FILE_NEW, NULL));
  self->can = service_rig_open (self->workbench, "1:lk-can");
  service_rig_find (self->can);
  self->rs485 = service_rig_open (self->workbench, "1:haitai-rs485");
  service_rig_find (self->rs485);
}

static void
tear_down (Fixture *self, gconstpointer data)
{
  service_rig_free (self->can);
  service_rig_free (self->rs485);
  g_object_unref (self->workbench);
  g_clear_error (&self->error);
  g_free (self->path);
}

static double
get_speed_dps (const ServiceRig *rig)
{
  return fabs (sb_sim_motor_get_state (rig->rig->motor).speed_dps);
}

static void
spin (ServiceRig *rig)
{
  g_autoptr (SbOperation) move = sb_move_operation_new (1, &(SbMotion){ SB_MODE_SPEED, 200 }, 0);

  sb_motion_operation_set_arms (SB_MOTION_OPERATION (move));
  sb_operation_confirm (move);
  service_rig_start (rig, move);
  service_rig_run (rig, SECOND);
  g_assert_cmpfloat (get_speed_dps (rig), >, 100);
}

static void
assert_at_rest (const ServiceRig *rig)
{
  g_assert_cmpfloat (get_speed_dps (rig), <, 10);
}

static void
on_wound_down (GObject *workbench, GAsyncResult *result, gpointer data)
{
  Fixture *self = data;

  self->has_wound_down = TRUE;
  sb_workbench_wind_down_finish (self->workbench, result, &self->error);
}

static void
wind_down (Fixture *self)
{
  self->has_wound_down = FALSE;
  g_clear_error (&self->error);
  sb_workbench_wind_down_async (self->workbench, NULL, on_wound_down, self);
  for (guint i = 0; i < 2000 && !self->has_wound_down; i++)
    service_rig_run (self->can, 10 * MS);
  g_assert_true (self->has_wound_down);
}

static void
test_stop (Fixture *self, gconstpointer data)
{
  spin (self->can);
  sb_sim_motor_spin (self->rs485->rig->motor, 300);
  sb_workbench_stop (self->workbench);
  service_rig_run (self->can, 2 * SECOND);
  assert_at_rest (self->can);
  assert_at_rest (self->rs485);
  g_assert_cmpuint (service_rig_count_events (self->can, SB_EVENT_STOPPED), ==, 1);
  g_assert_cmpuint (service_rig_count_events (self->rs485, SB_EVENT_STOPPED), ==, 1);
  g_assert_null (sb_workbench_describe_alarm (self->workbench));
}

static void
test_one_session (Fixture *self, gconstpointer data)
{
  service_rig_run (self->can, SECOND);
  g_assert_cmpfloat_with_epsilon (sb_source_get_elapsed_s (self->can->source),
                                  sb_source_get_elapsed_s (self->rs485->source), 0.05);
  g_assert_cmpstr (sb_source_get_session_path (self->rs485->source), ==, self->path);
  g_assert_true (sb_workbench_close (self->workbench, NULL, NULL));
  assert_query (self->path, "SELECT count(*) FROM connections", "2");
  assert_query (
      self->path,
      "SELECT count(*) FROM (SELECT 1 FROM samples GROUP BY protocol HAVING count(*) > 90)", "2");
}

static void
test_loss_of_one (Fixture *self, gconstpointer data)
{
  g_autofree char *alarm = NULL;

  sb_sim_motor_spin (self->can->rig->motor, 300);
  spin (self->rs485);
  rig_unplug (self->can->rig);
  service_rig_run (self->can, 2 * SECOND);
  g_assert_nonnull (sb_live_source_get_link_loss (SB_LIVE_SOURCE (self->can->source)));
  g_assert_null (sb_live_source_get_link_loss (SB_LIVE_SOURCE (self->rs485->source)));
  g_assert_cmpfloat (get_speed_dps (self->rs485), >, 100);

  sb_workbench_stop (self->workbench);
  service_rig_run (self->can, 5 * SECOND);
  assert_at_rest (self->rs485);
  alarm = sb_workbench_describe_alarm (self->workbench);
  g_assert_cmpstr (alarm, ==, "Cut the power! The stop is not confirmed for Motor 1.");
  wind_down (self);
  g_assert_error (self->error, SB_ERROR, SB_ERROR_FAILED);

  rig_replug (self->can->rig);
  service_rig_run (self->can, 5 * SECOND);
  assert_at_rest (self->can);
  g_assert_null (sb_workbench_describe_alarm (self->workbench));
  wind_down (self);
  g_assert_no_error (self->error);
}

static void
test_closing_one (Fixture *self, gconstpointer data)
{
  g_autoptr (SbOperation) late = sb_status_operation_new (1);

  sb_source_close (self->can->source);
  g_assert_cmpuint (g_list_model_get_n_items (sb_workbench_get_sources (self->workbench)), ==, 1);
  g_assert_false (service_rig_finish (self->can, late, &self->error));
  g_assert_error (self->error, SB_ERROR, SB_ERROR_CANCELLED);
  spin (self->rs485);
  g_assert_true (sb_workbench_close (self->workbench, NULL, NULL));
  assert_query (self->path, "SELECT max(speed_dps) > 100 FROM samples", "1");
}

static void
test_wind_down (Fixture *self, gconstpointer data)
{
  spin (self->can);
  spin (self->rs485);
  wind_down (self);
  g_assert_no_error (self->error);
  assert_at_rest (self->can);
  assert_at_rest (self->rs485);
  g_assert_null (sb_live_source_find_armed (SB_LIVE_SOURCE (self->rs485->source)));
}

/* Someone else's motion is not ours to stop. */
static void
test_leaving_sends_nothing (Fixture *self, gconstpointer data)
{
  sb_sim_motor_spin (self->can->rig->motor, 300);
  wind_down (self);
  g_assert_no_error (self->error);
  sb_workbench_close (self->workbench, NULL, NULL);
  assert_commands (self->can->rig, "");
}

static void
test_close (Fixture *self, gconstpointer data)
{
  spin (self->can);
  spin (self->rs485);
  sb_workbench_close (self->workbench, NULL, NULL);
  assert_at_rest (self->can);
  assert_at_rest (self->rs485);
  g_assert_cmpuint (service_rig_count_events (self->can, SB_EVENT_STOPPED), ==, 1);
  assert_query (self->path, "SELECT count(*) FROM events WHERE kind = 'stopped'", "2");
}

static void
test_automatic_trouble (void)
{
  g_autoptr (SbWorkbench) workbench = sb_workbench_new ();
  g_autoptr (ServiceRig) rig = NULL;
  g_autofree char *parent = g_path_get_dirname (g_get_user_data_dir ());
  g_autofree char *trouble = NULL;

  g_assert_no_errno (g_mkdir_with_parents (parent, 0700));
  g_assert_true (g_file_set_contents (g_get_user_data_dir (), "In the folder's way.", -1, NULL));
  sb_workbench_record_automatically (workbench);
  rig = service_rig_open (workbench, "1:lk-can");
  service_rig_find (rig);
  g_assert_nonnull (service_rig_get_motor (rig, 1));
  trouble = sb_workbench_describe_recording_trouble (workbench);
  assert_contains (trouble, "Cannot create the folder");
}

static void
test_named_file_must_open (void)
{
  g_autoptr (SbWorkbench) workbench = sb_workbench_new ();
  g_autofree char *path = rig_make_path ("session.db");
  SbConnectionOptions options = { 0 };
  g_autoptr (GError) error = NULL;

  sb_workbench_record (workbench, path, SB_FILE_NEW, NULL);
  g_assert_true (sb_address_parse (&options.live.address, "rs485:/no/such/port", NULL));
  g_assert_null (sb_workbench_connect (workbench, &options, NULL));
  g_assert_false (g_file_test (path, G_FILE_TEST_EXISTS));

  g_assert_true (g_file_set_contents (path, "Mine.", -1, NULL));
  g_assert_true (sb_address_parse (&options.live.address, "sim:can", NULL));
  g_assert_null (sb_workbench_connect (workbench, &options, &error));
  g_assert_error (error, SB_ERROR, SB_ERROR_REFUSED);
  g_assert_cmpuint (g_list_model_get_n_items (sb_workbench_get_sources (workbench)), ==, 0);
}

int
main (int argc, char **argv)
{
  static const struct
  {
    const char *path;
    void (*test) (Fixture *self, gconstpointer data);
  } tests[] = {
    { "/workbench/stop", test_stop },
    { "/workbench/one-session", test_one_session },
    { "/workbench/loss-of-one", test_loss_of_one },
    { "/workbench/closing-one", test_closing_one },
    { "/workbench/wind-down", test_wind_down },
    { "/workbench/leaving-sends-nothing", test_leaving_sends_nothing },
    { "/workbench/close", test_close },
  };

  rig_init_tests (&argc, &argv);
  for (guint i = 0; i < G_N_ELEMENTS (tests); i++)
    g_test_add (tests[i].path, Fixture, NULL, set_up, tests[i].test, tear_down);
  g_test_add_func ("/workbench/automatic-trouble", test_automatic_trouble);
  g_test_add_func ("/workbench/named-file-must-open", test_named_file_must_open);
  return g_test_run ();
}
