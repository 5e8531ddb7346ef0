#include "tests/link/support.h"

static void
test_valid (void)
{
  static const struct
  {
    const char *text;
    SbAddress address;
    SbMedium medium;
  } cases[] = {
    { "can:can0", { SB_LINK_SOCKETCAN, "can0", 0 }, SB_MEDIUM_CAN },
    { "can:arm-left@500000", { SB_LINK_SOCKETCAN, "arm-left", 500000 }, SB_MEDIUM_CAN },
    { "slcan:/dev/ttyACM0@1000000", { SB_LINK_SLCAN, "/dev/ttyACM0", 1000000 }, SB_MEDIUM_CAN },
    { "rs485:/dev/pts/3", { SB_LINK_RS485, "/dev/pts/3", 0 }, SB_MEDIUM_RS485 },
    { "rs485:/p/pci-0000:00:14.0-usb-0:1:1.0@4000000",
      { SB_LINK_RS485, "/p/pci-0000:00:14.0-usb-0:1:1.0", 4000000 },
      SB_MEDIUM_RS485 },
    { "rs485:/p/soc@0-usb-0:1", { SB_LINK_RS485, "/p/soc@0-usb-0:1", 0 }, SB_MEDIUM_RS485 },
    { "rs485:/p/a@1@9600", { SB_LINK_RS485, "/p/a@1", 9600 }, SB_MEDIUM_RS485 },
    { "sim:can", { SB_LINK_SIM_CAN, "", 0 }, SB_MEDIUM_CAN },
    { "sim:rs485@9600", { SB_LINK_SIM_RS485, "", 9600 }, SB_MEDIUM_RS485 },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *text = NULL;
      SbAddress address;

      g_assert_true (sb_address_parse (&address, cases[i].text, NULL));
      g_assert_cmpint (address.kind, ==, cases[i].address.kind);
      g_assert_cmpstr (address.device, ==, cases[i].address.device);
      g_assert_cmpuint (address.bitrate, ==, cases[i].address.bitrate);
      g_assert_cmpint (sb_address_get_medium (&address), ==, cases[i].medium);
      g_assert_cmpint (sb_address_is_simulated (&address), ==, address.device[0] == '\0');
      text = sb_address_to_string (&address);
      g_assert_cmpstr (text, ==, cases[i].text);
    }
}

static void
assert_refused (const char *text, const char *pattern)
{
  g_autoptr (GError) error = NULL;
  SbAddress address;

  g_assert_false (sb_address_parse (&address, text, &error));
  assert_message (error, SB_ERROR_REFUSED, pattern);
}

static void
test_bad_names (void)
{
  static const char *const names[] = {
    "",           "can0",      "/dev/ttyUSB0", "can:",       "rs485:@9600",
    "sim:",       "sim:canal", "can:/dev/tty", "rs485:a\nb", "can:sixteen-letters0",
    "rs485:\xff",
  };
  g_autofree char *path = g_strnfill (256, 'x');
  g_autofree char *overlong = g_strconcat ("rs485:", path, NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (names); i++)
    assert_refused (names[i], "*not a bus name*can:*slcan:*rs485:*sim:can*");
  assert_refused (overlong, "*not a bus name*");
}

static void
test_bad_rates (void)
{
  static const char *const names[] = {
    "can:can0@",     "can:can0@0",     "can:can0@500",    "can:can0@2000000",    "can:can0@500k",
    "rs485:/a@fast", "rs485:/a@-9600", "rs485:/a@9600\n", "rs485:/a@4294976896",
  };

  for (gsize i = 0; i < G_N_ELEMENTS (names); i++)
    assert_refused (names[i], "*not a bit rate*as in @*");
}

static void
test_bitrates (void)
{
  g_autofree char *mega = sb_medium_format_bitrate (SB_MEDIUM_CAN, 1000000);
  g_autofree char *kilo = sb_medium_format_bitrate (SB_MEDIUM_CAN, 125000);
  g_autofree char *baud = sb_medium_format_bitrate (SB_MEDIUM_RS485, 115200);

  g_assert_cmpstr (mega, ==, "1 Mbit/s");
  g_assert_cmpstr (kilo, ==, "125 kbit/s");
  g_assert_cmpstr (baud, ==, "115200 baud");
  g_assert_cmpuint (sb_medium_get_default_bitrate (SB_MEDIUM_CAN), ==, 1000000);
  g_assert_true (sb_is_usual_can_bitrate (100000));
  g_assert_cmpuint (sb_medium_get_default_bitrate (SB_MEDIUM_RS485), ==, 115200);
  g_assert_false (sb_is_usual_can_bitrate (115200));
  g_assert_true (sb_bitrates_agree (115200, 115384));
  g_assert_false (sb_bitrates_agree (921600, 1000000));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/address/valid", test_valid);
  g_test_add_func ("/address/bad-names", test_bad_names);
  g_test_add_func ("/address/bad-rates", test_bad_rates);
  g_test_add_func ("/address/bitrates", test_bitrates);
  return g_test_run ();
}
