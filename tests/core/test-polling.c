#include "tests/core/rig.h"

#include "proto/fault.h"

#define ALL_KINDS                                                                                  \
  "rmd-can lk-can lk-can-180 lk-can-235 lk-rs485 lk-rs485-old lk-rs485-ms lk-rs485-geared "        \
  "haitai-rs485"

static const SbSample *
get_last (const Rig *rig)
{
  return &g_array_index (rig->samples, SbSample, rig->samples->len - 1);
}

/* At a steady speed the angle is a straight line, whatever the encoder's width or place. */
static void
test_values (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_found (kind);
  guint n_voltages = 0;
  gint64 end_us;
  double end_deg;

  sb_sim_motor_spin (rig->motor, -900);
  rig_run (rig, SECOND);
  sb_bus_set_rate (rig->bus, SB_RATE_MAX);
  rig_run (rig, 2 * SECOND);
  end_us = sb_bus_now_us (rig->bus);
  end_deg = sb_sim_motor_get_state (rig->motor).angle_deg;

  g_assert_cmpuint (rig->samples->len, >, 400);
  for (guint i = 0; i < rig->samples->len; i++)
    {
      const SbSample *sample = &g_array_index (rig->samples, SbSample, i);

      g_assert_cmpfloat_with_epsilon (sample->values[SB_CHANNEL_SPEED], -900, 10);
      g_assert_cmpfloat_with_epsilon (sample->values[SB_CHANNEL_ANGLE],
                                      end_deg + 900e-6 * (double) (end_us - sample->time_us), 4);
      g_assert_cmpfloat_with_epsilon (sample->values[SB_CHANNEL_TEMPERATURE], 30, 1.5);
      if (isnan (sample->values[SB_CHANNEL_VOLTAGE]))
        continue;
      n_voltages++;
      g_assert_cmpfloat_with_epsilon (sample->values[SB_CHANNEL_VOLTAGE], 24, 0.5);
    }
  g_assert_cmpuint (n_voltages, >=, 9);
  assert_commands (rig, "");
}

static void
test_encoder_width (gconstpointer bits)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-can");
  guint width = g_ascii_strtoull (bits, NULL, 10);

  sb_sim_motor_set_encoder_bits (rig->motor, width);
  sb_bus_set_rate (rig->bus, 100);
  rig_run (rig, SECOND);
  g_assert_true (sb_motor_get_scales (sb_bus_get_motor (rig->bus, 1)).encoder_assumed);
  sb_sim_motor_exercise (rig->motor);
  rig_run (rig, SECOND);
  g_assert_cmpuint (sb_bus_get_motor (rig->bus, 1)->measured_encoder_bits, ==, width);
}

static void
test_current_scale (void)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-can");
  SbChannelInfo info;

  sb_motor_describe_channel (sb_bus_get_motor (rig->bus, 1), SB_CHANNEL_EFFORT, &info);
  g_assert_true (info.assumed);
  g_assert_cmpfloat (info.factor, ==, 66.0 / 4096);
  sb_bus_set_profile (rig->bus, 1, &(SbProfile){ .series = sb_series_find ("mf", NULL) });
  sb_motor_describe_channel (sb_bus_get_motor (rig->bus, 1), SB_CHANNEL_EFFORT, &info);
  g_assert_false (info.assumed);
  g_assert_cmpfloat (info.factor, ==, 33.0 / 4096);
}

static void
test_true_names (void)
{
  g_autoptr (Rig) rig = rig_new ("1:lk-rs485-ms 2:haitai-rs485");
  SbChannelInfo info;

  rig_find_all (rig);
  g_assert_true (
      sb_motor_describe_channel (sb_bus_get_motor (rig->bus, 1), SB_CHANNEL_EFFORT, &info));
  g_assert_cmpstr (info.label, ==, "Power");
  g_assert_false (
      sb_motor_describe_channel (sb_bus_get_motor (rig->bus, 2), SB_CHANNEL_EFFORT, &info));
  g_assert_true (
      sb_motor_describe_channel (sb_bus_get_motor (rig->bus, 2), SB_CHANNEL_SUPPLY_CURRENT, &info));
}

