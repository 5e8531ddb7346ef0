#pragma once

#include <gtk/gtk.h>

#include "widgets/plot-types.h"
#include "widgets/time-view.h"
#include "widgets/trigger.h"
#include "widgets/waveform.h"

G_BEGIN_DECLS

/* Stacked lanes of traces on one time axis. All text is plain, never markup.
 *
 * Properties:
 *   paused     the view stays where it is instead of following sb_scope_set_now()
 *   autoscale  when off, the lanes keep their ranges. Turning it on undoes their zoom
 *   span-s     the width of the view, from 1 ms to 100,000,000 s; 10 s at first
 *   end-s      the time at its right edge. Setting it pauses; it is notified only while paused
 *   cursors    two measuring cursors show. Drag them, or pick one with A or B and move it with
 *              Left and Right, which then pan only at the edges
 *   trigger-state  an SbTriggerState; read-only
 *
 * Signals:
 *   lanes-changed ()  a weight or a fixed range has changed, so they are worth saving
 *   lane-activated (guint lane, GdkRectangle *title)  the user asks to set the lane's range
 *   cursors-moved ()  also when they show or hide, but not as they ride on a view that follows
 *   time-clicked (double time_s)  a plain click in a lane or on the time axis
 *
 * Call g_type_ensure (SB_TYPE_SCOPE) before loading a template that names it. */
#define SB_TYPE_SCOPE (sb_scope_get_type ())
G_DECLARE_FINAL_TYPE (SbScope, sb_scope, SB, SCOPE, GtkWidget)

GtkWidget *sb_scope_new (void);

/* Keeps the time view and the markers. A lane that is added again with the same title and unit
 * gets its range back. Clears a level trigger. */
void sb_scope_clear_lanes (SbScope *self);

/* Autoscale never shows less than @min_span, in the lane's unit. Returns the lane's index. */
guint sb_scope_add_lane (SbScope *self,
                         const char *title,
                         const char *unit,
                         double min_span,
                         int decimals);

/* Names the lane for its weight and its fixed range, in any language; the title does until then. */
void sb_scope_set_lane_key (SbScope *self, guint lane, const char *key);

/* The lane's unit is @factor times a base unit. A fixed range is then kept in that, and outlasts a
 * change of unit. */
void sb_scope_set_lane_scale (SbScope *self, guint lane, double factor);

guint sb_scope_get_n_lanes (SbScope *self);
const char *sb_scope_get_lane_title (SbScope *self, guint lane);
const char *sb_scope_get_lane_unit (SbScope *self, guint lane);

/* Gives the range on show, or zeros if there is none yet. Returns whether the lane has a fixed one.
 */
gboolean sb_scope_get_lane_range (SbScope *self, guint lane, double *low, double *high);

/* A fixed range belongs to the lane's key, and to its unit unless it has a scale. Resetting the
 * view returns to it. */
void sb_scope_fix_lane_range (SbScope *self, guint lane, double low, double high);
void sb_scope_autoscale_lane (SbScope *self, guint lane);

/* The lanes share the height by their weights, which are 1 at first. */
double sb_scope_get_lane_weight (SbScope *self, const char *key);
void sb_scope_set_lane_weight (SbScope *self, const char *key, double weight);

/* The weights and fixed ranges of all lanes that there have been, as a floating (a{sd}a{s(dd)}).
 * Restoring skips values that make no sense, and emits nothing. */
GVariant *sb_scope_save_lanes (SbScope *self);
void sb_scope_restore_lanes (SbScope *self, GVariant *saved);

/* Replaces the lane's horizontal lines with copies of these. Setting the same ones draws nothing.
 */
void sb_scope_set_lane_lines (SbScope *self, guint lane, const SbLine *lines, guint n_lines);

/* The rectangle that the lanes fill, without axes or legend, as last drawn. It is also the
 * accessible child "Plot area". */
void sb_scope_get_plot_area (SbScope *self, GdkRectangle *area);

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

/* Either of those, with all options. */
void sb_scope_add_trace_full (SbScope *self, guint lane, const SbTraceOptions *options);

/* Dims all traces but those of @style that are not faded, as a click on their name does;
 * SB_NO_STYLE for none. */
void sb_scope_set_highlight (SbScope *self, guint style);

/* A short remark beside the title, or in the middle of an empty lane; NULL for none. */
void sb_scope_set_lane_note (SbScope *self, guint lane, const char *text);

/* Markers may be added in any order. */
void sb_scope_add_marker (SbScope *self, double time_s, const char *label);
void sb_scope_clear_markers (SbScope *self);

/* One highlighted marker, which zooming keeps in view once it is there. NAN for none. */
void sb_scope_set_anchor (SbScope *self, double time_s, const char *label);

/* Pauses, with @time_s in the middle. */
void sb_scope_center_on (SbScope *self, double time_s);

/* Sets the right edge while following. Meant to be called on every frame. In a recording that is
 * paused it is a playhead: where it is in view, it is drawn and the readings are taken there. */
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
/* For all times but those that count back from now, and those of a fixed range. NULL gives seconds.
 */
void sb_scope_set_time_format (SbScope *self,
                               SbTimeFormatFunc format,
                               gpointer data,
                               GDestroyNotify destroy);
/* Draws again, with new readings, as after the waveform were filled anew. */
void sb_scope_invalidate (SbScope *self);

/* A @factor above 1 zooms in: 2 halves the span. */
void sb_scope_zoom (SbScope *self, double factor);

/* Undoes the lanes' zoom. Live data follow again with the first span, and a fixed range of time
 * returns. A recording is never resumed: if it is paused, all of its extent shows. */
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
/* The same for an event that the owner knows of. @label is shown meanwhile: "Waiting for a fault".
 */
void sb_scope_set_event_trigger (SbScope *self, const char *label);
/* Does nothing unless such a trigger is armed and the view follows. @label names what happened. */
void sb_scope_fire_trigger (SbScope *self, double time_s, const char *label);
void sb_scope_clear_trigger (SbScope *self);
SbTriggerState sb_scope_get_trigger_state (SbScope *self);

/* An SbPictureFunc. */
void sb_scope_draw_picture (GtkWidget *widget, cairo_t *cr, int width, int height, int scale);

G_END_DECLS
