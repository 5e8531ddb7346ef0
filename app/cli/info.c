#include "app/cli/commands.h"
#include "app/core/session/outcomes.h"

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
add_motor (const SbSession *session,
           const SbSessionMotor *entry,
           JsonObject *object,
           CliTable *table)
{
  const SbMotor *motor = &entry->motor;
  g_autofree char *label = g_strdup_printf (_ ("Motor %u"), motor->id);
  g_autofree char *place = g_strconcat (entry->bus, " · ", label, NULL);
  g_autofree char *count = g_strdup_printf (_ ("samples: %ld"), (long) entry->n_samples);

  cli_json_set_motor (object, motor);
  json_object_set_int_member (object, "samples", entry->n_samples);
  cli_json_set_text (object, "bus", entry->bus);
  cli_table_add (table, session->has_several_buses ? place : label, motor->dialect.protocol->name,
                 count, motor->profile.name, motor->identity.model, motor->unit.label,
                 motor->simulated ? _ ("simulated") : "", NULL);
}

static gint
compare_places (gconstpointer a, gconstpointer b)
{
  const SbSessionMotor *first = a;
  const SbSessionMotor *second = b;

  return first->bus_number != second->bus_number ? first->bus_number - second->bus_number
                                                 : first->motor.id - second->motor.id;
}

static void
add_buses (Cli *cli, CliTable *table, const SbSession *session)
{
  const SbSessionBus *buses = (const SbSessionBus *) session->buses->data;
  JsonArray *array;

  cli_json_set_text (cli->json, "bus", session->buses->len > 0 ? buses->address : NULL);
  if (session->bus != NULL)
    cli_table_add (table, _ ("Bus"), session->bus, NULL);
  array = cli_json_add_array (cli->json, "buses");
  for (guint i = 0; i < session->buses->len; i++)
    {
      JsonObject *object = cli_json_append_object (array);

      cli_json_set_text (object, "name", buses[i].name);
      cli_json_set_text (object, "bus", buses[i].address);
      json_object_set_int_member (object, "number", buses[i].number);
      json_object_set_int_member (object, "frames", buses[i].n_frames);
      json_object_set_int_member (object, "dropped", buses[i].n_dropped);
    }
}

static void
add_unit (const SbSession *session,
          const SbTimeline *timeline,
          const SbSessionMotor *entry,
          JsonObject *object,
          CliTable *table)
{
  static const struct
  {
    SbEventKind kind;
    const CliCommand *command;
  } wizards[] = { { SB_EVENT_READDRESS, &cli_readdress_command },
                  { SB_EVENT_CALIBRATION, &cli_calibrate_command },
                  { SB_EVENT_ENCODER_CHECK, &cli_check_encoder_command },
                  { SB_EVENT_ZERO, &cli_zero_command } };
  const SbMotor *motor = &entry->motor;
  SbWizardOutcomes outcomes = sb_wizard_outcomes_read (timeline, motor);
  const SbWizardOutcome *zero = &outcomes.of[SB_EVENT_ZERO];
  g_autofree char *label = sb_session_get_motor_label (session, motor->handle);
  JsonObject *steps;

  json_object_set_int_member (object, "id", motor->id);
  cli_json_set_text (object, "serial", sb_motor_get_serial (motor));
  cli_json_set_text (object, "protocol", motor->dialect.protocol->name);
  cli_json_set_text (object, "name", motor->profile.name);
  cli_json_set_text (object, "zero_store", zero->is_done ? zero->record.store : NULL);
  cli_json_set_text (object, "bus", entry->bus);
  steps = cli_json_add_object (object, "steps");
  for (guint i = 0; i < G_N_ELEMENTS (wizards); i++)
    {
      const SbWizardOutcome *outcome = &outcomes.of[wizards[i].kind];

      if (!outcome->is_done)
        continue;
      cli_json_set_text (steps, wizards[i].command->name,
                         sb_conclusion_get_name (outcome->conclusion));
      cli_table_add (table, label, sb_motor_get_serial (motor), wizards[i].command->name,
                     sb_wizard_outcome_get_label (outcome), NULL);
    }
}

/* A unit is one, whichever IDs it has had. */
static gboolean
add_units (Cli *cli, const char *path, GError **error)
{
  g_autoptr (SbSession) session = sb_session_open (path, TRUE, error);
  g_autoptr (SbTimeline) timeline =
      session != NULL ? sb_timeline_read_verdicts (session, error) : NULL;
  g_autoptr (CliTable) table = cli_table_new ();
  JsonArray *units;

  if (timeline == NULL)
    return FALSE;
  units = cli_json_add_array (cli->json, "units");
  for (guint i = 0; i < session->motors->len; i++)
    add_unit (session, timeline, &g_array_index (session->motors, SbSessionMotor, i),
              cli_json_append_object (units), table);
  if (table->len > 0)
    cli_print (cli, "%s", "");
  cli_print_table (cli, table);
  return TRUE;
}

static void
add_loss (Cli *cli, CliTable *table, SbSession *session)
{
  g_autofree char *loss = NULL;

  /* A full disk may have had no room for the count either. */
  session->n_dropped = MAX (session->n_dropped, (gint64) cli->n_dropped);
  loss = sb_session_describe_loss (session);
  if (session->n_dropped == 0 && session->is_cut_short)
    json_object_set_null_member (cli->json, "dropped");
  else
    json_object_set_int_member (cli->json, "dropped", session->n_dropped);
  json_object_set_boolean_member (cli->json, "cut_short", session->is_cut_short);
  cli_table_add (table, _ ("Dropped"), loss, NULL);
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
  add_buses (cli, table, session);
  add_text (cli, table, "started", _ ("Started"), started);
  cli_json_set_number (cli->json, "duration_s", duration_s);
  json_object_set_boolean_member (cli->json, "timed", session->timed);
  cli_table_add (table, _ ("Duration"),
                 session->timed
                     ? duration
                     : _ ("unknown: it has no timestamps, and is plotted by sample number"),
                 NULL);
  add_count (cli, table, "samples", _ ("Samples"), session->n_samples);
  add_count (cli, table, "frames", _ ("Frames"), session->n_frames);
  add_count (cli, table, "events", _ ("Events"), session->n_events);
  add_loss (cli, table, session);
  motors = cli_json_add_array (cli->json, "motors");
  g_array_sort (session->motors, compare_places);
  for (guint i = 0; i < session->motors->len; i++)
    add_motor (session, &g_array_index (session->motors, SbSessionMotor, i),
               cli_json_append_object (motors), table);
  cli_print_table (cli, table);
  return add_units (cli, path, error);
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
