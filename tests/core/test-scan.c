#include "app/core/inventory/joint.h"
#include "tests/core/rig.h"

static char *
list_found (Rig *rig, const SbScan *scan)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < scan->motors->len; i++)
    {
      const SbMotor *motor = sb_bus_get_motor (rig->bus, g_array_index (scan->motors, guint, i));

      g_string_append_printf (text, "%s%u:%s", i > 0 ? " " : "", motor->id,
                              motor->dialect.protocol->name);
    }
  return g_string_free (text, FALSE);
}

/* Returns how long it took, in simulated time. */
static gint64
assert_scan (Rig *rig, const char *expected, guint n_others)
{
  gint64 start_us = sb_bus_now_us (rig->bus);
  g_autoptr (SbScan) scan = rig_scan (rig, (SbScanOptions){ 0 });
  g_autofree char *found = list_found (rig, scan);

  g_assert_cmpstr (found, ==, expected);
  g_assert_cmpuint (scan->others->len, ==, n_others);
  assert_commands (rig, "");
  return sb_bus_now_us (rig->bus) - start_us;
}

static void
test_can (gconstpointer latency_ms)
{
  g_autoptr (Rig) rig = rig_new ("1:rmd-can 2:lk-can 9:lk-can-180 10:lk-can-alt 32:lk-can-235");

  sb_sim_bench_set_latency (rig->bench, g_ascii_strtoll (latency_ms, NULL, 10) * MS);
  g_assert_cmpint (assert_scan (rig, "1:rmd-can 2:lk-can 9:lk-can 10:lk-can 32:rmd-can", 0), <,
                   SECOND);
}

static gint64 held_until_us;

/* As a computer does that is too busy to pass on what the adapter has received. */
static void
hold_replies (Rig *rig)
{
  gint64 left_us = MAX (held_until_us - sb_bus_now_us (rig->bus), 0);

  sb_sim_bench_set_latency (rig->bench, left_us);
  if (left_us > 0)
    rig_after (rig, 1, hold_replies);
}

/* Returns all that the scan learnt, or NULL if it ended before the hold began. */
static char *
scan_with_hold (const char *spec, SbIdSet ids, gint64 from_us, gint64 hold_us)
{
  g_autoptr (Rig) rig = rig_new (spec);
  g_autoptr (SbScan) scan = NULL;
  const SbMotor *motor;

  held_until_us = sb_bus_now_us (rig->bus) + from_us + hold_us;
  rig_after (rig, from_us, hold_replies);
  scan = rig_scan (rig, (SbScanOptions){ .ids = ids });
  g_assert_cmpuint (scan->motors->len, ==, 1);
  g_assert_cmpuint (scan->others->len, ==, 0);
  motor = sb_bus_get_motor (rig->bus, g_array_index (scan->motors, guint, 0));
  if (sb_bus_now_us (rig->bus) < held_until_us - hold_us)
    return NULL;
  return g_strdup_printf ("%s, traits %x, model %s", motor->dialect.protocol->name,
                          motor->dialect.traits, motor->identity.model);
}

static void
assert_holds_change_nothing (const char *kind, guint id, SbIdSet ids, gint64 hold_us)
{
  g_autofree char *spec = g_strdup_printf ("%u:%s", id, kind);
  g_autofree char *expected = scan_with_hold (spec, ids, 0, 0);

  for (gint64 from_us = 0;; from_us += hold_us / 10)
    {
      g_autofree char *found = scan_with_hold (spec, ids, from_us, hold_us);

      if (found == NULL)
        break;
      g_assert_cmpstr (found, ==, expected);
    }
}

static void
test_busy_computer (gconstpointer kind)
{
  /* The earliest units answer only the last pass, whose last replies nobody waits long for. */
  guint id = g_str_has_suffix (kind, "-early") ? 1 : 32;

  for (gint64 hold_us = 100 * MS; hold_us <= 200 * MS; hold_us *= 2)
    {
      assert_holds_change_nothing (kind, id, SB_ALL_IDS, hold_us);
      assert_holds_change_nothing (kind, id, sb_id_set_of (id), hold_us);
    }
}

