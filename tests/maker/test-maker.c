/* The core with a maker that it has never heard of, beside those that it has. */
#include "tests/core/rig.h"

#include "app/core/inventory/joint.h"
#include "app/core/safety/device-checks.h"
#include "proto/codec.h"
#include "proto/probe.h"

#define RATIO 9

static const SbMotor *
get_found (Rig *rig, const SbScan *scan, guint index)
{
  return sb_bus_get_motor (rig->bus, g_array_index (scan->motors, guint, index));
}

static Rig *
new_armed (void)
{
  Rig *rig = rig_new ("200:example-can");

  rig_find_all (rig);
  g_assert_true (sb_control_arm (rig->bus, 1, NULL));
  return rig;
}

static void
check_protocol (const SbProtocol *protocol)
{
  const SbIdentifier *identifier = protocol->identifier;

  g_assert_true (sb_protocol_find (protocol->name, NULL) == protocol);
  g_assert_cmpuint (protocol->ids.min, >, 0);
  g_assert_cmpuint (protocol->ids.min, <=, protocol->ids.max);
  g_assert_cmpmem (&protocol->ids, sizeof (SbIdRange), &identifier->dialect.protocol->ids,
                   sizeof (SbIdRange));
  g_assert_cmpuint (protocol->bitrates[0], >, 0);
  g_assert_cmpfloat (protocol->envelope.speed_dps * protocol->envelope.current_a *
                         protocol->envelope.temperature_c,
                     >, 0);
  g_assert_cmpint (protocol->calibration.patience_us > 0, ==,
                   sb_protocol_has_op (protocol, SB_OP_CALIBRATE));
  g_assert_true (identifier->precedes != NULL || sb_op_is_read (identifier->probe_ops[0]));
  for (const SbSeries *series = protocol->series; series != NULL && series->name != NULL; series++)
    g_assert_true (sb_series_find (series->name, NULL) == series);
}

/* What the core relies on, of every maker. */
static void
test_registry (void)
{
  static const guint can[] = { 1000000, 500000, 250000, 125000, 100000, 50000 };
  g_autoptr (GArray) rates = sb_protocols_list_bitrates (SB_MEDIUM_CAN);

  for (const SbProtocol *const *protocol = sb_protocols_list (); *protocol != NULL; protocol++)
    check_protocol (*protocol);
  g_assert_cmpmem (rates->data, rates->len * sizeof (guint), can, sizeof can);
}

static void
test_scan (void)
{
  g_autoptr (Rig) rig =
      rig_new ("1:lk-can 2:myactuator-v3 65:example-can 66:example-can 254:example-can");
  g_autoptr (SbScan) scan = rig_scan (rig, (SbScanOptions){ 0 });
  g_autoptr (GString) found = g_string_new (NULL);
  g_autoptr (GArray) log = sb_sim_bench_take_log (rig->bench);

  for (guint i = 0; i < scan->motors->len; i++)
    g_string_append_printf (found, "%u:%s ", get_found (rig, scan, i)->id,
                            get_found (rig, scan, i)->dialect.protocol->name);
  g_assert_cmpstr (found->str, ==, "1:lk-can 65:example-can 66:example-can 254:example-can ");
  g_assert_cmpuint (scan->others->len, ==, 1);
  g_assert_cmpstr (sb_series_get_name (sb_motor_get_series (get_found (rig, scan, 3))), ==, "q9");

  /* Each protocol is asked on its own IDs alone. */
  g_assert_cmpuint (log->len, >, 254);
  for (guint i = 0; i < log->len; i++)
    {
      const SbFrame *frame = &g_array_index (log, SbFrame, i);

      g_assert_true ((frame->flags & SB_FRAME_EXTENDED) ||
                     (frame->can_id > 0x140 && frame->can_id <= 0x160));
    }
}

static void
test_ids_outside_a_protocol (void)
{
  g_autoptr (Rig) rig = rig_new ("1:lk-rs485");
  g_autoptr (GError) error = NULL;

  g_assert_null (sb_scan_run (rig->bus, &(SbScanOptions){ sb_id_set_of (200) }, &error));
  assert_contains (error->message, "from 1 to 32, not 200");
}

static void
test_probes_decline (void)
{
  g_autoptr (Rig) rig = rig_new ("40:example-clone 41:example-stranger 42:example-can");
  g_autoptr (SbScan) scan = rig_scan (rig, (SbScanOptions){ .stop = TRUE });
  const SbOther *others = (SbOther *) scan->others->data;

  g_assert_true (sb_bus_await_stop (rig->bus));
  g_assert_cmpuint (scan->motors->len, ==, 1);
  g_assert_cmpuint (get_found (rig, scan, 0)->id, ==, 42);
  g_assert_cmpuint (scan->others->len, ==, 2);
  g_assert_cmpint (others[0].kind, ==, SB_OTHER_FOREIGN);
  g_assert_cmpint (others[1].kind, ==, SB_OTHER_UNIDENTIFIED);
  assert_contains (others[1].evidence, "00000129: 9A");
  for (guint id = 40; id <= 42; id++)
    g_assert_cmpint (sb_sim_motor_get_state (sb_sim_bench_get_motor (rig->bench, id)).commands > 0,
                     ==, id == 42);
}

