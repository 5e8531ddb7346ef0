#include "app/cli/commands.h"

static char *name;

static void
show (Cli *cli)
{
  const SbMotor *motor = cli->motor;
  SbScales scales = sb_motor_get_scales (motor);
  const char *series = sb_series_get_name (sb_motor_get_series (motor));
  g_autoptr (CliTable) table = cli_table_new ();
  g_autofree char *ratio = g_strdup_printf ("%g", sb_motor_get_ratio (motor));
  g_autofree char *offer =
      g_strdup_printf (_ ("the model’s name suggests %g"), motor->identity.ratio);
  g_autofree char *bits = g_strdup_printf ("%u", scales.encoder_bits);
  JsonObject *envelope;

  cli_introduce_motor (cli);
  if (motor->dialect.protocol->has_series)
    cli_table_add (table, _ ("Series"), series != NULL ? series : _ ("unknown"),
                   scales.current_assumed ? _ ("the current scale is assumed") : "", NULL);
  cli_table_add (table, _ ("Gear ratio"), ratio,
                 motor->profile.ratio > 0    ? ""
                 : motor->identity.ratio > 0 ? offer
                                             : _ ("not set"),
                 NULL);
  cli_table_add (table, _ ("Encoder bits"), bits, scales.encoder_assumed ? _ ("assumed") : "",
                 NULL);
  envelope = cli_json_add_object (cli->json, "envelope");
  for (SbBound bound = 0; bound < SB_N_BOUNDS; bound++)
    {
      g_autofree char *key = g_strdelimit (g_strdup (sb_bound_get_name (bound)), "-", '_');
      g_autofree char *text = cli_describe_bound (motor, bound);

      cli_json_set_number (envelope, key, sb_motor_get_bound (motor, bound));
      cli_table_add (table, sb_bound_get_name (bound), text, NULL);
    }
  cli_print_table (cli, table);
}

static gboolean
run (Cli *cli, GError **error)
{
  const CliArguments *typed = &cli->typed;
  gboolean changes =
      name != NULL || typed->series != NULL || typed->ratio != NULL || typed->encoder_bits != NULL;
  gboolean bounds = FALSE;
  SbProfile profile;

  for (SbBound bound = 0; bound < SB_N_BOUNDS; bound++)
    bounds |= typed->bounds[bound] != NULL;
  if (!cli_open_motor (cli, error))
    return FALSE;
  profile = cli->motor->profile;
  if ((name != NULL && !sb_profile_set (&profile, "name", name, error)) ||
      (changes && !sb_profile_save (&profile, cli->motor->key, error)) ||
      (bounds && !sb_envelope_save (&cli->motor->envelope, cli->motor->key, error)))
    return FALSE;
  sb_bus_set_profile (cli->bus, cli->motor->handle, &profile);
  show (cli);
  return TRUE;
}

static const GOptionEntry entries[] = {
  CLI_TEXT ("name", &name, N_ ("What to call the motor"), N_ ("NAME")),
  { 0 },
};

const CliCommand cli_profile_command = {
  "profile",
  "--bus BUS --id N",
  N_ ("Show or store a motor’s name, series, gear ratio and safety envelope"),
  N_ ("What is given is remembered for the window and for every command; an empty value unsets "
      "it.\nWith any other command, these options hold for that run only."),
  CLI_MOTOR | CLI_ENVELOPE,
  entries,
  .run = run,
};
