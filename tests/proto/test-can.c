/* Frames marked "seen" were logged from real motors; the rest are laid out by the manuals. */
#include "proto/error.h"
#include "proto/lk/lk.h"
#include "tests/proto/golden.h"
#include "tests/support/frames.h"

#include <math.h>

static const SbDialect rmd = { &sb_rmd_can };
static const SbDialect lk = { &sb_lk_can };

static void
test_shared_requests (void)
{
  static const Golden rows[] = {
    { "141: 9A 00 00 00 00 00 00 00", "read-status 1" },
    { "160: 9B 00 00 00 00 00 00 00", "clear-faults 32" },
    { "142: 9C 00 00 00 00 00 00 00", "read-motion 2" },
    { "141: 9D 00 00 00 00 00 00 00", "read-phases 1" },
    { "141: 90 00 00 00 00 00 00 00", "read-encoder 1" },
    { "141: 92 00 00 00 00 00 00 00", "read-angle 1" },
    { "141: 94 00 00 00 00 00 00 00", "read-turn-angle 1" },
    { "141: 95 00 00 00 00 00 00 00", "zero-ram 1" },
    { "141: 19 00 00 00 00 00 00 00", "zero-rom 1" },
    { "141: 80 00 00 00 00 00 00 00", "off 1" },
    { "141: 81 00 00 00 00 00 00 00", "stop 1" },
    { "141: 88 00 00 00 00 00 00 00", "enable 1" },
    { "141: A1 00 00 00 9C FF 00 00", "torque 1 effort=-100" },
    { "141: A3 00 00 00 A0 8C 00 00", "move-to 1 angle_deg=360" },
    { "141: A4 00 68 01 60 73 FF FF", "move-to-capped 1 speed_cap_dps=360 angle_deg=-360" },
    { "141: A5 01 00 00 9F 8C 00 00", "turn-to 1 turn_angle_deg=359.99 reverse=1" },
    { "141: A6 00 F4 01 28 23 00 00",
      "turn-to-capped 1 speed_cap_dps=500 turn_angle_deg=90 reverse=0" },
  };

  check_requests (&rmd, rows);
  check_requests (&lk, rows);
}

static void
test_shared_replies (void)
{
  static const Golden rows[] = {
    { "141: 9C F6 9C FF 98 FE FF 3F",
      "read-motion 1 temperature_c=-10 effort=-100 speed_dps=-360 encoder=16383" },
    { "181: 9C 20 00 08 FF 7F FF FF",
      "read-motion 1 temperature_c=32 effort=2048 speed_dps=32767 encoder=65535", TRUE },
    { "141: A1 1E 64 00 0A 00 00 10",
      "torque 1 temperature_c=30 effort=100 speed_dps=10 encoder=4096" },
    { "141: A2 1E 64 00 0A 00 00 10",
      "speed 1 temperature_c=30 effort=100 speed_dps=10 encoder=4096" },
    { "141: A3 1E 64 00 0A 00 00 10",
      "move-to 1 temperature_c=30 effort=100 speed_dps=10 encoder=4096" },
    { "141: A4 1E 64 00 0A 00 00 10",
      "move-to-capped 1 temperature_c=30 effort=100 speed_dps=10 encoder=4096" },
    { "141: A5 1E 64 00 0A 00 00 10",
      "turn-to 1 temperature_c=30 effort=100 speed_dps=10 encoder=4096" },
    { "141: A6 1E 64 00 0A 00 00 10",
      "turn-to-capped 1 temperature_c=30 effort=100 speed_dps=10 encoder=4096" },
    { "141: 9D 1E 40 00 E0 FF DF FF",
      "read-phases 1 temperature_c=30 phase_a=64 phase_b=-32 phase_c=-33" },
    { "141: 90 00 25 19 01 1E DC 04",
      "read-encoder 1 encoder=6437 encoder_raw=7681 encoder_offset=1244" },
    { "141: 92 60 73 FF FF FF FF FF", "read-angle 1 angle_deg=-360" },
    { "141: 92 00 00 00 00 01 00 00", "read-angle 1 angle_deg=42949672.96" },
    { "141: 19 00 00 00 00 00 DC 04", "zero-rom 1 encoder_offset=1244" },
    { "141: 19 00 00 00 DC 04 00 00", "zero-rom 1 encoder_offset=1244", TRUE },
    { "141: 80 00 00 00 00 00 00 00", "off 1" },
    { "141: 81 00 00 00 00 00 00 00", "stop 1" },
    { "141: 88 00 00 00 00 00 00 00", "enable 1" },
    { "141: 95 00 00 00 00 00 00 00", "zero-ram 1" },
    /* Seen on an MG6010. */
    { "141: 9A 24 08 13 00 00 00 00",
      "read-status 1 temperature_c=36 voltage_v=48.72 supply_current_a=0 on", TRUE },
    { "141: 9A 20 00 F0 00 00 00 09",
      "read-status 1 temperature_c=32 voltage_v=24 !under-voltage !over-temperature" },
    { "141: 9B 20 00 F0 00 00 00 02",
      "clear-faults 1 temperature_c=32 voltage_v=24 !undocumented" },
    { "141: 9A 20 00 01 F0 00 00 00", "unknown 1 [20 00 01 F0 00 00 00] foreign", TRUE },
    /* Seen on a MyActuator X4. */
    { "241: B2 00 00 00 7A 1E B4 78", "unknown 1 [00 00 00 7A 1E B4 78] foreign", TRUE },
  };

  check_replies (&rmd, rows);
  check_replies (&lk, rows);
}