/* Motor 65's replies have the numbers 0x141 and 0x241, which are motor 1's and a lookalike's. */
static void
test_same_numbers (void)
{
  g_autoptr (Rig) rig = rig_new ("1:lk-can 65:example-can");
  static const double speeds_dps[] = { 300, -100 };
  static const double temperatures_c[] = { 30, 55 };
  SbSimMotor *example = sb_sim_bench_get_motor (rig->bench, 65);

  sb_sim_motor_spin (rig->motor, speeds_dps[0]);
  sb_sim_motor_spin (example, speeds_dps[1] * RATIO);
  sb_sim_motor_set_temperature (rig->motor, temperatures_c[0]);
  sb_sim_motor_set_temperature (example, temperatures_c[1]);
  rig_find_all (rig);
  sb_bus_set_rate (rig->bus, 200);
  rig_run (rig, SECOND);

  for (guint handle = 1; handle <= 2; handle++)
    g_assert_cmpuint (rig_count_samples (rig, handle), >, 190);
  for (guint i = 0; i < rig->samples->len; i++)
    {
      const SbSample *sample = &g_array_index (rig->samples, SbSample, i);

      g_assert_cmpfloat_with_epsilon (sample->values[SB_CHANNEL_SPEED],
                                      speeds_dps[sample->motor - 1], 30);
      g_assert_false (
          fabs (sample->values[SB_CHANNEL_TEMPERATURE] - temperatures_c[sample->motor - 1]) > 2);
    }
  g_assert_cmpuint (sb_bus_get_stats (rig->bus).stale + sb_bus_get_stats (rig->bus).timeouts, ==,
                    0);
}

static void
test_codec_keeps_the_kinds_apart (void)
{
  SbDialect example = { sb_protocol_find ("example-can", NULL) };
  SbDialect lk = { sb_protocol_find ("lk-can", NULL) };
  SbFrame frame = frame_from_text ("141: 9A 24 08 13 00 00 00 00");
  SbMessage reply;

  g_assert_true (sb_decode_reply (&lk, &frame, &reply));
  g_assert_false (sb_decode_reply (&example, &frame, &reply));
  frame.flags = SB_FRAME_EXTENDED;
  g_assert_false (sb_decode_reply (&lk, &frame, &reply));
  g_assert_true (sb_decode_reply (&example, &frame, &reply));
  g_assert_cmpuint (reply.motor_id, ==, 65);
}

/* Whether or not the user has given the gear ratio, which the drive applies itself. */
static void
test_output_shaft (gconstpointer ratio)
{
  g_autoptr (Rig) rig = new_armed ();
  g_autoptr (GError) error = NULL;
  SbProfile profile = { 0 };

  g_assert_true (sb_profile_set (&profile, "ratio", ratio, NULL));
  sb_bus_set_profile (rig->bus, 1, &profile);
  rig_command (rig, (SbMotion){ SB_MODE_TO, 45 });
  g_assert_true (sb_control_await_arrival (rig->bus, 1, NULL));
  rig_run (rig, SECOND);
  g_assert_cmpfloat_with_epsilon (sb_sim_motor_get_state (rig->motor).angle_deg, 45 * RATIO, 2);

  rig_command (rig, (SbMotion){ SB_MODE_SPEED, -50 });
  g_assert_true (sb_control_wait (rig->bus, 1, SECOND, NULL));
  g_assert_cmpfloat_with_epsilon (sb_sim_motor_get_state (rig->motor).speed_dps, -50 * RATIO, 10);

  g_assert_false (
      sb_control_command (rig->bus, 1, &(SbMotion){ SB_MODE_SPEED, 121 }, NULL, &error));
  assert_contains (error->message, "max-speed is 120 °/s");
  sb_bus_request_stop (rig->bus);
  g_assert_true (sb_bus_await_stop (rig->bus));
  g_assert_cmpfloat (fabs (sb_sim_motor_get_state (rig->motor).speed_dps), <, 5);
}

/* 2 °/s would be rest at a rotor. */
static void
test_creep_is_no_rest (void)
{
  g_autoptr (Rig) rig = rig_new ("200:example-can");

  rig_find_all (rig);
  sb_sim_motor_spin (rig->motor, 2 * RATIO);
  sb_sim_motor_set_quirks (rig->motor, SB_SIM_IGNORES_STOP | SB_SIM_IGNORES_OFF);
  sb_bus_request_stop (rig->bus);
  g_assert_false (sb_bus_await_stop (rig->bus));
}

