#include "app/cli/commands.h"
#include "app/core/operations/await-stop.h"

static gboolean
run (Cli *cli, GError **error)
{
  g_autoptr (CliTable) table = cli_table_new ();
  g_autoptr (SbOperation) await = sb_await_stop_operation_new ();
  const SbScan *scan;
  gboolean confirmed;
  JsonArray *motors;

  if (!cli_open_bus (cli, error))
    return FALSE;
  cli_log_events (cli);
  cli->scan_options.stop = TRUE;
  scan = cli_scan (cli, NULL, error);
  /* Even a scan that failed may have begun to stop some. */
  confirmed = cli_run_to_end (cli, await, NULL);
  if (scan == NULL)
    return FALSE;
  if (sb_source_count_handles (SB_SOURCE (cli->source)) == 0)
    {
      cli_log (_ ("No stop was sent to any motor. Cut the power if one is running."));
      return cli_check_found (cli, scan, error);
    }

  for (guint i = 0; i < scan->others->len; i++)
    {
      const SbOther *other = &g_array_index (scan->others, SbOther, i);

      cli_log (_ ("ID %u may still be running. %s"), other->id, other->reason);
    }
  motors = cli_json_add_array (cli->json, "motors");
  for (guint handle = 1; handle <= sb_source_count_handles (SB_SOURCE (cli->source)); handle++)
    {
      const SbMotor *motor = sb_source_get_motor (SB_SOURCE (cli->source), handle);
      gboolean stopped =
          !sb_device_is_halting (&motor->device) && motor->presence == SB_PRESENCE_ANSWERING;
      JsonObject *object = cli_json_append_object (motors);
      g_autofree char *label = sb_motor_get_label (motor);

      json_object_set_int_member (object, "id", motor->id);
      cli_json_set_text (object, "protocol", motor->dialect.protocol->name);
      json_object_set_boolean_member (object, "stopped", stopped);
      cli_table_add (table, label, stopped ? _ ("stopped") : _ ("NOT CONFIRMED"), NULL);
      confirmed &= stopped;
    }
  cli_print_table (cli, table);
  if (confirmed && scan->others->len == 0)
    return TRUE;
  g_set_error_literal (error, SB_ERROR, SB_ERROR_FAILED,
                       confirmed ? _ ("Not every device on this bus could be told to stop. Cut the "
                                      "power if one is running.")
                                 : _ ("The stop is not confirmed. Cut the power."));
  return FALSE;
}

const CliCommand cli_stop_command = {
  "stop",
  "--bus BUS [--id N]",
  N_ ("Stop every identified motor, or one"),
  N_ ("The stop is repeated until readings confirm it, and a motor that does not slow is switched "
      "off.\nIt is no substitute for a hardware emergency stop, and a stopped motor may drop its "
      "load."),
  CLI_MOTOR | CLI_IDS,
  .run = run,
};
