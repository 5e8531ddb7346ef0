#pragma once

#include "app/core/service/event-rows.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* Asks which events to list: by their words, their kind and their motor.
 *
 * Signals:
 *   changed () */
#define SB_TYPE_EVENT_FILTER_BAR (sb_event_filter_bar_get_type ())
G_DECLARE_FINAL_TYPE (SbEventFilterBar, sb_event_filter_bar, SB, EVENT_FILTER_BAR, GtkBox)

/* Whose motors it offers; may be NULL. It clears the filter. */
void sb_event_filter_bar_set_source (SbEventFilterBar *self, SbSource *source);
/* Its text lasts until the next change. */
SbEventFilter sb_event_filter_bar_get_filter (SbEventFilterBar *self);
void sb_event_filter_bar_clear (SbEventFilterBar *self);

G_END_DECLS
