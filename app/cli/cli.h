/* What the commands share: their options, the bus, and the way out for results. */
#pragma once

#include "app/core/operations/scan.h"
#include "app/core/service/workbench.h"
#include "proto/error.h"

#include <glib/gi18n.h>
#include <json-glib/json-glib.h>
#include <stdio.h>

/* The shared options that a command takes. */
typedef enum
{
  CLI_BUS = 1 << 0,
  CLI_ID = 1 << 1,
  CLI_IDS = 1 << 2,
  CLI_SCALES = 1 << 3,
  CLI_SESSION = 1 << 4,
  CLI_STORE = 1 << 5,
  CLI_YES = 1 << 6,
  CLI_OUTPUT = 1 << 7,
  CLI_EXTRAS = 1 << 8,
  CLI_ENVELOPE = 1 << 9,
  CLI_PROTOCOL = 1 << 10, /* which CLI_BUS includes */
  CLI_SERIAL = 1 << 11,   /* which CLI_BUS with CLI_ID includes */
  CLI_MOTOR = CLI_BUS | CLI_ID | CLI_SCALES | CLI_SESSION,
} CliOptions;

/* As they were typed. */
typedef struct
{
  char *bus;
  char *id;
  char *ids;
  char *serial;
  char *protocol;
  char *series;
  char *ratio;
  char *encoder_bits;
  char *torque_constant;
  const char *bounds[SB_N_BOUNDS];
  char *timeout_ms;
  char *gap_ms;
  char *session;
  char *output;
  gboolean share_bus;
  gboolean json;
  gboolean yes;
  gboolean force;
  gboolean ram;
  gboolean rom;
  gboolean with_bus;
  gboolean with_zero;
  GStrv arguments; /* never NULL */
} CliArguments;

typedef struct
{
  CliArguments typed;
  SbWorkbench *workbench;
  SbLiveSource *source; /* once the bus is open */
  SbOperation *scan;
  guint64 n_dropped; /* by the session, once that is closed */
  SbScanOptions scan_options;
  SbClaim claim;           /* which --serial adds to */
  const SbMotor *motor;    /* after cli_open_motor() */
  SbMotor latest_motor;    /* an operation's copy of it */
  JsonObject *json;        /* printed at the end, with --json */
  gboolean keeps_profile;  /* the command lays --series and its kin over it, if at all */
  gboolean needs_profile;  /* so a motor without one is refused, not warned of */
  gboolean expects_writes; /* so they are not said one by one */
  gboolean failed;         /* exit with 1, though there is no error to print */
} Cli;

typedef struct
{
  const char *name;
  const char *usage;
  const char *summary; /* untranslated, as is `details` */
  const char *details;
  CliOptions options;
  const GOptionEntry *entries; /* its own, or NULL */
  guint min_arguments;
  guint max_arguments;
  gboolean (*run) (Cli *cli, GError **error);
} CliCommand;

/* An option whose text is taken as it is, whatever the locale. */
#define CLI_TEXT(name, target, help, placeholder)                                                  \
  {                                                                                                \
    name, 0, 0, G_OPTION_ARG_FILENAME, target, help, placeholder                                   \
  }
#define CLI_FLAG(name, target, help)                                                               \
  {                                                                                                \
    name, 0, 0, G_OPTION_ARG_NONE, target, help, NULL                                              \
  }

/* options.c */

/* `argv[0]` is the command's name. Prints the help and exits, if that is asked for. */
gboolean cli_parse (Cli *cli, const CliCommand *command, int argc, char **argv, GError **error);
/* Leaves `value` alone when `text` is NULL. */
gboolean cli_parse_number (const char *option,
                           const char *text,
                           double min,
                           double max,
                           double *value,
                           GError **error);
gboolean cli_get_store (const Cli *cli, SbStore *store, GError **error);
/* Refuses a missing -o, and without --force an existing file. */
gboolean cli_check_output (const Cli *cli, GError **error);

/* signals.c */

/* From here on, a signal to end is only noted, and ends an iteration of the main context. */
void cli_catch_signals (void);
gboolean cli_is_signalled (void);

/* connect.c */

/* Catches signals too. */
gboolean cli_open_bus (Cli *cli, GError **error);
/* Fills in `scan_options` from --id, --ids and --protocol. Opening the bus does that too. */
gboolean cli_parse_scan_options (Cli *cli, GError **error);
/* Logs the remarks, and applies --series and its kin to the motors. `on_progress` is a handler of
 * the SbScanOperation's notify::fraction, or NULL. */
