/* Arming, jogging and testing as the window does them, in simulated time. */
#include "app/core/bus/offload.h"
#include "app/core/operations/write.h"
#include "app/core/service/parameter-editor.h"
#include "app/core/service/test-runner.h"
#include "tests/service/rig.h"

#include <string.h>

typedef struct
{
  ServiceRig *service;
  SbManualControl *control;
  SbTestRunner *runner;
  SbOperation *asking;
} Fixture;

static const SbAutotuneOptions tuning = { SB_LOOP_SPEED, 360, SB_STYLE_BALANCED };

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

static SbSimState
get_truth (const Fixture *self)
{
  return sb_sim_motor_get_state (self->service->rig->motor);
}

static double
get_kp (const Fixture *self)
{
  return sb_sim_motor_get_value (self->service->rig->motor, SB_SIM_RAM, "speed.kp");
}

static const char *
get_status (const Fixture *self)
{
  SbTone tone;
  const char *status = sb_manual_control_get_status (self->control, &tone);

  return status != NULL ? status : "";
}

static void
on_asked (Fixture *self, SbOperation *operation)
{
  g_set_object (&self->asking, operation);
}

static void
set_up (Fixture *self, gconstpointer data)
{
  self->service = service_rig_new ("1:rmd-can 2:lk-can");
  self->control = sb_manual_control_new ();
  self->runner = sb_test_runner_new (self->control);
  g_signal_connect_swapped (self->control, "asked", G_CALLBACK (on_asked), self);
  select_motor (self, 1);
  sb_manual_control_arm (self->control);
  run (self, 500 * MS);
  g_assert_true (sb_manual_control_can_move (self->control));
}

static void
tear_down (Fixture *self, gconstpointer data)
{
  sb_manual_control_select (self->control, NULL, NULL);
  service_rig_free (self->service);
  g_object_unref (self->runner);
  g_object_unref (self->control);
  g_clear_object (&self->asking);
}

static void
write_gains (const Fixture *self, double kp, double ki)
{
  const SbMotor *motor = service_rig_get_motor (self->service, 1);
  const SbEdit pair[] = { { sb_motor_get_parameter (motor, "speed.kp"), kp },
                          { sb_motor_get_parameter (motor, "speed.ki"), ki } };
  g_autoptr (GArray) edits =
      g_array_append_vals (g_array_new (FALSE, FALSE, sizeof (SbEdit)), pair, 2);

  service_rig_do (self->service, sb_write_operation_new (1, SB_STORE_RAM, edits));
}

static void
confirm (const Fixture *self)
{
  run (self, 200 * MS);
  sb_operation_answer (self->asking, SB_QUESTION_PREVIEW, TRUE);
}

static void
begin_tuning (const Fixture *self)
{
  write_gains (self, 12, 150);
  sb_manual_control_autotune (self->control, &tuning);
  confirm (self);
}

static void
tune (const Fixture *self)
{
  SbAutotuneProgress last = { 0 };

  begin_tuning (self);
  while (sb_operation_get_state (self->asking) == SB_OPERATION_WORKING)
    {
      const SbAutotuneProgress *progress = sb_test_runner_get_tuning (self->runner);

      if (progress != NULL)
        {
          g_assert_cmpfloat (progress->fraction, >=, last.fraction);
          last = *progress;
        }
      run (self, SECOND);
    }
  g_assert_cmpfloat (
      last.best.gains.kp, ==,
      sb_test_runner_get_offer (self->runner)->gains.loops[SB_LOOP_SPEED].present.kp);
  g_assert_cmpfloat (last.best.overshoot_pct, <, 10);
  g_assert_cmpuint (sb_operation_get_question (self->asking), ==, SB_QUESTION_KEEP_GAINS);
  g_assert_cmpfloat (get_kp (self), ==, 12);
}

static void
test_jog (Fixture *self, gconstpointer data)
{
  sb_manual_control_jog (self->control, -90);
  run (self, SECOND);
  g_assert_cmpfloat_with_epsilon (get_truth (self).speed_dps, -90, 5);
  sb_manual_control_release (self->control, SB_ACTIVITY_JOG);
  run (self, 2 * SECOND);
  g_assert_false (get_truth (self).driven);

  /* Let go before the command has left. */
  sb_manual_control_jog (self->control, 90);
  sb_manual_control_release (self->control, SB_ACTIVITY_JOG);
  run (self, SECOND);
  g_assert_false (get_truth (self).driven);
  g_assert_true (sb_manual_control_can_move (self->control));
}

