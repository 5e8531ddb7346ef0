/* What the commands that test a loop have in common. */
#pragma once

#include "app/cli/cli.h"

/* From --loop and --size. */
gboolean cli_parse_test (const char *loop_name,
                         const char *size_text,
                         gboolean offers_current,
                         SbLoop *loop,
                         double *size,
                         GError **error);

void cli_json_set_gains (JsonObject *object, const SbRun *run, const SbMotor *motor);
/* For a step. */
void cli_json_set_run (JsonObject *object, const SbRun *run, const SbMotor *motor);
/* A row for each figure, with a second column if `other` is not NULL. */
void
cli_table_add_steps (CliTable *table, const SbMotor *motor, const SbRun *run, const SbRun *other);
void cli_print_step_doubts (const Cli *cli, const SbRun *run);
