#include "app/core/operations/note.h"
#include "app/cli/commands.h"
#include "app/core/session/session.h"

static char *time_text;

static gboolean
run (Cli *cli, GError **error)
{
  const char *path = cli->typed.arguments[0];
  g_autoptr (SbSession) session =
      cli_parse_scan_options (cli, error) ? sb_session_open (path, TRUE, error) : NULL;
  g_autoptr (SbOperation) operation = NULL;
  double time_s;
  gint64 row = 0;

  if (session == NULL)
    return FALSE;
  time_s = (double) session->duration_us / G_USEC_PER_SEC;
  if (!cli_parse_number ("--at", time_text, 0, time_s, &time_s, error))
    return FALSE;
  /* Of the units that have had the ID, the one that was seen last. */
  for (guint i = 0; cli->typed.id != NULL && i < session->motors->len; i++)
    if (sb_id_set_get_only (cli->scan_options.ids) == sb_session_get_motor (session, i + 1)->id &&
        (cli->typed.serial == NULL ||
         sb_serials_equal (cli->claim.label,
                           sb_motor_get_serial (sb_session_get_motor (session, i + 1)))))
      row = MAX (row, g_array_index (session->motors, SbSessionMotor, i).row);
  if (cli->typed.serial != NULL && row == 0)
    return SB_REFUSE (error, _ ("The session has no motor with ID %s and serial number %s."),
                      cli->typed.id, cli->claim.label);
  if (cli->typed.id != NULL && row == 0)
    return SB_REFUSE (error, _ ("The session has no motor with ID %s."), cli->typed.id);
  g_clear_pointer (&session, sb_session_free);
  cli_json_set_number (cli->json, "time_s", time_s);
  operation =
      sb_note_operation_new (path, llround (time_s * G_USEC_PER_SEC), row, cli->typed.arguments[1]);
  return cli_run_on_files (cli, operation, error);
}

static const GOptionEntry entries[] = {
  CLI_TEXT ("at",
            &time_text,
            N_ ("Pin it this many seconds into the session (default: the end)"),
            "S"),
  { 0 },
};

const CliCommand cli_note_command = {
  "note",
  "FILE TEXT [--id N]",
  N_ ("Add a note to a session"),
  N_ ("Notes show in the replay and in the report."),
  CLI_ID | CLI_SERIAL,
  entries,
  2,
  2,
  run,
};
