/* A position is known, or is not used. The joint is geared 10:1, with its encoder on the rotor. */
#include "tests/core/rig.h"

#include "app/core/inventory/position-file.h"
#include "app/core/safety/device-checks.h"

#include <glib/gstdio.h>

#define KINDS "rmd-can lk-can lk-can-235 lk-rs485 haitai-rs485"
#define RATIO 10

static void
fit (Rig *rig)
{
  sb_bus_set_profile (rig->bus, 1, &(SbProfile){ .ratio = RATIO });
  rig_set_bound (rig, SB_BOUND_TRAVEL_MAX, "100");
}

static void
begin_next_command (Rig *rig)
{
  rig_reopen (rig);
  fit (rig);
}

static double
get_joint_deg (const Rig *rig)
{
  return sb_sim_motor_get_state (rig->motor).shaft_deg / RATIO;
}

static gboolean
move (Rig *rig, SbMotion motion, GError **error)
{
  gboolean arrived = sb_control_arm (rig->bus, 1, error) &&
                     sb_control_command (rig->bus, 1, &motion, NULL, error) &&
                     sb_control_await_arrival (rig->bus, 1, error);

  g_assert_true (sb_control_finish (rig->bus));
  return arrived;
}

static void
assert_goes_to (Rig *rig, double joint_deg)
{
  g_autoptr (GError) error = NULL;

  move (rig, (SbMotion){ SB_MODE_TO, joint_deg }, &error);
  g_assert_no_error (error);
  g_assert_cmpfloat_with_epsilon (get_joint_deg (rig), joint_deg, 0.2);
}

static void
assert_unknown (Rig *rig)
{
  g_autoptr (GError) error = NULL;
  double joint_deg = get_joint_deg (rig);

  g_assert_false (move (rig, (SbMotion){ SB_MODE_TO, 50 }, &error));
  g_assert_error (error, SB_ERROR, SB_ERROR_REFUSED);
  assert_contains (error->message, "position is unknown");
  g_assert_cmpfloat (get_joint_deg (rig), ==, joint_deg);
}

static Rig *
start_at_90 (const char *kind)
{
  Rig *rig = rig_new_found (kind);

  fit (rig);
  assert_goes_to (rig, 90);
  return rig;
}

static void
test_off_is_carried_over (gconstpointer kind)
{
  g_autoptr (Rig) rig = start_at_90 (kind);

  for (guint i = 0; i < 3; i++)
    {
      begin_next_command (rig);
      g_assert_true (sb_control_switch (rig->bus, 1, SB_SWITCH_OFF, NULL));
      begin_next_command (rig);
      assert_goes_to (rig, i == 1 ? 10 : 90);
    }
}

static void
test_escalated_stop_is_carried_over (void)
{
  g_autoptr (Rig) rig = start_at_90 ("lk-can");

  sb_sim_motor_set_quirks (rig->motor, SB_SIM_IGNORES_STOP);
  g_assert_true (sb_control_arm (rig->bus, 1, NULL));
  rig_command (rig, (SbMotion){ SB_MODE_SPEED, -20 });
  rig_run (rig, 500 * MS);
  g_assert_true (sb_control_finish (rig->bus));
  g_assert_cmpuint (rig_count_events (rig, SB_EVENT_STOP_ESCALATED), ==, 1);
  sb_sim_motor_set_quirks (rig->motor, 0);
  begin_next_command (rig);
  assert_goes_to (rig, 90);
}

static void
test_power_cycle_between_commands (gconstpointer kind)
{
  g_autoptr (Rig) rig = start_at_90 (kind);

  begin_next_command (rig);
  sb_sim_motor_power_cycle (rig->motor);
  for (guint i = 0; i < 2; i++)
    {
      assert_unknown (rig);
      begin_next_command (rig);
    }
  g_assert_false (sb_bus_confirm_position (rig->bus, 1, 72, NULL));
  g_assert_false (sb_bus_confirm_position (rig->bus, 1, 90 + 360, NULL));
  assert_unknown (rig);
  g_assert_true (sb_bus_confirm_position (rig->bus, 1, 83, NULL));
  begin_next_command (rig);
  assert_goes_to (rig, 95);
}

