#include "app/cli/commands.h"
#include "app/core/model/wording.h"

#include <stdio.h>
#include <unistd.h>

static gboolean other_rates;

static void
show_progress (SbOperation *scan, GParamSpec *pspec, const Cli *cli)
{
  g_autofree char *rate =
      sb_medium_format_bitrate (sb_source_get_medium (SB_SOURCE (cli->source)),
                                sb_scan_operation_get_bitrate (SB_SCAN_OPERATION (scan)));

  fprintf (stderr, _ ("Scanning at %s: %3.0f %%"), rate, 100 * sb_operation_get_fraction (scan));
  fputs ("\x1B[K\r", stderr);
}

static void
list_motor (const SbMotor *motor, JsonArray *motors, CliTable *table)
{
  g_autofree char *id = g_strdup_printf ("%u", motor->id);
  g_autoptr (GString) notes = g_string_new (motor->identity.model);

  cli_json_set_motor (cli_json_append_object (motors), motor);
  if (motor->identity.ratio > 0 && motor->profile.ratio == 0)
    g_string_append_printf (notes, _ (" (the name suggests --ratio %g)"), motor->identity.ratio);
  if (motor->simulated)
    g_string_append_printf (notes, "%s%s", notes->len > 0 ? ", " : "", _ ("simulated"));
  cli_table_add (table, id, motor->dialect.protocol->name, motor->profile.name, notes->str, NULL);
}

static void
list_other (const SbOther *other, JsonArray *others, CliTable *table)
{
  static const char *const kinds[] = { "unsupported", "unidentified", "duplicate" };
  g_autofree char *id = g_strdup_printf ("%u", other->id);
  g_autofree char *text = *other->evidence != '\0'
                              ? g_strdup_printf ("%s [%s]", other->reason, other->evidence)
                              : g_strdup (other->reason);
  JsonObject *object = cli_json_append_object (others);

  json_object_set_int_member (object, "id", other->id);
  cli_json_set_text (object, "kind", kinds[other->kind]);
  cli_json_set_text (object, "reason", other->reason);
  cli_json_set_text (object, "evidence", other->evidence);
  cli_table_add (table, id, text, NULL);
}

static gboolean
run (Cli *cli, GError **error)
{
  g_autoptr (CliTable) table = cli_table_new ();
  gboolean is_watched = isatty (STDERR_FILENO);
  const SbScan *scan;
  g_autofree char *bus = NULL;
  JsonArray *motors;
  JsonArray *others;
  JsonArray *remarks;

  if (!cli_open_bus (cli, error))
    return FALSE;
  cli->scan_options.other_rates = other_rates;
  scan = cli_scan (cli, is_watched ? G_CALLBACK (show_progress) : NULL, error);
  if (is_watched)
    fputs ("\x1B[K", stderr);
  if (scan == NULL)
    return FALSE;

  bus = sb_address_to_string (sb_scan_operation_get_address (SB_SCAN_OPERATION (cli->scan)));
  cli_json_set_text (cli->json, "bus", bus);
  cli_json_set_number (cli->json, "bitrate", scan->bitrate > 0 ? (double) scan->bitrate : NAN);
  motors = cli_json_add_array (cli->json, "motors");
  others = cli_json_add_array (cli->json, "others");
  remarks = cli_json_add_array (cli->json, "remarks");
  cli_json_set_text (cli->json, "advice", scan->advice);
  for (guint i = 0; i < scan->remarks->len; i++)
    {
      g_autofree char *remark = sb_reasons_describe (&g_array_index (scan->remarks, SbReasons, i));

      json_array_add_string_element (remarks, remark);
    }
  if (scan->advice != NULL)
    {
      cli_print (cli, _ ("No motor on %s."), bus);
      cli_log ("%s%s%s", scan->advice, other_rates ? "" : " ",
               other_rates ? "" : _ ("--other-rates tries every rate."));
      return TRUE;
    }

  cli_print (cli, _ ("Found on %s:"), bus);
  for (guint i = 0; i < scan->motors->len; i++)
    list_motor (cli_get_found (cli, scan, i), motors, table);
  for (guint i = 0; i < scan->others->len; i++)
    list_other (&g_array_index (scan->others, SbOther, i), others, table);
  cli_print_table (cli, table);
  return TRUE;
}

static const GOptionEntry entries[] = {
  CLI_FLAG ("other-rates", &other_rates, N_ ("If nothing answers, try every other bit rate")),
  { 0 },
};

const CliCommand cli_scan_command = {
  "scan",
  "--bus BUS",
  N_ ("Find and identify the motors on a bus"),
  N_ ("Only reads are sent. Devices that are not supported are listed with the reason."),
  CLI_BUS | CLI_IDS | CLI_SESSION,
  entries,
  .run = run,
};
