/* The options that commands share. */
#include "app/cli/cli.h"
#include "app/cli/help.h"

#include <locale.h>

static void
add_shared_entries (GOptionContext *context, CliArguments *typed, CliOptions options)
{
  const struct
  {
    CliOptions needs;
    GOptionEntry entry;
  } shared[] = {
    { CLI_BUS,
      CLI_TEXT ("bus", &typed->bus,
                N_ ("can:can0[@RATE], slcan:PORT[@RATE], rs485:PORT[@BAUD], sim:can or sim:rs485"),
                N_ ("BUS")) },
    { CLI_ID, CLI_TEXT ("id", &typed->id, N_ ("The motor’s ID, from {min-id} to {max-id}"), "N") },
    { CLI_IDS, CLI_TEXT ("ids", &typed->ids, N_ ("Only these IDs, such as 1-4,7"), N_ ("LIST")) },
    { CLI_SERIAL,
      CLI_TEXT ("serial", &typed->serial,
                N_ ("The serial number on the motor’s label; a new number means a new unit"),
                N_ ("TEXT")) },
    { CLI_BUS | CLI_PROTOCOL, CLI_TEXT ("protocol", &typed->protocol,
                                        N_ ("{protocols} (default: detected)"), N_ ("NAME")) },
    { CLI_SCALES, CLI_TEXT ("series", &typed->series, N_ ("{series}, which sets the current scale"),
                            N_ ("SERIES")) },
    { CLI_SCALES,
      CLI_TEXT ("ratio", &typed->ratio,
                N_ ("The gear ratio, such as 6:1; angles and speeds are the output shaft’s"),
                "R") },
    { CLI_SCALES,
      CLI_TEXT ("encoder-bits", &typed->encoder_bits, N_ ("The encoder’s resolution"), "B") },
    { CLI_SCALES, CLI_TEXT ("torque-constant", &typed->torque_constant,
                            N_ ("N·m per ampere at the rotor, before the gears"), "NM_PER_A") },
    { CLI_ENVELOPE,
      CLI_TEXT ("max-speed", &typed->bounds[SB_BOUND_SPEED],
                N_ ("The safety envelope’s maximum speed (default: 1080 at the rotor)"), "DPS") },
    { CLI_ENVELOPE, CLI_TEXT ("max-current", &typed->bounds[SB_BOUND_CURRENT],
                              N_ ("Its maximum current (default: 5)"), "A") },
    { CLI_ENVELOPE, CLI_TEXT ("max-temperature", &typed->bounds[SB_BOUND_TEMPERATURE],
                              N_ ("Its maximum temperature (default: 80)"), "C") },
    { CLI_ENVELOPE, CLI_TEXT ("travel-min", &typed->bounds[SB_BOUND_TRAVEL_MIN],
                              N_ ("Its lowest angle (default: “none”)"), "DEG") },
    { CLI_ENVELOPE, CLI_TEXT ("travel-max", &typed->bounds[SB_BOUND_TRAVEL_MAX],
                              N_ ("Its highest angle (default: “none”)"), "DEG") },
    { CLI_STORE, CLI_FLAG ("ram", &typed->ram, N_ ("Write to RAM, which lasts until power-off")) },
    { CLI_STORE,
      CLI_FLAG ("rom", &typed->rom, N_ ("Write to ROM, after a confirmation and a backup")) },
    { CLI_EXTRAS,
      CLI_FLAG ("with-bus", &typed->with_bus, N_ ("Include the ID and the bus rates")) },
    { CLI_EXTRAS, CLI_FLAG ("with-zero", &typed->with_zero, N_ ("Include the encoder’s zero")) },
    { CLI_OUTPUT,
      { "output", 'o', 0, G_OPTION_ARG_FILENAME, &typed->output, N_ ("The file to write"),
        N_ ("FILE") } },
    { CLI_OUTPUT, CLI_FLAG ("force", &typed->force, N_ ("Replace the file if it exists")) },
    { CLI_SESSION,
      CLI_TEXT ("session", &typed->session,
                N_ ("Add the traffic, writes and results to this session"), N_ ("FILE")) },
    { CLI_BUS, CLI_TEXT ("timeout", &typed->timeout_ms,
                         N_ ("Wait at least this long for each reply"), "MS") },
    { CLI_BUS,
      CLI_TEXT ("gap", &typed->gap_ms,
                N_ ("Leave this long between a motor’s reply and its next request"), "MS") },
    { CLI_BUS, CLI_FLAG ("share-bus", &typed->share_bus,
                         N_ ("Go ahead even if another controller is using the bus")) },
    /* Scripts pass it to every command, so it is accepted
       where it is not needed. */
    { 0,
      { "yes", 'y', options & CLI_YES ? 0 : G_OPTION_FLAG_HIDDEN, G_OPTION_ARG_NONE, &typed->yes,
        N_ ("Do not ask for confirmation") } },
    { 0, CLI_FLAG ("json", &typed->json, N_ ("Print the result as JSON")) },
    { 0, { G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &typed->arguments } },
  };

  if ((options & CLI_BUS) && (options & CLI_ID))
    options |= CLI_SERIAL;
  for (guint i = 0; i < G_N_ELEMENTS (shared); i++)
    if (shared[i].needs == 0 || (shared[i].needs & options))
      g_option_context_add_main_entries (context, (const GOptionEntry[]){ shared[i].entry, { 0 } },
                                         GETTEXT_PACKAGE);
}

