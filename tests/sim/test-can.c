#include "tests/sim/rig.h"

static void
test_rmd_readings (void)
{
  g_autoptr (Rig) rig = rig_new ("rmd-can");

  assert_reply (rig, "141: 9A 00 00 00 00 00 00 00", "141: 9A 1E 00 F0 00 00 00 00");
  sb_sim_motor_turn (rig->motor, -90);
  assert_reply (rig, "141: 9C 00 00 00 00 00 00 00", "141: 9C 1E 00 00 00 00 00 30");
  assert_reply (rig, "141: 90 00 00 00 00 00 00 00", "141: 90 00 00 30 00 30 00 00");
  assert_reply (rig, "141: 92 00 00 00 00 00 00 00", "141: 92 D8 DC FF FF FF FF FF");
  assert_reply (rig, "141: 94 00 00 00 00 00 00 00", "141: 94 00 00 00 00 00 78 69");
  assert_reply (rig, "141: 9D 00 00 00 00 00 00 00", "141: 9D 1E 00 00 00 00 00 00");
  g_assert_cmpuint (rig_state (rig).commands, ==, 0);
  assert_reply (rig, "141: C0 0A 00 00 00 00 00 00", "");
  assert_reply (rig, "142: 9A 00 00 00 00 00 00 00", "");
  assert_reply (rig, "141: 9A", "");
}

static void
test_rmd_stores (void)
{
  g_autoptr (Rig) rig = rig_new ("rmd-can");

  assert_echoed (rig, "141: 31 00 01 02 03 04 05 06");
  assert_echoed (rig, "141: 32 00 11 12 13 14 15 16");
  assert_echoed (rig, "141: 34 00 00 00 E8 03 00 00");
  assert_echoed (rig, "141: 91 00 00 00 00 00 00 10");
  assert_reply (rig, "141: 30 00 00 00 00 00 00 00", "141: 30 00 01 02 03 04 05 06");
  assert_reply (rig, "141: 33 00 00 00 00 00 00 00", "141: 33 00 00 00 E8 03 00 00");
  g_assert_cmpuint (rig_state (rig).rom_writes, ==, 2);

  sb_sim_motor_power_cycle (rig->motor);
  assert_reply (rig, "141: 30 00 00 00 00 00 00 00", "141: 30 00 11 12 13 14 15 16");
  assert_reply (rig, "141: 33 00 00 00 00 00 00 00", "141: 33 00 00 00 60 EA 00 00");
  assert_reply (rig, "141: 90 00 00 00 00 00 00 00", "141: 90 00 00 30 00 00 00 10");

  sb_sim_motor_set_quirks (rig->motor, SB_SIM_SAVE_SETS_RAM);
  assert_echoed (rig, "141: 32 00 21 22 23 24 25 26");
  assert_value (rig, SB_SIM_RAM, "speed.kp", 0x23);
}

static void
test_rmd_resumes (void)
{
  g_autoptr (Rig) rig = rig_new ("rmd-can");

  assert_settles (rig, "141: A2 00 00 00 A0 8C 00 00", speed_dps, 360);
  assert_settles (rig, "141: 81 00 00 00 00 00 00 00", speed_dps, 0);
  assert_settles (rig, "141: 88 00 00 00 00 00 00 00", speed_dps, 360);
  assert_echoed (rig, "141: 80 00 00 00 00 00 00 00");
  assert_settles (rig, "141: 88 00 00 00 00 00 00 00", speed_dps, 0);
  assert_settles (rig, "280: 0A 00 00 00 00 00 00 00", iq_a, 0.16);
}

