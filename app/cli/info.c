#include "app/cli/commands.h"
#include "app/core/session/session.h"

static void
add_count (Cli *cli, CliTable *table, const char *key, const char *label, gint64 count)
{
  g_autofree char *text = g_strdup_printf ("%" G_GINT64_FORMAT, count);

  json_object_set_int_member (cli->json, key, count);
  cli_table_add (table, label, text, NULL);
}

static void
add_text (Cli *cli, CliTable *table, const char *key, const char *label, const char *text)
{
  cli_json_set_text (cli->json, key, text);
  if (text != NULL)
    cli_table_add (table, label, text, NULL);
}

static void
add_motor (const SbSessionMotor *entry, JsonObject *object, CliTable *table)
{
  const SbMotor *motor = &entry->motor;
  g_autofree char *label = g_strdup_printf (_ ("Motor %u"), motor->id);
  g_autofree char *count = g_strdup_printf (_ ("samples: %ld"), (long) entry->n_samples);

  cli_json_set_motor (object, motor);
  json_object_set_int_member (object, "samples", entry->n_samples);
  cli_table_add (table, label, motor->dialect.protocol->name, count, motor->profile.name,
                 motor->identity.model, motor->simulated ? _ ("simulated") : "", NULL);
}

static gint
compare_ids (gconstpointer a, gconstpointer b)
{
  return ((const SbSessionMotor *) a)->motor.id - ((const SbSessionMotor *) b)->motor.id;
}

gboolean
cli_summarise (Cli *cli, const char *path, GError **error)
{
  g_autoptr (SbSession) session = sb_session_open (path, FALSE, error);
  g_autoptr (CliTable) table = cli_table_new ();
  g_autoptr (GDateTime) start = NULL;
  g_autofree char *started = NULL;
  g_autofree char *duration = NULL;
  double duration_s;
  JsonArray *motors;

  if (session == NULL)
    return FALSE;
  start = session->started_unix_us != 0
              ? g_date_time_new_from_unix_local (session->started_unix_us / G_USEC_PER_SEC)
              : NULL;
  started = start != NULL ? g_date_time_format_iso8601 (start) : NULL;
  duration_s = session->timed ? (double) session->duration_us / G_USEC_PER_SEC : NAN;
  duration = g_strdup_printf ("%.2f s", duration_s);
  add_text (cli, table, "name", _ ("Name"), session->name);
  add_text (cli, table, "bus", _ ("Bus"), session->bus);
  add_text (cli, table, "started", _ ("Started"), started);
  cli_json_set_number (cli->json, "duration_s", duration_s);
  json_object_set_boolean_member (cli->json, "timed", session->timed);
  cli_table_add (table, _ ("Duration"),
                 session->timed ? duration
                                : _ ("unknown: it has no times, and is plotted by sample number"),
                 NULL);
  add_count (cli, table, "samples", _ ("Samples"), session->n_samples);
  add_count (cli, table, "frames", _ ("Frames"), session->n_frames);
  add_count (cli, table, "events", _ ("Events"), session->n_events);
  /* A full disk may have had no room for the count either. */
  add_count (cli, table, "dropped", _ ("Dropped"),
             MAX (session->n_dropped, (gint64) cli->n_dropped));
  motors = cli_json_add_array (cli->json, "motors");
  g_array_sort (session->motors, compare_ids);
  for (guint i = 0; i < session->motors->len; i++)
    add_motor (&g_array_index (session->motors, SbSessionMotor, i), cli_json_append_object (motors),
               table);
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