static void
test_rmd (void)
{
  static const Golden both_ways[] = {
    { "141: 31 00 64 64 28 1E 32 32", "write-ram 1 block=01 [64 64 28 1E 32 32]" },
    { "141: 32 00 64 64 28 1E 32 32", "write-rom 1 block=01 [64 64 28 1E 32 32]" },
    { "141: 34 00 00 00 10 27 00 00", "write-ram 1 block=02 [10 27 00 00]" },
    { "141: 91 00 00 00 00 00 FF 3F", "write-offset 1 encoder_offset=16383" },
  };
  static const Golden requests[] = {
    { "141: 30 00 00 00 00 00 00 00", "read-ram 1 block=01" },
    { "141: 33 00 00 00 00 00 00 00", "read-ram 1 block=02" },
    { "141: A2 00 00 00 60 73 FF FF", "speed 1 speed_dps=-360" },
    { "280: 64 00 9C FF D0 07 30 F8",
      "group-torque 0 effort=100 effort_2=-100 effort_3=2000 effort_4=-2000" },
    { "141: C0 0A 00 00 00 00 00 00", "unknown 1 [0A 00 00 00 00 00 00]", TRUE },
  };
  static const Golden replies[] = {
    /* Seen on an RMD-X. */
    { "141: 30 00 1E 00 1E 05 1E 05", "read-ram 1 block=01 [1E 00 1E 05 1E 05]" },
    { "141: 33 00 00 00 10 27 00 00", "read-ram 1 block=02 [10 27 00 00]" },
    { "141: 94 00 00 00 00 00 9F 8C", "read-turn-angle 1 turn_angle_deg=359.99" },
    /* Plausible in both layouts. */
    { "141: 9A 20 00 09 01 00 00 00", "read-status 1 temperature_c=32 voltage_v=26.5" },
  };

  check_requests (&rmd, both_ways);
  check_replies (&rmd, both_ways);
  check_requests (&rmd, requests);
  check_replies (&rmd, replies);
  g_assert_false (sb_dialect_can (&rmd, SB_OP_ZERO_RAM, 0));
  g_assert_false (sb_dialect_can (&rmd, SB_OP_MOVE_BY, 0));
}