static void
test_lk_states (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-can");

  assert_reply (rig, "141: 9A 00 00 00 00 00 00 00", "141: 9A 1E 60 09 00 00 00 00");
  assert_settles (rig, "141: A2 00 F4 01 A0 8C 00 00", speed_dps, 360);
  assert_echoed (rig, "141: 81 00 00 00 00 00 00 00");
  assert_settles (rig, "141: 88 00 00 00 00 00 00 00", speed_dps, 0);

  assert_echoed (rig, "141: 80 00 00 00 00 00 00 00");
  g_assert_cmpfloat (rig_state (rig).angle_deg, <, 360);
  assert_reply (rig, "141: 9A 00 00 00 00 00 00 00", "141: 9A 1E 60 09 00 00 10 00");
  assert_settles (rig, "141: A2 00 F4 01 A0 8C 00 00", speed_dps, 0);
  assert_echoed (rig, "141: 88 00 00 00 00 00 00 00");
  assert_echoed (rig, "141: 8C 00 00 00 00 00 00 00");
  assert_reply (rig, "141: 8C 10 00 00 00 00 00 00", "141: 8C 00 00 00 00 00 00 00");
  assert_settles (rig, "141: A1 00 00 00 80 00 00 00", speed_dps, 0);
}

static void
test_lk_positions (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-can");

  assert_settles (rig, "141: A3 00 00 00 28 23 00 00", angle_deg, 90);
  assert_settles (rig, "141: A4 00 00 00 D8 DC FF FF", angle_deg, -90);
  assert_settles (rig, "141: A5 01 00 00 00 00 00 00", angle_deg, -360);
  assert_settles (rig, "141: A6 00 68 01 78 69 00 00", angle_deg, -90);
  assert_settles (rig, "141: A7 00 00 00 50 46 00 00", angle_deg, 90);
  assert_settles (rig, "141: A8 00 68 01 50 46 00 00", angle_deg, 270);
  assert_echoed (rig, "141: C1 22 00 00 E8 03 00 00");
  assert_settles (rig, "141: A3 00 00 00 28 23 00 00", angle_deg, 10);
}

static void
test_lk_stores (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-can");

  assert_reply (rig, "141: C0 0B 00 00 00 00 00 00", "141: C0 0B 28 00 1E 00 00 00");
  assert_echoed (rig, "141: C1 0B 2C 01 02 00 03 00");
  assert_reply (rig, "141: 40 A4 00 00 00 00 00 00", "141: 40 A4 28 00 1E 00 00 00");
  assert_echoed (rig, "141: 42 A4 32 00 14 00 00 00");
  assert_reply (rig, "141: 40 A4 00 00 00 00 00 00", "141: 40 A4 32 00 14 00 00 00");
  assert_value (rig, SB_SIM_RAM, "speed.kp", 300);
  sb_sim_motor_power_cycle (rig->motor);
  assert_reply (rig, "141: 40 A4 00 00 00 00 00 00", "141: 40 A4 28 00 1E 00 00 00");

  assert_echoed (rig, "141: 42 A4 32 00 14 00 00 00");
  assert_echoed (rig, "141: 42 05 0A 00 09 00 00 00");
  assert_reply (rig, "141: 44 05 FA 00 00 00 00 00", "141: 44 05 01 00 00 00 00 00");
  assert_reply (rig, "141: C0 0B 00 00 00 00 00 00", "141: C0 0B 28 00 1E 00 00 00");
  assert_reply (rig, "141: 07 00 00 00 00 00 00 00", "");
  assert_reply (rig, "149: C0 0B 00 00 00 00 00 00", "");
  rig_wait (rig, 200 * MS);
  assert_reply (rig, "141: C0 0B 00 00 00 00 00 00", "");
  assert_reply (rig, "149: C0 0B 00 00 00 00 00 00", "149: C0 0B 32 00 14 00 00 00");
  g_assert_true (sb_sim_bench_get_motor (rig->bench, 9) == rig->motor);
}

static void
test_lk_zero (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-can");

  sb_sim_motor_turn (rig->motor, 450);
  assert_reply (rig, "141: 19 00 00 00 00 00 00 00", "141: 19 00 00 00 00 00 00 40");
  g_assert_cmpfloat (rig_state (rig).angle_deg, ==, 450);
  sb_sim_motor_turn (rig->motor, 45);
  assert_echoed (rig, "141: 95 00 00 00 00 00 00 00");
  assert_reply (rig, "141: 92 00 00 00 00 00 00 00", "141: 92 00 00 00 00 00 00 00");
  sb_sim_motor_power_cycle (rig->motor);
  assert_reply (rig, "141: 92 00 00 00 00 00 00 00", "141: 92 94 11 00 00 00 00 00");
}

