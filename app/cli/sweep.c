#include "app/core/operations/sweep.h"
#include "app/cli/commands.h"
#include "app/cli/runs.h"
#include "app/core/analysis/sweep-words.h"

static char *loop_name;
static char *size_text;
static char *travel_text;
static char *from_text;
static char *to_text;

static void
set_json (JsonObject *object, const SbRun *run, const SbMotor *motor)
{
  SbFrequencyFigures figures = sb_frequency_response_analyse (&run->response);
  JsonArray *points;

  cli_json_set_text (object, "loop", sb_loop_get_name (run->loop));
  cli_json_set_number (object, "bandwidth_hz", figures.bandwidth_hz);
  json_object_set_boolean_member (object, "bandwidth_doubted", figures.bandwidth_doubted);
  cli_json_set_number (object, "peak_db", figures.peak_db);
  cli_json_set_number (object, "peak_hz", figures.peak_hz);
  cli_json_set_number (object, "gain_margin_db", figures.gain_margin_db);
  cli_json_set_number (object, "phase_margin_deg", figures.phase_margin_deg);
  cli_json_set_number (object, "round_trip_s", run->round_trip_s);
  cli_json_set_number (object, "sample_rate_hz", run->figures.sample_rate_hz);
  cli_json_set_number (object, "duration_s", run->duration_s);
  cli_json_set_gains (object, run, motor);
  points = cli_json_add_array (object, "points");
  for (guint i = 0; i < run->response.n_points; i++)
    {
      const SbFrequencyPoint *point = &run->response.points[i];
      JsonObject *member = cli_json_append_object (points);
      g_autofree char *joined = sb_point_doubts_to_names (point->doubts);
      g_auto (GStrv) names = g_strsplit (joined, ",", -1);

      cli_json_set_number (member, "hz", point->hz);
      cli_json_set_number (member, "gain_db", point->gain_db);
      cli_json_set_number (member, "phase_deg", point->phase_deg);
      cli_json_set_number (member, "size", point->size);
      cli_json_set_texts (member, "doubts", names);
    }
}

static void
print_run (const Cli *cli, const SbRun *run)
{
  g_autoptr (CliTable) points = cli_table_new ();
  g_autoptr (CliTable) figures = cli_table_new ();
  g_autofree char *delay = sb_sweep_describe_delay (run);

  cli_table_add (points, _ ("Frequency"), _ ("Gain"), _ ("Phase"), _ ("Size"), "", NULL);
  for (guint i = 0; i < run->response.n_points; i++)
    {
      const SbFrequencyPoint *point = &run->response.points[i];
      g_autofree char *hz = g_strdup_printf ("%6.2f Hz", point->hz);
      g_autofree char *gain = g_strdup_printf ("%5.1f dB", point->gain_db);
      g_autofree char *phase = g_strdup_printf ("%4.0f°", point->phase_deg);
      g_autofree char *size =
          g_strdup_printf ("%.3g %s", point->size, sb_loop_get_unit (run->loop));
      g_autofree char *doubts = sb_point_doubts_describe (point->doubts);

      cli_table_add (points, hz, gain, phase, size, doubts, NULL);
    }
  for (SbSweepFigure figure = 0; figure < SB_SWEEP_N_FIGURES; figure++)
    {
      g_autofree char *text = sb_sweep_describe_figure (run, figure);

      cli_table_add (figures, sb_sweep_figure_get_label (figure), text, NULL);
    }
  cli_print_table (cli, points);
  cli_print (cli, "%s", "");
  cli_print_table (cli, figures);
  cli_print (cli, "%s", delay);
}

static gboolean
run (Cli *cli, GError **error)
{
  SbSweepOptions options = { 0 };
  g_autoptr (SbOperation) operation = NULL;
  gboolean done;
  const SbRun *sweep;

  if (!cli_parse_test (loop_name, size_text, FALSE, &options.loop, &options.size, error) ||
      !cli_parse_number ("--travel", travel_text, 0.001, 1e9, &options.travel_deg, error) ||
      !cli_parse_number ("--from", from_text, SB_SWEEP_MIN_HZ, SB_SWEEP_MAX_HZ, &options.from_hz,
                         error) ||
      !cli_parse_number ("--to", to_text, SB_SWEEP_MIN_HZ, SB_SWEEP_MAX_HZ, &options.to_hz,
                         error) ||
      !cli_open_motor (cli, error))
    return FALSE;
  operation = sb_sweep_operation_new (cli->motor->handle, &options);
  done = cli_run_motion (cli, operation, cli_confirm_motion, error);
  sweep = sb_sweep_operation_get_run (SB_SWEEP_OPERATION (operation));
  if (sweep->response.n_points == 0)
    return FALSE;
  cli_introduce_motor (cli);
  set_json (cli->json, sweep, cli->motor);
  print_run (cli, sweep);
  return done;
}

static const GOptionEntry entries[] = {
  CLI_TEXT ("loop", &loop_name, N_ ("speed or position"), N_ ("LOOP")),
  CLI_TEXT ("size", &size_text, N_ ("The sines’ amplitude, in °/s or degrees"), "X"),
  CLI_TEXT ("travel",
            &travel_text,
            N_ ("How far it may turn either way (default: 180°, or 4 times the size for position)"),
            N_ ("DEG")),
  CLI_TEXT ("from", &from_text, N_ ("The lowest frequency (default: 0.8 Hz)"), "HZ"),
  CLI_TEXT ("to",
            &to_text,
            N_ ("The highest frequency (default: as high as the bus supports)"),
            "HZ"),
  { 0 },
};

const CliCommand cli_sweep_command = {
  "sweep",
  "--bus BUS --id N --loop LOOP --size X",
  N_ ("Measure a loop’s frequency response"),
  N_ ("The motor oscillates around its present position, and is stopped afterwards.\n\n"
      "  servobench-cli sweep --bus sim:can --id 2 --loop speed --size 180"),
  CLI_MOTOR | CLI_ENVELOPE | CLI_YES,
  entries,
  .run = run,
};
