/* The command in force: from literal frames, and against what the simulated drive follows. */
#include "app/core/bus/decoder.h"
#include "app/core/formats/export.h"
#include "app/core/formats/import.h"
#include "app/core/session/history.h"
#include "app/core/session/recorder.h"
#include "proto/codec.h"
#include "tests/core/rig.h"

#include <glib/gstdio.h>
#include <math.h>

/* Replies are at 30 °C, at rest, with an encoder of 1000. */
#define REPLY(code) "+141#" code "1E00000000E803 "
#define POLL "141#9C00000000000000 " REPLY ("9C")
#define ECHOED(code) "141#" code "00000000000000 +141#" code "00000000000000 "
#define SPEED_90 "141#A200000028230000 "
#define SPEED_MINUS_45 "141#A20000006CEEFFFF "
#define TO_720 "141#A400680140190100 "
#define BY_10 "141#A7000000E8030000 " REPLY ("A7")
#define TURN_TO_90(reverse) "141#A5" reverse "000028230000 " REPLY ("A5")
#define READ_ANGLE(bytes) "141#9200000000000000 +141#92" bytes "00000000 "
#define AT_30 POLL READ_ANGLE ("B80B00")
#define AT_400 POLL READ_ANGLE ("409C00")
#define AT_720 POLL READ_ANGLE ("401901")
#define STATUS(state, faults) "141#9A00000000000000 +141#9A1E08130000" state faults " "

#define TARGETS                                                                                    \
  "SELECT group_concat(coalesce(round(target_speed_dps, 2) || 'dps',"                              \
  "  round(target_position_deg, 2) || 'deg', round(target_iq_a, 3) || 'A', '-'), ' ') FROM "       \
  "samples"

#define N_TRIALS 400
#define TOLERANCE 0.6

static char *
import_text (const char *text, const char *protocol, double ratio)
{
  g_autofree char *log = rig_make_path ("log");
  char *path = rig_make_path ("session.db");
  g_autoptr (GError) error = NULL;

  /* A file that replaces none is not synced. */
  g_unlink (log);
  g_assert_true (g_file_set_contents (log, text, -1, NULL));
  sb_import (log, path,
             &(SbImportOptions){ sb_protocol_find (protocol, NULL), .overrides = { .ratio = ratio },
                                 .mode = SB_FILE_REPLACE },
             &(SbImportResult){ 0 }, &error);
  g_assert_no_error (error);
  return path;
}

/* A frame that starts with "+" comes 250 µs after the one before, with "~" 5 s, and else 50 ms. */
static char *
import_can (const char *frames, const char *protocol, double ratio)
{
  g_auto (GStrv) words = g_strsplit (frames, " ", -1);
  g_autoptr (GString) log = g_string_new (NULL);
  int time_us = 0;

  for (char **word = words; **word != '\0'; word++)
    {
      time_us += **word == '+' ? 250 : **word == '~' ? 5 * SECOND : 50 * MS;
      g_string_append_printf (log, "(%d.%06d) can0 %s\n", 1700000000 + time_us / SECOND,
                              time_us % SECOND, *word + !g_ascii_isdigit (**word));
    }
  return import_text (log->str, protocol, ratio);
}

#define assert_targets(protocol, ratio, frames, expected)                                          \
  G_STMT_START                                                                                     \
  {                                                                                                \
    g_autofree char *imported = import_can (frames, protocol, ratio);                              \
    assert_query (imported, TARGETS, expected);                                                    \
  }                                                                                                \
  G_STMT_END

static void
test_modes (void)
{
  const char *frames = POLL SPEED_90 REPLY ("A2") POLL TO_720 REPLY ("A4") POLL
      "141#A100000064000000 " REPLY ("A1") "141#A000000064000000 " REPLY ("A0") POLL;

  assert_targets ("lk-can", 0, frames, "- 90.0dps 90.0dps 720.0deg 720.0deg 1.611A - -");
  assert_targets ("lk-can", 6, frames, "- 15.0dps 15.0dps 120.0deg 120.0deg 1.611A - -");
  /* Its manual has 2000 for 32 A in a command, but 2048 for 33 A in a reply. */
  assert_targets ("rmd-can", 0, POLL "141#A1000000D0070000 " REPLY ("A1"), "- 32.0A");
}

static void
test_group_torque (void)
{
  assert_targets (
      "rmd-can", 0,
      "280#6400CEFF0A000000 " REPLY ("A1") "+142#A11E00000000E803 " POLL
                                           "280#C800000000000000 +142#A11E00000000E803 " POLL,
      "1.6A -0.8A 1.6A 0.0A -");
}

