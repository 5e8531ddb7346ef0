#include "app/cli/commands.h"

#include "app/core/procedures/step.h"

#define MAX_REPEATS 10000

static char *loop_name;
static char *size_text;
static char *duration_text;
static char *repeat_text;

static gboolean
parse_options (SbStepOptions *options, guint *n_steps, GError **error)
{
  double repeats = 1;

  *options = (SbStepOptions){ SB_N_LOOPS };
  for (SbLoop loop = 0; loop_name != NULL && loop < SB_N_LOOPS; loop++)
    if (g_ascii_strcasecmp (loop_name, sb_loop_get_name (loop)) == 0)
      options->loop = loop;
  if (options->loop == SB_N_LOOPS)
    return cli_refuse (error, _ ("Choose the loop: --loop speed, position or current."));
  if (size_text == NULL)
    return cli_refuse (error, _ ("The step’s size is missing. Give it with --size, in %s."),
                       sb_loop_get_unit (options->loop));
  options->duration_s = sb_loop_get_usual_duration_s (options->loop);
  if (!cli_parse_number ("--size", size_text, -1e9, 1e9, &options->size, error) ||
      !cli_parse_number ("--for", duration_text, SB_STEP_MIN_DURATION_S, SB_STEP_MAX_DURATION_S,
                         &options->duration_s, error) ||
      !cli_parse_number ("--repeat", repeat_text, 1, MAX_REPEATS, &repeats, error))
    return FALSE;
  *n_steps = (guint) repeats;
  return *n_steps == repeats || cli_refuse (error, _ ("%s takes a whole number."), "--repeat");
}

static void
set_json (JsonObject *object, const SbRun *run, const SbMotor *motor)
{
  gboolean has_iq = sb_motor_get_scales (motor).effort == SB_EFFORT_IQ;
  g_auto (GStrv) names = sb_run_list_doubts (run);
  JsonArray *doubts;
  JsonObject *gains;

  cli_json_set_text (object, "loop", sb_loop_get_name (run->loop));
  cli_json_set_number (object, "from", run->from);
  cli_json_set_number (object, "to", run->to);
  cli_json_set_number (object, "rise_time_s", run->figures.rise_time_s);
  cli_json_set_number (object, "overshoot_pct", run->figures.overshoot_pct);
  cli_json_set_number (object, "settling_time_s", run->figures.settling_time_s);
  cli_json_set_number (object, "steady_error", run->figures.steady_error);
  cli_json_set_number (object, "peak_current_a", has_iq ? run->peak_current_a : NAN);
  cli_json_set_number (object, "peak_supply_current_a", has_iq ? NAN : run->peak_current_a);
  cli_json_set_number (object, "sample_rate_hz", run->figures.sample_rate_hz);
  doubts = cli_json_add_array (object, "doubts");
  for (guint i = 0; names[i] != NULL; i++)
    json_array_add_string_element (doubts, names[i]);
  gains = cli_json_add_object (object, "gains");
  for (guint i = 0; i < run->n_gains; i++)
    cli_json_set_raw (gains, run->gains[i].parameter->meaning->name, run->gains[i].raw,
                      run->gains[i].parameter, motor);
}

static void
add_figure (CliTable *table, const char *label, double value, int decimals, const char *unit)
{
  g_autofree char *text = g_strdup_printf ("%.*f %s", decimals, value, unit);

  cli_table_add (table, label, isnan (value) ? _ ("unknown") : text, NULL);
}

