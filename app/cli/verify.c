#include "app/cli/commands.h"

static gboolean by_restart;
static gboolean already_cycled;
static char *wait_s;

static void
on_prompt (SbPrompt prompt, const char *text, gpointer data)
{
  cli_log ("%s", text);
}

/* --yes is no word on what happened. */
static GArray *
check (Cli *cli, SbRestart restart, double patience_s, GError **error)
{
  gboolean needs_word = FALSE;
  SbRestartOptions options = {
    restart,
    (gint64) (patience_s * G_USEC_PER_SEC),
    on_prompt,
    .instruction =
        _ ("Support the load, and switch the motor’s power off. Leave the bus plugged in."),
    .needs_word = &needs_word,
  };
  g_autoptr (GError) cause = NULL;
  GArray *survivors = sb_persistence_check (cli->bus, cli->motor->handle, &options, &cause);

  if (survivors != NULL)
    return survivors;
  if (needs_word && !cli->typed.yes &&
      cli_confirm (cli, _ ("Nothing shows a restart. Was the power switched off and on?"), NULL))
    return check (cli, SB_RESTART_DONE, patience_s, error);
  if (needs_word)
    cli_log (_ ("If the power has been cycled, say so with “verify --cycled”."));
  g_propagate_error (error, g_steal_pointer (&cause));
  return NULL;
}

static void
add_check (const Cli *cli, const SbSurvivor *survivor, JsonArray *list)
{
  JsonObject *object = cli_json_append_object (list);
  gboolean is_replaced = survivor->fate == SB_FATE_REPLACED;

  cli_json_set_text (object, "name", survivor->parameter->info->name);
  cli_json_set_raw (object, is_replaced ? "old" : "saved", survivor->saved, survivor->parameter,
                    cli->motor);
  cli_json_set_raw (object, "found", survivor->found, survivor->parameter, cli->motor);
  if (is_replaced)
    return;
  cli_json_set_text (object, "result", sb_fate_get_name (survivor->fate));
  if (survivor->fate == SB_FATE_UNKNOWN)
    json_object_set_null_member (object, "survived");
  else
    json_object_set_boolean_member (object, "survived", survivor->fate == SB_FATE_SURVIVED);
}

gboolean
cli_verify (Cli *cli, SbRestart restart, double patience_s, GError **error)
{
  g_autoptr (GArray) survivors = check (cli, restart, patience_s, error);
  g_autofree char *evidence_text = NULL;
  gboolean any_lost = FALSE;
  gboolean any_unknown = FALSE;
  SbEvidence evidence;
  JsonArray *checks;
  JsonArray *replaced;

  if (survivors == NULL)
    return FALSE;
  evidence = g_array_index (survivors, SbSurvivor, 0).evidence;
  cli_json_set_text (cli->json, "evidence", sb_evidence_get_name (evidence));
  checks = cli_json_add_array (cli->json, "checks");
  replaced = cli_json_add_array (cli->json, "replaced");
  for (guint i = 0; i < survivors->len; i++)
    {
      const SbSurvivor *survivor = &g_array_index (survivors, SbSurvivor, i);
      g_autofree char *text = sb_survivor_describe (survivor, cli->motor);

      add_check (cli, survivor, survivor->fate == SB_FATE_REPLACED ? replaced : checks);
      cli_print (cli, "%s", text);
      any_lost |= survivor->fate == SB_FATE_LOST;
      any_unknown |= survivor->fate == SB_FATE_UNKNOWN;
    }
  evidence_text = sb_restart_describe_evidence (evidence);
  cli_print (cli, "%s", evidence_text);
  if (any_lost || any_unknown)
    g_set_error_literal (
        error, SB_ERROR, SB_ERROR_FAILED,
        any_lost ? _ ("ROM does not hold all that was saved. Save those values again.")
                 : _ ("Not every value could be read. Check the wiring, and verify again."));
  return !any_lost && !any_unknown;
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
  CLI_FLAG ("cycled", &already_cycled, N_ ("Take your word that the power has just been cycled")),
  CLI_TEXT ("wait", &wait_s, N_ ("How long to wait for the power cycle; 120 unless given"), "S"),
  { 0 },
};

const CliCommand cli_verify_command = {
  "verify",
  "--bus BUS --id N",
  N_ ("Check that what was saved to ROM survives a restart"),
  N_ ("It waits for you to switch the motor off and on, unless told otherwise. To witness the "
      "restart, it lowers one harmless value in RAM by a count."),
  CLI_MOTOR | CLI_YES,
  entries,
  .run = run,
};
