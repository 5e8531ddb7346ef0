#include "tests/core/rig.h"

static void
test_frames (void)
{
  static const char *const cases[][3] = {
    { "rmd-can", "speed.kp=60", "141: 31 00 64 00 3C 1E 32 32" },
    { "rmd-can", "ramp.speed=1000", "141: 34 00 00 00 E8 03 00 00" },
    { "lk-can", "speed.ki=300", "141: C1 0B 28 00 2C 01 00 00" },
    { "lk-can", "limit.speed=720,5", "141: C1 20 00 00 72 19 01 00" },
    { "lk-can", "limit.torque=5", "141: C1 1E 00 00 36 01 00 00" },
    { "lk-can", "limit.angle-min=-90", "141: C1 23 00 00 D8 DC FF FF" },
    /* Logged from an MS4015. */
    { "lk-rs485", "speed.kp=50 speed.ki=20", "3E 42 01 07 88 97 32 00 14 00 00 00 DD" },
    { "lk-rs485-old", "position.ki=7", "3E 31 01 06 76 64 07 28 1E 32 32 15" },
    { "haitai-rs485", "limit.position-speed=600", "01 57 03 01 E8 03" },
    { "haitai-rs485", "speed.kp=2.5",
      "01 0D 1A 01 C8 96 00 00 00 C0 3F 00 80 3B 45 00 00 20 40 00 00 80 3E 00 00 00 3E 28 5C" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (Rig) rig = rig_new_found (cases[i][0]);

      rig_set (rig, SB_STORE_RAM, cases[i][1]);
      assert_commands (rig, cases[i][2]);
      g_assert_cmpuint (sb_sim_motor_get_state (rig->motor).rom_writes, ==, 0);
    }
}

static void
test_two_edits_hold (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_found (kind);
  double factory_kp = sb_sim_motor_get_value (rig->motor, SB_SIM_ROM, "speed.kp");

  rig_set (rig, SB_STORE_RAM, "speed.kp=7");
  rig_reopen (rig);
  rig_set (rig, SB_STORE_RAM, "speed.ki=3");
  assert_stored (rig, SB_SIM_RAM, "speed.kp", 7);
  assert_stored (rig, SB_SIM_RAM, "speed.ki", 3);
  g_assert_cmpuint (rig_count_events (rig, SB_EVENT_WRITE), ==, 2);
  sb_sim_motor_power_cycle (rig->motor);
  assert_stored (rig, SB_SIM_RAM, "speed.kp", factory_kp);
}

static void
test_unreadable_ram (void)
{
  g_autoptr (Rig) rig = rig_new_found ("haitai-rs485");

  g_assert_cmpint (rig_get (rig, SB_STORE_RAM, "speed.kp").state, ==, SB_VALUE_UNREADABLE);
  g_assert_true (isnan (rig_get (rig, SB_STORE_RAM, "speed.kp").raw));
  rig_set (rig, SB_STORE_RAM, "limit.position-speed=600");
  rig_set (rig, SB_STORE_RAM, "speed.kp=7");
  assert_stored (rig, SB_SIM_RAM, "position.speed", 1000);
  g_assert_cmpint (rig_get (rig, SB_STORE_RAM, "speed.kp").state, ==, SB_VALUE_REMEMBERED);
  g_assert_cmpfloat (rig_get (rig, SB_STORE_ROM, "speed.kp").raw, ==, 4);

  rig_set (rig, SB_STORE_RAM, "limit.position-speed=300 speed.kp=8");
  assert_stored (rig, SB_SIM_RAM, "position.speed", 500);

  g_assert_true (sb_values_forget (rig->bus, 1, NULL));
  rig_set (rig, SB_STORE_RAM, "speed.ki=0.5");
  assert_stored (rig, SB_SIM_RAM, "speed.kp", 4);

  /* Another tool has saved since, which also replaced RAM. */
  sb_sim_motor_set_value (rig->motor, SB_SIM_ROM, "limit.power", 50);
  rig_set (rig, SB_STORE_RAM, "speed.kp=5");
  assert_stored (rig, SB_SIM_RAM, "limit.power", 50);
}

static void
test_refusals (void)
{
  static const char *const cases[][3] = {
    { "rmd-can", "speed.kp=256", "0 to 255" },
    { "rmd-can", "speed.kp=-1", "0 to 255" },
    { "rmd-can", "speed.kp=1.5", "whole numbers" },
    { "rmd-can", "speed.kd=1", "no parameter" },
    { "lk-can", "speed.kp=5 speed.kp=6", "twice" },
    { "lk-can", "speed.kp=5 limit.speed=nan", "not a finite number" },
    { "lk-can", "limit.speed=0.001", "rounded to 0" },
    { "lk-can", "limit.angle-min=10 limit.angle-max=5", "above the highest" },
    { "lk-can", "limit.angle-min=3600001", "above the highest" },
    { "lk-can", "bus.id=2", "cannot be set in RAM" },
    { "lk-can-alt", "limit.angle-min=0", "firmware has no" },
    { "lk-can-alt", "limit.angle-max=-5", "above the highest" },
    { "haitai-rs485", "speed.kp=1e39", "0 or more" },
    { "haitai-rs485", "threshold.current=3", "cannot be set in RAM" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (Rig) rig = rig_new_found (cases[i][0]);
      g_autoptr (GError) error = NULL;

      g_assert_null (rig_plan (rig, SB_STORE_RAM, cases[i][1], &error));
      g_assert_error (error, SB_ERROR, SB_ERROR_REFUSED);
      assert_contains (error->message, cases[i][2]);
      assert_commands (rig, "");
    }
}

static void
test_limits_never_cross (void)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-can");

  rig_set (rig, SB_STORE_RAM, "limit.angle-min=0 limit.angle-max=1");
  g_free (rig_take_commands (rig));
  rig_set (rig, SB_STORE_RAM, "limit.angle-min=2 limit.angle-max=2.55");
  assert_commands (rig, "141: C1 22 00 00 FF 00 00 00\n141: C1 23 00 00 C8 00 00 00");
  rig_set (rig, SB_STORE_RAM, "limit.angle-max=1 limit.angle-min=0");
  assert_commands (rig, "141: C1 23 00 00 00 00 00 00\n141: C1 22 00 00 64 00 00 00");
}

static void
test_units (void)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-rs485");

  sb_bus_set_profile (rig->bus, 1,
                      &(SbProfile){ .series = sb_series_find ("mf", NULL), .ratio = 10 });
  rig_set (rig, SB_STORE_RAM, "limit.speed=100 limit.torque=3.3 limit.angle-max=5000000");
  assert_stored (rig, SB_SIM_RAM, "limit.speed", 100000);
  assert_stored (rig, SB_SIM_RAM, "limit.torque", 410);
  assert_stored (rig, SB_SIM_RAM, "limit.angle-max", 5e9);
}

