#include "app/core/operations/analyse.h"
#include "app/core/session/recorder.h"
#include "tests/core/rig.h"

#include <math.h>

#define SPEED_DPS 330.0
#define RIPPLE 0.03
#define RIPPLES_PER_TURN 24

static void
on_done (GObject *operation, GAsyncResult *result, gpointer is_done)
{
  g_autoptr (GError) error = NULL;

  sb_operation_run_finish (SB_OPERATION (operation), result, &error);
  g_assert_no_error (error);
  *(gboolean *) is_done = TRUE;
}

static const SbAnalysis *
run (SbOperation *operation)
{
  gboolean is_done = FALSE;

  sb_operation_run_async (operation, on_done, &is_done);
  while (!is_done)
    g_main_context_iteration (NULL, TRUE);
  return sb_analyse_operation_get_analysis (SB_ANALYSE_OPERATION (operation));
}

/* A geared joint rests for 3 s and then turns, while a fifth of its replies are lost. */
static SbMotor
record_ripple (const char *kind, const char *path, double *true_dps)
{
  g_autoptr (Rig) rig = rig_new_found (kind);
  SbRecorder *recorder = sb_recorder_open (rig->bus, path, SB_FILE_NEW, NULL);
  SbMotor motor;

  sb_bus_set_profile (rig->bus, 1, &(SbProfile){ .ratio = 6 });
  sb_sim_motor_set_roughness (rig->motor,
                              &(SbSimRoughness){ .speed_noise_dps = 4, .ripple = RIPPLE });
  sb_bus_set_rate (rig->bus, 100);
  rig_run (rig, 3 * SECOND);
  g_assert_true (sb_control_arm (rig->bus, 1, NULL));
  rig_command (rig, (SbMotion){ SB_MODE_SPEED, -SPEED_DPS / 6 });
  sb_sim_bench_set_reply_faults (rig->bench, &(SbSimReplyFaults){ .dropped = 0.2 });
  rig_run (rig, 12 * SECOND);
  *true_dps = fabs (sb_sim_motor_get_state (rig->motor).speed_dps);
  motor = *sb_bus_get_motor (rig->bus, 1);
  sb_recorder_detach (recorder, rig->bus);
  g_assert_true (sb_recorder_close (recorder, NULL, NULL));
  return motor;
}

static void
test_ripple (gconstpointer kind)
{
  g_autofree char *path = rig_make_path ("session.db");
  double true_dps;
  SbAnalysisRequest request = {
    SB_ANALYSIS_SPECTRUM,    record_ripple (kind, path, &true_dps), 5, 15,
    { SB_CHANNEL_ANGLE, 1 }, { SB_CHANNEL_SPEED, 1.0 / 6 }
  };
  g_autoptr (SbOperation) turning = sb_analyse_operation_new (&request, path);
  g_autoptr (SbOperation) resting = NULL;
  g_autoptr (SbOperation) against = NULL;
  const SbAnalysis *analysis = run (turning);
  const SbSpectrumPeak *peak = &analysis->spectrum->peaks[0];

  g_assert_cmpfloat_with_epsilon (true_dps, SPEED_DPS, 3);
  g_assert_cmpuint (analysis->spectrum->n_samples, <, 900);
  g_assert_cmpuint (analysis->spectrum->n_peaks, ==, 1);
  g_assert_cmpfloat_with_epsilon (peak->hz, RIPPLES_PER_TURN * true_dps / 360, 0.2);
  g_assert_cmpfloat_with_epsilon (peak->amplitude, RIPPLE * true_dps / 6, 0.1);
  g_assert_cmpfloat_with_epsilon (peak->hz / analysis->rotation.turns_per_s, RIPPLES_PER_TURN,
                                  0.02);
  g_assert_false (analysis->is_output);

  request.kind = SB_ANALYSIS_XY;
  against = sb_analyse_operation_new (&request, path);
  analysis = run (against);
  g_assert_cmpuint (analysis->pairs->len, >, 200);
  for (guint i = 0; i < analysis->pairs->len; i++)
    g_assert_cmpfloat_with_epsilon (g_array_index (analysis->pairs, SbPair, i).y, -true_dps / 6, 4);

  request = (SbAnalysisRequest){ SB_ANALYSIS_SPECTRUM, request.motor, 0, 3, .y = request.y };
  resting = sb_analyse_operation_new (&request, path);
  analysis = run (resting);
  g_assert_cmpuint (analysis->spectrum->n_peaks, ==, 0);
  g_assert_cmpint (analysis->rotation.kind, ==, SB_ROTATION_RESTS);
}

/* Two motors at 2 kHz, whose speeds count their samples. */
static void
write_long_session (const char *path, guint n_samples)
{
  SbWriter *writer =
      sb_writer_open (path, SB_FILE_NEW, &(SbOrigin){ .timed = TRUE, .is_log = TRUE }, NULL);
  SbConnectionWriter *connection =
      sb_writer_add_connection (writer, &(SbConnectionInfo){ "can:can0" }, NULL);
  SbBatch batch;

  sb_batch_init (&batch);
  for (guint8 id = 1; id <= 2; id++)
    g_array_append_vals (batch.motors, &(SbMotor){ id, id, { sb_protocol_find ("lk-can", NULL) } },
                         1);
  for (guint i = 0; i < 2 * n_samples; i++)
    g_array_append_vals (batch.samples,
                         &(SbSample){ (gint64) i * 250,
                                      1 + i % 2,
                                      { NAN, floor (i / 2.0), NAN, NAN, NAN, NAN, NAN, NAN, NAN } },
                         1);
  g_assert_true (sb_writer_write (writer, &(SbShare){ connection, &batch }, 1, NULL));
  sb_writer_close (writer);
  sb_batch_clear (&batch);
}

static void
assert_counts (const SbExcerpt *excerpt, guint first, guint n_samples)
{
  const GArray *speeds = excerpt->points[SB_CHANNEL_SPEED];

  g_assert_cmpuint (speeds->len, ==, n_samples);
  for (guint i = 0; i < n_samples; i++)
    g_assert_cmpfloat (g_array_index (speeds, SbStepPoint, i).value, ==, first + i);
}

static void
test_excerpt (void)
{
  g_autofree char *path = rig_make_path ("session.db");
  g_autoptr (SbSession) session = NULL;
  g_autoptr (SbExcerpt) part = NULL;
  g_autoptr (SbExcerpt) whole = NULL;

  write_long_session (path, SB_EXCERPT_MAX_SAMPLES + 500);
  session = sb_session_open (path, FALSE, NULL);
  part = sb_excerpt_read (session, 1, 10, 20, NULL);
  assert_counts (part, 20000, 20001);
  g_assert_false (part->is_cut);
  whole = sb_excerpt_read (session, 2, -5, 1000, NULL);
  assert_counts (whole, 500, SB_EXCERPT_MAX_SAMPLES);
  g_assert_true (whole->is_cut);
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  rig_add_for_kinds ("/analyse/ripple", "lk-can rmd-can lk-rs485 haitai-rs485", test_ripple);
  g_test_add_func ("/analyse/excerpt", test_excerpt);
  return g_test_run ();
}
