#include "app/core/operations/health.h"
#include "app/cli/commands.h"
#include "app/core/operations/clear-faults.h"
#include "app/core/operations/restart-link.h"
#include "proto/fault.h"

static gboolean clears;
static gboolean restarts;
static char *duration_text;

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
show_bus (Cli *cli, const SbDiagnosis *diagnosis, const SbScan *scan)
{
  const SbLinkHealth *health = &diagnosis->health;
  g_autoptr (CliTable) table = cli_table_new ();
  JsonObject *bus = cli_json_add_object (cli->json, "bus");
  JsonArray *advice = cli_json_add_array (cli->json, "advice");
  SbVital vitals[SB_MAX_VITALS];

  cli_json_set_number (bus, "round_trip_ms", diagnosis->round_trip_ms);
  cli_json_set_number (bus, "load_pct", diagnosis->load_pct);
  cli_json_set_number (bus, "requests", (double) diagnosis->requests);
  cli_json_set_number (bus, "timeouts", (double) diagnosis->timeouts);
  cli_json_set_number (bus, "garbled", (double) diagnosis->garbled);
  cli_json_set_number (bus, "stale", (double) diagnosis->stale);
  cli_json_set_text (bus, "can_state", sb_can_state_get_name (health->state));
  cli_json_set_number (bus, "tx_errors", health->has_counters ? (double) health->tx_errors : NAN);
  cli_json_set_number (bus, "rx_errors", health->has_counters ? (double) health->rx_errors : NAN);
  add_vitals (
      table, vitals,
      sb_diagnosis_list (diagnosis, sb_source_get_medium (SB_SOURCE (cli->source)), vitals));
  cli_print (cli, _ ("Bus"));
  cli_print_table (cli, table);
  if (scan->advice != NULL)
    {
      json_array_add_string_element (advice, scan->advice);
      cli_print (cli, "%s", scan->advice);
    }
  for (char **text = diagnosis->advice; *text != NULL; text++)
    {
      json_array_add_string_element (advice, *text);
      cli_print (cli, "%s", *text);
    }
}

static gboolean
restart_link (Cli *cli, GError **error)
{
  g_autoptr (SbOperation) operation = sb_restart_link_operation_new ();

  return cli_run (cli, operation, NULL, error);
}

/* Goes on after a failure, and reports the first. */
static gboolean
clear_faults (Cli *cli, const SbScan *scan, GError **error)
{
  gboolean cleared = TRUE;

  for (guint i = 0; i < scan->motors->len; i++)
    {
      g_autoptr (SbOperation) operation =
          sb_clear_faults_operation_new (cli_get_found (cli, scan, i)->handle);

      cleared &= cli_run (cli, operation, NULL, cleared ? error : NULL);
    }
  return cleared;
}

static gboolean
run (Cli *cli, GError **error)
{
  g_autoptr (SbHealthOperation) health = NULL;
  const SbScan *scan;
  double duration_s = 1;
  JsonArray *motors;
  gboolean cleared;

  if (!cli_parse_number ("--for", duration_text, 0.1, 1e6, &duration_s, error) ||
      !cli_open_bus (cli, error) || (restarts && !restart_link (cli, error)) ||
      (scan = cli_scan (cli, NULL, error)) == NULL)
    return FALSE;
  cli_log_events (cli);
  cleared = !clears || clear_faults (cli, scan, error);
  health = SB_HEALTH_OPERATION (sb_health_operation_new ((gint64) (duration_s * G_USEC_PER_SEC)));
  if (!cli_run (cli, health, NULL, cleared ? error : NULL))
    return FALSE;

  motors = cli_json_add_array (cli->json, "motors");
  for (guint i = 0; i < scan->motors->len; i++)
    {
      cli->motor = cli_get_found (cli, scan, i);
      show_motor (cli, sb_health_operation_get_sample (health, cli->motor->handle),
                  cli_json_append_object (motors));
    }
  show_bus (cli, sb_health_operation_get_diagnosis (health), scan);
  return cleared && (cli->typed.id == NULL || cli_check_found (cli, scan, error));
}

static const GOptionEntry entries[] = {
  CLI_FLAG (
      "clear",
      &clears,
      N_ ("Stop each motor that has a fault, clear the fault, and check that it does not return")),
  CLI_FLAG ("restart-bus", &restarts, N_ ("Restart the adapter first, for example after bus-off")),
  CLI_TEXT ("for", &duration_text, N_ ("How many seconds to monitor (default: 1)"), "S"),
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
