/* bench-gap RATE_HZ SYNC_MS [JOB]: does each job on an armed motor, and prints its name, the
 * longest gap between two readings in ms, and the readings a second. "idle" is the machine's own
 * gap. */
#include "app/core/bus/offload.h"
#include "tests/core/disk-spy.h"
#include "tests/core/real-rig.h"

#include <stdio.h>

#define IDLE_US (5 * SECOND)
#define LONGEST_JOB_US (20 * SECOND)

typedef struct
{
  Rig *rig;
  gint64 start_us;
  gint64 read_us;
  gint64 longest_us;
  guint n_readings;
} Gaps;

static gulong sync_us;

static int
delay_sync (void)
{
  g_usleep (sync_us);
  return 0;
}

static void
on_sample (const SbSample *sample, gpointer data)
{
  Gaps *self = data;
  gint64 now_us = g_get_monotonic_time ();

  /* The rig would otherwise make gaps of its own, as its arrays grow. */
  g_array_set_size (self->rig->samples, 0);
  g_array_unref (sb_sim_bench_take_log (self->rig->bench));
  /* A wizard disarms it, but it is still polled. */
  if (sample->motor != 1)
    return;
  self->longest_us = MAX (self->longest_us, now_us - self->read_us);
  self->read_us = now_us;
  self->n_readings++;
}

static void
stop (Rig *rig)
{
  sb_bus_request_stop (rig->bus);
}

static void
idle (Rig *rig)
{
  rig_run (rig, IDLE_US);
}

static void
measure (const RealJob *job, guint rate_hz)
{
  static const SbObserver observer = { .sample = on_sample };
  g_autoptr (Rig) rig = real_rig_new ("lk-can", rate_hz);
  Gaps gaps = { rig };

  real_rig_arm (rig);
  disk_spy_begin (delay_sync);
  gaps.start_us = gaps.read_us = g_get_monotonic_time ();
  sb_bus_add_observer (rig->bus, &observer, &gaps);
  rig_after (rig, LONGEST_JOB_US, stop);
  job->run (rig);
  sb_bus_flush (rig->bus);
  /* A gap counts once it has ended. */
  rig_run (rig, 20 * MS);
  sb_bus_remove_observer (rig->bus, &gaps);
  g_free (disk_spy_end ());
  g_assert_cmpuint (rig_count_events (rig, SB_EVENT_TRIP), ==, 0);
  printf ("%s %.1f %.0f\n", job->name, (double) gaps.longest_us / MS,
          (double) gaps.n_readings * SECOND / (double) (gaps.read_us - gaps.start_us));
}

int
main (int argc, char **argv)
{
  guint rate_hz;

  g_return_val_if_fail (argc >= 3, 2);
  rate_hz = g_ascii_strtoull (argv[1], NULL, 10);
  sync_us = g_ascii_strtoull (argv[2], NULL, 10) * MS;
  if (argc == 3)
    measure (&(RealJob){ "idle", idle }, rate_hz);
  for (const RealJob *job = real_jobs; job->name != NULL; job++)
    if (argc == 3 || g_str_equal (argv[3], job->name))
      measure (job, rate_hz);
  return 0;
}
