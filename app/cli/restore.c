#include "app/cli/commands.h"

#include "app/core/formats/backup-file.h"

SbBackupExtras
cli_get_extras (const Cli *cli)
{
  return (cli->typed.with_bus ? SB_WITH_BUS : 0) | (cli->typed.with_zero ? SB_WITH_ZERO : 0);
}

static gboolean
run (Cli *cli, GError **error)
{
  g_autoptr (SbBackup) backup = NULL;
  SbStore store;

  if (!cli_get_store (cli, &store, error))
    return FALSE;
  if (store == SB_STORE_RAM && cli_get_extras (cli) != 0)
    return SB_REFUSE (error,
                      _ ("The ID, the rates and the zero are in ROM only, so they need --rom."));
  if ((backup = sb_backup_load (cli->typed.arguments[0], error)) == NULL ||
      !cli_open_motor (cli, error))
    return FALSE;
  return cli_write (cli,
                    sb_write_operation_new_restore (
                        cli->motor->handle, store, g_steal_pointer (&backup), cli_get_extras (cli)),
                    error);
}

const CliCommand cli_restore_command = {
  "restore",
  "--bus BUS --id N FILE --ram|--rom",
  N_ ("Write a backup’s values to a motor"),
  N_ ("The motor’s ID, bus rates and zero are restored only on request."),
  CLI_MOTOR | CLI_STORE | CLI_EXTRAS | CLI_YES,
  NULL,
  1,
  1,
  run,
};
