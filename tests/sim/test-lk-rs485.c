#include "tests/sim/rig.h"

static SbFrame
read_identity (Rig *rig)
{
  g_autofree char *text = rig_ask (rig, "3E 12 01 00 51");

  return frame_from_text (text);
}

static void
test_identity (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-rs485-geared");
  g_autoptr (Rig) twin = rig_new ("lk-rs485-geared");
  g_autoptr (Rig) old = rig_new ("lk-rs485-old");
  SbFrame frame = read_identity (rig);
  SbFrame twin_frame = read_identity (twin);

  g_assert_cmpuint (frame.length, ==, 64);
  g_assert_cmpstr ((const char *) frame.data + 25, ==, "MG4010E-i10");
  g_assert_cmpuint (frame.data[61], ==, 237);
  g_assert_true (sb_frame_equal (&frame, &twin_frame));
  g_assert_cmpuint (read_identity (old).length, ==, 48);
}

static void
test_readings (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-rs485");

  sb_sim_motor_turn (rig->motor, -90);
  assert_reply (rig, "3E 9A 01 00 D9", "3E 9A 01 07 E0 1E 60 09 00 00 00 00 87");
  assert_reply (rig, "3E 9C 01 00 DB", "3E 9C 01 07 E2 1E 00 00 00 00 00 C0 DE");
  assert_reply (rig, "3E 90 01 00 CF", "3E 90 01 06 D5 00 C0 00 C0 00 00 80");
  assert_reply (rig, "3E 92 01 00 D1", "3E 92 01 08 D9 D8 DC FF FF FF FF FF FF AE");
  assert_reply (rig, "3E 94 01 00 D3", "3E 94 01 04 D7 78 69 00 00 E1");
  assert_reply (rig, "3E 30 01 00 6F", "");
  g_assert_cmpuint (rig_state (rig).commands, ==, 0);
}

static void
test_framing (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-rs485");

  assert_reply (rig, "3E 81 01 00 C1", "");
  assert_reply (rig, "3E A1 01 02 E2 01 00 02", "");
  assert_reply (rig, "3E A2 01 01 E2 01 01", "");
  assert_reply (rig, "FF 3E 3E 81 01 00 C0", "3E 81 01 00 C0");
  rig_send (rig, "3E 81");
  assert_reply (rig, "01 00 C0", "3E 81 01 00 C0");
}

static void
test_stores (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-rs485");

  assert_reply (rig, "3E 42 01 07 88 97 32 00 14 00 00 00 DD", "3E 42 01 02 83 97 00 97");
  assert_reply (rig, "3E 44 01 07 8A 97 3C 00 0A 00 00 00 DD", "3E 44 01 02 85 97 00 97");
  assert_reply (rig, "3E 40 01 02 81 97 00 97", "3E 40 01 07 86 97 32 00 14 00 00 00 DD");
  assert_reply (rig, "3E 42 01 07 88 50 00 00 00 00 00 00 50", "3E 42 01 02 83 50 01 51");
  sb_sim_motor_power_cycle (rig->motor);
  assert_reply (rig, "3E 40 01 02 81 97 00 97", "3E 40 01 07 86 97 3C 00 0A 00 00 00 DD");

  rig_tell (rig, "3E 42 01 07 88 9B 05 00 00 00 00 00 A0");
  rig_tell (rig, "3E 42 01 07 88 9C 01 00 00 00 00 00 9D");
  assert_value (rig, SB_SIM_RAM, "limit.angle-max", 0x100000005);
  assert_reply (rig, "3E 40 01 02 81 9B 00 9B", "3E 40 01 07 86 9B 05 00 00 00 00 00 A0");

  sb_sim_motor_set_quirks (rig->motor, SB_SIM_REFUSES_SAVES);
  assert_reply (rig, "3E 44 01 07 8A 99 01 00 00 00 00 00 9A", "3E 44 01 02 85 99 01 9A");
}

