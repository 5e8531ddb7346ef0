/* A power cycle that we asked for is no trouble; what outlasts it, or was not asked for, is. */
#include "app/core/bus/diagnosis.h"
#include "app/core/parameters/restart.h"
#include "app/core/procedures/readdress.h"
#include "app/core/procedures/zero.h"
#include "app/core/safety/device-checks.h"
#include "proto/fault.h"
#include "tests/core/technician.h"

#define KINDS "lk-can rmd-can lk-rs485 lk-rs485-old haitai-rs485"
#define SUPPLY_V 24
#define DYING_V 6

static Rig *
watch (const char *motors)
{
  Rig *rig = rig_new (motors);

  rig_find_all (rig);
  sb_bus_set_rate (rig->bus, 50);
  rig_run (rig, SECOND);
  return rig;
}

static Rig *
watch_kind (const char *kind)
{
  g_autofree char *motors = g_strconcat ("1:", kind, NULL);

  return watch (motors);
}

static void
sag (Rig *rig)
{
  sb_sim_motor_set_supply (rig->motor, DYING_V);
}

static void
switch_off (Rig *rig)
{
  sb_sim_motor_set_powered (rig->motor, FALSE);
}

static void
switch_on (Rig *rig)
{
  sb_sim_motor_set_supply (rig->motor, SUPPLY_V);
  sb_sim_motor_set_powered (rig->motor, TRUE);
}

static void
switch_on_weakly (Rig *rig)
{
  sb_sim_motor_set_powered (rig->motor, TRUE);
}

/* As a supply with large capacitors does it. */
static void
plan_cycle (Rig *rig, RigFunc comeback)
{
  rig_after (rig, 2 * SECOND, sag);
  rig_after (rig, 3 * SECOND, switch_off);
  if (comeback != NULL)
    rig_after (rig, 5 * SECOND, comeback);
}

static gboolean
await_cycle (Rig *rig)
{
  SbRestartOptions options = { SB_RESTART_POWER_CYCLE, 10 * SECOND };

  return sb_restart_await (rig->bus, 1, &options, NULL) != SB_EVIDENCE_NONE;
}

static guint
count_reason (const Rig *rig, guint handle, const char *reason)
{
  guint n = 0;

  for (guint i = 0; i < rig->events->len; i++)
    {
      const SbEvent *event = &g_array_index (rig->events, SbEvent, i);

      n += event->motor == handle && g_strcmp0 (sb_reasons_get_name (&event->reasons), reason) == 0;
    }
  return n;
}

static guint64
count_errors (const Rig *rig)
{
  SbBusStats stats = sb_bus_get_stats (rig->bus);

  return stats.timeouts + stats.stale + stats.garbled;
}

static void
assert_no_trouble (Rig *rig, guint64 n_errors)
{
  rig_run (rig, 5 * SECOND);
  g_assert_cmpuint (rig_count_events (rig, SB_EVENT_MOTOR_SILENT), ==, 0);
  g_assert_cmpuint (rig_count_events (rig, SB_EVENT_FAULTS), ==, 0);
  g_assert_cmpuint (rig_count_events (rig, SB_EVENT_TRIP), ==, 0);
  g_assert_cmpuint (rig_count_events (rig, SB_EVENT_WARNING), ==, 0);
  g_assert_cmpuint (count_errors (rig), ==, n_errors);
  for (guint handle = 1; handle <= sb_bus_count_motors (rig->bus); handle++)
    {
      g_assert_cmpuint (count_reason (rig, handle, "restarted"), ==, 0);
      g_assert_cmpint (sb_bus_get_motor (rig->bus, handle)->device.expects, ==, SB_EXPECT_NOTHING);
    }
}

static void
check_while_off (Rig *rig)
{
  SbBusStats stats;

  sb_bus_check_link (rig->bus);
  stats = sb_bus_get_stats (rig->bus);
  {
    g_auto (SbDiagnosis) diagnosis = sb_diagnose (sb_bus_get_address (rig->bus), &stats, &stats);

    g_assert_null (diagnosis.advice[0]);
  }
  g_assert_cmpint (sb_bus_get_motor (rig->bus, 1)->presence, ==, SB_PRESENCE_SILENT);
  g_assert_cmpint (sb_bus_get_motor (rig->bus, 1)->device.expects, ==, SB_EXPECT_POWER_CYCLE);
}

