#include "app/core/operations/export.h"
#include "app/cli/commands.h"

#define MAX_S ((double) SB_SESSION_MAX_US / G_USEC_PER_SEC)

static char *from_text;
static char *to_text;
static gboolean sweeps;

static gboolean
run (Cli *cli, GError **error)
{
  SbExportOptions options = { .replace = cli->typed.force };
  g_autoptr (SbOperation) operation = NULL;
  double from_s = 0;
  double to_s = MAX_S;
  guint64 n_rows;

  if (!cli_check_output (cli, error) ||
      !sb_export_format_choose (cli->typed.output, &options.format, error) ||
      !cli_parse_scan_options (cli, error) ||
      !cli_parse_number ("--from", from_text, 0, MAX_S, &from_s, error) ||
      !cli_parse_number ("--to", to_text, 0, MAX_S, &to_s, error))
    return FALSE;
  if (sweeps && options.format != SB_EXPORT_CSV)
    return SB_REFUSE (error, _ ("Sweeps are written as CSV. Use a name that ends in .csv."));
  options.format = sweeps ? SB_EXPORT_SWEEPS : options.format;
  options.ids = cli->scan_options.ids;
  options.from_us = llround (from_s * G_USEC_PER_SEC);
  options.to_us = llround (to_s * G_USEC_PER_SEC);
  operation = sb_export_operation_new (cli->typed.arguments[0], cli->typed.output, &options);
  if (!cli_run_on_files (cli, operation, error))
    return FALSE;
  n_rows = sb_export_operation_count_rows (SB_EXPORT_OPERATION (operation));
  if (!sb_export_operation_is_timed (SB_EXPORT_OPERATION (operation)))
    cli_log (_ ("This session has no timestamps, so time_s counts its samples."));
  cli_json_set_text (cli->json, "file", cli->typed.output);
  json_object_set_int_member (cli->json,
                              sweeps                            ? "points"
                              : options.format == SB_EXPORT_CSV ? "samples"
                                                                : "frames",
                              (gint64) n_rows);
  cli_print (cli,
             sweeps                            ? _ ("Points written to %s: %lu.")
             : options.format == SB_EXPORT_CSV ? _ ("Samples written to %s: %lu.")
                                               : _ ("Frames written to %s: %lu."),
             cli->typed.output, (gulong) n_rows);
  return TRUE;
}

static const GOptionEntry entries[] = {
  CLI_TEXT ("from", &from_text, N_ ("Begin this many seconds into the session"), "S"),
  CLI_TEXT ("to", &to_text, N_ ("End this many seconds into it"), "S"),
  CLI_FLAG ("sweeps", &sweeps, N_ ("Write the sweeps’ points instead of the samples")),
  { 0 },
};

const CliCommand cli_export_command = {
  "export",
  "FILE -o OUT.csv|OUT.log|OUT.txt",
  N_ ("Write a session’s samples or frames for other programs"),
  N_ (".csv has the samples, .log is a candump log, and .txt is a hex dump of RS485."),
  CLI_ID | CLI_IDS | CLI_OUTPUT,
  entries,
  1,
  1,
  run,
};
