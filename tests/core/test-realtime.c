/* The bus's thread only talks to the bus. Nothing here is timed: each sync and each analysis is
 * held until the armed motor has been read some more, which never happens if the bus is held too.
 */
#include "app/core/analysis/encoder.h"
#include "app/core/analysis/step-cost.h"
#include "app/core/analysis/step-response.h"
#include "app/core/analysis/tone.h"
#include "app/core/base/storage.h"
#include "app/core/bus/offload.h"
#include "tests/core/disk-spy.h"
#include "tests/core/real-rig.h"

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>

#define KINDS "rmd-can lk-can haitai-rs485"
#define RATE_HZ 1200
#define READINGS_PER_HOLD 20
#define HOLD_PATIENCE_US (30L * SECOND)
/* Then a long job is stopped. */
#define ENOUGH_ANALYSES 4

static pthread_t bus_thread;
static atomic_bool is_armed;
static atomic_bool is_disk_stuck;
static atomic_bool is_disk_broken;
static atomic_uint n_readings;
static atomic_uint n_syncs;
static atomic_uint n_analyses;

static void
hold (void)
{
  gint64 end_us = g_get_monotonic_time () + HOLD_PATIENCE_US;
  guint enough = n_readings + READINGS_PER_HOLD;

  g_assert_false (pthread_equal (pthread_self (), bus_thread));
  while (is_disk_stuck || (is_armed && n_readings < enough))
    {
      g_assert_cmpint (g_get_monotonic_time (), <, end_us);
      g_usleep (1 * MS);
    }
}

static int
hold_sync (void)
{
  n_syncs++;
  hold ();
  return is_disk_broken ? EIO : 0;
}

/* The linker sends the core's calls here. */
#define HOLD_ANALYSIS(type, name, parameters, arguments)                                           \
  type real_##name parameters __asm__("__real_" #name);                                            \
  type held_##name parameters __asm__("__wrap_" #name);                                            \
  type held_##name parameters                                                                      \
  {                                                                                                \
    hold ();                                                                                       \
    n_analyses++;                                                                                  \
    return real_##name arguments;                                                                  \
  }

HOLD_ANALYSIS (
    SbStepFigures,
    sb_step_analyse,
    (const SbStepPoint *points, gsize n, double from, double to, const SbStepLimits *limits),
    (points, n, from, to, limits))
HOLD_ANALYSIS (SbStepScore,
               sb_step_score,
               (const SbStepPoint *points, gsize n, double from, double to, double overshoot),
               (points, n, from, to, overshoot))
HOLD_ANALYSIS (SbToneFit,
               sb_tone_analyse,
               (const GArray *commands, const GArray *samples, double hz, double end_s, guint n),
               (commands, samples, hz, end_s, n))
HOLD_ANALYSIS (SbEncoderFindings,
               sb_encoder_analyse,
               (const SbEncoderReading *readings, gsize n, guint bits, double tolerance_deg),
               (readings, n, bits, tolerance_deg))

static void
on_sample (const SbSample *sample, gpointer data)
{
  n_readings += sample->motor == 1;
}

static void
on_turn (gpointer data)
{
  Rig *rig = *(Rig **) data;

  is_armed = sb_control_get_armed (rig->bus) != 0;
  if (n_analyses >= ENOUGH_ANALYSES && sb_bus_count_stops (rig->bus) == 0)
    sb_bus_request_stop (rig->bus);
}

static Rig *
begin (const char *kind)
{
  static const SbObserver observer = { .sample = on_sample, .turn = on_turn };
  static Rig *rig;

  rig = real_rig_new (kind, RATE_HZ);
  bus_thread = pthread_self ();
  is_armed = is_disk_stuck = is_disk_broken = FALSE;
  n_syncs = n_analyses = 0;
  sb_bus_add_observer (rig->bus, &observer, &rig);
  disk_spy_begin (hold_sync);
  return rig;
}

/* With its scan, arming and closing, the bus's thread has touched no file. */
static void
end (Rig *rig)
{
  g_autofree char *uses = NULL;

  is_disk_stuck = FALSE;
  g_assert_true (sb_control_finish (rig->bus));
  g_assert_cmpuint (rig_count_events (rig, SB_EVENT_TRIP), ==, 0);
  is_armed = FALSE;
  rig_free (rig);
  uses = disk_spy_end ();
  g_assert_cmpstr (uses, ==, "");
}

static void
test_spy_sees (void)
{
  g_autofree char *path = sb_storage_get_motor_path (g_get_user_state_dir (), "kind", "motor");
  g_autofree char *uses = NULL;

  disk_spy_begin (NULL);
  g_assert_true (sb_storage_save_text ("", path, NULL));
  g_assert_true (sb_storage_save_text ("[a]", path, NULL));
  uses = disk_spy_end ();
  assert_contains (uses, "open");
  assert_contains (uses, "sync");
  assert_contains (uses, "rename");
}

