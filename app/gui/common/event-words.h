/* How the window presents an event, live or replayed. */

#pragma once

#include "app/core/service/source.h"
#include "app/core/session/timeline.h"

/* Without its reasons. */
SbRecord sb_event_to_record (const SbEvent *event);
gboolean sb_record_is_bad_news (const SbRecord *self);
/* For a marker on the scope; NULL for an event that gets none. */
char *sb_record_make_label (const SbRecord *self, SbSource *source);