static void
test_endings (void)
{
  const char *paused = SPEED_90 REPLY ("A2") ECHOED ("81") POLL ECHOED ("88") POLL;
  const char *off =
      SPEED_90 REPLY ("A2") ECHOED ("80") POLL SPEED_90 REPLY ("A2") ECHOED ("88") POLL;

  assert_targets ("rmd-can", 0, paused, "90.0dps - 90.0dps");
  assert_targets ("lk-can", 0, paused, "90.0dps - -");
  assert_targets ("rmd-can", 0, SPEED_90 REPLY ("A2") ECHOED ("80") ECHOED ("88") POLL,
                  "90.0dps -");
  assert_targets ("rmd-can", 0, off, "90.0dps - 90.0dps 90.0dps");
  assert_targets ("lk-can", 0, off, "90.0dps - - -");
  assert_targets ("lk-can", 0, SPEED_90 REPLY ("A2") "141#0700000000000000 " POLL, "90.0dps -");
  assert_targets ("lk-can", 0, SPEED_90 REPLY ("A2") STATUS ("10", "00") POLL, "90.0dps -");
}

static void
test_doubts (void)
{
  /* A reply is lost: of another command, of the same one, and of a stop. */
  assert_targets ("lk-can", 0, SPEED_90 REPLY ("A2") SPEED_MINUS_45 POLL, "90.0dps -");
  assert_targets ("lk-can", 0, SPEED_90 REPLY ("A2") SPEED_90 POLL, "90.0dps 90.0dps");
  assert_targets ("lk-can", 0, SPEED_90 REPLY ("A2") "141#8100000000000000 " POLL, "90.0dps -");
  /* The log lacks a request. */
  assert_targets ("lk-can", 0, SPEED_90 REPLY ("A2") POLL "141#A21E05000000E803 ",
                  "90.0dps 90.0dps -");
  /* It has a gap, or the motor does not answer for a while. */
  assert_targets ("lk-can", 0, SPEED_90 REPLY ("A2") POLL "~" POLL, "90.0dps 90.0dps -");
  assert_targets ("lk-can", 0,
                  SPEED_90 REPLY ("A2") "141#9C00000000000000 141#9C00000000000000 "
                                        "141#9C00000000000000 141#9C00000000000000 " POLL,
                  "90.0dps -");
}

static void
test_relative (void)
{
  assert_targets ("lk-can", 0, AT_30 BY_10 POLL, "- 40.0deg 40.0deg");
  assert_targets ("lk-can", 0, POLL BY_10, "- -");
  assert_targets ("lk-can", 0, TO_720 REPLY ("A4") AT_720 BY_10, "720.0deg 720.0deg 730.0deg");
  /* On its way, it may add the step to either. */
  assert_targets ("lk-can", 0, TO_720 REPLY ("A4") AT_30 BY_10, "720.0deg 720.0deg -");
}

static void
test_single_turn (void)
{
  assert_targets ("rmd-can", 0, AT_400 TURN_TO_90 ("00"), "- 450.0deg");
  assert_targets ("rmd-can", 0, AT_400 TURN_TO_90 ("01"), "- 90.0deg");
  assert_targets ("rmd-can", 0, POLL TURN_TO_90 ("00"), "- -");
  /* This drive's turn is that of a gear ratio which it does not tell. */
  assert_targets ("lk-can", 0, AT_30 TURN_TO_90 ("00"), "- 90.0deg");
  assert_targets ("lk-can", 0, AT_400 TURN_TO_90 ("00"), "- -");
  assert_targets ("lk-can", 6, AT_400 TURN_TO_90 ("00"), "- -");
  assert_targets ("lk-can", 1, AT_400 TURN_TO_90 ("00"), "- 450.0deg");
}

static void
test_rs485 (void)
{
  g_autofree char *lk = import_text ("3E A2 01 04 E5 28 23 00 00 4B\n"
                                     "3E A2 01 07 E8 1B 00 00 00 00 10 17 42\n",
                                     "lk-rs485", 0);
  g_autofree char *haitai = NULL;

  assert_query (lk, TARGETS, "90.0dps");
  /* By 1000 counts, from 4096. */
  haitai =
      import_text ("3E 00 01 56 02 E8 03 47 4A\n3C 00 01 56 08 00 10 00 10 00 00 00 00 03 B7\n",
                   "haitai-rs485", 0);
  assert_query (haitai, TARGETS, "111.97deg");
}

