#include "app/cli/commands.h"

static gboolean by_restart;
static gboolean already_cycled;
static char *wait_s;

static void
on_prompted (SbOperation *operation, SbPrompt prompt, const char *text, const Cli *cli)
{
  cli_log ("%s", text);
  if (prompt == SB_PROMPT_POWER_OFF)
    cli_offer_power_cycle (cli, sb_operation_get_handle (operation));
}

static gboolean
confirm_restart (Cli *cli, SbOperation *operation, GError **error)
{
  return cli_confirm (cli, _ ("Restart the motor? It loses its RAM values, and may drop its load."),
                      error);
}

static void
add_check (const Cli *cli, const SbCheckedValue *checked, JsonArray *list)
{
  JsonObject *object = cli_json_append_object (list);
  gboolean is_replaced = checked->fate == SB_FATE_REPLACED;

  cli_json_set_text (object, "name", checked->parameter->info->name);
  cli_json_set_raw (object, is_replaced ? "old" : "saved", checked->saved, checked->parameter,
                    cli->motor);
  cli_json_set_raw (object, "found", checked->found, checked->parameter, cli->motor);
  if (is_replaced)
    return;
  cli_json_set_text (object, "result", sb_fate_get_name (checked->fate));
  if (checked->fate == SB_FATE_UNKNOWN)
    json_object_set_null_member (object, "survived");
  else
    json_object_set_boolean_member (object, "survived", checked->fate == SB_FATE_SURVIVED);
}

static void
report (Cli *cli, const GArray *values)
{
  SbEvidence evidence = g_array_index (values, SbCheckedValue, 0).evidence;
  g_autofree char *evidence_text = sb_restart_describe_evidence (evidence);
  JsonArray *checks;
  JsonArray *replaced;

  cli_json_set_text (cli->json, "evidence", sb_evidence_get_name (evidence));
  checks = cli_json_add_array (cli->json, "checks");
  replaced = cli_json_add_array (cli->json, "replaced");
  for (guint i = 0; i < values->len; i++)
    {
      const SbCheckedValue *checked = &g_array_index (values, SbCheckedValue, i);
      g_autofree char *text = sb_checked_value_describe (checked, cli->motor);

      add_check (cli, checked, checked->fate == SB_FATE_REPLACED ? replaced : checks);
      cli_print (cli, "%s", text);
    }
  cli_print (cli, "%s", evidence_text);
}

gboolean
cli_check_persistence (Cli *cli,
                       SbRestart restart,
                       double patience_s,
                       gboolean is_confirmed,
                       GError **error)
{
  g_autoptr (SbPersistenceOperation) check = sb_persistence_operation_new (
      cli->motor->handle, restart, patience_s,
      _ ("Support the load, and switch the motor’s power off. Leave the bus plugged in."));
  gboolean survived;

  if (is_confirmed)
    sb_operation_confirm (SB_OPERATION (check));
  g_signal_connect (check, "prompted", G_CALLBACK (on_prompted), cli);
  survived = cli_run (cli, check, confirm_restart, error);
  if (sb_persistence_operation_get_values (check) != NULL)
    report (cli, sb_persistence_operation_get_values (check));
  if (!sb_persistence_operation_needs_word (check))
    return survived;

  /* --yes is no word on what happened. */
  if (!cli->typed.yes &&
      cli_confirm (cli, _ ("No restart was detected. Was the power switched off and on?"), NULL))
    {
      g_clear_error (error);
      return cli_check_persistence (cli, SB_RESTART_DONE, patience_s, TRUE, error);
    }
  cli_log (_ ("If the power has been cycled, confirm it with “verify --cycled”."));
  return FALSE;
}

static gboolean
run (Cli *cli, GError **error)
{
  double patience_s = SB_POWER_CYCLE_PATIENCE_S;
  SbRestart restart = by_restart       ? SB_RESTART_COMMAND
                      : already_cycled ? SB_RESTART_DONE
                                       : SB_RESTART_POWER_CYCLE;

  if (by_restart && already_cycled)
    return SB_REFUSE (error, _ ("Give either --restart or --cycled."));
  return cli_parse_number ("--wait", wait_s, 0.1, 3600, &patience_s, error) &&
         cli_open_motor (cli, error) &&
         cli_check_persistence (cli, restart, patience_s, FALSE, error);
}

static const GOptionEntry entries[] = {
  CLI_FLAG ("restart", &by_restart, N_ ("Restart the motor by command, where it has one")),
  CLI_FLAG ("cycled", &already_cycled, N_ ("Confirm that the power has just been cycled")),
  CLI_TEXT ("wait", &wait_s, N_ ("How long to wait for the power cycle (default: 120)"), "S"),
  { 0 },
};

const CliCommand cli_verify_command = {
  "verify",
  "--bus BUS --id N",
  N_ ("Check that what was saved to ROM survives a restart"),
  N_ ("Waits for you to switch the motor off and on, unless told otherwise. To detect the restart, "
      "it lowers one harmless value in RAM by one count."),
  CLI_MOTOR | CLI_YES,
  entries,
  .run = run,
};
