#include "tests/core/rig.h"

#include "app/core/formats/backup-file.h"
#include "app/core/parameters/persistence.h"

#define KINDS "rmd-can lk-can lk-can-alt lk-rs485 lk-rs485-old haitai-rs485"
#define SAVE "141: 44 05 FA 00 00 00 00 00"

static void
test_frames (void)
{
  static const char *const cases[][3] = {
    { "rmd-can", "speed.kp=60", "141: 32 00 64 00 3C 1E 32 32" },
    { "lk-can", "speed.kp=60 position.ki=2",
      "141: 42 A4 3C 00 1E 00 00 00\n141: 42 A0 64 00 02 00 00 00\n" SAVE },
    { "lk-can", "limit.speed=720", "141: 42 05 B2 00 40 19 01 00\n" SAVE },
    { "lk-can-alt", "limit.speed=720", "141: 42 05 E2 00 40 19 01 00\n" SAVE },
    { "lk-can", "bus.can-bitrate=500000", "141: 42 05 0D 00 03 00 00 00\n" SAVE },
    { "lk-rs485", "speed.kp=50", "3E 44 01 07 8A 97 32 00 1E 00 00 00 E7" },
    { "haitai-rs485", "bus.rs485-baud=9600",
      "01 0E 1A 01 C8 96 04 00 00 C0 3F 00 80 3B 45 00 00 80 40 00 00 80 3E 00 00 00 3E 28 5C" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (Rig) rig = rig_new_found (cases[i][0]);

      g_assert_true (sb_values_forget (rig->bus, 1, NULL));
      rig_set (rig, SB_STORE_ROM, cases[i][1]);
      assert_commands (rig, cases[i][2]);
    }
}

static void
check_only_the_named_value_is_saved (const char *kind, SbSimQuirks quirks)
{
  g_autoptr (Rig) rig = rig_new_found (kind);
  double factory_ki = sb_sim_motor_get_value (rig->motor, SB_SIM_ROM, "speed.ki");

  sb_sim_motor_set_quirks (rig->motor, quirks);
  g_assert_true (sb_values_forget (rig->bus, 1, NULL));
  rig_set (rig, SB_STORE_RAM, "speed.ki=3");
  rig_reopen (rig);
  rig_set (rig, SB_STORE_ROM, "speed.kp=7");
  rig_reopen (rig);
  rig_set (rig, SB_STORE_ROM, "position.kp=9");
  assert_stored (rig, SB_SIM_RAM, "speed.ki", 3);
  g_assert_cmpuint (sb_sim_motor_get_state (rig->motor).rom_writes, ==, 2);

  sb_sim_motor_power_cycle (rig->motor);
  assert_stored (rig, SB_SIM_RAM, "speed.kp", 7);
  assert_stored (rig, SB_SIM_RAM, "position.kp", 9);
  assert_stored (rig, SB_SIM_RAM, "speed.ki", factory_ki);
}

static void
test_only_the_named_value (gconstpointer kind)
{
  check_only_the_named_value_is_saved (kind, 0);
  check_only_the_named_value_is_saved (kind, SB_SIM_SAVE_SETS_RAM);
}

static void
test_companions_are_listed (void)
{
  g_autoptr (Rig) rig = rig_new_found ("rmd-can");
  g_autoptr (SbPlan) plan = rig_plan (rig, SB_STORE_ROM, "speed.kp=60", NULL);

  g_assert_cmpuint (plan->changes->len, ==, 6);
  g_assert_false (g_array_index (plan->changes, SbChange, 5).named);
  assert_commands (rig, "");
  g_assert_true (sb_plan_run (plan, rig->bus, NULL));
  g_assert_cmpint (g_array_index (plan->changes, SbChange, 0).result, ==, SB_RESULT_UNVERIFIED);
}

static void
test_backup_comes_first (void)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-can");
  g_autoptr (SbPlan) plan = rig_plan (rig, SB_STORE_ROM, "speed.kp=60", NULL);
  g_autofree char *text = NULL;

  g_assert_true (sb_plan_run (plan, rig->bus, NULL));
  g_assert_true (g_file_get_contents (plan->backup_path, &text, NULL, NULL));
  assert_contains (text, "[rom]\nspeed.kp = 40\n");
}

