/* The log that a user attaches to a bug report, with G_MESSAGES_DEBUG=servobench. */
#pragma once

#include <glib.h>

/* From then on g_debug() writes to standard error if that is asked for, and never waits for its
 * reader. `libraries` names those that the core does not know, with their versions; or is NULL. */
void sb_debug_log_start (char **argv, const char *libraries);
