/* The way back after a step, and the limits that a run names, against the simulator's truth. */
#include "app/core/operations/arm.h"
#include "app/core/operations/step.h"
#include "app/core/operations/write.h"
#include "app/core/session/edit.h"
#include "app/core/session/recent-runs.h"
#include "tests/service/rig.h"

#include <string.h>

#define KINDS "rmd-can lk-can lk-rs485 haitai-rs485"

static ServiceRig *
arm (const char *kind)
{
  g_autofree char *motors = g_strconcat ("1:", kind, NULL);
  ServiceRig *self = service_rig_new (motors);

  service_rig_do (self, sb_arm_operation_new (1));
  return self;
}

static SbSimState
get_truth (const ServiceRig *self)
{
  return sb_sim_motor_get_state (self->rig->motor);
}

static void
set_value (ServiceRig *self, const char *name, double raw)
{
  g_autoptr (GArray) edits = g_array_new (FALSE, FALSE, sizeof (SbEdit));

  g_array_append_vals (
      edits, &(SbEdit){ sb_motor_get_parameter (service_rig_get_motor (self, 1), name), raw }, 1);
  service_rig_do (self, sb_write_operation_new (1, SB_STORE_RAM, edits));
}

static SbOperation *
new_step (SbLoop loop, double size, double duration_s, guint n_steps)
{
  return sb_step_operation_new (1, &(SbStepOptions){ loop, size, duration_s, .returns = TRUE },
                                n_steps);
}

static void
assert_stays (ServiceRig *self, SbLoop loop, double size, double duration_s, guint n_times)
{
  double start_deg = sb_sim_motor_take_state (self->rig->motor).shaft_deg;

  for (guint i = 0; i < n_times; i++)
    service_rig_do (self, new_step (loop, size, duration_s, 1));
  g_test_message ("%s: %.2f° off at %.1f s", sb_loop_get_name (loop),
                  get_truth (self).shaft_deg - start_deg, sb_source_get_elapsed_s (self->source));
  g_assert_cmpfloat (get_truth (self).overall.max_deg - get_truth (self).overall.min_deg, >, 5);
  g_assert_cmpfloat_with_epsilon (get_truth (self).shaft_deg, start_deg, 2);
  service_rig_run (self, SECOND);
  g_assert_false (get_truth (self).driven);
}

static void
test_ten_steps_stay (gconstpointer kind)
{
  g_autoptr (ServiceRig) self = arm (kind);

  assert_stays (self, SB_LOOP_SPEED, 360, 0.5, 10);
  assert_stays (self, SB_LOOP_POSITION, -20, 0.5, 10);
  if (sb_motor_has_loop (service_rig_get_motor (self, 1), SB_LOOP_CURRENT))
    assert_stays (self, SB_LOOP_CURRENT, 0.3, 0.1, 3);
}

static void
test_poor_gains (void)
{
  g_autoptr (ServiceRig) self = arm ("lk-can");

  set_value (self, "position.kp", 0);
  set_value (self, "speed.kp", 12);
  set_value (self, "speed.ki", 150);
  assert_stays (self, SB_LOOP_SPEED, 180, 1, 3);
  set_value (self, "speed.kp", 20);
  set_value (self, "speed.ki", 0);
  assert_stays (self, SB_LOOP_SPEED, -180, 1, 3);
  set_value (self, "speed.kp", 50);
  set_value (self, "speed.ki", 30);
  set_value (self, "ramp.speed", 300);
  assert_stays (self, SB_LOOP_SPEED, 180, 1, 3);
}

static void
test_is_no_part_of_the_figures (void)
{
  g_autoptr (ServiceRig) self = arm ("lk-can");
  g_autoptr (ServiceRig) twin = arm ("lk-can");
  const SbRun *run;
  const SbRun *plain;

  service_rig_do (self, new_step (SB_LOOP_SPEED, 360, 0.5, 1));
  service_rig_do (twin, sb_step_operation_new (1, &(SbStepOptions){ SB_LOOP_SPEED, 360, 0.5 }, 1));
  g_assert_cmpuint (self->runs->len, ==, 1);
  run = &g_array_index (self->runs, SbRun, 0);
  plain = &g_array_index (twin->runs, SbRun, 0);
  g_assert_cmpfloat_with_epsilon (run->figures.settling_time_s, plain->figures.settling_time_s,
                                  0.003);
  g_assert_cmpfloat_with_epsilon (run->figures.steady_error, plain->figures.steady_error, 1);
  g_assert_cmpfloat (get_truth (twin).shaft_deg, >, 170);
}