const SbScan *cli_scan (Cli *cli, GCallback on_progress, GError **error);
/* The one with that index among those that it found. */
const SbMotor *cli_get_found (const Cli *cli, const SbScan *scan, guint index);
/* Fails, with the scan's advice or reason, when it found no motor. */
gboolean cli_check_found (const Cli *cli, const SbScan *scan, GError **error);
gboolean cli_open_motor (Cli *cli, GError **error);
/* Lays --series, --ratio, --encoder-bits and --torque-constant over a profile. */
gboolean cli_override_profile (const Cli *cli, SbProfile *profile, GError **error);
/* Whether any of those is given, or a bound. */
gboolean cli_has_overrides (const Cli *cli);
/* Lays them all over a motor, and logs what else that changes. */
gboolean cli_override_motor (const Cli *cli, SbMotor *motor, GError **error);
/* From now on, what the user would not expect is said as it happens. */
void cli_log_events (Cli *cli);
/* Closes the bus and completes the session. The source can still be looked at. */
gboolean cli_close (Cli *cli, GError **error);

/* run.c */

/* Shows the question that the operation asks, and says whether to go on. After a no, `error` is
 * what the command fails with, unless the operation then ends well. It may be left unset. */
typedef gboolean (*CliAnswer) (Cli *cli, SbOperation *operation, GError **error);
/* Runs an operation on the open bus to its end, and updates `cli->motor` for each question and at
 * the end. A signal to end cancels it. `answer` may be NULL for one that asks nothing. */
gboolean cli_run (Cli *cli, gpointer operation, CliAnswer answer, GError **error);
/* The same for one that no signal may cut short. */
gboolean cli_run_to_end (Cli *cli, gpointer operation, GError **error);
/* Lets up to `slice_ms` pass, and takes in what the bus has seen. FALSE at once after a signal to
 * end, and from the monotonic time `end_us` on. */
gboolean cli_wait (Cli *cli, gint64 end_us, guint slice_ms);
/* Shows its fraction on a terminal, until cli_end_progress(). */
void cli_follow_progress (SbOperation *operation);
/* cli_run() for an operation on files, with its progress shown on a terminal. */
gboolean cli_run_on_files (Cli *cli, gpointer operation, GError **error);

/* output.c */

/* A line of the result for people; nothing with --json. */
void cli_print (const Cli *cli, const char *format, ...) G_GNUC_PRINTF (2, 3);
/* A line on standard error. */
void cli_log (const char *format, ...) G_GNUC_PRINTF (1, 2);
/* "Motor 1 (Elbow)", and its protocol. */
char *cli_describe_motor (const Cli *cli);
/* Begins a result with the motor that it is about. */
void cli_introduce_motor (Cli *cli);
/* Asks on the terminal, unless --yes was given. No is SB_ERROR_REFUSED. */
gboolean cli_confirm (const Cli *cli, const char *question, GError **error);

/* Rows of cells, which are printed in columns. */
typedef GPtrArray CliTable;
CliTable *cli_table_new (void);
void cli_table_add (CliTable *table, const char *first, ...) G_GNUC_NULL_TERMINATED;
/* Without the last line end. */
char *cli_table_format (const CliTable *table);
void cli_print_table (const Cli *cli, const CliTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (CliTable, g_ptr_array_unref)

/* progress.c */

/* Shows the share that is done, on a terminal alone. */
void cli_show_progress (double fraction);
void cli_end_progress (void);

/* json.c */

/* What is not finite, and text that is NULL or empty, become null. */
void cli_json_set_number (JsonObject *object, const char *key, double value);
void cli_json_set_text (JsonObject *object, const char *key, const char *text);
void cli_json_set_texts (JsonObject *object, const char *key, GStrv texts);
/* A raw value, in users' units. */
void cli_json_set_raw (JsonObject *object,
                       const char *key,
                       double raw,
                       const SbParameter *parameter,
                       const SbMotor *motor);
void cli_json_set_motor (JsonObject *object, const SbMotor *motor);
/* These return the new, empty member, which its parent owns. */
JsonObject *cli_json_add_object (JsonObject *object, const char *key);
JsonArray *cli_json_add_array (JsonObject *object, const char *key);
JsonObject *cli_json_append_object (JsonArray *array);
void cli_json_print (JsonObject *object);
