#include "app/cli/commands.h"

static gboolean from_flash;

static gboolean
check_syntax (const Cli *cli, GError **error)
{
  for (char **argument = cli->typed.arguments; *argument != NULL; argument++)
    {
      const char *equals = strchr (*argument, '=');
      double value;

      if (equals == NULL)
        return SB_REFUSE (error, _ ("“%s” has no value. Give NAME=VALUE, such as speed.kp=40."),
                          *argument);
      if (!sb_parse_number (equals + 1, &value, error))
        {
          g_prefix_error (error, "%.*s: ", (int) (equals - *argument), *argument);
          return FALSE;
        }
    }
  return TRUE;
}

static gboolean
run (Cli *cli, GError **error)
{
  guint n_edits = g_strv_length (cli->typed.arguments);
  g_autofree SbEdit *edits = g_new0 (SbEdit, n_edits);
  SbStore store;

  if (!cli_get_store (cli, &store, error) || !check_syntax (cli, error))
    return FALSE;
  if (from_flash && store == SB_STORE_ROM)
    return SB_REFUSE (error, _ ("--from-flash goes with --ram."));
  if (!cli_open_motor (cli, error))
    return FALSE;
  for (guint i = 0; i < n_edits; i++)
    {
      g_auto (GStrv) parts = g_strsplit (cli->typed.arguments[i], "=", 2);
      const SbParameter *parameter =
          sb_motor_find_parameter (cli->motor, g_strstrip (parts[0]), error);

      if (parameter == NULL ||
          !sb_edit_parse (&edits[i], cli->motor, parameter, store, parts[1], error))
        return FALSE;
    }
  if (from_flash && !sb_values_forget (cli->bus, cli->motor->handle, error))
    return FALSE;
  return cli_carry_out (
      cli, sb_plan_make (cli->bus, cli->motor->handle, store, edits, n_edits, error), error);
}

static const GOptionEntry entries[] = {
  CLI_FLAG ("from-flash",
            &from_flash,
            N_ ("Forget what was last written to this motor, and build on what can be read")),
  { 0 },
};

const CliCommand cli_set_command = {
  "set",
  "--bus BUS --id N NAME=VALUE… --ram|--rom",
  N_ ("Change gains, limits and ramps, and read them back"),
  N_ ("Only the named values change. “get --explain” gives the names, units and ranges.\n\n  "
      "servobench-cli set --bus sim:can --id 1 speed.kp=60 --ram"),
  CLI_MOTOR | CLI_STORE | CLI_YES,
  entries,
  1,
  G_MAXUINT,
  run,
};
