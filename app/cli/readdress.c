#include "app/core/procedures/readdress.h"
#include "app/cli/commands.h"

static char *id_text;
static char *rate_text;
static char *wait_text;
static gboolean replaces_profile;

static gboolean
run (Cli *cli, GError **error)
{
  double id = 0;
  double bitrate = 0;
  double patience_s = SB_POWER_CYCLE_PATIENCE_S;
  SbReaddressOptions options;

  if (id_text == NULL && rate_text == NULL)
    return SB_REFUSE (error, _ ("Give --new-id, --new-rate or both."));
  if (!cli_parse_number ("--new-id", id_text, sb_protocols_get_ids (NULL).min,
                         sb_protocols_get_ids (NULL).max, &id, error) ||
      !cli_parse_number ("--new-rate", rate_text, 1, 1e8, &bitrate, error) ||
      !cli_parse_number ("--wait", wait_text, 0.1, 3600, &patience_s, error))
    return FALSE;
  options = (SbReaddressOptions){ (guint) id, (guint) bitrate,
                                  (gint64) (patience_s * G_USEC_PER_SEC), replaces_profile };
  if (options.id != id || options.bitrate != bitrate)
    return SB_REFUSE (error, _ ("%s takes a whole number."),
                      options.id != id ? "--new-id" : "--new-rate");
  return cli_open_motor (cli, error) &&
         cli_run_wizard (cli, sb_readdress_wizard_new (cli->motor->handle, &options), FALSE, error);
}

static const GOptionEntry entries[] = {
  CLI_TEXT ("new-id", &id_text, N_ ("From {min-id} to {max-id}"), "N"),
  CLI_TEXT ("new-rate", &rate_text, N_ ("In bit/s: {rates}"), N_ ("RATE")),
  CLI_TEXT ("wait", &wait_text, N_ ("How long to wait for the power cycle (default: 120)"), "S"),
  CLI_FLAG ("replace-profile",
            &replaces_profile,
            N_ ("Keep the motor’s profile even if one is stored for the new ID")),
  { 0 },
};

const CliCommand cli_readdress_command = {
  "readdress",
  "--bus BUS --id N --new-id N|--new-rate RATE",
  N_ ("Change a motor’s ID or bit rate, and find it again"),
  N_ ("For {readdressing}. The motor keeps its profile, unless one is stored for the new "
      "ID."),
  CLI_MOTOR | CLI_YES,
  entries,
  .run = run,
};