static void
test_ignored_write (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_found (kind);
  g_autoptr (SbPlan) plan = rig_plan (rig, SB_STORE_RAM, "speed.kp=60", NULL);
  g_autoptr (GError) error = NULL;

  sb_sim_motor_set_quirks (rig->motor, SB_SIM_IGNORES_WRITES);
  g_assert_false (sb_plan_run (plan, rig->bus, &error));
  assert_contains (error->message, "Not applied: speed.kp.");
  g_assert_cmpfloat (g_array_index (plan->changes, SbChange, 0).found, ==, 40);
  g_assert_cmpstr (g_array_index (rig->events, SbEvent, 0).result, ==, "failed");
}

static void
unplug_at_second_write (const SbFrame *frame, gpointer rig)
{
  if ((frame->flags & SB_FRAME_SENT) && frame->data[0] == 0xC1 && frame->data[1] == 0x0A)
    sb_sim_bench_unplug (((Rig *) rig)->bench);
}

static void
test_link_lost_half_way (void)
{
  static const SbObserver observer = { unplug_at_second_write };
  g_autoptr (Rig) rig = rig_new_found ("lk-can");
  g_autoptr (SbPlan) plan =
      rig_plan (rig, SB_STORE_RAM, "speed.kp=60 position.kp=50 current.kp=40", NULL);
  g_autoptr (GError) error = NULL;

  sb_bus_add_observer (rig->bus, &observer, rig);
  g_assert_false (sb_plan_run (plan, rig->bus, &error));
  assert_contains (error->message,
                   "Not applied: current.kp. Not confirmed: position.kp. Applied: speed.kp.");
}

