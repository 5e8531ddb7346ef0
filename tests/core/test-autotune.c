/* How automatic tuning behaves. How well it tunes is in test-fleet.c. */
#include "app/core/procedures/step.h"
#include "tests/core/yardstick.h"

#define KINDS "rmd-can lk-can lk-rs485 haitai-rs485"
#define MISHAP_AT_STEP 5

static const SbAutotuneOptions balanced = { SB_LOOP_SPEED, 360, SB_STYLE_BALANCED };

typedef struct Story Story;

struct Story
{
  Rig *rig;
  void (*mishap) (Story *self);
  guint n_steps;
  gint64 replug_us;
};

static Rig *
new_ringing (const char *kind)
{
  Rig *rig = rig_new_armed (kind);

  yardstick_set_gains (rig, SB_LOOP_SPEED,
                       g_str_has_prefix (kind, "haitai") ? (SbGainPair){ 1, 0.75 }
                                                         : (SbGainPair){ 12, 150 });
  return rig;
}

static void
assert_gains (Rig *rig, SbLoop loop, SbGainPair expected)
{
  g_assert_cmpfloat (yardstick_get_gains (rig, loop).kp, ==, expected.kp);
  g_assert_cmpfloat (yardstick_get_gains (rig, loop).ki, ==, expected.ki);
}

static void
tune (Rig *rig, SbAutotuneOptions options, SbAutotune *result)
{
  g_autoptr (GError) error = NULL;

  sb_autotune_run (rig->bus, 1, &options, NULL, NULL, result, &error);
  g_assert_no_error (error);
  g_assert_true (sb_bus_await_stop (rig->bus));
  g_assert_cmpuint (sb_sim_motor_get_state (rig->motor).rom_writes, ==, 0);
}

static void
test_keeps_or_discards (gconstpointer kind)
{
  g_autoptr (Rig) rig = new_ringing (kind);
  SbGainPair first = yardstick_get_gains (rig, SB_LOOP_SPEED);
  g_auto (SbAutotune) result = { 0 };

  tune (rig, balanced, &result);
  g_assert_true (result.improved);
  g_assert_cmpfloat (result.before.figures.overshoot_pct, >, 40);
  g_assert_cmpfloat (result.after.figures.overshoot_pct, <, 10);
  g_assert_cmpfloat (result.after.to, ==, result.before.to);
  g_assert_cmpfloat (yardstick_measure (rig, SB_LOOP_SPEED, 360).overshoot_pct, <, 10);
  assert_gains (rig, SB_LOOP_SPEED, result.gains.loops[SB_LOOP_SPEED].present);
  g_assert_true (sb_loop_gains_restore (&result.gains, rig->bus, NULL));
  assert_gains (rig, SB_LOOP_SPEED, first);
}

static void
on_step (const SbAutotuneProgress *progress, gpointer data)
{
  Story *self = data;

  if (++self->n_steps == MISHAP_AT_STEP)
    self->mishap (self);
}

static void
on_turn (gpointer data)
{
  Story *self = data;

  if (self->replug_us != 0 && sb_bus_now_us (self->rig->bus) >= self->replug_us)
    {
      self->replug_us = 0;
      sb_sim_bench_replug (self->rig->bench);
    }
}

static GError *
tell_story (Rig *rig, void (*mishap) (Story *self))
{
  static const SbObserver observer = { .turn = on_turn };
  g_auto (SbAutotune) result = { 0 };
  Story story = { rig, mishap };
  GError *error = NULL;

  sb_bus_add_observer (rig->bus, &observer, &story);
  g_assert_false (sb_autotune_run (rig->bus, 1, &balanced, on_step, &story, &result, &error));
  sb_bus_remove_observer (rig->bus, &story);
  g_assert_cmpuint (story.n_steps, ==, MISHAP_AT_STEP);
  g_assert_false (result.improved);
  return error;
}

static void
stop (Story *self)
{
  sb_bus_request_stop (self->rig->bus);
}

static void
cancel (Story *self)
{
  g_cancellable_cancel (self->rig->cancellable);
}

static void
overheat (Story *self)
{
  sb_sim_motor_set_temperature (self->rig->motor, 95);
}

static void
unplug (Story *self)
{
  sb_sim_bench_unplug (self->rig->bench);
}

static void
unplug_briefly (Story *self)
{
  unplug (self);
  self->replug_us = sb_bus_now_us (self->rig->bus) + 2L * SECOND;
}

