/* No reply of a real Haitai motor is public: these frames are laid out by the manual. */
#include "proto/haitai/haitai.h"
#include "proto/lk/lk.h"
#include "tests/proto/golden.h"

#define BLOCK "01 22 82 00 00 00 00 3F 00 80 3B 45 00 00 20 40 CD CC CC 3D 00 00 00 00 1E 5C"

static const SbDialect haitai = { &sb_haitai_rs485 };

static void
test_requests (void)
{
  static const Golden rows[] = {
    /* The manual's example: 1000 counts. */
    { "3E 00 01 56 02 E8 03 47 4A", "move-by 1 angle_deg=21.97265625" },

    { "3E 3B 20 0A 00 07 8B", "read-identity 32 #59" },
    { "3E 00 01 0B 00 5B 35", "read-all 1" },
    { "3E 00 01 0C 00 59 05", "read-rom 1 block=01" },
    { "3E 00 01 0D 1A " BLOCK " 2A 08", "write-ram 1 block=01 [" BLOCK "]" },
    { "3E 00 01 0E 1A " BLOCK " 2C C8", "write-rom 1 block=01 [" BLOCK "]" },
    { "3E 00 01 0F 00 59 F5", "factory-reset 1 block=01" },
    { "3E 00 01 20 00 45 C5", "calibrate 1" },
    { "3E 00 01 21 00 44 55", "zero-rom 1" },
    { "3E 00 01 2F 00 40 35", "read-motion 1" },
    { "3E 00 01 40 00 6D C5", "read-status 1" },
    { "3E 00 01 41 00 6C 55", "clear-faults 1" },
    { "3E 00 01 50 00 60 05", "off 1" },
    { "3E 00 01 51 00 61 95", "home 1" },
    { "3E 00 01 52 00 61 65", "home-shortest 1" },
    { "3E 00 01 53 02 00 80 48 27", "power 1 effort=-32768" },
    { "3E 00 01 54 02 A8 FD F6 B2", "speed 1 speed_dps=-360" },
    { "3E 00 01 55 04 00 C0 FF FF FE 18", "move-to 1 angle_deg=-360" },
    { "3E 00 01 57 03 00 00 00 B6 CA", "read-ram 1 block=02" },
    { "3E 00 01 57 03 01 B8 0B D4 CD", "write-ram 1 block=02 [B8 0B]" },
  };

  check_requests (&haitai, rows);
}

static void
test_replies (void)
{
  static const Golden rows[] = {
    { "3C 05 01 0B 0D 00 10 00 50 00 00 58 02 78 0A 4B 00 03 A1 EF",
      "read-all 1 #5 temperature_c=30 voltage_v=24 supply_current_a=0.3 speed_dps=360 "
      "angle_deg=450 encoder=4096 on" },
    { "3C 00 01 0A 14 01 02 23 03 04 01 01 02 03 04 05 06 07 08 09 0A 0B 0C 23 10 ED 33",
      "read-identity 1 [01 02 23 03 04 01 01 02 03 04 05 06 07 08 09 0A 0B 0C 23 10]" },
    { "3C 00 01 0C 1A " BLOCK " 08 49", "read-rom 1 block=01 [" BLOCK "]" },
    { "3C 00 01 0D 1A " BLOCK " 0B C9", "write-ram 1 block=01 [" BLOCK "]" },
    { "3C 00 01 0E 1A " BLOCK " 0D 09", "write-rom 1 block=01 [" BLOCK "]" },
    { "3C 00 01 0F 1A " BLOCK " 0E 89", "factory-reset 1 block=01 [" BLOCK "]" },
    { "3C 00 01 20 00 3C 05", "calibrate 1" },
    { "3C 00 01 21 03 DC 04 01 FC 22", "zero-rom 1 encoder_raw=1244 succeeded=1" },
    { "3C 00 01 40 05 82 22 FA 07 00 60 FD",
      "read-status 1 temperature_c=100 voltage_v=26 supply_current_a=1.02 off !over-temperature "
      "!over-current !voltage" },
    { "3C 00 01 41 05 78 00 4B 08 05 37 85",
      "clear-faults 1 temperature_c=30 voltage_v=24 supply_current_a=0 on !undocumented" },
    { "3C 00 01 2F 08 00 30 00 F0 FF FF A8 FD CF C2",
      "read-motion 1 speed_dps=-360 angle_deg=-90 encoder=12288" },
    { "3C 00 01 50 08 00 30 00 F0 FF FF A8 FD FD D9",
      "off 1 speed_dps=-360 angle_deg=-90 encoder=12288" },
    { "3C 00 01 51 08 00 30 00 F0 FF FF A8 FD AC 1C",
      "home 1 speed_dps=-360 angle_deg=-90 encoder=12288" },
    { "3C 00 01 52 08 00 30 00 F0 FF FF A8 FD 5C 13",
      "home-shortest 1 speed_dps=-360 angle_deg=-90 encoder=12288" },
    { "3C 00 01 53 08 00 30 00 F0 FF FF A8 FD 0D D6",
      "power 1 speed_dps=-360 angle_deg=-90 encoder=12288" },
    { "3C 00 01 54 08 00 30 00 F0 FF FF A8 FD BC 0C",
      "speed 1 speed_dps=-360 angle_deg=-90 encoder=12288" },
    { "3C 00 01 55 08 00 30 00 F0 FF FF A8 FD ED C9",
      "move-to 1 speed_dps=-360 angle_deg=-90 encoder=12288" },
    { "3C 00 01 56 08 00 30 00 F0 FF FF A8 FD 1D C6",
      "move-by 1 speed_dps=-360 angle_deg=-90 encoder=12288" },
    { "3C 00 01 57 02 B8 0B 58 B0", "read-ram 1 block=02 [B8 0B]" },
  };

  check_replies (&haitai, rows);
}

/* No request that can be encoded may pass an LK motor's header check. */
static void
test_harmless_to_lk (void)
{
  guint n_encoded = 0;

  for (SbOp op = SB_OP_READ_IDENTITY; op <= SB_OP_WRITE_OFFSET; op++)
    for (guint id = sb_haitai_rs485.ids.min; id <= sb_haitai_rs485.ids.max; id++)
      for (guint sequence = 0; sequence <= G_MAXUINT8; sequence++)
        {
          SbMessage message = { .op = op,
                                .motor_id = id,
                                .sequence = sequence,
                                .present = G_MAXUINT32,
                                .payload_length = 26 };
          SbFrame frame;

          message.block = sb_dialect_can (&haitai, op, 0) ? 0 : HAITAI_BLOCK_SYSTEM;
          if (!sb_encode (&haitai, &message, &frame, NULL))
            continue;
          n_encoded++;
          g_assert_cmpint (sb_lk_rs485.measure (frame.data, 5), ==, SB_MEASURE_INVALID);
        }
  g_assert_cmpuint (n_encoded, ==, 18 * 32 * 60);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/haitai/requests", test_requests);
  g_test_add_func ("/haitai/replies", test_replies);
  g_test_add_func ("/haitai/harmless-to-lk", test_harmless_to_lk);
  return g_test_run ();
}
