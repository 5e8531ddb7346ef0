#include "app/core/analysis/sweep-words.h"
#include "app/core/procedures/sweep.h"
#include "proto/sim/physics.h"
#include "tests/core/yardstick.h"

#define KINDS "rmd-can lk-can lk-rs485 haitai-rs485"
#define N_ANALYTIC_MOTORS 6

static const SbSweepOptions speed_sweep = { SB_LOOP_SPEED, 180 };

static SbRun
sweep (Rig *rig, SbSweepOptions options)
{
  g_autoptr (GError) error = NULL;
  SbRun run;

  sb_sweep_run (rig->bus, 1, &options, NULL, NULL, &run, &error);
  g_assert_no_error (error);
  return run;
}

static guint
count_doubts (const SbRun *run, SbPointDoubts doubts)
{
  guint n = 0;

  for (guint i = 0; i < run->response.n_points; i++)
    n += (run->response.points[i].doubts & doubts) != 0;
  return n;
}

static double
find_true_bandwidth_hz (Rig *rig, SbLoop loop)
{
  double hz = 0.1;

  while (20 * log10 (cabs (yardstick_get_response (rig, loop, hz))) > -3)
    hz *= 1.001;
  return hz;
}

/* Of the points that are not in doubt, against the motor's transfer function. */
static void
note_worst_errors (Rig *rig, SbLoop loop, const SbRun *run, double *worst_db, double *worst_deg)
{
  for (guint i = 0; i < run->response.n_points; i++)
    {
      const SbFrequencyPoint *point = &run->response.points[i];
      double complex truth = yardstick_get_response (rig, loop, point->hz);

      if (point->doubts != 0)
        continue;
      *worst_db = fmax (*worst_db, fabs (point->gain_db - 20 * log10 (cabs (truth))));
      *worst_deg =
          fmax (*worst_deg, fabs (remainder (point->phase_deg - carg (truth) * 180 / G_PI, 360)));
    }
}

/* Linear, but with three times the usual noise, a slow adapter, and a third of its replies late. */
static Rig *
build_analytic (const char *kind, guint seed)
{
  Rig *rig = rig_new_armed (kind);
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  SbSimMechanics mechanics = sb_sim_motor_get_mechanics (rig->motor);

  mechanics.friction_nm = 0;
  mechanics.inertia_kgm2 = 3e-4 * pow (6, g_rand_double (random));
  mechanics.delay_s = SB_SIM_STEP_US * 1e-6 * g_rand_int_range (random, 0, 16);
  sb_sim_motor_set_mechanics (rig->motor, &mechanics);
  sb_sim_motor_set_noise (rig->motor, 3);
  sb_sim_bench_set_latency (rig->bench, g_rand_int_range (random, 0, 2 * MS));
  sb_sim_bench_set_reply_faults (rig->bench, &(SbSimReplyFaults){ .late = 0.3, .late_us = 600 });
  return rig;
}

static void
test_analytic (gconstpointer kind)
{
  double worst_db = 0;
  double worst_deg = 0;
  double worst_share = 0;
  double longest_s = 0;

  for (guint seed = 0; seed < N_ANALYTIC_MOTORS; seed++)
    {
      g_autoptr (Rig) rig = build_analytic (kind, seed);
      SbLoop loop = seed % 2 == 0 ? SB_LOOP_SPEED : SB_LOOP_POSITION;
      gint64 start_us = sb_bus_now_us (rig->bus);
      SbRun run = sweep (rig, loop == SB_LOOP_SPEED ? speed_sweep : (SbSweepOptions){ loop, 10 });
      double share = sb_frequency_response_analyse (&run.response).bandwidth_hz /
                     find_true_bandwidth_hz (rig, loop);

      longest_s = fmax (longest_s, (double) (sb_bus_now_us (rig->bus) - start_us) / SECOND);
      g_assert_cmpfloat (run.response.points[0].hz, <, 1);
      g_assert_cmpuint (run.response.n_points - count_doubts (&run, ~0U), >=, 10);
      if (find_true_bandwidth_hz (rig, loop) > run.response.points[run.response.n_points - 1].hz)
        g_assert_true (isnan (share));
      else
        g_assert_cmpfloat_with_epsilon (share, 1, 0.1);
      worst_share = fmax (worst_share, fabs (share - 1));
      note_worst_errors (rig, loop, &run, &worst_db, &worst_deg);
    }
  g_test_message ("%s: within %.2f dB, %.1f degrees and %.1f %% of bandwidth, in %.1f s at most",
                  (const char *) kind, worst_db, worst_deg, 100 * worst_share, longest_s);
  g_assert_cmpfloat (worst_db, <, 1);
  g_assert_cmpfloat (worst_deg, <, 5);
  g_assert_cmpfloat (longest_s, <, 30);
}

