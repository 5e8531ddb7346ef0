/* Frames marked "seen" were logged from real motors; the rest are laid out by the manuals. */
#include "proto/lk/lk.h"
#include "proto/probe.h"
#include "tests/proto/golden.h"
#include "tests/support/frames.h"

static const SbDialect old_firmware = { &sb_lk_rs485, SB_LK_REPORTS | SB_LK_OLD_SET };
static const SbDialect new_firmware = { &sb_lk_rs485,
                                        SB_LK_REPORTS | SB_LK_NEW_SET | SB_LK_NEW_STATUS };

static void
test_common (void)
{
  static const Golden both_ways[] = {
    /* The manual's examples. */
    { "3E 80 01 00 BF", "off 1" },
    { "3E 81 01 00 C0", "stop 1" },
    { "3E 88 01 00 C7", "enable 1" },
    { "3E 95 01 00 D4", "zero-ram 1" },
  };
  static const Golden requests[] = {
    /* The manual's examples. */
    { "3E 12 01 00 51", "read-identity 1" },
    { "3E 19 01 00 58", "zero-rom 1" },
    /* Seen going to an MG4010E-i10. */
    { "3E A7 01 04 EA E8 03 00 00 EB", "move-by 1 angle_deg=10" },
    { "3E A7 01 04 EA 20 D1 FF FF EF", "move-by 1 angle_deg=-120" },
    { "3E A8 01 08 EF 68 C5 FF FF 98 3A 00 00 FD",
      "move-by-capped 1 speed_cap_dps=150 angle_deg=-150" },

    { "3E 90 20 00 EE", "read-encoder 32" },
    { "3E 92 01 00 D1", "read-angle 1" },
    { "3E 94 01 00 D3", "read-turn-angle 1" },
    { "3E 9A 01 00 D9", "read-status 1" },
    { "3E 9B 01 00 DA", "clear-faults 1" },
    { "3E 9C 01 00 DB", "read-motion 1" },
    { "3E 9D 01 00 DC", "read-phases 1" },
    { "3E A0 01 02 E1 F4 01 F5", "power 1 effort=500" },
    { "3E A1 01 02 E2 9C FF 9B", "torque 1 effort=-100" },
    { "3E A2 01 04 E5 60 73 FF FF D1", "speed 1 speed_dps=-360" },
    { "3E A3 01 08 EA 60 73 FF FF FF FF FF FF CD", "move-to 1 angle_deg=-360" },
    { "3E A4 01 0C EF A0 8C 00 00 00 00 00 00 50 46 00 00 C2",
      "move-to-capped 1 speed_cap_dps=180 angle_deg=360" },
    { "3E A5 01 04 E8 01 9F 8C 00 2C", "turn-to 1 turn_angle_deg=359.99 reverse=1" },
    { "3E A6 01 08 ED 00 28 23 00 A0 8C 00 00 77",
      "turn-to-capped 1 speed_cap_dps=360 turn_angle_deg=90 reverse=0" },
  };
  static const Golden replies[] = {
    /* Seen from an early GYEMS, an MS4015 and the MG4010E-i10. */
    { "3E 90 01 02 D1 B2 32 E4", "read-encoder 1 encoder=12978" },
    { "3E 90 01 06 D5 25 19 01 1E DC 04 3D",
      "read-encoder 1 encoder=6437 encoder_raw=7681 encoder_offset=1244" },
    { "3E A7 01 07 ED 1B 0C 00 00 00 C6 17 04",
      "move-by 1 temperature_c=27 effort=12 speed_dps=0 encoder=6086" },
    { "3E A8 01 07 EE 1B 21 00 FB FF 7A 2A DA",
      "move-by-capped 1 temperature_c=27 effort=33 speed_dps=-5 encoder=10874" },
    { "3E A8 01 07 EE 1B E4 FF 00 00 B3 18 C9",
      "move-by-capped 1 temperature_c=27 effort=-28 speed_dps=0 encoder=6323" },

    { "3E 9C 01 07 E2 F6 9C FF 98 FE FF 3F 65",
      "read-motion 1 temperature_c=-10 effort=-100 speed_dps=-360 encoder=16383" },
    { "3E A0 01 07 E6 1E 64 00 0A 00 00 10 9C",
      "power 1 temperature_c=30 effort=100 speed_dps=10 encoder=4096" },
    { "3E A1 01 07 E7 1E 64 00 0A 00 00 10 9C",
      "torque 1 temperature_c=30 effort=100 speed_dps=10 encoder=4096" },
    { "3E A2 01 02 E3 B2 32 E4", "speed 1 encoder=12978" },
    { "3E A3 01 02 E4 B2 32 E4", "move-to 1 encoder=12978" },
    { "3E A4 01 02 E5 B2 32 E4", "move-to-capped 1 encoder=12978" },
    { "3E A5 01 02 E6 B2 32 E4", "turn-to 1 encoder=12978" },
    { "3E A6 01 02 E7 B2 32 E4", "turn-to-capped 1 encoder=12978" },
    { "3E 9D 01 07 E3 1E 40 00 E0 FF DF FF 1B",
      "read-phases 1 temperature_c=30 phase_a=64 phase_b=-32 phase_c=-33" },
    { "3E 92 01 08 D9 60 73 FF FF FF FF FF FF CD", "read-angle 1 angle_deg=-360" },
    { "3E 94 01 04 D7 3F 7E 05 00 C2", "read-turn-angle 1 turn_angle_deg=3599.99" },
    { "3E 19 01 02 5A DC 04 E0", "zero-rom 1 encoder_offset=1244" },
    { "3E 19 01 07 5F 00 00 00 00 00 DC 04 E0", "zero-rom 1 [00 00 00 00 00 DC 04]" },
    { "3E 19 01 14 6C 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F 10 11 12 13 14 D2",
      "zero-rom 1 [01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F 10 11 12 13 14]" },
    /* An adapter's echo of a read carries no data, so it answers nothing. */
    { "3E 12 01 00 51", "unknown 1", TRUE },
  };
  const SbDialect *dialects[] = { &old_firmware, &new_firmware };

  for (guint i = 0; i < G_N_ELEMENTS (dialects); i++)
    {
      check_requests (dialects[i], both_ways);
      check_replies (dialects[i], both_ways);
      check_requests (dialects[i], requests);
      check_replies (dialects[i], replies);
    }
}