static void
test_motion (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-rs485");

  assert_settles (rig, "3E A3 01 08 EA 28 23 00 00 00 00 00 00 4B", angle_deg, 90);
  assert_settles (rig, "3E A4 01 0C EF D8 DC FF FF FF FF FF FF 00 00 00 00 AE", angle_deg, -90);
  assert_settles (rig, "3E A5 01 04 E8 00 28 23 00 4B", angle_deg, 90);
  assert_settles (rig, "3E A6 01 08 ED 01 50 46 00 A0 8C 00 00 C3", angle_deg, -180);
  assert_settles (rig, "3E A7 01 04 EA A0 8C 00 00 2C", angle_deg, 180);
  assert_settles (rig, "3E A8 01 08 EF A0 8C 00 00 A0 8C 00 00 58", angle_deg, 540);
  assert_settles (rig, "3E 93 01 00 D2", angle_deg, 180);
  assert_settles (rig, "3E 95 01 00 D4", angle_deg, 0);
  assert_settles (rig, "3E A2 01 04 E5 60 73 FF FF D1", speed_dps, -360);
  assert_settles (rig, "3E A1 01 02 E2 0A 00 0A", iq_a, 0.16);
}

static void
test_old (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-rs485-old");

  assert_reply (rig, "3E 9A 01 00 D9", "3E 9A 01 07 E0 1E 00 F0 00 00 00 00 0E");
  assert_reply (rig, "3E 40 01 02 81 97 00 97", "");
  assert_echoed (rig, "3E 32 01 06 77 01 02 03 04 05 06 15");
  assert_reply (rig, "3E 30 01 00 6F", "3E 30 01 06 75 64 00 28 1E 32 32 0E");
  sb_sim_motor_power_cycle (rig->motor);
  assert_reply (rig, "3E 30 01 00 6F", "3E 30 01 06 75 01 02 03 04 05 06 15");
}

static void
test_early (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-rs485-early");

  sb_sim_motor_turn (rig->motor, 12978 * 360.0 / 16384);
  assert_reply (rig, "3E 12 01 00 51", "");
  assert_reply (rig, "3E 9A 01 00 D9", "");
  assert_reply (rig, "3E 90 01 00 CF", "3E 90 01 02 D1 B2 32 E4");
  assert_reply (rig, "3E A2 01 04 E5 A0 8C 00 00 2C", "3E A2 01 02 E3 B2 32 E4");
}

static void
test_ms_series (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-rs485-ms");
  g_autofree char *reply = NULL;

  assert_reply (rig, "3E A1 01 02 E2 0A 00 0A", "");
  assert_reply (rig, "3E 9D 01 00 DC", "");
  rig_tell (rig, "3E A0 01 02 E1 64 00 64");
  reply = rig_ask (rig, "3E 9C 01 00 DB");
  g_assert_cmpuint (frame_from_text (reply).data[6], ==, 100);
  g_assert_cmpfloat (rig_state (rig).speed_dps, >, 100);
}

static void
test_geared (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-rs485-geared");

  assert_settles (rig, "3E A7 01 04 EA 90 5F 01 00 F0", angle_deg, 900);
  assert_reply (rig, "3E 90 01 00 CF", "3E 90 01 06 D5 00 40 00 40 00 00 80");
  sb_sim_motor_power_cycle (rig->motor);
  assert_reply (rig, "3E 94 01 00 D3", "3E 94 01 04 D7 90 5F 01 00 F0");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/sim/lk-rs485/identity", test_identity);
  g_test_add_func ("/sim/lk-rs485/readings", test_readings);
  g_test_add_func ("/sim/lk-rs485/framing", test_framing);
  g_test_add_func ("/sim/lk-rs485/stores", test_stores);
  g_test_add_func ("/sim/lk-rs485/motion", test_motion);
  g_test_add_func ("/sim/lk-rs485/old", test_old);
  g_test_add_func ("/sim/lk-rs485/early", test_early);
  g_test_add_func ("/sim/lk-rs485/ms-series", test_ms_series);
  g_test_add_func ("/sim/lk-rs485/geared", test_geared);
  return g_test_run ();
}
