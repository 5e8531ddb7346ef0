/* The way into and out of every motion. */
#include "app/cli/commands.h"
#include "app/core/safety/travel.h"

char *
cli_describe_bound (const SbMotor *motor, SbBound bound)
{
  double value = sb_motor_get_bound (motor, bound);

  return isnan (value) ? g_strdup (_ ("none"))
                       : g_strdup_printf ("%.6g %s", value, sb_bound_get_unit (bound));
}

static void
log_bounds (const SbMotor *motor)
{
  g_autoptr (GString) bounds = g_string_new (NULL);
  g_autofree char *limits = sb_motor_describe_limits (motor);

  for (SbBound bound = 0; bound < SB_N_BOUNDS; bound++)
    {
      g_autofree char *value = cli_describe_bound (motor, bound);

      g_string_append_printf (bounds, "%s%s %s", bound > 0 ? ", " : "", sb_bound_get_name (bound),
                              value);
    }
  cli_log (_ ("Safety envelope: %s."), bounds->str);
  if (limits != NULL)
    cli_log ("%s", limits);
}

static gboolean
ask (Cli *cli, const char *plan, GError **error)
{
  g_autofree char *motor = cli_describe_motor (cli);

  cli_log ("%s: %s", motor, plan);
  log_bounds (cli->motor);
  if (!cli_confirm (cli, _ ("Move the motor?"), error))
    return FALSE;
  cli_log_events (cli);
  return TRUE;
}

gboolean
cli_arm (Cli *cli, const SbMove *move, const char *ending, GError **error)
{
  g_autofree char *text = sb_move_describe (move, cli->motor);
  g_autofree char *plan = g_strjoin (" ", text, ending, NULL);
  guint handle = cli->motor->handle;
  SbMove fresh;

  return ask (cli, plan, error) &&
         sb_control_preview (cli->bus, handle, &move->motion, &fresh, error) &&
         sb_move_check_same (&fresh, move, cli->motor, error) &&
         sb_control_arm (cli->bus, handle, error);
}

gboolean
cli_arm_for (Cli *cli, const char *plan, GError **error)
{
  return ask (cli, plan, error) && sb_control_arm (cli->bus, cli->motor->handle, error);
}

gboolean
cli_disarm (Cli *cli, GError **error)
{
  gboolean is_cut_off = !sb_bus_get_stats (cli->bus).linked && cli->motor->device.driven;

  if (is_cut_off)
    cli_log (_ ("Waiting %d s for the link, to stop the motor."), SB_LINK_PATIENCE_S);
  if (sb_control_finish (cli->bus))
    {
      /* The motor has moved, so this was no refusal before anything was changed. */
      if (g_error_matches (*error, SB_ERROR, SB_ERROR_REFUSED))
        (*error)->code = SB_ERROR_FAILED;
      if (is_cut_off)
        cli_log (_ ("Readings now show that the motor has stopped."));
      /* The warning has been given. */
      cli->failed |= sb_control_owes_setting (cli->bus, cli->motor->handle);
      return TRUE;
    }

  if (*error != NULL)
    cli_log ("%s", (*error)->message);
  g_clear_error (error);
  g_set_error_literal (error, SB_ERROR, SB_ERROR_FAILED,
                       _ ("The stop is not confirmed. Cut the motor’s power."));
  return FALSE;
}
