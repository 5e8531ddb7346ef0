#include "app/cli/commands.h"

static gboolean
run (Cli *cli, GError **error)
{
  return cli_open_motor (cli, error) &&
         cli_carry_out (cli, sb_plan_make_factory_reset (cli->bus, cli->motor->handle, error),
                        error);
}

const CliCommand cli_factory_reset_command = {
  "factory-reset",
  "--bus BUS --id N",
  N_ ("Return a motor’s ROM to the factory values"),
  N_ ("Only haitai-rs485 has this command. It asks first, and takes a backup."),
  CLI_MOTOR | CLI_YES,
  .run = run,
};
