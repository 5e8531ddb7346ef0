#pragma once

#include "app/core/service/source.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* The frames of a source with their meanings. It draws only the lines in view, a few times a
 * second, so it costs the same at any rate. */
#define SB_TYPE_TRACE_VIEW (sb_trace_view_get_type ())
G_DECLARE_FINAL_TYPE (SbTraceView, sb_trace_view, SB, TRACE_VIEW, GtkBox)

/* `source` may be NULL. */
void sb_trace_view_set_source (SbTraceView *self, SbSource *source);

G_END_DECLS
