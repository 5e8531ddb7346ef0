#include "app/cli/commands.h"
#include "app/core/base/debug-log.h"
#include "app/core/base/installation.h"

#include <signal.h>
#include <stdio.h>

enum
{
  STATUS_DONE,
  STATUS_FAILED,
  STATUS_REFUSED,
};

static const CliCommand *const commands[] = {
  &cli_buses_command,     &cli_scan_command,          &cli_status_command,
  &cli_profile_command,   &cli_get_command,           &cli_set_command,
  &cli_verify_command,    &cli_backup_command,        &cli_compare_command,
  &cli_restore_command,   &cli_factory_reset_command, &cli_move_command,
  &cli_step_command,      &cli_sweep_command,         &cli_autotune_command,
  &cli_switch_command,    &cli_position_command,      &cli_stop_command,
  &cli_calibrate_command, &cli_check_encoder_command, &cli_zero_command,
  &cli_readdress_command, &cli_health_command,        &cli_record_command,
  &cli_trace_command,     &cli_info_command,          &cli_note_command,
  &cli_report_command,    &cli_import_command,        &cli_export_command,
  &cli_sessions_command,  &cli_simulate_command,
};

static void
print_overview (FILE *stream)
{
  fprintf (stream, "%s\n\n%s\n\n", _ ("Usage: servobench-cli COMMAND [OPTION…]"),
           _ ("Finds, watches, tunes and records smart servo motors on CAN and RS485."));
  for (guint i = 0; i < G_N_ELEMENTS (commands); i++)
    fprintf (stream, "  %-15s%s\n", commands[i]->name, _ (commands[i]->summary));
  fprintf (stream, "\n%s\n%s\n\n%s\n  servobench-cli scan --bus sim:can\n",
           _ ("“servobench-cli COMMAND --help” lists a command’s options."),
           _ ("Exit status: 0 done; 1 the motor, bus or file failed; 2 refused before anything was "
              "changed."),
           _ ("To try it with no hardware:"));
}

/* GLib would turn the help's UTF-8 into question marks in the C locale. */
static void
print_as_is (const char *text)
{
  fputs (text, stdout);
}

static const CliCommand *
find_command (const char *name, GError **error)
{
  for (guint i = 0; i < G_N_ELEMENTS (commands); i++)
    if (g_str_equal (commands[i]->name, name))
      return commands[i];
  g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
               _ ("There is no command “%s”. “servobench-cli --help” lists them."), name);
  return NULL;
}

static gboolean
run (Cli *cli, int argc, char **argv, GError **error)
{
  const CliCommand *command;
  gboolean done;

  /* --json may come before the command too. */
  if (argc > 1 && g_str_equal (argv[0], "--json"))
    {
      char *option = argv[0];

      argv[0] = argv[1];
      argv[1] = option;
    }
  command = find_command (argv[0], error);
  if (command == NULL || !cli_parse (cli, command, argc, argv, error))
    return FALSE;
  cli->workbench = sb_workbench_new ();
  done = command->run (cli, error);
  done = cli_close (cli, done ? error : NULL) && done;
  if (cli->typed.json && (done || json_object_get_size (cli->json) > 0))
    {
      if (!done)
        cli_json_set_text (cli->json, "error", (*error)->message);
      cli_json_print (cli->json);
    }
  return done;
}

int
main (int argc, char **argv)
{
  /* Static, so that what it holds needs no freeing at the very end. */
  static Cli cli;
  g_autoptr (GError) error = NULL;

  sb_installation_reserve_streams ();
  sb_installation_localize ();
  g_set_prgname ("servobench-cli");
  g_set_print_handler (print_as_is);
  /* Neither a closed pipe nor a full quota may end the program in the middle of a write. */
  signal (SIGPIPE, SIG_IGN);
  signal (SIGXFSZ, SIG_IGN);
  sb_debug_log_start (argv, NULL);

  if (argc < 2 || g_strv_contains ((const char *const[]){ "--help", "-h", "help", NULL }, argv[1]))
    {
      print_overview (argc < 2 ? stderr : stdout);
      return argc < 2 ? STATUS_REFUSED : STATUS_DONE;
    }
  if (g_str_equal (argv[1], "--version"))
    {
      puts ("servobench-cli " SB_VERSION);
      return STATUS_DONE;
    }

  cli.json = json_object_new ();
  if (run (&cli, argc - 1, argv + 1, &error) && (fflush (stdout) != 0 || ferror (stdout)))
    g_set_error_literal (&error, SB_ERROR, SB_ERROR_FAILED, _ ("Cannot write to standard output."));
  if (error == NULL)
    return cli.failed ? STATUS_FAILED : STATUS_DONE;
  fflush (stdout);
  cli_log ("servobench-cli: %s", g_strdelimit (error->message, "\r\n\x1B", ' '));
  return g_error_matches (error, SB_ERROR, SB_ERROR_REFUSED) ? STATUS_REFUSED : STATUS_FAILED;
}
