/* A motor in a machine: its load, its stops, its supply and its replacement. */
#include "tests/sim/rig.h"

#define STOP "141: 81 00 00 00 00 00 00 00"
#define SPIN "141: A2 00 00 00 A0 8C 00 00"      /* 360 dps */
#define SPIN_BACK "141: A2 00 00 00 60 73 FF FF" /* -360 dps */
#define GO_TO_900 "141: A4 00 68 01 90 5F 01 00" /* at 360 dps */
#define READ_ANGLE "141: 92 00 00 00 00 00 00 00"
#define READ_ENCODER "141: 90 00 00 00 00 00 00 00"

/* An arm behind 10:1, which is level at 900° of the rotor. */
static Rig *
new_arm (void)
{
  Rig *rig = rig_new ("lk-can");
  SbSimMechanics mechanics = sb_sim_motor_get_mechanics (rig->motor);

  mechanics.gravity_nm = 0.3;
  mechanics.gravity_ratio = 10;
  sb_sim_motor_set_mechanics (rig->motor, &mechanics);
  return rig;
}

static void
test_gravity (void)
{
  g_autoptr (Rig) rig = new_arm ();

  rig_wait (rig, SECONDS);
  g_assert_cmpfloat (rig_state (rig).shaft_deg, ==, 0);
  assert_settles (rig, GO_TO_900, shaft_deg, 900);
  /* Friction is worth 0.2 A. */
  g_assert_cmpfloat_with_epsilon (rig_state (rig).iq_a, 3, 0.21);

  sb_sim_motor_take_state (rig->motor);
  rig_tell (rig, STOP);
  rig_wait (rig, 20 * SECONDS);
  g_assert_cmpfloat (rig_state (rig).overall.min_deg, <, -300);
  g_assert_cmpfloat (rig_state (rig).speed_dps, ==, 0);
  g_assert_cmpfloat_with_epsilon (rig_state (rig).shaft_deg, 0, 39);
}

static void
test_cogging (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-can");
  SbSimMechanics mechanics = sb_sim_motor_get_mechanics (rig->motor);

  mechanics.cogging_nm = 0.1;
  sb_sim_motor_set_mechanics (rig->motor, &mechanics);
  sb_sim_motor_turn (rig->motor, 19);
  rig_wait (rig, SECONDS);
  g_assert_cmpfloat_with_epsilon (rig_state (rig).shaft_deg, 15, 0.5);
}

static void
test_hard_stops (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-can");
  SbSimMechanics mechanics = sb_sim_motor_get_mechanics (rig->motor);

  mechanics.stop_min_deg = -30;
  mechanics.stop_max_deg = 120;
  sb_sim_motor_set_mechanics (rig->motor, &mechanics);
  assert_settles (rig, SPIN, shaft_deg, 120);
  g_assert_cmpfloat (rig_state (rig).speed_dps, ==, 0);
  g_assert_cmpfloat (rig_state (rig).iq_a, >, 10);
  assert_settles (rig, SPIN_BACK, shaft_deg, -30);

  rig_tell (rig, STOP);
  sb_sim_motor_turn (rig->motor, 1000);
  g_assert_cmpfloat (rig_state (rig).shaft_deg, ==, 120);
  g_assert_cmpfloat (rig_state (rig).overall.min_deg, ==, -30);
  g_assert_cmpfloat (rig_state (rig).overall.max_deg, ==, 120);
}

static void
test_extremes (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-can");
  SbSimState stopped, state;

  rig_tell (rig, SPIN_BACK);
  rig_wait (rig, SECONDS);
  stopped = rig_state (rig);
  rig_tell (rig, STOP);
  rig_wait (rig, SECONDS);

  state = sb_sim_motor_take_state (rig->motor);
  g_assert_cmpfloat (state.while_driven.max_deg, ==, 0);
  g_assert_cmpfloat_with_epsilon (state.while_driven.min_deg, stopped.shaft_deg, 0.1);
  g_assert_cmpfloat (state.while_driven.peak_dps, >=, 360);
  g_assert_cmpfloat (state.overall.min_deg, ==, state.shaft_deg);
  g_assert_cmpfloat (state.overall.min_deg, <, stopped.shaft_deg - 10);

  rig_wait (rig, SECONDS);
  state = rig_state (rig);
  g_assert_cmpfloat (state.overall.max_deg, ==, state.shaft_deg);
  g_assert_cmpfloat (state.overall.peak_dps, ==, 0);
  g_assert_cmpfloat (state.while_driven.min_deg, >, state.while_driven.max_deg);
}

