#include "app/core/procedures/zero.h"
#include "tests/core/technician.h"

#include <string.h>

#define MARK_DEG 100

static Rig *
rig_at_mark (const char *kind)
{
  Rig *rig = rig_new_found (kind);

  sb_sim_motor_turn (rig->motor, MARK_DEG);
  return rig;
}

static SbWizardView
zero (Rig *rig, SbZeroWay way, Technician technician)
{
  return technician_run (
      rig, sb_zero_wizard_new (1, &(SbZeroOptions){ way, 1234, .patience_us = 20 * SECOND }),
      technician);
}

static void
assert_angle (Rig *rig, double angle_deg)
{
  g_assert_cmpfloat_with_epsilon (sb_sim_motor_get_state (rig->motor).angle_deg, angle_deg, 0.1);
}

static void
test_ram (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_at_mark (kind);
  SbWizardView view;

  sb_sim_motor_set_quirks (rig->motor, SB_SIM_IGNORES_WRITES);
  view = zero (rig, SB_ZERO_RAM, (Technician){ 0 });
  assert_verdict (view, "failed", "does not read as zero");
  assert_commands (rig, strstr (kind, "can") != NULL ? "141: 95 00 00 00 00 00 00 00"
                                                     : "3E 95 01 00 D4");
  sb_sim_motor_set_quirks (rig->motor, 0);
  view = zero (rig, SB_ZERO_RAM, (Technician){ 0 });
  assert_verdict (view, "verified", "until power-off");
  assert_contains (technician_get_question (), "limit.angle-max");
  assert_angle (rig, 0);
  g_assert_cmpuint (sb_sim_motor_get_state (rig->motor).rom_writes, ==, 0);
}

static void
test_no_ram (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_at_mark (kind);
  SbWizardView view = zero (rig, SB_ZERO_RAM, (Technician){ 0 });

  assert_verdict (view, "refused", "only in ROM");
  assert_commands (rig, "");
}

static void
test_rom (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_at_mark (kind);
  SbWizardView view = zero (rig, SB_ZERO_ROM, (Technician){ 0 });

  assert_verdict (view, "verified", "After the power cycle the angle reads as zero");
  assert_angle (rig, 0);
  g_assert_cmpuint (sb_sim_motor_get_state (rig->motor).rom_writes, ==, 1);
  /* The zero, and the witness. */
  g_assert_cmpuint (sb_sim_motor_get_state (rig->motor).commands, ==, 2);

  g_assert_cmpfloat (get_fact (&view, "old_offset"), ==, 0);
}

static void
test_not_stored (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_at_mark (kind);
  SbWizardView view;

  sb_sim_motor_set_quirks (rig->motor, SB_SIM_REFUSES_SAVES);
  view = zero (rig, SB_ZERO_ROM, (Technician){ 0 });
  assert_verdict (view, "failed", strstr (kind, "haitai") != NULL ? "refused" : "not in effect");
}

/* Its reads return ROM, so nothing but the zero itself can show its restart. */
static void
test_no_witness (void)
{
  g_autoptr (Rig) rig = rig_at_mark ("lk-rs485");
  SbWizardView view;

  sb_sim_motor_set_quirks (rig->motor, SB_SIM_READS_ROM | SB_SIM_REFUSES_SAVES);
  view = zero (rig, SB_ZERO_ROM, (Technician){ 0 });
  assert_verdict (view, "unverified", "No power cycle was detected");
  sb_sim_motor_set_quirks (rig->motor, SB_SIM_READS_ROM);
  view = zero (rig, SB_ZERO_ROM, (Technician){ 0 });
  assert_verdict (view, "verified", "reads as zero");
}

static void
test_unanswered (void)
{
  g_autoptr (Rig) rig = rig_at_mark ("lk-rs485-early");
  SbWizardView view = zero (rig, SB_ZERO_ROM, (Technician){ 0 });

  assert_verdict (view, "failed", "sent once and not answered");
}

