#include "app/cli/commands.h"
#include "app/core/bus/diagnosis.h"
#include "app/core/procedures/clear-faults.h"
#include "proto/fault.h"

#define RATE_HZ 50

static gboolean clears;
static gboolean restarts;
static char *duration_text;

static void
on_sample (const SbSample *sample, gpointer data)
{
  SbSample *latest = &g_array_index ((GArray *) data, SbSample, sample->motor - 1);

  for (SbChannel channel = 0; channel < SB_N_CHANNELS; channel++)
    if (!isnan (sample->values[channel]))
      latest->values[channel] = sample->values[channel];
}

static void
add_vitals (CliTable *table, const SbVital *vitals, guint n_vitals)
{
  for (guint i = 0; i < n_vitals; i++)
    cli_table_add (table, "", vitals[i].label, vitals[i].text, NULL);
}

static void
show_motor (Cli *cli, const SbSample *latest, JsonObject *object)
{
  static const char *const keys[SB_N_CHANNELS] = { [SB_CHANNEL_TEMPERATURE] = "temperature_c",
                                                   "voltage_v",
                                                   "supply_current_a",
                                                   "phase_a_a",
                                                   "phase_b_a",
                                                   "phase_c_a" };
  const SbMotor *motor = cli->motor;
  g_autoptr (CliTable) table = cli_table_new ();
  g_autofree char *title = cli_describe_motor (cli);
  JsonArray *faults = cli_json_add_array (object, "faults");
  SbVital vitals[SB_MAX_VITALS];

  cli_json_set_motor (object, motor);
  for (SbChannel channel = SB_CHANNEL_TEMPERATURE; channel < SB_N_CHANNELS; channel++)
    {
      SbChannelInfo info;

      cli_json_set_number (object, keys[channel],
                           sb_motor_describe_channel (motor, channel, &info)
                               ? latest->values[channel] * info.factor
                               : NAN);
    }
  for (guint fault = 1; fault <= motor->faults; fault <<= 1)
    if (motor->faults & fault)
      {
        JsonObject *entry = cli_json_append_object (faults);
        g_auto (GStrv) names = sb_faults_to_names (fault);
        g_autofree char *label = sb_faults_to_text (fault);

        cli_json_set_text (entry, "name", names[0]);
        cli_json_set_text (entry, "advice", sb_fault_get_advice (fault));
        cli_table_add (table, "", label, sb_fault_get_advice (fault), NULL);
      }
  if (!sb_motor_reports_faults (motor))
    json_object_set_null_member (object, "faults");
  else if (motor->faults == 0)
    cli_table_add (table, "", _ ("Faults"), _ ("none"), NULL);
  add_vitals (table, vitals, sb_vitals_list (motor, latest, vitals));
  cli_print (cli, "%s", title);
  cli_print_table (cli, table);
}

static void
show_bus (Cli *cli, const SbBusStats *before, const SbScan *scan)
{
  const SbAddress *address = sb_bus_get_address (cli->bus);
  SbBusStats after = sb_bus_get_stats (cli->bus);
  g_auto (SbDiagnosis) diagnosis = sb_diagnose (address, before, &after);
  const SbLinkHealth *health = &diagnosis.health;
  g_autoptr (CliTable) table = cli_table_new ();
  JsonObject *bus = cli_json_add_object (cli->json, "bus");
  JsonArray *advice = cli_json_add_array (cli->json, "advice");
  SbVital vitals[SB_MAX_VITALS];

  cli_json_set_number (bus, "round_trip_ms", diagnosis.round_trip_ms);
  cli_json_set_number (bus, "load_pct", diagnosis.load_pct);
  cli_json_set_number (bus, "requests", (double) diagnosis.requests);
  cli_json_set_number (bus, "timeouts", (double) diagnosis.timeouts);
  cli_json_set_number (bus, "garbled", (double) diagnosis.garbled);
  cli_json_set_number (bus, "stale", (double) diagnosis.stale);
  cli_json_set_text (bus, "can_state", sb_can_state_get_name (health->state));
  cli_json_set_number (bus, "tx_errors", health->has_counters ? (double) health->tx_errors : NAN);
  cli_json_set_number (bus, "rx_errors", health->has_counters ? (double) health->rx_errors : NAN);
  add_vitals (table, vitals,
              sb_diagnosis_list (&diagnosis, sb_address_get_medium (address), vitals));
  cli_print (cli, _ ("Bus"));
  cli_print_table (cli, table);
  if (scan->advice != NULL)
    {
      json_array_add_string_element (advice, scan->advice);
      cli_print (cli, "%s", scan->advice);
    }
  for (char **text = diagnosis.advice; *text != NULL; text++)
    {
      json_array_add_string_element (advice, *text);
      cli_print (cli, "%s", *text);
    }
}

