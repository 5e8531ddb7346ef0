#include "app/core/operations/move.h"
#include "app/cli/commands.h"

static char *targets[SB_N_MODES];
static gboolean home;
static gboolean home_shortest;
static gboolean reverse;
static char *cap_text;
static char *duration_text;

static gboolean
parse_motion (SbMotion *motion, GError **error)
{
  guint n_modes = home + home_shortest;

  *motion = (SbMotion){ home ? SB_MODE_HOME : SB_MODE_HOME_SHORTEST, .reverse = reverse };
  for (SbMode mode = 0; mode < SB_N_MODES; mode++)
    {
      g_autofree char *option = g_strconcat ("--", sb_mode_get_name (mode), NULL);

      if (targets[mode] == NULL)
        continue;
      n_modes++;
      motion->mode = mode;
      if (!cli_parse_number (option, targets[mode], -1e9, 1e9, &motion->target, error))
        return FALSE;
    }
  if (n_modes != 1)
    return SB_REFUSE (error, _ ("Give one of --speed, --torque, --power, --to, --turn, --by, "
                                "--home and --home-shortest."));
  if (reverse && motion->mode != SB_MODE_TURN)
    return SB_REFUSE (error, _ ("--reverse needs --turn. For other targets, use a minus sign."));
  if (cap_text != NULL && motion->mode <= SB_MODE_SPEED)
    return SB_REFUSE (
        error, _ ("--cap is the speed of a position move. Use --max-speed to limit other moves."));
  return cli_parse_number ("--cap", cap_text, 1e-4, 1e6, &motion->cap_dps, error);
}

static void
report (Cli *cli, SbMoveOperation *operation)
{
  const SbMove *move = sb_move_operation_get_move (operation);
  double ratio = sb_motor_get_ratio (cli->motor);
  double target_deg = move->channel == SB_CHANNEL_ANGLE ? move->target / ratio : NAN;
  double angle_deg = sb_move_operation_get_angle_deg (operation);

  cli_introduce_motor (cli);
  cli_json_set_text (cli->json, "mode", sb_mode_get_name (move->motion.mode));
  cli_json_set_number (cli->json, "from_deg", move->from.angle_deg / ratio);
  cli_json_set_number (cli->json, "target_deg", target_deg);
  cli_json_set_number (cli->json, "position_deg", angle_deg);
  if (!isnan (angle_deg))
    cli_print (cli, _ ("Stopped at %.2f°."), angle_deg);
  if (duration_text != NULL && fabs (target_deg - angle_deg) > 1)
    cli_log (_ ("The time ran out before it reached %.2f°."), target_deg);
}

static gboolean
run (Cli *cli, GError **error)
{
  g_autoptr (SbOperation) operation = NULL;
  double duration_s = 0;
  SbMotion motion;

  if (!parse_motion (&motion, error) ||
      !cli_parse_number ("--for", duration_text, 0.001, 1e7, &duration_s, error) ||
      !cli_open_motor (cli, error))
    return FALSE;
  operation = sb_move_operation_new (cli->motor->handle, &motion, duration_s);
  if (!cli_run_motion (cli, operation, cli_confirm_motion, error))
    return FALSE;
  report (cli, SB_MOVE_OPERATION (operation));
  return TRUE;
}

static const GOptionEntry entries[] = {
  CLI_TEXT ("speed", &targets[SB_MODE_SPEED], N_ ("Turn at this speed"), "DPS"),
  CLI_TEXT ("torque", &targets[SB_MODE_TORQUE], N_ ("Apply this iq"), "A"),
  CLI_TEXT ("power",
            &targets[SB_MODE_POWER],
            N_ ("Apply this open-loop output, in the drive’s raw units"),
            "N"),
  CLI_TEXT ("to", &targets[SB_MODE_TO], N_ ("Move to this multi-turn angle"), "DEG"),
  CLI_TEXT ("by", &targets[SB_MODE_BY], N_ ("Move by this angle"), "DEG"),
  CLI_TEXT ("turn",
            &targets[SB_MODE_TURN],
            N_ ("Turn forwards to this angle within one turn"),
            "DEG"),
  CLI_FLAG ("reverse", &reverse, N_ ("With --turn: go backwards")),
  CLI_FLAG ("home", &home, N_ ("Return to the multi-turn origin ({homing})")),
  CLI_FLAG ("home-shortest",
            &home_shortest,
            N_ ("Return to the origin within half a turn ({homing})")),
  CLI_TEXT ("cap",
            &cap_text,
            N_ ("The speed of a position move (default: half of the envelope’s)"),
            "DPS"),
  CLI_TEXT ("for", &duration_text, N_ ("Stop after this many seconds"), "S"),
  { 0 },
};

const CliCommand cli_move_command = {
  "move",
  "--bus BUS --id N --speed DPS|--to DEG|…",
  N_ ("Move a motor within its safety envelope"),
  N_ ("The motor is stopped when this command ends, however it ends, and may then drop its "
      "load.\n\n  servobench-cli move --bus sim:can --id 4 --by 90"),
  CLI_MOTOR | CLI_ENVELOPE | CLI_YES,
  entries,
  .run = run,
};
