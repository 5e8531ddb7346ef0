/* A unit stays itself through all that we do to it, and another on its ID is not taken for it. */
#include "app/core/bus/shadow-file.h"
#include "app/core/bus/units.h"
#include "app/core/inventory/profile-edit.h"
#include "app/core/parameters/persistence.h"
#include "app/core/procedures/readdress.h"
#include "app/core/procedures/zero.h"
#include "app/core/session/outcomes.h"
#include "app/core/session/recorder.h"
#include "tests/core/technician.h"

#define KINDS "rmd-can lk-can lk-can-235 lk-rs485 lk-rs485-old haitai-rs485"

static const SbMotor *
get_newest (const Rig *rig)
{
  return sb_bus_get_motor (rig->bus, sb_bus_count_motors (rig->bus));
}

static void
name_and_limit (Rig *rig, const char *name)
{
  const SbMotor *motor = get_newest (rig);
  SbMotor changed = *motor;

  g_assert_true (sb_profile_set (&changed.profile, "name", name, NULL));
  changed.envelope.bounds[SB_BOUND_CURRENT] = 2;
  g_assert_true (sb_motor_save_profile (motor, &changed, NULL));
  sb_bus_set_profile (rig->bus, motor->handle, &changed.profile);
}

static void
zero (Rig *rig, SbZeroWay way, gint64 patience_us, const char *verdict)
{
  SbWizardView view;

  sb_sim_motor_turn (rig->motor, 50);
  view = technician_run (
      rig, sb_zero_wizard_new (1, &(SbZeroOptions){ way, .patience_us = patience_us }),
      (Technician){ 0 });
  assert_verdict (view, verdict, "");
}

/* For one straight from the factory, as the first was. */
static void
swap (Rig *rig, const char *kind)
{
  sb_sim_motor_unplug (rig->motor);
  rig->motor = sb_sim_bench_add (rig->bench, 1, kind, NULL);
}

static SbWizardOutcome
read_zero (const char *path, guint n_units, guint handle)
{
  g_autoptr (SbSession) session = sb_session_open (path, TRUE, NULL);
  g_autoptr (SbTimeline) timeline = sb_timeline_read (session, NULL);

  g_assert_cmpuint (session->motors->len, ==, n_units);
  return sb_wizard_outcomes_read (timeline, sb_session_get_motor (session, handle))
      .of[SB_EVENT_ZERO];
}

static void
close_session (Rig *rig, SbRecorder *recorder)
{
  sb_recorder_detach (recorder, rig->bus);
  g_assert_true (sb_recorder_close (recorder, NULL, NULL));
}

/* One more command with that session. */
static void
visit (Rig *rig, const char *path)
{
  rig_reopen (rig);
  close_session (rig, sb_recorder_open (rig->bus, path, SB_FILE_APPEND, NULL));
}

static void
test_swap (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_found (kind);
  g_autofree char *path = rig_make_path ("session.db");
  SbRecorder *recorder = sb_recorder_open (rig->bus, path, SB_FILE_NEW, NULL);
  g_autoptr (SbScan) scan = NULL;
  g_autoptr (SbShadowFile) file = NULL;

  name_and_limit (rig, "Knee");
  zero (rig, SB_ZERO_ROM, 20 * SECOND, "verified");
  swap (rig, kind);
  scan = rig_scan (rig, (SbScanOptions){ 0 });
  assert_says (&g_array_index (scan->remarks, SbReasons, 0), "different unit");
  g_assert_cmpint (sb_bus_get_motor (rig->bus, 1)->presence, ==, SB_PRESENCE_GONE);
  file = sb_shadow_file_load (rig->bus, 2, NULL);
  g_assert_true (isnan (sb_shadow_file_get_old_zero (file)));
  close_session (rig, recorder);

  for (guint i = 0; i < 2; i++)
    {
      g_assert_cmpstr (get_newest (rig)->profile.name, ==, "");
      g_assert_cmpfloat (get_newest (rig)->envelope.bounds[SB_BOUND_CURRENT], ==, 2);
      g_assert_true (read_zero (path, 2, 1).is_done);
      g_assert_false (read_zero (path, 2, 2).is_done);
      visit (rig, path);
    }
  name_and_limit (rig, "Hip");
  rig_reopen (rig);
  g_assert_cmpstr (get_newest (rig)->profile.name, ==, "Hip");
}

static void
assert_same (Rig *rig, const char *key)
{
  for (guint i = 0; i < 2; i++)
    {
      rig_reopen (rig);
      g_assert_cmpstr (get_newest (rig)->unit.key, ==, key);
      g_assert_cmpstr (get_newest (rig)->profile.name, ==, "Knee");
      sb_sim_motor_power_cycle (rig->motor);
    }
}