static gboolean
clear_faults (Cli *cli, const SbScan *scan, GError **error)
{
  gboolean cleared = TRUE;

  for (guint i = 0; clears && i < scan->motors->len; i++)
    cleared &=
        sb_clear_faults (cli->bus, g_array_index (scan->motors, guint, i), cleared ? error : NULL);
  return cleared;
}

static gboolean
run (Cli *cli, GError **error)
{
  static const SbObserver observer = { .sample = on_sample };
  g_autoptr (GArray) latest = g_array_new (FALSE, FALSE, sizeof (SbSample));
  g_autoptr (SbScan) scan = NULL;
  double duration_s = 1;
  SbBusStats before;
  JsonArray *motors;
  gboolean cleared;

  if (!cli_parse_number ("--for", duration_text, 0.1, 1e6, &duration_s, error) ||
      !cli_open_bus (cli, error) || (restarts && !sb_bus_restart_link (cli->bus, error)) ||
      (scan = cli_scan (cli, error)) == NULL)
    return FALSE;
  cli_log_events (cli);
  cleared = clear_faults (cli, scan, error);
  g_array_set_size (latest, sb_bus_count_motors (cli->bus));
  for (guint i = 0; i < latest->len * SB_N_CHANNELS; i++)
    g_array_index (latest, SbSample, i / SB_N_CHANNELS).values[i % SB_N_CHANNELS] = NAN;

  before = sb_bus_get_stats (cli->bus);
  sb_bus_add_observer (cli->bus, &observer, latest);
  sb_bus_set_reads_phases (cli->bus, TRUE);
  sb_bus_set_rate (cli->bus, RATE_HZ / (double) MAX (latest->len, 1));
  sb_bus_run (cli->bus, (gint64) (duration_s * G_USEC_PER_SEC), NULL);
  sb_bus_settle (cli->bus);
  sb_bus_remove_observer (cli->bus, latest);
  sb_bus_check_link (cli->bus);

  motors = cli_json_add_array (cli->json, "motors");
  for (guint i = 0; i < scan->motors->len; i++)
    {
      cli->motor = sb_bus_get_motor (cli->bus, g_array_index (scan->motors, guint, i));
      show_motor (cli, &g_array_index (latest, SbSample, cli->motor->handle - 1),
                  cli_json_append_object (motors));
    }
  show_bus (cli, &before, scan);
  return cleared && (cli->typed.id == NULL || cli_check_found (cli, scan, error));
}

static const GOptionEntry entries[] = {
  CLI_FLAG ("clear",
            &clears,
            N_ ("Stop each motor that has a fault, clear it, and see whether it stays away")),
  CLI_FLAG ("restart-bus", &restarts, N_ ("Restart the adapter first, as after bus-off")),
  CLI_TEXT ("for", &duration_text, N_ ("How many seconds to watch; 1 unless given"), "S"),
  { 0 },
};

const CliCommand cli_health_command = {
  "health",
  "--bus BUS [--id N]",
  N_ ("Diagnose the motors and the bus, with advice"),
  N_ ("Without --clear, only reads are sent."),
  CLI_MOTOR | CLI_IDS,
  entries,
  .run = run,
};
