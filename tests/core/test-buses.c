/* Several buses in one session. */
#include "app/core/formats/export.h"
#include "app/core/procedures/step.h"
#include "app/core/session/history.h"
#include "app/core/session/recorder.h"
#include "tests/core/rig.h"

#include <math.h>

#define N_THREADS 4

static void
assert_count (const char *path, const char *sql, guint expected)
{
  g_autofree char *text = g_strdup_printf ("%u", expected);

  assert_query (path, sql, text);
}

static guint
count_speeds (const Rig *rig)
{
  guint count = 0;

  for (guint i = 0; i < rig->samples->len; i++)
    count += !isnan (g_array_index (rig->samples, SbSample, i).values[SB_CHANNEL_SPEED]);
  return count;
}

static void
attach (SbRecorder *recorder, Rig *rig, const char *name)
{
  g_array_set_size (rig->samples, 0);
  sb_recorder_attach (recorder, rig->bus, name);
  sb_bus_set_rate (rig->bus, 100);
}

static void
detach (SbRecorder *recorder, Rig *rig)
{
  sb_bus_settle (rig->bus);
  sb_recorder_detach (recorder, rig->bus);
}

/* Each rig has a clock of its own, and they are to be as one. */
static void
run_both (Rig *a, Rig *b, gint64 duration_us)
{
  gint64 end_us = MAX (sb_bus_now_us (a->bus), sb_bus_now_us (b->bus)) + duration_us;

  rig_run (a, end_us - sb_bus_now_us (a->bus));
  rig_run (b, end_us - sb_bus_now_us (b->bus));
}

static SbHistory *
read_history (const SbSession *session, gint64 column_us)
{
  return sb_history_read (
      session, &(SbHistoryRequest){ 0, session->end_us + 1, column_us, G_MAXUINT64 }, NULL);
}

static guint
count_gaps (const SbHistory *history, guint handle)
{
  const GArray *points = sb_history_get_points (history, handle, SB_CHANNEL_SPEED);
  guint count = 0;

  for (guint i = 0; i < points->len; i++)
    count += isnan (g_array_index (points, SbPoint, i).value) != 0;
  return count;
}

static char *export(const SbSession *session, SbExportFormat format, guint64 *n_rows)
{
  g_autofree char *path = rig_make_path ("export");
  char *text;

  g_assert_true (sb_export (
      session, path, &(SbExportOptions){ format, 0, G_MAXINT64, SB_ALL_IDS, TRUE }, n_rows, NULL));
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  return text;
}

static void
assert_exports (const char *path, gboolean rear_is_can)
{
  g_autoptr (SbSession) session = sb_session_open (path, FALSE, NULL);
  guint64 n_rows;
  g_autofree char *csv = export(session, SB_EXPORT_CSV, &n_rows);
  g_autofree char *log = NULL;

  assert_count (path, "SELECT count(*) FROM samples", n_rows);
  assert_contains (csv, ",protocol,motor_name,bus,target_speed_dps,");
  assert_contains (csv, ",front,");
  assert_contains (csv, ",'=rear,");
  log = export(session, rear_is_can ? SB_EXPORT_CANDUMP : SB_EXPORT_HEX, &n_rows);
  assert_contains (log, rear_is_can ? ") can1 141#" : ") bus1 TX: 3E");
  assert_count (path,
                rear_is_can ? "SELECT count(*) FROM frames"
                            : "SELECT count(*) FROM frames WHERE interface = 1",
                n_rows);
}

/* Both have motor 1. The rear is unplugged, closed and opened again while the front goes on. */
static void
test_two_buses (gconstpointer rear_kind)
{
  g_autoptr (Rig) front = rig_new_found ("lk-can");
  g_autoptr (Rig) rear = rig_new_found (rear_kind);
  g_autofree char *path = rig_make_path ("session.db");
  g_autoptr (SbSession) session = NULL;
  g_autoptr (SbHistory) history = NULL;
  SbRecorder *recorder;
  guint n_rear;

  sb_sim_motor_spin (front->motor, 600);
  run_both (front, rear, SECOND);
  recorder = sb_recorder_new (path, SB_FILE_NEW, sb_bus_now_us (front->bus), NULL);
  attach (recorder, front, "front");
  attach (recorder, rear, "=rear");
  run_both (front, rear, SECOND);
  rig_unplug (rear);
  run_both (front, rear, SECOND);
  detach (recorder, rear);
  n_rear = count_speeds (rear);
  rig_replug (rear);
  run_both (front, rear, 3 * SECOND);
  attach (recorder, rear, "=rear");
  run_both (front, rear, SECOND);
  detach (recorder, front);
  detach (recorder, rear);
  g_assert_true (sb_recorder_close (recorder, NULL, NULL));

  assert_count (path, "SELECT count(*) FROM samples WHERE bus = 'front' AND speed_dps > 500",
                count_speeds (front));
  assert_count (path, "SELECT count(*) FROM samples WHERE bus = '=rear' AND speed_dps < 50",
                n_rear + count_speeds (rear));
  assert_query (
      path,
      "SELECT group_concat(printf('%s %d %.0f-%.0f', bus_name, bus_number, start_us / 1e6,"
      "  end_us / 1e6), ', ') FROM connections WHERE id != 2",
      "front 0 0-6, =rear 1 5-6");
  assert_query (path,
                "SELECT min(frames = (SELECT count(*) FROM frames WHERE interface = bus_number"
                "  AND time_us BETWEEN start_us AND end_us + 10)) FROM connections",
                "1");
  assert_query (path, "SELECT group_concat(connection_id) FROM events WHERE kind = 'link-lost'",
                "2");

  session = sb_session_open (path, TRUE, NULL);
  g_assert_false (session->is_cut_short);
  g_assert_cmpuint (session->buses->len, ==, 2);
  g_assert_cmpuint (session->motors->len, ==, 2);
  history = read_history (session, MS);
  for (guint i = 0; i < 2; i++)
    {
      const SbSessionMotor *motor = &g_array_index (session->motors, SbSessionMotor, i);
      gboolean is_front = g_str_equal (motor->bus, "front");

      g_assert_cmpint (motor->n_samples, ==,
                       is_front ? count_speeds (front) : n_rear + count_speeds (rear));
      g_assert_cmpuint (count_gaps (history, i + 1), ==, !is_front);
    }
  assert_exports (path, g_str_has_suffix (rear_kind, "-can"));
}