static void
test_rate (void)
{
  g_autoptr (Rig) rig = rig_new ("1:lk-rs485 2:haitai-rs485");

  rig_find_all (rig);
  sb_sim_motor_exercise (rig->motor);
  sb_bus_set_rate (rig->bus, 50);
  rig_run (rig, 4 * SECOND);
  for (guint handle = 1; handle <= 2; handle++)
    g_assert_cmpfloat_with_epsilon (rig_count_samples (rig, handle), 200, 3);
  g_assert_cmpuint (sb_bus_get_stats (rig->bus).timeouts, ==, 0);
}

static void
test_full_bus_starves_nobody (void)
{
  g_autoptr (Rig) rig =
      rig_new ("1:lk-can 2:lk-can 3:lk-can 4:lk-can 5:rmd-can 6:rmd-can 7:rmd-can 32:lk-can");

  rig_find_all (rig);
  sb_bus_set_rate (rig->bus, SB_RATE_MAX);
  rig_run (rig, SECOND);
  g_assert_cmpuint (sb_bus_get_stats (rig->bus).timeouts, ==, 0);
  g_assert_cmpuint (rig->samples->len, >, 3400);
  for (guint handle = 1; handle <= 8; handle++)
    g_assert_cmpuint (rig_count_samples (rig, handle), >, 150);
}

static void
test_phases (void)
{
  g_autoptr (Rig) rig = rig_new_found ("rmd-can");
  const double *values;

  sb_sim_motor_set_load (rig->motor, 0.2);
  sb_sim_motor_spin (rig->motor, 10);
  sb_bus_set_reads_phases (rig->bus, TRUE);
  sb_bus_set_rate (rig->bus, 100);
  rig_run (rig, SECOND);
  values = get_last (rig)->values;
  g_assert_cmpfloat (fabs (values[SB_CHANNEL_PHASE_A]) + fabs (values[SB_CHANNEL_PHASE_B]), >, 64);
}

static void
test_early_unit (void)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-rs485-early");

  sb_bus_set_rate (rig->bus, 100);
  for (guint i = 0; i < 5; i++)
    {
      rig_run (rig, 50 * MS);
      sb_sim_motor_turn (rig->motor, 100);
    }
  rig_run (rig, 50 * MS);
  g_assert_true (isnan (get_last (rig)->values[SB_CHANNEL_SPEED]));
  g_assert_cmpfloat_with_epsilon (
      get_last (rig)->values[SB_CHANNEL_ANGLE] -
          g_array_index (rig->samples, SbSample, 0).values[SB_CHANNEL_ANGLE],
      500, 1);
}

static void
test_faults (void)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-can");

  sb_bus_set_rate (rig->bus, 100);
  sb_sim_motor_set_faults (rig->motor, SB_SIM_FAULT_STALL);
  rig_run (rig, SECOND);
  g_assert_cmpuint (sb_bus_get_motor (rig->bus, 1)->faults, ==, SB_FAULT_STALL);
  g_assert_cmpuint (rig_count_events (rig, SB_EVENT_FAULTS), ==, 1);
}

static void
test_silence (void)
{
  g_autoptr (Rig) rig = rig_new ("1:lk-rs485 2:lk-rs485");

  rig_find_all (rig);
  sb_bus_set_rate (rig->bus, 100);
  sb_sim_motor_set_powered (rig->motor, FALSE);
  rig_run (rig, 2 * SECOND);
  g_assert_cmpint (sb_bus_get_motor (rig->bus, 1)->presence, ==, SB_PRESENCE_SILENT);
  g_assert_cmpuint (rig_count_samples (rig, 2), >, 160);
  sb_sim_motor_set_powered (rig->motor, TRUE);
  rig_run (rig, SECOND);
  g_assert_cmpuint (rig_count_events (rig, SB_EVENT_MOTOR_SILENT), ==, 1);
  g_assert_cmpuint (rig_count_events (rig, SB_EVENT_MOTOR_BACK), ==, 1);
  g_assert_cmpuint (rig_count_samples (rig, 1), >, 50);
}