static void
test_flawed (gconstpointer kind)
{
  static const char *const flaws[] = { "ripple+spikes+jitter", "noise+stale+replies", "requests" };

  for (guint i = 0; i < G_N_ELEMENTS (flaws); i++)
    {
      g_autoptr (Rig) rig = build_analytic (kind, 0);
      double worst_db = 0;
      double worst_deg = 0;
      SbRun run;

      yardstick_add_flaws (rig, flaws[i]);
      run = sweep (rig, speed_sweep);
      yardstick_add_flaws (rig, "");
      note_worst_errors (rig, SB_LOOP_SPEED, &run, &worst_db, &worst_deg);
      g_test_message ("%s: %u points, %u in doubt, within %.2f dB and %.1f degrees, %.1f A",
                      flaws[i], run.response.n_points, count_doubts (&run, ~0U), worst_db,
                      worst_deg, run.peak_current_a);
      g_assert_cmpuint (run.response.n_points, >=, 11);
      g_assert_cmpuint (count_doubts (&run, ~0U), <=, run.response.n_points / 3);
      g_assert_cmpfloat (worst_db, <, 0.7);
      g_assert_cmpfloat (worst_deg, <, 5);
      g_assert_cmpfloat (run.peak_current_a, <, 5);
    }
}

static void
on_run (const SbRun *run, GArray *points, gpointer data)
{
  *(guint *) data += !run->is_partial;
}

static void
test_restart_voids_it (gconstpointer kind)
{
  static const SbObserver observer = { .run = on_run };

  for (gint64 cut_us = 20 * MS; cut_us <= 150 * MS; cut_us += 130 * MS)
    {
      g_autoptr (Rig) rig = rig_new_found (kind);
      g_autoptr (GError) error = NULL;
      guint n_runs = 0;
      SbRun run;

      rig_set (rig, SB_STORE_RAM, g_str_has_prefix (kind, "haitai") ? "speed.kp=3" : "speed.kp=60");
      g_assert_true (sb_control_arm (rig->bus, 1, NULL));
      sb_sim_motor_plan_brown_outs (rig->motor, &(SbSimBrownOuts){ 6 * SECOND, 0, cut_us });
      sb_bus_add_observer (rig->bus, &observer, &n_runs);
      g_assert_false (sb_sweep_run (rig->bus, 1, &speed_sweep, NULL, NULL, &run, &error));
      sb_bus_remove_observer (rig->bus, &n_runs);
      assert_contains (error->message, "motor restarted");
      g_assert_cmpuint (run.response.n_points + n_runs, ==, 0);
      rig_run (rig, SECOND);
      g_assert_cmpfloat (fabs (sb_sim_motor_get_state (rig->motor).speed_dps), <, 5);
    }
}

static void
test_fits_a_narrow_travel (void)
{
  g_autoptr (Rig) rig = rig_new_armed ("lk-can");
  SbRun run;

  rig_set_bound (rig, SB_BOUND_TRAVEL_MIN, "-25");
  rig_set_bound (rig, SB_BOUND_TRAVEL_MAX, "25");
  run = sweep (rig, (SbSweepOptions){ SB_LOOP_SPEED, 700 });
  g_assert_cmpuint (run.response.n_points, >=, 15);
  g_assert_cmpuint (rig_count_events (rig, SB_EVENT_TRIP), ==, 0);
  g_assert_cmpfloat (sb_sim_motor_get_state (rig->motor).overall.max_deg, <, 25);
  g_assert_cmpfloat (sb_sim_motor_get_state (rig->motor).overall.min_deg, >, -25);
}

