/* The way into and out of every motion. */
#include "app/cli/commands.h"

char *
cli_describe_bound (const SbMotor *motor, SbBound bound)
{
  double value = sb_envelope_get (&motor->envelope, bound, sb_motor_get_ratio (motor));

  return isnan (value) ? g_strdup (_ ("none"))
                       : g_strdup_printf ("%.6g %s", value, sb_bound_get_unit (bound));
}

gboolean
cli_arm (Cli *cli, const SbMove *move, const char *ending, GError **error)
{
  g_autofree char *motor = cli_describe_motor (cli);
  g_autofree char *text = sb_move_describe (move, cli->motor);
  g_autoptr (GString) bounds = g_string_new (NULL);

  for (SbBound bound = 0; bound < SB_N_BOUNDS; bound++)
    {
      g_autofree char *value = cli_describe_bound (cli->motor, bound);

      g_string_append_printf (bounds, "%s%s %s", bound > 0 ? ", " : "", sb_bound_get_name (bound),
                              value);
    }
  cli_say ("%s: %s %s", motor, text, ending);
  cli_say (_ ("Safety envelope: %s."), bounds->str);
  if (!cli_confirm (cli, _ ("Move the motor?"), error))
    return FALSE;
  cli_say_events (cli);
  return sb_drive_arm (cli->bus, cli->motor->handle, error);
}

gboolean
cli_disarm (Cli *cli, GError **error)
{
  if (sb_drive_finish (cli->bus))
    {
      /* The motor has moved, so this was no refusal before anything was changed. */
      if (g_error_matches (*error, SB_ERROR, SB_ERROR_REFUSED))
        (*error)->code = SB_ERROR_FAILED;
      return TRUE;
    }
  if (*error != NULL)
    cli_say ("%s", (*error)->message);
  g_clear_error (error);
  g_set_error_literal (error, SB_ERROR, SB_ERROR_FAILED,
                       _ ("The stop is not confirmed. Cut the motor’s power."));
  return FALSE;
}