static void
test_no_backup_no_save (void)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-can");
  g_autoptr (SbPlan) plan = rig_plan (rig, SB_STORE_ROM, "speed.kp=60", NULL);
  g_autofree char *obstacle = g_build_filename (g_get_user_data_dir (), "servobench", NULL);

  g_mkdir_with_parents (g_get_user_data_dir (), 0700);
  g_assert_true (g_file_set_contents (obstacle, "", 0, NULL));
  g_assert_false (sb_plan_run (plan, rig->bus, NULL));
  assert_commands (rig, "");
}

static void
test_stale_plan (void)
{
  g_autoptr (Rig) rig = rig_new_found ("rmd-can");
  g_autoptr (SbPlan) plan = rig_plan (rig, SB_STORE_ROM, "speed.kp=60", NULL);
  g_autoptr (GError) error = NULL;

  sb_sim_motor_set_value (rig->motor, SB_SIM_RAM, "current.ki", 1);
  g_assert_false (sb_plan_run (plan, rig->bus, &error));
  g_assert_error (error, SB_ERROR, SB_ERROR_REFUSED);
  assert_commands (rig, "");
}

static void
test_needless (void)
{
  g_autoptr (Rig) haitai = rig_new_found ("haitai-rs485");
  g_autoptr (Rig) lk = rig_new_found ("lk-can");
  g_autoptr (GArray) values = NULL;

  rig_set (haitai, SB_STORE_ROM, "speed.kp=4");
  assert_commands (haitai, "");

  /* Another program has staged this value, so it reads as if it were stored. */
  sb_sim_motor_set_value (lk->motor, SB_SIM_STAGED, "speed.kp", 60);
  rig_set (lk, SB_STORE_ROM, "speed.kp=60");
  assert_stored (lk, SB_SIM_ROM, "speed.kp", 60);
  values = sb_persistence_check (lk->bus, 1, &(SbRestartOptions){ SB_RESTART_COMMAND }, NULL);
  g_assert_nonnull (values);
  g_free (rig_take_commands (lk));
  rig_set (lk, SB_STORE_ROM, "speed.kp=60");
  assert_commands (lk, "");
}

static void
test_refused_save (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_found (kind);
  g_autoptr (SbPlan) plan = rig_plan (rig, SB_STORE_ROM, "speed.kp=60", NULL);
  double old = sb_sim_motor_get_value (rig->motor, SB_SIM_ROM, "speed.kp");

  sb_sim_motor_set_quirks (rig->motor, SB_SIM_REFUSES_SAVES);
  g_assert_false (sb_plan_run (plan, rig->bus, NULL));
  g_assert_cmpint (g_array_index (plan->changes, SbChange, 0).result, ==, SB_RESULT_FAILED);
  assert_stored (rig, SB_SIM_STAGED, "speed.kp", old);

  sb_sim_motor_set_quirks (rig->motor, 0);
  rig_set (rig, SB_STORE_ROM, "speed.kp=60");
  sb_sim_motor_power_cycle (rig->motor);
  assert_stored (rig, SB_SIM_RAM, "speed.kp", 60);
}

static void
test_refused_save_of_old_value (void)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-can");
  g_autoptr (SbPlan) plan = NULL;

  sb_sim_motor_set_value (rig->motor, SB_SIM_ROM, "speed.kp", 60);
  sb_sim_motor_set_quirks (rig->motor, SB_SIM_REFUSES_SAVES);
  plan = rig_plan (rig, SB_STORE_ROM, "speed.kp=60", NULL);
  assert_commands (rig, "");
  g_assert_false (sb_plan_run (plan, rig->bus, NULL));
  /* Staged once, and one save. */
  g_assert_cmpuint (sb_sim_motor_get_state (rig->motor).commands, ==, 2);
}

static void
unplug_after_staging (const SbFrame *frame, gpointer rig)
{
  if (!(frame->flags & SB_FRAME_SENT) && frame->data[0] == 0x42)
    sb_sim_bench_unplug (((Rig *) rig)->bench);
}

