#include "tests/core/rig.h"

#include "app/core/procedures/sweep.h"
#include "app/core/safety/guard.h"

#define KINDS "rmd-can lk-can lk-rs485 haitai-rs485"
#define SIX_ON_CAN "1:lk-can 2:rmd-can 3:lk-can 4:lk-can-alt 5:rmd-can 6:lk-can-235"
#define SIX_ON_RS485                                                                               \
  "1:haitai-rs485 2:lk-rs485 3:lk-rs485-old 4:haitai-rs485 5:lk-rs485 6:lk-rs485-ms"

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
  assert_says (&g_array_index (rig->events, SbEvent, rig->events->len - 1).reasons,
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

static void
test_garbled_twins (void)
{
  g_autoptr (Rig) rig = rig_new ("1:haitai-rs485");
  SbSimMotor *twin = sb_sim_bench_add (rig->bench, 1, "haitai-rs485", NULL);

  sb_sim_motor_spin (rig->motor, 300);
  sb_sim_motor_spin (twin, -300);
  sb_scan_free (rig_scan (rig, (SbScanOptions){ .stop = TRUE }));
  rig_run (rig, SECOND);
  assert_at_rest (rig->motor);
  assert_at_rest (twin);
}

static void
test_named_motor_is_mute (gconstpointer kind)
{
  g_autofree char *motors = g_strconcat ("3:", kind, NULL);
  g_autoptr (Rig) rig = rig_new (motors);

  sb_sim_motor_spin (rig->motor, 300);
  sb_sim_motor_set_quirks (rig->motor, SB_SIM_SILENT);
  sb_scan_free (rig_scan (
      rig, (SbScanOptions){ sb_id_set_of (3), sb_protocol_find (kind, NULL), .stop = TRUE }));
  g_assert_false (sb_bus_await_stop (rig->bus));
  assert_at_rest (rig->motor);
}

static void
inject_foreign_reply (Rig *rig)
{
  sb_sim_bench_inject (rig->bench, &(SbFrame){ .can_id = 0x241, .length = 8, .data = { 0x9C } });
}

/* At every moment of a poll's round. */
static void
test_stray_foreign_frame (void)
{
  for (gint64 delay_us = 0; delay_us < 12 * MS; delay_us += 250)
    {
      g_autoptr (Rig) rig = rig_new_armed ("lk-can");

      rig_command (rig, (SbMotion){ SB_MODE_SPEED, 360 });
      rig_run (rig, 100 * MS + delay_us);
      sb_sim_bench_lose (rig->bench, &(SbSimLoss){ SB_SIM_REPLY, 1, 0x9C });
      inject_foreign_reply (rig);
      rig_run (rig, 100 * MS);
      g_assert_cmpint (sb_bus_get_motor (rig->bus, 1)->presence, ==, SB_PRESENCE_ANSWERING);
      sb_bus_request_stop (rig->bus);
      g_assert_true (sb_bus_await_stop (rig->bus));
      assert_at_rest (rig->motor);
    }
}

static void
test_foreign_device_does_not_end_a_stop (void)
{
  g_autoptr (Rig) rig = rig_new_armed ("lk-can");

  rig_command (rig, (SbMotion){ SB_MODE_SPEED, 360 });
  sb_sim_motor_set_quirks (rig->motor, SB_SIM_SILENT | SB_SIM_IGNORES_STOP | SB_SIM_IGNORES_OFF);
  sb_sim_bench_add (rig->bench, 1, "myactuator-v3", NULL);
  g_assert_false (sb_control_wait (rig->bus, 1, SECOND, NULL));
  g_assert_cmpint (sb_bus_get_motor (rig->bus, 1)->presence, ==, SB_PRESENCE_FOREIGN);
  g_assert_false (sb_control_finish (rig->bus));
  g_assert_true (sb_bus_get_motor (rig->bus, 1)->device.driven);

  sb_sim_motor_set_quirks (rig->motor, 0);
  rig_run (rig, 2 * SECOND);
  assert_at_rest (rig->motor);
}

/* As the command does. Returns whether it says that all six are stopped, which must then be so. */
static gboolean
stop_six (Rig *rig)
{
  g_autoptr (SbScan) scan = NULL;
  gboolean confirmed;

  for (guint id = 1; id <= 6; id++)
    sb_sim_motor_spin (sb_sim_bench_get_motor (rig->bench, id), 360);
  scan = rig_scan (rig, (SbScanOptions){ .stop = TRUE });
  confirmed = sb_bus_await_stop (rig->bus) && scan->others->len == 0;
  for (guint id = 1; confirmed && id <= 6; id++)
    assert_at_rest (sb_sim_bench_get_motor (rig->bench, id));
  return confirmed;
}

static void
test_lossy_bus (gconstpointer motors)
{
  guint n_confirmed = 0;

  for (guint run = 0; run < 100; run++)
    {
      g_autoptr (Rig) rig = rig_new_seeded (motors, run);

      sb_sim_bench_set_reply_faults (rig->bench, &(SbSimReplyFaults){ .dropped = 0.2 });
      sb_sim_bench_set_request_loss (rig->bench, run % 2 == 0 ? 0 : 0.1);
      n_confirmed += stop_six (rig);
    }
  g_test_message ("%u of 100 confirmed", n_confirmed);
  g_assert_cmpuint (n_confirmed, >=, 99);
}

static void
test_first_replies_lost (gconstpointer motors)
{
  for (guint count = 1; count <= 3; count++)
    {
      g_autoptr (Rig) rig = rig_new (motors);

      sb_sim_bench_lose (rig->bench, &(SbSimLoss){ SB_SIM_REPLY, count, .id = 1 });
      g_assert_true (stop_six (rig));
    }
}

static void
test_small_adapter (void)
{
  for (guint n_buffers = 1; n_buffers <= 3; n_buffers++)
    {
      g_autoptr (Rig) rig = rig_new (SIX_ON_CAN);

      sb_sim_bench_set_transmit_buffers (rig->bench, n_buffers);
      g_assert_true (stop_six (rig));

      rig_reopen (rig);
      g_assert_cmpuint (sb_bus_count_motors (rig->bus), ==, 6);
      for (guint id = 1; id <= 6; id++)
        sb_sim_motor_spin (sb_sim_bench_get_motor (rig->bench, id), 360);
      sb_bus_set_rate (rig->bus, SB_RATE_MAX);
      sb_bus_request_stop (rig->bus);
      rig_run (rig, 50 * MS);
      for (guint id = 1; id <= 6; id++)
        g_assert_false (sb_sim_motor_get_state (sb_sim_bench_get_motor (rig->bench, id)).driven);
    }
}

static void
test_waits_for_the_link (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_armed (kind);
  gint64 start_us;

  rig_command (rig, (SbMotion){ SB_MODE_SPEED, 360 });
  rig_after (rig, 200 * MS, rig_unplug);
  rig_after (rig, 4500 * MS, rig_replug);
  g_assert_false (sb_control_wait (rig->bus, 1, SECOND, NULL));
  g_assert_true (sb_control_finish (rig->bus));
  assert_at_rest (rig->motor);

  g_assert_true (sb_control_arm (rig->bus, 1, NULL));
  rig_command (rig, (SbMotion){ SB_MODE_SPEED, 360 });
  rig_unplug (rig);
  start_us = sb_bus_now_us (rig->bus);
  g_assert_false (sb_control_finish (rig->bus));
  g_assert_cmpint ((sb_bus_now_us (rig->bus) - start_us) / SECOND, ==, SB_LINK_PATIENCE_S);
}

static void
cut_all_power (Rig *rig)
{
  for (guint id = 1; id <= 6; id++)
    sb_sim_motor_set_powered (sb_sim_bench_get_motor (rig->bench, id), FALSE);
}

static void
test_queue_ends_in_a_stop (void)
{
  for (guint run = 0; run < 8; run++)
    {
      g_autoptr (Rig) rig = rig_new (SIX_ON_CAN);
      SbSweepOptions options = { run % 2 == 0 ? SB_LOOP_SPEED : SB_LOOP_POSITION,
                                 run % 2 == 0 ? 100 : 5 };
      SbRun result;

      sb_sim_bench_set_can_queue (rig->bench, 10);
      rig_find_all (rig);
      sb_bus_set_rate (rig->bus, 200);
      g_assert_true (sb_control_arm (rig->bus, 1, NULL));
      rig_after (rig, SECOND + run * 50 * MS, cut_all_power);
      g_assert_false (sb_sweep_run (rig->bus, 1, &options, NULL, NULL, &result, NULL));
      g_assert_false (sb_control_finish (rig->bus));

      /* The program has gone by the time the power is back. */
      rig_close_bus (rig);
      sb_sim_motor_set_powered (rig->motor, TRUE);
      sb_sim_bench_run_for (rig->bench, SECOND);
      g_assert_cmpuint (sb_sim_motor_get_state (rig->motor).commands, >, 0);
      assert_at_rest (rig->motor);
    }
}

static void
test_noise_is_not_motion (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_armed (kind);

  sb_sim_motor_set_roughness (rig->motor, &(SbSimRoughness){ .speed_noise_dps = 30 });
  for (guint i = 0; i < 40; i++)
    {
      rig_command (rig, (SbMotion){ SB_MODE_SPEED, 20.0 + 20 * i });
      g_assert_true (sb_control_wait (rig->bus, 1, 400 * MS, NULL));
      sb_control_release (rig->bus, 1);
      g_assert_true (sb_bus_await_stop (rig->bus));
      assert_at_rest (rig->motor);
    }
  g_assert_cmpuint (rig_count_events (rig, SB_EVENT_STOP_ESCALATED), ==, 0);
}

/* With no dry friction, its speed dies away slowly. */
static void
test_long_tail_is_slowing (void)
{
  g_autoptr (Rig) rig = rig_new_armed ("lk-can");
  SbSimMechanics mechanics = sb_sim_motor_get_mechanics (rig->motor);

  mechanics.friction_nm = 0;
  mechanics.viscous_nms = mechanics.inertia_kgm2 / 0.5;
  sb_sim_motor_set_mechanics (rig->motor, &mechanics);
  sb_sim_motor_set_roughness (rig->motor, &(SbSimRoughness){ .speed_noise_dps = 30 });
  rig_command (rig, (SbMotion){ SB_MODE_SPEED, 200 });
  rig_run (rig, SECOND);
  g_assert_true (sb_control_finish (rig->bus));
  assert_at_rest (rig->motor);
  g_assert_cmpuint (rig_count_events (rig, SB_EVENT_STOP_ESCALATED), ==, 0);
}

static void
test_creeping_is_not_rest (void)
{
  g_autoptr (Rig) rig = rig_new_armed ("lk-can");

  rig_command (rig, (SbMotion){ SB_MODE_SPEED, 6 });
  rig_run (rig, SECOND);
  sb_sim_motor_set_quirks (rig->motor, SB_SIM_IGNORES_STOP | SB_SIM_IGNORES_OFF);
  g_assert_false (sb_control_finish (rig->bus));
}

/* It reads as at rest all along. */
static void
test_blocked_shaft_with_lost_stops (void)
{
  g_autoptr (Rig) rig = rig_new_armed ("lk-can");

  rig_command (rig, (SbMotion){ SB_MODE_TO, 0 });
  sb_sim_bench_lose (rig->bench, &(SbSimLoss){ SB_SIM_REQUEST, 7, 0x81 });
  g_assert_true (sb_control_finish (rig->bus));
  assert_at_rest (rig->motor);
}

static void
test_scan_names_bus_off (void)
{
  g_autoptr (Rig) rig = rig_new ("1:lk-can");
  g_autoptr (SbScan) scan = NULL;

  sb_sim_bench_plan_bus_off (rig->bench, 0, SB_FOREVER);
  scan = rig_scan (rig, (SbScanOptions){ 0 });
  assert_contains (scan->advice, "bus-off");
}

static void
test_no_guard_no_motion (void)
{
  SbLink link = { &(SbLinkClass){ 0 } };
  g_autoptr (GError) error = NULL;

  g_assert_false (sb_guard_start (&(SbGuard){ 0 }, &(SbWire){ .link = &link }, &error));
  assert_contains (error->message, "Nothing was moved");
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
  g_test_add_func ("/stop/garbled-twins", test_garbled_twins);
  rig_add_for_kinds ("/stop/mute", KINDS, test_named_motor_is_mute);
  g_test_add_func ("/stop/stray-foreign-frame", test_stray_foreign_frame);
  g_test_add_func ("/stop/foreign-device", test_foreign_device_does_not_end_a_stop);
  g_test_add_data_func ("/stop/lossy/can", SIX_ON_CAN, test_lossy_bus);
  g_test_add_data_func ("/stop/lossy/rs485", SIX_ON_RS485, test_lossy_bus);
  g_test_add_data_func ("/stop/first-replies-lost/can", SIX_ON_CAN, test_first_replies_lost);
  g_test_add_data_func ("/stop/first-replies-lost/rs485", SIX_ON_RS485, test_first_replies_lost);
  g_test_add_func ("/stop/small-adapter", test_small_adapter);
  rig_add_for_kinds ("/stop/waits-for-link", KINDS, test_waits_for_the_link);
  g_test_add_func ("/stop/can-queue", test_queue_ends_in_a_stop);
  rig_add_for_kinds ("/stop/noise", KINDS, test_noise_is_not_motion);
  g_test_add_func ("/stop/long-tail", test_long_tail_is_slowing);
  g_test_add_func ("/stop/creeping", test_creeping_is_not_rest);
  g_test_add_func ("/stop/blocked", test_blocked_shaft_with_lost_stops);
  g_test_add_func ("/stop/bus-off", test_scan_names_bus_off);
  g_test_add_func ("/stop/no-guard", test_no_guard_no_motion);
  return g_test_run ();
}
