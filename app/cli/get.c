#include "app/cli/commands.h"

#include "app/core/operations/read-values.h"

static gboolean explain;

static void
add_json_value (JsonObject *object, const SbSetting *setting, SbStore store, const SbMotor *motor)
{
  const SbValue *value = &setting->in[store];
  const char *key = sb_store_get_name (store);
  g_autofree char *state_key = g_strconcat (key, "_state", NULL);
  g_autofree char *written_key = g_strconcat (key, "_last_written", NULL);

  cli_json_set_raw (object, key, value->state == SB_VALUE_READ ? value->raw : NAN,
                    setting->parameter, motor);
  cli_json_set_text (object, state_key, sb_value_state_get_name (value->state));
  if (value->state == SB_VALUE_REMEMBERED)
    cli_json_set_raw (object, written_key, value->raw, setting->parameter, motor);
}

static char *
describe_value (const SbSetting *setting, SbStore store, const SbMotor *motor)
{
  g_autofree char *text = sb_value_to_text (&setting->in[store], setting->parameter, motor);

  if (setting->in[store].state == SB_VALUE_REMEMBERED)
    return g_strdup_printf (_ ("%s (last written)"), text);
  return g_steal_pointer (&text);
}

static void
add_setting (const SbSetting *setting,
             const SbMotor *motor,
             JsonObject *parameters,
             CliTable *table)
{
  const SbParameterInfo *info = setting->parameter->info;
  const SbValue *stored = &setting->in[SB_STORE_ROM];
  SbGearing gearing = sb_motor_get_gearing (motor);
  JsonObject *object = cli_json_add_object (parameters, info->name);
  gboolean assumed = sb_setting_is_assumed (setting, SB_STORE_ROM, motor);
  g_autofree char *ram = describe_value (setting, SB_STORE_RAM, motor);
  g_autofree char *rom = describe_value (setting, SB_STORE_ROM, motor);
  g_autofree char *range = sb_parameter_describe_range (setting->parameter, &gearing);
  const char *status = stored->doubtful               ? _ ("its last save failed")
                       : stored->awaits_restart       ? _ ("takes effect after a restart")
                       : sb_setting_differs (setting) ? _ ("differs")
                                                      : "";
  g_autofree char *notes = g_strconcat (status, assumed && *status != '\0' ? ", " : "",
                                        assumed ? _ ("scale assumed") : "", NULL);

  for (SbStore store = 0; store < SB_N_STORES; store++)
    add_json_value (object, setting, store, motor);
  json_object_set_string_member (object, "unit", sb_unit_get_name (info->unit));
  cli_json_set_raw (object, "min", setting->parameter->choices ? NAN : setting->parameter->min,
                    setting->parameter, motor);
  cli_json_set_raw (object, "max", setting->parameter->choices ? NAN : setting->parameter->max,
                    setting->parameter, motor);
  cli_json_set_text (object, "help", _ (info->help));
  json_object_set_boolean_member (object, "assumed", assumed);
  json_object_set_boolean_member (object, "awaits_restart", stored->awaits_restart);
  json_object_set_boolean_member (object, "rom_doubtful", stored->doubtful);

  cli_table_add (table, info->name, ram, rom, sb_unit_get_symbol (info->unit), notes, NULL);
  if (explain)
    {
      g_autofree char *help = g_strdup_printf (_ ("    %s Range: %s."), _ (info->help), range);

      cli_table_add (table, help, NULL);
    }
}

SbValues *
cli_read_values (Cli *cli, GPtrArray *parameters, GError **error)
{
  g_autoptr (SbReadValuesOperation) read =
      sb_read_values_operation_new (cli->motor->handle, parameters);

  return cli_run (cli, read, NULL, error) ? sb_read_values_operation_steal_values (read) : NULL;
}

static gboolean
run (Cli *cli, GError **error)
{
  g_autoptr (GPtrArray) named = g_ptr_array_new ();
  g_autoptr (CliTable) table = cli_table_new ();
  g_autoptr (SbValues) values = NULL;
  JsonObject *parameters;

  if (!cli_open_motor (cli, error))
    return FALSE;
  for (char **name = cli->typed.arguments; *name != NULL; name++)
    {
      const SbParameter *parameter = sb_motor_find_parameter (cli->motor, *name, error);

      if (parameter == NULL)
        return FALSE;
      g_ptr_array_add (named, (gpointer) parameter);
    }
  values = cli_read_values (cli, named->len > 0 ? named : NULL, error);
  if (values == NULL)
    return FALSE;

  cli_introduce_motor (cli);
  parameters = cli_json_add_object (cli->json, "parameters");
  cli_table_add (table, "", "RAM", "ROM", "", NULL);
  for (guint i = 0; i < values->settings->len; i++)
    {
      const SbSetting *setting = &g_array_index (values->settings, SbSetting, i);

      add_setting (setting, cli->motor, parameters, table);
      if (setting->in[SB_STORE_RAM].state == SB_VALUE_NO_REPLY ||
          setting->in[SB_STORE_ROM].state == SB_VALUE_NO_REPLY)
        cli_log (_ ("The motor did not answer when reading %s."), setting->parameter->info->name);
    }
  if (values->settings->len > 0)
    cli_print_table (cli, table);
  else
    cli_log (_ ("This motor’s firmware does not support reading parameters."));
  return TRUE;
}

static const GOptionEntry entries[] = {
  CLI_FLAG ("explain", &explain, N_ ("Add each parameter’s meaning and range")),
  { 0 },
};

const CliCommand cli_get_command = {
  "get",
  "--bus BUS --id N [NAME…]",
  N_ ("Read gains, limits and ramps from RAM and ROM"),
  N_ ("RAM holds the values in use, and ROM those loaded at power-on. With no NAME, such as "
      "speed.kp, all are read."),
  CLI_MOTOR,
  entries,
  0,
  G_MAXUINT,
  run,
};
