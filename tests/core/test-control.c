#include "tests/core/rig.h"

#define KINDS "rmd-can lk-can lk-can-235 lk-rs485 lk-rs485-old haitai-rs485"

static SbSimState
get_state (const Rig *rig)
{
  return sb_sim_motor_get_state (rig->motor);
}

static void
test_frames (void)
{
  static const struct
  {
    const char *kind;
    SbMotion motion;
    const char *frames;
  } cases[] = {
    { "rmd-can", { SB_MODE_TORQUE, -1 }, "141: A1 00 00 00 C2 FF 00 00" },
    { "rmd-can", { SB_MODE_SPEED, 360 }, "141: A2 00 00 00 A0 8C 00 00" },
    { "rmd-can", { SB_MODE_TO, -90, 100 }, "141: A4 00 64 00 D8 DC FF FF" },
    { "rmd-can", { SB_MODE_TURN, 270, .reverse = TRUE }, "141: A4 00 1C 02 D8 DC FF FF" },
    /* With the envelope's 5 A as its torque cap. */
    { "lk-can", { SB_MODE_SPEED, 360 }, "141: A2 00 36 01 A0 8C 00 00" },
    { "lk-can", { SB_MODE_BY, 90 }, "141: A8 00 1C 02 28 23 00 00" },
    { "lk-rs485", { SB_MODE_TO, 90, 10 }, "3E A4 01 0C EF 28 23 00 00 00 00 00 00 E8 03 00 00 36" },
    { "lk-rs485-ms", { SB_MODE_POWER, 100 }, "3E A0 01 02 E1 64 00 64" },
    { "haitai-rs485", { SB_MODE_SPEED, -600 }, "01 54 02 18 FC" },
    { "haitai-rs485", { SB_MODE_POWER, 1000 }, "01 53 02 E8 03" },
    { "haitai-rs485", { SB_MODE_BY, 21.973, 600 }, "01 57 03 01 E8 03\n01 56 02 E8 03" },
    { "haitai-rs485", { SB_MODE_HOME }, "01 57 03 01 84 03\n01 51 00" },
    { "haitai-rs485", { SB_MODE_HOME_SHORTEST }, "01 57 03 01 84 03\n01 52 00" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (Rig) rig = rig_new_armed (cases[i].kind);

      rig_command (rig, cases[i].motion);
      assert_commands (rig, cases[i].frames);
    }
}

static void
go (Rig *rig, SbMotion motion, double expected_deg)
{
  g_autoptr (GError) error = NULL;

  rig_command (rig, motion);
  sb_control_await_arrival (rig->bus, 1, &error);
  g_assert_no_error (error);
  g_assert_cmpfloat_with_epsilon (get_state (rig).angle_deg, expected_deg, 0.5);
}

static void
test_positions (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_armed (kind);

  go (rig, (SbMotion){ SB_MODE_BY, 800 }, 800);
  go (rig, (SbMotion){ SB_MODE_BY, -30 }, 770);
  go (rig, (SbMotion){ SB_MODE_TURN, 40 }, 1120);
  go (rig, (SbMotion){ SB_MODE_TURN, 40, .reverse = TRUE }, 1120);
  go (rig, (SbMotion){ SB_MODE_TURN, 50, .reverse = TRUE }, 770);
  sb_bus_set_profile (rig->bus, 1, &(SbProfile){ .ratio = 6 });
  go (rig, (SbMotion){ SB_MODE_TO, -10 }, -60);
  go (rig, (SbMotion){ SB_MODE_TURN, 20 }, 120);
  g_assert_true (sb_control_finish (rig->bus));
  g_assert_false (get_state (rig).driven);
}

static void
test_position_speed_is_given_back (void)
{
  g_autoptr (Rig) rig = rig_new_armed ("haitai-rs485");

  go (rig, (SbMotion){ SB_MODE_TO, 90, 60 }, 90);
  go (rig, (SbMotion){ SB_MODE_TO, 0, 120 }, 0);
  assert_stored (rig, SB_SIM_RAM, "position.speed", 200);
  g_assert_true (sb_control_finish (rig->bus));
  assert_stored (rig, SB_SIM_RAM, "position.speed", 3000);
}

static void
test_needs_arming (void)
{
  g_autoptr (Rig) rig = rig_new ("1:lk-can 2:lk-can");
  const SbMotion motion = { SB_MODE_SPEED, 100 };

  rig_find_all (rig);
  g_assert_false (sb_control_command (rig->bus, 1, &motion, NULL, NULL));
  assert_commands (rig, "");
  g_assert_true (sb_control_arm (rig->bus, 1, NULL));
  g_assert_false (sb_control_command (rig->bus, 2, &motion, NULL, NULL));
  rig_command (rig, motion);

  g_assert_true (sb_control_arm (rig->bus, 2, NULL));
  g_assert_false (sb_bus_get_motor (rig->bus, 1)->device.armed);
  g_assert_false (get_state (rig).driven);
  sb_bus_request_stop (rig->bus);
  g_assert_false (sb_control_command (rig->bus, 2, &motion, NULL, NULL));
  g_assert_cmpuint (sb_control_get_armed (rig->bus), ==, 0);
  g_assert_false (sb_sim_motor_get_state (sb_sim_bench_get_motor (rig->bench, 2)).driven);
}

static void
test_wakes_and_never_resumes (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_armed (kind);

  rig_command (rig, (SbMotion){ SB_MODE_SPEED, 300 });
  g_assert_true (sb_control_finish (rig->bus));
  g_assert_true (sb_control_arm (rig->bus, 1, NULL));
  if (sb_motor_has_switch (sb_bus_get_motor (rig->bus, 1), SB_SWITCH_ENABLE))
    g_assert_true (sb_control_switch (rig->bus, 1, SB_SWITCH_ENABLE, NULL));
  rig_run (rig, SECOND);
  g_assert_false (get_state (rig).driven);

  g_assert_true (sb_control_switch (rig->bus, 1, SB_SWITCH_OFF, NULL));
  g_assert_cmpuint (sb_control_get_armed (rig->bus), ==, 0);
  g_assert_true (sb_control_arm (rig->bus, 1, NULL));
  rig_command (rig, (SbMotion){ SB_MODE_SPEED, -200 });
  rig_run (rig, SECOND);
  g_assert_cmpfloat_with_epsilon (get_state (rig).speed_dps, -200, 10);
}

static void
test_jog (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_armed (kind);

  /* The second press comes while the first is still being stopped. */
  for (guint i = 0; i < 2; i++)
    {
      rig_command (rig, (SbMotion){ SB_MODE_SPEED, i == 0 ? 500 : -500 });
      rig_run (rig, SECOND);
      g_assert_cmpfloat_with_epsilon (fabs (get_state (rig).speed_dps), 500, 10);
      sb_control_release (rig->bus, 1);
      rig_run (rig, 41 * MS);
      g_assert_false (get_state (rig).driven);
    }
  g_assert_true (sb_bus_await_stop (rig->bus));
  g_assert_true (sb_bus_get_motor (rig->bus, 1)->device.armed);
}

static void
test_finish_leaves_others_alone (void)
{
  g_autoptr (Rig) rig = rig_new ("1:lk-can 2:lk-can");
  SbSimMotor *other = sb_sim_bench_get_motor (rig->bench, 2);

  sb_sim_motor_spin (other, 100);
  rig_find_all (rig);
  g_assert_true (sb_control_arm (rig->bus, 1, NULL));
  rig_command (rig, (SbMotion){ SB_MODE_SPEED, 100 });
  g_assert_true (sb_control_finish (rig->bus));
  g_assert_false (get_state (rig).driven);
  g_assert_cmpuint (sb_sim_motor_get_state (other).commands, ==, 0);
}

static void
test_relative_move_is_not_resent (void)
{
  for (SbSimDirection lost = SB_SIM_REPLY; lost <= SB_SIM_REQUEST; lost++)
    {
      g_autoptr (Rig) rig = rig_new_armed ("lk-can");

      sb_sim_bench_lose (rig->bench, &(SbSimLoss){ lost, 1, 0xA8 });
      go (rig, (SbMotion){ SB_MODE_BY, 90 }, 90);
      assert_commands (rig, "141: A8 00 1C 02 28 23 00 00\n141: A4 00 1C 02 28 23 00 00");
    }
}

static void
test_unanswered_command (void)
{
  g_autoptr (Rig) rig = rig_new_armed ("lk-can");

  sb_sim_bench_lose (rig->bench, &(SbSimLoss){ SB_SIM_REPLY, 100, 0xA2 });
  g_assert_false (sb_control_command (rig->bus, 1, &(SbMotion){ SB_MODE_SPEED, 100 }, NULL, NULL));
  g_assert_true (sb_control_finish (rig->bus));
  g_assert_false (get_state (rig).driven);
}

static void
test_link_loss (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_armed (kind);
  g_autoptr (GArray) log = NULL;
  const SbFrame *first;

  rig_command (rig, (SbMotion){ SB_MODE_SPEED, 300 });
  sb_sim_bench_unplug (rig->bench);
  g_assert_false (sb_control_wait (rig->bus, 1, SECOND, NULL));
  rig_run (rig, SECOND);
  g_assert_cmpint (sb_bus_get_motor (rig->bus, 1)->device.state, ==, SB_DEVICE_ALARM);
  g_free (rig_take_commands (rig));

  sb_bus_set_rate (rig->bus, 100);
  sb_sim_bench_replug (rig->bench);
  rig_run (rig, 2 * SECOND);
  log = sb_sim_bench_take_log (rig->bench);
  first = &g_array_index (log, SbFrame, 0);
  g_assert_cmphex (first->data[first->can_id != 0   ? 0
                               : first->length == 5 ? 1
                                                    : 3],
                   ==, strstr (kind, "haitai") != NULL ? 0x50 : 0x81);
  g_assert_false (get_state (rig).driven);
  g_assert_false (sb_bus_get_motor (rig->bus, 1)->device.armed);
}

static void
test_brake (void)
{
  g_autoptr (Rig) rig = rig_new_armed ("lk-can");

  g_assert_true (sb_control_switch (rig->bus, 1, SB_SWITCH_RELEASE_BRAKE, NULL));
  assert_commands (rig, "141: 8C 01 00 00 00 00 00 00\n141: 8C 10 00 00 00 00 00 00");
  rig_command (rig, (SbMotion){ SB_MODE_SPEED, 100 });
  g_assert_false (sb_control_switch (rig->bus, 1, SB_SWITCH_APPLY_BRAKE, NULL));
}

static void
test_enable_keeps_a_load (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_found (kind);

  sb_sim_motor_spin (rig->motor, 0);
  sb_sim_motor_turn (rig->motor, 800);
  g_assert_true (sb_control_switch (rig->bus, 1, SB_SWITCH_ENABLE, NULL));
  g_assert_true (get_state (rig).driven);
  g_assert_cmpfloat_with_epsilon (get_state (rig).angle_deg, 800, 1);
}

static void
test_position_speed_outlasts_loss (void)
{
  for (guint n_lost = 1; n_lost <= 100; n_lost *= 10)
    {
      g_autoptr (Rig) rig = rig_new_armed ("haitai-rs485");
      gboolean is_back;

      go (rig, (SbMotion){ SB_MODE_TO, 30, 60 }, 30);
      sb_sim_bench_lose (rig->bench, &(SbSimLoss){ SB_SIM_REQUEST, n_lost, 0x57 });
      g_assert_true (sb_control_finish (rig->bus));
      is_back = sb_sim_motor_get_value (rig->motor, SB_SIM_RAM, "position.speed") == 3000;
      g_assert_cmpint (is_back, ==, n_lost < 100);
      g_assert_cmpint (sb_control_owes_setting (rig->bus, 1), ==, !is_back);
      g_assert_cmpuint (rig_count_events (rig, SB_EVENT_WARNING), ==, !is_back);
    }
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  g_test_add_func ("/drive/frames", test_frames);
  rig_add_for_kinds ("/drive/positions", KINDS, test_positions);
  g_test_add_func ("/drive/position-speed", test_position_speed_is_given_back);
  g_test_add_func ("/drive/arming", test_needs_arming);
  rig_add_for_kinds ("/drive/wakes", KINDS, test_wakes_and_never_resumes);
  rig_add_for_kinds ("/drive/jog", KINDS, test_jog);
  g_test_add_func ("/drive/finish", test_finish_leaves_others_alone);
  g_test_add_func ("/drive/unanswered", test_unanswered_command);
  g_test_add_func ("/drive/relative-once", test_relative_move_is_not_resent);
  rig_add_for_kinds ("/drive/link-loss", KINDS, test_link_loss);
  g_test_add_func ("/drive/brake", test_brake);
  rig_add_for_kinds ("/drive/enable", "rmd-can lk-can lk-can-235 lk-rs485 lk-rs485-old",
                     test_enable_keeps_a_load);
  g_test_add_func ("/drive/position-speed-lost", test_position_speed_outlasts_loss);
  return g_test_run ();
}