static void
test_old (void)
{
  static const Golden both_ways[] = {
    { "3E 31 01 06 76 64 64 28 1E 32 32 72", "write-ram 1 block=01 [64 64 28 1E 32 32]" },
    { "3E 32 01 06 77 64 64 28 1E 32 32 72", "write-rom 1 block=01 [64 64 28 1E 32 32]" },
    { "3E 34 01 04 77 10 27 00 00 37", "write-ram 1 block=02 [10 27 00 00]" },
    { "3E 91 01 02 D2 FF 3F 3E", "write-offset 1 encoder_offset=16383" },
  };
  static const Golden requests[] = {
    { "3E 30 01 00 6F", "read-ram 1 block=01" },
    { "3E 33 01 00 72", "read-ram 1 block=02" },
    { "3E A0 01 02 E1 18 FC 14", "power 1 effort=-1000" },
  };
  static const Golden replies[] = {
    { "3E 30 01 06 75 64 64 28 1E 32 32 72", "read-ram 1 block=01 [64 64 28 1E 32 32]" },
    { "3E 33 01 04 76 10 27 00 00 37", "read-ram 1 block=02 [10 27 00 00]" },
    { "3E 9A 01 07 E0 20 00 F0 00 00 00 08 18",
      "read-status 1 temperature_c=32 voltage_v=24 !over-temperature" },
    { "3E 9B 01 07 E1 20 00 09 01 00 00 00 2A", "clear-faults 1 temperature_c=32 voltage_v=26.5" },
  };

  check_requests (&old_firmware, both_ways);
  check_replies (&old_firmware, both_ways);
  check_requests (&old_firmware, requests);
  check_replies (&old_firmware, replies);
  g_assert_false (sb_dialect_can (&old_firmware, SB_OP_ZERO_RAM, 0));
  g_assert_false (sb_dialect_can (&old_firmware, SB_OP_WRITE_RAM, 0x97));
}

static void
test_new (void)
{
  static const Golden requests[] = {
    /* Seen going to an MS4015: speed Kp 50, Ki 20. */
    { "3E 42 01 07 88 97 32 00 14 00 00 00 DD", "write-ram 1 block=97 [32 00 14 00 00 00]" },

    { "3E 40 01 02 81 96 00 96", "read-ram 1 block=96" },
    { "3E 44 01 07 8A 9A C0 27 09 00 00 00 8A", "write-rom 1 block=9A [C0 27 09 00 00 00]" },
    { "3E 8C 01 01 CC 10 10", "read-brake 1" },
    { "3E 8C 01 01 CC 01 01", "set-brake 1 brake_released=1" },
    { "3E 93 01 00 D2", "clear-turns 1" },
    { "3E A5 01 04 E8 00 3F 7E 05 C2", "turn-to 1 turn_angle_deg=3599.99 reverse=0" },
    { "3E A6 01 08 ED 01 3F 7E 05 A0 8C 00 00 EF",
      "turn-to-capped 1 speed_cap_dps=360 turn_angle_deg=3599.99 reverse=1" },
  };
  static const Golden replies[] = {
    /* Seen: its answer. */
    { "3E 42 01 02 83 97 00 97", "write-ram 1 block=97 failed=0" },

    { "3E 44 01 02 85 9A 01 9B", "write-rom 1 block=9A failed=1" },
    { "3E 40 01 07 86 97 32 00 14 00 00 00 DD", "read-ram 1 block=97 [32 00 14 00 00 00]" },
    { "3E 8C 01 01 CC 00 00", "read-brake 1 brake_released=0" },
    { "3E 93 01 00 D2", "clear-turns 1" },
    { "3E 9A 01 07 E0 20 00 09 01 00 10 10 4A",
      "read-status 1 temperature_c=32 voltage_v=23.04 supply_current_a=0.01 off !over-current" },
  };
  SbMessage power = { .op = SB_OP_POWER, .motor_id = 1 };
  SbFrame frame;

  check_requests (&new_firmware, requests);
  check_replies (&new_firmware, replies);
  g_assert_false (sb_dialect_can (&new_firmware, SB_OP_WRITE_OFFSET, 0));
  sb_message_set (&power, SB_FIELD_EFFORT, 851);
  g_assert_false (sb_encode (&new_firmware, &power, &frame, NULL));
}

