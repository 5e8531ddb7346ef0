/* The operations on parameters and backups, in simulated time. */
#include "app/core/operations/back-up.h"
#include "app/core/operations/check-persistence.h"
#include "app/core/operations/compare.h"
#include "app/core/operations/load-backup.h"
#include "app/core/operations/write.h"
#include "tests/service/rig.h"

#include <string.h>

#define KINDS "rmd-can lk-can lk-rs485 haitai-rs485"

static SbSimState
get_truth (const ServiceRig *self)
{
  return sb_sim_motor_get_state (self->rig->motor);
}

static double
get_gain (const ServiceRig *self, SbSimStore store)
{
  return sb_sim_motor_get_value (self->rig->motor, store, "speed.kp");
}

static GArray *
new_edits (const ServiceRig *self, const char *name, double raw)
{
  SbEdit edit = { sb_motor_get_parameter (service_rig_get_motor (self, 1), name), raw };

  return g_array_append_val (g_array_new (FALSE, FALSE, sizeof (SbEdit)), edit);
}

static SbWriteOperation *
new_write (const ServiceRig *self, SbStore store, double gain)
{
  g_autoptr (GArray) edits = new_edits (self, "speed.kp", gain);

  return sb_write_operation_new (1, store, edits);
}

static gpointer
await_preview (ServiceRig *self, gpointer operation)
{
  service_rig_start (self, operation);
  g_assert_cmpuint (service_rig_await (self, operation), ==, SB_QUESTION_PREVIEW);
  return operation;
}

static SbResult
get_result (SbWriteOperation *write)
{
  return g_array_index (sb_write_operation_get_plan (write)->changes, SbChange, 0).result;
}

static void
test_ram_is_not_asked_about (gconstpointer kind)
{
  g_autofree char *motors = g_strconcat ("1:", kind, NULL);
  g_autoptr (ServiceRig) self = service_rig_new (motors);
  g_autoptr (SbWriteOperation) write = new_write (self, SB_STORE_RAM, 7);

  service_rig_start (self, write);
  g_assert_cmpuint (service_rig_await (self, write), ==, 0);
  g_assert_true (service_rig_finish (self, write, NULL));
  g_assert_cmpfloat (get_gain (self, SB_SIM_RAM), ==, 7);
  g_assert_cmpuint (get_truth (self).rom_writes, ==, 0);
  g_assert_false (sb_write_operation_offers_check (write));
}

static void
test_rom_needs_a_yes (gconstpointer kind)
{
  g_autofree char *motors = g_strconcat ("1:", kind, NULL);
  g_autoptr (ServiceRig) self = service_rig_new (motors);
  g_autoptr (SbWriteOperation) declined = await_preview (self, new_write (self, SB_STORE_ROM, 7));
  g_autoptr (SbWriteOperation) accepted = NULL;
  g_autoptr (GError) error = NULL;

  service_rig_run (self, 5 * SECOND);
  sb_operation_answer (SB_OPERATION (declined), SB_QUESTION_PREVIEW, FALSE);
  service_rig_finish (self, declined, &error);
  g_assert_error (error, SB_ERROR, SB_ERROR_CANCELLED);
  g_assert_false (sb_write_operation_has_results (declined));
  g_assert_cmpuint (get_truth (self).commands, ==, 0);

  accepted = await_preview (self, new_write (self, SB_STORE_ROM, 7));
  g_assert_true (service_rig_finish (self, accepted, NULL));
  g_assert_cmpfloat (get_gain (self, SB_SIM_ROM), ==, 7);
  g_assert_cmpuint (get_truth (self).rom_writes, ==, 1);
  g_assert_true (
      g_file_test (sb_write_operation_get_plan (accepted)->backup_path, G_FILE_TEST_IS_REGULAR));
  g_assert_true (sb_write_operation_offers_check (accepted));
}

static void
test_needless_save (void)
{
  g_autoptr (ServiceRig) self = service_rig_new ("1:haitai-rs485");
  g_autoptr (SbWriteOperation) write = new_write (self, SB_STORE_ROM, get_gain (self, SB_SIM_ROM));

  service_rig_start (self, write);
  g_assert_cmpuint (service_rig_await (self, write), ==, 0);
  g_assert_cmpint (get_result (write), ==, SB_RESULT_NEEDLESS);
  g_assert_cmpuint (get_truth (self).commands, ==, 0);
  g_assert_false (sb_write_operation_offers_check (write));
}

