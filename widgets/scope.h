#pragma once

#include <gtk/gtk.h>

#include "widgets/time-view.h"
#include "widgets/trigger.h"
#include "widgets/waveform.h"

G_BEGIN_DECLS

/* Stacked lanes of traces on one time axis. All text is plain, never markup.
 *
 * Properties:
 *   paused     the view stays where it is instead of following sb_scope_set_now()
 *   autoscale  when off, the lanes keep their ranges and can be zoomed and panned
 *   span-s     the width of the view, from 1 ms to 100,000,000 s; 10 s at first
 *   end-s      the time at its right edge. Setting it pauses; it is notified only while paused
 *   cursors    two measuring cursors show. Drag them, or pick one with A or B and move it with
 *              Left and Right, which then pan only at the edges
 *   trigger-state  an SbTriggerState; read-only
 *
 * Call g_type_ensure (SB_TYPE_SCOPE) before loading a template that names it. */
#define SB_TYPE_SCOPE (sb_scope_get_type ())
G_DECLARE_FINAL_TYPE (SbScope, sb_scope, SB, SCOPE, GtkWidget)

GtkWidget *sb_scope_new (void);

/* Keeps the time view and the markers. A lane that is added again with the same title and unit
 * gets its range back. Clears the trigger. */
void sb_scope_clear_lanes (SbScope *self);

/* Autoscale never shows less than @min_span, in the lane's unit. Returns the lane's index. */
guint sb_scope_add_lane (SbScope *self,
                         const char *title,
                         const char *unit,
                         double min_span,
                         int decimals);

/* Shows the values of @waveform, to which it takes a reference, times @factor.
 * @name may be NULL. */
void sb_scope_add_trace (SbScope *self,
                         guint lane,
                         SbWaveform *waveform,
                         const char *name,
                         guint style,
                         double factor);

/* The same for a commanded value: dashed steps over the other traces. Each value holds until the
 * next, and the last until now or sb_waveform_end_hold(). */
void sb_scope_add_reference (SbScope *self,
                             guint lane,
                             SbWaveform *waveform,
                             const char *name,
                             guint style,
                             double factor);

/* A short remark beside the title, or in the middle of an empty lane; NULL for none. */
void sb_scope_set_lane_note (SbScope *self, guint lane, const char *text);

/* Any @style is valid; the colours repeat after eight. */
void sb_scope_get_style_color (guint style, gboolean dark, GdkRGBA *color);

/* Markers may be added in any order. */
void sb_scope_add_marker (SbScope *self, double time_s, const char *label);
void sb_scope_clear_markers (SbScope *self);

/* Sets the right edge while following. Meant to be called on every frame. */
void sb_scope_set_now (SbScope *self, double time_s);

gboolean sb_scope_get_paused (SbScope *self);
void sb_scope_set_paused (SbScope *self, gboolean paused);
gboolean sb_scope_get_autoscale (SbScope *self);
void sb_scope_set_autoscale (SbScope *self, gboolean autoscale);
double sb_scope_get_span_s (SbScope *self);
void sb_scope_set_span_s (SbScope *self, double span_s);

double sb_scope_get_end_s (SbScope *self);
void sb_scope_set_end_s (SbScope *self, double end_s);

/* Lets the view go anywhere between these times, for an owner that fills the waveform as it moves.
 */
void sb_scope_set_extent (SbScope *self, double from_s, double to_s);
void sb_scope_set_time_axis (SbScope *self, SbTimeAxis axis);
/* Draws again, with new readings, as after the waveform were filled anew. */
void sb_scope_invalidate (SbScope *self);

/* A @factor above 1 zooms in: 2 halves the span. */
void sb_scope_zoom (SbScope *self, double factor);

/* Follows again with the first span, or returns to the fixed range; and autoscales. */
void sb_scope_reset_view (SbScope *self);

/* For data that are not live: shows these times, which may be negative, and stays paused. The
 * legend keeps the traces' names. Clears the trigger. Nothing watches the waveform in this mode, so
 * fill each one before adding it. */
void sb_scope_set_fixed_range (SbScope *self, double from_s, double to_s);
void sb_scope_clear_fixed_range (SbScope *self);

/* The cursors keep to their samples while paused, and to their places on screen while following.
 * Showing them puts them in view. */
gboolean sb_scope_get_cursors (SbScope *self);
void sb_scope_set_cursors (SbScope *self, gboolean shown);
void sb_scope_get_cursor_times (SbScope *self, double *a_s, double *b_s);
void sb_scope_set_cursor_times (SbScope *self, double a_s, double b_s);

/* Follows until the lane's first trace that is no reference crosses @level, in the lane's unit,
 * then runs on until the crossing is a fifth from the left, and pauses. Resuming arms it again.
 * The lane must have such a trace, and the range must not be fixed. */
void sb_scope_set_trigger (SbScope *self, guint lane, double level, SbTriggerEdge edge);
void sb_scope_clear_trigger (SbScope *self);
SbTriggerState sb_scope_get_trigger_state (SbScope *self);

/* An SbPictureFunc. */
void sb_scope_draw_picture (GtkWidget *widget, cairo_t *cr, int width, int height, int scale);

G_END_DECLS