static void
test_selecting_disarms (Fixture *self, gconstpointer data)
{
  sb_manual_control_jog (self->control, 90);
  run (self, SECOND);
  select_motor (self, 2);
  sb_manual_control_jog (self->control, 90);
  run (self, 2 * SECOND);
  g_assert_false (get_truth (self).driven);
  g_assert_false (service_rig_get_motor (self->service, 1)->device.armed);
  g_assert_false (
      sb_sim_motor_get_state (sb_sim_bench_get_motor (self->service->rig->bench, 2)).driven);
}

static void
test_trip_gives_its_reason (Fixture *self, gconstpointer data)
{
  sb_manual_control_jog (self->control, 90);
  run (self, SECOND);
  rig_unplug (self->service->rig);
  run (self, SECOND);
  assert_contains (get_status (self), "link");
  g_assert_cmpint (sb_manual_control_get_activity (self->control), ==, SB_ACTIVITY_NONE);
  rig_replug (self->service->rig);
  run (self, 3 * SECOND);
  g_assert_false (get_truth (self).driven);
}

static void
test_gains_change_during_a_wave (Fixture *self, gconstpointer data)
{
  const GArray *runs = self->service->runs;
  double first_kp = get_kp (self);
  double last_kp = NAN;
  const SbRun *last;

  sb_manual_control_step (self->control, &(SbStepOptions){ SB_LOOP_SPEED, 180, 0.3 }, TRUE);
  run (self, 2 * SECOND);
  write_gains (self, first_kp + 7, 20);
  run (self, 2 * SECOND);
  sb_workbench_stop (self->service->workbench);
  run (self, 2 * SECOND);
  g_assert_false (get_truth (self).driven);
  g_assert_cmpstr (get_status (self), ==, "Disarmed by a stop.");

  g_assert_cmpuint (runs->len, >, 6);
  for (guint i = 0; i < runs->len; i++)
    {
      last = &g_array_index (runs, SbRun, i);
      g_assert_cmpuint (last->number, ==, i + 1);
      g_assert_cmpuint (last->n_earlier_steps, ==, i);
      g_assert_cmpfloat (last->to, ==, i % 2 == 0 ? 180 : 0);
      for (guint k = 0; k < last->n_gains; k++)
        if (g_str_equal (last->gains[k].parameter->info->name, "speed.kp"))
          last_kp = last->gains[k].raw;
    }
  g_assert_cmpfloat (last_kp, ==, first_kp + 7);
}

static void
test_sweep_arrives_point_by_point (Fixture *self, gconstpointer data)
{
  const GArray *runs = self->service->runs;
  g_autofree char *progress = NULL;

  sb_manual_control_sweep (self->control, &(SbSweepOptions){ SB_LOOP_SPEED, 100 });
  confirm (self);
  run (self, 8 * SECOND);
  progress = sb_test_runner_describe (self->runner);
  assert_contains (progress, "Sweeping");
  g_assert_false (sb_connection_is_free (self->service->connection));
  sb_manual_control_release (self->control, SB_ACTIVITY_TEST);
  run (self, 2 * SECOND);
  g_assert_false (get_truth (self).driven);
  g_assert_true (sb_manual_control_can_move (self->control));

  g_assert_cmpuint (runs->len, >, 2);
  for (guint i = 0; i < runs->len; i++)
    {
      g_assert_cmpuint (g_array_index (runs, SbRun, i).number, ==, 1);
      g_assert_cmpint (g_array_index (runs, SbRun, i).is_partial, ==, i + 1 < runs->len);
    }
}

static void
test_stop_voids_the_plan (Fixture *self, gconstpointer data)
{
  sb_manual_control_sweep (self->control, &(SbSweepOptions){ SB_LOOP_SPEED, 100 });
  run (self, 200 * MS);
  sb_workbench_stop (self->service->workbench);
  run (self, SECOND);
  sb_manual_control_arm (self->control);
  confirm (self);
  run (self, SECOND);
  g_assert_true (sb_manual_control_can_move (self->control));
  g_assert_cmpfloat (get_truth (self).angle_deg, ==, 0);
}

