#include "app/core/procedures/zero.h"
#include "app/cli/commands.h"

static char *offset_text;
static gboolean restores;
static char *wait_text;

static gboolean
run (Cli *cli, GError **error)
{
  SbZeroOptions options = { 0 };
  double patience_s = 0;
  SbStore store;

  if (!cli_get_store (cli, &store, error) ||
      !cli_parse_number ("--offset", offset_text, 0, G_MAXUINT16, &options.offset, error) ||
      !cli_parse_number ("--wait", wait_text, 0.1, 3600, &patience_s, error))
    return FALSE;
  if (offset_text != NULL && restores)
    return SB_REFUSE (error, _ ("Give either --offset or --restore."));
  if (store == SB_STORE_RAM && (offset_text != NULL || restores))
    return SB_REFUSE (error, _ ("An offset is kept in ROM only, so it needs --rom."));
  options.way = store == SB_STORE_RAM ? SB_ZERO_RAM
                : restores            ? SB_ZERO_RESTORE
                : offset_text != NULL ? SB_ZERO_OFFSET
                                      : SB_ZERO_ROM;
  options.patience_us = (gint64) (patience_s * G_USEC_PER_SEC);
  return cli_open_motor (cli, error) &&
         cli_run_wizard (cli, sb_zero_wizard_new (cli->motor->handle, &options), FALSE, error);
}

static const GOptionEntry entries[] = {
  CLI_TEXT ("offset",
            &offset_text,
            N_ ("Write this encoder count as the zero, if the protocol allows"),
            "N"),
  CLI_FLAG ("restore", &restores, N_ ("Write back the offset from before the latest zeroing")),
  CLI_TEXT ("wait",
            &wait_text,
            N_ ("Wait this long for a power cycle, and verify the angle after it"),
            "S"),
  { 0 },
};

const CliCommand cli_zero_command = {
  "zero",
  "--bus BUS --id N --ram|--rom",
  N_ ("Make the shaft’s present position 0°"),
  N_ ("The shaft must be at rest. Only a power cycle proves a zero in ROM, and on "
      "{zero-at-power-on} it takes effect only then."),
  CLI_MOTOR | CLI_STORE | CLI_YES,
  entries,
  .run = run,
};
