#include "app/cli/commands.h"
#include "app/core/inventory/joint.h"
#include "app/core/operations/mend-profile.h"
#include "app/core/operations/save-profile.h"
#include "app/core/operations/set-profile.h"

static char *name;
static gboolean resets;
static gboolean adopts;
static gboolean is_same_unit;
static gboolean is_new_unit;

static void
add_torque_constant (CliTable *table, const SbMotor *motor)
{
  double output_nm_per_a = sb_motor_get_output_nm_per_a (motor);
  g_autofree char *value = g_strdup_printf ("%g N·m/A", motor->profile.torque_constant);
  g_autofree char *note =
      isnan (output_nm_per_a)
          ? g_strdup (_ ("unused: this motor reports no iq"))
          : g_strdup_printf (_ ("at the rotor; %g N·m/A at the output shaft"), output_nm_per_a);

  if (motor->profile.torque_constant > 0)
    cli_table_add (table, _ ("Torque constant"), value, note, NULL);
  else
    cli_table_add (table, _ ("Torque constant"), _ ("not set"), NULL);
}

static void
show (Cli *cli)
{
  const SbMotor *motor = cli->motor;
  SbScales scales = sb_motor_get_scales (motor);
  const char *series = sb_series_get_name (sb_motor_get_series (motor));
  g_autoptr (CliTable) table = cli_table_new ();
  g_autofree char *ratio = g_strdup_printf ("%g", sb_motor_get_gear_ratio (motor));
  g_autofree char *offer =
      g_strdup_printf (_ ("the model’s name suggests %g"), motor->identity.ratio);
  g_autofree char *bits = g_strdup_printf ("%u", scales.encoder_bits);
  g_autofree char *path = sb_joint_get_path (motor->key);
  JsonObject *envelope;

  cli_introduce_motor (cli);
  if (motor->dialect.protocol->series != NULL)
    cli_table_add (table, _ ("Series"), series != NULL ? series : _ ("unknown"),
                   scales.current_assumed ? _ ("the current scale is assumed") : "", NULL);
  cli_table_add (table, _ ("Gear ratio"), ratio,
                 motor->profile.ratio > 0    ? ""
                 : motor->identity.ratio > 0 ? offer
                                             : _ ("not set"),
                 NULL);
  cli_table_add (table, _ ("Encoder bits"), bits, scales.encoder_assumed ? _ ("assumed") : "",
                 NULL);
  add_torque_constant (table, motor);
  envelope = cli_json_add_object (cli->json, "envelope");
  for (SbBound bound = 0; bound < SB_N_BOUNDS; bound++)
    {
      g_autofree char *key = g_strdelimit (g_strdup (sb_bound_get_name (bound)), "-", '_');
      g_autofree char *text = cli_describe_bound (motor, bound);

      cli_json_set_number (envelope, key, sb_motor_get_bound (motor, bound));
      cli_table_add (table, sb_bound_get_name (bound), text, NULL);
    }
  cli_json_set_text (cli->json, "file", sb_joint_exists (motor->key) ? path : NULL);
  cli_print_table (cli, table);
}

static gboolean
mend (Cli *cli, GError **error)
{
  g_autoptr (SbOperation) operation = sb_mend_profile_operation_new (cli->motor->handle, adopts);

  return cli_run (cli, operation, NULL, error);
}

static gboolean
save (Cli *cli, const SbMotor *changed, GError **error)
{
  g_autoptr (SbOperation) saving = sb_save_profile_operation_new (cli->motor, changed);
  g_autoptr (SbOperation) setting = sb_set_profile_operation_new (changed);

  if (!cli_run_on_files (cli, saving, error) || !cli_run_to_end (cli, setting, error))
    return FALSE;
  cli->motor = sb_source_get_motor (SB_SOURCE (cli->source), changed->handle);
  return TRUE;
}

static gboolean
change (const Cli *cli, SbMotor *motor, GError **error)
{
  return cli_override_motor (cli, motor, error) &&
         (name == NULL || sb_profile_set (&motor->profile, "name", name, error));
}

static gboolean
run (Cli *cli, GError **error)
{
  SbMotor changed;

  if ((resets && adopts) || (is_same_unit && is_new_unit))
    return SB_REFUSE (error, _ ("Give either %s or %s."),
                      resets && adopts ? "--reset" : "--same-unit",
                      resets && adopts ? "--adopt" : "--new-unit");
  cli->keeps_profile = TRUE;
  cli->claim.kind = is_same_unit ? SB_CLAIM_SAME : is_new_unit ? SB_CLAIM_NEW : SB_CLAIM_NONE;
  if (!cli_open_motor (cli, error))
    return FALSE;
  /* A mistake in the options must not cost the old profile. */
  changed = *cli->motor;
  changed.profile = (SbProfile){ 0 };
  changed.envelope = sb_envelope_get_default (changed.dialect.protocol);
  changed.key[0] = '\0';
  if ((resets && !change (cli, &changed, error)) || ((resets || adopts) && !mend (cli, error)))
    return FALSE;
  if (!sb_motor_check_profile (cli->motor, NULL))
    return SB_REFUSE (error, "%s (%s)", cli->motor->profile_trouble,
                      cli->motor->offered_key[0] != '\0' ? "--adopt, --reset" : "--reset");

  changed = *cli->motor;
  if (!change (cli, &changed, error) ||
      ((name != NULL || cli_has_overrides (cli)) && !save (cli, &changed, error)))
    return FALSE;
  show (cli);
  return TRUE;
}

static const GOptionEntry entries[] = {
  CLI_TEXT ("name", &name, N_ ("What to call the motor"), N_ ("NAME")),
  CLI_FLAG ("reset", &resets, N_ ("Set the stored profile aside, and start from the defaults")),
  CLI_FLAG ("adopt",
            &adopts,
            N_ ("Adopt the profile stored for this ID on an adapter that is no longer connected")),
  CLI_FLAG ("same-unit",
            &is_same_unit,
            N_ ("This is the same unit as before, although it was not recognised")),
  CLI_FLAG ("new-unit",
            &is_new_unit,
            N_ ("This is a different unit, although it looks like the previous one")),
  { 0 },
};

const CliCommand cli_profile_command = {
  "profile",
  "--bus BUS --id N",
  N_ ("Show or store a motor’s name, series, gear ratio, torque constant and safety envelope"),
  N_ ("The values are remembered for the window and for every command; an empty value unsets "
      "one.\nWith any other command, these options apply to that run only."),
  CLI_MOTOR | CLI_ENVELOPE,
  entries,
  .run = run,
};