static void
pull_cable (const SbWizardView *view, gpointer rig)
{
  if (view->manual_step == SB_MANUAL_CYCLE_POWER && strstr (view->text, "Keep the shaft") != NULL)
    sb_sim_bench_lose (((Rig *) rig)->bench, &(SbSimLoss){ SB_SIM_REQUEST, 40 });
}

static void
test_pulled_cable (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_at_mark (kind);
  g_autoptr (SbWizard) wizard =
      sb_zero_wizard_new (1, &(SbZeroOptions){ SB_ZERO_ROM, .patience_us = 20 * SECOND });
  const SbWizardView *view = sb_wizard_get_view (wizard);

  sb_wizard_set_listener (wizard, pull_cable, rig);
  while (view->stage != SB_STAGE_ENDED)
    sb_wizard_advance (wizard, rig->bus);
  g_assert_cmpuint (sb_sim_bench_clear_losses (rig->bench), ==, 0);
  assert_verdict (*view, "unverified", "has not restarted");
}

static void
test_haitai_needs_a_power_cycle (void)
{
  g_autoptr (Rig) rig = rig_at_mark ("haitai-rs485");
  SbWizardView view = technician_run (rig, sb_zero_wizard_new (1, &(SbZeroOptions){ SB_ZERO_ROM }),
                                      (Technician){ 0 });

  assert_verdict (view, "unverified", "only a power cycle proves");
  assert_angle (rig, 0);
}

static void
test_rough (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_at_mark (kind);
  gboolean has_ram = sb_motor_can_zero (sb_bus_get_motor (rig->bus, 1), SB_ZERO_RAM);
  guint n_verified = 0;
  SbWizardView view;

  sb_sim_motor_set_roughness (rig->motor, &(SbSimRoughness){ .speed_noise_dps = 30 });
  view = zero (rig, SB_ZERO_ROM, (Technician){ 0 });
  assert_verdict (view, "verified", "reads as zero");

  sb_sim_bench_set_reply_faults (rig->bench, &(SbSimReplyFaults){ .dropped = 0.1 });
  sb_sim_bench_set_request_loss (rig->bench, 0.1);
  for (guint i = 0; i < 30; i++)
    {
      SbZeroWay way = has_ram && i % 2 == 0 ? SB_ZERO_RAM : SB_ZERO_ROM;
      guint n_writes = sb_sim_motor_get_state (rig->motor).rom_writes;
      gboolean at_zero;

      rig_run (rig, SECOND);
      sb_sim_motor_turn (rig->motor, 7);
      view = zero (rig, way, (Technician){ 0 });
      at_zero = fabs (remainder (sb_sim_motor_get_state (rig->motor).angle_deg, 360)) < 0.1;
      n_writes = sb_sim_motor_get_state (rig->motor).rom_writes - n_writes;
      g_assert_cmpuint (n_writes, <=, way == SB_ZERO_ROM);
      if (view.conclusion == SB_CONCLUSION_VERIFIED)
        g_assert_true (at_zero && n_writes == (way == SB_ZERO_ROM));
      if (strstr (view.text, "not in effect") != NULL)
        g_assert_false (at_zero);
      n_verified += view.conclusion == SB_CONCLUSION_VERIFIED;
    }
  g_test_message ("%u of 30 verified", n_verified);
  g_assert_cmpuint (n_verified, >=, 22);
}

static void
test_turning (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_at_mark (kind);
  SbWizardView view;

  sb_sim_motor_turn_slowly (rig->motor, 100, 3);
  view = zero (rig, SB_ZERO_ROM, (Technician){ 0 });
  assert_verdict (view, "refused", "is turning");
  assert_commands (rig, "");
}