static void
apply_travel (SbBus *bus, gpointer data)
{
  SbEnvelope envelope = sb_bus_get_motor (bus, 1)->envelope;

  envelope.bounds[SB_BOUND_TRAVEL_MIN] = 0;
  envelope.bounds[SB_BOUND_TRAVEL_MAX] = 300;
  sb_bus_set_envelope (bus, 1, &envelope);
}

/* From the very end of a travel that has room for only one of its steps. */
static void
test_wave_within_travel (void)
{
  g_autoptr (ServiceRig) self = arm ("rmd-can");

  sb_scheduler_call (sb_live_source_get_scheduler (SB_LIVE_SOURCE (self->connection)), apply_travel,
                     NULL, NULL);
  service_rig_do (self, new_step (SB_LOOP_SPEED, 360, 0.5, 7));
  g_assert_cmpuint (self->runs->len, ==, 7);
  g_assert_cmpfloat (get_truth (self).overall.min_deg, >, -0.1);
  g_assert_cmpfloat (get_truth (self).overall.max_deg, <, 300);
  g_assert_cmpfloat (get_truth (self).shaft_deg, <, 1.5);
}

static void
test_under_load (void)
{
  g_autoptr (ServiceRig) self = arm ("lk-can");
  g_autoptr (SbOperation) step = new_step (SB_LOOP_SPEED, 180, 1, 1);

  sb_operation_confirm (step);
  service_rig_start (self, step);
  service_rig_run (self, 500 * MS);
  sb_sim_motor_set_load (self->rig->motor, 0.2);
  while (get_truth (self).driven)
    service_rig_run (self, MS);
  g_assert_cmpfloat_with_epsilon (get_truth (self).shaft_deg, 0, 1);
  sb_sim_motor_set_load (self->rig->motor, 0);
  g_assert_true (service_rig_finish (self, step, NULL));
}

/* Halfway back. */
static SbOperation *
begin_return (ServiceRig *self)
{
  SbOperation *step = new_step (SB_LOOP_SPEED, 360, 1, 1);

  sb_operation_confirm (step);
  service_rig_start (self, step);
  while (self->runs->len == 0 || get_truth (self).shaft_deg > 200)
    service_rig_run (self, 5 * MS);
  return step;
}

static void
assert_ends_there (ServiceRig *self, SbOperation *step, const char *why)
{
  g_autoptr (GError) error = NULL;

  g_assert_false (service_rig_finish (self, step, &error));
  assert_contains (error->message, why);
  service_rig_run (self, 5 * SECOND);
  g_assert_false (get_truth (self).driven);
  g_assert_cmpuint (self->runs->len, ==, 1);
  g_object_unref (step);
}

static void
test_stop (void)
{
  g_autoptr (ServiceRig) self = arm ("rmd-can");
  SbOperation *step = begin_return (self);

  sb_workbench_stop (self->workbench);
  service_rig_run (self, 10 * MS);
  g_assert_false (get_truth (self).driven);
  assert_ends_there (self, step, "");
}

static void
test_restart (void)
{
  g_autoptr (ServiceRig) self = arm ("rmd-can");
  SbOperation *step = begin_return (self);

  rig_brown_out (self->rig);
  assert_ends_there (self, step, "restarted");
}

static void
test_blocked (void)
{
  g_autoptr (ServiceRig) self = arm ("lk-can");
  SbOperation *step = begin_return (self);
  SbSimMechanics mechanics = sb_sim_motor_get_mechanics (self->rig->motor);

  mechanics.stop_min_deg = 100;
  mechanics.stop_max_deg = 1000;
  sb_sim_motor_set_mechanics (self->rig->motor, &mechanics);
  assert_ends_there (self, step, "did not return");
}

/* SB_N_RUN_LIMITS for none. */
static SbRunLimitKind
find_met (ServiceRig *self, SbLoop loop, double size)
{
  SbRunLimitKind found = SB_N_RUN_LIMITS;
  const SbRun *run;

  service_rig_do (self, new_step (loop, size, 1.5, 1));
  run = &g_array_index (self->runs, SbRun, self->runs->len - 1);
  for (SbRunLimitKind kind = 0; kind < SB_N_RUN_LIMITS; kind++)
    if (run->limits[kind].was_met)
      {
        g_assert_cmpint (found, ==, SB_N_RUN_LIMITS);
        g_assert_true (run->figures.doubts & SB_STEP_DOUBT_LIMITED);
        found = kind;
      }
  return found;
}

