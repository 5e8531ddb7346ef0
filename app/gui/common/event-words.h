/* How the window presents an event, live or replayed. */

#pragma once

#include "app/core/service/source.h"
#include "app/core/session/record-kinds.h"

/* For a marker on the scope; NULL for an event that gets none. */
char *sb_record_make_label (const SbRecord *self, SbSource *source);
