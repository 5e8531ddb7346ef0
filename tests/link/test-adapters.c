/* What holds on any machine. A known set of adapters is listed in tests/kernel. */
#include "proto/link/adapters.h"

static void
test_list (void)
{
  g_autoptr (GPtrArray) adapters = sb_adapters_list ();

  for (guint i = 0; i < adapters->len; i++)
    {
      const SbAdapter *adapter = adapters->pdata[i];
      g_autofree char *name = sb_address_to_string (&adapter->address);
      SbAddress parsed;

      g_assert_true (sb_address_parse (&parsed, name, NULL));
      g_assert_cmpstr (parsed.device, ==, adapter->address.device);
      g_assert_cmpstr (parsed.device, !=, "lo");
      g_assert_cmpstr (parsed.device, !=, "/dev/tty");
      g_assert_true (g_utf8_validate (adapter->description, -1, NULL));
    }
}

static void
test_known_can_adapters (void)
{
  g_assert_true (sb_adapter_is_slcan (0x16D0, 0x117E, NULL));
  g_assert_true (sb_adapter_is_slcan (0x0403, 0x6001, "CANUSB"));
  g_assert_false (sb_adapter_is_slcan (0x0403, 0x6001, "FT232R USB UART"));
  g_assert_false (sb_adapter_is_slcan (0, 0, NULL));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/adapters/list", test_list);
  g_test_add_func ("/adapters/known-can-adapters", test_known_can_adapters);
  return g_test_run ();
}
