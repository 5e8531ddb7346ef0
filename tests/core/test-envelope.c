#include "app/core/inventory/joint.h"
#include "tests/core/rig.h"

#define KINDS "rmd-can lk-can lk-rs485 haitai-rs485"

static void
assert_refused (Rig *rig, SbMotion motion, const char *part)
{
  g_autoptr (GError) error = NULL;

  g_assert_false (sb_control_command (rig->bus, 1, &motion, NULL, &error));
  g_assert_error (error, SB_ERROR, SB_ERROR_REFUSED);
  assert_contains (error->message, part);
  assert_commands (rig, "");
}

static void
assert_trips (Rig *rig, const char *part)
{
  g_autoptr (GError) error = NULL;

  g_assert_false (sb_control_wait (rig->bus, 1, 5 * SECOND, &error));
  g_assert_error (error, SB_ERROR, SB_ERROR_FAILED);
  assert_contains (error->message, part);
  rig_run (rig, strstr (part, "travel") != NULL ? 200 * MS : 20 * MS);
  g_assert_false (sb_sim_motor_get_state (rig->motor).driven);
  g_assert_cmpuint (rig_count_events (rig, SB_EVENT_TRIP), ==, 1);
}

static void
test_refusals (void)
{
  g_autoptr (Rig) rig = rig_new_armed ("lk-can");

  assert_refused (rig, (SbMotion){ SB_MODE_SPEED, -1081 }, "max-speed is 1080");
  assert_refused (rig, (SbMotion){ SB_MODE_TORQUE, -5.1 }, "max-current is 5");
  assert_refused (rig, (SbMotion){ SB_MODE_TO, 10, 1081 }, "max-speed");
  assert_refused (rig, (SbMotion){ SB_MODE_TO, 10, 0.2 }, "at least 1");
  assert_refused (rig, (SbMotion){ SB_MODE_TO, 3e7 }, "range");
  assert_refused (rig, (SbMotion){ SB_MODE_SPEED, NAN }, "finite");
  assert_refused (rig, (SbMotion){ SB_MODE_TURN, 360 }, "within one turn");
  assert_refused (rig, (SbMotion){ SB_MODE_HOME }, "has no");

  sb_bus_set_profile (rig->bus, 1, &(SbProfile){ .ratio = 6 });
  assert_refused (rig, (SbMotion){ SB_MODE_SPEED, 181 }, "max-speed is 180");
  rig_set_bound (rig, SB_BOUND_TRAVEL_MIN, "1");
  rig_set_bound (rig, SB_BOUND_TRAVEL_MAX, "45");
  assert_refused (rig, (SbMotion){ SB_MODE_BY, 46 }, "travel-max is 45");
  assert_refused (rig, (SbMotion){ SB_MODE_TURN, 20, .reverse = TRUE }, "travel-min is 1");
  assert_refused (rig, (SbMotion){ SB_MODE_SPEED, -1 }, "other way");

  /* It stands outside, and may come back. */
  rig_command (rig, (SbMotion){ SB_MODE_TO, 45 });
  g_assert_true (sb_control_await_arrival (rig->bus, 1, NULL));
}

static void
test_at_the_bound (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_armed (kind);

  rig_set_bound (rig, SB_BOUND_SPEED, "600");
  rig_command (rig, (SbMotion){ SB_MODE_SPEED, 600 });
  g_assert_true (sb_control_wait (rig->bus, 1, 2 * SECOND, NULL));
  rig_command (rig, (SbMotion){ SB_MODE_SPEED, -500 });
  g_assert_true (sb_control_wait (rig->bus, 1, 2 * SECOND, NULL));
}

static void
test_speed (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_armed (kind);
  gboolean has_torque = sb_motor_has_mode (sb_bus_get_motor (rig->bus, 1), SB_MODE_TORQUE);

  rig_command (rig,
               has_torque ? (SbMotion){ SB_MODE_TORQUE, 1 } : (SbMotion){ SB_MODE_POWER, 8000 });
  assert_trips (rig, "max-speed");
}

static void
test_current (void)
{
  g_autoptr (Rig) rig = rig_new_armed ("rmd-can");

  rig_command (rig, (SbMotion){ SB_MODE_SPEED, 100 });
  sb_sim_motor_set_load (rig->motor, 0.55);
  assert_trips (rig, "max-current");
}

static void
test_temperature (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_armed (kind);

  rig_command (rig, (SbMotion){ SB_MODE_SPEED, 100 });
  sb_sim_motor_set_temperature (rig->motor, 82);
  assert_trips (rig, "max-temperature");
  g_assert_false (sb_control_arm (rig->bus, 1, NULL));
}

static void
test_travel (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_armed (kind);

  rig_set_bound (rig, SB_BOUND_TRAVEL_MIN, "-90");
  rig_command (rig, (SbMotion){ SB_MODE_SPEED, -100 });
  assert_trips (rig, "travel-min");
  g_assert_cmpfloat (sb_sim_motor_get_state (rig->motor).overall.min_deg, >, -90);
}