static void
test_turned_by_hand_between_commands (gconstpointer kind)
{
  g_autoptr (Rig) rig = start_at_90 (kind);

  begin_next_command (rig);
  sb_sim_motor_turn (rig->motor, -400);
  assert_goes_to (rig, 20);
}

static void
test_pushed_while_unpowered (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_found (kind);

  fit (rig);
  assert_goes_to (rig, 10);
  begin_next_command (rig);
  sb_sim_motor_turn (rig->motor, 500);
  sb_sim_motor_power_cycle (rig->motor);
  assert_unknown (rig);
}

/* It even reads the same angle. */
static void
test_another_unit (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_found (kind);

  fit (rig);
  assert_goes_to (rig, 10);
  rig_close_bus (rig);
  sb_sim_motor_unplug (rig->motor);
  rig->motor = sb_sim_bench_add (rig->bench, 1, kind, NULL);
  sb_sim_motor_make_unique (rig->motor);
  sb_sim_motor_turn (rig->motor, 100 - sb_sim_motor_get_state (rig->motor).angle_deg);
  begin_next_command (rig);
  assert_unknown (rig);
}

static void
test_brown_out_in_a_move (gconstpointer kind)
{
  for (gint64 delay_us = 300 * MS; delay_us < 1600 * MS; delay_us += 200 * MS)
    {
      g_autoptr (Rig) rig = rig_new_found (kind);
      g_autofree char *path = sb_position_file_get_path (sb_bus_get_motor (rig->bus, 1)->key);

      fit (rig);
      rig_after (rig, delay_us, rig_brown_out);
      g_assert_false (move (rig, (SbMotion){ SB_MODE_TO, 85 }, NULL));
      begin_next_command (rig);
      if (move (rig, (SbMotion){ SB_MODE_TO, 85 }, NULL))
        g_assert_cmpfloat_with_epsilon (get_joint_deg (rig), 85, 0.2);
      else
        assert_unknown (rig);
      g_assert_cmpfloat (sb_sim_motor_get_state (rig->motor).overall.max_deg, <, 100 * RATIO);
      g_clear_pointer (&rig, rig_free);
      g_assert_cmpint (g_remove (path), ==, 0);
    }
}

static void
test_brown_out_at_rest_is_carried_over (gconstpointer kind)
{
  g_autoptr (Rig) rig = start_at_90 (kind);

  sb_bus_set_rate (rig->bus, 100);
  rig_after (rig, 100 * MS, rig_brown_out);
  rig_run (rig, SECOND);
  g_assert_cmpuint (rig_count_events (rig, SB_EVENT_RESTARTED), ==, 1);
  assert_goes_to (rig, 50);
}

/* It may have gone round unseen, although it reads as before. */
static void
test_long_power_cut (gconstpointer kind)
{
  g_autoptr (Rig) rig = start_at_90 (kind);

  sb_bus_set_rate (rig->bus, 100);
  sb_sim_motor_cut_power (rig->motor, 5 * SECOND);
  rig_run (rig, SECOND);
  sb_sim_motor_turn (rig->motor, -360);
  rig_run (rig, 5 * SECOND);
  assert_unknown (rig);
}

static void
test_relative_moves_need_no_position (void)
{
  g_autoptr (Rig) rig = start_at_90 ("lk-can");

  rig_reopen (rig);
  sb_sim_motor_power_cycle (rig->motor);
  sb_bus_set_profile (rig->bus, 1, &(SbProfile){ .ratio = RATIO });
  assert_unknown (rig);
  g_assert_true (move (rig, (SbMotion){ SB_MODE_BY, -10 }, NULL));
  g_assert_cmpfloat_with_epsilon (get_joint_deg (rig), 80, 0.2);
  fit (rig);
  g_assert_false (move (rig, (SbMotion){ SB_MODE_BY, -10 }, NULL));
}

