#include "tests/sim/rig.h"

static void
test_readings (void)
{
  g_autoptr (Rig) rig = rig_new ("haitai-rs485");
  g_autofree char *identity = rig_ask (rig, "3E 05 01 0A 00 5A 69");

  g_assert_true (g_str_has_prefix (identity, "3C 05 01 0A 14 "));
  sb_sim_motor_turn (rig->motor, -90);
  assert_reply (rig, "3E 05 01 0B 00 5B F9",
                "3C 05 01 0B 0D 00 30 00 F0 FF FF 00 00 78 00 4B 00 00 B7 DC");
  assert_reply (rig, "3E 05 01 2F 00 40 F9", "3C 05 01 2F 08 00 30 00 F0 FF FF 00 00 7D 8F");
  assert_reply (rig, "3E 05 01 40 00 6D 09", "3C 05 01 40 05 78 00 4B 00 00 DF D6");
  assert_reply (rig, "3E 05 01 57 03 00 00 00 E3 CA", "3C 05 01 57 02 B8 0B 58 E5");
  assert_reply (rig, "3E 05 01 0B 00 00 00", "");
  g_assert_cmpuint (rig_state (rig).commands, ==, 0);
}

static void
test_stores (void)
{
  g_autoptr (Rig) rig = rig_new ("haitai-rs485");
  const char *factory = "3C 05 01 0C 1A 01 C8 96 00 00 00 C0 3F 00 80 3B 45 00 00 80 40 00 00 80 "
                        "3E 00 00 00 3E 28 5C A0 EE";
  const char *save = "3E 05 01 0E 1A 02 22 82 00 00 00 C0 3F 00 80 3B 45 00 00 00 40 00 00 80 "
                     "3E 00 00 00 3E 28 5C 61 BC";

  assert_reply (rig, "3E 05 01 0C 00 59 C9", factory);
  rig_tell (rig, "3E 05 01 0D 1A 02 22 82 00 00 00 C0 3F 00 80 3B 45 00 00 00 40 00 00 80 "
                 "3E 00 00 00 3E 28 5C 67 7C");
  assert_value (rig, SB_SIM_RAM, "speed.kp", 2);
  assert_reply (rig, "3E 05 01 0C 00 59 C9", factory);
  sb_sim_motor_power_cycle (rig->motor);
  assert_value (rig, SB_SIM_RAM, "speed.kp", 4);

  rig_tell (rig, save);
  assert_value (rig, SB_SIM_RAM, "speed.kp", 2);
  assert_value (rig, SB_SIM_RAM, "limit.current", 200);
  rig_tell (rig, "3E 05 01 0F 00 59 39");
  assert_value (rig, SB_SIM_ROM, "speed.kp", 4);
  assert_value (rig, SB_SIM_ROM, "bus.id", 2);

  rig_tell (rig, save);
  sb_sim_motor_power_cycle (rig->motor);
  assert_value (rig, SB_SIM_RAM, "limit.current", 0x22);
  assert_reply (rig, "3E 05 01 0C 00 59 C9", "");
}

static void
test_motion (void)
{
  g_autoptr (Rig) rig = rig_new ("haitai-rs485");

  assert_settles (rig, "3E 00 01 56 02 E8 03 47 4A", angle_deg, 1000 * 360.0 / 16384);
  assert_settles (rig, "3E 05 01 55 04 00 B0 FF FF 3F FC", angle_deg, -450);
  assert_settles (rig, "3E 05 01 52 00 61 A9", angle_deg, -360);
  assert_settles (rig, "3E 05 01 51 00 61 59", angle_deg, 0);
  assert_settles (rig, "3E 05 01 54 02 58 02 F2 A7", speed_dps, 360);
  assert_settles (rig, "3E 05 01 50 00 60 C9", speed_dps, 0);

  sb_sim_motor_set_quirks (rig->motor, SB_SIM_UNSIGNED_TARGET);
  rig_tell (rig, "3E 05 01 57 03 01 58 02 08 0B");
  assert_settles (rig, "3E 05 01 55 04 00 B0 FF FF 3F FC", speed_dps, 360);
}