static void
test_full_can_bus (void)
{
  g_autoptr (Rig) rig = rig_new ("1:rmd-can");
  g_autoptr (SbScan) scan = NULL;

  for (guint id = 2; id <= 32; id++)
    sb_sim_bench_add (rig->bench, id, "rmd-can", NULL);
  sb_sim_bench_set_latency (rig->bench, 16 * MS);
  scan = rig_scan (rig, (SbScanOptions){ 0 });
  g_assert_cmpuint (scan->motors->len, ==, 32);
  g_assert_cmpint (sb_bus_now_us (rig->bus), <, SECOND);
}

static void
test_rs485 (gconstpointer adapter)
{
  g_autoptr (Rig) rig =
      rig_new ("1:lk-rs485 2:haitai-rs485 3:lk-rs485-old 17:lk-rs485-early 32:haitai-rs485");

  sb_sim_bench_set_collisions (rig->bench, TRUE);
  sb_sim_bench_set_latency (rig->bench, strstr (adapter, "slow") != NULL ? 16 * MS : 0);
  sb_sim_bench_set_echo (rig->bench, strstr (adapter, "echo") != NULL);
  g_assert_cmpint (
      assert_scan (rig, "1:lk-rs485 2:haitai-rs485 3:lk-rs485 17:lk-rs485 32:haitai-rs485", 0), <,
      3 * SECOND);
}

static void
test_foreign (gconstpointer kind)
{
  g_autofree char *motors = g_strdup_printf ("5:%s 6:lk-can", (const char *) kind);
  g_autoptr (Rig) rig = rig_new (motors);
  /* Even the user's word does not make it ours. */
  g_autoptr (SbScan) scan = rig_scan (
      rig, (SbScanOptions){ .protocol = sb_protocol_find ("lk-can", NULL), .stop = TRUE });
  g_autoptr (GArray) log = NULL;

  g_assert_cmpuint (scan->others->len, ==, 1);
  g_assert_cmpuint (g_array_index (scan->others, SbOther, 0).id, ==, 5);
  assert_contains (g_array_index (scan->others, SbOther, 0).reason, "MyActuator");
  g_assert_true (sb_bus_await_stop (rig->bus));
  sb_bus_set_rate (rig->bus, 100);
  rig_run (rig, SECOND);

  log = sb_sim_bench_take_log (rig->bench);
  for (guint i = 0; i < log->len; i++)
    if (g_array_index (log, SbFrame, i).can_id == 0x145)
      assert_frame (&g_array_index (log, SbFrame, i), "145: 9A 00 00 00 00 00 00 00");
  g_assert_cmpuint (sb_sim_motor_get_state (rig->motor).commands, ==, 0);
}

static void
test_foreign_takes_a_motors_place (void)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-can");
  g_autoptr (GError) error = NULL;
  SbSimMotor *stranger;

  sb_sim_motor_set_powered (rig->motor, FALSE);
  stranger = sb_sim_bench_add (rig->bench, 1, "myactuator-v2", NULL);
  g_assert_null (sb_values_read (rig->bus, 1, NULL, &error));
  g_assert_error (error, SB_ERROR, SB_ERROR_UNSUPPORTED);
  g_assert_cmpuint (sb_sim_motor_get_state (stranger).rom_writes, ==, 0);
}

static void
test_shared_id (gconstpointer kind)
{
  g_autofree char *motors = g_strdup_printf ("3:%s 3:%s 4:%s", (const char *) kind,
                                             (const char *) kind, (const char *) kind);
  g_autoptr (Rig) rig = rig_new (motors);
  g_autoptr (SbScan) scan = NULL;

  sb_sim_motor_set_temperature (rig->motor, 45);
  scan = rig_scan (rig, (SbScanOptions){ 0 });
  g_assert_cmpuint (scan->motors->len, ==, 1);
  g_assert_cmpuint (scan->others->len, ==, 1);
  g_assert_cmpuint (g_array_index (scan->others, SbOther, 0).id, ==, 3);
  g_assert_cmpint (g_array_index (scan->others, SbOther, 0).kind, ==, SB_OTHER_SHARED_ID);
}

