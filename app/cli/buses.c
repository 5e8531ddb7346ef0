#include "app/cli/commands.h"

#include "proto/link/adapters.h"

static void
add_bus (JsonArray *buses,
         CliTable *table,
         const char *name,
         const char *description,
         const char *problem)
{
  JsonObject *bus = cli_json_append_object (buses);

  cli_json_set_text (bus, "bus", name);
  cli_json_set_text (bus, "description", description);
  cli_json_set_text (bus, "problem", problem);
  cli_table_add (table, name, description, NULL);
  if (problem != NULL)
    cli_table_add (table, "", problem, NULL);
}

static gboolean
run (Cli *cli, GError **error)
{
  g_autoptr (GPtrArray) adapters = sb_adapters_list ();
  g_autoptr (CliTable) table = cli_table_new ();
  JsonArray *buses = cli_json_add_array (cli->json, "buses");

  for (guint i = 0; i < adapters->len; i++)
    {
      const SbAdapter *adapter = adapters->pdata[i];
      g_autofree char *name = sb_address_to_string (&adapter->address);

      add_bus (buses, table, name, adapter->description, adapter->problem);
    }
  add_bus (buses, table, "sim:can", _ ("Simulated bench on CAN"), NULL);
  add_bus (buses, table, "sim:rs485", _ ("Simulated bench on RS485"), NULL);
  cli_print_table (cli, table);
  return TRUE;
}

const CliCommand cli_buses_command = {
  "buses",
  "",
  N_ ("List the adapters that are plugged in"),
  N_ ("The first column is what --bus takes. No port is opened, and nothing is sent."),
  .run = run,
};
