/* The commands, one a file, and what some of them lend to others. */
#pragma once

#include "app/cli/cli.h"
#include "app/core/operations/check-persistence.h"
#include "app/core/operations/write.h"
#include "app/core/procedures/wizard.h"
#include "app/core/safety/control.h"

extern const CliCommand cli_buses_command;
extern const CliCommand cli_scan_command;
extern const CliCommand cli_status_command;
extern const CliCommand cli_profile_command;
extern const CliCommand cli_get_command;
extern const CliCommand cli_set_command;
extern const CliCommand cli_verify_command;
extern const CliCommand cli_backup_command;
extern const CliCommand cli_compare_command;
extern const CliCommand cli_restore_command;
extern const CliCommand cli_factory_reset_command;
extern const CliCommand cli_move_command;
extern const CliCommand cli_step_command;
extern const CliCommand cli_sweep_command;
extern const CliCommand cli_autotune_command;
extern const CliCommand cli_switch_command;
extern const CliCommand cli_position_command;
extern const CliCommand cli_stop_command;
extern const CliCommand cli_record_command;
extern const CliCommand cli_info_command;
extern const CliCommand cli_calibrate_command;
extern const CliCommand cli_check_encoder_command;
extern const CliCommand cli_zero_command;
extern const CliCommand cli_readdress_command;
extern const CliCommand cli_health_command;
extern const CliCommand cli_trace_command;
extern const CliCommand cli_note_command;
extern const CliCommand cli_report_command;
extern const CliCommand cli_import_command;
extern const CliCommand cli_export_command;
extern const CliCommand cli_sessions_command;
extern const CliCommand cli_simulate_command;

/* `parameters` may be NULL for all. */
SbValues *cli_read_values (Cli *cli, GPtrArray *parameters, GError **error);
/* Shows the plan and asks if it writes ROM, and reports. Takes `operation`. */
gboolean cli_write (Cli *cli, SbWriteOperation *operation, GError **error);
gboolean cli_check_persistence (Cli *cli,
                                SbRestart restart,
                                double patience_s,
                                gboolean is_confirmed,
                                GError **error);
gboolean cli_summarise (Cli *cli, const char *path, GError **error);
SbBackupExtras cli_get_extras (const Cli *cli);

/* cli_run() for an SbMotionOperation, which arms the motor for itself. */
gboolean cli_run_motion (Cli *cli, SbOperation *operation, CliAnswer answer, GError **error);
/* The CliAnswer to its preview. */
gboolean cli_confirm_motion (Cli *cli, SbOperation *operation, GError **error);
char *cli_describe_bound (const SbMotor *motor, SbBound bound);

/* Takes the wizard through to its verdict, asking on the terminal. Takes `wizard`. With
 * `stores`, what it offers after its verdict is accepted unasked. */
gboolean cli_run_wizard (Cli *cli, SbWizard *wizard, gboolean stores, GError **error);
/* The built-in bench has no switch to reach for, so on a terminal it asks whether to use its own.
 */
void cli_offer_power_cycle (const Cli *cli, guint handle);
/* Opens the bus so that nothing can be sent, and takes in the motors that are sniffed. */
gboolean cli_listen (Cli *cli, GError **error);