static void
test_lost_reply (void)
{
  g_autoptr (ServiceRig) self = service_rig_new ("1:rmd-can");
  g_autoptr (SbWriteOperation) write = await_preview (self, new_write (self, SB_STORE_ROM, 7));

  sb_sim_bench_lose (self->rig->bench, &(SbSimLoss){ SB_SIM_REPLY, 1, 0x32 });
  g_assert_false (service_rig_finish (self, write, NULL));
  g_assert_cmpuint (get_truth (self).rom_writes, ==, 1);
  g_assert_cmpint (get_result (write), ==, SB_RESULT_UNKNOWN);
  g_assert_true (sb_write_operation_offers_check (write));
}

/* The six gains are saved together, and the restart changes what is known of the other five. */
static void
test_restart_while_asking (void)
{
  g_autoptr (ServiceRig) self = service_rig_new ("1:rmd-can");
  g_autoptr (SbWriteOperation) write = NULL;
  g_autoptr (GError) error = NULL;

  sb_sim_motor_set_value (self->rig->motor, SB_SIM_RAM, "speed.ki", 99);
  write = await_preview (self, new_write (self, SB_STORE_ROM, 7));
  sb_sim_motor_cut_power (self->rig->motor, MS);
  service_rig_run (self, 2 * SECOND);
  service_rig_finish (self, write, &error);
  g_assert_error (error, SB_ERROR, SB_ERROR_REFUSED);
  g_assert_cmpuint (get_truth (self).rom_writes, ==, 0);
  g_assert_cmpint (get_result (write), ==, SB_RESULT_NOT_SENT);
}

/* The newcomer has the same values. Nothing polls on the command line, so nothing sees the swap. */
static void
swap_while_asking (ServiceRig *self, const char *kind, SbWriteOperation *write, double rate_hz)
{
  sb_connection_set_polling (self->connection, &(SbPolling){ .rate_hz = rate_hz });
  await_preview (self, write);
  sb_sim_motor_unplug (self->rig->motor);
  service_rig_run (self, 3 * SECOND);
  self->rig->motor = sb_sim_bench_add (self->rig->bench, 1, kind, NULL);
  sb_sim_motor_make_unique (self->rig->motor);
  service_rig_run (self, 3 * SECOND);
  g_assert_false (service_rig_finish (self, write, NULL));
  g_assert_cmpuint (get_truth (self).commands, ==, 0);
  g_assert_cmpint (get_result (write), ==, SB_RESULT_NOT_SENT);
}

static void
test_swap (gconstpointer kind)
{
  g_autofree char *motors = g_strconcat ("1:", kind, NULL);

  for (guint rate_hz = 0; rate_hz <= 100; rate_hz += 100)
    {
      g_autoptr (ServiceRig) self = service_rig_new (motors);
      g_autoptr (SbWriteOperation) write = new_write (self, SB_STORE_ROM, 7);

      swap_while_asking (self, kind, write, rate_hz);
    }
}

static void
test_swap_before_factory_reset (void)
{
  g_autoptr (ServiceRig) self = service_rig_new ("1:haitai-rs485");
  g_autoptr (SbWriteOperation) reset = sb_write_operation_new_factory_reset (1);

  swap_while_asking (self, "haitai-rs485", reset, 0);
}

static void
test_factory_reset (void)
{
  g_autoptr (ServiceRig) self = service_rig_new ("1:haitai-rs485");
  g_autoptr (SbWriteOperation) reset = sb_write_operation_new_factory_reset (1);
  double factory_gain = get_gain (self, SB_SIM_ROM);

  service_rig_do (self, new_write (self, SB_STORE_ROM, 7));
  await_preview (self, reset);
  g_assert_cmpfloat (get_gain (self, SB_SIM_ROM), ==, 7);
  g_assert_true (service_rig_finish (self, reset, NULL));
  g_assert_cmpfloat (get_gain (self, SB_SIM_ROM), ==, factory_gain);
  g_assert_false (sb_write_operation_offers_check (reset));
}