static void
test_lk_calibration (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-can");
  g_autofree char *passed = NULL;

  assert_reply (rig, "141: 18 00 00 00 00 00 00 00", "");
  g_assert_true (rig_state (rig).calibrating);
  passed = rig_receive (rig, 10 * SECONDS);
  g_assert_true (g_str_has_prefix (passed, "141: 18") && g_str_has_suffix (passed, "EB 03 01"));
  g_assert_cmpuint (rig_state (rig).rom_writes, ==, 1);

  sb_sim_motor_set_quirks (rig->motor, SB_SIM_FAILS_CALIBRATION | SB_SIM_MUTE_WHILE_CALIBRATING);
  rig_tell (rig, "141: 18 00 00 00 00 00 00 00");
  assert_reply (rig, "141: 9C 00 00 00 00 00 00 00", "");
  assert_text (rig_receive (rig, 10 * SECONDS), "141: 18 00 00 00 00 80 02 00");

  rig_tell (rig, "141: 18 00 00 00 00 00 00 00");
  assert_echoed (rig, "141: 81 00 00 00 00 00 00 00");
  assert_text (rig_receive (rig, 10 * SECONDS), "");
}

static void
test_lk_faults (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-can");

  sb_sim_motor_spin (rig->motor, 360);
  sb_sim_motor_set_temperature (rig->motor, 110);
  g_assert_false (rig_state (rig).driven);
  assert_reply (rig, "141: 9B 00 00 00 00 00 00 00", "141: 9B 6E 60 09 00 00 10 08");
  sb_sim_motor_set_temperature (rig->motor, 40);
  assert_reply (rig, "141: 9A 00 00 00 00 00 00 00", "141: 9A 28 60 09 00 00 10 08");
  assert_reply (rig, "141: 9B 00 00 00 00 00 00 00", "141: 9B 28 60 09 00 00 00 00");
}

static void
test_lk_quirks (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-can");

  sb_sim_motor_set_quirks (rig->motor, SB_SIM_IGNORES_WRITES);
  assert_echoed (rig, "141: C1 0B 01 00 00 00 00 00");
  assert_value (rig, SB_SIM_RAM, "speed.kp", 40);

  sb_sim_motor_set_quirks (rig->motor, SB_SIM_REFUSES_SAVES | SB_SIM_READS_ROM);
  assert_echoed (rig, "141: 42 A4 01 00 00 00 00 00");
  assert_reply (rig, "141: 44 05 FA 00 00 00 00 00", "141: 44 05 00 00 00 00 00 00");
  assert_reply (rig, "141: 40 A4 00 00 00 00 00 00", "141: 40 A4 28 00 1E 00 00 00");
  assert_value (rig, SB_SIM_STAGED, "speed.kp", 1);

  sb_sim_motor_spin (rig->motor, 360);
  sb_sim_motor_set_quirks (rig->motor, SB_SIM_IGNORES_STOP | SB_SIM_IGNORES_OFF);
  assert_echoed (rig, "141: 81 00 00 00 00 00 00 00");
  assert_settles (rig, "141: 80 00 00 00 00 00 00 00", speed_dps, 360);
  sb_sim_motor_set_quirks (rig->motor, SB_SIM_SILENT);
  assert_reply (rig, "141: 81 00 00 00 00 00 00 00", "");
  g_assert_false (rig_state (rig).driven);
}

