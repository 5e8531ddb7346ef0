#include "app/core/bus/diagnosis.h"
#include "app/core/bus/trace.h"
#include "app/core/procedures/clear-faults.h"
#include "tests/core/rig.h"

#include <math.h>
#include <string.h>

static void
test_clear (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_found (kind);
  g_autoptr (GError) error = NULL;

  g_assert_true (sb_clear_faults (rig->bus, 1, NULL));
  assert_commands (rig, "");
  sb_sim_motor_set_temperature (rig->motor, 101);
  g_assert_false (sb_clear_faults (rig->bus, 1, &error));
  assert_contains (error->message, "Not cleared: Over-temperature");
  sb_sim_motor_set_temperature (rig->motor, 40);
  g_assert_true (sb_clear_faults (rig->bus, 1, NULL));
  g_assert_cmpuint (sb_sim_motor_get_state (rig->motor).faults, ==, 0);
  g_assert_cmpuint (rig_count_events (rig, SB_EVENT_CLEAR), ==, 2);
}

/* As if the simulated adapter were a serial one. */
static char *
advise (Rig *rig, double *load_pct)
{
  SbBusStats before = sb_bus_get_stats (rig->bus);
  SbBusStats after;
  g_auto (SbDiagnosis) diagnosis = { 0 };

  sb_bus_set_rate (rig->bus, 40);
  rig_run (rig, 3 * SECOND);
  after = sb_bus_get_stats (rig->bus);
  diagnosis = sb_diagnose (&(SbAddress){ SB_LINK_RS485 }, &before, &after);
  *load_pct = diagnosis.load_pct;
  return g_strjoinv ("\n", diagnosis.advice);
}

