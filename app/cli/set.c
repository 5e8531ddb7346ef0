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
parse_edit (const Cli *cli, const char *argument, SbStore store, SbEdit *edit, GError **error)
{
  g_auto (GStrv) parts = g_strsplit (argument, "=", 2);
  const SbParameter *parameter = sb_motor_find_parameter (cli->motor, g_strstrip (parts[0]), error);
  g_autoptr (GPtrArray) wanted = g_ptr_array_new ();
  g_autoptr (SbValues) values = NULL;

  if (parameter == NULL)
    return FALSE;
  if (sb_edit_parse (edit, cli->motor, parameter, store, parts[1], NULL))
    return TRUE;
  /* It may be beyond the manual's range, and yet the motor's own. */
  g_ptr_array_add (wanted, (gpointer) parameter);
  values = sb_values_read (cli->bus, cli->motor->handle, wanted, error);
  return values != NULL &&
         sb_edit_parse_setting (edit, cli->motor, &g_array_index (values->settings, SbSetting, 0),
                                store, parts[1], error);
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
    if (!parse_edit (cli, cli->typed.arguments[i], store, &edits[i], error))
      return FALSE;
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
