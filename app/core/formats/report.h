/* A commissioning report: one HTML file that needs no other, and runs no script. */

#pragma once

#include <glib.h>

/* Of each motor: the first, and the latest. */
#define SB_REPORT_MAX_PLOTS 12

/* `notes`, which may be NULL, are added to those that the session has. */
gboolean sb_report_write (const char *session_path,
                          const char *path,
                          const char *const *notes,
                          gboolean replace,
                          GError **error);
