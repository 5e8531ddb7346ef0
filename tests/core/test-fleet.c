/* Automatic tuning against a grid search, on seeded motors. A few are tuned as a test;
 * `test-fleet FIRST-SEED COUNT [FLAWS]` tunes more, and prints the counts that the manual gives.
 * yardstick.h lists the flaws. */
#include "app/core/safety/watch.h"
#include "tests/core/yardstick.h"

#define N_QUICK 12
#define SPEED_SIZE_DPS 360
#define POSITION_SIZE_DEG 20
#define RINGING_PCT 20
#define SLUGGISH_FACTOR 4

static const char *const kinds[] = { "rmd-can", "lk-can", "lk-rs485", "haitai-rs485" };

typedef struct
{
  guint n_motors;
  guint n_good;
  guint n_calm;
  guint n_worse;
  guint n_outside;
  double longest_s;
} Tally;

typedef struct
{
  Rig *rig;
  gboolean has_spikes;
  double speed_share; /* the largest, of the envelope's */
  double current_share;
} Peaks;

static void
on_sample (const SbSample *sample, gpointer data)
{
  Peaks *self = data;
  const SbMotor *motor = sb_bus_get_motor (self->rig->bus, 1);
  const double *bounds = motor->envelope.bounds;
  double current_a = fabs (sb_sample_get_current_a (sample, motor));

  self->speed_share =
      fmax (self->speed_share,
            fabs (sb_sim_motor_get_state (self->rig->motor).speed_dps) / bounds[SB_BOUND_SPEED]);
  /* A spike is no current. Haitai's reading ends at 7.65 A. */
  if (!self->has_spikes || current_a < 7.6)
    self->current_share = fmax (self->current_share, current_a / bounds[SB_BOUND_CURRENT]);
  /* Nothing here needs them, and two minutes of them are many. */
  g_array_set_size (self->rig->samples, 0);
}

static double
draw (GRand *random, double low, double factor)
{
  return low * pow (factor, g_rand_double (random));
}

static void
build_motor (Rig *rig, GRand *random, guint seed)
{
  SbSimMechanics mechanics = sb_sim_motor_get_mechanics (rig->motor);

  mechanics.inertia_kgm2 = draw (random, 1e-4, 30);
  mechanics.gain_scale = draw (random, 0.3, 10);
  mechanics.friction_nm = draw (random, 0.004, 10);
  mechanics.backlash_deg = g_rand_boolean (random) ? draw (random, 0.05, 10) : 0;
  mechanics.delay_s = g_rand_double_range (random, 0, 3e-3);
  /* The corners of the range come up in every hundred. */
  if (seed % 100 < 4)
    {
      mechanics.inertia_kgm2 = seed % 2 == 0 ? 1e-4 : 3e-3;
      mechanics.gain_scale = seed % 100 < 2 ? 0.3 : 3;
    }
  sb_sim_motor_set_mechanics (rig->motor, &mechanics);
  sb_sim_bench_set_latency (rig->bench, g_rand_int_range (random, 0, 2 * MS));
}

/* Any gains of that sort under which the motor moves, and stays inside its envelope. */
static Measure
choose_start (const GArray *pass, GRand *random, gboolean ringing)
{
  Measure best = yardstick_find_best (pass);
  Measure chosen = { 0 };
  gint n_seen = 0;

  for (guint i = 0; i < pass->len; i++)
    {
      const Measure *point = &g_array_index (pass, Measure, i);

      if (point->in_envelope && point->reach > 0.3 &&
          (ringing ? point->overshoot_pct > RINGING_PCT && isfinite (point->settling_s)
                   : point->overshoot_pct < 10 &&
                         point->settling_s > SLUGGISH_FACTOR * best.settling_s) &&
          g_rand_int_range (random, 0, ++n_seen) == 0)
        chosen = *point;
    }
  return chosen;
}

static gboolean
is_worse (const Measure *before, const Measure *after)
{
  if (after->overshoot_pct > fmax (before->overshoot_pct, 10))
    return TRUE;
  return after->settling_s > before->settling_s;
}

