#include "app/cli/commands.h"

#include "app/core/session/summary.h"

static void
add_count (Cli *cli, CliTable *table, const char *key, const char *label, gint64 count)
{
  g_autofree char *text = g_strdup_printf ("%" G_GINT64_FORMAT, count);

  json_object_set_int_member (cli->json, key, count);
  cli_table_add (table, label, text, NULL);
}

static void
add_motor (const SbSummaryMotor *motor, JsonArray *motors, CliTable *table)
{
  JsonObject *object = cli_json_append_object (motors);
  g_autofree char *label = g_strdup_printf (_ ("Motor %u"), motor->id);
  g_autofree char *count = g_strdup_printf (_ ("samples: %ld"), (long) motor->n_samples);

  json_object_set_int_member (object, "id", motor->id);
  cli_json_set_text (object, "protocol", motor->protocol);
  cli_json_set_text (object, "name", motor->name);
  cli_json_set_text (object, "model", motor->model);
  json_object_set_boolean_member (object, "simulated", motor->simulated);
  json_object_set_int_member (object, "samples", motor->n_samples);
  cli_table_add (table, label, motor->protocol != NULL ? motor->protocol : "", count,
                 motor->name != NULL ? motor->name : "", motor->simulated ? _ ("simulated") : "",
                 NULL);
}

gboolean
cli_summarise (Cli *cli, const char *path, GError **error)
{
  g_autoptr (SbSummary) summary = sb_summary_read (path, error);
  g_autoptr (CliTable) table = cli_table_new ();
  g_autoptr (GDateTime) start = NULL;
  g_autofree char *started = NULL;
  g_autofree char *duration = NULL;
  JsonArray *motors;

  if (summary == NULL)
    return FALSE;
  start = g_date_time_new_from_unix_local (summary->started_unix_us / G_USEC_PER_SEC);
  started = start != NULL ? g_date_time_format_iso8601 (start) : g_strdup ("");
  duration = g_strdup_printf ("%.2f s", summary->duration_s);

  cli_json_set_text (cli->json, "bus", summary->bus);
  cli_json_set_text (cli->json, "started", started);
  cli_json_set_number (cli->json, "duration_s", summary->duration_s);
  cli_table_add (table, _ ("Bus"), summary->bus != NULL ? summary->bus : "", NULL);
  cli_table_add (table, _ ("Started"), started, NULL);
  cli_table_add (table, _ ("Duration"), duration, NULL);
  add_count (cli, table, "samples", _ ("Samples"), summary->n_samples);
  add_count (cli, table, "frames", _ ("Frames"), summary->n_frames);
  add_count (cli, table, "events", _ ("Events"), summary->n_events);
  add_count (cli, table, "dropped", _ ("Dropped"), summary->n_dropped);
  motors = cli_json_add_array (cli->json, "motors");
  for (guint i = 0; i < summary->motors->len; i++)
    add_motor (&g_array_index (summary->motors, SbSummaryMotor, i), motors, table);
  cli_print_table (cli, table);
  return TRUE;
}

static gboolean
run (Cli *cli, GError **error)
{
  return cli_summarise (cli, cli->typed.arguments[0], error);
}

const CliCommand cli_info_command = {
  "info",
  "FILE",
  N_ ("Summarise a session file"),
  N_ ("The file is only read, and may still be recording."),
  0,
  NULL,
  1,
  1,
  run,
};