static void
test_left_staged (void)
{
  static const SbObserver observer = { unplug_after_staging };
  g_autoptr (Rig) rig = rig_new_found ("lk-can");
  g_autoptr (SbPlan) plan = rig_plan (rig, SB_STORE_ROM, "speed.kp=60", NULL);

  sb_bus_add_observer (rig->bus, &observer, rig);
  g_assert_false (sb_plan_run (plan, rig->bus, NULL));
  assert_stored (rig, SB_SIM_STAGED, "speed.kp", 60);
  sb_sim_bench_replug (rig->bench);
  rig_reopen (rig);

  g_assert_true (rig_get (rig, SB_STORE_ROM, "speed.kp").doubtful);
  rig_set (rig, SB_STORE_ROM, "limit.speed=720");
  assert_stored (rig, SB_SIM_ROM, "speed.kp", 40);
  g_assert_false (rig_get (rig, SB_STORE_ROM, "speed.kp").doubtful);
}

static void
lose (Rig *rig, SbSimDirection direction, guint8 command, guint count)
{
  sb_sim_bench_lose (rig->bench, &(SbSimLoss){ direction, count, command });
}

static SbResult
get_result (const SbPlan *plan)
{
  return g_array_index (plan->changes, SbChange, 0).result;
}

/* Whichever frame is lost, ROM is written at most once, and the result is not "not written". */
static void
test_lost_save (void)
{
  static const struct
  {
    const char *kind;
    guint8 command;
    SbResult results[2]; /* by SbSimDirection */
  } cases[] = {
    { "rmd-can", 0x32, { SB_RESULT_UNKNOWN, SB_RESULT_UNKNOWN } },
    { "lk-can", 0x42, { SB_RESULT_FAILED, SB_RESULT_FAILED } },
    { "lk-can", 0x44, { SB_RESULT_UNKNOWN, SB_RESULT_UNKNOWN } },
    { "lk-rs485", 0x44, { SB_RESULT_UNKNOWN, SB_RESULT_UNKNOWN } },
    { "haitai-rs485", 0x0E, { SB_RESULT_READ_BACK, SB_RESULT_FAILED } },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    for (SbSimDirection direction = SB_SIM_REPLY; direction <= SB_SIM_REQUEST; direction++)
      {
        g_autoptr (Rig) rig = rig_new_found (cases[i].kind);
        g_autoptr (SbPlan) plan = NULL;

        g_assert_true (sb_values_forget (rig->bus, 1, NULL));
        plan = rig_plan (rig, SB_STORE_ROM, "speed.kp=60", NULL);
        lose (rig, direction, cases[i].command, 1);
        sb_plan_run (plan, rig->bus, NULL);
        g_assert_cmpint (get_result (plan), ==, cases[i].results[direction]);
        g_assert_cmpuint (sb_sim_motor_get_state (rig->motor).rom_writes, ==,
                          direction == SB_SIM_REPLY && get_result (plan) != SB_RESULT_FAILED);
        g_assert_cmpint (rig_get (rig, SB_STORE_ROM, "speed.kp").doubtful, ==,
                         get_result (plan) == SB_RESULT_UNKNOWN);
      }
}

static void
answer_as_a_stranger (const SbFrame *frame, gpointer rig)
{
  SbFrame stranger = frame_from_text ("241: 32 00 64 00 3C 1E 32 32");

  if ((frame->flags & SB_FRAME_SENT) && frame->data[0] == 0x32)
    sb_sim_bench_inject (((Rig *) rig)->bench, &stranger);
}

static void
test_foreign_meanwhile (void)
{
  static const SbObserver observer = { answer_as_a_stranger };
  g_autoptr (Rig) rig = rig_new_found ("rmd-can");
  g_autoptr (SbPlan) plan = rig_plan (rig, SB_STORE_ROM, "speed.kp=60", NULL);

  sb_bus_add_observer (rig->bus, &observer, rig);
  lose (rig, SB_SIM_REPLY, 0x32, 1);
  g_assert_false (sb_plan_run (plan, rig->bus, NULL));
  assert_stored (rig, SB_SIM_ROM, "speed.kp", 60);
  g_assert_cmpint (get_result (plan), ==, SB_RESULT_UNKNOWN);
}

static void
test_cut_off (void)
{
  static const char *const edits[] = { "bus.id=0", "bus.type=0", "speed.kp=5 bus.type=1" };
  g_autoptr (Rig) rig = rig_new_found ("lk-can");

  for (guint i = 0; i < G_N_ELEMENTS (edits); i++)
    {
      g_autoptr (GError) error = NULL;

      g_assert_null (rig_plan (rig, SB_STORE_ROM, edits[i], &error));
      g_assert_error (error, SB_ERROR, SB_ERROR_REFUSED);
      assert_contains (error->message, "could no longer be reached");
    }
  assert_commands (rig, "");
}

static void
test_taken_id (gconstpointer kind)
{
  g_autofree char *motors = g_strdup_printf ("1:%s 2:%s", (const char *) kind, (const char *) kind);
  g_autoptr (Rig) rig = rig_new (motors);
  g_autoptr (SbPlan) plan = NULL;
  g_autoptr (GError) error = NULL;

  sb_scan_free (rig_scan (rig, (SbScanOptions){ sb_id_set_of (1) }));
  sb_sim_bench_lose (rig->bench, &(SbSimLoss){ SB_SIM_REPLY, 2, .id = 2 });
  g_assert_null (rig_plan (rig, SB_STORE_ROM, "bus.id=2", &error));
  assert_contains (error->message, "ID 2 is taken");

  /* This one is plugged in while the question is on the screen. */
  plan = rig_plan (rig, SB_STORE_ROM, "bus.id=3", NULL);
  sb_sim_bench_add (rig->bench, 3, kind, NULL);
  g_assert_false (sb_plan_run (plan, rig->bus, NULL));
  assert_commands (rig, "");
}

static void
test_shared_id (gconstpointer kind)
{
  g_autoptr (Rig) rig = rig_new_found (kind);

  sb_sim_motor_make_unique (sb_sim_bench_add (rig->bench, 1, kind, NULL));
  g_assert_null (rig_plan (rig, SB_STORE_ROM, "bus.id=3", NULL));
  assert_commands (rig, "");
}

static void
test_new_place_is_told (void)
{
  g_autoptr (Rig) rig = rig_new_found ("lk-can");
  g_autoptr (SbPlan) moving = rig_plan (rig, SB_STORE_ROM, "bus.id=7 bus.can-bitrate=500000", NULL);
  g_autoptr (SbPlan) staying = rig_plan (rig, SB_STORE_ROM, "bus.id=1 bus.rs485-baud=9600", NULL);

  assert_contains (moving->caveat, "ID 7 at 500000 bit/s");
  g_assert_null (staying->caveat);
}

static void
test_factory_reset (void)
{
  g_autoptr (Rig) rig = rig_new_found ("haitai-rs485");
  g_autoptr (SbPlan) plan = NULL;

  rig_set (rig, SB_STORE_ROM, "speed.kp=7");
  rig_set (rig, SB_STORE_RAM, "speed.ki=3");
  g_free (rig_take_commands (rig));
  plan = sb_plan_make_factory_reset (rig->bus, 1, NULL);
  g_assert_true (sb_plan_run (plan, rig->bus, NULL));
  assert_commands (rig, "01 0F 00");
  g_assert_nonnull (plan->backup_path);
  assert_stored (rig, SB_SIM_ROM, "speed.kp", 4);
  g_assert_cmpint (rig_get (rig, SB_STORE_RAM, "speed.ki").state, ==, SB_VALUE_UNREADABLE);
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  g_test_add_func ("/rom/frames", test_frames);
  rig_add_for_kinds ("/rom/only-the-named-value", KINDS, test_only_the_named_value);
  g_test_add_func ("/rom/companions", test_companions_are_listed);
  g_test_add_func ("/rom/backup/first", test_backup_comes_first);
  g_test_add_func ("/rom/backup/impossible", test_no_backup_no_save);
  g_test_add_func ("/rom/stale-plan", test_stale_plan);
  g_test_add_func ("/rom/needless", test_needless);
  rig_add_for_kinds ("/rom/refused", "lk-can lk-rs485 haitai-rs485", test_refused_save);
  g_test_add_func ("/rom/refused-old-value", test_refused_save_of_old_value);
  g_test_add_func ("/rom/left-staged", test_left_staged);
  g_test_add_func ("/rom/lost-save", test_lost_save);
  g_test_add_func ("/rom/foreign-meanwhile", test_foreign_meanwhile);
  g_test_add_func ("/rom/cut-off", test_cut_off);
  rig_add_for_kinds ("/rom/taken-id", "lk-can haitai-rs485", test_taken_id);
  rig_add_for_kinds ("/rom/shared-id", "lk-can haitai-rs485", test_shared_id);
  g_test_add_func ("/rom/new-place", test_new_place_is_told);
  g_test_add_func ("/rom/factory-reset", test_factory_reset);
  return g_test_run ();
}
