#pragma once

#include "app/gui/common/connection.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* What has happened on a connection, the newest first. */
#define SB_TYPE_EVENT_LIST (sb_event_list_get_type ())
G_DECLARE_FINAL_TYPE (SbEventList, sb_event_list, SB, EVENT_LIST, AdwBin)

/* `connection` may be NULL. */
void sb_event_list_set_connection (SbEventList *self, SbConnection *connection);

G_END_DECLS
