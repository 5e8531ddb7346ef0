#include "app/core/operations/switch.h"
#include "app/cli/commands.h"

static const struct
{
  const char *name;
  const char *question; /* none for what can only take power away */
} switches[] = {
  [SB_SWITCH_ENABLE] = { "enable", N_ ("Enable the drive? No earlier motion will resume.") },
  [SB_SWITCH_OFF] = { "off" },
  [SB_SWITCH_APPLY_BRAKE] = { "brake-apply",
                              N_ ("Apply the brake? Only do so while the shaft is at rest.") },
  [SB_SWITCH_RELEASE_BRAKE] = { "brake-release",
                                N_ ("Release the brake? The motor may drop its load.") },
};

static SbSwitch which;

static gboolean
answer (Cli *cli, SbOperation *operation, GError **error)
{
  return switches[which].question == NULL || cli_confirm (cli, _ (switches[which].question), error);
}

static gboolean
run (Cli *cli, GError **error)
{
  const char *word = cli->typed.arguments[0];
  g_autofree char *label = NULL;
  g_autoptr (SbOperation) operation = NULL;

  while (g_ascii_strcasecmp (word, switches[which].name) != 0)
    if (++which == G_N_ELEMENTS (switches))
      return SB_REFUSE (
          error, _ ("There is no switch “%s”. Use enable, off, brake-apply or brake-release."),
          word);
  if (!cli_open_motor (cli, error))
    return FALSE;
  operation = sb_switch_operation_new (cli->motor->handle, which);
  if (!cli_run (cli, operation, answer, error))
    return FALSE;
  cli_introduce_motor (cli);
  cli_json_set_text (cli->json, "switch", switches[which].name);
  label = sb_motor_get_label (cli->motor);
  cli_print (cli, "%s: %s", label, sb_motor_describe_switch (cli->motor, which));
  return TRUE;
}

const CliCommand cli_switch_command = {
  "switch",
  "--bus BUS --id N enable|off|brake-apply|brake-release",
  N_ ("Enable a drive, switch it off, or operate its brake"),
  N_ ("A motor that is switched off may drop its load."),
  CLI_MOTOR | CLI_YES,
  NULL,
  1,
  1,
  run,
};