static void
test_advice (void)
{
  static const struct
  {
    gint64 latency_us;
    SbSimReplyFaults faults;
    const char *start;
  } cases[] = {
    { 0, { 0 }, "" },
    { 16 * MS, { 0 }, "A round trip this long suggests the adapter’s latency timer" },
    { 0, { .corrupted = 0.1 }, "Checksum errors suggest bad termination" },
    { 0, { .dropped = 0.1 }, "Some requests get no reply" },
    { 0, { .doubled = 0.1 }, "Some replies arrive late, twice" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (Rig) rig = rig_new_found ("haitai-rs485");
      g_autofree char *advice = NULL;
      double load_pct;

      sb_sim_bench_set_latency (rig->bench, cases[i].latency_us);
      sb_sim_bench_set_reply_faults (rig->bench, &cases[i].faults);
      advice = advise (rig, &load_pct);
      g_assert_true (g_str_has_prefix (advice, cases[i].start));
      if (i > 0)
        continue;
      g_assert_cmpstr (advice, ==, "");
      /* 40 times 27 bytes of 10 bits, at 115200 baud. */
      g_assert_cmpfloat_with_epsilon (load_pct, 9.4, 0.2);
    }
}

static void
test_can_states (void)
{
  for (SbCanState state = SB_CAN_STATE_ACTIVE; state <= SB_CAN_STATE_BUS_OFF; state++)
    {
      SbBusStats stats = { TRUE, 1000000, .health.state = state };
      g_auto (SbDiagnosis) diagnosis =
          sb_diagnose (&(SbAddress){ SB_LINK_SOCKETCAN }, &stats, &stats);

      g_assert_cmpuint (g_strv_length (diagnosis.advice), ==, state != SB_CAN_STATE_ACTIVE);
      if (state != SB_CAN_STATE_ACTIVE)
        assert_contains (diagnosis.advice[0],
                         state == SB_CAN_STATE_BUS_OFF ? "restart the bus" : "same bit rate");
    }
}

static void
keep_sample (const SbSample *sample, gpointer rig)
{
  g_array_append_vals (((Rig *) rig)->samples, sample, 1);
}

static void
test_listen (gconstpointer kind)
{
  g_autofree char *spec = g_strconcat ("3:", kind, NULL);
  g_autoptr (Rig) rig = rig_new (spec);
  g_autoptr (SbBus) bus = sb_bus_open (
      &(SbBusOptions){ *sb_bus_get_address (rig->bus), 0, rig->bench, TRUE }, rig->clock, NULL);
  g_autoptr (GArray) sent = NULL;
  const SbSample *last;

  sb_sim_motor_spin (rig->motor, 500);
  sb_sim_bench_set_other_controller (rig->bench, 10 * MS);
  sb_bus_add_observer (bus, &(SbObserver){ .sample = keep_sample }, rig);
  sb_bus_sniff (bus, SB_ALL_IDS, NULL, &(SbProfile){ 0 });
  sb_bus_set_rate (bus, 100);
  sb_bus_request_stop (bus);
  g_assert_true (sb_bus_run (bus, 3 * SECOND, NULL));
  g_assert_false (sb_bus_probe_motor (bus, 1, NULL));

  sent = sb_sim_bench_take_log (rig->bench);
  g_assert_cmpuint (sent->len, ==, 0);
  g_assert_cmpuint (sb_bus_get_motor (bus, 1)->id, ==, 3);
  g_assert_cmpfloat_with_epsilon (rig->samples->len, 299, 2);
  last = &g_array_index (rig->samples, SbSample, rig->samples->len - 1);
  g_assert_cmpfloat_with_epsilon (last->values[SB_CHANNEL_SPEED], 500, 10);
  g_assert_cmpfloat_with_epsilon (
      last->values[SB_CHANNEL_ANGLE] - last[-200].values[SB_CHANNEL_ANGLE], 1000, 10);

  sb_sim_bench_set_other_controller (rig->bench, 0);
  g_assert_true (sb_bus_run (bus, 2 * SECOND, NULL));
  g_assert_cmpint (sb_bus_get_motor (bus, 1)->presence, ==, SB_PRESENCE_SILENT);
}

static void
add (SbTrace *trace, const char *text, gint64 time_us)
{
  SbFrame frame = frame_from_text (text);

  frame.time_us = time_us;
  sb_trace_add (trace, &frame);
}

/* The replies were logged from real motors. */
static void
test_trace_lines (void)
{
  static const char *const transactions[][3] = {
    { "141: 9A 00 00 00 00 00 00 00", "141: 9A 24 08 13 00 00 00 00",
      "  1.000250 ← 141: 9A 24 08 13 00 00 00 00  Motor 1, reply to read status: 36 °C, 48.72 V, 0 "
      "A, on" },
    { "141: 30 00 00 00 00 00 00 00", "141: 30 00 1E 00 1E 05 1E 05",
      "read RAM: speed.kp 30, speed.ki 5, position.kp 30, position.ki 0, current.kp 30, current.ki "
      "5" },
    { "141: 40 05 E0 00 00 00 00 00", "141: 40 00 00 00 00 00 00 00", "no such setting" },
    { "3E A8 01 08 EF A8 61 00 00 50 46 00 00 9F", "3E A8 01 07 EE 1B E4 FF 00 00 B3 18 C9",
      "Motor 1, reply to move by: 27 °C, effort -28, 0 °/s, encoder 6323" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (transactions); i++)
    {
      g_autoptr (SbTrace) trace = sb_trace_new (
          strchr (transactions[i][0], ':') != NULL ? SB_MEDIUM_CAN : SB_MEDIUM_RS485, 0);
      g_autoptr (GString) text = g_string_new (NULL);

      add (trace, transactions[i][0], SECOND);
      add (trace, transactions[i][1], SECOND + 250);
      sb_trace_append_line (trace, 0, text);
      assert_contains (text->str, "1.000000 → ");
      sb_trace_append_line (trace, 1, text);
      assert_contains (text->str, transactions[i][2]);
    }
}

static void
test_trace_filter (void)
{
  g_autoptr (SbTrace) trace = sb_trace_new (SB_MEDIUM_CAN, 0);
  g_autoptr (SbTraceFilter) filter = sb_trace_filter_new ("MOTOR 1 , ！read，motor");
  const GArray *matches = sb_trace_filter_get_matches (filter);
  guint n_spells = 1;

  add (trace, "141: 81 00 00 00 00 00 00 00", 0);
  for (guint i = 0; i < SB_TRACE_CAPACITY; i++)
    add (trace,
         i == 7 || i == 40000 ? "141: 80 00 00 00 00 00 00 00"
         : i % 2              ? "141: 9C 00 00 00 00 00 00 00"
                              : "14C: 81 00 00 00 00 00 00 00",
         i);
  while (!sb_trace_filter_update (filter, trace, 10000))
    n_spells++;
  g_assert_cmpuint (n_spells, ==, 5);
  g_assert_cmpuint (matches->len, ==, 2);
  g_assert_cmpuint (g_array_index (matches, guint64, 0), ==, 8);
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  rig_add_for_kinds ("/health/clear", "rmd-can lk-can lk-rs485 haitai-rs485", test_clear);
  g_test_add_func ("/health/advice", test_advice);
  g_test_add_func ("/health/can-states", test_can_states);
  rig_add_for_kinds ("/health/listen", "rmd-can lk-can lk-can-180 lk-rs485 haitai-rs485",
                     test_listen);
  g_test_add_func ("/health/trace-lines", test_trace_lines);
  g_test_add_func ("/health/trace-filter", test_trace_filter);
  return g_test_run ();
}