static void
test_brown_out (void)
{
  g_autoptr (Rig) rig = new_arm ();
  SbSimState state;

  assert_settles (rig, GO_TO_900, shaft_deg, 900);
  sb_sim_motor_set_value (rig->motor, SB_SIM_RAM, "speed.kp", 44);
  sb_sim_motor_cut_power (rig->motor, 150 * MS);
  assert_reply (rig, STOP, "");
  g_assert_false (rig_state (rig).powered);
  g_assert_cmpuint (rig_state (rig).boots, ==, 0);

  /* It falls through 720° while the power is out. */
  rig_wait (rig, 130 * MS);
  state = rig_state (rig);
  g_assert_true (state.powered);
  g_assert_false (state.driven);
  g_assert_cmpuint (state.boots, ==, 1);
  g_assert_cmpfloat_with_epsilon (state.shaft_deg, 550, 50);
  g_assert_cmpfloat_with_epsilon (state.angle_deg, state.shaft_deg - 360, 0.01);
  assert_value (rig, SB_SIM_RAM, "speed.kp", 40);
}

static void
test_planned_brown_outs (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-can");

  sb_sim_motor_plan_brown_outs (rig->motor, &(SbSimBrownOuts){ 500 * MS, SECONDS, 150 * MS });
  rig_wait (rig, 499 * MS);
  g_assert_true (rig_state (rig).powered);
  rig_wait (rig, 2 * MS);
  g_assert_false (rig_state (rig).powered);
  rig_wait (rig, 2500 * MS);
  g_assert_cmpuint (rig_state (rig).boots, ==, 3);

  sb_sim_motor_set_powered (rig->motor, FALSE);
  rig_wait (rig, 3 * SECONDS);
  g_assert_cmpuint (rig_state (rig).boots, ==, 3);
  sb_sim_motor_set_powered (rig->motor, TRUE);
  sb_sim_motor_plan_brown_outs (rig->motor, &(SbSimBrownOuts){ 0 });
  rig_wait (rig, 3 * SECONDS);
  g_assert_cmpuint (rig_state (rig).boots, ==, 4);
}

static void
test_swap (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-can");
  SbSimMotor *old = rig->motor;
  gint64 encoder;

  sb_sim_motor_unplug (old);
  assert_reply (rig, STOP, "");
  g_assert_null (sb_sim_bench_get_motor (rig->bench, 1));

  rig->motor = sb_sim_bench_add (rig->bench, 1, "lk-can", NULL);
  sb_sim_motor_make_unique (rig->motor);
  assert_echoed (rig, STOP);
  g_assert_cmpuint (sb_sim_motor_get_state (old).commands, ==, 0);
  g_assert_cmpuint (sb_sim_motor_get_state (old).serial, !=, rig_state (rig).serial);

  encoder = rig_read (rig, READ_ENCODER, 2, 2) & 0xFFFF;
  g_assert_cmpint (encoder, !=, 0);
  g_assert_cmpint (rig_read (rig, READ_ENCODER, 4, 2), !=, 0);
  g_assert_cmpint (rig_read (rig, READ_ENCODER, 6, 2), !=, 0);
  sb_sim_motor_power_cycle (rig->motor);
  g_assert_cmpfloat_with_epsilon (rig_read (rig, READ_ANGLE, 1, 7), encoder * 36000.0 / 65536, 1);
  g_assert_cmpfloat (rig_state (rig).shaft_deg, ==, 0);
}

static void
test_never_turns (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-can");

  sb_sim_motor_set_quirks (rig->motor, SB_SIM_NEVER_TURNS);
  for (guint i = 0; i < 10; i++)
    assert_reply (rig, SPIN, "141: A2 1E 00 00 00 00 00 00");
  g_assert_cmpfloat (rig_state (rig).overall.peak_dps, ==, 0);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/sim/joint/gravity", test_gravity);
  g_test_add_func ("/sim/joint/cogging", test_cogging);
  g_test_add_func ("/sim/joint/hard-stops", test_hard_stops);
  g_test_add_func ("/sim/joint/extremes", test_extremes);
  g_test_add_func ("/sim/joint/brown-out", test_brown_out);
  g_test_add_func ("/sim/joint/planned-brown-outs", test_planned_brown_outs);
  g_test_add_func ("/sim/joint/swap", test_swap);
  g_test_add_func ("/sim/joint/never-turns", test_never_turns);
  return g_test_run ();
}