static void
assert_backs_out (const char *kind, void (*mishap) (Story *self))
{
  g_autoptr (Rig) rig = new_ringing (kind);
  SbGainPair first = yardstick_get_gains (rig, SB_LOOP_SPEED);
  g_autoptr (GError) error = tell_story (rig, mishap);

  assert_contains (error->message, "The original gains are back in RAM.");
  assert_gains (rig, SB_LOOP_SPEED, first);
  g_cancellable_reset (rig->cancellable);
  rig_run (rig, 3L * SECOND);
  g_assert_cmpfloat (fabs (sb_sim_motor_get_state (rig->motor).speed_dps), <, 5);
}

static void
test_backs_out (gconstpointer kind)
{
  assert_backs_out (kind, stop);
  assert_backs_out (kind, cancel);
  assert_backs_out (kind, unplug_briefly);
  /* A Haitai drive tells no temperature. */
  if (!g_str_has_prefix (kind, "haitai"))
    assert_backs_out (kind, overheat);
}

static void
test_says_what_it_could_not (void)
{
  g_autoptr (Rig) rig = new_ringing ("lk-can");
  g_autoptr (GError) error = tell_story (rig, unplug);

  g_assert_cmpint (error->code, !=, SB_ERROR_CANCELLED);
  assert_contains (error->message, "could not be restored");
  assert_contains (error->message, "speed.kp=12 speed.ki=150");
  g_assert_cmpuint (rig_count_events (rig, SB_EVENT_WARNING), ==, 1);
}

static void
on_run (const SbRun *run, GArray *points, gpointer data)
{
  (*(guint *) data)++;
}

static void
brown_out (Story *self)
{
  sb_sim_motor_plan_brown_outs (self->rig->motor, &(SbSimBrownOuts){ 250 * MS, 0, 150 * MS });
}

static void
reboot (Story *self)
{
  sb_sim_motor_power_cycle (self->rig->motor);
}

static void
test_restart_voids_it (gconstpointer kind)
{
  static const SbObserver observer = { .run = on_run };
  gboolean is_haitai = g_str_has_prefix (kind, "haitai");

  /* Only a turn count can tell that a Haitai drive has restarted, so it starts some turns out. */
  for (int is_instant = FALSE; is_instant <= TRUE; is_instant++)
    {
      g_autoptr (Rig) rig = rig_new_found (kind);
      g_autoptr (GError) error = NULL;
      SbGainPair first;
      guint n_runs = 0;

      sb_sim_motor_turn (rig->motor, 2000);
      rig_set (rig, SB_STORE_RAM,
               is_haitai ? "speed.kp=1 speed.ki=0.75" : "speed.kp=12 speed.ki=150");
      first = yardstick_get_gains (rig, SB_LOOP_SPEED);
      g_assert_true (sb_control_arm (rig->bus, 1, NULL));
      sb_bus_add_observer (rig->bus, &observer, &n_runs);
      error = tell_story (rig, is_instant ? reboot : brown_out);
      sb_bus_remove_observer (rig->bus, &n_runs);
      assert_contains (error->message, "restarted");
      assert_contains (error->message, "The original gains are back in RAM.");
      assert_gains (rig, SB_LOOP_SPEED, first);
      g_assert_cmpuint (n_runs, ==, 0);
    }
}

/* On gains that a clean tuning found, noise makes some neighbour look better in one step. */
static void
test_offers_no_luck (void)
{
  g_autoptr (Rig) rig = new_ringing ("lk-rs485");
  g_auto (SbAutotune) result = { 0 };
  Measure before;
  Measure after;

  tune (rig, balanced, &result);
  before = yardstick_measure (rig, SB_LOOP_SPEED, 360);
  sb_autotune_clear (&result);
  yardstick_add_flaws (rig, "ripple+noise+jitter");
  tune (rig, balanced, &result);
  after = yardstick_measure (rig, SB_LOOP_SPEED, 360);
  if (result.improved)
    g_assert_cmpfloat (after.settling_s, <, before.settling_s);
  else
    assert_gains (rig, SB_LOOP_SPEED, before.gains);
}

