#include "app/cli/runs.h"

#include "app/core/model/step-words.h"

gboolean
cli_parse_test (const char *loop_name,
                const char *size_text,
                gboolean offers_current,
                SbLoop *loop,
                double *size,
                GError **error)
{
  *loop = 0;
  while (*loop < SB_N_LOOPS &&
         (loop_name == NULL || g_ascii_strcasecmp (loop_name, sb_loop_get_name (*loop)) != 0))
    (*loop)++;
  if (*loop == SB_N_LOOPS)
    return SB_REFUSE (error, offers_current
                                 ? _ ("Choose the loop: --loop speed, position or current.")
                                 : _ ("Choose the loop: --loop speed or position."));
  if (size_text == NULL)
    return SB_REFUSE (error, _ ("The test’s size is missing. Give it with --size, in %s."),
                      sb_loop_get_unit (*loop));
  return cli_parse_number ("--size", size_text, -1e9, 1e9, size, error);
}

void
cli_json_set_gains (JsonObject *object, const SbRun *run, const SbMotor *motor)
{
  JsonObject *gains = cli_json_add_object (object, "gains");

  for (guint i = 0; i < run->n_gains; i++)
    cli_json_set_raw (gains, run->gains[i].parameter->info->name, run->gains[i].raw,
                      run->gains[i].parameter, motor);
}

static void
set_limits_met (JsonObject *object, const SbRun *run)
{
  JsonObject *limits = cli_json_add_object (object, "limited_by");

  for (SbRunLimitKind kind = 0; kind < SB_N_RUN_LIMITS; kind++)
    if (run->limits[kind].was_met)
      cli_json_set_number (limits, sb_run_limit_get_name (kind), run->limits[kind].value);
}

void
cli_json_set_run (JsonObject *object, const SbRun *run, const SbMotor *motor)
{
  gboolean has_iq = sb_motor_get_scales (motor).effort == SB_EFFORT_IQ;
  g_auto (GStrv) names = sb_run_list_doubts (run);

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
  cli_json_set_texts (object, "doubts", names);
  set_limits_met (object, run);
  cli_json_set_gains (object, run, motor);
}

static char *
format_figure (SbStepLine line)
{
  if (isnan (line.value))
    return g_strdup (_ ("unknown"));
  return g_strdup_printf ("%.*f %s", line.decimals, line.value, line.unit);
}

void
cli_table_add_steps (CliTable *table, const SbMotor *motor, const SbRun *run, const SbRun *other)
{
  for (SbStepFigure figure = 0; figure < SB_STEP_N_FIGURES; figure++)
    {
      SbStepLine line = sb_step_get_line (run, motor, figure);
      g_autofree char *first = format_figure (line);
      g_autofree char *second =
          other != NULL ? format_figure (sb_step_get_line (other, motor, figure)) : NULL;

      cli_table_add (table, line.label, first, second, NULL);
    }
}

void
cli_print_step_doubts (const Cli *cli, const SbRun *run)
{
  g_auto (GStrv) sentences = sb_run_describe_doubts (run);

  for (guint i = 0; sentences[i] != NULL; i++)
    cli_print (cli, "%s", sentences[i]);
}
