#include "app/cli/commands.h"
#include "app/cli/runs.h"

#include "app/core/operations/step.h"

#define MAX_REPEATS 10000

static char *loop_name;
static char *size_text;
static char *duration_text;
static char *repeat_text;
static gboolean returns;

static gboolean
parse_options (SbStepOptions *options, guint *n_steps, GError **error)
{
  double repeats = 1;

  *options = (SbStepOptions){ .returns = returns };
  if (!cli_parse_test (loop_name, size_text, TRUE, &options->loop, &options->size, error))
    return FALSE;
  options->duration_s = sb_loop_get_usual_duration_s (options->loop);
  if (!cli_parse_number ("--for", duration_text, SB_STEP_MIN_DURATION_S, SB_STEP_MAX_DURATION_S,
                         &options->duration_s, error) ||
      !cli_parse_number ("--repeat", repeat_text, 1, MAX_REPEATS, &repeats, error))
    return FALSE;
  *n_steps = (guint) repeats;
  return *n_steps == repeats || SB_REFUSE (error, _ ("%s takes a whole number."), "--repeat");
}

static void
print_run (const Cli *cli, const SbRun *run)
{
  g_autoptr (CliTable) table = cli_table_new ();

  cli_print (cli, _ ("Step from %.2f to %.2f %s"), run->from, run->to,
             sb_loop_get_unit (run->loop));
  cli_table_add_steps (table, cli->motor, run, NULL);
  cli_print_table (cli, table);
  cli_print_step_doubts (cli, run);
}

static gboolean
run (Cli *cli, GError **error)
{
  g_autoptr (SbOperation) operation = NULL;
  const GArray *runs;
  SbStepOptions options;
  guint n_steps = 1;
  gboolean done;
  JsonArray *all;

  if (!parse_options (&options, &n_steps, error) || !cli_open_motor (cli, error))
    return FALSE;
  operation = sb_step_operation_new (cli->motor->handle, &options, n_steps);
  done = cli_run_motion (cli, operation, cli_confirm_motion, error);
  runs = sb_step_operation_get_runs (SB_STEP_OPERATION (operation));
  if (runs->len == 0)
    return FALSE;

  cli_introduce_motor (cli);
  cli_json_set_run (cli->json, &g_array_index (runs, SbRun, 0), cli->motor);
  all = n_steps > 1 ? cli_json_add_array (cli->json, "runs") : NULL;
  for (guint i = 0; i < runs->len; i++)
    {
      print_run (cli, &g_array_index (runs, SbRun, i));
      if (all != NULL)
        cli_json_set_run (cli_json_append_object (all), &g_array_index (runs, SbRun, i),
                          cli->motor);
    }
  return done;
}

static const GOptionEntry entries[] = {
  CLI_TEXT ("loop", &loop_name, N_ ("speed, position or current"), N_ ("LOOP")),
  CLI_TEXT ("size", &size_text, N_ ("In °/s, degrees or A; it may be negative"), "X"),
  CLI_TEXT ("for",
            &duration_text,
            N_ ("How long to record (default: 1.5 s, or 0.1 s for current)"),
            "S"),
  CLI_TEXT ("repeat",
            &repeat_text,
            N_ ("Take this many steps, there and back, as a square wave"),
            "N"),
  CLI_FLAG ("return", &returns, N_ ("Afterwards, go back to the angle at which it started")),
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
