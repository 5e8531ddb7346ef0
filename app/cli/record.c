#include "app/cli/commands.h"

#define CHECK_PERIOD_MS 250

static char *duration_text;
static char *rate_text;
static gboolean phases;
static gboolean listens;

static gboolean
parse_options (double *duration_s, double *rate_hz, GError **error)
{
  if (duration_text == NULL)
    return SB_REFUSE (error, _ ("The duration is missing. Give it in seconds with --for."));
  if (listens && (rate_text != NULL || phases))
    return SB_REFUSE (error, _ ("With --listen the other controller decides what is read, so "
                                "--rate and --phases do not apply."));
  *rate_hz = 100;
  if (rate_text != NULL && g_ascii_strcasecmp (rate_text, "max") == 0)
    *rate_hz = SB_RATE_MAX;
  else if (!cli_parse_number ("--rate", rate_text, 0.01, 100000, rate_hz, error))
    return FALSE;
  return cli_parse_number ("--for", duration_text, 0.01, 1e7, duration_s, error);
}

/* A signal ends it early, and the file is then as good as any. */
static void
record (Cli *cli, double duration_s)
{
  gint64 end_us = g_get_monotonic_time () + (gint64) (duration_s * G_USEC_PER_SEC);
  g_autofree char *trouble = NULL;

  cli_log_events (cli);
  while (cli_wait (cli, end_us, CHECK_PERIOD_MS))
    if (trouble == NULL &&
        (trouble = sb_workbench_describe_recording_trouble (cli->workbench)) != NULL)
      cli_log ("%s", trouble);
}

static void
mention_missing (const Cli *cli, const SbScan *scan)
{
  SbIdSet missing = cli->typed.ids != NULL ? cli->scan_options.ids : (SbIdSet){ 0 };

  for (guint i = 0; i < scan->motors->len; i++)
    sb_id_set_remove (&missing, cli_get_found (cli, scan, i)->id);
  if (!sb_id_set_is_empty (missing))
    cli_log (_ ("Not all of IDs %s have a supported motor; recording those that do."),
             cli->typed.ids);
}

static gboolean
begin_session (Cli *cli, GError **error)
{
  return sb_workbench_record (cli->workbench, cli->typed.output,
                              cli->typed.force ? SB_FILE_REPLACE : SB_FILE_NEW, error);
}

/* With no motor there is no file. */
static gboolean
begin_polling (Cli *cli, double rate_hz, GError **error)
{
  const SbScan *scan = cli_open_bus (cli, error) ? cli_scan (cli, NULL, error) : NULL;

  if (scan == NULL || !cli_check_found (cli, scan, error))
    return FALSE;
  mention_missing (cli, scan);
  if (!begin_session (cli, error))
    return FALSE;
  sb_connection_set_polling (SB_CONNECTION (cli->source), &(SbPolling){ rate_hz, phases });
  return TRUE;
}

static gboolean
run (Cli *cli, GError **error)
{
  double duration_s = 0;
  double rate_hz = 0;
  gboolean whole;

  if (!parse_options (&duration_s, &rate_hz, error) || !cli_check_output (cli, error))
    return FALSE;
  if (listens ? !begin_session (cli, error) || !cli_listen (cli, error)
              : !begin_polling (cli, rate_hz, error))
    return FALSE;

  record (cli, duration_s);
  whole = cli_close (cli, error);
  if (!cli_summarise (cli, cli->typed.output, whole ? error : NULL) || !whole)
    return FALSE;
  if (sb_source_count_handles (SB_SOURCE (cli->source)) == 0)
    cli_log (_ ("No motor was heard. Motors reply only when their controller asks; also check the "
                "bit rate."));
  if (sb_live_source_get_stats (cli->source).linked)
    return TRUE;
  g_set_error_literal (
      error, SB_ERROR, SB_ERROR_LINK_LOST,
      _ ("The link was lost and did not come back. The file holds everything up to that point."));
  return FALSE;
}

static const GOptionEntry entries[] = {
  CLI_TEXT ("for", &duration_text, N_ ("How many seconds to record"), "S"),
  CLI_TEXT ("rate",
            &rate_text,
            N_ ("Samples per second for each motor, or “max” (default: 100)"),
            "HZ"),
  CLI_FLAG ("phases", &phases, N_ ("Read the phase currents too")),
  CLI_FLAG ("listen",
            &listens,
            N_ ("Send nothing, and record the traffic between another controller and the motors")),
  { 0 },
};

const CliCommand cli_record_command = {
  "record",
  "--bus BUS --for S -o FILE",
  N_ ("Record the motors on a bus to a session file"),
  N_ ("Only reads are sent. The file is SQLite, with a view named samples. Ctrl+C ends it early."),
  CLI_BUS | CLI_ID | CLI_IDS | CLI_SCALES | CLI_OUTPUT,
  entries,
  .run = run,
};
