#include "app/core/bus/trace.h"
#include "app/cli/commands.h"
#include "app/core/session/session.h"

#define FLUSH_PERIOD_MS 50

static char *duration_text;
static char *phrases;

typedef struct
{
  SbTrace *trace;
  SbTraceFilter *filter;
  GString *line;
} Printer;

/* The last of its trace. */
static void
print_frame (const Printer *self)
{
  g_string_truncate (self->line, 0);
  sb_trace_append_line (self->trace, sb_trace_get_end (self->trace) - 1, self->line);
  if (sb_trace_filter_accepts (self->filter, self->line->str))
    puts (self->line->str);
}

static gboolean
trace_bus (Cli *cli, Printer *printer, GError **error)
{
  double duration_s = 1e9;
  gint64 end_us;

  if (!cli_parse_number ("--for", duration_text, 0.01, 1e9, &duration_s, error) ||
      !cli_listen (cli, error))
    return FALSE;
  printer->trace = sb_source_get_trace (SB_SOURCE (cli->source));
  end_us = g_get_monotonic_time () + (gint64) (duration_s * G_USEC_PER_SEC);
  g_signal_connect_swapped (cli->source, "frame", G_CALLBACK (print_frame), printer);
  while (fflush (stdout) == 0 && cli_wait (cli, end_us, FLUSH_PERIOD_MS))
    continue;
  return cli_close (cli, error);
}

static SbTrace *
start_trace (const SbSession *session, SbMedium medium)
{
  SbTrace *trace = sb_trace_new (medium, 0);

  for (guint i = 0; i < session->motors->len; i++)
    {
      const SbSessionMotor *entry = &g_array_index (session->motors, SbSessionMotor, i);

      if (entry->motor.dialect.protocol->medium == medium)
        sb_trace_introduce (trace, entry->bus_number, &entry->motor);
    }
  return trace;
}

static gboolean
trace_file (const char *path, Printer *printer, GError **error)
{
  g_autoptr (SbSession) session = sb_session_open (path, FALSE, error);
  g_autoptr (sqlite3_stmt) row =
      session != NULL
          ? sb_schema_prepare (session->db, "SELECT * FROM frames ORDER BY time_us", error)
          : NULL;
  g_autoptr (SbTrace) can = NULL;
  g_autoptr (SbTrace) rs485 = NULL;

  if (row == NULL)
    return FALSE;
  can = start_trace (session, SB_MEDIUM_CAN);
  rs485 = start_trace (session, SB_MEDIUM_RS485);
  while (!ferror (stdout) && sqlite3_step (row) == SQLITE_ROW)
    {
      SbFrame frame = sb_session_get_frame (row);

      printer->trace = sb_session_get_frame_medium (row) == SB_MEDIUM_CAN ? can : rs485;
      sb_trace_add (printer->trace, &frame);
      print_frame (printer);
    }
  return sb_schema_finish (row, error);
}

static gboolean
run (Cli *cli, GError **error)
{
  g_autofree char *valid = g_utf8_make_valid (phrases != NULL ? phrases : "", -1);
  g_autoptr (SbTraceFilter) filter = sb_trace_filter_new (valid);
  g_autoptr (GString) line = g_string_new (NULL);
  Printer printer = { NULL, filter, line };
  const char *path = cli->typed.arguments[0];

  if ((path == NULL) == (cli->typed.bus == NULL))
    return SB_REFUSE (error, _ ("Give either a session file or --bus."));
  if (cli->typed.json)
    return SB_REFUSE (error, _ ("A trace is lines of text. For scripts, use “export”."));
  return path != NULL ? trace_file (path, &printer, error) : trace_bus (cli, &printer, error);
}

static const GOptionEntry entries[] = {
  CLI_TEXT ("for", &duration_text, N_ ("Stop after this many seconds"), "S"),
  CLI_TEXT ("filter",
            &phrases,
            N_ ("Only the lines with all of these, such as “motor 1, !read”"),
            N_ ("PHRASES")),
  { 0 },
};

const CliCommand cli_trace_command = {
  "trace",
  "--bus BUS|FILE",
  N_ ("Print every frame of a bus or a session, with its meaning"),
  N_ ("On a bus it only listens, and sends nothing."),
  CLI_BUS,
  entries,
  0,
  1,
  run,
};
