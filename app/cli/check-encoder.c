#include "app/cli/commands.h"
#include "app/core/procedures/encoder-check.h"

static gboolean by_hand;
static gboolean store;

static gboolean
run (Cli *cli, GError **error)
{
  cli->needs_profile = !by_hand;
  return cli_open_motor (cli, error) &&
         cli_run_wizard (cli, sb_encoder_wizard_new (cli->motor->handle, !by_hand), store, error);
}

static const GOptionEntry entries[] = {
  CLI_FLAG ("by-hand", &by_hand, N_ ("Turn the shaft by hand; only reads are sent")),
  CLI_FLAG ("store", &store, N_ ("Save the resolution and the gear ratio to the motor’s profile")),
  { 0 },
};

const CliCommand cli_check_encoder_command = {
  "check-encoder",
  "--bus BUS --id N [--by-hand]",
  N_ ("Check an encoder’s resolution, direction, gear ratio and flaws"),
  N_ ("The shaft turns slowly until the encoder has made a full turn each way."),
  CLI_MOTOR | CLI_ENVELOPE | CLI_YES,
  entries,
  .run = run,
};
