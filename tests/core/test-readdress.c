#include "app/core/inventory/joint.h"
#include "app/core/procedures/readdress.h"
#include "tests/core/technician.h"

#include <string.h>

static SbWizardView
readdress (Rig *rig, guint id, guint bitrate, Technician technician)
{
  return technician_run (
      rig, sb_readdress_wizard_new (1, &(SbReaddressOptions){ id, bitrate, 20 * SECOND }),
      technician);
}

static void
test_new_id (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_found (kind);
  const SbMotor *motor;
  SbWizardView view;

  g_assert_true (
      sb_joint_replace (&(SbJoint){ { "Knee", .ratio = 6 }, sb_envelope_get_default (NULL) },
                        sb_bus_get_motor (rig->bus, 1)->key, NULL));
  rig_reopen (rig);
  view = readdress (rig, 9, 0, (Technician){ 0 });
  assert_verdict (view, "verified", "has restarted with its new settings");
  g_assert_cmpuint (sb_sim_motor_get_state (rig->motor).rom_writes, ==, 1);
  g_assert_cmpuint (sb_bus_get_motor (rig->bus, view.handle)->id, ==, 9);
  g_assert_cmpint (sb_bus_get_motor (rig->bus, 1)->presence, ==, SB_PRESENCE_GONE);

  /* The next one out of its box. */
  sb_sim_bench_add (rig->bench, 1, kind, NULL);
  rig_find_all (rig);
  g_assert_cmpstr (sb_bus_get_motor (rig->bus, 3)->profile.name, ==, "");
  rig_reopen (rig);
  motor = sb_bus_get_motor (rig->bus, 2);
  g_assert_cmpstr (motor->profile.name, ==, "Knee");
  g_assert_cmpuint (motor->id, ==, 9);
}

static void
test_new_rate (gconstpointer kind)
{
  guint bitrate = strstr (kind, "can") != NULL ? 500000 : 57600;

  for (guint id = 0; id <= 2; id += 2)
    {
      g_autoptr (Rig) rig = rig_new_found (kind);
      SbWizardView view = readdress (rig, id, 12345, (Technician){ 0 });

      assert_verdict (view, "refused", "cannot be 12345");
      view = readdress (rig, id, bitrate, (Technician){ 0 });
      assert_verdict (view, "verified", "now runs at the new rate");
      g_assert_cmpuint (sb_bus_get_stats (rig->bus).bitrate, ==, bitrate);
      g_assert_true (sb_bus_probe_motor (rig->bus, view.handle, NULL));
    }
}

static void
test_taken (void)
{
  g_autoptr (Rig) rig = rig_new ("1:lk-can 2:rmd-can 3:myactuator-v3");

  rig_find_all (rig);
  for (guint id = 1; id <= 3; id++)
    {
      SbWizardView view = readdress (rig, id, 0, (Technician){ 0 });

      assert_verdict (view, "refused", id == 1 ? "already" : "is taken");
    }
  assert_commands (rig, "");
}

static void
test_switches (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_found (kind);
  gboolean finds_out_late = g_str_equal (kind, "lk-can");
  SbWizardView view;

  sb_sim_motor_set_quirks (rig->motor, SB_SIM_HAS_ID_SWITCHES);
  rig_reopen (rig);
  view = readdress (rig, 5, 0, (Technician){ 0 });
  assert_verdict (view, finds_out_late ? "failed" : "refused", "DIP switches");
  g_assert_cmpuint (sb_sim_motor_get_state (rig->motor).rom_writes, ==, finds_out_late);
}

static void
test_mishaps (void)
{
  static const struct
  {
    Technician technician;
    const char *verdict;
    const char *part;
    guint id;
    SbSimQuirks quirks;
  } cases[] = {
    { { MISHAP_CANCEL, 100 * MS }, "cancelled", "nothing was changed", 1 },
    { { MISHAP_CANCEL, 5 * SECOND, TRUE }, "unverified", "Scan for the motor then", 5 },
    { { .is_idle = TRUE }, "failed", "power stayed on", 5 },
    { { MISHAP_POWER_OFF, 5 * SECOND, TRUE }, "failed", "does not answer with its new", 5 },
    { { MISHAP_UNPLUG, 5 * SECOND, TRUE }, "failed", "Scan for the motor then", 5 },
    { { 0 }, "failed", "Not applied: bus.id", 1, SB_SIM_REFUSES_SAVES },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (Rig) rig = rig_new_found ("haitai-rs485");
      SbWizardView view;

      sb_sim_motor_set_quirks (rig->motor, cases[i].quirks);
      view = readdress (rig, 5, 0, cases[i].technician);
      assert_verdict (view, cases[i].verdict, cases[i].part);
      assert_stored (rig, SB_SIM_ROM, "bus.id", cases[i].id);
    }
}

