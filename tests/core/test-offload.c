/* What may happen while the disk or an analysis takes its time, on the simulated clock. */
#include "app/core/bus/offload.h"
#include "app/core/inventory/position-file.h"
#include "app/core/procedures/step.h"
#include "app/core/procedures/sweep.h"
#include "tests/core/yardstick.h"

#define KINDS "rmd-can lk-can lk-rs485 haitai-rs485"
#define SYNC_US (500L * MS)
#define ANALYSIS_US (300L * MS)
#define MAX_GAP_US (20L * MS)

static void
slow_down (Rig *rig, gint64 analysis_us)
{
  sb_work_queue_set_simulated_delay (sb_bus_get_offload (rig->bus)->writes, SYNC_US);
  sb_work_queue_set_simulated_delay (sb_bus_get_offload (rig->bus)->work, analysis_us);
  g_array_set_size (rig->samples, 0);
}

static void
assert_never_blind (const Rig *rig)
{
  const SbSample *samples = (gconstpointer) rig->samples->data;

  g_assert_cmpuint (rig->samples->len, >, 100);
  for (guint i = 1; i < rig->samples->len; i++)
    g_assert_cmpint (samples[i].time_us - samples[i - 1].time_us, <=, MAX_GAP_US);
  g_assert_cmpuint (rig_count_events (rig, SB_EVENT_TRIP), ==, 0);
}

static double
take_swing_deg (Rig *rig)
{
  SbSimExtremes extremes = sb_sim_motor_take_state (rig->motor).overall;

  return fmax (fabs (extremes.min_deg), fabs (extremes.max_deg));
}

/* At the least rate that an armed motor has, and with the wire full of the jobs' own requests. */
static void
test_writes (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_armed (kind);

  rig_command (rig, (SbMotion){ SB_MODE_SPEED, 30 });
  slow_down (rig, 1 * MS);
  for (guint kp = 5; kp < 20; kp++)
    {
      g_autofree char *edit = g_strdup_printf ("speed.kp=%u", kp);

      rig_set (rig, kp % 5 == 0 ? SB_STORE_ROM : SB_STORE_RAM, edit);
      rig_run (rig, (gint64) kp * MS);
    }
  assert_never_blind (rig);
}

static void
test_step_ends_before_analysis (void)
{
  g_autoptr (Rig) rig = rig_new_armed ("lk-can");
  SbStepOptions options = { SB_LOOP_SPEED, 180, 1, .releases = TRUE };
  g_autoptr (GArray) points = NULL;
  SbRun run;

  slow_down (rig, 2L * SECOND);
  points = sb_step_run (rig->bus, 1, &options, &run, NULL);
  g_assert_nonnull (points);
  g_assert_cmpfloat (take_swing_deg (rig), <, 270);
  assert_never_blind (rig);
}

/* As between the steps of a square wave. */
static void
test_travel_holds_during_analysis (void)
{
  g_autoptr (Rig) rig = rig_new_armed ("lk-can");
  g_autoptr (GArray) points = NULL;
  SbRun run;

  rig_set_bound (rig, SB_BOUND_TRAVEL_MAX, "300");
  slow_down (rig, 2L * SECOND);
  points = sb_step_run (rig->bus, 1, &(SbStepOptions){ SB_LOOP_SPEED, 180, 1 }, &run, NULL);
  g_assert_nonnull (points);
  g_assert_cmpuint (rig_count_events (rig, SB_EVENT_TRIP), ==, 1);
  g_assert_cmpfloat (take_swing_deg (rig), <, 310);
}