static void
test_trip_voids_the_plan (Fixture *self, gconstpointer data)
{
  sb_manual_control_sweep (self->control, &(SbSweepOptions){ SB_LOOP_SPEED, 100 });
  run (self, 200 * MS);
  rig_unplug (self->service->rig);
  run (self, SECOND);
  g_assert_cmpint (sb_operation_get_state (self->asking), ==, SB_OPERATION_ENDED);
  assert_contains (get_status (self), "link");
}

static void
test_off_during_a_tuning (Fixture *self, gconstpointer data)
{
  g_autofree char *commands = NULL;

  begin_tuning (self);
  run (self, 15 * SECOND);
  g_free (rig_take_commands (self->service->rig));
  sb_manual_control_switch (self->control, SB_SWITCH_OFF);
  run (self, 2 * SECOND);
  g_assert_cmpuint (service_rig_count_events (self->service, SB_EVENT_SWITCH), ==, 1);
  commands = rig_take_commands (self->service->rig);
  assert_contains (commands, "141: 80 00");
  g_assert_cmpfloat (get_kp (self), ==, 12);
}

static void
test_kept_gains_can_be_undone (Fixture *self, gconstpointer data)
{
  SbParameterEditor *editor = sb_parameter_editor_get (self->service->connection,
                                                       sb_manual_control_get_item (self->control));
  double best_kp;

  tune (self);
  best_kp = sb_autotune_operation_get_result (SB_AUTOTUNE_OPERATION (self->asking))
                ->gains.loops[SB_LOOP_SPEED]
                .present.kp;
  g_assert_cmpfloat (best_kp, !=, 12);
  /* Neither a stop nor the next selection takes the write back. */
  sb_workbench_stop (self->service->workbench);
  sb_test_runner_answer_offer (self->runner, TRUE);
  select_motor (self, 2);
  run (self, SECOND);
  g_assert_cmpfloat (get_kp (self), ==, best_kp);
  sb_parameter_editor_undo (editor);
  run (self, SECOND);
  g_assert_cmpfloat (get_kp (self), ==, 12);
}

static void
test_offer_goes_with_the_selection (Fixture *self, gconstpointer data)
{
  tune (self);
  select_motor (self, 2);
  g_assert_null (sb_test_runner_get_offer (self->runner));
  sb_operation_answer (self->asking, SB_QUESTION_KEEP_GAINS, TRUE);
  run (self, SECOND);
  g_assert_cmpfloat (get_kp (self), ==, 12);
}

static void
test_restart_voids_the_offer (Fixture *self, gconstpointer data)
{
  double rom_kp = get_kp (self);

  tune (self);
  rig_brown_out (self->service->rig);
  run (self, 2 * SECOND);
  sb_test_runner_answer_offer (self->runner, TRUE);
  run (self, SECOND);
  g_assert_cmpfloat (get_kp (self), ==, rom_kp);
  assert_contains (get_status (self), "not valid");
}

static void
test_closing_puts_the_gains_back (Fixture *self, gconstpointer data)
{
  begin_tuning (self);
  for (guint i = 0; get_kp (self) == 12; i++)
    {
      g_assert_cmpuint (i, <, 300);
      run (self, 100 * MS);
    }
  sb_source_close (self->service->source);
  g_assert_false (get_truth (self).driven);
  g_assert_cmpfloat (get_kp (self), ==, 12);
}

static void
test_offer_waits_for_the_editor (Fixture *self, gconstpointer data)
{
  SbParameterEditor *editor = sb_parameter_editor_get (self->service->connection,
                                                       sb_manual_control_get_item (self->control));
  g_autoptr (GArray) edits = g_array_new (FALSE, FALSE, sizeof (SbEdit));
  g_autoptr (SbWriteOperation) save = NULL;

  tune (self);
  g_array_append_vals (
      edits,
      &(SbEdit){ sb_motor_get_parameter (service_rig_get_motor (self->service, 1), "speed.kp"), 9 },
      1);
  save = sb_write_operation_new (1, SB_STORE_ROM, edits);
  sb_parameter_editor_run_async (editor, save, NULL, NULL);
  sb_test_runner_answer_offer (self->runner, TRUE);
  run (self, SECOND);
  g_assert_cmpfloat (get_kp (self), ==, 12);
  assert_contains (get_status (self), "busy");

  sb_operation_cancel (SB_OPERATION (save));
  run (self, SECOND);
  sb_test_runner_answer_offer (self->runner, TRUE);
  run (self, SECOND);
  g_assert_cmpfloat (get_kp (self), !=, 12);
  g_assert_cmpstr (get_status (self), ==, "");
}

