#pragma once

#include "widgets/waveform.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* A whole recording at a glance: one trace, its markers, and the stretch that is in view. */
#define SB_TYPE_STRIP (sb_strip_get_type ())
G_DECLARE_FINAL_TYPE (SbStrip, sb_strip, SB, STRIP, GtkWidget)

/* Shows the times from 0 to @end_s. Takes a reference to @waveform, which may be NULL. */
void sb_strip_set_trace (SbStrip *self, SbWaveform *waveform, double end_s, guint style);
void sb_strip_set_view (SbStrip *self, double from_s, double to_s);
void sb_strip_clear_markers (SbStrip *self);
/* A grave one is taller. */
void sb_strip_add_marker (SbStrip *self, double time_s, gboolean is_grave);

G_END_DECLS
