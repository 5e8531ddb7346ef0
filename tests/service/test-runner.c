/* A test runs on the gains that were typed, or not at all. */
#include "app/core/service/test-runner.h"
#include "app/core/service/parameter-editor.h"
#include "tests/service/rig.h"

#include <string.h>

#define N_TRIES 12

typedef struct
{
  ServiceRig *service;
  SbSimMotor *motor;
  SbManualControl *control;
  SbTestRunner *runner;
  SbParameterEditor *editor;
} Fixture;

static const SbTest step = { SB_TEST_STEP, SB_LOOP_SPEED, 180, 0.3 };

static void
run (const Fixture *self, gint64 duration_us)
{
  service_rig_run (self->service, duration_us);
}

static void
select_motor (const Fixture *self, guint handle)
{
  sb_manual_control_select (self->control, self->service->connection,
                            sb_source_get_item (self->service->source, handle));
}

static void
arm (const Fixture *self)
{
  sb_manual_control_arm (self->control);
  run (self, 500 * MS);
}

static void
type_kp (const Fixture *self, const char *text)
{
  sb_typed_edits_set_text (
      sb_parameter_editor_get_edits (self->editor),
      sb_motor_get_parameter (service_rig_get_motor (self->service, 1), "speed.kp"), text);
}

static double
get_kp (const Fixture *self)
{
  return sb_sim_motor_get_value (self->motor, SB_SIM_RAM, "speed.kp");
}

static gboolean
has_moved (const Fixture *self)
{
  return sb_sim_motor_get_state (self->motor).overall.peak_dps > 0;
}

static const char *
get_status (const Fixture *self)
{
  SbTone tone;
  const char *status = sb_manual_control_get_status (self->control, &tone);

  return status != NULL ? status : "";
}

static void
set_up (Fixture *self, gconstpointer data)
{
  self->service = service_rig_new ("1:lk-can 2:rmd-can");
  self->motor = self->service->rig->motor;
  self->control = sb_manual_control_new ();
  self->runner = sb_test_runner_new (self->control);
  select_motor (self, 1);
  self->editor = sb_parameter_editor_get (self->service->connection,
                                          sb_manual_control_get_item (self->control));
  arm (self);
  g_assert_false (sb_test_runner_has_edits (self->runner));
  type_kp (self, "61");
  g_assert_true (sb_test_runner_has_edits (self->runner));
}

static void
tear_down (Fixture *self, gconstpointer data)
{
  sb_manual_control_select (self->control, NULL, NULL);
  service_rig_free (self->service);
  g_object_unref (self->runner);
  g_object_unref (self->control);
}

/* Runs the step, and holds that the motor is never driven on another gain. */
static void
watch_step (const Fixture *self, double kp)
{
  for (guint i = 0; i < 1000; i++)
    {
      run (self, 2 * MS);
      if (sb_sim_motor_get_state (self->motor).driven)
        g_assert_cmpfloat (get_kp (self), ==, kp);
    }
}

static void
test_applies_first (Fixture *self, gconstpointer data)
{
  sb_test_runner_run (self->runner, &step);
  watch_step (self, 61);
  g_assert_cmpuint (self->service->runs->len, ==, 1);
  g_assert_cmpfloat (
      sb_run_find_gain (&g_array_index (self->service->runs, SbRun, 0), "speed.kp")->raw, ==, 61);
  g_assert_false (sb_test_runner_has_edits (self->runner));
}

static void
test_waits_for_a_write (Fixture *self, gconstpointer data)
{
  sb_parameter_editor_apply (self->editor);
  type_kp (self, "62");
  sb_test_runner_run (self->runner, &step);
  watch_step (self, 62);
  g_assert_cmpuint (self->service->runs->len, ==, 1);
}

static void
assert_refused (const Fixture *self, const SbTest *test)
{
  sb_test_runner_run (self->runner, test);
  run (self, 3 * SECOND);
  g_assert_false (has_moved (self));
  g_assert_null (sb_manual_control_get_operation (self->control));
  assert_contains (get_status (self), "was not run");
  g_assert_true (sb_test_runner_can_run (self->runner));
}

