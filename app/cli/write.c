/* The way of every write: shown, confirmed, sent and reported. */
#include "app/cli/commands.h"

static guint n_notes_logged;

static void
show_plan (const Cli *cli, const SbPlan *plan)
{
  g_autoptr (CliTable) table = cli_table_new ();
  g_autofree char *motor = cli_describe_motor (cli);
  g_autofree char *text = NULL;

  for (guint i = 0; i < plan->changes->len; i++)
    {
      const SbChange *change = &g_array_index (plan->changes, SbChange, i);
      g_autofree char *old = sb_change_describe_old (change, plan);
      g_autofree char *new = sb_change_describe_new (change, plan);

      if (change->result == SB_RESULT_PLANNED)
        cli_table_add (table, "", change->parameter->info->name, old, "→", new,
                       change->named ? "" : _ ("saved along with it"), NULL);
    }
  text = cli_table_format (table);
  cli_log (_ ("To be saved to the ROM of %s:"), motor);
  cli_log ("%s", text);
}

static void
report (Cli *cli, const SbPlan *plan)
{
  g_autoptr (CliTable) table = cli_table_new ();
  JsonArray *changes;
  JsonArray *notes;

  cli_introduce_motor (cli);
  cli_json_set_text (cli->json, "store", sb_store_get_name (plan->store));
  changes = cli_json_add_array (cli->json, "changes");
  for (guint i = 0; i < plan->changes->len; i++)
    {
      const SbChange *change = &g_array_index (plan->changes, SbChange, i);
      const SbParameter *parameter = change->parameter;
      JsonObject *object = cli_json_append_object (changes);
      g_autofree char *old = sb_change_describe_old (change, plan);
      g_autofree char *new = sb_change_describe_new (change, plan);
      g_autofree char *result = sb_change_describe_result (change, plan);

      cli_json_set_text (object, "name", parameter->info->name);
      cli_json_set_raw (object, "old", change->old.raw, parameter, &plan->motor);
      cli_json_set_raw (object, "new", change->raw, parameter, &plan->motor);
      cli_json_set_raw (object, "found", change->found, parameter, &plan->motor);
      json_object_set_string_member (object, "unit", sb_unit_get_name (parameter->info->unit));
      json_object_set_boolean_member (object, "named", change->named);
      cli_json_set_text (object, "result", sb_result_get_name (change->result));
      cli_table_add (table, parameter->info->name, plan->store == SB_STORE_RAM ? "RAM" : "ROM", old,
                     "→", new, result, NULL);
    }
  cli_print_table (cli, table);

  if (plan->caveat != NULL)
    cli_print (cli, "%s", plan->caveat);

  notes = cli_json_add_array (cli->json, "notes");
  for (guint i = 0; i < plan->notes->len; i++)
    json_array_add_string_element (notes, plan->notes->pdata[i]);
  cli_json_set_text (cli->json, "backup", plan->backup_path);
  if (plan->backup_path != NULL)
    cli_log (_ ("The previous values are in %s."), plan->backup_path);
}

static gboolean
offer_check (Cli *cli, GError **error)
{
  gboolean restarts = sb_motor_can_restart (cli->motor);
  const char *question =
      restarts
          ? _ ("Restart the motor now, and check that the values survive? It may drop its load.")
          : _ ("Cycle the motor’s power now, and check that the values survive?");

  if (!cli->typed.yes && cli_confirm (cli, question, NULL))
    return cli_check_persistence (cli, restarts ? SB_RESTART_COMMAND : SB_RESTART_POWER_CYCLE,
                                  SB_POWER_CYCLE_PATIENCE_S, TRUE, error);
  cli_log (
      _ ("Only a restart or a power cycle proves that ROM holds a value: “verify” checks it."));
  return TRUE;
}

static void
log_notes (const SbPlan *plan)
{
  for (; n_notes_logged < plan->notes->len; n_notes_logged++)
    cli_log ("%s", (const char *) plan->notes->pdata[n_notes_logged]);
}

/* Naming --ram is consent enough. */
static gboolean
confirm (Cli *cli, SbOperation *operation, GError **error)
{
  const SbPlan *plan = sb_write_operation_get_plan (SB_WRITE_OPERATION (operation));

  if (plan->store == SB_STORE_RAM)
    return TRUE;
  show_plan (cli, plan);
  log_notes (plan);
  return cli_confirm (cli, _ ("Save to ROM?"), error);
}

gboolean
cli_write (Cli *cli, SbWriteOperation *operation, GError **error)
{
  g_autoptr (SbWriteOperation) write = operation;
  gboolean took = cli_run (cli, write, confirm, error);
  const SbPlan *plan = sb_write_operation_get_plan (write);

  if (!sb_write_operation_has_results (write))
    return FALSE;
  log_notes (plan);
  report (cli, plan);
  if (took && plan->is_factory_reset)
    cli_log (_ ("Cycle the motor’s power, then find it again with “scan --other-rates”."));
  return took && (!sb_write_operation_offers_check (write) || offer_check (cli, error));
}
