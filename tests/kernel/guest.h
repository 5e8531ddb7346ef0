/* For tests that run in the machine of build-aux/bus-vm. */
#pragma once

#include "proto/link/adapters.h"
#include "tests/link/support.h"

/* g_test_init(), but exits on any other machine, whose buses may have motors on them. */
void guest_init (int *argc, char ***argv);

/* Runs a command in bash and asserts that it succeeds. */
void shell (const char *command);

/* Gives up root's powers, or takes them back. */
void set_privileged (gboolean privileged);

/* The adapter of that bus name, or NULL. */
const SbAdapter *find_adapter (GPtrArray *adapters, const char *name);