/* The second bus is always a batch behind, and its rows have the very times of the first's. */
static void
test_same_microsecond (void)
{
  g_autofree char *path = rig_make_path ("session.db");
  SbWriter *writer =
      sb_writer_open (path, SB_FILE_NEW, &(SbOrigin){ .timed = TRUE, .is_log = TRUE }, NULL);
  g_autoptr (SbSession) session = NULL;
  g_autoptr (SbHistory) history = NULL;
  SbBatch batches[3];
  SbShare shares[3];

  for (guint bus = 0; bus < 3; bus++)
    {
      sb_batch_init (&batches[bus]);
      shares[bus] =
          (SbShare){ sb_writer_add_connection (writer, &(SbConnectionInfo){ "can:can0" }, NULL),
                     &batches[bus] };
      g_array_append_vals (
          batches[bus].motors,
          &(SbMotor){ .handle = 1, .id = 1, .dialect = { sb_protocol_find ("lk-can", NULL) } }, 1);
    }
  for (gint64 round = 0; round <= 20; round++)
    {
      for (guint bus = 0; bus < 3; bus++)
        for (gint64 i = (round - (bus == 1)) * 200, end = MIN (i + 200, 4000); i >= 0 && i < end;
             i++)
          {
            double speed_dps = i == 777 ? 1000 + bus : 0;

            g_array_append_vals (
                batches[bus].samples,
                &(SbSample){
                    i * MS, 1, { NAN, speed_dps, (double) i, NAN, NAN, NAN, NAN, NAN, NAN } },
                1);
            g_array_append_vals (batches[bus].frames, &(SbFrame){ i * MS, 2 * i }, 1);
            g_array_append_vals (batches[bus].frames, &(SbFrame){ i * MS, 2 * i + 1 }, 1);
          }
      g_assert_true (sb_writer_write (writer, shares, 3, NULL));
      for (guint bus = 0; bus < 3; bus++)
        sb_batch_empty (&batches[bus]);
    }
  sb_writer_close (writer);

  assert_count (path, "SELECT count(*) FROM readings WHERE time_us - angle_mdeg BETWEEN 0 AND 2",
                3 * 4000);
  assert_count (path,
                "SELECT count(*) FROM frames WHERE time_us - can_id / 2 * 1000 BETWEEN 0 AND 5",
                6 * 4000);
  assert_count (
      path,
      "SELECT sum(place = can_id + 1) FROM (SELECT can_id,"
      "  row_number() OVER (PARTITION BY interface ORDER BY time_us) AS place FROM frames)",
      6 * 4000);
  session = sb_session_open (path, FALSE, NULL);
  history = read_history (session, SECOND);
  g_assert_cmpuint (sb_history_count_rows (history), <=, 3 * 8);
  for (guint bus = 0; bus < 3; bus++)
    {
      const GArray *points = sb_history_get_points (history, bus + 1, SB_CHANNEL_SPEED);
      double highest = 0;

      for (guint i = 0; i < points->len; i++)
        highest = MAX (highest, g_array_index (points, SbPoint, i).value);
      g_assert_cmpfloat (highest, ==, 1000 + bus);
      sb_batch_clear (&batches[bus]);
    }
}

static guint
step (Rig *rig)
{
  SbRun run;

  g_array_unref (sb_step_run (rig->bus, 1, &(SbStepOptions){ SB_LOOP_SPEED, 50, 0.2 }, &run, NULL));
  return run.number;
}