static void
test_stays_the_same (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_found (kind);
  g_autofree char *key = g_strdup (get_newest (rig)->unit.key);
  SbWizardView view;

  name_and_limit (rig, "Knee");
  for (guint kp = 50; kp < 70; kp++)
    {
      g_autofree char *edit = g_strdup_printf ("speed.kp=%u", kp);

      rig_set (rig, SB_STORE_RAM, edit);
    }
  assert_same (rig, key);
  rig_set (rig, SB_STORE_ROM, "speed.ki=21");
  assert_same (rig, key);
  if (sb_motor_can_zero (get_newest (rig), SB_ZERO_RAM))
    zero (rig, SB_ZERO_RAM, 0, "verified");
  assert_same (rig, key);
  zero (rig, SB_ZERO_ROM, 0, "unverified");
  assert_same (rig, key);
  if (sb_motor_get_bitrate_parameter (get_newest (rig)) == NULL)
    return;
  rig_reopen (rig);
  view =
      technician_run (rig, sb_readdress_wizard_new (1, &(SbReaddressOptions){ 7, 0, 20 * SECOND }),
                      (Technician){ 0 });
  assert_verdict (view, "verified", "");
  assert_same (rig, key);
}

/* As from Tune or a backup, with the restart left for another day. */
static void
test_id_saved_as_a_value (void)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-can");

  name_and_limit (rig, "Knee");
  rig_set (rig, SB_STORE_ROM, "bus.id=6");
  assert_same (rig, "lk-can-simulated-1");
  g_assert_cmpuint (get_newest (rig)->id, ==, 6);
  g_assert_cmpfloat (get_newest (rig)->envelope.bounds[SB_BOUND_CURRENT], ==, 2);
}

static void
test_told_by_gains (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_found (kind);
  g_autoptr (GArray) values = NULL;

  rig_set (rig, SB_STORE_ROM, "speed.kp=44");
  sb_sim_motor_power_cycle (rig->motor);
  values = sb_persistence_check (rig->bus, 1, &(SbRestartOptions){ SB_RESTART_DONE }, NULL);
  g_assert_nonnull (values);
  swap (rig, kind);
  rig_reopen (rig);
  g_assert_true (get_newest (rig)->unit.is_replacement);
  g_assert_false (rig_get (rig, SB_STORE_ROM, "speed.kp").proven);
}

/* A robot's controller may set gains of its own at every start. */
static void
test_offset_outweighs_ram (void)
{
  g_autoptr (Rig) rig = rig_new ("1:rmd-can");

  sb_sim_motor_make_unique (rig->motor);
  rig_find_all (rig);
  name_and_limit (rig, "Knee");
  sb_sim_motor_set_value (rig->motor, SB_SIM_RAM, "speed.kp", 99);
  assert_same (rig, "rmd-can-simulated-1");
}

static const SbMotor *
claim (Rig *rig, SbClaim word)
{
  guint handle = 1;

  while (sb_bus_get_motor (rig->bus, handle)->presence == SB_PRESENCE_GONE)
    handle++;
  return sb_bus_get_motor (rig->bus, sb_bus_check_unit (rig->bus, handle, &word, NULL));
}

static void
test_users_word (void)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-can");

  name_and_limit (rig, "Knee");
  g_assert_cmpuint (claim (rig, (SbClaim){ SB_CLAIM_NEW })->handle, ==, 2);
  g_assert_cmpuint (claim (rig, (SbClaim){ SB_CLAIM_SAME })->handle, ==, 1);
  g_assert_cmpuint (claim (rig, (SbClaim){ .label = "A-17" })->handle, ==, 1);
  g_assert_cmpstr (claim (rig, (SbClaim){ .label = "B-2" })->profile.name, ==, "");
  name_and_limit (rig, "Hip");
  sb_sim_motor_make_unique (rig->motor);
  g_assert_cmpstr (claim (rig, (SbClaim){ .label = "a-17" })->profile.name, ==, "Knee");
  g_assert_cmpstr (claim (rig, (SbClaim){ 0 })->unit.label, ==, "A-17");
  g_assert_cmpstr (claim (rig, (SbClaim){ .label = "B-2" })->profile.name, ==, "Hip");
  assert_commands (rig, "");
}

static void
test_lost_replies (void)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-can");

  name_and_limit (rig, "Knee");
  sb_sim_bench_lose (rig->bench, &(SbSimLoss){ SB_SIM_REPLY, 100, 0x90 });
  rig_reopen (rig);
  g_assert_true (get_newest (rig)->unit.is_doubtful);
  g_assert_cmpstr (get_newest (rig)->profile.name, ==, "");
  g_assert_cmpfloat (get_newest (rig)->envelope.bounds[SB_BOUND_CURRENT], ==, 2);
  sb_sim_bench_clear_losses (rig->bench);

  sb_sim_bench_set_reply_faults (rig->bench, &(SbSimReplyFaults){ .dropped = 0.2 });
  for (guint i = 0; i < 50; i++)
    {
      sb_scan_free (rig_scan (rig, (SbScanOptions){ sb_id_set_of (1) }));
      g_assert_cmpuint (sb_bus_count_motors (rig->bus), ==, 2);
    }
  g_assert_cmpstr (get_newest (rig)->profile.name, ==, "Knee");
}

