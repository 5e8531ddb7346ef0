#include "app/cli/commands.h"

static gboolean
run (Cli *cli, GError **error)
{
  return cli_open_motor (cli, error) &&
         cli_write (cli, sb_write_operation_new_factory_reset (cli->motor->handle), error);
}

const CliCommand cli_factory_reset_command = {
  "factory-reset",
  "--bus BUS --id N",
  N_ ("Reset a motor’s ROM to the factory values"),
  N_ ("Only for {resetting}. It asks first, and takes a backup."),
  CLI_MOTOR | CLI_YES,
  .run = run,
};
