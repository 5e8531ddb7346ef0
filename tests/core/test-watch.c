/* The watch on an armed motor, on a bad wire and with rough readings. */
#include "tests/core/rig.h"

#include "app/core/procedures/step.h"

#define KINDS "rmd-can lk-can lk-rs485 haitai-rs485"

static SbSimState
get_state (const Rig *rig)
{
  return sb_sim_motor_get_state (rig->motor);
}

static void
assert_trips (Rig *rig, const char *part)
{
  g_autoptr (GError) error = NULL;

  g_assert_false (sb_control_wait (rig->bus, 1, 10 * SECOND, &error));
  assert_contains (error->message, part);
  g_assert_true (sb_control_finish (rig->bus));
  g_assert_false (get_state (rig).driven);
}

static void
assert_refused (Rig *rig, SbMotion motion, const char *part)
{
  g_autoptr (GError) error = NULL;
  SbMove move;

  g_assert_false (sb_control_preview (rig->bus, 1, &motion, &move, &error));
  g_assert_error (error, SB_ERROR, SB_ERROR_REFUSED);
  assert_contains (error->message, part);
}

static void
test_long_timeout (gconstpointer kind)
{
  for (guint skip = 0; skip < 100; skip += 7)
    {
      g_autoptr (Rig) rig = rig_new_found (kind);

      rig->timeout_us = 2 * SECOND;
      rig_reopen (rig);
      rig_set_bound (rig, SB_BOUND_TRAVEL_MAX, "90");
      g_assert_true (sb_control_arm (rig->bus, 1, NULL));
      sb_sim_bench_lose (rig->bench, &(SbSimLoss){ SB_SIM_REPLY, 1, .skip = skip });
      rig_command (rig, (SbMotion){ SB_MODE_SPEED, 180 });
      assert_trips (rig, "travel-max");
      g_assert_cmpfloat (get_state (rig).overall.max_deg, <, 90);
      g_assert_cmpfloat (get_state (rig).overall.max_deg, >, 70);
    }
}

static void
test_watched_beside_a_lost_write (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_found (kind);

  rig->timeout_us = 2 * SECOND;
  rig_reopen (rig);
  rig_set_bound (rig, SB_BOUND_TRAVEL_MAX, "90");
  g_assert_true (sb_control_arm (rig->bus, 1, NULL));
  rig_command (rig, (SbMotion){ SB_MODE_SPEED, 180 });
  for (guint i = 0; i < 4; i++)
    sb_sim_bench_lose (rig->bench,
                       &(SbSimLoss){ SB_SIM_REPLY, 1, (guint8[]){ 0x31, 0xC1, 0x42, 0x0D }[i] });
  rig_set (rig, SB_STORE_RAM, "speed.kp=45");
  g_assert_cmpuint (sb_sim_bench_clear_losses (rig->bench), ==, 3);
  assert_trips (rig, "travel-max");
  g_assert_cmpfloat (get_state (rig).overall.max_deg, <, 90);
}

/* The gap makes every poll wait, and so seem urgent. */
static void
test_watch_leaves_room_for_jobs (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_armed (kind);

  sb_bus_set_gap (rig->bus, SB_GAP_MAX_MS * MS);
  sb_control_set_focus (rig->bus, 1);
  rig_after (rig, SECOND, rig_unplug);
  g_assert_true (sb_bus_probe_motor (rig->bus, 1, NULL));
  g_assert_true (sb_bus_probe_motor (rig->bus, 1, NULL));
}

static void
test_blind_near_a_bound (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_armed (kind);

  rig_set_bound (rig, SB_BOUND_TRAVEL_MAX, "90");
  rig_command (rig, (SbMotion){ SB_MODE_SPEED, 180 });
  rig_run (rig, 300 * MS);
  sb_sim_motor_set_quirks (rig->motor, SB_SIM_SILENT);
  g_assert_false (sb_control_wait (rig->bus, 1, SECOND, NULL));
  g_assert_false (sb_control_finish (rig->bus));
  g_assert_cmpfloat (get_state (rig).overall.max_deg, <, 90);
}

static double
run_away (guint n_lost)
{
  g_autoptr (Rig) rig = rig_new_armed ("lk-can");

  sb_sim_bench_lose (rig->bench, &(SbSimLoss){ SB_SIM_REPLY, n_lost, 0xA1 });
  sb_control_command (rig->bus, 1, &(SbMotion){ SB_MODE_TORQUE, 1 }, NULL, NULL);
  assert_trips (rig, "max-speed");
  return get_state (rig).overall.peak_dps;
}

