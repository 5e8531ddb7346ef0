#include "app/core/operations/report.h"
#include "app/cli/commands.h"

static GStrv notes;

static gboolean
run (Cli *cli, GError **error)
{
  g_autoptr (SbOperation) operation = sb_report_operation_new (
      cli->typed.arguments[0], cli->typed.output, (const char *const *) notes, cli->typed.force);

  if (!cli_check_output (cli, error) || !cli_run_on_files (cli, operation, error))
    return FALSE;
  cli_json_set_text (cli->json, "file", cli->typed.output);
  cli_print (cli, _ ("The report is in %s."), cli->typed.output);
  return TRUE;
}

static const GOptionEntry entries[] = {
  { "note", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &notes,
    N_ ("Add this note to the report; may be repeated"), N_ ("TEXT") },
  { 0 },
};

const CliCommand cli_report_command = {
  "report",
  "FILE -o OUT.html",
  N_ ("Write a printable commissioning report of a session"),
  N_ ("Pass the same --session FILE to each commissioning command, and then to this one. The "
      "session is only read."),
  CLI_OUTPUT,
  entries,
  1,
  1,
  run,
};
