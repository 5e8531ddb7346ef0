#include "tests/sim/rig.h"

#define GO_360_DPS "141: A2 00 00 00 A0 8C 00 00"

typedef struct
{
  double peak_dps;
  double peak_a;
  guint swings; /* from 5 % below 360 dps to 5 % above, or back */
} Response;

static Response
watch (Rig *rig, gint64 duration_us)
{
  Response response = { 0 };
  double side = -1;

  for (gint64 time_us = 0; time_us < duration_us; time_us += MS)
    {
      SbSimState state = rig_state (rig);

      response.peak_dps = MAX (response.peak_dps, ABS (state.speed_dps));
      response.peak_a = MAX (response.peak_a, ABS (state.iq_a));
      if ((state.speed_dps - 360) * side < -18)
        {
          side = -side;
          response.swings++;
        }
      rig_wait (rig, MS);
    }
  g_test_message ("%.0f dps, %.2f A, %u swings", response.peak_dps, response.peak_a,
                  response.swings);
  return response;
}

static Response
step (double kp, double ki)
{
  g_autoptr (Rig) rig = rig_new ("lk-can");

  sb_sim_motor_set_value (rig->motor, SB_SIM_RAM, "speed.kp", kp);
  sb_sim_motor_set_value (rig->motor, SB_SIM_RAM, "speed.ki", ki);
  rig_send (rig, GO_360_DPS);
  return watch (rig, SECONDS);
}

static void
test_bad_gains_ring (void)
{
  g_assert_cmpfloat (step (40, 30).peak_dps, <, 360 * 1.1);
  g_assert_cmpuint (step (12, 150).swings, >=, 5);
  g_assert_cmpuint (step (1000, 30).swings, >=, 5);
}

static void
test_stops_within_a_second (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-can");

  sb_sim_motor_spin (rig->motor, 720);
  rig_tell (rig, "141: 81 00 00 00 00 00 00 00");
  rig_wait (rig, 400 * MS);
  g_assert_cmpfloat (rig_state (rig).speed_dps, ==, 0);
}

static void
test_limits (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-can");

  sb_sim_motor_set_value (rig->motor, SB_SIM_RAM, "limit.torque", 31);
  sb_sim_motor_set_value (rig->motor, SB_SIM_RAM, "limit.speed", 20000);
  rig_send (rig, GO_360_DPS);
  g_assert_cmpfloat_with_epsilon (watch (rig, 2 * SECONDS).peak_a, 0.5, 0.02);
  g_assert_cmpfloat_with_epsilon (rig_state (rig).speed_dps, 200, 0.1);
}

static void
test_ramp (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-can");

  sb_sim_motor_set_value (rig->motor, SB_SIM_RAM, "ramp.speed", 360);
  rig_send (rig, GO_360_DPS);
  rig_wait (rig, 500 * MS);
  g_assert_cmpfloat_with_epsilon (rig_state (rig).speed_dps, 180, 3);
  assert_settles (rig, "141: A3 00 00 00 A0 8C 00 00", angle_deg, 360);
}

static void
test_load_and_heat (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-can");

  sb_sim_motor_set_load (rig->motor, 1);
  assert_settles (rig, "141: A3 00 00 00 00 00 00 00", angle_deg, 0);
  g_assert_cmpfloat_with_epsilon (rig_state (rig).iq_a, 10, 0.21);
  rig_wait (rig, 60 * SECONDS);
  g_assert_cmpfloat_with_epsilon (rig_state (rig).temperature_c, 74, 3);
  rig_wait (rig, 90 * SECONDS);
  g_assert_cmpint (rig_state (rig).faults, ==, SB_SIM_FAULT_MOTOR_HOT);
}

static void
test_backlash (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-can");
  g_autoptr (Rig) tight = rig_new ("lk-can");
  SbSimMechanics mechanics = sb_sim_motor_get_mechanics (rig->motor);

  mechanics.backlash_deg = 20;
  sb_sim_motor_set_mechanics (rig->motor, &mechanics);
  rig_tell (rig, "141: A1 00 00 00 20 00 00 00");
  rig_tell (tight, "141: A1 00 00 00 20 00 00 00");
  g_assert_cmpfloat (rig_state (rig).speed_dps, >, 2 * rig_state (tight).speed_dps);
}

static void
test_looking_changes_nothing (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-can");
  g_autoptr (Rig) unwatched = rig_new ("lk-can");

  rig_send (rig, GO_360_DPS);
  rig_send (unwatched, GO_360_DPS);
  watch (rig, 100 * MS);
  sb_sim_bench_run_for (unwatched->bench, 100 * MS);
  g_assert_cmpfloat (rig_state (rig).shaft_deg, ==, rig_state (unwatched).shaft_deg);
}

/* Stepping through ten years would not end. */
static void
test_rest_is_free (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-can");

  assert_settles (rig, "141: A3 00 00 00 28 23 00 00", angle_deg, 90);
  rig_wait (rig, SECONDS * 86400 * 3650);
  assert_settles (rig, "141: 81 00 00 00 00 00 00 00", angle_deg, 90);
  rig_wait (rig, SECONDS * 86400 * 3650);
  g_assert_cmpfloat (rig_state (rig).temperature_c, ==, 30);
}

static void
test_builtin (void)
{
  for (SbMedium medium = SB_MEDIUM_CAN; medium <= SB_MEDIUM_RS485; medium++)
    for (guint id = 1; id <= 2; id++)
      {
        g_autoptr (Rig) rig = rig_new_on (sb_sim_bench_new_builtin (medium));
        Response response;

        rig->motor = sb_sim_bench_get_motor (rig->bench, id);
        g_assert_cmpfloat (rig_state (rig).speed_dps, ==, 360);
        response = watch (rig, 10 * SECONDS);
        g_assert_cmpfloat (response.peak_dps, <, 720);
        g_assert_cmpfloat (response.peak_a, <, 5);
        g_assert_cmpint (response.swings > 2, ==, id == 2);
        g_assert_nonnull (sb_sim_builtin_label (medium, id));

        rig->motor = sb_sim_bench_get_motor (rig->bench, 3);
        g_assert_cmpint (rig_state (rig).faults, ==, SB_SIM_FAULT_MOTOR_HOT);
      }
}

static void
test_stop_ends_the_exercise (void)
{
  g_autoptr (Rig) rig = rig_new ("rmd-can");

  sb_sim_motor_exercise (rig->motor);
  rig_tell (rig, "141: 81 00 00 00 00 00 00 00");
  assert_settles (rig, "141: 88 00 00 00 00 00 00 00", speed_dps, 0);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/sim/physics/bad-gains-ring", test_bad_gains_ring);
  g_test_add_func ("/sim/physics/stops-within-a-second", test_stops_within_a_second);
  g_test_add_func ("/sim/physics/limits", test_limits);
  g_test_add_func ("/sim/physics/ramp", test_ramp);
  g_test_add_func ("/sim/physics/load-and-heat", test_load_and_heat);
  g_test_add_func ("/sim/physics/backlash", test_backlash);
  g_test_add_func ("/sim/physics/looking-changes-nothing", test_looking_changes_nothing);
  g_test_add_func ("/sim/physics/rest-is-free", test_rest_is_free);
  g_test_add_func ("/sim/physics/builtin", test_builtin);
  g_test_add_func ("/sim/physics/stop-ends-the-exercise", test_stop_ends_the_exercise);
  return g_test_run ();
}