static void
test_lost_reply_to_a_torque (void)
{
  g_assert_cmpfloat (run_away (1), <, 1.1 * run_away (0));
}

static void
test_step_must_fit (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_armed (kind);
  g_autoptr (GError) error = NULL;
  g_autoptr (GArray) points = NULL;
  SbStepOptions options = { SB_LOOP_SPEED, 180 };
  SbMove move;
  SbRun run;

  rig_set_bound (rig, SB_BOUND_TRAVEL_MIN, "-90");
  rig_set_bound (rig, SB_BOUND_TRAVEL_MAX, "90");
  g_assert_null (sb_step_run (rig->bus, 1, &options, &run, &error));
  g_assert_error (error, SB_ERROR, SB_ERROR_REFUSED);
  assert_contains (error->message, "travel-max");
  assert_commands (rig, "");

  options.duration_s = 0.4;
  g_assert_true (sb_step_preview (rig->bus, 1, &options, &move, NULL));
  g_assert_false (sb_step_check_travel (&options, sb_bus_get_motor (rig->bus, 1), &move, 3, NULL));
  points = sb_step_run (rig->bus, 1, &options, &run, NULL);
  g_assert_nonnull (points);
  g_assert_true (sb_control_finish (rig->bus));
  g_assert_cmpfloat (get_state (rig).overall.max_deg, <, 90);
}

/* It would coast for several turns. */
static void
test_brakes_a_flywheel (void)
{
  g_autoptr (Rig) rig = rig_new_armed ("lk-can");
  SbSimMechanics mechanics = sb_sim_motor_get_mechanics (rig->motor);

  mechanics.inertia_kgm2 *= 20;
  mechanics.gain_scale = 20;
  sb_sim_motor_set_mechanics (rig->motor, &mechanics);
  rig_set_bound (rig, SB_BOUND_TRAVEL_MAX, "720");
  rig_command (rig, (SbMotion){ SB_MODE_SPEED, 720 });
  assert_trips (rig, "travel-max");
  g_assert_cmpfloat (get_state (rig).overall.max_deg, <, 720);
}

static void
test_never_turns (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_armed (kind);
  g_autoptr (GError) error = NULL;

  rig_command (rig, (SbMotion){ SB_MODE_SPEED, 20 });
  rig_run (rig, 300 * MS);
  g_assert_true (sb_control_check_turning (rig->bus, 1, NULL));
  sb_control_release (rig->bus, 1);
  g_assert_true (sb_bus_await_stop (rig->bus));

  sb_sim_motor_set_quirks (rig->motor, SB_SIM_NEVER_TURNS);
  sb_sim_motor_set_roughness (rig->motor, &(SbSimRoughness){ .speed_noise_dps = 30 });
  rig_command (rig, (SbMotion){ SB_MODE_SPEED, 20 });
  rig_run (rig, 300 * MS);
  g_assert_false (sb_control_check_turning (rig->bus, 1, &error));
  assert_contains (error->message, "does not turn");
  assert_trips (rig, "does not turn");
}

static void
test_wrapped_speed (gconstpointer kind)
{
  double range_dps = strstr (kind, "haitai") != NULL ? 65536 * 0.6 : 65536;

  /* Through the wrap, and so far beyond it at once that the reading looks slow. */
  for (guint is_sudden = 0; is_sudden <= 1; is_sudden++)
    {
      g_autoptr (Rig) rig = rig_new_armed (kind);

      sb_sim_motor_set_quirks (rig->motor, SB_SIM_WRAPS_SPEED);
      rig_set_bound (rig, SB_BOUND_SPEED, is_sudden ? "1080" : "30000");
      if (is_sudden)
        sb_sim_motor_turn_slowly (rig->motor, 1e6, range_dps + 100);
      for (double speed_dps = 0; !is_sudden && speed_dps < 0.55 * range_dps; speed_dps += 500)
        {
          sb_sim_motor_turn_slowly (rig->motor, 1e6, speed_dps + 1);
          rig_run (rig, 10 * MS);
        }
      rig_run (rig, is_sudden ? 700 * MS : 0);
      g_assert_cmpuint (rig_count_events (rig, SB_EVENT_TRIP), ==, 1);
    }
}