static void
test_asked (gconstpointer kind)
{
  g_autoptr (Rig) rig = watch_kind (kind);
  guint64 n_errors = count_errors (rig);
  guint n_boots = sb_sim_motor_get_state (rig->motor).boots;

  plan_cycle (rig, switch_on);
  rig_after (rig, 4800 * MS, check_while_off);
  g_assert_true (await_cycle (rig));
  g_assert_cmpuint (sb_sim_motor_get_state (rig->motor).boots, ==, n_boots + 1);
  assert_no_trouble (rig, n_errors);
  g_assert_cmpuint (rig_count_events (rig, SB_EVENT_EXPECTED_SILENCE), ==, 1);
  g_assert_cmpuint (count_reason (rig, 1, "restarted-as-asked"), ==, 1);
}

static void
test_unasked (void)
{
  g_autoptr (Rig) rig = watch ("1:lk-can");
  guint64 n_errors;

  plan_cycle (rig, switch_on);
  g_assert_true (await_cycle (rig));
  n_errors = count_errors (rig);
  rig_set (rig, SB_STORE_RAM, "speed.kp=77");
  plan_cycle (rig, switch_on);
  rig_run (rig, 7 * SECOND);
  g_assert_cmpuint (count_reason (rig, 1, "faults"), ==, 1);
  g_assert_cmpuint (count_reason (rig, 1, "silent"), ==, 1);
  g_assert_cmpuint (count_reason (rig, 1, "restarted"), ==, 1);
  g_assert_cmpuint (count_errors (rig), >, n_errors);
}

static void
test_lasting_fault (void)
{
  g_autoptr (Rig) rig = watch ("1:lk-can");

  plan_cycle (rig, switch_on_weakly);
  g_assert_true (await_cycle (rig));
  g_assert_cmpuint (sb_bus_get_motor (rig->bus, 1)->faults, ==, SB_FAULT_UNDER_VOLTAGE);
  g_assert_cmpuint (count_reason (rig, 1, "faults"), ==, 1);
}

static void
overheat (Rig *rig)
{
  sb_sim_motor_set_temperature (rig->motor, 120);
}

static void
check_hot (Rig *rig)
{
  g_assert_true (sb_bus_get_motor (rig->bus, 1)->faults & SB_FAULT_OVER_TEMPERATURE);
}

static void
test_other_fault (void)
{
  g_autoptr (Rig) rig = watch ("1:lk-can");

  rig_after (rig, SECOND, overheat);
  rig_after (rig, 2 * SECOND, check_hot);
  g_assert_false (await_cycle (rig));
}

static void
test_not_back (void)
{
  g_autoptr (Rig) rig = watch ("1:lk-can");
  guint64 n_errors;

  plan_cycle (rig, NULL);
  g_assert_false (await_cycle (rig));
  g_assert_cmpuint (count_reason (rig, 1, "silent"), ==, 1);
  n_errors = count_errors (rig);
  rig_run (rig, SECOND);
  g_assert_cmpuint (count_errors (rig), >, n_errors);
}

static void
cut_both (Rig *rig)
{
  sb_sim_motor_cut_power (rig->motor, 2 * SECOND);
  sb_sim_motor_cut_power (sb_sim_bench_get_motor (rig->bench, 2), 2800 * MS);
}

static void
test_shared_supply (gconstpointer kind)
{
  g_autofree char *motors = g_strdup_printf ("1:%s 2:%s", (const char *) kind, (const char *) kind);
  g_autoptr (Rig) rig = watch (motors);
  guint64 n_errors = count_errors (rig);

  rig_after (rig, 2 * SECOND, cut_both);
  g_assert_true (await_cycle (rig));
  assert_no_trouble (rig, n_errors);
  g_assert_cmpuint (count_reason (rig, 2, "silent-as-asked"), ==, 1);
}

