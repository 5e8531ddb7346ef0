#include "tests/core/rig.h"

static Rig *
start_spinning (const char *kind)
{
  Rig *rig = rig_new_found (kind);

  sb_sim_motor_spin (rig->motor, 720);
  sb_bus_set_rate (rig->bus, SB_RATE_MAX);
  rig_run (rig, 100 * MS);
  g_free (rig_take_commands (rig));
  return rig;
}

static void
assert_at_rest (SbSimMotor *motor)
{
  g_assert_false (sb_sim_motor_get_state (motor).driven);
  g_assert_cmpfloat (fabs (sb_sim_motor_get_state (motor).speed_dps), <, 10);
}

static void
test_frames (gconstpointer kind)
{
  g_autoptr (Rig) rig = start_spinning (kind);
  const char *stop = strstr (kind, "can")      ? "141: 81 00 00 00 00 00 00 00"
                     : strstr (kind, "haitai") ? "01 50 00"
                                               : "3E 81 01 00 C0";
  g_autofree char *commands = NULL;
  g_auto (GStrv) lines = NULL;

  sb_bus_request_stop (rig->bus);
  g_assert_true (sb_bus_await_stop (rig->bus));
  assert_at_rest (rig->motor);
  commands = rig_take_commands (rig);
  lines = g_strsplit (commands, "\n", -1);
  g_assert_cmpuint (g_strv_length (lines), >=, 2);
  for (guint i = 0; lines[i] != NULL; i++)
    g_assert_cmpstr (lines[i], ==, stop);
}

/* Even behind a request to a dead motor, whose reply would be waited for. */
static void
test_goes_first (void)
{
  g_autoptr (Rig) rig = rig_new ("1:lk-rs485 2:lk-rs485");
  SbSimMotor *second = sb_sim_bench_get_motor (rig->bench, 2);

  rig_find_all (rig);
  sb_sim_motor_spin (second, 720);
  sb_sim_motor_set_powered (rig->motor, FALSE);
  sb_bus_set_rate (rig->bus, SB_RATE_MAX);
  rig_run (rig, MS);
  sb_bus_request_stop (rig->bus);
  rig_run (rig, 12 * MS);
  g_assert_false (sb_sim_motor_get_state (second).driven);
}

static void
test_escalates (void)
{
  g_autoptr (Rig) rig = start_spinning ("lk-can");
  g_autofree char *commands = NULL;

  sb_sim_motor_set_quirks (rig->motor, SB_SIM_IGNORES_STOP);
  sb_bus_request_stop (rig->bus);
  g_assert_true (sb_bus_await_stop (rig->bus));
  assert_at_rest (rig->motor);
  commands = rig_take_commands (rig);
  g_assert_true (g_str_has_prefix (commands, "141: 81"));
  g_assert_true (g_str_has_suffix (commands, "141: 80 00 00 00 00 00 00 00"));
  g_assert_cmpuint (rig_count_events (rig, SB_EVENT_STOP_ESCALATED), ==, 1);
}

static void
test_alarm (gconstpointer kind)
{
  g_autoptr (Rig) rig = start_spinning (kind);

  sb_sim_motor_set_quirks (rig->motor, SB_SIM_IGNORES_STOP | SB_SIM_IGNORES_OFF);
  sb_bus_request_stop (rig->bus);
  g_assert_false (sb_bus_await_stop (rig->bus));
  assert_contains (g_array_index (rig->events, SbEvent, rig->events->len - 1).text,
                   "Cut its power");

  /* It is still being told. */
  sb_sim_motor_set_quirks (rig->motor, 0);
  rig_run (rig, 2 * SECOND);
  assert_at_rest (rig->motor);
  g_assert_cmpint (sb_bus_get_motor (rig->bus, 1)->device.state, ==, SB_DEVICE_IDLE);
}

static void
test_silence_is_no_proof (void)
{
  g_autoptr (Rig) rig = start_spinning ("lk-rs485");

  /* The adapter's echo of a stop looks just like the motor's reply. */
  sb_sim_bench_set_echo (rig->bench, TRUE);
  sb_sim_motor_set_quirks (rig->motor, SB_SIM_SILENT);
  sb_bus_request_stop (rig->bus);
  g_assert_false (sb_bus_await_stop (rig->bus));
}

static void
test_while_unplugged (void)
{
  g_autoptr (Rig) rig = start_spinning ("rmd-can");
  g_autoptr (GArray) log = NULL;

  sb_sim_bench_unplug (rig->bench);
  rig_run (rig, 100 * MS);
  sb_bus_request_stop (rig->bus);
  g_assert_false (sb_bus_await_stop (rig->bus));
  g_free (rig_take_commands (rig));
  sb_sim_bench_replug (rig->bench);
  rig_run (rig, 2 * SECOND);
  log = sb_sim_bench_take_log (rig->bench);
  assert_frame (&g_array_index (log, SbFrame, 0), "141: 81 00 00 00 00 00 00 00");
  assert_at_rest (rig->motor);
}

static void
test_shared_id (void)
{
  g_autoptr (Rig) rig = rig_new ("1:lk-can");
  SbSimMotor *twin = sb_sim_bench_add (rig->bench, 1, "rmd-can", NULL);

  sb_sim_motor_spin (twin, 300);
  sb_scan_free (rig_scan (rig, (SbScanOptions){ .stop = TRUE }));
  rig_run (rig, SECOND);
  assert_at_rest (twin);
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  rig_add_for_kinds ("/stop/frames", "rmd-can lk-can lk-rs485 lk-rs485-old haitai-rs485",
                     test_frames);
  g_test_add_func ("/stop/goes-first", test_goes_first);
  g_test_add_func ("/stop/escalates", test_escalates);
  rig_add_for_kinds ("/stop/alarm", "rmd-can haitai-rs485 lk-rs485-early", test_alarm);
  g_test_add_func ("/stop/silence", test_silence_is_no_proof);
  g_test_add_func ("/stop/unplugged", test_while_unplugged);
  g_test_add_func ("/stop/shared-id", test_shared_id);
  return g_test_run ();
}