static guint
count_shared_verdicts (const char *motors, double corrupted)
{
  guint n_shared = 0;

  for (guint seed = 0; seed < 100; seed++)
    {
      g_autoptr (Rig) rig = rig_new_seeded (motors, seed);
      g_autoptr (SbScan) scan = NULL;

      sb_sim_motor_set_temperature (rig->motor, 45);
      sb_sim_bench_set_reply_faults (rig->bench,
                                     &(SbSimReplyFaults){ .dropped = 0.2, .corrupted = corrupted });
      scan = rig_scan (rig, (SbScanOptions){ .ids = sb_id_set_of (3) });
      n_shared += scan->motors->len == 0 && scan->others->len == 1 &&
                  g_array_index (scan->others, SbOther, 0).kind == SB_OTHER_SHARED_ID;
    }
  g_test_message ("%s: a shared ID in %u of 100", motors, n_shared);
  return n_shared;
}

static void
test_shared_id_on_a_lossy_wire (void)
{
  g_assert_cmpuint (count_shared_verdicts ("3:lk-can 3:lk-can", 0), >=, 95);
  g_assert_cmpuint (count_shared_verdicts ("3:rmd-can 3:rmd-can", 0), >=, 95);
  g_assert_cmpuint (count_shared_verdicts ("3:lk-can", 0), ==, 0);
  g_assert_cmpuint (count_shared_verdicts ("3:lk-rs485 3:lk-rs485", 0), >=, 85);
  g_assert_cmpuint (count_shared_verdicts ("3:haitai-rs485 3:haitai-rs485", 0), >=, 85);
  g_assert_cmpuint (count_shared_verdicts ("3:lk-rs485", 0.2), <=, 2);
}

static void
test_foreign_shares_an_id (void)
{
  g_autoptr (Rig) rig = rig_new ("3:myactuator-v2 3:lk-can");

  assert_scan (rig, "", 1);
  g_assert_cmpuint (sb_bus_count_motors (rig->bus), ==, 0);
  g_assert_cmpuint (sb_sim_motor_get_state (rig->motor).commands, ==, 0);
}

static void
test_two_protocols_on_one_id (void)
{
  g_autoptr (Rig) rig = rig_new ("1:lk-rs485 1:haitai-rs485");
  g_autoptr (SbScan) scan = rig_scan (rig, (SbScanOptions){ 0 });

  g_assert_cmpuint (scan->motors->len, ==, 2);
  g_assert_cmpuint (scan->remarks->len, ==, 1);
}

static void
test_empty (void)
{
  g_autoptr (Rig) rig = rig_new ("20:lk-can");
  g_autoptr (SbScan) sniffed =
      rig_scan (rig, (SbScanOptions){ .ids = sb_id_set_of_range ((SbIdRange){ 1, 8 }) });
  g_autoptr (SbScan) unheard = NULL;

  assert_contains (sniffed->advice, "A device acknowledges");
  sb_sim_motor_set_powered (rig->motor, FALSE);
  rig_reopen (rig);
  unheard = rig_scan (rig, (SbScanOptions){ 0 });
  assert_contains (unheard->advice, "No device acknowledges");
}

static void
test_other_rates (gconstpointer kind)
{
  g_autofree char *motors = g_strconcat ("7:", kind, NULL);
  g_autoptr (Rig) rig = rig_new (motors);
  guint bitrate = strstr (kind, "can") != NULL ? 250000 : 9600;
  g_autoptr (SbScan) scan = NULL;

  g_assert_true (sb_sim_motor_set_bitrate (rig->motor, bitrate));
  assert_scan (rig, "", 0);
  scan = rig_scan (rig, (SbScanOptions){ .other_rates = TRUE });
  g_assert_cmpuint (scan->bitrate, ==, bitrate);
  g_assert_cmpint (assert_scan (rig, motors, 0), <, 3 * SECOND);
}

static void
cancel_half_way (double fraction, guint bitrate, gpointer data)
{
  if (fraction >= 0.5)
    g_cancellable_cancel (((Rig *) data)->cancellable);
}

static void
test_cancel (void)
{
  g_autoptr (Rig) rig = rig_new ("1:lk-rs485");
  SbScanOptions options = { SB_ALL_IDS, .progress = cancel_half_way, .progress_data = rig };
  g_autoptr (GError) error = NULL;

  g_assert_null (sb_scan_run (rig->bus, &options, &error));
  g_assert_error (error, SB_ERROR, SB_ERROR_CANCELLED);
  g_assert_cmpint (sb_bus_now_us (rig->bus), <, 1500 * MS);
  g_cancellable_reset (rig->cancellable);
  assert_scan (rig, "1:lk-rs485", 0);
}

