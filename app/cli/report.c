#include "app/cli/commands.h"

static gboolean
run (Cli *cli, GError **error)
{
  return cli_refuse (error, "Not written yet.");
}

const CliCommand cli_report_command = { "report", "", "", "", 0, NULL, 0, 0, run };