/* Runs an inquiry against a script of requests and their replies, "" for silence. */
static SbProbe
inquire (const char *probe_reply, const char *const *script)
{
  const SbIdentifier *identifier = sb_lk_rs485.identifier;
  SbFrame frame = frame_from_text (probe_reply);
  SbMessage reply;
  SbProbe probe;

  g_assert_true (sb_decode_reply (&identifier->dialect, &frame, &reply));
  sb_probe_start (&probe, identifier, NULL, &reply, &frame);
  for (; *script != NULL; script += 2)
    {
      g_assert_cmpint (probe.verdict, ==, SB_VERDICT_PENDING);
      g_assert_true (sb_encode (&probe.dialect, &probe.request, &frame, NULL));
      assert_frame (&frame, script[0]);
      frame = frame_from_text (script[1]);
      sb_probe_advance (&probe, sb_decode_reply (&probe.dialect, &frame, &reply) ? &reply : NULL,
                        &frame);
    }
  g_assert_cmpint (probe.verdict, ==, SB_VERDICT_MOTOR);
  return probe;
}

static void
test_identify_captured (void)
{
  /* The identity is the one seen, with the chip's serial number replaced. */
  static const char identity[] = "3E 12 01 3A 8B 44 47 34 30 52 37 00 00 00 00 00 00 00 00 00 00 "
                                 "00 00 00 00 4D 47 34 30 31 30 45 "
                                 "2D 69 31 30 00 00 00 00 00 00 00 00 00 53 45 52 49 41 4C 30 30 "
                                 "30 30 30 31 40 01 2C 01 ED 00 49";
  const char *script[] = { "3E 12 01 00 51", identity, "3E 40 01 02 81 96 00 96",
                           "3E 40 01 07 86 96 64 00 00 00 00 00 FA", NULL };
  SbProbe probe = inquire ("3E 9A 01 07 E0 20 00 09 01 00 00 00 2A", script);
  SbScales scales;

  g_assert_cmpstr (probe.identity.driver, ==, "DG40R7");
  g_assert_cmpstr (probe.identity.model, ==, "MG4010E-i10");
  g_assert_cmpstr (probe.identity.hardware, ==, "3.20");
  g_assert_cmpstr (probe.identity.firmware, ==, "2.37");
  g_assert_cmpfloat (probe.identity.ratio, ==, 10);
  g_assert_cmpuint (probe.dialect.traits, ==, new_firmware.traits);
  sb_dialect_get_scales (&probe.dialect, probe.identity.series, &scales);
  g_assert_cmpfloat_with_epsilon (-28 * scales.amps_per_count, -0.451, 0.0005);
  g_assert_false (scales.current_assumed);
}

static void
test_identify_old (void)
{
  static const char identity[] =
      "3E 12 01 2A 7B 44 FF 3C 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 4D 53 34 30 31 "
      "35 4D 53 34 30 31 35 4D 53 34 30 31 35 4D 53 0B 17 7F";
  const char *script[] = { "3E 12 01 00 51", identity, "3E 30 01 00 6F",
                           "3E 30 01 06 75 64 64 28 1E 32 32 72", NULL };
  SbProbe probe = inquire ("3E 9A 01 07 E0 20 00 F0 00 00 00 00 10", script);

  g_assert_cmpstr (probe.identity.driver, ==, "D?<");
  g_assert_cmpstr (probe.identity.model, ==, "MS4015MS4015MS4015MS");
  g_assert_cmpstr (probe.identity.hardware, ==, "1.1");
  g_assert_cmpstr (probe.identity.firmware, ==, "2.3");
  g_assert_cmpstr (sb_series_get_name (probe.identity.series), ==, "ms");
  g_assert_cmpuint (probe.dialect.traits, ==, old_firmware.traits | SB_LK_OLD_STATUS);
}

static void
test_identify_earliest (void)
{
  const char *script[] = { "3E 9A 01 00 D9", "", "3E 12 01 00 51", "", "3E 30 01 00 6F", "", NULL };
  SbProbe probe = inquire ("3E 90 01 02 D1 B2 32 E4", script);

  g_assert_true (sb_dialect_can (&probe.dialect, SB_OP_STOP, 0));
  g_assert_false (sb_dialect_can (&probe.dialect, SB_OP_READ_MOTION, 0));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/lk-rs485/common", test_common);
  g_test_add_func ("/lk-rs485/old", test_old);
  g_test_add_func ("/lk-rs485/new", test_new);
  g_test_add_func ("/lk-rs485/identify/captured", test_identify_captured);
  g_test_add_func ("/lk-rs485/identify/old", test_identify_old);
  g_test_add_func ("/lk-rs485/identify/earliest", test_identify_earliest);
  return g_test_run ();
}