static void
test_free_shaft_needs_no_turns (void)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-can");

  g_assert_true (move (rig, (SbMotion){ SB_MODE_TO, 900 }, NULL));
  rig_reopen (rig);
  sb_sim_motor_power_cycle (rig->motor);
  g_assert_true (move (rig, (SbMotion){ SB_MODE_TO, 90 }, NULL));
  g_assert_cmpfloat_with_epsilon (sb_sim_motor_get_state (rig->motor).shaft_deg, 810, 1);
}

static void
test_damaged_record (void)
{
  g_autoptr (Rig) rig = start_at_90 ("lk-can");
  g_autofree char *path = sb_position_file_get_path (sb_bus_get_motor (rig->bus, 1)->key);
  g_autofree char *text = NULL;
  gsize length;

  g_assert_true (sb_control_switch (rig->bus, 1, SB_SWITCH_OFF, NULL));
  g_assert_true (g_file_get_contents (path, &text, &length, NULL));
  for (gsize cut = 0; cut < length - 1; cut += 5)
    {
      rig_close_bus (rig);
      g_assert_true (g_file_set_contents (path, text, (gssize) cut, NULL));
      begin_next_command (rig);
      assert_unknown (rig);
    }
}

static void
test_turn_goes_as_shown (void)
{
  g_autoptr (Rig) rig = rig_new_armed ("lk-rs485-geared");
  SbMove shown;

  sb_sim_motor_turn (rig->motor, 100);
  g_assert_true (sb_control_preview (rig->bus, 1, &(SbMotion){ SB_MODE_TURN, 50 }, &shown, NULL));
  g_assert_cmpfloat_with_epsilon (shown.target - shown.from.angle_deg, 310, 0.1);
  g_assert_true (sb_control_command_shown (rig->bus, 1, &shown, NULL));
  g_assert_true (sb_control_await_arrival (rig->bus, 1, NULL));
  g_assert_cmpfloat_with_epsilon (sb_sim_motor_get_state (rig->motor).shaft_deg, 410, 1);
}

static void
test_moved_since_the_preview (void)
{
  g_autoptr (Rig) rig = rig_new_armed ("lk-can");
  g_autoptr (GError) error = NULL;
  SbMove shown;

  g_assert_true (sb_control_preview (rig->bus, 1, &(SbMotion){ SB_MODE_TURN, 10 }, &shown, NULL));
  sb_sim_motor_turn (rig->motor, 15);
  g_assert_false (sb_control_command_shown (rig->bus, 1, &shown, &error));
  assert_contains (error->message, "+355.0°");
  assert_commands (rig, "");
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  rig_add_for_kinds ("/position/off", KINDS, test_off_is_carried_over);
  g_test_add_func ("/position/escalated-stop", test_escalated_stop_is_carried_over);
  rig_add_for_kinds ("/position/power-cycle", KINDS, test_power_cycle_between_commands);
  rig_add_for_kinds ("/position/by-hand", KINDS, test_turned_by_hand_between_commands);
  rig_add_for_kinds ("/position/pushed", KINDS, test_pushed_while_unpowered);
  rig_add_for_kinds ("/position/another-unit", KINDS, test_another_unit);
  rig_add_for_kinds ("/position/brown-out-moving", KINDS, test_brown_out_in_a_move);
  rig_add_for_kinds ("/position/brown-out-resting", KINDS, test_brown_out_at_rest_is_carried_over);
  rig_add_for_kinds ("/position/long-cut", KINDS, test_long_power_cut);
  g_test_add_func ("/position/relative", test_relative_moves_need_no_position);
  g_test_add_func ("/position/free-shaft", test_free_shaft_needs_no_turns);
  g_test_add_func ("/position/damaged-record", test_damaged_record);
  g_test_add_func ("/position/turn", test_turn_goes_as_shown);
  g_test_add_func ("/position/moved-since-preview", test_moved_since_the_preview);
  return g_test_run ();
}