static void
test_drives_own_limits (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_found (kind);

  sb_sim_motor_set_value (rig->motor, SB_SIM_RAM, "limit.angle-min", -12000);
  sb_sim_motor_set_value (rig->motor, SB_SIM_RAM, "limit.angle-max", 12000);
  sb_sim_motor_turn (rig->motor, 170);
  assert_refused (rig, (SbMotion){ SB_MODE_TO, 130 }, "drive’s own angle limit of 120");
  assert_refused (rig, (SbMotion){ SB_MODE_SPEED, 10 }, "other way");
  assert_refused (rig, (SbMotion){ SB_MODE_TO, -121 }, "limit of -120");
  rig_set_bound (rig, SB_BOUND_TRAVEL_MIN, "-45");
  assert_refused (rig, (SbMotion){ SB_MODE_TO, -50 }, "travel-min");

  sb_sim_motor_turn (rig->motor, -170);
  g_assert_true (sb_control_arm (rig->bus, 1, NULL));
  sb_sim_motor_take_state (rig->motor);
  rig_command (rig, (SbMotion){ SB_MODE_SPEED, 90 });
  assert_trips (rig, "drive’s own angle limit");
  g_assert_cmpfloat (get_state (rig).overall.max_deg, <, 120);
}

static void
test_limit_of_zero_is_none (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_found (kind);

  sb_sim_motor_set_value (rig->motor, SB_SIM_RAM, "limit.angle-min", 0);
  sb_sim_motor_set_value (rig->motor, SB_SIM_RAM, "limit.angle-max", 0);
  g_assert_true (sb_control_arm (rig->bus, 1, NULL));
  rig_command (rig, (SbMotion){ SB_MODE_SPEED, 360 });
  g_assert_true (sb_control_wait (rig->bus, 1, SECOND, NULL));
}

static void
test_unread_limit_is_not_none (void)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-can");

  sb_sim_motor_set_value (rig->motor, SB_SIM_RAM, "limit.angle-min", -3000);
  sb_sim_bench_lose (rig->bench, &(SbSimLoss){ SB_SIM_REPLY, 10, 0xC0 });
  assert_refused (rig, (SbMotion){ SB_MODE_TO, -50 }, "limit of -30");
  sb_sim_bench_lose (rig->bench, &(SbSimLoss){ SB_SIM_REPLY, 1000, 0xC0 });
  g_assert_false (sb_control_arm (rig->bus, 1, NULL));
}

static void
test_rough_moves (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_armed (kind);
  g_autoptr (GError) error = NULL;

  sb_sim_motor_set_roughness (rig->motor, &(SbSimRoughness){ 30, 0.13, 9, 32, 0.001, 0.07 });
  sb_sim_bench_set_reply_faults (rig->bench, &(SbSimReplyFaults){ .dropped = 0.2 });
  for (guint i = 1; i <= 20; i++)
    {
      rig_command (rig, (SbMotion){ SB_MODE_TO, 90.0 * i });
      sb_control_await_arrival (rig->bus, 1, &error);
      g_assert_no_error (error);
      g_assert_cmpfloat_with_epsilon (get_state (rig).shaft_deg, 90.0 * i, 1);
    }
  rig_set_bound (rig, SB_BOUND_SPEED, "100");
  rig_command (rig, (SbMotion){ SB_MODE_SPEED, 90 });
  sb_control_wait (rig->bus, 1, 10 * SECOND, &error);
  g_assert_no_error (error);
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  rig_add_for_kinds ("/watch/long-timeout", KINDS, test_long_timeout);
  rig_add_for_kinds ("/watch/lost-write", KINDS, test_watched_beside_a_lost_write);
  rig_add_for_kinds ("/watch/room-for-jobs", KINDS, test_watch_leaves_room_for_jobs);
  rig_add_for_kinds ("/watch/blind-near-bound", KINDS, test_blind_near_a_bound);
  g_test_add_func ("/watch/lost-torque-reply", test_lost_reply_to_a_torque);
  rig_add_for_kinds ("/watch/step-must-fit", KINDS, test_step_must_fit);
  g_test_add_func ("/watch/flywheel", test_brakes_a_flywheel);
  rig_add_for_kinds ("/watch/never-turns", KINDS, test_never_turns);
  rig_add_for_kinds ("/watch/wrapped-speed", "lk-can haitai-rs485", test_wrapped_speed);
  rig_add_for_kinds ("/watch/drive-limits", "lk-can lk-can-alt lk-rs485", test_drives_own_limits);
  rig_add_for_kinds ("/watch/limit-of-zero", "lk-can lk-rs485", test_limit_of_zero_is_none);
  g_test_add_func ("/watch/unread-limit", test_unread_limit_is_not_none);
  rig_add_for_kinds ("/watch/rough", KINDS, test_rough_moves);
  return g_test_run ();
}