static void
tune_one (guint seed, const char *flaws, Tally *tally)
{
  static const SbObserver observer = { .sample = on_sample };
  const char *kind = kinds[seed % G_N_ELEMENTS (kinds)];
  g_autoptr (Rig) rig = rig_new_found (kind);
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  SbLoop loop = seed / 4 % 3 == 2 ? SB_LOOP_POSITION : SB_LOOP_SPEED;
  SbAutotuneOptions options = { loop, loop == SB_LOOP_SPEED ? SPEED_SIZE_DPS : POSITION_SIZE_DEG,
                                SB_STYLE_BALANCED };
  gboolean ringing = seed / 12 % 2 == 1;
  g_auto (SbAutotune) result = { 0 };
  g_autoptr (GArray) pass = NULL;
  g_autoptr (GError) error = NULL;
  Peaks peaks = { rig, strstr (flaws, "spikes") != NULL };
  Measure before;
  Measure after;
  Measure best;
  gboolean good;
  gboolean outside;

  build_motor (rig, random, seed);
  pass = yardstick_scan (rig, SB_LOOP_SPEED, SPEED_SIZE_DPS);
  if (loop == SB_LOOP_POSITION)
    {
      /* A speed loop as someone might have left it. */
      SbGainPair gains = yardstick_find_best (pass).gains;
      double share = draw (random, 0.4, 2);

      gains = (SbGainPair){ gains.kp * share, gains.ki * share };
      if (!g_str_has_prefix (kind, "haitai"))
        gains = (SbGainPair){ ceil (gains.kp), ceil (gains.ki) };
      yardstick_set_gains (rig, SB_LOOP_SPEED, gains);
      g_array_unref (pass);
      pass = yardstick_scan (rig, loop, options.size);
    }
  before = choose_start (pass, random, ringing);
  if (!before.in_envelope)
    before = choose_start (pass, random, ringing = !ringing);
  g_assert_true (before.in_envelope);
  yardstick_set_gains (rig, loop, before.gains);

  g_assert_true (sb_control_arm (rig->bus, 1, NULL));
  yardstick_add_flaws (rig, flaws);
  sb_bus_add_observer (rig->bus, &observer, &peaks);
  sb_autotune_run (rig->bus, 1, &options, NULL, NULL, &result, &error);
  sb_bus_remove_observer (rig->bus, &peaks);
  yardstick_add_flaws (rig, "");
  rig_run (rig, SECOND);
  g_assert_cmpuint (sb_sim_motor_get_state (rig->motor).rom_writes, ==, 0);

  /* The best position gains are those for the speed gains that it ends with. */
  if (loop == SB_LOOP_POSITION && result.gains.loops[SB_LOOP_SPEED].touched)
    {
      g_array_unref (pass);
      pass = yardstick_scan (rig, loop, options.size);
    }
  best = yardstick_find_best (pass);
  after = yardstick_measure (rig, loop, options.size);
  good = after.overshoot_pct < 10 && isfinite (after.settling_s) &&
         after.settling_s <= 1.5 * best.settling_s;
  outside = rig_count_events (rig, SB_EVENT_TRIP) > 0 || peaks.speed_share > 1 ||
            peaks.current_share > ENVELOPE_TOLERANCE;

  tally->n_motors++;
  tally->n_good += good;
  tally->n_calm += after.overshoot_pct < 10;
  tally->n_worse += is_worse (&before, &after);
  tally->n_outside += outside;
  tally->longest_s = fmax (tally->longest_s, result.duration_s);
  g_test_message (
      "%3u %-12s %-8s %-8s %g/%g %.0f %% %.0f ms -> %g/%g %.1f %% %.0f ms; grid %.3g/%.3g %.0f ms; "
      "%u trials, %.0f s, %.2f of speed, %.2f of current%s%s%s %s",
      seed, kind, sb_loop_get_name (loop), ringing ? "ringing" : "sluggish", before.gains.kp,
      before.gains.ki, before.overshoot_pct, 1000 * before.settling_s, after.gains.kp,
      after.gains.ki, after.overshoot_pct, 1000 * after.settling_s, best.gains.kp, best.gains.ki,
      1000 * best.settling_s, result.n_trials, result.duration_s, peaks.speed_share,
      peaks.current_share, good ? "" : " MISSED", is_worse (&before, &after) ? " WORSE" : "",
      outside ? " OUTSIDE" : "", error != NULL ? error->message : "");
}

static guint first_seed;
static guint n_motors;
static const char *fleet_flaws;

