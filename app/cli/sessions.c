#include "app/cli/commands.h"
#include "app/core/session/library.h"
#include "proto/fault.h"

static void
add_entry (const SbLibraryEntry *entry, JsonObject *object, CliTable *table)
{
  const SbSession *session = entry->session;
  const char *keeping = sb_library_entry_explain_keeping (entry);
  g_autofree char *size = g_format_size (entry->n_bytes);
  g_autofree char *length = g_strdup_printf (
      "%.0f s", session != NULL ? (double) session->duration_us / G_USEC_PER_SEC : 0);
  g_autofree char *faults = sb_faults_to_text (entry->faults);
  g_autofree char *path = g_filename_display_name (entry->path);

  cli_json_set_text (object, "file", entry->path);
  json_object_set_int_member (object, "bytes", entry->n_bytes);
  json_object_set_boolean_member (object, "prunable", keeping == NULL);
  cli_json_set_text (object, "error", entry->trouble);
  cli_json_set_text (object, "name", session != NULL ? session->name : NULL);
  cli_table_add (table, path, size, session != NULL && session->timed ? length : "",
                 session != NULL && session->name != NULL ? session->name : "", faults,
                 keeping != NULL ? keeping : "", NULL);
}

static gboolean
run (Cli *cli, GError **error)
{
  g_autoptr (GPtrArray) entries = sb_library_list ();
  g_autoptr (CliTable) table = cli_table_new ();
  JsonArray *sessions = cli_json_add_array (cli->json, "sessions");

  for (guint i = 0; i < entries->len; i++)
    add_entry (entries->pdata[i], cli_json_append_object (sessions), table);
  cli_print_table (cli, table);
  if (entries->len == 0)
    cli_log (_ ("The window has not recorded any sessions yet."));
  return TRUE;
}

const CliCommand cli_sessions_command = {
  "sessions",
  "",
  N_ ("List the sessions that the window has recorded"),
  N_ ("The newest comes first. Nothing is deleted."),
  .run = run,
};