static void
test_job (gconstpointer data)
{
  const RealJob *job = data;
  Rig *rig = begin ("lk-can");

  real_rig_arm (rig);
  sb_bus_flush (rig->bus);
  n_syncs = 0;
  job->run (rig);
  sb_bus_flush (rig->bus);
  g_assert_cmpuint (n_syncs + n_analyses, >, 0);
  end (rig);
}

/* As a slider does. Each write must build on the last, which the disk does not have yet. */
static void
test_ram_does_not_wait (gconstpointer kind)
{
  Rig *rig = begin (kind);

  real_rig_arm (rig);
  sb_bus_flush (rig->bus);
  n_syncs = 0;
  is_disk_stuck = TRUE;
  rig_set (rig, SB_STORE_RAM, "position.kp=2");
  for (guint kp = 1; kp <= 10; kp++)
    {
      g_autofree char *edit = g_strdup_printf ("speed.kp=%u", kp);

      rig_set (rig, SB_STORE_RAM, edit);
      assert_stored (rig, SB_SIM_RAM, "speed.kp", kp);
    }
  assert_stored (rig, SB_SIM_RAM, "position.kp", 2);
  is_disk_stuck = FALSE;
  g_assert_true (sb_control_finish (rig->bus));
  is_armed = FALSE;

  rig_close_bus (rig);
  /* The first and the last state of the shadow file and of the units, and two positions. Each
   * syncs its folder too. */
  g_assert_cmpuint (n_syncs, <=, 12);
  rig_open_bus (rig);
  real_rig_arm (rig);
  g_assert_cmpuint (sb_bus_count_motors (rig->bus), ==, 2);
  g_assert_false (sb_bus_get_motor (rig->bus, 1)->unit.is_replacement);
  g_assert_cmpfloat (rig_get (rig, SB_STORE_RAM, "speed.kp").raw, ==, 10);
  end (rig);
}

/* A sync that fails after the write has been reported is reported with the next. */
static void
test_late_failure (void)
{
  Rig *rig = begin ("haitai-rs485");
  g_autoptr (GError) error = NULL;
  g_autoptr (SbPlan) plan = NULL;

  real_rig_arm (rig);
  is_disk_broken = TRUE;
  rig_set (rig, SB_STORE_RAM, "speed.kp=3");
  sb_bus_flush (rig->bus);
  plan = rig_plan (rig, SB_STORE_RAM, "speed.kp=4", NULL);
  g_assert_false (sb_plan_run (plan, rig->bus, &error));
  assert_contains (error->message, g_strerror (EIO));
  assert_stored (rig, SB_SIM_RAM, "speed.kp", 3);

  is_disk_broken = FALSE;
  rig_set (rig, SB_STORE_RAM, "position.kp=2");
  assert_stored (rig, SB_SIM_RAM, "speed.kp", 3);
  end (rig);
}

static void
assert_nothing_saved (Rig *rig)
{
  g_assert_cmpuint (sb_sim_motor_get_state (rig->motor).rom_writes, ==, 0);
  is_disk_stuck = FALSE;
}

static void
test_backup_before_rom (gconstpointer kind)
{
  Rig *rig = begin (kind);

  real_rig_arm (rig);
  is_disk_stuck = TRUE;
  rig_after (rig, 500 * MS, assert_nothing_saved);
  rig_set (rig, SB_STORE_ROM, "speed.kp=5");
  g_assert_false (is_disk_stuck);
  end (rig);
}

/* The motor is somebody else's, and not even found yet. */
static void
test_stop_does_not_wait (void)
{
  Rig *rig = begin ("lk-can");

  is_disk_stuck = TRUE;
  sb_sim_motor_exercise (rig->motor);
  rig_find_all (rig);
  sb_bus_request_stop (rig->bus);
  g_assert_true (sb_bus_await_stop (rig->bus));
  g_assert_false (sb_sim_motor_get_state (rig->motor).driven);
  end (rig);
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  g_test_add_func ("/realtime/spy-sees", test_spy_sees);
  for (const RealJob *job = real_jobs; job->name != NULL; job++)
    {
      g_autofree char *path = g_strconcat ("/realtime/job/", job->name, NULL);

      g_test_add_data_func (path, job, test_job);
    }
  rig_add_for_kinds ("/realtime/ram-does-not-wait", KINDS, test_ram_does_not_wait);
  rig_add_for_kinds ("/realtime/backup-before-rom", KINDS, test_backup_before_rom);
  g_test_add_func ("/realtime/late-failure", test_late_failure);
  g_test_add_func ("/realtime/stop-does-not-wait", test_stop_does_not_wait);
  return g_test_run ();
}