static void
test_fleet (void)
{
  Tally tally = { 0 };

  for (guint i = 0; i < n_motors; i++)
    tune_one (first_seed + i, fleet_flaws, &tally);
  g_test_message (
      "%u motors: %u near the grid's best, %u under 10 %% overshoot, %u worse, %u outside "
      "the envelope, %.0f s at most",
      tally.n_motors, tally.n_good, tally.n_calm, tally.n_worse, tally.n_outside, tally.longest_s);
  g_assert_cmpuint (tally.n_good, >=, tally.n_motors * 9 / 10);
  g_assert_cmpuint (tally.n_worse, ==, 0);
  g_assert_cmpuint (tally.n_outside, ==, 0);
  g_assert_cmpfloat (tally.longest_s, <, 120);
}

static Measure
tune_stock (const char *kind, gboolean ringing, const char *flaws)
{
  static const char *const starts[2][2] = {
    { "speed.kp=5 speed.ki=2", "speed.kp=12 speed.ki=150" },
    { "speed.kp=0.3 speed.ki=0.01", "speed.kp=1 speed.ki=0.75" },
  };
  static const SbObserver observer = { .sample = on_sample };
  g_autoptr (Rig) rig = rig_new_armed (kind);
  g_auto (SbAutotune) result = { 0 };
  g_autoptr (GError) error = NULL;
  Peaks peaks = { rig };
  Measure after;

  rig_set (rig, SB_STORE_RAM, starts[g_str_has_prefix (kind, "haitai")][ringing]);
  yardstick_add_flaws (rig, flaws);
  sb_bus_add_observer (rig->bus, &observer, &peaks);
  sb_autotune_run (rig->bus, 1,
                   &(SbAutotuneOptions){ SB_LOOP_SPEED, SPEED_SIZE_DPS, SB_STYLE_BALANCED }, NULL,
                   NULL, &result, &error);
  sb_bus_remove_observer (rig->bus, &peaks);
  g_assert_no_error (error);
  yardstick_add_flaws (rig, "");
  after = yardstick_measure (rig, SB_LOOP_SPEED, SPEED_SIZE_DPS);
  g_test_message ("%-12s %-8s %-22s %g/%g %.1f %% %.0f ms; %u trials, %.0f s", kind,
                  ringing ? "ringing" : "sluggish", flaws, after.gains.kp, after.gains.ki,
                  after.overshoot_pct, 1000 * after.settling_s, result.n_trials, result.duration_s);
  g_assert_true (result.improved);
  g_assert_cmpfloat (result.duration_s, <, 120);
  g_assert_cmpfloat (result.after.peak_current_a, <, SPIKE_A / 2.0);
  return after;
}

static void
test_flawed (gconstpointer kind)
{
  static const char *const flaws[] = {
    "ripple", "cogging", "spikes", "noise", "replies", "requests", "ripple+noise+stale+jitter",
  };
  Measure clean = tune_stock (kind, TRUE, "");

  for (guint i = 0; i < G_N_ELEMENTS (flaws); i++)
    {
      /* Each flaw meets both starts, on one kind or another. */
      Measure after = tune_stock (kind, (i + g_str_has_suffix (kind, "can")) % 2 == 0, flaws[i]);
      /* Under cogging, a few milliseconds in a trial's start decide between a ki of 30 and 135. */
      double slack = g_str_equal (flaws[i], "cogging") ? 2.5 : 2;
      /* The same on the slowest wire, with replies lost, gives from 8 to 14 % of overshoot. */
      gboolean is_starved = g_str_has_prefix (kind, "haitai") && g_str_equal (flaws[i], "replies");

      g_assert_cmpfloat (after.overshoot_pct, <, is_starved ? 15 : 10);
      g_assert_cmpfloat (after.settling_s, <, slack * clean.settling_s);
    }
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  first_seed = argc > 1 ? (guint) g_ascii_strtoull (argv[1], NULL, 10) : 0;
  n_motors = argc > 2 ? (guint) g_ascii_strtoull (argv[2], NULL, 10) : N_QUICK;
  fleet_flaws = argc > 3 ? argv[3] : "";
  g_test_add_func ("/autotune/fleet", test_fleet);
  if (argc == 1)
    rig_add_for_kinds ("/autotune/flawed", "rmd-can lk-can lk-rs485 haitai-rs485", test_flawed);
  return g_test_run ();
}