static void
test_run_numbers (void)
{
  g_autoptr (Rig) front = rig_new_armed ("lk-can");
  g_autoptr (Rig) rear = rig_new_armed ("lk-can");
  g_autofree char *path = rig_make_path ("session.db");

  for (guint last = 0; last <= 3; last += 3)
    {
      SbRecorder *recorder =
          sb_recorder_new (path, SB_FILE_APPEND, sb_bus_now_us (front->bus), NULL);

      /* Whichever comes first, a name keeps its number. */
      attach (recorder, last == 0 ? front : rear, last == 0 ? "front" : "rear");
      attach (recorder, last == 0 ? rear : front, last == 0 ? "rear" : "front");
      g_assert_cmpuint (step (rear), ==, last + 1);
      sb_bus_report_run (rear->bus, &(SbRun){ .motor = 1, .is_partial = TRUE }, NULL);
      g_assert_cmpuint (step (front), ==, last + 3);
      detach (recorder, front);
      detach (recorder, rear);
      g_assert_true (sb_recorder_close (recorder, NULL, NULL));
    }
  assert_query (path,
                "SELECT group_concat(run, ', ') FROM (SELECT printf('%d %s %d', runs.id, bus_name,"
                "  bus_number) AS run FROM runs JOIN motors ON motors.id = motor"
                "  JOIN connections ON connections.id = connection ORDER BY runs.id)",
                "1 rear 1, 3 front 0, 4 rear 1, 6 front 0");
}

typedef struct
{
  SbRecorder *recorder;
  Rig *rig;
  pthread_t thread;
  guint n_samples;
} Leg;

static void *
come_and_go (void *data)
{
  Leg *leg = data;

  for (guint i = 0; i < 3; i++)
    {
      attach (leg->recorder, leg->rig, NULL);
      rig_run (leg->rig, SECOND);
      detach (leg->recorder, leg->rig);
      leg->n_samples += count_speeds (leg->rig);
    }
  return NULL;
}

/* All the while the file is locked, which stalls the recorder as a dead disk would. */
static void
test_threads (void)
{
  g_autofree char *path = rig_make_path ("session.db");
  SbRecorder *recorder = sb_recorder_new (path, SB_FILE_NEW, 0, NULL);
  SbEditedDb *lock = sb_schema_open_to_write (path, NULL);
  g_autoptr (SbSession) session = NULL;
  Leg legs[N_THREADS];
  guint n_samples = 0;
  guint64 n_dropped;

  for (guint i = 0; i < N_THREADS; i++)
    legs[i] = (Leg){ recorder, rig_new_found ("lk-can") };
  g_assert_true (sb_schema_execute (lock, "BEGIN IMMEDIATE", NULL));
  for (guint i = 0; i < N_THREADS; i++)
    g_assert_cmpint (pthread_create (&legs[i].thread, NULL, come_and_go, &legs[i]), ==, 0);
  for (guint i = 0; i < N_THREADS; i++)
    pthread_join (legs[i].thread, NULL);
  for (guint i = 0; i < N_THREADS; i++)
    {
      n_samples += legs[i].n_samples;
      rig_free (legs[i].rig);
    }
  sb_schema_close (lock);
  sb_recorder_close (recorder, &n_dropped, NULL);

  assert_count (path, "SELECT count(*) FROM samples", n_samples - n_dropped);
  assert_count (path, "SELECT count(*) FROM connections", 3 * N_THREADS);
  session = sb_session_open (path, FALSE, NULL);
  g_assert_cmpint (session->n_samples + session->n_dropped, ==, n_samples);
  g_assert_false (session->is_cut_short);
}

static gboolean
is_cut_short (const char *path)
{
  g_autoptr (SbSession) session = sb_session_open (path, FALSE, NULL);

  return session->is_cut_short;
}

static void
test_cut_short (void)
{
  g_autofree char *path = rig_make_path ("session.db");
  SbBatch nothing;

  sb_batch_init (&nothing);
  for (guint n_earlier = 0; n_earlier < 2; n_earlier++)
    {
      SbWriter *writer = sb_writer_open (path, SB_FILE_APPEND, &(SbOrigin){ .timed = TRUE }, NULL);

      for (guint bus = 0; bus < 3; bus++)
        {
          SbShare share = { sb_writer_add_connection (writer, &(SbConnectionInfo){ "can:can0" },
                                                      NULL),
                            &nothing, .closes = bus == 2 };

          g_assert_true (sb_writer_write (writer, &share, 1, NULL));
        }
      g_assert_cmpint (is_cut_short (path), ==, n_earlier > 0);
      sb_writer_close (writer);
      g_assert_true (is_cut_short (path));
    }
  sb_batch_clear (&nothing);
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  rig_add_for_kinds ("/buses/two", "lk-can lk-rs485", test_two_buses);
  g_test_add_func ("/buses/same-microsecond", test_same_microsecond);
  g_test_add_func ("/buses/run-numbers", test_run_numbers);
  g_test_add_func ("/buses/threads", test_threads);
  g_test_add_func ("/buses/cut-short", test_cut_short);
  return g_test_run ();
}
