/* The state machine alone. */
#include "app/core/model/device.h"

#define DEPTH 6

/* Every sequence of inputs up to that length. */
static void
explore (const SbDevice *device, guint depth)
{
  for (SbDeviceInput input = 0; depth > 0 && input <= SB_INPUT_REST; input++)
    {
      SbDevice next = *device;
      gboolean took = sb_device_apply (&next, input);

      if (!took)
        {
          g_assert_cmpmem (&next, sizeof next, device, sizeof next);
          continue;
        }
      if (input != SB_INPUT_REST)
        {
          g_assert_true (next.driven || !device->driven);
          g_assert_true (next.state == SB_DEVICE_ALARM || device->state != SB_DEVICE_ALARM);
          g_assert_true (next.state >= SB_DEVICE_MOVING || !sb_device_is_halting (device));
        }
      g_assert_true (next.armed || !sb_device_is_commanded (&next));
      g_assert_true (next.state > SB_DEVICE_ARMED || !next.driven);
      g_assert_false (next.armed && next.state == SB_DEVICE_ALARM);
      explore (&next, depth - 1);
    }
}

static void
test_only_rest_ends_a_stop (void)
{
  explore (&(SbDevice){ 0 }, DEPTH);
}

static void
test_jog (void)
{
  static const struct
  {
    SbDeviceInput input;
    SbDeviceState state;
  } steps[] = {
    { SB_INPUT_COMMAND, SB_DEVICE_IDLE },    { SB_INPUT_ARM, SB_DEVICE_ARMED },
    { SB_INPUT_COMMAND, SB_DEVICE_MOVING },  { SB_INPUT_ARRIVAL, SB_DEVICE_HOLDING },
    { SB_INPUT_DISARM, SB_DEVICE_HOLDING },  { SB_INPUT_STOP, SB_DEVICE_STOPPING },
    { SB_INPUT_REST, SB_DEVICE_ARMED },      { SB_INPUT_STOP, SB_DEVICE_STOPPING },
    { SB_INPUT_DISARM, SB_DEVICE_STOPPING }, { SB_INPUT_COMMAND, SB_DEVICE_STOPPING },
    { SB_INPUT_ALARM, SB_DEVICE_ALARM },     { SB_INPUT_ARM, SB_DEVICE_ALARM },
    { SB_INPUT_REST, SB_DEVICE_IDLE },
  };
  SbDevice device = { 0 };

  for (guint i = 0; i < G_N_ELEMENTS (steps); i++)
    {
      sb_device_apply (&device, steps[i].input);
      g_assert_cmpint (device.state, ==, steps[i].state);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/device/only-rest", test_only_rest_ends_a_stop);
  g_test_add_func ("/device/jog", test_jog);
  return g_test_run ();
}
