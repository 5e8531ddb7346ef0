#include "app/core/operations/import.h"
#include "app/cli/commands.h"

static void
report_skipped (Cli *cli, const SbImportResult *result)
{
  g_auto (GStrv) sentences = sb_import_result_describe (result);
  JsonObject *reasons;
  gint64 n_skipped = 0;

  cli_json_set_text (cli->json, "format", result->log.format->name);
  reasons = cli_json_add_object (cli->json, "skipped_by_reason");
  for (SbLineKind kind = SB_LINE_HEADER; kind < SB_N_LINE_KINDS; kind++)
    {
      json_object_set_int_member (reasons, sb_line_kind_get_name (kind),
                                  (gint64) result->log.n_lines[kind]);
      n_skipped += (gint64) result->log.n_lines[kind];
    }
  json_object_set_int_member (cli->json, "skipped", n_skipped);
  json_object_set_int_member (cli->json, "stray_bytes", (gint64) result->log.n_stray_bytes);
  for (char **sentence = sentences; *sentence != NULL; sentence++)
    cli_log ("%s", *sentence);
}

static gboolean
run (Cli *cli, GError **error)
{
  SbImportOptions options = { .mode = cli->typed.force ? SB_FILE_REPLACE : SB_FILE_NEW };
  g_autoptr (GError) cause = NULL;
  g_autoptr (SbOperation) operation = NULL;
  const SbImportResult *result;

  if (!cli_check_output (cli, error) || !cli_parse_scan_options (cli, error) ||
      !cli_override_profile (cli, &options.overrides, error))
    return FALSE;
  options.protocol = cli->scan_options.protocol;
  operation = sb_import_operation_new (cli->typed.arguments[0], cli->typed.output, &options);
  cli_run_on_files (cli, operation, &cause);
  result = sb_import_operation_get_result (SB_IMPORT_OPERATION (operation));
  if (!sb_id_set_is_empty (result->doubtful))
    {
      g_autofree char *names = sb_protocols_describe (sb_protocol_has_kin);

      return SB_REFUSE (error, _ ("%s Name it with --protocol %s."), cause->message, names);
    }
  if (cause != NULL)
    {
      g_propagate_error (error, g_steal_pointer (&cause));
      return FALSE;
    }
  report_skipped (cli, result);
  return cli_summarise (cli, cli->typed.output, error);
}

const CliCommand cli_import_command = {
  "import",
  "LOG -o FILE",
  N_ ("Convert another program’s log to a session"),
  N_ ("Reads candump’s log and screen formats, Vector ASC, PEAK TRC, SavvyCAN CSV and hex dumps of "
      "RS485. The format is detected from the content."),
  CLI_PROTOCOL | CLI_SCALES | CLI_OUTPUT,
  NULL,
  1,
  1,
  run,
};