static void
test_damaged_registry (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_found (kind);
  g_autofree char *path = g_build_filename (g_get_user_state_dir (), "servobench/units.ini", NULL);
  g_autofree char *key = g_strdup (get_newest (rig)->unit.key);

  name_and_limit (rig, "Knee");
  g_assert_true (g_file_set_contents (path, "no key file", -1, NULL));
  rig_reopen (rig);
  rig_find_all (rig);
  g_assert_cmpuint (sb_bus_count_motors (rig->bus), ==, 1);
  g_assert_cmpint (g_str_equal (get_newest (rig)->unit.key, key), ==,
                   sb_motor_reports_serial (get_newest (rig)));
  g_assert_cmpfloat (get_newest (rig)->envelope.bounds[SB_BOUND_CURRENT], ==, 2);
}

static void
test_temporary_zero (void)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-can");
  g_autofree char *path = rig_make_path ("session.db");
  SbRecorder *recorder = sb_recorder_open (rig->bus, path, SB_FILE_NEW, NULL);
  SbWizardOutcome outcome;

  zero (rig, SB_ZERO_RAM, 0, "verified");
  close_session (rig, recorder);
  visit (rig, path);
  outcome = read_zero (path, 1, 1);
  g_assert_cmpstr (sb_wizard_outcome_get_label (&outcome), ==, "Until power-off");
  sb_sim_motor_power_cycle (rig->motor);
  visit (rig, path);
  g_assert_cmpint (read_zero (path, 1, 1).conclusion, ==, SB_CONCLUSION_UNVERIFIED);

  recorder = sb_recorder_open (rig->bus, path, SB_FILE_APPEND, NULL);
  zero (rig, SB_ZERO_RAM, 0, "verified");
  sb_bus_set_rate (rig->bus, 100);
  sb_sim_motor_cut_power (rig->motor, SECOND);
  rig_run (rig, 2 * SECOND);
  close_session (rig, recorder);
  g_assert_cmpint (read_zero (path, 1, 1).conclusion, ==, SB_CONCLUSION_UNVERIFIED);
}

static void
test_zero_needs_power_cycle (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_found (kind);
  g_autofree char *path = rig_make_path ("session.db");
  SbRecorder *recorder = sb_recorder_open (rig->bus, path, SB_FILE_NEW, NULL);
  SbEvent verdict = { .kind = SB_EVENT_ZERO, .motor = 1, .store = "rom", .result = "verified" };

  zero (rig, SB_ZERO_ROM, 20 * SECOND, "verified");
  close_session (rig, recorder);
  g_assert_cmpint (read_zero (path, 1, 1).conclusion, ==, SB_CONCLUSION_VERIFIED);

  /* As the first release recorded it: on Haitai at once, and on LK after a power cycle. */
  recorder = sb_recorder_open (rig->bus, path, SB_FILE_APPEND, NULL);
  rig_run (rig, SECOND);
  sb_bus_log (rig->bus, SB_EVENT_ZERO, 1, SB_REASONS ("zero-sent-rom"));
  verdict.reasons = *SB_REASONS ("zero-stored");
  sb_bus_report (rig->bus, &verdict);
  close_session (rig, recorder);
  g_assert_cmpint (read_zero (path, 1, 1).conclusion, ==,
                   g_str_equal (kind, "haitai-rs485") ? SB_CONCLUSION_UNVERIFIED
                                                      : SB_CONCLUSION_VERIFIED);
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  rig_add_for_kinds ("/units/swap", KINDS, test_swap);
  rig_add_for_kinds ("/units/stays-the-same", KINDS, test_stays_the_same);
  g_test_add_func ("/units/id-saved-as-a-value", test_id_saved_as_a_value);
  rig_add_for_kinds ("/units/told-by-gains", "rmd-can lk-can", test_told_by_gains);
  g_test_add_func ("/units/offset-outweighs-ram", test_offset_outweighs_ram);
  g_test_add_func ("/units/users-word", test_users_word);
  g_test_add_func ("/units/lost-replies", test_lost_replies);
  rig_add_for_kinds ("/units/damaged-registry", "lk-can haitai-rs485", test_damaged_registry);
  g_test_add_func ("/units/temporary-zero", test_temporary_zero);
  rig_add_for_kinds ("/units/zero-needs-power-cycle", KINDS, test_zero_needs_power_cycle);
  return g_test_run ();
}