static void
slow_down_disk (SbBus *bus, gpointer data)
{
  sb_work_queue_set_simulated_delay (sb_bus_get_offload (bus)->writes, 500 * MS);
}

static void
use_slow_disk (const Fixture *self)
{
  sb_scheduler_call (sb_live_source_get_scheduler (SB_LIVE_SOURCE (self->service->connection)),
                     slow_down_disk, NULL, NULL);
}

static void
test_closing_stops_before_the_disk (Fixture *self, gconstpointer data)
{
  SbEdit edit = { sb_motor_get_parameter (service_rig_get_motor (self->service, 1), "speed.kp"),
                  get_kp (self) + 1 };
  g_autoptr (GArray) edits = g_array_append_val (g_array_new (FALSE, FALSE, sizeof (SbEdit)), edit);
  g_autoptr (SbWriteOperation) save = sb_write_operation_new (1, SB_STORE_ROM, edits);
  double angle_deg;

  use_slow_disk (self);
  sb_manual_control_jog (self->control, 90);
  run (self, SECOND);
  sb_operation_confirm (SB_OPERATION (save));
  service_rig_start (self->service, save);
  run (self, 200 * MS);
  g_assert_cmpint (sb_operation_get_state (SB_OPERATION (save)), ==, SB_OPERATION_WORKING);
  angle_deg = get_truth (self).angle_deg;
  sb_source_close (self->service->source);
  g_assert_cmpfloat (get_truth (self).angle_deg - angle_deg, <, 10);
}

static void
test_replacement_is_named (Fixture *self, gconstpointer data)
{
  Rig *rig = self->service->rig;
  guint successor;

  sb_sim_motor_unplug (rig->motor);
  run (self, 3 * SECOND);
  sb_sim_motor_make_unique (sb_sim_bench_add (rig->bench, 1, "rmd-can", NULL));
  run (self, 8 * SECOND);
  successor = service_rig_get_motor (self->service, 1)->successor;
  g_assert_cmpuint (successor, !=, 0);
  select_motor (self, 0);
  select_motor (self, successor);
  assert_contains (get_status (self), "different unit");

  select_motor (self, 2);
  select_motor (self, successor);
  g_assert_cmpstr (get_status (self), ==, "");
}

int
main (int argc, char **argv)
{
  static const struct
  {
    const char *path;
    void (*func) (Fixture *self, gconstpointer data);
  } tests[] = {
    { "/manual-control/jog", test_jog },
    { "/manual-control/selecting-disarms", test_selecting_disarms },
    { "/manual-control/replacement-is-named", test_replacement_is_named },
    { "/manual-control/trip-gives-its-reason", test_trip_gives_its_reason },
    { "/manual-control/gains-change-during-a-wave", test_gains_change_during_a_wave },
    { "/manual-control/sweep-arrives-point-by-point", test_sweep_arrives_point_by_point },
    { "/manual-control/stop-voids-the-plan", test_stop_voids_the_plan },
    { "/manual-control/trip-voids-the-plan", test_trip_voids_the_plan },
    { "/manual-control/off-during-a-tuning", test_off_during_a_tuning },
    { "/manual-control/kept-gains-can-be-undone", test_kept_gains_can_be_undone },
    { "/manual-control/offer-goes-with-the-selection", test_offer_goes_with_the_selection },
    { "/manual-control/restart-voids-the-offer", test_restart_voids_the_offer },
    { "/manual-control/closing-puts-the-gains-back", test_closing_puts_the_gains_back },
    { "/manual-control/offer-waits-for-the-editor", test_offer_waits_for_the_editor },
    { "/manual-control/closing-stops-before-the-disk", test_closing_stops_before_the_disk },
  };

  rig_init_tests (&argc, &argv);
  for (guint i = 0; i < G_N_ELEMENTS (tests); i++)
    g_test_add (tests[i].path, Fixture, NULL, set_up, tests[i].func, tear_down);
  return g_test_run ();
}