static void
test_lk_variants (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-can");
  g_autoptr (Rig) separate = rig_new ("lk-can-180");
  g_autoptr (Rig) alternate = rig_new ("lk-can-alt");
  g_autoptr (Rig) between = rig_new ("lk-can-235");

  assert_reply (rig, "141: 40 05 B0 00 00 00 00 00", "141: 40 05 B0 00 E8 03 00 00");
  assert_reply (rig, "141: 40 05 E0 00 00 00 00 00", "141: 40 00 00 00 00 00 00 00");
  assert_reply (rig, "141: 30 00 00 00 00 00 00 00", "");
  assert_reply (separate, "141: 9A 00 00 00 00 00 00 00", "181: 9A 1E 60 09 00 00 00 00");

  assert_reply (alternate, "141: 9A 00 00 00 00 00 00 00", "141: 9A 1E 60 09 00 00 30 00");
  assert_reply (alternate, "141: 40 05 B0 00 00 00 00 00", "141: 40 00 00 00 00 00 00 00");
  assert_reply (alternate, "141: 40 05 E0 00 00 00 00 00", "141: 40 05 E0 00 E8 03 00 00");
  assert_reply (alternate, "141: C0 23 00 00 00 00 00 00", "141: C0 00 00 00 00 00 00 00");
  assert_echoed (alternate, "141: C1 22 00 00 E8 03 00 00");
  assert_value (alternate, SB_SIM_RAM, "limit.angle-min", -1000);

  assert_reply (between, "141: 9A 00 00 00 00 00 00 00", "141: 9A 1E 60 09 00 00 00 00");
  assert_reply (between, "141: C0 0A 00 00 00 00 00 00", "");
  assert_reply (between, "141: 30 00 00 00 00 00 00 00", "141: 30 00 64 00 28 1E 32 32");
}

static void
test_myactuator_v2 (void)
{
  g_autoptr (Rig) rig = rig_new ("myactuator-v2");

  assert_reply (rig, "141: 9A 00 00 00 00 00 00 00", "141: 9A 1E 00 01 F0 00 00 00");
  g_assert_cmpuint (rig_state (rig).commands, ==, 0);
  rig_tell (rig, "141: 40 A4 00 00 00 00 00 00");
  g_assert_cmpuint (rig_state (rig).commands, ==, 1);
  g_assert_cmpuint (rig_state (rig).rom_writes, ==, 1);
}

static void
test_myactuator_v3 (void)
{
  g_autoptr (Rig) rig = rig_new ("myactuator-v3");

  assert_reply (rig, "141: 9A 00 00 00 00 00 00 00", "241: 9A 1E 00 01 F0 00 00 00");
  assert_reply (rig, "141: 12 00 00 00 00 00 00 00", "241: 9A 1E 00 01 F0 00 00 00");
  rig_tell (rig, "141: C1 0A 00 00 00 00 00 00");
  assert_reply (rig, "280: 81 00 00 00 00 00 00 00", "241: 81 00 00 00 00 00 00 00");
  g_assert_cmpuint (rig_state (rig).commands, ==, 3);
  g_assert_cmpuint (rig_state (rig).rom_writes, ==, 1);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/sim/can/rmd-readings", test_rmd_readings);
  g_test_add_func ("/sim/can/rmd-stores", test_rmd_stores);
  g_test_add_func ("/sim/can/rmd-resumes", test_rmd_resumes);
  g_test_add_func ("/sim/can/lk-states", test_lk_states);
  g_test_add_func ("/sim/can/lk-positions", test_lk_positions);
  g_test_add_func ("/sim/can/lk-stores", test_lk_stores);
  g_test_add_func ("/sim/can/lk-zero", test_lk_zero);
  g_test_add_func ("/sim/can/lk-calibration", test_lk_calibration);
  g_test_add_func ("/sim/can/lk-faults", test_lk_faults);
  g_test_add_func ("/sim/can/lk-quirks", test_lk_quirks);
  g_test_add_func ("/sim/can/lk-variants", test_lk_variants);
  g_test_add_func ("/sim/can/myactuator-v2", test_myactuator_v2);
  g_test_add_func ("/sim/can/myactuator-v3", test_myactuator_v3);
  return g_test_run ();
}
