#pragma once

#include "app/core/service/source.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* What has happened on a source, the newest first. */
#define SB_TYPE_EVENT_LIST (sb_event_list_get_type ())
G_DECLARE_FINAL_TYPE (SbEventList, sb_event_list, SB, EVENT_LIST, AdwBin)

/* `source` may be NULL. */
void sb_event_list_set_source (SbEventList *self, SbSource *source);

G_END_DECLS