static void
test_origin (void)
{
  g_autoptr (Rig) rig = rig_new ("haitai-rs485");

  sb_sim_motor_turn (rig->motor, 90);
  assert_reply (rig, "3E 05 01 21 00 44 99", "3C 05 01 21 03 00 10 01 67 D8");
  g_assert_cmpfloat (rig_state (rig).angle_deg, ==, 0);
  sb_sim_motor_power_cycle (rig->motor);
  g_assert_cmpfloat (rig_state (rig).angle_deg, ==, 0);
}

static void
test_calibration (void)
{
  g_autoptr (Rig) rig = rig_new ("haitai-rs485");

  assert_reply (rig, "3E 05 01 20 00 45 09", "3C 05 01 20 00 3C C9");
  rig_wait (rig, 39 * SECONDS);
  g_assert_true (rig_state (rig).calibrating);
  rig_wait (rig, 51 * SECONDS);
  g_assert_false (rig_state (rig).driven);

  sb_sim_motor_set_quirks (rig->motor, SB_SIM_ANSWERS_AFTER_CALIBRATING);
  assert_reply (rig, "3E 05 01 20 00 45 09", "");
  assert_text (rig_receive (rig, 90 * SECONDS), "3C 05 01 20 00 3C C9");
  g_assert_cmpuint (rig_state (rig).rom_writes, ==, 2);
}

static void
test_threshold (void)
{
  g_autoptr (Rig) rig = rig_new ("haitai-rs485");

  sb_sim_motor_set_supply (rig->motor, 40);
  assert_reply (rig, "3E 05 01 41 00 6C 99", "3C 05 01 41 05 C8 00 4B 01 00 8F 5C");
  sb_sim_motor_set_supply (rig->motor, 24);
  assert_reply (rig, "3E 05 01 41 00 6C 99", "3C 05 01 41 05 78 00 4B 00 00 CF 16");
}

static void
test_needs_a_gap (void)
{
  g_autoptr (Rig) rig = rig_new ("haitai-rs485");

  rig_send (rig, "3E 05 01 40 00 6D 09");
  rig_send (rig, "3E 05 01 54 02 58 02 F2 A7");
  assert_text (rig_receive (rig, 20 * MS), "3C 05 01 40 05 78 00 4B 00 00 DF D6");
  assert_reply (rig, "3E 05 01 54 02 58 02 F2 A7", "");
  g_assert_false (rig_state (rig).driven);
}

static void
test_survives_any_float (void)
{
  g_autoptr (Rig) rig = rig_new ("haitai-rs485");

  rig_tell (rig, "3E 05 01 0D 1A 01 C8 96 00 00 00 C0 7F 00 00 80 7F FF FF 7F 7F 00 00 80 "
                 "FF 00 00 C0 7F 00 FF AF B9");
  rig_tell (rig, "3E 05 01 55 04 00 10 00 00 3E 6E");
  rig_tell (rig, "3E 05 01 54 02 58 02 F2 A7");
  rig_wait (rig, SECONDS);
  g_assert_cmpfloat (ABS (rig_state (rig).speed_dps), <, 10000);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/sim/haitai/readings", test_readings);
  g_test_add_func ("/sim/haitai/stores", test_stores);
  g_test_add_func ("/sim/haitai/motion", test_motion);
  g_test_add_func ("/sim/haitai/origin", test_origin);
  g_test_add_func ("/sim/haitai/calibration", test_calibration);
  g_test_add_func ("/sim/haitai/threshold", test_threshold);
  g_test_add_func ("/sim/haitai/needs-a-gap", test_needs_a_gap);
  g_test_add_func ("/sim/haitai/survives-any-float", test_survives_any_float);
  return g_test_run ();
}