static void
test_step_figures (gconstpointer kind)
{
  static const char *const flaws[] = { "", "ripple", "noise+stale", "spikes", "ripple+jitter" };
  double clean_a = NAN;

  for (guint i = 0; i < G_N_ELEMENTS (flaws); i++)
    {
      g_autoptr (Rig) rig = rig_new_armed (kind);
      Measure truth = yardstick_measure (rig, SB_LOOP_SPEED, 360);
      g_autoptr (GArray) points = NULL;
      SbRun run;

      yardstick_add_flaws (rig, flaws[i]);
      if (g_str_equal (flaws[i], "spikes"))
        sb_sim_motor_set_roughness (rig->motor,
                                    &(SbSimRoughness){ .spike_a = SPIKE_A, .spike_chance = 0.005 });
      points = sb_step_run (rig->bus, 1, &(SbStepOptions){ SB_LOOP_SPEED, 360 }, &run, NULL);
      g_assert_nonnull (points);
      g_test_message ("%s: %.1f %% for %.1f, %.0f ms for %.0f, %.2f A", flaws[i],
                      run.figures.overshoot_pct, truth.overshoot_pct,
                      1000 * run.figures.settling_time_s, 1000 * truth.settling_s,
                      run.peak_current_a);
      clean_a = i == 0 ? run.peak_current_a : clean_a;
      g_assert_cmpfloat_with_epsilon (run.figures.overshoot_pct, truth.overshoot_pct, 3);
      g_assert_cmpfloat_with_epsilon (run.figures.settling_time_s / truth.settling_s, 1, 0.25);
      g_assert_cmpfloat_with_epsilon (run.peak_current_a / clean_a, 1, 0.2);
      g_assert_cmpint (run.figures.doubts & SB_STEP_DOUBT_NOT_SETTLED, ==, 0);
      if (strstr (flaws[i], "noise") == NULL)
        g_assert_cmpint ((run.figures.doubts & SB_STEP_DOUBT_ROUGH) != 0, ==,
                         strstr (flaws[i], "ripple") != NULL);
    }
}

static void
test_stuck (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_armed (kind);
  SbSimMechanics mechanics = sb_sim_motor_get_mechanics (rig->motor);
  SbGainPair first = yardstick_get_gains (rig, SB_LOOP_SPEED);
  g_auto (SbAutotune) result = { 0 };
  g_autoptr (GError) error = NULL;

  mechanics.friction_nm = 10;
  sb_sim_motor_set_mechanics (rig->motor, &mechanics);
  g_assert_false (sb_autotune_run (rig->bus, 1, &balanced, NULL, NULL, &result, &error));
  assert_contains (error->message, "brake");
  assert_gains (rig, SB_LOOP_SPEED, first);
  /* A stalled winding gets hot. Haitai's supply current hardly shows a stall. */
  g_assert_cmpfloat (result.duration_s, <, g_str_has_prefix (kind, "haitai") ? 16 : 6);
}

static void
test_nothing_better (void)
{
  g_autoptr (Rig) rig = rig_new_armed ("lk-can");
  g_auto (SbAutotune) result = { 0 };
  g_autoptr (GError) error = NULL;
  SbGainPair first = { 60, 40 };

  /* No gain can outrun this ramp. */
  yardstick_set_gains (rig, SB_LOOP_SPEED, first);
  rig_set (rig, SB_STORE_RAM, "ramp.speed=1000");
  tune (rig, balanced, &result);
  g_assert_false (result.improved);
  g_assert_cmpfloat (result.after.figures.settling_time_s, ==,
                     result.before.figures.settling_time_s);
  assert_gains (rig, SB_LOOP_SPEED, first);

  rig_set (rig, SB_STORE_RAM, "ramp.speed=150");
  sb_autotune_clear (&result);
  g_assert_false (sb_autotune_run (rig->bus, 1, &balanced, NULL, NULL, &result, &error));
  assert_contains (error->message, "ramps");
  assert_gains (rig, SB_LOOP_SPEED, first);
}

static void
test_styles (void)
{
  Measure results[SB_N_STYLES];

  for (SbStyle style = 0; style < SB_N_STYLES; style++)
    {
      g_autoptr (Rig) rig = new_ringing ("lk-can");
      g_auto (SbAutotune) result = { 0 };

      tune (rig, (SbAutotuneOptions){ SB_LOOP_SPEED, 360, style }, &result);
      results[style] = yardstick_measure (rig, SB_LOOP_SPEED, 360);
      g_test_message ("%s: %g/%g, %.1f %%, %.1f ms", sb_style_get_name (style),
                      results[style].gains.kp, results[style].gains.ki,
                      results[style].overshoot_pct, 1000 * results[style].settling_s);
      g_assert_cmpfloat (results[style].overshoot_pct, <, 10);
    }
  g_assert_cmpfloat (results[SB_STYLE_GENTLE].overshoot_pct, <, 2);
  g_assert_cmpfloat (results[SB_STYLE_GENTLE].gains.kp, <,
                     0.75 * results[SB_STYLE_BALANCED].gains.kp);
  g_assert_cmpfloat (results[SB_STYLE_STIFF].gains.ki, >, results[SB_STYLE_BALANCED].gains.ki);
}

