#include "tests/core/rig.h"

#include "app/core/procedures/step.h"

#define KINDS "rmd-can lk-can lk-rs485 haitai-rs485"

static SbRun
step (Rig *rig, SbStepOptions options)
{
  g_autoptr (GError) error = NULL;
  SbRun run;
  g_autoptr (GArray) points = sb_step_run (rig->bus, 1, &options, &run, &error);

  g_assert_no_error (error);
  g_assert_cmpfloat (g_array_index (points, SbRunPoint, 0).time_s, <, -0.02);
  return run;
}

static void
test_gains_show (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_armed (kind);
  gboolean is_haitai = strstr (kind, "haitai") != NULL;
  SbRun good = step (rig, (SbStepOptions){ SB_LOOP_SPEED, 360 });
  SbRun bad;

  rig_set (rig, SB_STORE_RAM, is_haitai ? "speed.kp=1 speed.ki=0.75" : "speed.kp=12 speed.ki=150");
  bad = step (rig, (SbStepOptions){ SB_LOOP_SPEED, -360, 2 });

  g_assert_cmpfloat (good.figures.overshoot_pct, <, 10);
  g_assert_cmpfloat (bad.figures.overshoot_pct, >, 40);
  g_assert_cmpfloat (bad.figures.settling_time_s, >, 2 * good.figures.settling_time_s);
  g_assert_cmpfloat (fabs (good.figures.steady_error), <, 2);
  g_assert_cmpfloat (good.figures.sample_rate_hz, >, 200);
  g_assert_cmpfloat (good.peak_current_a, >, 0);
  g_assert_cmpstr (bad.gains[0].parameter->info->name, ==, "speed.kp");
  g_assert_cmpfloat (bad.gains[0].raw, ==, is_haitai ? 1 : 12);
  g_assert_cmpint (bad.gains[0].presumed, ==, is_haitai);
}

static void
test_position (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_armed (kind);
  SbRun run;

  sb_sim_motor_turn (rig->motor, 1000);
  sb_bus_set_profile (rig->bus, 1, &(SbProfile){ .ratio = 10 });
  run = step (rig, (SbStepOptions){ SB_LOOP_POSITION, -2 });
  g_assert_cmpfloat_with_epsilon (run.from, 100, 0.05);
  g_assert_cmpfloat_with_epsilon (sb_sim_motor_get_state (rig->motor).angle_deg, 980, 0.5);
  g_assert_cmpfloat (run.figures.rise_time_s, >, 0.02);
  g_assert_cmpuint (run.figures.doubts, ==, 0);
}

/* The same response, seen through an adapter that holds every reply. */
static void
test_latency_cancels (void)
{
  g_autoptr (Rig) rig = rig_new_armed ("lk-can");
  g_autoptr (Rig) twin = rig_new_armed ("lk-can");
  SbRun quick = step (rig, (SbStepOptions){ SB_LOOP_POSITION, 20 });
  SbRun slow;

  sb_sim_bench_set_latency (twin->bench, 8 * MS);
  slow = step (twin, (SbStepOptions){ SB_LOOP_POSITION, 20 });
  g_assert_cmpfloat_with_epsilon (slow.figures.rise_time_s, quick.figures.rise_time_s, 0.008);
  g_assert_cmpfloat_with_epsilon (slow.figures.settling_time_s, quick.figures.settling_time_s,
                                  0.006);
}

static void
test_doubts (void)
{
  g_autoptr (Rig) rig = rig_new_armed ("lk-can");

  g_assert_cmpuint (step (rig, (SbStepOptions){ SB_LOOP_SPEED, 360 }).figures.doubts, ==, 0);
  g_assert_true (step (rig, (SbStepOptions){ SB_LOOP_CURRENT, 0.5 }).figures.doubts &
                 SB_STEP_DOUBT_FEW_SAMPLES);
  rig_set (rig, SB_STORE_RAM, "ramp.speed=1000");
  g_assert_true (step (rig, (SbStepOptions){ SB_LOOP_SPEED, 360 }).figures.doubts &
                 SB_STEP_DOUBT_LIMITED);
  g_assert_true (step (rig, (SbStepOptions){ SB_LOOP_SPEED, 360, 0.2 }).figures.doubts &
                 SB_STEP_DOUBT_NOT_SETTLED);
}

static void
test_square_wave (void)
{
  g_autoptr (Rig) rig = rig_new_armed ("rmd-can");
  SbRun up = step (rig, (SbStepOptions){ SB_LOOP_SPEED, 360, 0.5 });
  SbRun down = step (rig, (SbStepOptions){ SB_LOOP_SPEED, -360, 0.5, TRUE, up.to });

  assert_commands (rig, "141: A2 00 00 00 A0 8C 00 00\n141: A2 00 00 00 00 00 00 00");
  g_assert_cmpfloat_with_epsilon (down.figures.rise_time_s, up.figures.rise_time_s, 0.01);
}

static void
test_trip_ends_it (void)
{
  g_autoptr (Rig) rig = rig_new_armed ("rmd-can");
  g_autoptr (GError) error = NULL;
  SbRun run;

  rig_set (rig, SB_STORE_RAM, "speed.kp=12 speed.ki=150");
  g_assert_null (sb_step_run (rig->bus, 1, &(SbStepOptions){ SB_LOOP_SPEED, 1000 }, &run, &error));
  assert_contains (error->message, "max-speed");
  g_assert_true (sb_bus_await_stop (rig->bus));
  g_assert_false (sb_sim_motor_get_state (rig->motor).driven);
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  rig_add_for_kinds ("/step/gains", KINDS, test_gains_show);
  rig_add_for_kinds ("/step/position", KINDS, test_position);
  g_test_add_func ("/step/latency", test_latency_cancels);
  g_test_add_func ("/step/doubts", test_doubts);
  g_test_add_func ("/step/square-wave", test_square_wave);
  g_test_add_func ("/step/trip", test_trip_ends_it);
  return g_test_run ();
}