static void
test_other_controller (gconstpointer kind)
{
  g_autofree char *motors = g_strconcat ("1:", kind, NULL);
  g_autoptr (Rig) rig = rig_new (motors);
  g_autoptr (GError) error = NULL;
  g_autoptr (GArray) log = NULL;

  sb_sim_bench_set_other_controller (rig->bench, 50 * MS);
  g_assert_null (sb_scan_run (rig->bus, &(SbScanOptions){ SB_ALL_IDS }, &error));
  g_assert_error (error, SB_ERROR, SB_ERROR_BUSY);
  log = sb_sim_bench_take_log (rig->bench);
  g_assert_cmpuint (log->len, ==, 0);
}

static void
test_rescan (void)
{
  g_autoptr (Rig) rig = rig_new ("1:lk-can 2:rmd-can");

  assert_scan (rig, "1:lk-can 2:rmd-can", 0);
  sb_bus_set_rate (rig->bus, SB_RATE_MAX);
  rig_run (rig, 50 * MS);
  sb_sim_motor_set_powered (rig->motor, FALSE);
  assert_scan (rig, "2:rmd-can", 0);
  g_assert_cmpint (sb_bus_get_motor (rig->bus, 1)->presence, ==, SB_PRESENCE_GONE);
  sb_sim_motor_set_powered (rig->motor, TRUE);
  assert_scan (rig, "1:lk-can 2:rmd-can", 0);
  g_assert_cmpuint (sb_bus_count_motors (rig->bus), ==, 2);
}

static void
test_profile_is_remembered (void)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-rs485-geared");
  const SbMotor *motor = sb_bus_get_motor (rig->bus, 1);
  SbProfile profile = { 0 };

  /* The name's ratio is only offered, but its series is taken. */
  g_assert_cmpfloat (motor->identity.ratio, ==, 10);
  g_assert_cmpfloat (sb_motor_get_ratio (motor), ==, 1);
  g_assert_cmpstr (sb_series_get_name (sb_motor_get_series (motor)), ==, "mg");

  g_assert_true (sb_profile_set (&profile, "name", "肩 [a]=b\n#c", NULL));
  g_assert_true (sb_profile_set (&profile, "ratio", "9,67", NULL));
  g_assert_false (sb_profile_set (&profile, "ratio", "0", NULL));
  g_assert_true (sb_joint_replace (&(SbJoint){ profile, motor->envelope }, motor->key, NULL));
  rig_reopen (rig);
  motor = sb_bus_get_motor (rig->bus, 1);
  g_assert_cmpstr (motor->profile.name, ==, "肩 [a]=b #c");
  g_assert_cmpfloat (sb_motor_get_ratio (motor), ==, 9.67);
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  rig_add_for_kinds ("/scan/can/latency", "0 16", test_can);
  rig_add_for_kinds ("/scan/busy-computer",
                     "rmd-can lk-can lk-rs485 lk-rs485-old lk-rs485-early haitai-rs485",
                     test_busy_computer);
  g_test_add_func ("/scan/can/full", test_full_can_bus);
  rig_add_for_kinds ("/scan/rs485", "plain slow echo slow-echo", test_rs485);
  rig_add_for_kinds ("/scan/foreign", "myactuator-v2 myactuator-v3", test_foreign);
  g_test_add_func ("/scan/foreign/swapped-in", test_foreign_takes_a_motors_place);
  g_test_add_func ("/scan/foreign/on-our-id", test_foreign_shares_an_id);
  rig_add_for_kinds ("/scan/shared-id", "lk-can rmd-can lk-rs485 haitai-rs485", test_shared_id);
  g_test_add_func ("/scan/shared-id/lossy", test_shared_id_on_a_lossy_wire);
  g_test_add_func ("/scan/shared-id/two-protocols", test_two_protocols_on_one_id);
  g_test_add_func ("/scan/empty", test_empty);
  rig_add_for_kinds ("/scan/other-rates", "lk-can lk-rs485 haitai-rs485", test_other_rates);
  g_test_add_func ("/scan/cancel", test_cancel);
  rig_add_for_kinds ("/scan/other-controller", "lk-can lk-rs485 haitai-rs485",
                     test_other_controller);
  g_test_add_func ("/scan/again", test_rescan);
  g_test_add_func ("/scan/profile", test_profile_is_remembered);
  return g_test_run ();
}
