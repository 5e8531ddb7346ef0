#pragma once

#include "app/core/service/event-rows.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* What a row of the event list shows: an icon, the time and the words. It lays its text out
 * itself: a list view measures 200 rows at once, which with labels takes a third of a second. */
#define SB_TYPE_EVENT_LINE (sb_event_line_get_type ())
G_DECLARE_FINAL_TYPE (SbEventLine, sb_event_line, SB, EVENT_LINE, GtkWidget)

/* A wide one has the time beside the words, not above them. */
GtkWidget *sb_event_line_new (gboolean is_wide);
void sb_event_line_show (SbEventLine *self, SbSource *source, const SbEventSpan *span);
/* Takes its words away, at less cost than showing others. */
void sb_event_line_clear (SbEventLine *self);

G_END_DECLS
