#include "app/core/procedures/calibrate.h"
#include "app/cli/commands.h"

static gboolean
run (Cli *cli, GError **error)
{
  cli->needs_profile = TRUE;
  return cli_open_motor (cli, error) &&
         cli_run_wizard (cli, sb_calibrate_wizard_new (cli->motor->handle), FALSE, error);
}

const CliCommand cli_calibrate_command = {
  "calibrate",
  "--bus BUS --id N",
  N_ ("Calibrate a motor’s encoder"),
  N_ ("For {calibrating}. The shaft must be free: it turns for up to {calibration-s} "
      "seconds. Ctrl+C stops it."),
  CLI_MOTOR | CLI_YES,
  .run = run,
};
