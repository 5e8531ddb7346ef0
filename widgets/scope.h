#pragma once

#include <gtk/gtk.h>

#include "widgets/series.h"

G_BEGIN_DECLS

/* Stacked lanes of traces on one time axis. All text is plain, never markup.
 *
 * Properties:
 *   paused     the view stays where it is instead of following sb_scope_set_now()
 *   autoscale  when off, the lanes keep their ranges and can be zoomed and panned
 *   span-s     the width of the view, from 1 ms to 1,000,000 s; 10 s at first
 *
 * Call g_type_ensure (SB_TYPE_SCOPE) before loading a template that names it. */
#define SB_TYPE_SCOPE (sb_scope_get_type ())
G_DECLARE_FINAL_TYPE (SbScope, sb_scope, SB, SCOPE, GtkWidget)

GtkWidget *sb_scope_new (void);

/* Keeps the time view and the markers. A lane that is added again with the same title and unit
 * gets its range back. */
void sb_scope_clear_lanes (SbScope *self);

/* Autoscale never shows less than @min_span, in the lane's unit. Returns the lane's index. */
guint sb_scope_add_lane (SbScope *self,
                         const char *title,
                         const char *unit,
                         double min_span,
                         int decimals);

/* Shows the values of @series, to which it takes a reference, times @factor.
 * @name may be NULL. */
void sb_scope_add_trace (SbScope *self,
                         guint lane,
                         SbSeries *series,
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

/* A @factor above 1 zooms in: 2 halves the span. */
void sb_scope_zoom (SbScope *self, double factor);

/* Follows again, with the first span and autoscale. */
void sb_scope_reset_view (SbScope *self);

G_END_DECLS
