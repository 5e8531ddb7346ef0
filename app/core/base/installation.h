/* Finds what was built or installed with the program, wherever that has been put. */
#pragma once

#include <glib.h>

/* The first of `places`, each relative to the program's folder, that holds `name`; or NULL. */
char *sb_installation_find_folder (const char *const *places, const char *name);

/* Sets the locale, and binds the translations. */
void sb_installation_localize (void);

/* Comes first. A port that took the number of a closed standard stream would be sent our messages,
 * and would not reach the guard. */
void sb_installation_reserve_streams (void);