static void
test_limits_are_named (void)
{
  g_autoptr (ServiceRig) self = arm ("lk-can");

  g_assert_cmpint (find_met (self, SB_LOOP_SPEED, 360), ==, SB_N_RUN_LIMITS);
  g_assert_cmpint (find_met (self, SB_LOOP_POSITION, 20), ==, SB_N_RUN_LIMITS);
  g_assert_cmpint (find_met (self, SB_LOOP_POSITION, 700), ==, SB_RUN_LIMIT_SPEED_CAP);
  set_value (self, "limit.speed", 20000);
  g_assert_cmpint (find_met (self, SB_LOOP_SPEED, 360), ==, SB_RUN_LIMIT_SPEED);
  g_assert_cmpint (find_met (self, SB_LOOP_POSITION, 120), ==, SB_RUN_LIMIT_SPEED);
  set_value (self, "ramp.speed", 500);
  g_assert_cmpint (find_met (self, SB_LOOP_SPEED, 150), ==, SB_RUN_LIMIT_RAMP);
  g_assert_cmpint (find_met (self, SB_LOOP_POSITION, 20), ==, SB_RUN_LIMIT_RAMP);
}

static void
test_session_keeps_them (void)
{
  g_autoptr (ServiceRig) self = arm ("lk-can");
  g_autofree char *path = rig_make_path ("runs.db");
  g_autoptr (SbSession) session = NULL;
  g_autoptr (SbRecentRuns) runs = NULL;
  const SbRecentRun *saved;
  double limit_a;
  double peak_a = 0;

  g_assert_true (sb_workbench_record (self->workbench, path, SB_FILE_REPLACE, NULL));
  /* Before the run is in the file. */
  g_assert_true (sb_session_name_run (path, 1, " <b>'first'</b> ", NULL));
  g_assert_false (sb_session_name_run (path, 1, "12345678901234567890123456789012345678901", NULL));
  set_value (self, "limit.torque", 30);
  limit_a = 30 * sb_motor_get_scales (service_rig_get_motor (self, 1)).amps_per_count;
  g_assert_cmpint (find_met (self, SB_LOOP_SPEED, 360), ==, SB_RUN_LIMIT_TORQUE);
  g_assert_true (sb_workbench_close (self->workbench, NULL, NULL));

  session = sb_session_open (path, FALSE, NULL);
  runs = sb_recent_runs_read (session, NULL);
  saved = &g_array_index (runs, SbRecentRun, 0);
  g_assert_cmpstr (saved->saved.name, ==, "<b>'first'</b>");
  g_assert_true (saved->saved.run.limits[SB_RUN_LIMIT_TORQUE].was_met);
  g_assert_false (saved->saved.run.limits[SB_RUN_LIMIT_RAMP].was_met);
  g_assert_cmpfloat_with_epsilon (saved->saved.run.limits[SB_RUN_LIMIT_TORQUE].value, limit_a,
                                  1e-6);
  for (guint i = 0; i < saved->points->len; i++)
    peak_a = fmax (peak_a, g_array_index (saved->points, SbRunPoint, i).current_a);
  g_assert_cmpfloat_with_epsilon (peak_a, limit_a, 0.15 * limit_a);
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  rig_add_for_kinds ("/return/ten-steps-stay", KINDS, test_ten_steps_stay);
  g_test_add_func ("/return/poor-gains", test_poor_gains);
  g_test_add_func ("/return/is-no-part-of-the-figures", test_is_no_part_of_the_figures);
  g_test_add_func ("/return/wave-within-travel", test_wave_within_travel);
  g_test_add_func ("/return/under-load", test_under_load);
  g_test_add_func ("/return/stop", test_stop);
  g_test_add_func ("/return/restart", test_restart);
  g_test_add_func ("/return/blocked", test_blocked);
  g_test_add_func ("/limits/are-named", test_limits_are_named);
  g_test_add_func ("/limits/session-keeps-them", test_session_keeps_them);
  return g_test_run ();
}
