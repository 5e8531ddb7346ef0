#include "app/cli/commands.h"

#include "app/core/formats/backup-file.h"
#include "app/core/operations/compare.h"

static void
add_difference (const Cli *cli, const SbDifference *difference, JsonArray *list, CliTable *table)
{
  const SbParameter *parameter = difference->parameter;
  JsonObject *object = cli_json_append_object (list);
  g_autofree char *ours = sb_raw_to_text (difference->raw, parameter, cli->motor);
  g_autofree char *theirs = isnan (difference->other_raw)
                                ? g_strdup (_ ("none"))
                                : sb_raw_to_text (difference->other_raw, parameter, cli->motor);
  const char *remark = isnan (difference->other_raw) ? _ ("not compared: it is not in the file")
                       : isnan (difference->raw)     ? _ ("not compared: it cannot be read")
                                                     : _ ("not counted: each motor has its own");

  cli_json_set_text (object, "name", parameter->info->name);
  cli_json_set_text (object, "store", sb_store_get_name (difference->store));
  cli_json_set_raw (object, "motor", difference->raw, parameter, cli->motor);
  cli_json_set_raw (object, "file", difference->other_raw, parameter, cli->motor);
  cli_table_add (table, parameter->info->name, difference->store == SB_STORE_RAM ? "RAM" : "ROM",
                 ours, theirs, difference->counts ? "" : remark, NULL);
}

static gboolean
run (Cli *cli, GError **error)
{
  g_autoptr (SbBackup) backup = sb_backup_load (cli->typed.arguments[0], error);
  g_autoptr (CliTable) table = cli_table_new ();
  g_autoptr (SbCompareOperation) compare = NULL;
  const SbComparison *result;
  JsonArray *counted;
  JsonArray *uncounted;
  JsonArray *missing;

  if (backup == NULL || !cli_open_motor (cli, error))
    return FALSE;
  compare = sb_compare_operation_new (cli->motor->handle, g_steal_pointer (&backup),
                                      cli_get_extras (cli));
  if (!cli_run (cli, compare, NULL, error))
    return FALSE;
  result = sb_compare_operation_get_result (compare);
  if (result->warning != NULL)
    cli_log ("%s", result->warning);

  cli_introduce_motor (cli);
  counted = cli_json_add_array (cli->json, "differences");
  uncounted = cli_json_add_array (cli->json, "not_counted");
  missing = cli_json_add_array (cli->json, "not_in_file");
  cli_table_add (table, "", "", _ ("motor"), _ ("file"), "", NULL);
  for (guint i = 0; i < result->differences->len; i++)
    {
      const SbDifference *difference = &g_array_index (result->differences, SbDifference, i);
      JsonArray *list = difference->counts              ? counted
                        : isnan (difference->other_raw) ? missing
                                                        : uncounted;

      add_difference (cli, difference, list, table);
    }
  if (result->differences->len > 0)
    cli_print_table (cli, table);
  cli->failed = result->n_differing > 0;
  if (!cli->failed)
    cli_print (cli, result->has_gaps
                        ? _ ("No differences were found, but not every value was compared.")
                        : _ ("The motor matches the file."));
  return TRUE;
}

const CliCommand cli_compare_command = {
  "compare",
  "--bus BUS --id N FILE",
  N_ ("Compare a motor with a backup"),
  N_ ("The exit status is 1 when they differ. The ID, bus rates and zero are compared only on "
      "request."),
  CLI_MOTOR | CLI_EXTRAS,
  NULL,
  1,
  1,
  run,
};