static void
print_run (const Cli *cli, const SbRun *run)
{
  gboolean has_iq = sb_motor_get_scales (cli->motor).effort == SB_EFFORT_IQ;
  const char *unit = sb_loop_get_unit (run->loop);
  g_autoptr (CliTable) table = cli_table_new ();

  cli_print (cli, _ ("Step from %.2f to %.2f %s"), run->from, run->to, unit);
  add_figure (table, _ ("Rise time (10-90 %)"), 1000 * run->figures.rise_time_s, 1, "ms");
  add_figure (table, _ ("Overshoot"), run->figures.overshoot_pct, 1, "%");
  add_figure (table, _ ("Settling time (5 %)"), 1000 * run->figures.settling_time_s, 1, "ms");
  add_figure (table, _ ("Steady error"), run->figures.steady_error, 2, unit);
  add_figure (table, has_iq ? _ ("Peak iq") : _ ("Peak supply current"), run->peak_current_a, 2,
              "A");
  add_figure (table, _ ("Sample rate"), run->figures.sample_rate_hz, 0, "Hz");
  cli_print_table (cli, table);
  for (guint i = 0; i < SB_STEP_N_DOUBTS; i++)
    if (run->figures.doubts & (1U << i))
      cli_print (cli, "%s", sb_step_doubt_describe (1U << i));
}

static gboolean
take_steps (Cli *cli, SbStepOptions options, guint n_steps, GArray *runs, GError **error)
{
  while (runs->len < n_steps)
    {
      SbRun run;
      g_autoptr (GArray) points = sb_step_run (cli->bus, cli->motor->handle, &options, &run, error);

      if (points == NULL)
        return FALSE;
      g_array_append_val (runs, run);
      options = (SbStepOptions){ options.loop, -options.size, options.duration_s, TRUE, run.to };
    }
  return TRUE;
}

static gboolean
run (Cli *cli, GError **error)
{
  g_autoptr (GArray) runs = g_array_new (FALSE, FALSE, sizeof (SbRun));
  g_autofree char *ending = NULL;
  SbStepOptions options;
  guint n_steps = 1;
  SbMove move;
  gboolean done;
  JsonArray *all;

  if (!parse_options (&options, &n_steps, error) || !cli_open_motor (cli, error) ||
      !sb_step_preview (cli->bus, cli->motor->handle, &options, &move, error))
    return FALSE;
  ending = n_steps > 1
               ? g_strdup_printf (
                     _ ("It steps there and back, %u steps of %g s in all, and is then stopped."),
                     n_steps, options.duration_s)
               : g_strdup_printf (_ ("It is stopped after %g s."), options.duration_s);
  if (!cli_arm (cli, &move, ending, error))
    return FALSE;
  done = take_steps (cli, options, n_steps, runs, error);
  done = cli_disarm (cli, error) && done;
  if (runs->len == 0)
    return FALSE;

  cli_introduce_motor (cli);
  set_json (cli->json, &g_array_index (runs, SbRun, 0), cli->motor);
  all = n_steps > 1 ? cli_json_add_array (cli->json, "runs") : NULL;
  for (guint i = 0; i < runs->len; i++)
    {
      print_run (cli, &g_array_index (runs, SbRun, i));
      if (all != NULL)
        set_json (cli_json_append_object (all), &g_array_index (runs, SbRun, i), cli->motor);
    }
  return done;
}

static const GOptionEntry entries[] = {
  CLI_TEXT ("loop", &loop_name, N_ ("speed, position or current"), N_ ("LOOP")),
  CLI_TEXT ("size", &size_text, N_ ("In °/s, degrees or A; it may be negative"), "X"),
  CLI_TEXT ("for",
            &duration_text,
            N_ ("How long to watch; 1.5 s unless given, and 0.1 s for current"),
            "S"),
  CLI_TEXT ("repeat",
            &repeat_text,
            N_ ("Take this many steps, there and back, as a square wave"),
            "N"),
  { 0 },
};

const CliCommand cli_step_command = {
  "step",
  "--bus BUS --id N --loop LOOP --size X",
  N_ ("Measure a loop’s step response"),
  N_ ("The motor is read as fast as the bus allows, and stopped afterwards.\n\n  servobench-cli "
      "step --bus sim:can --id 2 --loop speed --size 360"),
  CLI_MOTOR | CLI_ENVELOPE | CLI_YES,
  entries,
  .run = run,
};
