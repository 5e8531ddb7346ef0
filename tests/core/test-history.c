#include "app/core/procedures/step.h"
#include "app/core/session/history.h"
#include "app/core/session/measurement.h"
#include "app/core/session/recorder.h"
#include "app/core/session/saved-runs.h"
#include "app/core/session/timeline.h"
#include "tests/core/rig.h"

#include <math.h>

#define PERIOD_US 250
#define SPIKE 5000
#define N_COLUMNS 200

static SbConnectionWriter *connection;

static SbWriter *
open_writer (const char *path, SbFileMode mode, SbBatch *batch)
{
  SbWriter *writer =
      sb_writer_open (path, mode, &(SbOrigin){ .timed = TRUE, .is_log = TRUE }, NULL);

  connection = sb_writer_add_connection (writer, &(SbConnectionInfo){ "can:can0" }, NULL);
  sb_batch_init (batch);
  for (guint8 id = 1; id <= 2; id++)
    g_array_append_vals (batch->motors, &(SbMotor){ id, id, { sb_protocol_find ("lk-can", NULL) } },
                         1);
  return writer;
}

static void
add_sample (SbBatch *batch, guint handle, gint64 time_us, double speed_dps)
{
  g_array_append_vals (
      batch->samples,
      &(SbSample){ time_us, handle, { NAN, speed_dps, NAN, NAN, NAN, NAN, NAN, NAN, NAN } }, 1);
}

static void
flush (SbWriter *writer, SbBatch *batch)
{
  g_assert_true (sb_writer_write (writer, &(SbShare){ connection, batch }, 1, NULL));
  sb_batch_empty (batch);
}

static void
close_writer (SbWriter *writer, SbBatch *batch)
{
  flush (writer, batch);
  sb_writer_close (writer);
  sb_batch_clear (batch);
}

static SbHistory *
read_history (const char *path, gint64 from_us, gint64 to_us)
{
  g_autoptr (SbSession) session = sb_session_open (path, FALSE, NULL);

  return sb_history_read (
      session, &(SbHistoryRequest){ from_us, to_us, (to_us - from_us) / N_COLUMNS, G_MAXUINT64 },
      NULL);
}

/* At every zoom, once, and within a column of its time. */
static void
assert_spike (const char *path, guint handle, gint64 spike_us)
{
  for (gint64 span_us = MS; span_us < (gint64) 4000 * SECOND; span_us *= 3)
    {
      g_autoptr (SbHistory) history =
          read_history (path, spike_us - span_us / 3, spike_us + span_us * 2 / 3);
      const GArray *points = sb_history_get_points (history, handle, SB_CHANNEL_SPEED);
      guint n_found = 0;

      for (guint i = 0; i < points->len; i++)
        if (g_array_index (points, SbPoint, i).value == SPIKE)
          n_found += fabs (g_array_index (points, SbPoint, i).time_s * SECOND -
                           (double) spike_us) <= (double) span_us / N_COLUMNS + 1;
      g_assert_cmpuint (n_found, ==, 1);
      g_assert_cmpuint (points->len, <, 3 * N_COLUMNS);
    }
}

static void
test_spike (void)
{
  g_autofree char *path = rig_make_path ("session.db");
  SbBatch batch;
  SbWriter *writer = open_writer (path, SB_FILE_NEW, &batch);
  gint64 time_us = 0;

  /* Fast, then slow enough that no stretch is stored, then fast again. */
  for (guint i = 0; i < 30000; i++, time_us += i / 1000 == 10 ? 100 * MS : PERIOD_US)
    add_sample (&batch, 1, time_us, time_us == 1234 * PERIOD_US ? SPIKE : i % 7);
  flush (writer, &batch);
  /* While it is still being written, and then after a sample that comes late. */
  assert_spike (path, 1, 1234 * PERIOD_US);
  add_sample (&batch, 2, 7 * PERIOD_US + 1, SPIKE);
  close_writer (writer, &batch);
  assert_spike (path, 2, 7 * PERIOD_US + 1);

  writer = open_writer (path, SB_FILE_APPEND, &batch);
  for (guint i = 0; i < 1000; i++)
    add_sample (&batch, 1, i * PERIOD_US, i % 7);
  close_writer (writer, &batch);
  assert_spike (path, 1, 1234 * PERIOD_US);
}

static void
test_cost_is_even (void)
{
  guint64 n_rows[2];

  for (guint i = 0; i < 2; i++)
    {
      g_autofree char *path = rig_make_path ("session.db");
      gint64 length_us = (i == 0 ? 8 : 80) * (gint64) SECOND;
      SbBatch batch;
      SbWriter *writer = open_writer (path, SB_FILE_REPLACE, &batch);
      g_autoptr (SbHistory) history = NULL;

      for (gint64 time_us = 0; time_us < length_us; time_us += 2 * PERIOD_US)
        add_sample (&batch, 1, time_us, 1);
      close_writer (writer, &batch);
      history = read_history (path, 0, length_us);
      n_rows[i] = sb_history_count_rows (history);
      g_assert_cmpuint (n_rows[i], <=, 2 * N_COLUMNS + 1);
    }
  g_assert_cmpuint (n_rows[1], <=, 2 * n_rows[0]);
}