/* With an edit, as on the command line, and with none, as in the window. */
static void
test_from_flash_keeps_a_limit (void)
{
  for (guint n_edits = 0; n_edits <= 1; n_edits++)
    {
      g_autoptr (ServiceRig) self = service_rig_new ("1:haitai-rs485");
      g_autoptr (GArray) limit = new_edits (self, SB_POSITION_SPEED, 100);
      g_autoptr (GArray) edits = new_edits (self, "speed.ki", 1);

      service_rig_do (self, new_write (self, SB_STORE_RAM, 7));
      service_rig_do (self, sb_write_operation_new (1, SB_STORE_RAM, limit));
      service_rig_do (self,
                      sb_write_operation_new_from_flash (1, g_array_set_size (edits, n_edits)));
      g_assert_cmpfloat (get_gain (self, SB_SIM_RAM), ==, get_gain (self, SB_SIM_ROM));
      assert_stored (self->rig, SB_SIM_RAM, "position.speed", 100);
      g_assert_cmpuint (get_truth (self).rom_writes, ==, 0);
    }
}

static void
test_closing_is_no (void)
{
  g_autoptr (ServiceRig) self = service_rig_new ("1:lk-can");
  g_autoptr (SbWriteOperation) write = await_preview (self, new_write (self, SB_STORE_ROM, 7));
  g_autoptr (GError) error = NULL;

  sb_source_close (self->source);
  sb_operation_answer (SB_OPERATION (write), SB_QUESTION_PREVIEW, TRUE);
  service_rig_finish (self, write, &error);
  g_assert_error (error, SB_ERROR, SB_ERROR_CANCELLED);
  g_assert_cmpuint (get_truth (self).commands, ==, 0);
}

/* Half a save would be worse than a whole one. */
static void
test_stop_leaves_a_save_whole (void)
{
  g_autoptr (ServiceRig) self = service_rig_new ("1:lk-can");
  g_autoptr (SbWriteOperation) write = await_preview (self, new_write (self, SB_STORE_ROM, 7));

  sb_operation_answer (SB_OPERATION (write), SB_QUESTION_PREVIEW, TRUE);
  sb_sim_motor_spin (self->rig->motor, 100);
  service_rig_run (self, 2 * MS);
  g_assert_cmpint (sb_operation_get_state (SB_OPERATION (write)), ==, SB_OPERATION_WORKING);
  sb_workbench_stop (self->workbench);
  g_assert_true (service_rig_finish (self, write, NULL));
  g_assert_false (get_truth (self).driven);
  g_assert_cmpfloat (get_gain (self, SB_SIM_ROM), ==, 7);
  g_assert_cmpuint (get_truth (self).rom_writes, ==, 1);
}

static void
test_restart_needs_a_yes (void)
{
  g_autoptr (ServiceRig) self = service_rig_new ("1:lk-can");
  g_autoptr (SbPersistenceOperation) check =
      sb_persistence_operation_new (1, SB_RESTART_COMMAND, 10, NULL);
  guint boots = get_truth (self).boots;

  service_rig_do (self, new_write (self, SB_STORE_ROM, 7));
  await_preview (self, check);
  service_rig_run (self, SECOND);
  g_assert_cmpuint (get_truth (self).boots, ==, boots);
  g_assert_true (service_rig_finish (self, check, NULL));
  g_assert_cmpuint (get_truth (self).boots, ==, boots + 1);
  g_assert_cmpfloat (get_gain (self, SB_SIM_RAM), ==, 7);
}

static void
cycle_power (SbOperation *operation, SbPrompt prompt, const char *text, ServiceRig *self)
{
  g_assert_true (sb_live_source_is_busy (SB_LIVE_SOURCE (self->source)));
  if (prompt == SB_PROMPT_POWER_OFF)
    sb_sim_motor_cut_power (self->rig->motor, SECOND);
}

static void
test_lost_value_fails_the_check (gconstpointer kind)
{
  g_autofree char *motors = g_strconcat ("1:", kind, NULL);
  g_autoptr (ServiceRig) self = service_rig_new (motors);
  g_autoptr (SbPersistenceOperation) check =
      sb_persistence_operation_new (1, SB_RESTART_POWER_CYCLE, 10, NULL);
  g_autoptr (GError) error = NULL;
  const GArray *values;
  guint n_lost = 0;

  service_rig_do (self, new_write (self, SB_STORE_ROM, 7));
  sb_sim_motor_set_value (self->rig->motor, SB_SIM_ROM, "speed.kp", 9);
  g_signal_connect (check, "prompted", G_CALLBACK (cycle_power), self);
  service_rig_finish (self, check, &error);
  g_assert_error (error, SB_ERROR, SB_ERROR_FAILED);
  values = sb_persistence_operation_get_values (check);
  for (guint i = 0; i < values->len; i++)
    n_lost += g_array_index (values, SbCheckedValue, i).fate == SB_FATE_LOST;
  g_assert_cmpuint (n_lost, ==, 1);
}

