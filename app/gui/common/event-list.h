#pragma once

#include "app/core/service/source.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* All that has happened on a source, the oldest first. Activating an event chooses it in the
 * source's SbEventLog, and shows its time in the scope.
 *
 * Properties, which a template sets:
 *   wide     it has room to put things side by side
 *   picking  it only chooses, and takes no notice of the playhead */
#define SB_TYPE_EVENT_LIST (sb_event_list_get_type ())
G_DECLARE_FINAL_TYPE (SbEventList, sb_event_list, SB, EVENT_LIST, GtkBox)

/* `source` may be NULL. */
void sb_event_list_set_source (SbEventList *self, SbSource *source);

G_END_DECLS
