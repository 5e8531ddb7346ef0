#include "app/cli/commands.h"

#define CHECK_PERIOD_US 250000

static char *duration_text;
static char *rate_text;
static gboolean phases;
static gboolean listens;

static gboolean
parse_options (double *duration_s, double *rate_hz, GError **error)
{
  if (duration_text == NULL)
    return SB_REFUSE (error, _ ("The length is missing. Give it in seconds with --for."));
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
  gint64 end_us = sb_bus_now_us (cli->bus) + (gint64) (duration_s * G_USEC_PER_SEC);
  gboolean troubled = FALSE;
  gint64 left_us;

  while ((left_us = end_us - sb_bus_now_us (cli->bus)) > 0 &&
         sb_bus_run (cli->bus, MIN (left_us, CHECK_PERIOD_US), NULL))
    {
      g_autofree char *trouble = troubled ? NULL : sb_recorder_describe_trouble (cli->recorder);

      if (trouble != NULL)
        cli_log ("%s", trouble);
      troubled |= trouble != NULL;
    }
}

static void
mention_missing (const Cli *cli, const SbScan *scan)
{
  SbIdSet missing = cli->typed.ids != NULL ? cli->scan_options.ids : (SbIdSet){ 0 };

  for (guint i = 0; i < scan->motors->len; i++)
    sb_id_set_remove (&missing,
                      sb_bus_get_motor (cli->bus, g_array_index (scan->motors, guint, i))->id);
  if (!sb_id_set_is_empty (missing))
    cli_log (_ ("Not all of IDs %s have a supported motor; recording those that do."),
             cli->typed.ids);
}

static gboolean
find_motors (Cli *cli, GError **error)
{
  g_autoptr (SbScan) scan = cli_open_bus (cli, error) ? cli_scan (cli, error) : NULL;

  if (scan == NULL || !cli_check_found (cli, scan, error))
    return FALSE;
  mention_missing (cli, scan);
  return TRUE;
}

static gboolean
run (Cli *cli, GError **error)
{
  double duration_s = 0;
  double rate_hz = 0;
  gboolean whole;

  if (!parse_options (&duration_s, &rate_hz, error) || !cli_check_output (cli, error) ||
      !(listens ? cli_listen : find_motors) (cli, error))
    return FALSE;
  cli->recorder = sb_recorder_open (cli->bus, cli->typed.output,
                                    cli->typed.force ? SB_FILE_REPLACE : SB_FILE_NEW, error);
  if (cli->recorder == NULL)
    return FALSE;

  cli_log_events (cli);
  sb_bus_set_reads_phases (cli->bus, phases);
  sb_bus_set_rate (cli->bus, rate_hz);
  record (cli, duration_s);
  whole = cli_close_recorder (cli, error);
  if (!cli_summarise (cli, cli->typed.output, whole ? error : NULL) || !whole)
    return FALSE;
  if (sb_bus_count_motors (cli->bus) == 0)
    cli_log (_ (
        "No motor was heard. One speaks only when its controller asks; also check the bit rate."));
  if (sb_bus_get_stats (cli->bus).linked)
    return TRUE;
  g_set_error_literal (
      error, SB_ERROR, SB_ERROR_LINK_LOST,
      _ ("The link was lost and did not come back. The file holds all that came before."));
  return FALSE;
}

static const GOptionEntry entries[] = {
  CLI_TEXT ("for", &duration_text, N_ ("How many seconds to record"), "S"),
  CLI_TEXT ("rate",
            &rate_text,
            N_ ("Samples a second for each motor, or “max”; 100 unless given"),
            "HZ"),
  CLI_FLAG ("phases", &phases, N_ ("Read the phase currents too")),
  CLI_FLAG ("listen",
            &listens,
            N_ ("Send nothing at all, and record what another controller asks the motors")),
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