/* L = 100 / (s (1 + s / 200)²) crosses 1 at 84.77 rad/s with 44.06° to spare, and -180° at 200
 * rad/s with a gain of a quarter. */
static void
test_margins (void)
{
  SbFrequencyResponse response = { 0 };
  SbFrequencyFigures figures;

  for (guint i = 0; i < 24; i++)
    {
      double hz = 0.8 * pow (10, i / 10.0);
      double complex s = 2 * G_PI * hz * I;
      double complex open = 100 / (s * (1 + s / 200) * (1 + s / 200));

      sb_frequency_response_add (&response,
                                 (SbFrequencyPoint){ hz, 20 * log10 (cabs (open / (1 + open))),
                                                     carg (open / (1 + open)) * 180 / G_PI });
    }
  figures = sb_frequency_response_analyse (&response);
  g_assert_cmpfloat_with_epsilon (figures.phase_margin_deg, 44.06, 1);
  g_assert_cmpfloat_with_epsilon (figures.gain_margin_db, 12.04, 0.5);
  g_assert_cmpfloat_with_epsilon (figures.peak_db, 2.7, 0.3);
  g_assert_cmpfloat (response.points[23].phase_deg, <, -240);

  for (guint i = 10; i < response.n_points; i++)
    response.points[i].doubts = SB_POINT_DOUBT_LIMITED;
  figures = sb_frequency_response_analyse (&response);
  g_assert_true (isnan (figures.phase_margin_deg) && isnan (figures.gain_margin_db));
  g_assert_true (figures.bandwidth_doubted);
}

static void
test_stays_in_its_window (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_armed (kind);
  double origin_deg = sb_sim_motor_get_state (rig->motor).angle_deg;
  SbRun run = sweep (rig, (SbSweepOptions){ SB_LOOP_SPEED, 700, 30 });

  for (guint i = 0; i < rig->samples->len; i++)
    g_assert_false (fabs (g_array_index (rig->samples, SbSample, i).values[SB_CHANNEL_ANGLE] -
                          origin_deg) > 30);
  g_assert_cmpfloat (run.response.points[0].size, <, 100);
  g_assert_cmpuint (rig_count_events (rig, SB_EVENT_TRIP), ==, 0);
  g_assert_true (sb_bus_await_stop (rig->bus));
  g_assert_false (sb_bus_get_motor (rig->bus, 1)->device.driven);
}

static void
test_greys_out (void)
{
  g_autoptr (Rig) rig = rig_new_armed ("lk-can");
  SbRun run;

  rig_set (rig, SB_STORE_RAM, "ramp.speed=5000");
  run = sweep (rig, speed_sweep);
  for (guint i = 0; i < run.response.n_points; i++)
    g_assert_cmpint ((run.response.points[i].doubts & SB_POINT_DOUBT_LIMITED) != 0, ==,
                     180 * 2 * G_PI * run.response.points[i].hz > 5000);

  rig_set (rig, SB_STORE_RAM, "ramp.speed=100000");
  sb_sim_motor_set_noise (rig->motor, 100);
  /* A good encoder would make up for that. */
  sb_sim_motor_set_encoder_bits (rig->motor, 8);
  run = sweep (rig, speed_sweep);
  g_assert_cmpuint (count_doubts (&run, SB_POINT_DOUBT_NOISY), >, 0);
  g_assert_cmpfloat (run.duration_s, <, 30);
}

