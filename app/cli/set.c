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
parse_edit (Cli *cli, const char *argument, SbStore store, SbEdit *edit, GError **error)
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
  values = cli_read_values (cli, wanted, error);
  return values != NULL &&
         sb_edit_parse_setting (edit, cli->motor, &g_array_index (values->settings, SbSetting, 0),
                                store, parts[1], error);
}

static gboolean
run (Cli *cli, GError **error)
{
  g_autoptr (GArray) edits = g_array_new (FALSE, FALSE, sizeof (SbEdit));
  SbStore store;

  if (!cli_get_store (cli, &store, error) || !check_syntax (cli, error))
    return FALSE;
  if (from_flash && store == SB_STORE_ROM)
    return SB_REFUSE (error, _ ("--from-flash needs --ram."));
  if (!cli_open_motor (cli, error))
    return FALSE;
  for (char **argument = cli->typed.arguments; *argument != NULL; argument++)
    {
      SbEdit edit;

      if (!parse_edit (cli, *argument, store, &edit, error))
        return FALSE;
      g_array_append_val (edits, edit);
    }
  return cli_write (cli,
                    from_flash ? sb_write_operation_new_from_flash (cli->motor->handle, edits)
                               : sb_write_operation_new (cli->motor->handle, store, edits),
                    error);
}

static const GOptionEntry entries[] = {
  CLI_FLAG ("from-flash",
            &from_flash,
            N_ ("Forget what was last written to this motor, and start from what can be read")),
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
