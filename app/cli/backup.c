#include "app/cli/commands.h"

#include "app/core/operations/back-up.h"

static gboolean
run (Cli *cli, GError **error)
{
  g_autoptr (SbBackUpOperation) back_up = NULL;

  if (!cli_check_output (cli, error) || !cli_open_motor (cli, error))
    return FALSE;
  back_up = sb_back_up_operation_new (cli->motor->handle, cli->typed.output, cli->typed.force);
  if (!cli_run (cli, back_up, NULL, error))
    return FALSE;
  cli_introduce_motor (cli);
  cli_json_set_text (cli->json, "file", cli->typed.output);
  cli_print (cli, _ ("Backed up to %s."), cli->typed.output);
  return TRUE;
}

const CliCommand cli_backup_command = {
  "backup",
  "--bus BUS --id N -o FILE",
  N_ ("Save a motor’s values to a file"),
  N_ ("The file is text, in your units, and may be edited. It holds every value that can be read "
      "from the motor."),
  CLI_MOTOR | CLI_OUTPUT,
  .run = run,
};
