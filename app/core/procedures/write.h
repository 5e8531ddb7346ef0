/* Running a plan, and the backup on disk without which ROM is never written. */
#pragma once

#include "app/core/parameters/plan.h"

/* Takes a backup if the plan writes ROM, and then goes on as sb_plan_send() does. */
gboolean sb_plan_run (SbPlan *self, SbBus *bus, GError **error);

/* Unless it `replaces`, an existing file is SB_ERROR_REFUSED. */
gboolean sb_backup_take_to_file (SbBus *bus,
                                 guint handle,
                                 const char *path,
                                 gboolean replaces,
                                 GError **error);
/* Into the user's data folder. Returns the path. */
char *sb_backup_take_automatically (SbBus *bus, guint handle, GError **error);