static void
test_shared (gconstpointer kind)
{
  /* The second comes before the wizard starts, or while it asks; and its replies may collide. */
  for (guint i = 0; i < 4; i++)
    {
      g_autoptr (Rig) rig = rig_new_found (kind);
      g_autoptr (SbWizard) wizard =
          sb_readdress_wizard_new (1, &(SbReaddressOptions){ 5, 0, SECOND });
      const SbWizardView *view = sb_wizard_get_view (wizard);
      SbSimMotor *twin;

      if (i % 2 == 1)
        sb_wizard_advance (wizard, rig->bus);
      twin = sb_sim_bench_add (rig->bench, 1, kind, NULL);
      sb_sim_bench_set_collisions (rig->bench, i >= 2);
      sb_sim_bench_set_reply_faults (rig->bench, &(SbSimReplyFaults){ .dropped = 0.2 });
      while (view->stage != SB_STAGE_ENDED)
        sb_wizard_advance (wizard, rig->bus);
      g_assert_cmpint (view->conclusion, >=, SB_CONCLUSION_FAILED);
      g_assert_cmpuint (sb_sim_motor_get_state (twin).rom_writes, ==, 0);
      assert_commands (rig, "");
    }
}

static void
test_lost_replies (gconstpointer kind)
{
  g_autofree char *both = g_strdup_printf ("1:%s 2:%s", (const char *) kind, (const char *) kind);
  g_autoptr (Rig) rig = rig_new (both);
  SbWizardView view;

  rig_find_all (rig);
  sb_sim_bench_lose (rig->bench, &(SbSimLoss){ SB_SIM_REPLY, 12, .id = 2 });
  view = readdress (rig, 2, 0, (Technician){ 0 });
  assert_verdict (view, "refused", "is taken");
  assert_commands (rig, "");
}

typedef struct
{
  Rig *rig;
  guint n_prompts;
} Prompts;

/* The power goes off only when it is asked for again, and too briefly to be heard. */
static void
lose_replies (const SbWizardView *view, gpointer data)
{
  Prompts *self = data;

  if (view->manual_step != SB_MANUAL_CYCLE_POWER)
    return;
  if (self->n_prompts++ == 0)
    sb_sim_bench_lose (self->rig->bench, &(SbSimLoss){ SB_SIM_REPLY, 20 });
  else
    sb_sim_motor_cut_power (self->rig->motor, 50 * MS);
}

static void
test_silence_is_no_power_cycle (void)
{
  g_autoptr (Rig) rig = rig_new_found ("haitai-rs485");
  g_autoptr (SbWizard) wizard =
      sb_readdress_wizard_new (1, &(SbReaddressOptions){ 5, 0, 30 * SECOND });
  const SbWizardView *view = sb_wizard_get_view (wizard);
  Prompts prompts = { rig };

  sb_wizard_set_listener (wizard, lose_replies, &prompts);
  while (view->stage != SB_STAGE_ENDED)
    sb_wizard_advance (wizard, rig->bus);
  assert_verdict (*view, "verified", "has restarted with its new settings");
  g_assert_cmpuint (prompts.n_prompts, ==, 2);
}

static void
test_stored_profile (gconstpointer choice)
{
  gboolean replaces = g_str_equal (choice, "replace");
  g_autoptr (Rig) rig = rig_new_found ("lk-can");
  SbJoint joint = { { "Spare" }, sb_envelope_get_default (NULL) };
  g_autofree char *path =
      sb_joint_get_path (replaces ? "lk-can-simulated-5" : "lk-can-simulated-1");
  g_autofree char *aside = g_strconcat (path, "~", NULL);
  SbWizardView view;

  g_assert_true (sb_joint_replace (&joint, "lk-can-simulated-1", NULL));
  joint.profile = (SbProfile){ "Knee", .ratio = 6 };
  g_assert_true (sb_joint_replace (&joint, "lk-can-simulated-5", NULL));
  rig_reopen (rig);
  view = technician_run (
      rig, sb_readdress_wizard_new (1, &(SbReaddressOptions){ 5, 0, 20 * SECOND, replaces }),
      (Technician){ 0 });
  assert_contains (technician_get_question (), replaces ? "is set aside" : "It is kept");
  g_assert_cmpstr (sb_bus_get_motor (rig->bus, view.handle)->profile.name, ==,
                   replaces ? "Spare" : "Knee");
  g_assert_true (sb_joint_load (&joint, "lk-can-simulated-5", NULL));
  g_assert_cmpstr (joint.profile.name, ==, replaces ? "Spare" : "Knee");
  g_assert_true (g_file_test (aside, G_FILE_TEST_EXISTS));
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  rig_add_for_kinds ("/readdress/new-id", "lk-can haitai-rs485", test_new_id);
  rig_add_for_kinds ("/readdress/new-rate", "lk-can haitai-rs485", test_new_rate);
  g_test_add_func ("/readdress/taken", test_taken);
  rig_add_for_kinds ("/readdress/switches", "lk-can rmd-can lk-rs485 haitai-rs485", test_switches);
  g_test_add_func ("/readdress/mishaps", test_mishaps);
  rig_add_for_kinds ("/readdress/shared", "lk-can haitai-rs485", test_shared);
  rig_add_for_kinds ("/readdress/lost-replies", "lk-can haitai-rs485", test_lost_replies);
  g_test_add_func ("/readdress/silence", test_silence_is_no_power_cycle);
  rig_add_for_kinds ("/readdress/stored-profile", "keep replace", test_stored_profile);
  return g_test_run ();
}