static void
test_sweep_plays_on (gconstpointer kind)
{
  double swings_deg[2];
  SbRun runs[2];
  guint n_compared = 0;

  for (guint i = 0; i < G_N_ELEMENTS (runs); i++)
    {
      g_autoptr (Rig) rig = rig_new_armed (kind);
      g_autoptr (GError) error = NULL;

      slow_down (rig, i * ANALYSIS_US);
      sb_sweep_run (rig->bus, 1, &(SbSweepOptions){ SB_LOOP_SPEED, 180 }, NULL, NULL, &runs[i],
                    &error);
      g_assert_no_error (error);
      assert_never_blind (rig);
      swings_deg[i] = take_swing_deg (rig);
    }
  g_assert_cmpfloat (swings_deg[1], <, 1.1 * swings_deg[0]);
  for (guint i = 0; i < MIN (runs[0].response.n_points, runs[1].response.n_points); i++)
    {
      const SbFrequencyPoint *prompt = &runs[0].response.points[i];
      const SbFrequencyPoint *late = &runs[1].response.points[i];

      if (prompt->doubts != 0)
        continue;
      n_compared++;
      g_assert_cmpfloat_with_epsilon (late->gain_db, prompt->gain_db, 0.5);
      g_assert_cmpfloat_with_epsilon (late->phase_deg, prompt->phase_deg, 3);
    }
  g_assert_cmpuint (n_compared, >=, 10);
}

static void
test_autotune (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_armed (kind);
  SbAutotuneOptions options = { SB_LOOP_SPEED, 360, SB_STYLE_BALANCED };
  g_auto (SbAutotune) result = { 0 };
  g_autoptr (GError) error = NULL;

  yardstick_set_gains (rig, SB_LOOP_SPEED,
                       g_str_has_prefix (kind, "haitai") ? (SbGainPair){ 1, 0.75 }
                                                         : (SbGainPair){ 12, 150 });
  slow_down (rig, ANALYSIS_US / 3);
  sb_autotune_run (rig->bus, 1, &options, NULL, NULL, &result, &error);
  g_assert_no_error (error);
  g_assert_true (result.improved);
  g_assert_cmpfloat (result.duration_s, <, 120);
  g_assert_cmpfloat (yardstick_measure (rig, SB_LOOP_SPEED, 360).overshoot_pct, <, 10);
  assert_never_blind (rig);
}

static void
stop (Rig *rig)
{
  sb_bus_request_stop (rig->bus);
}

static void
assert_stopped (Rig *rig)
{
  g_assert_false (sb_sim_motor_get_state (rig->motor).driven);
  g_assert_false (sb_work_queue_is_idle (sb_bus_get_offload (rig->bus)->writes));
}

static void
test_stop_while_arming (void)
{
  g_autoptr (Rig) rig = rig_new_found ("rmd-can");
  g_autoptr (GError) error = NULL;

  sb_sim_motor_exercise (rig->motor);
  slow_down (rig, 0);
  rig_after (rig, 200 * MS, stop);
  rig_after (rig, 220 * MS, assert_stopped);
  g_assert_false (sb_control_arm (rig->bus, 1, &error));
  g_assert_error (error, SB_ERROR, SB_ERROR_CANCELLED);
  g_assert_cmpuint (sb_control_get_armed (rig->bus), ==, 0);
}

/* The turns that are carried over are stored from inside a turn, while the arming waits. */
static void
test_restart_while_arming (void)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-can");
  SbPositionRecord stored;

  sb_sim_motor_turn (rig->motor, 800);
  sb_bus_set_rate (rig->bus, 100);
  rig_run (rig, SECOND);
  slow_down (rig, 0);
  rig_after (rig, 100 * MS, rig_brown_out);
  g_assert_true (sb_control_arm (rig->bus, 1, NULL));
  stored =
      sb_position_file_load (sb_bus_get_offload (rig->bus)->cache, sb_bus_get_motor (rig->bus, 1));
  g_assert_true (stored.unsettled);
  g_assert_cmpfloat (stored.carried_deg, !=, 0);
  g_assert_cmpfloat_with_epsilon (stored.drive_deg + stored.carried_deg, 800, 1);
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  rig_add_for_kinds ("/offload/writes", KINDS, test_writes);
  g_test_add_func ("/offload/step-ends-before-analysis", test_step_ends_before_analysis);
  g_test_add_func ("/offload/travel-holds-during-analysis", test_travel_holds_during_analysis);
  rig_add_for_kinds ("/offload/sweep-plays-on", KINDS, test_sweep_plays_on);
  rig_add_for_kinds ("/offload/autotune", KINDS, test_autotune);
  g_test_add_func ("/offload/stop-while-arming", test_stop_while_arming);
  g_test_add_func ("/offload/restart-while-arming", test_restart_while_arming);
  return g_test_run ();
}
