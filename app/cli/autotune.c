#include "app/core/operations/autotune.h"
#include "app/cli/commands.h"
#include "app/cli/runs.h"
#include "app/core/parameters/values.h"

static char *loop_name;
static char *size_text;
static char *style_name;
static gboolean discard;
static SbAutotuneOptions options;

static gboolean
parse_style (SbStyle *style, GError **error)
{
  for (*style = 0; *style < SB_N_STYLES; (*style)++)
    if (style_name == NULL ? *style == SB_STYLE_BALANCED
                           : g_ascii_strcasecmp (style_name, sb_style_get_name (*style)) == 0)
      return TRUE;
  return SB_REFUSE (error, _ ("Choose the style: --style gentle, balanced or stiff."));
}

static void
print_result (const Cli *cli, const SbAutotune *result)
{
  const SbRun *before = &result->before;
  const SbRun *after = &result->after;
  g_autoptr (CliTable) table = cli_table_new ();

  cli_table_add (table, "", _ ("Before"), result->improved ? _ ("After") : NULL, NULL);
  for (guint i = 0; i < MIN (before->n_gains, after->n_gains); i++)
    {
      const SbParameter *parameter = before->gains[i].parameter;
      g_autofree char *old = sb_raw_to_text (before->gains[i].raw, parameter, cli->motor);
      g_autofree char *new = sb_raw_to_text (after->gains[i].raw, parameter, cli->motor);

      if (before->gains[i].raw != after->gains[i].raw ||
          g_str_has_prefix (parameter->info->name, sb_loop_get_name (before->loop)))
        cli_table_add (table, parameter->info->name, old, result->improved ? new : NULL, NULL);
    }
  cli_table_add_steps (table, cli->motor, before, result->improved ? after : NULL);
  cli_print_table (cli, table);
  cli_print_step_doubts (cli, after);
}

/* Once, whether or not a question follows. */
static void
report (Cli *cli, const SbAutotune *result)
{
  if (json_object_has_member (cli->json, "style"))
    return;
  cli_introduce_motor (cli);
  cli_json_set_text (cli->json, "style", sb_style_get_name (options.style));
  cli_json_set_run (cli_json_add_object (cli->json, "before"), &result->before, cli->motor);
  cli_json_set_run (cli_json_add_object (cli->json, "after"), &result->after, cli->motor);
  json_object_set_boolean_member (cli->json, "improved", result->improved);
  json_object_set_boolean_member (cli->json, "kept", FALSE);
  json_object_set_int_member (cli->json, "trials", result->n_trials);
  cli_json_set_number (cli->json, "duration_s", result->duration_s);
  print_result (cli, result);
}

static gboolean
answer (Cli *cli, SbOperation *operation, GError **error)
{
  if (sb_operation_get_question (operation) == SB_QUESTION_PREVIEW)
    return cli_confirm_motion (cli, operation, error);
  report (cli, sb_autotune_operation_get_result (SB_AUTOTUNE_OPERATION (operation)));
  return !discard && cli_confirm (cli, _ ("Keep the new gains in RAM?"), NULL);
}

static void
report_gains (Cli *cli, SbAutotuneOperation *operation, gboolean done)
{
  const SbAutotune *result = sb_autotune_operation_get_result (operation);
  gboolean was_written = sb_autotune_operation_get_write (operation) != NULL;
  g_autofree char *gains = sb_loop_gains_to_text (&result->gains, cli->motor, FALSE);

  json_object_set_boolean_member (cli->json, "kept", was_written && done);
  if (was_written && done)
    cli_print (cli, _ ("The new gains are in RAM until power-off. To save them: set --rom %s"),
               gains);
  else if (!was_written && sb_autotune_operation_has_restored (operation))
    cli_print (cli, _ ("The original gains are back in RAM."));
  else if (!result->improved && done)
    cli_print (cli, _ ("No better gains were found. The motor has its original gains."));
}

static gboolean
run (Cli *cli, GError **error)
{
  g_autoptr (SbOperation) operation = NULL;
  const SbAutotune *result;
  gboolean done;

  if (!cli_parse_test (loop_name, size_text, FALSE, &options.loop, &options.size, error) ||
      !parse_style (&options.style, error) || !cli_open_motor (cli, error))
    return FALSE;
  cli->expects_writes = TRUE;
  operation = sb_autotune_operation_new (cli->motor->handle, &options);
  done = cli_run_motion (cli, operation, answer, error);
  result = sb_autotune_operation_get_result (SB_AUTOTUNE_OPERATION (operation));
  if (result->before_points == NULL)
    return FALSE;
  report (cli, result);
  report_gains (cli, SB_AUTOTUNE_OPERATION (operation), done);
  return done;
}

static const GOptionEntry entries[] = {
  CLI_TEXT ("loop", &loop_name, N_ ("speed or position"), N_ ("LOOP")),
  CLI_TEXT ("size", &size_text, N_ ("The size of the test steps, in °/s or degrees"), "X"),
  CLI_TEXT ("style",
            &style_name,
            N_ ("gentle, balanced or stiff (default: balanced)"),
            N_ ("STYLE")),
  CLI_FLAG ("discard", &discard, N_ ("Show the result, and put the original gains back")),
  { 0 },
};

const CliCommand cli_autotune_command = {
  "autotune",
  "--bus BUS --id N --loop LOOP --size X",
  N_ ("Find better gains for a loop, in RAM"),
  N_ ("Tries gains near the present ones for up to two minutes, and asks whether to keep the best; "
      "--yes keeps them. ROM is never written.\n\n"
      "  servobench-cli autotune --bus sim:can --id 2 --loop speed --size 360"),
  CLI_MOTOR | CLI_ENVELOPE | CLI_YES,
  entries,
  .run = run,
};