static void
test_refusals (void)
{
  static const struct
  {
    SbSweepOptions options;
    const char *reason;
  } cases[] = {
    { { SB_LOOP_CURRENT, 1 }, "too slow for the current loop" },
    { { SB_LOOP_SPEED, 0 }, "other than 0" },
    { { SB_LOOP_SPEED, 2000 }, "safety envelope" },
    { { SB_LOOP_SPEED, 100, -1 }, "more than 0°" },
    { { SB_LOOP_SPEED, 100, 0, 20, 10 }, "run upwards" },
    { { SB_LOOP_POSITION, 30, 40 }, "needs 60° of travel" },
  };
  g_autoptr (Rig) rig = rig_new_armed ("lk-can");

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GError) error = NULL;
      SbRun run;

      g_assert_false (sb_sweep_run (rig->bus, 1, &cases[i].options, NULL, NULL, &run, &error));
      g_assert_error (error, SB_ERROR, SB_ERROR_REFUSED);
      assert_contains (error->message, cases[i].reason);
      assert_commands (rig, "");
    }
}

static void
stop_at_third_point (const SbRun *run, gpointer bus)
{
  if (run->response.n_points == 3)
    sb_bus_request_stop (bus);
}

static void
test_stop (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_armed (kind);
  g_autoptr (GError) error = NULL;
  SbRun run;

  g_assert_false (
      sb_sweep_run (rig->bus, 1, &speed_sweep, stop_at_third_point, rig->bus, &run, &error));
  g_assert_error (error, SB_ERROR, SB_ERROR_CANCELLED);
  g_assert_cmpuint (run.response.n_points, ==, 3);
  rig_run (rig, SECOND);
  g_assert_cmpfloat (fabs (sb_sim_motor_get_state (rig->motor).speed_dps), <, 5);
  g_assert_cmpuint (sb_control_get_armed (rig->bus), ==, 0);
}

static void
test_bandwidth_bounds (void)
{
  static const struct
  {
    double gains_db[5]; /* at 1, 2, 4, 8 and 16 Hz */
    const char *noisy;
    const char *words;
  } cases[] = {
    { { 0, 0, 0, -1, -2 }, ".....", "above 16 Hz" },
    { { -4, -9, -15, -21, -27 }, ".....", "below 1 Hz" },
    { { 0, -1, -6, -12, -18 }, "..xxx", "above 2 Hz" },
    { { 0, -1, -6, -12, -2 }, "..x..", "above 2 Hz" },
    { { -2, -9, -15, -21, -27 }, "x....", "below 2 Hz" },
    { { -9, 0, 0, -1, -2 }, "x....", "above 16 Hz" },
    { { 0, -1, -6, -12, -18 }, "xxxxx", "unknown" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *words = NULL;
      SbRun run = { 0 };

      for (guint j = 0; j < G_N_ELEMENTS (cases[i].gains_db); j++)
        sb_frequency_response_add (
            &run.response,
            (SbFrequencyPoint){ exp2 (j), cases[i].gains_db[j], -30, 1,
                                cases[i].noisy[j] == 'x' ? SB_POINT_DOUBT_NOISY : 0 });
      words = sb_sweep_describe_figure (&run, SB_SWEEP_BANDWIDTH);
      g_assert_cmpstr (words, ==, cases[i].words);
    }
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  rig_add_for_kinds ("/sweep/analytic", KINDS, test_analytic);
  rig_add_for_kinds ("/sweep/stays-in-its-window", KINDS, test_stays_in_its_window);
  rig_add_for_kinds ("/sweep/stop", KINDS, test_stop);
  rig_add_for_kinds ("/sweep/flawed", KINDS, test_flawed);
  rig_add_for_kinds ("/sweep/restart-voids-it", KINDS, test_restart_voids_it);
  g_test_add_func ("/sweep/fits-a-narrow-travel", test_fits_a_narrow_travel);
  g_test_add_func ("/sweep/margins", test_margins);
  g_test_add_func ("/sweep/bandwidth-bounds", test_bandwidth_bounds);
  g_test_add_func ("/sweep/greys-out", test_greys_out);
  g_test_add_func ("/sweep/refusals", test_refusals);
  return g_test_run ();
}
