#include "proto/link/slcan-codec.h"
#include "tests/support/frames.h"

static void
test_lines (void)
{
  static const struct
  {
    const char *line;
    SbFrame frame;
  } cases[] = {
    { "t14189A24081300000000\r",
      { .can_id = 0x141, .length = 8, .data = { 0x9A, 0x24, 0x08, 0x13 } } },
    { "t7FF0\r", { .can_id = 0x7FF } },
    { "T1ABCDEF02F00D\r",
      { .can_id = 0x1ABCDEF0, .flags = SB_FRAME_EXTENDED, .length = 2, .data = { 0xF0, 0x0D } } },
    { "r0018\r", { .can_id = 1, .flags = SB_FRAME_REMOTE, .length = 8 } },
    { "R000001412\r",
      { .can_id = 0x141, .flags = SB_FRAME_EXTENDED | SB_FRAME_REMOTE, .length = 2 } },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      char line[SB_SLCAN_LINE_MAX];
      gsize length = sb_slcan_encode (&cases[i].frame, line);
      SbFrame frame;

      g_assert_cmpmem (line, length, cases[i].line, strlen (cases[i].line));
      g_assert_true (sb_slcan_decode (cases[i].line, length - 1, &frame));
      g_assert_true (sb_frame_equal (&frame, &cases[i].frame));
    }
}

static void
test_invalid (void)
{
  static const char *const lines[] = {
    "",        "z",         "Z",        "V1013",   "t",          "t141",
    "t1412AA", "t1411AAB",  "t1411AG",  "t8001AA", "T200000000", "t1419000000000000000000",
    "x1411AA", "t1411AA12", "t141 1AA", "r1411AA",
  };
  SbFrame frame;

  for (gsize i = 0; i < G_N_ELEMENTS (lines); i++)
    g_assert_false (sb_slcan_decode (lines[i], strlen (lines[i]), &frame));
}

static void
assert_reads (const char *input, const char *expected)
{
  g_autoptr (GString) found = g_string_new (NULL);
  SbSlcanReader reader = { 0 };
  SbFrame frame;

  for (const char *c = input; *c != '\0'; c++)
    if (sb_slcan_reader_push (&reader, *c, &frame))
      {
        g_autofree char *text = frame_to_text (&frame);

        g_string_append_printf (found, "[%s]", text);
      }
  g_assert_cmpstr (found->str, ==, expected);
}

static void
test_dialects (void)
{
  assert_reads ("\r\a\r\rz\rt1411AA\r\at1421BB\r", "[141: AA][142: BB]");
  assert_reads ("t14a2abCD\r\nt1421BB\r\n", "[14A: AB CD][142: BB]");
  assert_reads ("t1411AAEA5F\r", "[141: AA]");
  assert_reads ("T000001418010203040506070812345678\r", "[141: 01 02 03 04 05 06 07 08]");
}

static void
test_junk (void)
{
  assert_reads ("\xFF\x01 boot\r0813\rt1411AA\rt1421B", "[141: AA]");
  /* Neither the start nor the end of an overlong line is a frame. */
  assert_reads ("T0000014180102030405060708123456789\rt1421BB\r", "[142: BB]");
  assert_reads ("..................................t1411AA\rt1421BB\r", "[142: BB]");
}

static void
test_bitrates (void)
{
  g_assert_cmpint (sb_slcan_bitrate_digit (100000), ==, '3');
  g_assert_cmpint (sb_slcan_bitrate_digit (125000), ==, '4');
  g_assert_cmpint (sb_slcan_bitrate_digit (250000), ==, '5');
  g_assert_cmpint (sb_slcan_bitrate_digit (500000), ==, '6');
  g_assert_cmpint (sb_slcan_bitrate_digit (1000000), ==, '8');
  g_assert_cmpint (sb_slcan_bitrate_digit (800000), ==, '\0');
  g_assert_cmpint (sb_slcan_bitrate_digit (0), ==, '\0');
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/slcan-codec/lines", test_lines);
  g_test_add_func ("/slcan-codec/invalid", test_invalid);
  g_test_add_func ("/slcan-codec/dialects", test_dialects);
  g_test_add_func ("/slcan-codec/junk", test_junk);
  g_test_add_func ("/slcan-codec/bitrates", test_bitrates);
  return g_test_run ();
}