static void
keep_result (GObject *operation, GAsyncResult *result, gpointer kept)
{
  *(GAsyncResult **) kept = g_object_ref (result);
}

static SbBackup *
load (const char *path, GError **error)
{
  g_autoptr (SbLoadBackupOperation) operation = sb_load_backup_operation_new (path);
  g_autoptr (GAsyncResult) result = NULL;

  sb_operation_run_async (SB_OPERATION (operation), keep_result, &result);
  while (result == NULL)
    g_main_context_iteration (NULL, TRUE);
  sb_operation_run_finish (SB_OPERATION (operation), result, error);
  return sb_load_backup_operation_steal_backup (operation);
}

static guint
count_differing (ServiceRig *self, SbCompareOperation *operation)
{
  g_autoptr (SbCompareOperation) compare = operation;

  g_assert_true (service_rig_finish (self, compare, NULL));
  return sb_compare_operation_get_result (compare)->n_differing;
}

static void
test_backup (void)
{
  g_autoptr (ServiceRig) self = service_rig_new ("1:lk-can 2:lk-can");
  g_autofree char *path = rig_make_path ("motor.ini");
  g_autoptr (SbBackUpOperation) again = sb_back_up_operation_new (1, path, FALSE);
  g_autoptr (SbWriteOperation) restore = NULL;
  g_autoptr (GError) error = NULL;
  double gain = get_gain (self, SB_SIM_RAM);

  g_assert_null (load (path, &error));
  assert_contains (error->message, "motor.ini");
  g_clear_error (&error);

  service_rig_do (self, sb_back_up_operation_new (1, path, FALSE));
  g_assert_cmpuint (count_differing (self, sb_compare_operation_new (1, load (path, NULL), 0)), ==,
                    0);
  service_rig_do (self, new_write (self, SB_STORE_RAM, 7));
  service_rig_finish (self, again, &error);
  g_assert_error (error, SB_ERROR, SB_ERROR_REFUSED);
  g_assert_cmpuint (count_differing (self, sb_compare_operation_new (1, load (path, NULL), 0)), ==,
                    1);
  g_assert_cmpuint (count_differing (self, sb_compare_operation_new_for_motor (2, 1, 0)), ==, 1);

  restore =
      await_preview (self, sb_write_operation_new_restore (1, SB_STORE_RAM, load (path, NULL), 0));
  g_assert_cmpfloat (get_gain (self, SB_SIM_RAM), ==, 7);
  g_assert_true (service_rig_finish (self, restore, NULL));
  g_assert_cmpfloat (get_gain (self, SB_SIM_RAM), ==, gain);
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  rig_add_for_kinds ("/write/ram", KINDS, test_ram_is_not_asked_about);
  rig_add_for_kinds ("/write/rom", KINDS, test_rom_needs_a_yes);
  g_test_add_func ("/write/needless", test_needless_save);
  g_test_add_func ("/write/lost-reply", test_lost_reply);
  g_test_add_func ("/write/restart-while-asking", test_restart_while_asking);
  rig_add_for_kinds ("/write/swap", KINDS, test_swap);
  g_test_add_func ("/write/swap-before-factory-reset", test_swap_before_factory_reset);
  g_test_add_func ("/write/factory-reset", test_factory_reset);
  g_test_add_func ("/write/from-flash", test_from_flash_keeps_a_limit);
  g_test_add_func ("/write/closing", test_closing_is_no);
  g_test_add_func ("/write/stop", test_stop_leaves_a_save_whole);
  g_test_add_func ("/persistence/restart", test_restart_needs_a_yes);
  rig_add_for_kinds ("/persistence/lost", KINDS, test_lost_value_fails_the_check);
  g_test_add_func ("/backup/compare-and-restore", test_backup);
  return g_test_run ();
}