static void
test_faults_and_csv (void)
{
  g_autofree char *path =
      import_can (POLL STATUS ("00", "00") SPEED_90 REPLY ("A2") STATUS ("00", "48") POLL "~" POLL,
                  "lk-can", 6);
  g_autofree char *csv_path = rig_make_path ("samples.csv");
  g_autoptr (SbSession) session = sb_session_open (path, FALSE, NULL);
  g_autofree char *csv = NULL;
  g_auto (GStrv) lines = NULL;
  guint64 n_rows;

  assert_query (path, "SELECT group_concat(ifnull(faults, 'NULL')) FROM samples",
                "NULL,none,over-temperature stall,NULL");
  g_assert_true (sb_export (session, csv_path,
                            &(SbExportOptions){ SB_EXPORT_CSV, 0, G_MAXINT64, SB_ALL_IDS, TRUE },
                            &n_rows, NULL));
  g_assert_true (g_file_get_contents (csv_path, &csv, NULL, NULL));
  lines = g_strsplit (csv, "\n", -1);
  g_assert_true (g_str_has_suffix (
      lines[0], ",protocol,motor_name,target_speed_dps,target_position_deg,target_iq_a,faults"));
  g_assert_true (g_str_has_suffix (lines[1], ",lk-can,,,,,"));
  g_assert_true (g_str_has_suffix (lines[2], ",lk-can,,15,,,none"));
  g_assert_true (g_str_has_suffix (lines[3], ",lk-can,,,,,over-temperature stall"));
}

static const SbSample *
get_last (const GArray *samples)
{
  return &g_array_index (samples, SbSample, samples->len - 1);
}

/* TRUE if it has a target, which is then the drive's. */
static gboolean
check_sample (Rig *rig, const SbSample *sample)
{
  SbSimState truth = sb_sim_motor_get_state (rig->motor);
  const SbMotor *motor = sb_bus_get_motor (rig->bus, 1);

  switch (sample->target.kind)
    {
    case SB_TARGET_NONE:
      return FALSE;
    case SB_TARGET_IQ:
      g_assert_cmpfloat_with_epsilon (sample->target.value *
                                          sb_motor_get_scales (motor).amps_per_count,
                                      truth.target_iq_a, 1e-6);
      return TRUE;
    case SB_TARGET_SPEED:
      g_assert_cmpfloat_with_epsilon (sample->target.value, truth.target_speed_dps, 1e-6);
      return TRUE;
    case SB_TARGET_POWER:
      g_assert_true (truth.driven);
      return TRUE;
    default:
      g_assert_cmpfloat_with_epsilon (sample->target.value, truth.target_angle_deg, TOLERANCE);
      return TRUE;
    }
}

static SbMessage
draw_request (GRand *random)
{
  static const SbOp ops[] = { SB_OP_STOP,    SB_OP_OFF,     SB_OP_ENABLE,        SB_OP_ENABLE,
                              SB_OP_POWER,   SB_OP_TORQUE,  SB_OP_SPEED,         SB_OP_MOVE_TO,
                              SB_OP_MOVE_BY, SB_OP_MOVE_BY, SB_OP_HOME_SHORTEST, SB_OP_TURN_TO };
  SbMessage request = { ops[g_rand_int_range (random, 0, G_N_ELEMENTS (ops))] };

  sb_message_set (&request, SB_FIELD_EFFORT, g_rand_int_range (random, -5, 5));
  sb_message_set (&request, SB_FIELD_EFFORT_CAP, 500);
  sb_message_set (&request, SB_FIELD_SPEED_DPS, g_rand_double_range (random, -200, 200));
  sb_message_set (&request, SB_FIELD_ANGLE_DEG, g_rand_double_range (random, -200, 200));
  sb_message_set (&request, SB_FIELD_TURN_ANGLE_DEG, g_rand_double_range (random, 0, 359));
  sb_message_set (&request, SB_FIELD_REVERSE, g_rand_boolean (random));
  return request;
}

static void
on_sniffed_sample (const SbSample *sample, gpointer data)
{
  g_array_append_vals (data, sample, 1);
}

static void
ignore_motor (const SbMotor *motor, gpointer data)
{
}

static void
ignore_event (const SbEvent *event, gpointer data)
{
}

static void
sniff (const SbFrame *frame, gpointer data)
{
  sb_decoder_on_frame (data, frame);
}