static void
test_measurement (void)
{
  g_autofree char *path = rig_make_path ("session.db");
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (SbSession) session = NULL;
  g_autoptr (SbMeasurement) measurement = NULL;
  g_autoptr (GError) error = NULL;
  const SbMeasurementRequest request = { 5, 35, G_MAXUINT64 };
  SbBatch batch;
  SbWriter *writer = open_writer (path, SB_FILE_NEW, &batch);
  SbSignalStatistics found;

  /* Between 5 s and 35 s: 100 for 5 s and sampled densely, nothing for 10 s, and −20 for 15 s. */
  add_sample (&batch, 1, 0, SPIKE);
  for (gint64 time_us = PERIOD_US; time_us <= 10 * SECOND; time_us += PERIOD_US)
    add_sample (&batch, 1, time_us, 100);
  for (gint64 time_us = 20 * SECOND; time_us <= 40 * SECOND; time_us += 50 * MS)
    {
      add_sample (&batch, 1, time_us, -20);
      add_sample (&batch, 2, time_us + 10 * MS, (double) (time_us + 10 * MS) / MS);
    }
  close_writer (writer, &batch);
  session = sb_session_open (path, FALSE, NULL);
  measurement = sb_measurement_read (session, &request, cancellable, NULL);

  found = sb_measurement_get (measurement, 1, SB_CHANNEL_SPEED);
  g_assert_cmpfloat (found.min, ==, -20);
  g_assert_cmpfloat (found.max, ==, 100);
  g_assert_cmpfloat_with_epsilon (found.mean, (5 * 100 - 15 * 20) / 20.0, 1e-6);
  g_assert_cmpfloat_with_epsilon (found.rms, sqrt ((5 * 100 * 100 + 15 * 20 * 20) / 20.0), 1e-6);
  /* The ramp is cut between two samples. */
  found = sb_measurement_get (measurement, 2, SB_CHANNEL_SPEED);
  g_assert_cmpfloat_with_epsilon (found.max, 35000, 1e-6);
  g_assert_cmpfloat_with_epsilon (found.mean, (20010 + 35000) / 2.0, 1e-6);
  g_assert_true (isnan (sb_measurement_get (measurement, 1, SB_CHANNEL_VOLTAGE).mean));

  g_cancellable_cancel (cancellable);
  g_assert_null (sb_measurement_read (session, &request, cancellable, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

static void
test_gaps (void)
{
  g_autofree char *path = rig_make_path ("session.db");
  SbBatch batch;
  SbWriter *writer = open_writer (path, SB_FILE_NEW, &batch);
  g_autoptr (SbHistory) history = NULL;
  g_autoptr (GString) gaps = g_string_new (NULL);
  const GArray *points;

  /* The first pause and the last have an event, and only the third is long. */
  for (gint64 time_us = 0; time_us < 6 * SECOND; time_us += 10 * MS)
    if (!(time_us > SECOND && time_us < 1200 * MS) &&
        !(time_us > 2 * SECOND && time_us < 2200 * MS) &&
        !(time_us > 3 * SECOND && time_us < 5 * SECOND) &&
        !(time_us > 5500 * MS && time_us < 5800 * MS))
      add_sample (&batch, 1, time_us, (double) time_us / MS);
  g_array_append_vals (batch.events,
                       &(SbEvent){ 1010 * MS, SB_EVENT_DROPPED, 0, *SB_REASONS ("disk-slow") }, 1);
  g_array_append_vals (
      batch.events,
      &(SbEvent){ 5600 * MS, SB_EVENT_EXPECTED_SILENCE, 1, *SB_REASONS ("silent-as-asked") }, 1);
  close_writer (writer, &batch);
  history = read_history (path, 0, 6 * SECOND);
  points = sb_history_get_points (history, 1, SB_CHANNEL_SPEED);
  for (guint i = 0; i < points->len; i++)
    if (isnan (g_array_index (points, SbPoint, i).value))
      g_string_append_printf (gaps, "%g ", g_array_index (points, SbPoint, i).time_s);
  g_assert_cmpstr (gaps->str, ==, "1 3 5.5 ");
}

static void
test_motor_that_stays_away (void)
{
  g_autofree char *path = rig_make_path ("session.db");
  SbBatch batch;
  SbWriter *writer = open_writer (path, SB_FILE_NEW, &batch);
  g_autoptr (SbHistory) history = NULL;
  const GArray *points;

  for (gint64 time_us = 0; time_us <= SECOND; time_us += 10 * MS)
    add_sample (&batch, 1, time_us, 5);
  g_array_append_vals (batch.events,
                       &(SbEvent){ 5 * SECOND, SB_EVENT_STOP, 0, *SB_REASONS ("stop") }, 1);
  close_writer (writer, &batch);
  history = read_history (path, 0, 6 * SECOND);
  points = sb_history_get_points (history, 1, SB_CHANNEL_SPEED);
  g_assert_true (isnan (g_array_index (points, SbPoint, points->len - 1).value));
}

static void
test_state_at_playhead (void)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-can");
  g_autofree char *path = rig_make_path ("session.db");
  SbRecorder *recorder = sb_recorder_open (rig->bus, path, SB_FILE_NEW, NULL);
  g_autoptr (SbSession) session = NULL;
  g_autoptr (SbTimeline) timeline = NULL;

  sb_bus_set_rate (rig->bus, 20);
  rig_get (rig, SB_STORE_RAM, "speed.kp");
  rig_run (rig, SECOND);
  rig_set (rig, SB_STORE_RAM, "speed.kp=60");
  sb_sim_motor_set_faults (rig->motor, SB_SIM_FAULT_STALL);
  rig_run (rig, SECOND);
  sb_sim_motor_cut_power (rig->motor, SECOND);
  rig_run (rig, 3 * SECOND);
  g_assert_true (sb_recorder_close (recorder, NULL, NULL));

  session = sb_session_open (path, FALSE, NULL);
  timeline = sb_timeline_read (session, NULL);
  for (guint i = 0; i < 4; i++)
    {
      static const char *const expected[] = { "speed.kp 40 0 0", "speed.kp 60 64 0",
                                              "speed.kp 60 64 1", "speed.kp nan 0 0" };
      gint64 time_us = i * SECOND + 900 * MS;
      SbMotor motor = *sb_session_get_motor (session, 1);
      g_autoptr (GArray) standings = sb_timeline_list_standings (timeline, &motor, time_us);
      const SbStanding *first = &g_array_index (standings, SbStanding, 0);
      g_autofree char *state = NULL;

      sb_timeline_set_state (timeline, &motor, time_us);
      state = g_strdup_printf ("%s %g %u %d", first->parameter->info->name, first->value,
                               motor.faults, motor.presence);
      g_assert_cmpstr (state, ==, expected[i]);
      g_assert_cmpfloat (first->before, ==, 40);
    }
}

static void
test_saved_runs (void)
{
  g_autoptr (Rig) rig = rig_new_armed ("haitai-rs485");
  g_autofree char *path = rig_make_path ("session.db");
  SbRecorder *recorder = sb_recorder_open (rig->bus, path, SB_FILE_NEW, NULL);
  g_autoptr (GArray) live = NULL;
  g_autoptr (SbSession) session = NULL;
  g_autoptr (GArray) runs = NULL;
  g_autoptr (GArray) saved = NULL;
  SbRun run;

  sb_bus_set_profile (rig->bus, 1, &(SbProfile){ .ratio = 6 });
  live = sb_step_run (rig->bus, 1, &(SbStepOptions){ SB_LOOP_SPEED, 50, 0.5 }, &run, NULL);
  g_assert_true (sb_recorder_close (recorder, NULL, NULL));
  session = sb_session_open (path, FALSE, NULL);
  runs = sb_saved_runs_read (session, 10, NULL);
  saved = sb_saved_run_read_response (&g_array_index (runs, SbSavedRun, 0), session, NULL);
  g_assert_cmpfloat (g_array_index (runs, SbSavedRun, 0).run.figures.rise_time_s, ==,
                     run.figures.rise_time_s);
  g_assert_cmpfloat (g_array_index (runs, SbSavedRun, 0).run.gains[1].raw, ==, 0.25);
  /* The test may have watched for longer before its step than a report shows. */
  while (g_array_index (live, SbRunPoint, 0).time_s < -0.5 / 4)
    g_array_remove_index (live, 0);
  g_assert_cmpfloat_with_epsilon (saved->len, live->len, 2);
  g_assert_cmpfloat_with_epsilon (g_array_index (saved, SbRunPoint, saved->len - 1).value,
                                  g_array_index (live, SbRunPoint, live->len - 1).value, 0.01);
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  g_test_add_func ("/history/spike", test_spike);
  g_test_add_func ("/history/cost-is-even", test_cost_is_even);
  g_test_add_func ("/history/measurement", test_measurement);
  g_test_add_func ("/history/gaps", test_gaps);
  g_test_add_func ("/history/motor-that-stays-away", test_motor_that_stays_away);
  g_test_add_func ("/history/state-at-playhead", test_state_at_playhead);
  g_test_add_func ("/history/saved-runs", test_saved_runs);
  return g_test_run ();
}
