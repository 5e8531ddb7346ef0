#include "app/core/bus/scan.h"
#include "app/core/procedures/calibrate.h"
#include "tests/core/technician.h"

#define LK_COMMAND "141: 18 00 00 00 00 00 00 00"
#define HAITAI_COMMAND "01 20 00"

static SbWizardView
calibrate (Rig *rig, Technician technician)
{
  return technician_run (rig, sb_calibrate_wizard_new (1), technician);
}

static void
test_lk (void)
{
  for (int mute = FALSE; mute <= TRUE; mute++)
    {
      g_autoptr (Rig) rig = rig_new_found ("lk-can");
      SbWizardView view;

      sb_sim_motor_set_quirks (rig->motor, mute ? SB_SIM_MUTE_WHILE_CALIBRATING : 0);
      sb_bus_set_rate (rig->bus, 100);
      view = calibrate (rig, (Technician){ 0 });
      assert_verdict (view, "verified", "succeeded");
      g_assert_cmpfloat (get_fact (&view, "align_ratio"), ==, 1003);
      assert_commands (rig, LK_COMMAND);
      g_assert_cmpuint (rig_count_events (rig, SB_EVENT_MOTOR_SILENT), ==, 0);
      g_assert_cmpuint (sb_bus_get_stats (rig->bus).timeouts, ==, 0);
      g_assert_false (sb_bus_get_motor (rig->bus, 1)->device.driven);
    }
}

static void
test_haitai (void)
{
  for (guint way = 0; way < 4; way++)
    {
      g_autoptr (Rig) rig = rig_new_found ("haitai-rs485");
      SbWizardView view;

      sb_sim_motor_set_quirks (rig->motor, (way & 1 ? SB_SIM_MUTE_WHILE_CALIBRATING : 0) |
                                               (way & 2 ? SB_SIM_ANSWERS_AFTER_CALIBRATING : 0));
      view = calibrate (rig, (Technician){ 0 });
      assert_verdict (view, "unverified", "ended with no fault");
      assert_commands (rig, HAITAI_COMMAND);
      g_assert_cmpint (sb_bus_now_us (rig->bus), >, 46 * SECOND);
      g_assert_cmpint (sb_bus_now_us (rig->bus), <, 56 * SECOND);
      g_assert_cmpuint (rig_count_events (rig, SB_EVENT_MOTOR_SILENT), ==, 0);
    }
}

static void
test_failure (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_found (kind);
  SbWizardView view;

  sb_sim_motor_set_quirks (rig->motor, SB_SIM_FAILS_CALIBRATION);
  view = calibrate (rig, (Technician){ 0 });
  assert_verdict (view, "failed", "Remove any load");
  g_assert_cmpuint (sb_sim_motor_get_state (rig->motor).commands, ==, 1);
}

typedef struct
{
  Rig *rig;
  const char *replies;
} Script;

static void
answer_command (const SbFrame *frame, gpointer data)
{
  const Script *script = data;
  g_auto (GStrv) replies = g_strsplit (script->replies, ",", -1);

  for (guint i = 0; (frame->flags & SB_FRAME_SENT) && frame->data[0] == 0x18 && replies[i] != NULL;
       i++)
    {
      SbFrame reply = frame_from_text (replies[i]);

      sb_sim_bench_inject (script->rig->bench, &reply);
    }
}

/* The replies are laid out by the manual. The first is there before the simulator's own. */
static void
test_literal_results (void)
{
  static const char *const cases[][3] = {
    { "181: 18 39 30 00 00 E6 03 11", "verified", "succeeded" },
    { "181: 18 39 30 00 00 E6 03 10", "failed", "calibration failed" },
    { "181: 18 39 30 00 00 20 03 01", "unverified", "far from 1000" },
    { "181: 18 00 00 00 00 00 00 00", "failed", "within 30 s" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (Rig) rig = rig_new_found ("lk-can-235");
      SbWizardView view;

      /* This firmware ignores 18, so the script alone answers. */
      sb_scan_free (
          rig_scan (rig, (SbScanOptions){ .protocol = sb_protocol_find ("lk-can", NULL) }));
      sb_bus_add_observer (rig->bus, &(SbObserver){ answer_command },
                           &(Script){ rig, cases[i][0] });
      view = technician_run (rig, sb_calibrate_wizard_new (2), (Technician){ 0 });
      assert_verdict (view, cases[i][1], cases[i][2]);
      if (i == 0)
        g_assert_cmpstr (view.facts[1].word, ==, "reversed");
    }
}

static void
test_refusals (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_found (kind);
  SbWizardView view;

  sb_sim_motor_spin (rig->motor, 4);
  view = calibrate (rig, (Technician){ 0 });
  assert_verdict (view, "refused", "is turning");
  sb_sim_motor_set_faults (rig->motor, SB_SIM_FAULT_MOTOR_HOT);
  view = calibrate (rig, (Technician){ 0 });
  assert_verdict (view, "refused", "Over-temperature");
  assert_commands (rig, "");
}

static void
test_unsupported (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_found (kind);
  SbWizardView view = calibrate (rig, (Technician){ 0 });

  assert_verdict (view, "refused", "no calibration command");
  assert_commands (rig, "");
}

static void
test_cancel (gconstpointer kind)
{
  for (Mishap mishap = MISHAP_CANCEL; mishap <= MISHAP_STOP; mishap++)
    {
      g_autoptr (Rig) rig = rig_new_found (kind);
      SbWizardView view = calibrate (rig, (Technician){ mishap, 0 });

      assert_verdict (view, "cancelled", "nothing was changed");
      g_assert_false (sb_sim_motor_get_state (rig->motor).driven);
      view = calibrate (rig, (Technician){ mishap, 2 * SECOND });
      assert_verdict (view, "cancelled", "calibrate it again");
      g_assert_false (sb_sim_motor_get_state (rig->motor).driven);
    }
}

static void
test_loss (gconstpointer kind)
{
  for (Mishap mishap = MISHAP_UNPLUG; mishap <= MISHAP_POWER_OFF; mishap++)
    {
      g_autoptr (Rig) rig = rig_new_found (kind);
      SbWizardView view = calibrate (rig, (Technician){ mishap, 2 * SECOND });

      assert_verdict (view, "failed",
                      mishap == MISHAP_UNPLUG ? "link was lost" : "did not report the end");
      assert_contains (view.text, "cut the motor’s power");
    }
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  g_test_add_func ("/calibrate/lk", test_lk);
  g_test_add_func ("/calibrate/haitai", test_haitai);
  rig_add_for_kinds ("/calibrate/failure", "lk-can haitai-rs485", test_failure);
  g_test_add_func ("/calibrate/literal-results", test_literal_results);
  rig_add_for_kinds ("/calibrate/refusals", "lk-can haitai-rs485", test_refusals);
  rig_add_for_kinds ("/calibrate/unsupported", "rmd-can lk-rs485", test_unsupported);
  rig_add_for_kinds ("/calibrate/cancel", "lk-can haitai-rs485", test_cancel);
  rig_add_for_kinds ("/calibrate/loss", "lk-can haitai-rs485", test_loss);
  return g_test_run ();
}