/* Any commands on a lossy wire, as their sender sees them and as a listener does. */
static void
test_truth (gconstpointer kind)
{
  static const SbObserver listener = { .sample = on_sniffed_sample,
                                       .motor = ignore_motor,
                                       .event = ignore_event };
  static const SbObserver tap = { .frame = sniff };
  g_autoptr (Rig) rig = rig_new_found (kind);
  const SbMotor *motor = sb_bus_get_motor (rig->bus, 1);
  const SbProtocol *protocol = motor->dialect.protocol;
  g_autoptr (GRand) random = g_rand_new_with_seed (14);
  g_autoptr (GArray) sniffed = g_array_new (FALSE, FALSE, sizeof (SbSample));
  g_autoptr (SbDecoder) decoder = sb_decoder_new (&(SbDecoderOptions){
      protocol->medium, protocol, SB_ALL_IDS, TRUE, NULL, &listener, sniffed });
  guint n_driven = 0, n_known = 0, n_heard = 0;

  sb_bus_add_observer (rig->bus, &tap, decoder);
  if (protocol->read_identity != NULL)
    g_assert_true (sb_bus_ask (rig->bus, 1, &(SbMessage){ SB_OP_READ_IDENTITY }, NULL, NULL));
  sb_bus_set_rate (rig->bus, 50);
  rig_run (rig, SECOND);
  for (guint i = 0; i < N_TRIALS; i++)
    {
      SbMessage request = draw_request (random);
      guint luck = g_rand_int_range (random, 0, 20);
      SbSample sample;

      if (!sb_dialect_can (&motor->dialect, request.op, 0))
        continue;
      if (luck < 3)
        sb_sim_bench_lose (rig->bench, &(SbSimLoss){ luck % 2 ? SB_SIM_REQUEST : SB_SIM_REPLY, 2 });
      sb_bus_ask (rig->bus, 1, &request, NULL, NULL);
      if (luck == 3)
        sb_sim_motor_cut_power (rig->motor, 400 * MS);
      rig_run (rig, (gint64) (luck == 3 || g_rand_boolean (random) ? 1500 : 200) * MS);
      g_assert_true (sb_bus_read_sample (rig->bus, 1, &sample, NULL));
      /* The drive knows nothing of the turns that we carry over. */
      if (sample.target.kind == SB_TARGET_ANGLE)
        sample.target.value -= motor->device.carried_deg;
      n_driven += sb_sim_motor_get_state (rig->motor).driven;
      n_known += check_sample (rig, &sample);
      n_heard += check_sample (rig, get_last (sniffed));
    }
  sb_bus_remove_observer (rig->bus, decoder);
  g_test_message ("Of %u commands, %u were known and %u heard", n_driven, n_known, n_heard);
  g_assert_cmpuint (n_known, >, n_driven * 2 / 5);
  g_assert_cmpuint (n_heard, >, n_driven * 2 / 5);
}

/* With the turns that an off has made the drive forget. */
static void
test_own_moves (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_armed (kind);
  const SbMotion moves[] = { { SB_MODE_BY, 30 }, { SB_MODE_TO, 800 }, { SB_MODE_TURN, 100 } };

  sb_sim_motor_set_roughness (rig->motor, &(SbSimRoughness){ 10, .blip_dps = 9 });
  for (guint i = 0; i < 2 * G_N_ELEMENTS (moves); i++)
    {
      SbMove move;

      if (i == G_N_ELEMENTS (moves))
        {
          g_assert_true (sb_control_switch (rig->bus, 1, SB_SWITCH_OFF, NULL));
          rig_run (rig, 100 * MS);
          g_assert_cmpint (get_last (rig->samples)->target.kind, ==, SB_TARGET_NONE);
          g_assert_true (sb_control_arm (rig->bus, 1, NULL));
        }
      if (i % 2 == 1)
        sb_sim_bench_lose (rig->bench, &(SbSimLoss){ SB_SIM_REPLY, 1, 0xA8 });
      g_assert_true (
          sb_control_command (rig->bus, 1, &moves[i % G_N_ELEMENTS (moves)], &move, NULL));
      g_assert_true (sb_control_await_arrival (rig->bus, 1, NULL));
      g_assert_cmpfloat_with_epsilon (
          sb_sample_get_target (get_last (rig->samples), SB_CHANNEL_ANGLE), move.target, TOLERANCE);
      g_assert_cmpfloat (fabs (sb_sample_get_error (get_last (rig->samples), SB_CHANNEL_ANGLE)), <,
                         3);
    }
  g_assert_true (sb_control_finish (rig->bus));
}

