/* A restart is told by evidence, and silence is none. */
#include "tests/core/rig.h"

#include "app/core/procedures/step.h"
#include "app/core/safety/device-checks.h"

#define KINDS "rmd-can lk-can lk-rs485 lk-rs485-old haitai-rs485"

static const SbDevice *
get_device (const Rig *rig)
{
  return &sb_bus_get_motor (rig->bus, 1)->device;
}

/* Haitai's gains cannot be read from RAM. */
static void
try_a_value (Rig *rig, const char *kind)
{
  rig_set (rig, SB_STORE_RAM,
           strstr (kind, "haitai") != NULL ? "limit.position-speed=600" : "speed.kp=44");
}

static void
test_ram_is_a_witness (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_found (kind);

  try_a_value (rig, kind);
  sb_bus_set_rate (rig->bus, 50);
  sb_sim_motor_set_quirks (rig->motor, SB_SIM_SILENT);
  rig_run (rig, 3 * SECOND);
  sb_sim_motor_set_quirks (rig->motor, 0);
  rig_run (rig, SECOND);
  g_assert_cmpuint (rig_count_events (rig, SB_EVENT_MOTOR_BACK), ==, 1);
  g_assert_cmpuint (get_device (rig)->n_restarts, ==, 0);

  rig_brown_out (rig);
  rig_run (rig, SECOND);
  g_assert_cmpuint (get_device (rig)->n_restarts, ==, 1);
  g_assert_cmpint (get_device (rig)->evidence, ==, SB_EVIDENCE_RAM);
}

static void
test_counts_once (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_found (kind);

  sb_sim_motor_turn (rig->motor, 800);
  try_a_value (rig, kind);
  g_assert_true (sb_bus_look_for_restart (rig->bus, 1, NULL));
  sb_sim_motor_power_cycle (rig->motor);
  for (guint i = 0; i < 2; i++)
    g_assert_true (sb_bus_look_for_restart (rig->bus, 1, NULL));
  g_assert_cmpuint (get_device (rig)->n_restarts, ==, 1);
}

static void
test_bad_wire_is_no_evidence (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_found (kind);

  sb_sim_motor_spin (rig->motor, 200);
  sb_bus_set_rate (rig->bus, 100);
  sb_sim_bench_set_reply_faults (rig->bench, &(SbSimReplyFaults){ 0.15, 0.1, 0.05 });
  sb_sim_bench_set_request_loss (rig->bench, 0.1);
  for (guint i = 0; i < 60; i++)
    {
      g_autofree char *edit = g_strdup_printf ("speed.kp=%u", 40 + i % 5);
      g_autoptr (SbPlan) plan = rig_plan (rig, SB_STORE_RAM, edit, NULL);

      if (plan != NULL)
        sb_plan_run (plan, rig->bus, NULL);
      sb_bus_look_for_restart (rig->bus, 1, NULL);
    }
  g_assert_cmpuint (get_device (rig)->n_restarts, ==, 0);
}

static void
assert_step_fails (Rig *rig, SbLoop loop, const char *part)
{
  g_autoptr (GError) error = NULL;
  SbRun run;

  g_assert_null (sb_step_run (rig->bus, 1, &(SbStepOptions){ loop, 100 }, &run, &error));
  assert_contains (error->message, part);
  g_assert_true (sb_control_finish (rig->bus));
}

static void
restart_at_once (Rig *rig)
{
  sb_sim_motor_power_cycle (rig->motor);
}

static void
test_step_is_void (gconstpointer kind)
{
  for (guint i = 0; i < 6; i++)
    {
      g_autoptr (Rig) rig = rig_new_armed (kind);
      gboolean has_witness = i >= 3;

      if (has_witness)
        try_a_value (rig, kind);
      rig_after (rig, 700 * MS, i % 3 == 2 ? restart_at_once : rig_brown_out);
      assert_step_fails (rig, i % 3 == 1 ? SB_LOOP_POSITION : SB_LOOP_SPEED,
                         has_witness ? "it restarted" : "restarted");
    }
}

static void
pause_adapter (Rig *rig)
{
  sb_sim_bench_set_latency (rig->bench, 150 * MS);
}

static void
resume_adapter (Rig *rig)
{
  sb_sim_bench_set_latency (rig->bench, 0);
}

static void
test_step_outlasts_a_pause (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_armed (kind);
  g_autoptr (GArray) points = NULL;
  g_autoptr (GError) error = NULL;
  SbRun run;

  rig_after (rig, 700 * MS, pause_adapter);
  rig_after (rig, 701 * MS, resume_adapter);
  points = sb_step_run (rig->bus, 1, &(SbStepOptions){ SB_LOOP_SPEED, 100 }, &run, &error);
  g_assert_no_error (error);
  g_assert_nonnull (points);
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  rig_add_for_kinds ("/restart/ram", KINDS, test_ram_is_a_witness);
  rig_add_for_kinds ("/restart/once", KINDS, test_counts_once);
  rig_add_for_kinds ("/restart/bad-wire", KINDS, test_bad_wire_is_no_evidence);
  rig_add_for_kinds ("/restart/step", KINDS, test_step_is_void);
  rig_add_for_kinds ("/restart/pause", KINDS, test_step_outlasts_a_pause);
  return g_test_run ();
}
