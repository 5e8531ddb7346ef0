/* A connection and a listener, in simulated time. */
#include "app/core/operations/clear-faults.h"
#include "app/core/operations/health.h"
#include "app/core/operations/move.h"
#include "tests/service/rig.h"

static void
count (guint *n_calls)
{
  ++*n_calls;
}

static double
get_temperature_c (SbSource *source, guint handle)
{
  return sb_motor_item_get_sample (sb_source_get_item (source, handle))
      ->values[SB_CHANNEL_TEMPERATURE];
}

static void
await_scan (ServiceRig *self)
{
  while (sb_scanner_is_running (sb_connection_get_scanner (self->connection)))
    service_rig_run (self, 10 * MS);
}

static void
test_watching (void)
{
  g_autoptr (ServiceRig) self = service_rig_new ("7:rmd-can 2:lk-can");
  g_autoptr (SbMotorItem) first = g_list_model_get_item (sb_source_get_motors (self->source), 0);
  guint n_ticks = 0;

  g_assert_cmpuint (sb_motor_item_get_motor (first)->id, ==, 2);
  g_signal_connect_swapped (self->source, "tick", G_CALLBACK (count), &n_ticks);
  service_rig_run (self, 5 * SECOND);
  g_assert_cmpfloat_with_epsilon (n_ticks, 10, 1.5);
  g_assert_cmpfloat_with_epsilon (sb_live_source_get_samples_per_s (SB_LIVE_SOURCE (self->source)),
                                  200, 30);
  assert_commands (self->rig, "");
}

static void
test_scan_again (void)
{
  g_autoptr (ServiceRig) self = service_rig_new ("1:lk-can 2:lk-can");
  SbScanner *scanner = sb_connection_get_scanner (self->connection);
  guint n_gaps = 0;

  g_signal_connect_swapped (self->source, "gap", G_CALLBACK (count), &n_gaps);
  sb_sim_motor_unplug (self->rig->motor);
  sb_scanner_scan (scanner, &(SbScanOptions){ SB_ALL_IDS });
  g_assert_false (sb_connection_can_scan (self->connection));
  await_scan (self);
  g_assert_cmpuint (n_gaps, ==, 2);
  g_assert_cmpuint (g_list_model_get_n_items (sb_source_get_motors (self->source)), ==, 1);
  g_assert_cmpint (service_rig_get_motor (self, 1)->presence, ==, SB_PRESENCE_GONE);

  sb_scanner_scan (scanner, &(SbScanOptions){ SB_ALL_IDS });
  service_rig_run (self, 10 * MS);
  sb_scanner_cancel (scanner);
  await_scan (self);
  g_assert_error (sb_scanner_get_error (scanner), SB_ERROR, SB_ERROR_CANCELLED);
  g_assert_null (sb_scanner_get_scan (scanner));
}

static void
test_other_controller (void)
{
  g_autoptr (SbWorkbench) workbench = sb_workbench_new ();
  g_autoptr (ServiceRig) self = service_rig_open (workbench, "1:lk-can");
  SbScanner *scanner = sb_connection_get_scanner (self->connection);
  g_autoptr (GArray) sent = NULL;

  sb_sim_bench_set_other_controller (self->rig->bench, 20 * MS);
  sb_scanner_scan (scanner, &(SbScanOptions){ SB_ALL_IDS });
  await_scan (self);
  g_assert_error (sb_scanner_get_error (scanner), SB_ERROR, SB_ERROR_BUSY);
  g_assert_true (sb_connection_is_empty (self->connection));
  sent = sb_sim_bench_take_log (self->rig->bench);
  g_assert_cmpuint (sent->len, ==, 0);

  sb_scanner_scan_anyway (scanner);
  await_scan (self);
  g_assert_nonnull (service_rig_get_motor (self, 1));
}

static void
test_unplug_and_return (void)
{
  g_autoptr (ServiceRig) self = service_rig_new ("1:lk-rs485");
  guint n_notices = 0;

  g_signal_connect_swapped (self->source, "notify::link-loss", G_CALLBACK (count), &n_notices);
  rig_unplug (self->rig);
  service_rig_run (self, SECOND);
  g_assert_true (isnan (get_temperature_c (self->source, 1)));
  g_assert_false (sb_connection_can_scan (self->connection));
  sb_sim_motor_set_temperature (self->rig->motor, 55);
  rig_replug (self->rig);
  service_rig_run (self, 3 * SECOND);
  g_assert_cmpuint (n_notices, ==, 2);
  g_assert_cmpfloat_with_epsilon (get_temperature_c (self->source, 1), 55, 2);
  g_assert_true (sb_connection_can_scan (self->connection));
}

static void
test_replacement (void)
{
  g_autoptr (ServiceRig) self = service_rig_new ("1:lk-rs485");

  sb_sim_motor_unplug (self->rig->motor);
  service_rig_run (self, 3 * SECOND);
  sb_sim_motor_make_unique (sb_sim_bench_add (self->rig->bench, 1, "lk-rs485", NULL));
  service_rig_run (self, 5 * SECOND);
  g_assert_cmpuint (service_rig_get_motor (self, 1)->successor, ==, 2);
  assert_commands (self->rig, "");
}

