#pragma once

#include "widgets/lane-settings.h"
#include "widgets/plot-lane.h"
#include "widgets/time-view.h"
#include "widgets/trigger.h"

G_BEGIN_DECLS

/* What a scope shows, with no knowledge of how it is drawn. Strings are valid UTF-8, never NULL. */

#define SB_PLOT_FADED_ALPHA 0.45

typedef struct
{
  SbTimeFormatFunc func;
  gpointer data;
  GDestroyNotify destroy;
} SbTimeFormat;

typedef struct
{
  double time_s;
  char *label;
} SbPlotMarker;

#define SB_N_CURSORS 2

/* The measuring cursors, A and B. */
typedef struct
{
  gboolean shown;
  guint active; /* the one that the keys move */
  double times_s[SB_N_CURSORS];
} SbPlotCursors;

typedef struct
{
  GPtrArray *lanes;
  GArray *markers;     /* in order of time */
  SbPlotMarker anchor; /* at NAN for none */
  GHashTable *former_ranges;
  SbLaneSettings settings;
  SbTimeView view;
  SbTimeAxis axis;
  SbTimeFormat time_format;
  SbExtremes extent_s; /* where there are samples, in the waveform or not */
  gboolean autoscale;
  double cursor; /* the pointer: 0 at the left edge, 1 at the right, NAN for none */
  SbPlotCursors cursors;
  SbTrigger trigger;
  char *awaited_label; /* these two are for a trigger on an event */
  char *fired_label;
  guint chosen_series;
  guint pointed_series; /* goes before the chosen one */
  gboolean has_lane_menu;
} SbPlot;

SbPlot *sb_plot_new (void);
void sb_plot_free (SbPlot *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbPlot, sb_plot_free)

void sb_plot_clear_lanes (SbPlot *self);
SbPlotLane *
sb_plot_add_lane (SbPlot *self, const char *title, const char *unit, double min_span, int decimals);

static inline SbPlotLane *
sb_plot_get_lane (const SbPlot *self, guint index)
{
  return g_ptr_array_index (self->lanes, index);
}

/* Gives each lane its weight and its fixed range. */
void sb_plot_apply_settings (SbPlot *self);

gboolean sb_plot_is_autoscaled (const SbPlot *self, const SbPlotLane *lane);

void sb_plot_set_time_format (SbPlot *self, SbTimeFormat format);

/* The series that stands out, or SB_NO_STYLE, as when no trace has it. */
guint sb_plot_get_highlight (const SbPlot *self);
gboolean sb_plot_is_dimmed (const SbPlot *self, const SbPlotTrace *trace);
double sb_plot_get_alpha (const SbPlot *self, const SbPlotTrace *trace);

/* The present of a paused recording, if that is in view; else NAN. */
double sb_plot_get_playhead_s (const SbPlot *self);

/* The height of the line as it is drawn, in the lane's unit; NAN where there is none. */
double sb_plot_get_value (const SbPlot *self, const SbPlotTrace *trace, double time_s);

/* Until when the last value of a reference holds. */
double sb_plot_get_hold_end_s (const SbPlot *self);

void sb_plot_add_marker (SbPlot *self, double time_s, const char *label);

/* The index of the first marker at or after @time_s, or their number. */
guint sb_plot_find_marker (const SbPlot *self, double time_s);

/* The times of the oldest and newest sample of all traces, widened to any fixed range. */
SbExtremes sb_plot_get_data_times (const SbPlot *self);

/* Whether a trace or marker is in view, so that scrolling would show. */
gboolean sb_plot_has_content_in_view (const SbPlot *self);

/* The sample that a trace reports for the pointer, else for the playhead or the right edge. */
gboolean sb_plot_get_sample (const SbPlot *self, const SbPlotTrace *trace, SbWaveformEntry *sample);

/* Returns TRUE if a reading has changed, or a waveform has grown since the last call. */
gboolean sb_plot_take_readings (SbPlot *self);

/* The latest values in words, a line for each lane: "Speed: Shoulder 360 °/s, Elbow no value". */
char *sb_plot_describe (const SbPlot *self);

G_END_DECLS
