#include "app/core/inventory/joint.h"
#include "app/core/procedures/encoder-check.h"
#include "tests/core/technician.h"

#include <math.h>
#include <string.h>

static SbWizardView
check (Rig *rig, gboolean under_power, Technician technician)
{
  return technician_run (rig, sb_encoder_wizard_new (1, under_power), technician);
}

static void
test_sound (gconstpointer kind)
{
  for (int under_power = FALSE; under_power <= (strstr (kind, "early") == NULL); under_power++)
    {
      g_autoptr (Rig) rig = rig_new_found (kind);
      guint bits = strstr (kind, "haitai") != NULL || under_power ? 14 : 15;
      SbWizardView view;

      sb_sim_motor_set_encoder_bits (rig->motor, bits);
      sb_sim_motor_turn (rig->motor, 77);
      view = check (rig, under_power, (Technician){ 0 });
      assert_verdict (view, "verified", "no jump or dead spot");
      g_assert_cmpfloat (get_fact (&view, "measured_bits"), ==, bits);
      g_assert_cmpstr (view.facts[1].word, ==, "rises");
      g_assert_true (isnan (get_fact (&view, "measured_ratio")));
      g_assert_null (memchr (view.encoder.passed, FALSE, SB_ENCODER_SECTORS));
      g_assert_false (sb_sim_motor_get_state (rig->motor).driven);
      if (!under_power)
        assert_commands (rig, "");
    }
}

static void
test_geared (void)
{
  for (int under_power = TRUE; under_power >= FALSE; under_power--)
    {
      g_autoptr (Rig) rig = rig_new_found ("lk-rs485-geared");
      SbWizardView view = check (rig, under_power, (Technician){ .takes_offer = !under_power });
      SbJoint stored;

      g_assert_cmpfloat (get_fact (&view, "measured_ratio"), ==, 10);
      g_assert_cmpint (sb_bus_now_us (rig->bus), <, 25 * SECOND);
      g_assert_true (sb_joint_load (&stored, sb_bus_get_motor (rig->bus, 1)->key, NULL));
      g_assert_cmpfloat (stored.profile.ratio, ==, under_power ? 0 : 10);
      g_assert_cmpuint (stored.profile.encoder_bits, ==, under_power ? 0 : 16);
      g_assert_cmpuint (rig_count_events (rig, SB_EVENT_ENCODER_CHECK), ==, 1);
    }
}

static void
test_counts_down (void)
{
  g_autoptr (Rig) rig = rig_new_found ("rmd-can");
  SbWizardView view;

  sb_sim_motor_set_quirks (rig->motor, SB_SIM_COUNTS_DOWN);
  view = check (rig, TRUE, (Technician){ 0 });
  assert_verdict (view, "verified", "each way");
  g_assert_cmpstr (view.facts[1].word, ==, "falls");
}

static void
test_flaws (gconstpointer kind)
{
  for (guint way = 0; way < 4; way++)
    {
      g_autoptr (Rig) rig = rig_new_found (kind);
      gboolean is_dead = way & 1;
      SbWizardView view;

      sb_sim_motor_set_encoder_flaw (rig->motor, 200, is_dead ? 12 : 60, is_dead ? 0 : 10);
      view = check (rig, way / 2, (Technician){ 0 });
      assert_verdict (view, "failed", is_dead ? "A dead spot at 200°" : "A jump at ");
      g_assert_cmpfloat (get_fact (&view, is_dead ? "dead_spots" : "jumps"), ==, is_dead ? 1 : 2);
      g_assert_cmpfloat_with_epsilon (view.encoder.flaws[0].at_deg, 200, 2);
      g_assert_cmpfloat_with_epsilon (view.encoder.flaws[0].width_deg, is_dead ? 12 : 10, 2);
    }
}

typedef struct
{
  Rig *rig;
  GRand *random;
} Busy;

/* The program is held up, with a reply in hand or on its way. */
static void
on_turn (gpointer data)
{
  Busy *self = data;

  if (g_rand_int_range (self->random, 0, 300) == 0)
    sb_clock_wait (self->rig->clock, -1,
                   sb_bus_now_us (self->rig->bus) + g_rand_int_range (self->random, 0, 80 * MS));
}

/* Pauses alone leave no doubt, so one round is enough. */
static void
test_busy (gconstpointer kind)
{
  static const SbObserver observer = { .turn = on_turn };

  for (guint seed = 0; seed < 4; seed++)
    {
      g_autoptr (Rig) rig = rig_new_found (kind);
      g_autoptr (GRand) random = g_rand_new_with_seed (seed);
      Busy busy = { rig, random };
      gint64 start_us = sb_bus_now_us (rig->bus);
      SbWizardView view;

      sb_bus_add_observer (rig->bus, &observer, &busy);
      view = check (rig, TRUE, (Technician){ 0 });
      sb_bus_remove_observer (rig->bus, &busy);
      assert_verdict (view, "verified", "no jump or dead spot");
      g_assert_cmpint (sb_bus_now_us (rig->bus) - start_us, <, 18 * SECOND);
    }
}

