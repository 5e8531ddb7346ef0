/* The way into and out of every motion. */
#include "app/cli/commands.h"
#include "app/core/operations/motion.h"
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

gboolean
cli_confirm_motion (Cli *cli, SbOperation *operation, GError **error)
{
  g_autofree char *motor = cli_describe_motor (cli);

  cli_log ("%s: %s", motor, sb_motion_operation_get_plan (SB_MOTION_OPERATION (operation)));
  log_bounds (cli->motor);
  if (!cli_confirm (cli, _ ("Move the motor?"), error))
    return FALSE;
  cli_log_events (cli);
  return TRUE;
}

static void
log_status (SbOperation *operation)
{
  cli_end_progress ();
  if (sb_operation_get_status (operation) != NULL)
    cli_log ("%s", sb_operation_get_status (operation));
}

gboolean
cli_run_motion (Cli *cli, SbOperation *operation, CliAnswer answer, GError **error)
{
  gboolean done;

  sb_motion_operation_set_arms (SB_MOTION_OPERATION (operation));
  g_signal_connect (operation, "notify::status", G_CALLBACK (log_status), NULL);
  cli_follow_progress (operation);
  done = cli_run (cli, operation, answer, error);
  cli_end_progress ();
  cli->failed |= sb_motion_operation_owes_setting (SB_MOTION_OPERATION (operation));
  return done;
}