static void
test_unplug (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_found (kind);
  guint n_turns = 0;
  guint n_samples;

  sb_bus_set_rate (rig->bus, SB_RATE_MAX);
  rig_run (rig, 100 * MS);
  sb_sim_bench_unplug (rig->bench);
  rig_run (rig, 100 * MS);
  g_assert_cmpuint (rig_count_events (rig, SB_EVENT_LINK_LOST), ==, 1);

  n_samples = rig->samples->len;
  for (gint64 end_us = sb_bus_now_us (rig->bus) + 10 * SECOND; sb_bus_now_us (rig->bus) < end_us;
       n_turns++)
    sb_bus_turn (rig->bus, end_us);
  g_assert_cmpuint (n_turns, <, 50);
  sb_sim_bench_replug (rig->bench);
  rig_run (rig, 500 * MS);
  g_assert_cmpuint (rig_count_events (rig, SB_EVENT_LINK_BACK), ==, 1);
  g_assert_cmpuint (rig->samples->len, >, n_samples + 50);
}

/* Each motor has its own temperature, so a reading that is credited to the other shows. */
static void
test_bad_replies (gconstpointer motors)
{
  g_autoptr (Rig) rig = rig_new (motors);
  gboolean has_checksums = strstr (motors, "rs485") != NULL;

  sb_sim_motor_set_temperature (rig->motor, 60);
  rig_find_all (rig);
  sb_sim_bench_set_echo (rig->bench, has_checksums);
  sb_sim_bench_set_reply_faults (rig->bench,
                                 &(SbSimReplyFaults){ 0.02, 0.02, 0.02, has_checksums ? 0.02 : 0 });
  sb_bus_set_rate (rig->bus, SB_RATE_MAX);
  rig_run (rig, 20 * SECOND);
  g_assert_cmpuint (rig->samples->len, >, 1000);
  for (guint i = 0; i < rig->samples->len; i++)
    {
      const SbSample *sample = &g_array_index (rig->samples, SbSample, i);

      g_assert_cmpfloat_with_epsilon (sample->values[SB_CHANNEL_TEMPERATURE],
                                      sample->motor == 1 ? 60 : 30, 2);
    }
  g_assert_cmpuint (sb_bus_get_stats (rig->bus).stale, >, 0);
  g_assert_cmpuint (sb_bus_get_stats (rig->bus).timeouts, >, 0);
}

static void
note_gap (const SbFrame *frame, gpointer data)
{
  gint64 *times_us = data; /* of the last reply, and the least gap after one */

  if (!(frame->flags & SB_FRAME_SENT))
    times_us[0] = frame->time_us;
  else if (times_us[0] != 0)
    times_us[1] = MIN (times_us[1], frame->time_us - times_us[0]);
}

static void
test_gap (gconstpointer kind)
{
  static const SbObserver observer = { .frame = note_gap };
  g_autoptr (Rig) rig = rig_new_found (kind);
  gint64 times_us[] = { 0, G_MAXINT64 };

  sb_bus_add_observer (rig->bus, &observer, times_us);
  sb_bus_set_gap (rig->bus, 2 * MS);
  sb_bus_set_rate (rig->bus, SB_RATE_MAX);
  rig_run (rig, 200 * MS);
  sb_bus_remove_observer (rig->bus, times_us);
  g_assert_cmpint (times_us[1], ==, 2 * MS);
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  rig_add_for_kinds ("/polling/values", ALL_KINDS, test_values);
  rig_add_for_kinds ("/polling/encoder-width", "12 14 15 16", test_encoder_width);
  g_test_add_func ("/polling/current-scale", test_current_scale);
  g_test_add_func ("/polling/true-names", test_true_names);
  g_test_add_func ("/polling/rate", test_rate);
  g_test_add_func ("/polling/full-bus", test_full_bus_starves_nobody);
  g_test_add_func ("/polling/phases", test_phases);
  g_test_add_func ("/polling/early-unit", test_early_unit);
  g_test_add_func ("/polling/faults", test_faults);
  g_test_add_func ("/polling/silence", test_silence);
  rig_add_for_kinds ("/polling/unplug", "lk-can haitai-rs485", test_unplug);
  g_test_add_data_func ("/polling/bad-replies/can", "1:lk-can 2:rmd-can", test_bad_replies);
  g_test_add_data_func ("/polling/bad-replies/rs485", "1:lk-rs485 2:haitai-rs485",
                        test_bad_replies);
  rig_add_for_kinds ("/polling/gap", "lk-can lk-rs485", test_gap);
  return g_test_run ();
}