static void
test_fault (void)
{
  g_autoptr (Rig) rig = rig_new_armed ("lk-can");

  rig_command (rig, (SbMotion){ SB_MODE_SPEED, 100 });
  sb_sim_motor_set_faults (rig->motor, SB_SIM_FAULT_OVER_CURRENT);
  assert_trips (rig, "fault");
}

static void
test_blind (void)
{
  g_autoptr (Rig) rig = rig_new_armed ("lk-rs485");

  rig_command (rig, (SbMotion){ SB_MODE_SPEED, 100 });
  sb_sim_motor_set_quirks (rig->motor, SB_SIM_SILENT);
  assert_trips (rig, "No more readings arrive");
}

/* This firmware reads a negative target as a huge positive one. */
static void
test_wrong_way_to_a_target (void)
{
  g_autoptr (Rig) rig = rig_new_armed ("haitai-rs485");

  sb_sim_motor_set_quirks (rig->motor, SB_SIM_UNSIGNED_TARGET);
  rig_command (rig, (SbMotion){ SB_MODE_TO, -90 });
  assert_trips (rig, "wrong way");
  g_assert_cmpfloat (sb_sim_motor_get_state (rig->motor).while_driven.max_deg, <, 30);
}

static void
test_wrong_way_at_speed (void)
{
  g_autoptr (Rig) rig = rig_new_armed ("lk-can");

  /* A slow reversal is no fault. */
  rig_command (rig, (SbMotion){ SB_MODE_SPEED, -300 });
  rig_run (rig, SECOND);
  rig_set (rig, SB_STORE_RAM, "ramp.speed=100");
  rig_command (rig, (SbMotion){ SB_MODE_SPEED, 300 });
  g_assert_true (sb_control_wait (rig->bus, 1, 7 * SECOND, NULL));
  sb_sim_motor_spin (rig->motor, -300);
  assert_trips (rig, "wrong way");
}

static void
test_watched_motor_is_only_warned_of (void)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-can");

  sb_sim_motor_spin (rig->motor, 2000);
  sb_bus_set_rate (rig->bus, 100);
  rig_run (rig, 3 * SECOND);
  g_assert_true (sb_bus_get_motor (rig->bus, 1)->outside);
  g_assert_cmpuint (rig_count_events (rig, SB_EVENT_WARNING), ==, 1);
  g_assert_true (sb_control_finish (rig->bus));
  assert_commands (rig, "");
  sb_sim_motor_spin (rig->motor, 100);
  rig_run (rig, 3 * SECOND);
  g_assert_false (sb_bus_get_motor (rig->bus, 1)->outside);
}

static void
test_stored (void)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-can");
  const SbMotor *motor = sb_bus_get_motor (rig->bus, 1);
  g_autofree char *path = sb_joint_get_path (motor->key);

  rig_set_bound (rig, SB_BOUND_SPEED, "600");
  rig_set_bound (rig, SB_BOUND_TRAVEL_MAX, "0");
  g_assert_true (
      sb_joint_replace (&(SbJoint){ { .ratio = 10 }, motor->envelope }, motor->key, NULL));
  rig_reopen (rig);
  motor = sb_bus_get_motor (rig->bus, 1);
  /* The ratio came later, and must not let the rotor go ten times as fast. */
  g_assert_cmpfloat (sb_envelope_get (&motor->envelope, SB_BOUND_SPEED, 10), ==, 60);
  g_assert_cmpfloat (motor->envelope.bounds[SB_BOUND_TRAVEL_MAX], ==, 0);
  g_assert_true (isnan (motor->envelope.bounds[SB_BOUND_TRAVEL_MIN]));

  g_assert_true (g_file_set_contents (path, "[rotor-envelope]\ntravel-max=9O\n", -1, NULL));
  rig_reopen (rig);
  g_assert_false (sb_control_arm (rig->bus, 1, NULL));
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  g_test_add_func ("/envelope/refusals", test_refusals);
  rig_add_for_kinds ("/envelope/at-the-bound", KINDS, test_at_the_bound);
  rig_add_for_kinds ("/envelope/speed", KINDS, test_speed);
  g_test_add_func ("/envelope/current", test_current);
  rig_add_for_kinds ("/envelope/temperature", KINDS, test_temperature);
  rig_add_for_kinds ("/envelope/travel", KINDS, test_travel);
  g_test_add_func ("/envelope/fault", test_fault);
  g_test_add_func ("/envelope/blind", test_blind);
  g_test_add_func ("/envelope/wrong-way/target", test_wrong_way_to_a_target);
  g_test_add_func ("/envelope/wrong-way/speed", test_wrong_way_at_speed);
  g_test_add_func ("/envelope/watched", test_watched_motor_is_only_warned_of);
  g_test_add_func ("/envelope/stored", test_stored);
  return g_test_run ();
}