gboolean
cli_parse (Cli *cli, const CliCommand *command, int argc, char **argv, GError **error)
{
  g_autofree char *usage = g_strjoin (" ", command->name, command->usage, NULL);
  g_autofree char *program = g_strconcat ("servobench-cli ", command->name, NULL);
  g_autoptr (GOptionContext) context = g_option_context_new (command->usage);
  g_autoptr (GError) cause = NULL;
  guint n_arguments;

  cli->needs_profile = (command->options & CLI_ENVELOPE) != 0;
  g_set_prgname (program);
  g_option_context_set_summary (context, _ (command->summary));
  g_option_context_set_description (context, cli_word_help (command->details, NULL));
  add_shared_entries (context, &cli->typed, command->options);
  if (command->entries != NULL)
    g_option_context_add_main_entries (context, command->entries, GETTEXT_PACKAGE);
  g_option_group_set_translate_func (g_option_context_get_main_group (context), cli_word_help, NULL,
                                     NULL);
  if (!g_option_context_parse (context, &argc, &argv, &cause))
    return SB_REFUSE (error, _ ("%s. “%s --help” lists the options."), cause->message, program);

  /* Some keys hold sentences, and JSON is the same in every locale. */
  if (cli->typed.json)
    {
      setlocale (LC_MESSAGES, "C");
      setlocale (LC_NUMERIC, "C");
    }
  if (cli->typed.arguments == NULL)
    cli->typed.arguments = g_new0 (char *, 1);
  n_arguments = g_strv_length (cli->typed.arguments);
  if (n_arguments < command->min_arguments)
    return SB_REFUSE (error, _ ("An argument is missing. Usage: servobench-cli %s"), usage);
  if (n_arguments > command->max_arguments)
    return SB_REFUSE (error, _ ("Unexpected argument “%s”. Usage: servobench-cli %s"),
                      cli->typed.arguments[command->max_arguments], usage);
  return TRUE;
}

gboolean
cli_parse_number (const char *option,
                  const char *text,
                  double min,
                  double max,
                  double *value,
                  GError **error)
{
  if (text == NULL)
    return TRUE;
  if (!sb_parse_number (text, value, error))
    {
      g_prefix_error (error, "%s: ", option);
      return FALSE;
    }
  return (*value >= min && *value <= max) ||
         SB_REFUSE (error, _ ("%s cannot be %.10g. It takes %.10g to %.10g."), option, *value, min,
                    max);
}

gboolean
cli_get_store (const Cli *cli, SbStore *store, GError **error)
{
  *store = cli->typed.rom ? SB_STORE_ROM : SB_STORE_RAM;
  return cli->typed.ram != cli->typed.rom ||
         SB_REFUSE (
             error,
             _ ("Choose one of --ram, which lasts until power-off, and --rom, which is kept."));
}

gboolean
cli_check_output (const Cli *cli, GError **error)
{
  const char *path = cli->typed.output;

  if (path == NULL || *path == '\0')
    return SB_REFUSE (error, _ ("The file to write is missing. Give it with -o FILE."));
  if (g_file_test (path, G_FILE_TEST_IS_DIR))
    return SB_REFUSE (error, _ ("%s is a folder. Enter a file name."), path);
  return cli->typed.force || !g_file_test (path, G_FILE_TEST_EXISTS) ||
         SB_REFUSE (error,
                    _ ("%s already exists. Choose another name, or add --force to replace it."),
                    path);
}