static void
test_lossy_wire (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_found (kind);

  sb_sim_bench_set_reply_faults (rig->bench, &(SbSimReplyFaults){ .dropped = 0.2 });
  for (guint i = 1; i <= 100; i++)
    {
      g_autofree char *edit = g_strdup_printf ("speed.%s=%u", i % 2 ? "kp" : "ki", i);

      rig_set (rig, SB_STORE_RAM, edit);
      assert_stored (rig, SB_SIM_RAM, i % 2 ? "speed.kp" : "speed.ki", i);
      if (i > 1)
        assert_stored (rig, SB_SIM_RAM, i % 2 ? "speed.ki" : "speed.kp", i - 1);
    }
}

static void
answer_late (const SbFrame *frame, gpointer rig)
{
  static gboolean is_written;
  SbFrame old = frame_from_text ("181: C0 0B 28 00 1E 00 00 00");

  if (!(frame->flags & SB_FRAME_SENT))
    return;
  if (is_written && frame->data[0] == 0xC0)
    sb_sim_bench_inject (((Rig *) rig)->bench, &old);
  is_written = frame->data[0] == 0xC1;
}

static void
test_late_read_back (void)
{
  static const SbObserver observer = { answer_late };
  g_autoptr (Rig) rig = rig_new_found ("lk-can");

  sb_bus_add_observer (rig->bus, &observer, rig);
  rig_set (rig, SB_STORE_RAM, "speed.kp=60");
}

static void
test_lost_frame (void)
{
  static const struct
  {
    const char *kind;
    guint8 command;
    guint n_after_lost_reply; /* only RAM that cannot be read is sent again then */
  } cases[] = {
    { "rmd-can", 0x31, 1 },      { "lk-can", 0xC1, 1 },       { "lk-rs485", 0x42, 1 },
    { "lk-rs485-old", 0x31, 1 }, { "haitai-rs485", 0x0D, 2 },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (Rig) rig = rig_new_found (cases[i].kind);
      g_autoptr (SbPlan) plan = NULL;

      sb_sim_bench_lose (rig->bench, &(SbSimLoss){ SB_SIM_REPLY, 1, cases[i].command });
      rig_set (rig, SB_STORE_RAM, "speed.kp=7");
      g_assert_cmpuint (sb_sim_motor_get_state (rig->motor).commands, ==,
                        cases[i].n_after_lost_reply);
      sb_sim_bench_lose (rig->bench, &(SbSimLoss){ SB_SIM_REQUEST, 2, cases[i].command });
      rig_set (rig, SB_STORE_RAM, "speed.ki=3");
      assert_stored (rig, SB_SIM_RAM, "speed.kp", 7);
      assert_stored (rig, SB_SIM_RAM, "speed.ki", 3);

      plan = rig_plan (rig, SB_STORE_RAM, "speed.ki=4", NULL);
      sb_sim_bench_lose (rig->bench, &(SbSimLoss){ SB_SIM_REQUEST, 100, cases[i].command });
      g_assert_false (sb_plan_run (plan, rig->bus, NULL));
      g_assert_cmpuint (sb_sim_bench_clear_losses (rig->bench), ==, 94);
    }
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  g_test_add_func ("/ram/frames", test_frames);
  rig_add_for_kinds ("/ram/two-edits", "rmd-can lk-can lk-rs485 lk-rs485-old haitai-rs485",
                     test_two_edits_hold);
  g_test_add_func ("/ram/unreadable", test_unreadable_ram);
  g_test_add_func ("/ram/refusals", test_refusals);
  g_test_add_func ("/ram/limits-never-cross", test_limits_never_cross);
  g_test_add_func ("/ram/units", test_units);
  rig_add_for_kinds ("/ram/ignored", "rmd-can lk-can lk-rs485 lk-rs485-old", test_ignored_write);
  g_test_add_func ("/ram/link-lost", test_link_lost_half_way);
  rig_add_for_kinds ("/ram/lossy-wire", "rmd-can lk-can lk-rs485 lk-rs485-old haitai-rs485",
                     test_lossy_wire);
  g_test_add_func ("/ram/late-read-back", test_late_read_back);
  g_test_add_func ("/ram/lost-frame", test_lost_frame);
  return g_test_run ();
}