static void
test_lk (void)
{
  static const SbDialect known = { &sb_lk_can, SB_LK_NEW_STATUS };
  static const Golden both_ways[] = {
    { "141: 8C 01 00 00 00 00 00 00", "set-brake 1 brake_released=1", TRUE },
    { "141: C1 0B 32 00 14 00 00 00", "write-ram 1 block=0B [32 00 14 00 00 00]" },
    { "141: 42 A4 32 00 14 00 00 00", "stage-rom 1 block=A4 [32 00 14 00 00 00]" },
    { "141: 42 05 B2 00 C0 27 09 00", "stage-rom 1 block=B2 [00 C0 27 09 00]" },
  };
  static const Golden requests[] = {
    { "141: 8C 10 00 00 00 00 00 00", "read-brake 1" },
    { "141: 8C 00 00 00 00 00 00 00", "set-brake 1 brake_released=0" },
    { "141: A0 00 00 00 AE FC 00 00", "power 1 effort=-850" },
    { "141: A2 00 F4 01 A0 8C 00 00", "speed 1 effort_cap=500 speed_dps=360" },
    { "141: A5 00 00 00 3F 7E 05 00", "turn-to 1 turn_angle_deg=3599.99 reverse=0" },
    { "141: A7 00 00 00 18 FC FF FF", "move-by 1 angle_deg=-10" },
    { "141: A8 00 5A 00 E8 03 00 00", "move-by-capped 1 speed_cap_dps=90 angle_deg=10" },
    { "141: 18 00 00 00 00 00 00 00", "calibrate 1" },
    { "141: C0 0A 00 00 00 00 00 00", "read-ram 1 block=0A" },
    { "141: 40 A0 00 00 00 00 00 00", "read-rom 1 block=A0" },
    { "141: 40 05 0A 00 00 00 00 00", "read-rom 1 block=0A" },
    { "141: 40 05 EC 00 00 00 00 00", "read-rom 1 block=EC" },
    { "141: 44 05 FA 00 00 00 00 00", "save-staged 1" },
    { "141: 07 00 00 00 00 00 00 00", "restart 1" },
  };
  static const Golden replies[] = {
    { "141: 9A 20 00 09 01 00 00 00",
      "read-status 1 temperature_c=32 voltage_v=23.04 supply_current_a=0.01 on" },
    { "141: 9A 20 60 09 9C FF 10 C2", "read-status 1 temperature_c=32 voltage_v=24 "
                                      "supply_current_a=-1 off !over-voltage !stall !input-lost" },
    /* The state bytes seen on an MHF5010, and its answer for a setting that it lacks. */
    { "141: 9A 20 60 09 00 00 20 00",
      "read-status 1 temperature_c=32 voltage_v=24 supply_current_a=0 off" },
    { "141: 9A 20 60 09 00 00 30 00",
      "read-status 1 temperature_c=32 voltage_v=24 supply_current_a=0 on" },
    { "141: 40 00 00 00 00 00 00 00", "read-rom 1 unknown-block", TRUE },
    { "141: 8C 01 00 00 00 00 00 00", "read-brake 1 brake_released=1" },
    { "141: A0 1E 18 FC 0A 00 00 10",
      "power 1 temperature_c=30 effort=-1000 speed_dps=10 encoder=4096" },
    { "141: A7 1E 64 00 0A 00 00 10",
      "move-by 1 temperature_c=30 effort=100 speed_dps=10 encoder=4096" },
    { "141: A8 1E 64 00 0A 00 00 10",
      "move-by-capped 1 temperature_c=30 effort=100 speed_dps=10 encoder=4096" },
    { "141: 18 39 30 00 00 E6 03 11",
      "calibrate 1 align_value=12345 align_ratio=998 phases_reversed=1 succeeded=1" },
    { "141: 18 00 00 00 00 F4 01 10",
      "calibrate 1 align_value=0 align_ratio=500 phases_reversed=1 succeeded=0" },
    { "141: 94 00 00 00 3F 7E 05 00", "read-turn-angle 1 turn_angle_deg=3599.99" },
    { "141: C0 20 00 00 C0 27 09 00", "read-ram 1 block=20 [00 00 C0 27 09 00]" },
    { "141: 40 A8 32 00 14 00 00 00", "read-rom 1 block=A8 [32 00 14 00 00 00]" },
    { "141: 40 05 0D 00 04 00 00 00", "read-rom 1 block=0D [00 04 00 00 00]" },
    { "141: 44 05 01 00 00 00 00 00", "save-staged 1 succeeded=1" },
    { "141: 44 05 00 00 00 00 00 00", "save-staged 1 succeeded=0" },
  };

  check_requests (&known, both_ways);
  check_golden (&known, TRUE, both_ways + 1, G_N_ELEMENTS (both_ways) - 1);
  check_requests (&known, requests);
  check_replies (&known, replies);
}

static void
assert_refused (const SbDialect *dialect, SbOp op, SbField field, double value)
{
  SbMessage message = { .op = op, .motor_id = 1 };
  g_autoptr (GError) error = NULL;
  SbFrame frame;

  for (SbField other = 0; other < SB_N_FIELDS; other++)
    sb_message_set (&message, other, 1);
  g_assert_true (sb_encode (dialect, &message, &frame, NULL));
  sb_message_set (&message, field, value);
  g_assert_false (sb_encode (dialect, &message, &frame, &error));
  g_assert_error (error, SB_ERROR, SB_ERROR_REFUSED);
}