static void
inject (Rig *rig, const char *text)
{
  SbFrame frame = frame_from_text (text);

  sb_sim_bench_inject (rig->bench, &frame);
  rig_run (rig, 100 * MS);
}

/* It shares the bus that we poll. */
static void
test_other_controller (void)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-can");

  sb_bus_set_rate (rig->bus, 50);
  rig_run (rig, 100 * MS);
  inject (rig, "141: A2 00 00 00 28 23 00 00");
  g_assert_true (check_sample (rig, get_last (rig->samples)));
  inject (rig, "142: 81 00 00 00 00 00 00 00");
  g_assert_true (check_sample (rig, get_last (rig->samples)));
  inject (rig, "141: 81 00 00 00 00 00 00 00");
  g_assert_false (check_sample (rig, get_last (rig->samples)));
}

static double
find_extreme (const GArray *points, double sign)
{
  double extreme = -INFINITY;

  for (guint i = 0; i < points->len; i++)
    extreme = fmax (extreme, sign * g_array_index (points, SbPoint, i).value);
  return sign * extreme;
}

/* Of a session with one speed command, whose target has ended. */
static void
assert_history (const char *path, gint64 column_us, double target_dps)
{
  g_autoptr (SbSession) session = sb_session_open (path, FALSE, NULL);
  g_autoptr (SbHistory) history = sb_history_read (
      session, &(SbHistoryRequest){ 0, session->end_us, column_us, G_MAXUINT64 }, NULL);
  const GArray *targets = sb_history_get_points (history, 1, SB_TRACK_SPEED_TARGET);
  const GArray *errors = sb_history_get_points (history, 1, SB_TRACK_SPEED_ERROR);

  g_assert_cmpfloat (find_extreme (targets, 1), ==, target_dps);
  g_assert_true (isnan (g_array_index (targets, SbPoint, targets->len - 1).value));
  g_assert_cmpfloat (find_extreme (errors, 1), >, target_dps / 2);
  g_assert_cmpfloat (find_extreme (errors, -1), <, target_dps / 10);
  g_assert_cmpint (sb_history_is_thinned (history, 1, SB_TRACK_SPEED_ERROR), ==, column_us > 1);
  g_assert_null (sb_history_get_points (history, 1, SB_TRACK_ANGLE_TARGET));
}

static void
test_history (void)
{
  g_autoptr (Rig) rig = rig_new_armed ("lk-can");
  g_autofree char *path = rig_make_path ("session.db");
  SbRecorder *recorder = sb_recorder_open (rig->bus, path, SB_FILE_REPLACE, NULL);
  guint64 n_dropped;

  sb_bus_set_rate (rig->bus, 100);
  rig_command (rig, (SbMotion){ SB_MODE_SPEED, 200 });
  rig_run (rig, 5 * SECOND);
  g_assert_true (sb_control_finish (rig->bus));
  rig_run (rig, 3 * SECOND);
  g_assert_true (sb_recorder_close (recorder, &n_dropped, NULL));
  assert_query (path, "SELECT count(*) > 0 FROM overview WHERE level = 5", "1");
  assert_history (path, 1, 200);
  assert_history (path, 2 * SECOND, 200);
  /* The first release recorded its commands as events alone. */
  assert_history (SB_FIXTURES "/format-1.db", 1, 180);
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  g_test_add_func ("/targets/modes", test_modes);
  g_test_add_func ("/targets/group-torque", test_group_torque);
  g_test_add_func ("/targets/endings", test_endings);
  g_test_add_func ("/targets/doubts", test_doubts);
  g_test_add_func ("/targets/relative", test_relative);
  g_test_add_func ("/targets/single-turn", test_single_turn);
  g_test_add_func ("/targets/rs485", test_rs485);
  g_test_add_func ("/targets/faults-and-csv", test_faults_and_csv);
  rig_add_for_kinds ("/targets/truth",
                     "rmd-can lk-can lk-can-235 lk-rs485 lk-rs485-old lk-rs485-ms lk-rs485-geared "
                     "haitai-rs485",
                     test_truth);
  rig_add_for_kinds ("/targets/own-moves", "rmd-can lk-can lk-rs485 haitai-rs485", test_own_moves);
  g_test_add_func ("/targets/other-controller", test_other_controller);
  g_test_add_func ("/targets/history", test_history);
  return g_test_run ();
}