static void
test_invalid_edit (Fixture *self, gconstpointer data)
{
  type_kp (self, "6o");
  assert_refused (self, &step);
}

static void
test_ignored_write (Fixture *self, gconstpointer data)
{
  sb_sim_motor_set_quirks (self->motor, SB_SIM_IGNORES_WRITES);
  assert_refused (self, &step);
  /* Nor at the second press. */
  assert_refused (self, &step);
  assert_refused (self, &(SbTest){ SB_TEST_SWEEP, SB_LOOP_SPEED, 100 });
}

static void
test_stop_calls_it_off (Fixture *self, gconstpointer data)
{
  sb_test_runner_run (self->runner, &step);
  sb_workbench_stop (self->service->workbench);
  run (self, 500 * MS);
  arm (self);
  run (self, SECOND);
  g_assert_true (sb_test_runner_can_run (self->runner));
  g_assert_false (has_moved (self));
}

static void
test_selecting_calls_it_off (Fixture *self, gconstpointer data)
{
  sb_test_runner_run (self->runner, &step);
  select_motor (self, 2);
  arm (self);
  run (self, SECOND);
  g_assert_true (sb_test_runner_can_run (self->runner));
  g_assert_false (has_moved (self));
  g_assert_cmpfloat (sb_sim_motor_get_state (sb_sim_bench_get_motor (self->service->rig->bench, 2))
                         .overall.peak_dps,
                     ==, 0);
}

/* At any moment from the key to the step, no run is filed on the gain from ROM. */
static void
test_restart (void)
{
  for (gint64 delay_us = 0; delay_us < 200 * MS; delay_us = 2 * delay_us + MS)
    {
      Fixture self = { 0 };

      set_up (&self, NULL);
      sb_test_runner_run (self.runner, &step);
      run (&self, delay_us);
      sb_sim_motor_power_cycle (self.motor);
      run (&self, 3 * SECOND);
      if (get_kp (&self) != 61)
        {
          g_assert_cmpuint (self.service->runs->len, ==, 0);
          g_assert_cmpstr (get_status (&self), !=, "");
        }
      tear_down (&self, NULL);
    }
}

static void
test_lossy_wire (Fixture *self, gconstpointer data)
{
  guint n_tested = 0;

  sb_sim_bench_set_reply_faults (self->service->rig->bench, &(SbSimReplyFaults){ .dropped = 0.1 });
  sb_sim_bench_set_request_loss (self->service->rig->bench, 0.1);
  for (guint i = 0; i < N_TRIES; i++)
    {
      g_autofree char *text = g_strdup_printf ("%u", 61 + i);
      guint n_runs = self->service->runs->len;

      if (!sb_manual_control_is_armed (self->control))
        arm (self);
      type_kp (self, text);
      sb_test_runner_run (self->runner, &step);
      watch_step (self, 61 + i);
      n_tested += self->service->runs->len > n_runs;
    }
  g_assert_cmpuint (n_tested, >, 0);
}

int
main (int argc, char **argv)
{
  static const struct
  {
    const char *path;
    void (*func) (Fixture *self, gconstpointer data);
  } tests[] = {
    { "/test-runner/applies-first", test_applies_first },
    { "/test-runner/waits-for-a-write", test_waits_for_a_write },
    { "/test-runner/invalid-edit", test_invalid_edit },
    { "/test-runner/ignored-write", test_ignored_write },
    { "/test-runner/stop-calls-it-off", test_stop_calls_it_off },
    { "/test-runner/selecting-calls-it-off", test_selecting_calls_it_off },
    { "/test-runner/lossy-wire", test_lossy_wire },
  };

  rig_init_tests (&argc, &argv);
  for (guint i = 0; i < G_N_ELEMENTS (tests); i++)
    g_test_add (tests[i].path, Fixture, NULL, set_up, tests[i].func, tear_down);
  g_test_add_func ("/test-runner/restart", test_restart);
  return g_test_run ();
}