/* The drive forgets whole turns of the rotor, which are 40° of its output. */
static void
test_restart_loses_the_position (void)
{
  g_autoptr (Rig) rig = rig_new ("200:example-can");
  g_autoptr (GError) error = NULL;
  SbMove move;

  sb_sim_motor_turn (rig->motor, 100 * RATIO);
  rig_find_all (rig);
  sb_bus_set_rate (rig->bus, 100);
  rig_run (rig, SECOND);
  g_assert_true (sb_control_preview (rig->bus, 1, &(SbMotion){ SB_MODE_TO, 0 }, &move, NULL));
  rig_brown_out (rig);
  rig_run (rig, SECOND);
  g_assert_false (sb_control_preview (rig->bus, 1, &(SbMotion){ SB_MODE_TO, 0 }, &move, &error));
  assert_contains (error->message, "position is unknown");

  /* It reads 20°, and so may be at 100°, but not at 80°. */
  g_assert_false (sb_bus_confirm_position (rig->bus, 1, 80, NULL));
  g_assert_true (sb_bus_confirm_position (rig->bus, 1, 103, NULL));
  g_assert_true (sb_control_arm (rig->bus, 1, NULL));
  rig_command (rig, (SbMotion){ SB_MODE_TO, 50 });
  g_assert_true (sb_control_await_arrival (rig->bus, 1, NULL));
  rig_run (rig, SECOND);
  g_assert_cmpfloat_with_epsilon (sb_sim_motor_get_state (rig->motor).shaft_deg, 50 * RATIO, 2);
}

static void
test_listen (void)
{
  g_autoptr (Rig) rig = rig_new ("1:lk-can 65:example-can 254:example-can");
  g_autoptr (SbBus) bus = sb_bus_open (
      &(SbBusOptions){ *sb_bus_get_address (rig->bus), 0, rig->bench, TRUE }, rig->clock, NULL);
  g_autofree char *heard = NULL;
  SbIdSet ids = { 0 };

  sb_sim_bench_set_other_controller (rig->bench, 10 * MS);
  sb_bus_sniff (bus, SB_ALL_IDS, NULL, &(SbProfile){ 0 });
  g_assert_true (sb_bus_run (bus, SECOND, NULL));
  for (guint handle = 1; handle <= sb_bus_count_motors (bus); handle++)
    {
      const SbMotor *motor = sb_bus_get_motor (bus, handle);

      g_assert_cmpint (motor->dialect.protocol->is_extended, ==, motor->id > 1);
      sb_id_set_add (&ids, motor->id);
    }
  heard = sb_format_ids (ids);
  g_assert_cmpstr (heard, ==, "1, 65, 254");
}

static void
test_usual_envelope_is_stored (void)
{
  const char *key = "example-can-simulated-200";
  SbJoint before = sb_joint_get_default (key);
  SbJoint after = before;

  g_assert_true (sb_profile_set (&after.profile, "name", "Knee", NULL));
  g_assert_true (sb_joint_save (&before, &after, key, NULL));
  g_assert_true (sb_joint_load (&after, key, NULL));
  g_assert_cmpfloat (after.envelope.bounds[SB_BOUND_SPEED], ==, 120);
  after.envelope.bounds[SB_BOUND_SPEED] = 10;
  g_assert_true (sb_envelope_set (&after.envelope, (const char *[SB_N_BOUNDS]){ "none" }, 1, NULL));
  g_assert_cmpfloat (after.envelope.bounds[SB_BOUND_SPEED], ==, 120);
}

static void
test_series_of_another_maker (void)
{
  SbMotor motor = { .dialect = { sb_protocol_find ("example-can", NULL) } };

  g_assert_true (sb_profile_set (&motor.profile, "series", "ms", NULL));
  g_assert_null (sb_motor_get_series (&motor));
  g_assert_true (sb_profile_set (&motor.profile, "series", "Q9", NULL));
  g_assert_cmpfloat (sb_motor_get_scales (&motor).amps_per_count, ==, 0.001);
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  g_test_add_func ("/maker/registry", test_registry);
  g_test_add_func ("/maker/scan", test_scan);
  g_test_add_func ("/maker/ids-outside-a-protocol", test_ids_outside_a_protocol);
  g_test_add_func ("/maker/probes-decline", test_probes_decline);
  g_test_add_func ("/maker/extended/same-numbers", test_same_numbers);
  g_test_add_func ("/maker/extended/codec", test_codec_keeps_the_kinds_apart);
  g_test_add_data_func ("/maker/output-shaft/no-ratio", "", test_output_shaft);
  g_test_add_data_func ("/maker/output-shaft/ratio", "9", test_output_shaft);
  g_test_add_func ("/maker/output-shaft/creep", test_creep_is_no_rest);
  g_test_add_func ("/maker/output-shaft/restart", test_restart_loses_the_position);
  g_test_add_func ("/maker/listen", test_listen);
  g_test_add_func ("/maker/usual-envelope", test_usual_envelope_is_stored);
  g_test_add_func ("/maker/series", test_series_of_another_maker);
  return g_test_run ();
}
