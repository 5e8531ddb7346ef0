#include "app/core/operations/position.h"
#include "app/cli/commands.h"
#include "app/core/safety/travel.h"

static char *near_text;
static gboolean as_read;

static gboolean
run (Cli *cli, GError **error)
{
  double near_deg = NAN;
  double ratio;
  double angle_deg;
  gboolean is_known;
  g_autoptr (SbOperation) operation = NULL;

  if (near_text != NULL && as_read)
    return SB_REFUSE (error, _ ("Give either --near or --as-read."));
  if (!cli_parse_number ("--near", near_text, -1e7, 1e7, &near_deg, error) ||
      !cli_open_motor (cli, error))
    return FALSE;
  operation =
      sb_position_operation_new (cli->motor->handle, near_text != NULL || as_read, near_deg);
  if (!cli_run (cli, operation, NULL, error))
    return FALSE;

  ratio = sb_motor_get_ratio (cli->motor);
  angle_deg = sb_position_operation_get_angle_deg (SB_POSITION_OPERATION (operation));
  is_known = !sb_motor_lacks_position (cli->motor) && !isnan (angle_deg);
  cli_introduce_motor (cli);
  json_object_set_boolean_member (cli->json, "known", is_known);
  cli_json_set_number (cli->json, "position_deg", is_known ? angle_deg : NAN);
  cli_json_set_number (cli->json, "drive_position_deg",
                       angle_deg - cli->motor->device.carried_deg / ratio);
  if (is_known)
    cli_print (cli, _ ("The joint is at %.2f°."), angle_deg);
  else if (isnan (angle_deg))
    cli_print (cli, _ ("The motor does not report its angle."));
  else
    cli_print (
        cli,
        _ ("The position is unknown. The drive reads %.2f°, which may be off by any multiple "
           "of %.4g°. Look at the joint, and give its angle with --near."),
        angle_deg, sb_motor_get_turn_deg (cli->motor) / ratio);
  return TRUE;
}

static const GOptionEntry entries[] = {
  CLI_TEXT ("near", &near_text, N_ ("Confirm that the joint is at about this angle"), "DEG"),
  CLI_FLAG ("as-read", &as_read, N_ ("Confirm that the joint is where the drive reads")),
  { 0 },
};

const CliCommand cli_position_command = {
  "position",
  "--bus BUS --id N [--near DEG]",
  N_ ("Show whether a joint’s position is known, or confirm it"),
  N_ ("A drive forgets its whole turns when it restarts. Your angle only chooses the turn; the "
      "encoder gives the rest.\nOnly reads are sent."),
  CLI_MOTOR,
  entries,
  .run = run,
};