static void
test_refusals (void)
{
  SbFrame frame;

  assert_refused (&rmd, SB_OP_TORQUE, SB_FIELD_EFFORT, 2001);
  assert_refused (&lk, SB_OP_TORQUE, SB_FIELD_EFFORT, -2049);
  assert_refused (&lk, SB_OP_POWER, SB_FIELD_EFFORT, 851);
  assert_refused (&lk, SB_OP_SPEED, SB_FIELD_EFFORT_CAP, 0);
  assert_refused (&lk, SB_OP_SPEED, SB_FIELD_SPEED_DPS, NAN);
  assert_refused (&lk, SB_OP_SPEED, SB_FIELD_SPEED_DPS, INFINITY);
  assert_refused (&lk, SB_OP_MOVE_TO, SB_FIELD_ANGLE_DEG, 21474836.48);
  assert_refused (&lk, SB_OP_MOVE_TO_CAPPED, SB_FIELD_SPEED_CAP_DPS, 0.4);
  assert_refused (&lk, SB_OP_MOVE_BY_CAPPED, SB_FIELD_SPEED_CAP_DPS, 65536);
  assert_refused (&rmd, SB_OP_TURN_TO, SB_FIELD_TURN_ANGLE_DEG, 360);

  /* A value that was never given is not sent as 0, nor an ID wrapped into another. */
  g_assert_false (sb_encode (&rmd, &(SbMessage){ .op = SB_OP_SPEED, .motor_id = 1 }, &frame, NULL));
  g_assert_false (
      sb_encode (&lk, &(SbMessage){ SB_OP_WRITE_RAM, .motor_id = 1, .block = 0x0A }, &frame, NULL));
  g_assert_false (sb_encode (&rmd, &(SbMessage){ .op = SB_OP_STOP, .motor_id = 0 }, &frame, NULL));
  g_assert_false (sb_encode (&rmd, &(SbMessage){ .op = SB_OP_STOP, .motor_id = 33 }, &frame, NULL));
}

static void
test_other_frames (void)
{
  const char *texts[] = { "140: 9C 00 00 00 00 00 00 00", "161: 9C 00 00 00 00 00 00 00",
                          "141: 9C 00 00 00 00 00 00", "280: 9C 00 00 00 00 00 00 00" };
  SbFrame frame;
  SbMessage message;

  for (guint i = 0; i < G_N_ELEMENTS (texts); i++)
    {
      frame = frame_from_text (texts[i]);
      g_assert_false (sb_decode_reply (&rmd, &frame, &message));
    }
  frame = frame_from_text ("141: 9C 20 00 00 00 00 00 00");
  frame.flags = SB_FRAME_EXTENDED;
  g_assert_false (sb_decode_reply (&lk, &frame, &message));
}

static gboolean
answers (const char *reply_text, const char *request_text)
{
  SbFrame reply_frame = frame_from_text (reply_text);
  SbFrame request_frame = frame_from_text (request_text);
  SbMessage reply;
  SbMessage request;

  g_assert_true (sb_decode_reply (&lk, &reply_frame, &reply));
  g_assert_true (sb_decode_request (&lk, &request_frame, &request));
  return sb_reply_answers (&reply, &request);
}

static void
test_matching (void)
{
  const char *request = "141: C0 0B 00 00 00 00 00 00";

  g_assert_true (answers ("141: C0 0B 01 00 00 00 00 00", request));
  g_assert_true (answers ("181: C0 0B 01 00 00 00 00 00", request));
  g_assert_false (answers ("142: C0 0B 01 00 00 00 00 00", request));
  g_assert_false (answers ("141: C0 0A 01 00 00 00 00 00", request));
  g_assert_false (answers ("141: C1 0B 01 00 00 00 00 00", request));
}

static void
test_scales (void)
{
  SbScales scales;

  sb_dialect_get_scales (&lk, sb_series_find ("mf", NULL), &scales);
  g_assert_cmpfloat (2048 * scales.amps_per_count, ==, 16.5);
  g_assert_false (scales.current_assumed);
  sb_dialect_get_scales (&lk, NULL, &scales);
  g_assert_cmpfloat (2048 * scales.amps_per_count, ==, 33);
  g_assert_true (scales.current_assumed);
  sb_dialect_get_scales (&lk, sb_series_find ("ms", NULL), &scales);
  g_assert_cmpint (scales.effort, ==, SB_EFFORT_POWER);
  g_assert_true (isnan (scales.amps_per_count));
  sb_dialect_get_scales (&rmd, sb_series_find ("mf", NULL), &scales);
  g_assert_cmpfloat (2048 * scales.amps_per_count, ==, 33);
  g_assert_cmpfloat (64 * scales.phase_amps_per_count, ==, 1);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/can/shared-requests", test_shared_requests);
  g_test_add_func ("/can/shared-replies", test_shared_replies);
  g_test_add_func ("/can/rmd", test_rmd);
  g_test_add_func ("/can/lk", test_lk);
  g_test_add_func ("/can/refusals", test_refusals);
  g_test_add_func ("/can/other-frames", test_other_frames);
  g_test_add_func ("/can/matching", test_matching);
  g_test_add_func ("/can/scales", test_scales);
  return g_test_run ();
}
