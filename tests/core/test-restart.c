/* A restart is told by evidence, and silence is none. */
#include "tests/core/rig.h"

#include "app/core/procedures/step.h"
#include "app/core/safety/device-checks.h"

#define KINDS "rmd-can lk-can lk-rs485 lk-rs485-old haitai-rs485"
#define N_STEPS 30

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
                         has_witness ? "motor restarted" : "restarted");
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

static void
dip (Rig *rig)
{
  sb_sim_motor_cut_power (rig->motor, 120 * MS);
}

/* Of position steps at their target, where a restart leaves no evidence: how many are reported as
 * done. Each drive dips at another moment, or not at all. */
static guint
count_done_steps (const char *kind, gint64 latency_us, double loss, gboolean dips)
{
  g_autofree char *motors = g_strconcat ("1:", kind, NULL);
  guint n_done = 0;

  for (guint i = 0; i < N_STEPS; i++)
    {
      g_autoptr (Rig) rig = rig_new_seeded (motors, i + 1);
      g_autoptr (GArray) points = NULL;
      SbRun run;

      sb_sim_bench_set_latency (rig->bench, latency_us);
      if (sb_sim_bench_get_medium (rig->bench) == SB_MEDIUM_CAN)
        sb_sim_bench_set_can_queue (rig->bench, 11);
      rig_find_all (rig);
      g_assert_true (sb_control_arm (rig->bus, 1, NULL));
      sb_sim_bench_set_reply_faults (rig->bench, &(SbSimReplyFaults){ loss });
      if (dips)
        rig_after (rig, 600 * MS + 25 * latency_us + (gint64) i * 3 * MS, dip);
      points = sb_step_run (rig->bus, 1, &(SbStepOptions){ SB_LOOP_POSITION, 20, 0.6 }, &run, NULL);
      n_done += points != NULL;
      sb_control_finish (rig->bus);
      /* On a lossy wire, a step may have failed before that. */
      if (loss == 0)
        g_assert_cmpuint (sb_sim_motor_get_state (rig->motor).boots, ==, dips);
    }
  return n_done;
}

/* Behind a slow adapter, or with a CAN queue that keeps room for the stop, few requests miss. */
static void
test_dropout_with_few_misses (gconstpointer kind)
{
  g_assert_cmpuint (count_done_steps (kind, 16 * MS, 0, TRUE), ==, 0);
  g_assert_cmpuint (count_done_steps (kind, 4 * MS, 0.05, TRUE), ==, 0);
  g_assert_cmpuint (count_done_steps (kind, 0, 0.2, TRUE), ==, 0);
}

static void
test_losses_are_no_dropout (gconstpointer kind)
{
  g_assert_cmpuint (count_done_steps (kind, 16 * MS, 0, FALSE), ==, N_STEPS);
  g_assert_cmpuint (count_done_steps (kind, 16 * MS, 0.05, FALSE), >=, N_STEPS - 2);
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
  rig_add_for_kinds ("/restart/dropout", "lk-can-235 lk-rs485", test_dropout_with_few_misses);
  rig_add_for_kinds ("/restart/losses", "lk-can-235 lk-rs485", test_losses_are_no_dropout);
  return g_test_run ();
}