/* A busy computer, a bad wire and rough readings, all at once. */
static SbWizardView
check_roughly (Rig *rig, gboolean under_power, guint seed)
{
  static const SbObserver observer = { .turn = on_turn };
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  Busy busy = { rig, random };
  SbWizardView view;

  sb_sim_motor_set_roughness (
      rig->motor,
      &(SbSimRoughness){ .speed_noise_dps = 30, .ripple = 0.13, .stale_angle_chance = 0.07 });
  sb_sim_bench_set_reply_faults (
      rig->bench,
      &(SbSimReplyFaults){ .dropped = seed % 2 * 0.05, .late = 0.01, .late_us = 40 * MS });
  sb_sim_bench_set_request_loss (rig->bench, seed % 3 == 2 ? 0.05 : 0);
  sb_bus_add_observer (rig->bus, &observer, &busy);
  view = check (rig, under_power, (Technician){ 0 });
  sb_bus_remove_observer (rig->bus, &busy);
  return view;
}

static void
test_rough (gconstpointer kind)
{
  for (guint seed = 0; seed < (g_test_slow () ? 100 : 4); seed++)
    {
      g_autoptr (Rig) rig = rig_new_found (kind);
      SbWizardView view = check_roughly (rig, seed % 4 != 3, seed);

      assert_verdict (view, "verified", "no jump or dead spot");
    }
}

static void
test_rough_flaws (gconstpointer kind)
{
  for (guint seed = 0; seed < (g_test_slow () ? 100 : 4); seed++)
    {
      g_autoptr (Rig) rig = rig_new_found (kind);
      gboolean is_dead = seed & 2;
      SbWizardView view;

      sb_sim_motor_set_encoder_flaw (rig->motor, 200, is_dead ? 12 : 60, is_dead ? 0 : 10);
      view = check_roughly (rig, TRUE, seed);
      assert_verdict (view, "failed", "does not follow the shaft");
    }
}

static void
test_restart (void)
{
  for (int under_power = FALSE; under_power <= TRUE; under_power++)
    {
      g_autoptr (Rig) rig = rig_new_found ("lk-can");
      SbWizardView view;

      sb_sim_motor_turn (rig->motor, 1000);
      sb_sim_motor_plan_brown_outs (rig->motor, &(SbSimBrownOuts){ 3 * SECOND, 0, 150 * MS });
      view = check (rig, under_power, (Technician){ 0 });
      assert_verdict (view, "failed", "restarted");
    }
}

static void
test_mishaps (void)
{
  static const struct
  {
    gboolean under_power;
    Technician technician;
    const char *verdict;
    const char *part;
  } cases[] = {
    { TRUE, { MISHAP_CANCEL, SECOND }, "cancelled", "was stopped" },
    { TRUE, { MISHAP_STOP, SECOND }, "cancelled", "was stopped" },
    { TRUE, { MISHAP_UNPLUG, SECOND }, "failed", "Cut the motor’s power" },
    { FALSE, { MISHAP_CANCEL, SECOND }, "cancelled", "not checked" },
    { FALSE, { MISHAP_UNPLUG, SECOND }, "failed", "not checked" },
    { FALSE, { .is_idle = TRUE }, "failed", "did not complete a turn" },
    { FALSE, { .hand_dps = 1000 }, "unverified", "too fast" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (Rig) rig = rig_new_found ("lk-can");
      SbWizardView view = check (rig, cases[i].under_power, cases[i].technician);

      assert_verdict (view, cases[i].verdict, cases[i].part);
      if (cases[i].technician.mishap != MISHAP_UNPLUG)
        g_assert_false (sb_sim_motor_get_state (rig->motor).driven);
    }
}

static void
test_dead_encoder (void)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-can");
  SbWizardView view;

  sb_sim_motor_set_encoder_flaw (rig->motor, 0, 360, 0);
  view = check (rig, TRUE, (Technician){ 0 });
  assert_verdict (view, "failed", "encoder is dead");
  g_assert_cmpfloat (sb_sim_motor_get_state (rig->motor).shaft_deg, <, 360);
}

static void
test_no_room (void)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-can");
  SbWizardView view;

  rig_set_bound (rig, SB_BOUND_TRAVEL_MAX, "300");
  view = check (rig, TRUE, (Technician){ 0 });
  assert_verdict (view, "refused", "no room");
  assert_commands (rig, "");
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  rig_add_for_kinds ("/encoder/sound", "rmd-can lk-can lk-rs485 lk-rs485-early haitai-rs485",
                     test_sound);
  g_test_add_func ("/encoder/geared", test_geared);
  g_test_add_func ("/encoder/counts-down", test_counts_down);
  rig_add_for_kinds ("/encoder/flaws", "lk-can haitai-rs485", test_flaws);
  rig_add_for_kinds ("/encoder/busy", "lk-can haitai-rs485", test_busy);
  rig_add_for_kinds ("/encoder/rough", "rmd-can lk-can lk-rs485 haitai-rs485", test_rough);
  rig_add_for_kinds ("/encoder/rough-flaws", "lk-can haitai-rs485", test_rough_flaws);
  g_test_add_func ("/encoder/restart", test_restart);
  g_test_add_func ("/encoder/mishaps", test_mishaps);
  g_test_add_func ("/encoder/dead-encoder", test_dead_encoder);
  g_test_add_func ("/encoder/no-room", test_no_room);
  return g_test_run ();
}
