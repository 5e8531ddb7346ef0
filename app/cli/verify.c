#include "app/cli/commands.h"

static gboolean by_restart;
static gboolean already_cycled;
static char *wait_s;

static void
on_gone (gpointer data)
{
  cli_say (_ ("The motor is off. Switch it on again."));
}

gboolean
cli_verify (Cli *cli, SbRestart restart, double patience_s, GError **error)
{
  SbSurvivalOptions options = { restart, (gint64) (patience_s * G_USEC_PER_SEC), on_gone };
  g_autoptr (GArray) survivors = NULL;
  JsonArray *checks;
  gboolean survived = TRUE;

  if (restart == SB_RESTART_POWER_CYCLE)
    cli_say (_ ("Support the load, and switch the motor’s power off. Leave the bus plugged in: a "
                "pulled cable would pass for a power cycle."));
  survivors = sb_survival_check (cli->bus, cli->motor->handle, &options, error);
  if (survivors == NULL)
    return FALSE;

  checks = cli_json_add_array (cli->json, "checks");
  for (guint i = 0; i < survivors->len; i++)
    {
      const SbSurvivor *survivor = &g_array_index (survivors, SbSurvivor, i);
      JsonObject *check = cli_json_append_object (checks);
      g_autofree char *text = sb_survivor_describe (survivor, cli->motor);

      cli_json_set_text (check, "name", survivor->parameter->meaning->name);
      cli_json_set_raw (check, "saved", survivor->saved, survivor->parameter, cli->motor);
      cli_json_set_raw (check, "found", survivor->found, survivor->parameter, cli->motor);
      json_object_set_boolean_member (check, "survived", survivor->found == survivor->saved);
      cli_print (cli, "%s", text);
      survived &= survivor->found == survivor->saved;
    }
  if (!survived)
    g_set_error_literal (error, SB_ERROR, SB_ERROR_FAILED,
                         _ ("ROM does not hold all that was saved. Save those values again."));
  return survived;
}

static gboolean
run (Cli *cli, GError **error)
{
  double patience_s = CLI_POWER_CYCLE_PATIENCE_S;
  SbRestart restart = by_restart       ? SB_RESTART_COMMAND
                      : already_cycled ? SB_RESTART_DONE
                                       : SB_RESTART_POWER_CYCLE;

  if (by_restart && already_cycled)
    return SB_REFUSE (error, _ ("Give either --restart or --cycled."));
  if (!cli_parse_number ("--wait", wait_s, 0.1, 3600, &patience_s, error) ||
      !cli_open_motor (cli, error))
    return FALSE;
  if (by_restart && sb_motor_can_restart (cli->motor) &&
      !cli_confirm (cli, _ ("Restart the motor? It loses its RAM values, and may drop its load."),
                    error))
    return FALSE;
  return cli_verify (cli, restart, patience_s, error);
}

static const GOptionEntry entries[] = {
  CLI_FLAG ("restart", &by_restart, N_ ("Restart the motor by command, where it has one")),
  CLI_FLAG ("cycled", &already_cycled, N_ ("The power has just been cycled: check at once")),
  CLI_TEXT ("wait", &wait_s, N_ ("How long to wait for the power cycle; 120 unless given"), "S"),
  { 0 },
};

const CliCommand cli_verify_command = {
  "verify",
  "--bus BUS --id N",
  N_ ("Check that what was saved to ROM survives a restart"),
  N_ ("It waits for you to switch the motor off and on, unless told otherwise."),
  CLI_MOTOR | CLI_YES,
  entries,
  .run = run,
};