static void
on_saved (GObject *operation, GAsyncResult *result, gpointer is_saved)
{
  *(gboolean *) is_saved = sb_operation_run_finish (SB_OPERATION (operation), result, NULL);
  g_assert_true (*(gboolean *) is_saved);
}

static void
save_profile (ServiceRig *self, const SbMotor *after, SbProfileParts parts)
{
  gboolean is_saved = FALSE;

  sb_live_source_save_profile_async (SB_LIVE_SOURCE (self->source), service_rig_get_motor (self, 1),
                                     after, parts, on_saved, &is_saved);
  while (!is_saved)
    g_main_context_iteration (NULL, TRUE);
  service_rig_run (self, SECOND);
}

static void
test_profile_under_a_move (void)
{
  g_autoptr (ServiceRig) self = service_rig_new ("1:lk-can");
  g_autoptr (SbOperation) move = sb_move_operation_new (1, &(SbMotion){ SB_MODE_SPEED, 200 }, 0);
  SbMotor motor = *service_rig_get_motor (self, 1);

  sb_motion_operation_set_arms (SB_MOTION_OPERATION (move));
  sb_operation_confirm (move);
  service_rig_start (self, move);
  service_rig_run (self, SECOND);
  g_assert_false (sb_connection_can_scan (self->connection));
  save_profile (self, &motor, SB_PART_ENVELOPE);
  g_assert_cmpfloat (sb_sim_motor_get_state (self->rig->motor).speed_dps, >, 100);

  motor.profile.ratio = 9;
  save_profile (self, &motor, SB_PART_PROFILE);
  g_assert_cmpfloat (fabs (sb_sim_motor_get_state (self->rig->motor).speed_dps), <, 10);
  g_assert_cmpuint (service_rig_count_events (self, SB_EVENT_TRIP), ==, 1);
  g_assert_cmpfloat (service_rig_get_motor (self, 1)->profile.ratio, ==, 9);
}

static void
test_health (void)
{
  g_autoptr (ServiceRig) self = service_rig_new ("1:lk-can");
  g_autoptr (SbOperation) health = sb_health_operation_new (SECOND);
  const SbSample *sample;

  sb_sim_motor_set_temperature (self->rig->motor, 61);
  sb_sim_motor_set_faults (self->rig->motor, SB_SIM_FAULT_STALL);
  sb_sim_bench_lose (self->rig->bench, &(SbSimLoss){ SB_SIM_REPLY, 2, .skip = 10 });
  g_assert_true (service_rig_finish (self, health, NULL));
  sample = sb_health_operation_get_sample (SB_HEALTH_OPERATION (health), 1);
  g_assert_cmpfloat_with_epsilon (sample->values[SB_CHANNEL_TEMPERATURE], 61, 2);
  g_assert_cmpuint (sb_health_operation_get_diagnosis (SB_HEALTH_OPERATION (health))->timeouts, ==,
                    2);
  assert_commands (self->rig, "");

  service_rig_do (self, sb_clear_faults_operation_new (1));
  g_assert_cmpint (sb_sim_motor_get_state (self->rig->motor).faults, ==, 0);
  g_assert_cmpuint (service_rig_get_motor (self, 1)->faults, ==, 0);
}

static void
test_listener (void)
{
  g_autoptr (Rig) rig = rig_new ("3:lk-rs485");
  g_autoptr (SbWorkbench) workbench = sb_workbench_new ();
  SbListenerOptions options = { { *sb_bus_get_address (rig->bus), 0, rig->bench, rig->clock },
                                SB_ALL_IDS };
  g_autoptr (GArray) sent = NULL;
  SbListener *listener;

  rig_close_bus (rig);
  sb_sim_bench_set_other_controller (rig->bench, 20 * MS);
  listener = sb_workbench_listen (workbench, &options, NULL);
  sb_live_source_advance (SB_LIVE_SOURCE (listener), SECOND);
  g_assert_cmpuint (sb_source_get_motor (SB_SOURCE (listener), 1)->id, ==, 3);
  sb_workbench_stop (workbench);
  sb_live_source_advance (SB_LIVE_SOURCE (listener), SECOND);
  g_assert_null (sb_workbench_describe_alarm (workbench));
  sb_workbench_close (workbench, NULL, NULL);
  sent = sb_sim_bench_take_log (rig->bench);
  g_assert_cmpuint (sent->len, ==, 0);
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  g_test_add_func ("/connection/watching", test_watching);
  g_test_add_func ("/connection/scan-again", test_scan_again);
  g_test_add_func ("/connection/other-controller", test_other_controller);
  g_test_add_func ("/connection/unplug-and-return", test_unplug_and_return);
  g_test_add_func ("/connection/replacement", test_replacement);
  g_test_add_func ("/connection/profile-under-a-move", test_profile_under_a_move);
  g_test_add_func ("/connection/health", test_health);
  g_test_add_func ("/listener/sends-nothing", test_listener);
  return g_test_run ();
}