static void
lose_neighbour (Rig *rig)
{
  sb_sim_motor_set_powered (sb_sim_bench_get_motor (rig->bench, 2), FALSE);
}

/* Before the power is cut, and while it is. */
static void
test_neighbour_lost (void)
{
  for (gint64 at_us = SECOND; at_us <= 4 * SECOND; at_us += 3 * SECOND)
    {
      g_autoptr (Rig) rig = watch ("1:lk-can 2:lk-can");

      rig_after (rig, at_us, lose_neighbour);
      plan_cycle (rig, switch_on);
      g_assert_true (await_cycle (rig));
      g_assert_cmpuint (count_reason (rig, 2, "silent"), ==, at_us == SECOND ? 1 : 0);
      rig_run (rig, 3 * SECOND);
      g_assert_cmpuint (count_reason (rig, 2, "silent"), ==, 1);
    }
}

static void
test_armed (void)
{
  g_autoptr (Rig) rig = rig_new_armed ("lk-can");
  guint64 n_errors = count_errors (rig);

  plan_cycle (rig, switch_on);
  g_assert_true (await_cycle (rig));
  assert_no_trouble (rig, n_errors);
  g_assert_false (sb_bus_get_motor (rig->bus, 1)->device.armed);
}

/* On the supply that is cut for another's sake. */
static void
test_driven (void)
{
  g_autoptr (Rig) rig = watch ("1:lk-can 2:lk-can");

  g_assert_true (sb_control_arm (rig->bus, 1, NULL));
  rig_command (rig, (SbMotion){ SB_MODE_BY, 10 });
  plan_cycle (rig, switch_on);
  sb_bus_expect_restart (rig->bus, 2, SB_EXPECT_POWER_CYCLE);
  rig_run (rig, 2500 * MS);
  g_assert_cmpuint (count_reason (rig, 1, "faults"), ==, 1);
  g_assert_cmpuint (rig_count_events (rig, SB_EVENT_TRIP), ==, 1);
}

static void
test_zero (gconstpointer kind)
{
  g_autoptr (Rig) rig = watch_kind (kind);
  guint64 n_errors = count_errors (rig);
  SbZeroOptions options = { SB_ZERO_ROM, .patience_us = 20 * SECOND };
  SbWizardView view;

  sb_sim_motor_turn (rig->motor, 40);
  rig_run (rig, SECOND);
  g_array_set_size (rig->events, 0);
  view = technician_run (rig, sb_zero_wizard_new (1, &options), (Technician){ 0 });
  assert_verdict (view, "verified", "");
  assert_no_trouble (rig, n_errors);
}

static void
test_new_id (gconstpointer kind)
{
  g_autoptr (Rig) rig = watch_kind (kind);
  guint64 n_errors = count_errors (rig);
  SbReaddressOptions options = { 9, 0, 20 * SECOND };
  SbWizardView view =
      technician_run (rig, sb_readdress_wizard_new (1, &options), (Technician){ 0 });

  assert_verdict (view, "verified", "");
  assert_no_trouble (rig, n_errors);
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  rig_add_for_kinds ("/outage/asked", KINDS, test_asked);
  g_test_add_func ("/outage/unasked", test_unasked);
  g_test_add_func ("/outage/lasting-fault", test_lasting_fault);
  g_test_add_func ("/outage/other-fault", test_other_fault);
  g_test_add_func ("/outage/not-back", test_not_back);
  rig_add_for_kinds ("/outage/shared-supply", "lk-can lk-rs485", test_shared_supply);
  g_test_add_func ("/outage/neighbour-lost", test_neighbour_lost);
  g_test_add_func ("/outage/armed", test_armed);
  g_test_add_func ("/outage/driven", test_driven);
  rig_add_for_kinds ("/outage/zero", KINDS, test_zero);
  rig_add_for_kinds ("/outage/new-id", "lk-can haitai-rs485", test_new_id);
  return g_test_run ();
}