static void
test_position_checks_speed (gconstpointer kind)
{
  for (int rings = 0; rings <= 1; rings++)
    {
      g_autoptr (Rig) rig = rings ? new_ringing (kind) : rig_new_armed (kind);
      g_auto (SbAutotune) result = { 0 };

      tune (rig, (SbAutotuneOptions){ SB_LOOP_POSITION, 45, SB_STYLE_BALANCED }, &result);
      g_assert_true (result.improved);
      g_assert_cmpint (result.gains.loops[SB_LOOP_SPEED].touched, ==, rings);
      g_assert_cmpfloat (yardstick_measure (rig, SB_LOOP_POSITION, 45).overshoot_pct, <, 10);
      g_assert_cmpuint (rig_count_events (rig, SB_EVENT_TRIP), ==, 0);
    }
}

static void
test_travel_limits (void)
{
  g_autoptr (Rig) rig = new_ringing ("lk-can");
  double origin_deg = sb_sim_motor_get_state (rig->motor).angle_deg;
  g_autofree char *min = g_strdup_printf ("%.0f", origin_deg - 200);
  g_autofree char *max = g_strdup_printf ("%.0f", origin_deg + 200);
  g_auto (SbAutotune) result = { 0 };
  g_autoptr (GError) error = NULL;

  rig_set_bound (rig, SB_BOUND_TRAVEL_MIN, min);
  rig_set_bound (rig, SB_BOUND_TRAVEL_MAX, max);
  g_assert_false (sb_autotune_run (rig->bus, 1, &balanced, NULL, NULL, &result, &error));
  g_assert_error (error, SB_ERROR, SB_ERROR_REFUSED);
  assert_contains (error->message, "needs 340.3° of travel");
  assert_commands (rig, "");

  tune (rig, (SbAutotuneOptions){ SB_LOOP_SPEED, 150, SB_STYLE_BALANCED }, &result);
  g_assert_true (result.improved);
  g_assert_cmpuint (rig_count_events (rig, SB_EVENT_TRIP), ==, 0);
}

static void
test_hanging_load (void)
{
  g_autoptr (Rig) rig = rig_new_armed ("lk-can");
  g_autoptr (GError) error = NULL;
  g_auto (SbAutotune) result = { 0 };

  yardstick_set_gains (rig, SB_LOOP_SPEED, (SbGainPair){ 20, 60 });
  rig_command (rig, (SbMotion){ SB_MODE_SPEED });
  sb_sim_motor_set_load (rig->motor, 0.08);
  rig_run (rig, SECOND);
  sb_autotune_run (rig->bus, 1, &balanced, NULL, NULL, &result, &error);
  g_assert_no_error (error);
  g_assert_true (result.improved);
  g_assert_cmpfloat (result.after.figures.overshoot_pct, <, 10);
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  rig_add_for_kinds ("/autotune/keeps-or-discards", KINDS, test_keeps_or_discards);
  rig_add_for_kinds ("/autotune/backs-out", KINDS, test_backs_out);
  rig_add_for_kinds ("/autotune/restart-voids-it", KINDS, test_restart_voids_it);
  rig_add_for_kinds ("/autotune/step-figures", KINDS, test_step_figures);
  g_test_add_func ("/autotune/offers-no-luck", test_offers_no_luck);
  rig_add_for_kinds ("/autotune/stuck", KINDS, test_stuck);
  rig_add_for_kinds ("/autotune/position-checks-speed", KINDS, test_position_checks_speed);
  g_test_add_func ("/autotune/says-what-it-could-not", test_says_what_it_could_not);
  g_test_add_func ("/autotune/nothing-better", test_nothing_better);
  g_test_add_func ("/autotune/styles", test_styles);
  g_test_add_func ("/autotune/travel-limits", test_travel_limits);
  g_test_add_func ("/autotune/hanging-load", test_hanging_load);
  return g_test_run ();
}
