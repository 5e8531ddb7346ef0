#include "app/core/operations/status.h"
#include "app/cli/commands.h"

#include "app/core/safety/travel.h"
#include "proto/fault.h"

static const struct
{
  SbChannel channel;
  int decimals;
  const char *key;
} rows[] = {
  { SB_CHANNEL_TEMPERATURE, 1, "temperature_c" },
  { SB_CHANNEL_VOLTAGE, 2, "voltage_v" },
  { SB_CHANNEL_SUPPLY_CURRENT, 2, "supply_current_a" },
  { SB_CHANNEL_EFFORT, 2, "iq_a" },
  { SB_CHANNEL_SPEED, 1, "speed_dps" },
  { SB_CHANNEL_ANGLE, 2, "position_deg" },
};

static void
add_channels (Cli *cli, const SbSample *sample, CliTable *table)
{
  gboolean has_power = sb_motor_get_scales (cli->motor).effort == SB_EFFORT_POWER;

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++)
    {
      SbChannelInfo info;
      gboolean exists = sb_motor_describe_channel (cli->motor, rows[i].channel, &info);
      gboolean is_power = has_power && rows[i].channel == SB_CHANNEL_EFFORT;
      gboolean is_lost =
          rows[i].channel == SB_CHANNEL_ANGLE && sb_motor_lacks_position (cli->motor);
      /* Within a travel, a script must not act on it. */
      gboolean is_withheld = is_lost && sb_envelope_has_travel (&cli->motor->envelope);
      double value = exists && !is_withheld ? sample->values[rows[i].channel] * info.factor : NAN;
      g_autofree char *text =
          g_strdup_printf ("%.*f %s%s", is_power ? 0 : rows[i].decimals, value, info.unit,
                           info.assumed ? _ (" (the scale is assumed)") : "");

      cli_json_set_number (cli->json, rows[i].key, is_power ? NAN : value);
      if (rows[i].channel == SB_CHANNEL_EFFORT)
        cli_json_set_number (cli->json, "power", is_power ? value : NAN);
      if (exists)
        cli_table_add (table, info.label,
                       is_lost         ? _ ("unknown; “position” confirms it")
                       : isnan (value) ? _ ("no reply")
                                       : text,
                       NULL);
    }
}

static void
add_faults (Cli *cli, CliTable *table)
{
  g_auto (GStrv) names = sb_faults_to_names (cli->motor->faults);
  g_autofree char *text = sb_faults_to_text (cli->motor->faults);
  JsonArray *faults;

  if (!sb_motor_reports_faults (cli->motor))
    {
      json_object_set_null_member (cli->json, "faults");
      return;
    }
  faults = cli_json_add_array (cli->json, "faults");
  for (guint i = 0; names[i] != NULL; i++)
    json_array_add_string_element (faults, names[i]);
  cli_table_add (table, _ ("Faults"), names[0] != NULL ? text : _ ("none"), NULL);
}

static gboolean
run (Cli *cli, GError **error)
{
  static const char *const states[] = { [SB_STATE_OFF] = "off", [SB_STATE_ON] = "on" };
  g_autoptr (CliTable) table = cli_table_new ();
  g_autoptr (SbOperation) operation = NULL;

  if (!cli_open_motor (cli, error))
    return FALSE;
  operation = sb_status_operation_new (cli->motor->handle);
  if (!cli_run (cli, operation, NULL, error))
    return FALSE;
  cli_introduce_motor (cli);
  add_channels (cli, sb_status_operation_get_sample (SB_STATUS_OPERATION (operation)), table);
  json_object_set_boolean_member (cli->json, "position_known",
                                  !sb_motor_lacks_position (cli->motor));
  add_faults (cli, table);
  cli_json_set_text (cli->json, "state", states[cli->motor->state]);
  if (cli->motor->state != SB_STATE_UNKNOWN)
    cli_table_add (table, _ ("Drive"), cli->motor->state == SB_STATE_ON ? _ ("on") : _ ("off"),
                   NULL);
  cli_print_table (cli, table);
  return TRUE;
}

const CliCommand cli_status_command = {
  "status",
  "--bus BUS --id N",
  N_ ("Read a motor’s temperature, supply, current, speed, angle and faults"),
  N_ ("What the motor cannot measure is left out, or is null with --json."),
  CLI_MOTOR,
  .run = run,
};