static void
test_restore (void)
{
  g_autoptr (Rig) rig = rig_at_mark ("rmd-can");
  SbWizardView view = zero (rig, SB_ZERO_RESTORE, (Technician){ 0 });

  assert_verdict (view, "refused", "no previous zero");
  view = zero (rig, SB_ZERO_OFFSET, (Technician){ 0 });
  assert_verdict (view, "verified", "reads back the new offset");
  assert_commands (rig, "141: 91 00 00 00 00 00 D2 04\n141: 34 00 00 00 5F EA 00 00");

  /* With no power cycle between, the motor still reads the offset that is to be restored. */
  view = technician_run (rig, sb_zero_wizard_new (1, &(SbZeroOptions){ SB_ZERO_ROM }),
                         (Technician){ 0 });
  assert_verdict (view, "unverified", "only after a power cycle");
  assert_stored (rig, SB_SIM_ROM, "encoder.offset", 4551);
  rig_reopen (rig);
  view = zero (rig, SB_ZERO_RESTORE, (Technician){ 0 });
  assert_verdict (view, "verified", "reads back");
  assert_stored (rig, SB_SIM_ROM, "encoder.offset", 1234);

  view = technician_run (rig, sb_zero_wizard_new (1, &(SbZeroOptions){ SB_ZERO_OFFSET, 16384 }),
                         (Technician){ 0 });
  assert_verdict (view, "refused", "0 to 16383");
}

static void
test_mishaps (void)
{
  static const struct
  {
    Technician technician;
    const char *verdict;
    const char *part;
    guint n_writes;
  } cases[] = {
    { { MISHAP_CANCEL, 100 * MS }, "cancelled", "nothing was changed", 0 },
    { { MISHAP_UNPLUG, 100 * MS }, "failed", "", 0 },
    { { MISHAP_CANCEL, 5 * SECOND, TRUE }, "unverified", "only after a power cycle", 1 },
    { { MISHAP_UNPLUG, 5 * SECOND, TRUE }, "unverified", "No power cycle was detected", 1 },
    { { MISHAP_POWER_OFF, 5 * SECOND, TRUE }, "unverified", "No power cycle was detected", 1 },
    { { .is_idle = TRUE }, "unverified", "No power cycle was detected", 1 },
    { { .knock_deg = 5 }, "unverified", "has left its mark", 1 },
    { { .knock_deg = -0.3 }, "verified", "reads as zero", 1 },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (Rig) rig = rig_at_mark ("lk-can");
      SbWizardView view = zero (rig, SB_ZERO_ROM, cases[i].technician);

      assert_verdict (view, cases[i].verdict, cases[i].part);
      g_assert_cmpuint (sb_sim_motor_get_state (rig->motor).rom_writes, ==, cases[i].n_writes);
    }
}

static void
test_warnings (void)
{
  g_autoptr (Rig) rig = rig_at_mark ("rmd-can");

  sb_bus_set_profile (rig->bus, 1, &(SbProfile){ .ratio = 6 });
  rig_set_bound (rig, SB_BOUND_TRAVEL_MAX, "90");
  zero (rig, SB_ZERO_ROM, (Technician){ MISHAP_CANCEL });
  assert_contains (technician_get_question (), "every 60° of the output");
  assert_contains (technician_get_question (), "travel shifts");
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  rig_add_for_kinds ("/zero/ram", "lk-can lk-rs485", test_ram);
  rig_add_for_kinds ("/zero/no-ram", "rmd-can lk-rs485-old haitai-rs485", test_no_ram);
  rig_add_for_kinds ("/zero/rom",
                     "rmd-can lk-can lk-can-alt lk-rs485 lk-rs485-old lk-rs485-geared haitai-rs485",
                     test_rom);
  rig_add_for_kinds ("/zero/not-stored", "rmd-can lk-rs485 haitai-rs485", test_not_stored);
  g_test_add_func ("/zero/unanswered", test_unanswered);
  g_test_add_func ("/zero/no-witness", test_no_witness);
  rig_add_for_kinds ("/zero/pulled-cable", "rmd-can lk-can lk-rs485 haitai-rs485",
                     test_pulled_cable);
  g_test_add_func ("/zero/haitai-unproven", test_haitai_needs_a_power_cycle);
  rig_add_for_kinds ("/zero/rough", "rmd-can lk-can lk-rs485 haitai-rs485", test_rough);
  rig_add_for_kinds ("/zero/turning", "lk-can lk-rs485-early haitai-rs485", test_turning);
  g_test_add_func ("/zero/restore", test_restore);
  g_test_add_func ("/zero/mishaps", test_mishaps);
  g_test_add_func ("/zero/warnings", test_warnings);
  return g_test_run ();
}
