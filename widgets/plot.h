#pragma once

#include "widgets/axis-range.h"
#include "widgets/time-view.h"
#include "widgets/trigger.h"
#include "widgets/waveform.h"

G_BEGIN_DECLS

/* What a scope shows, with no knowledge of how it is drawn. Strings are valid UTF-8, never NULL. */

typedef struct
{
  SbWaveform *waveform;
  char *name;
  guint style;
  double factor;
  gboolean is_reference; /* each value holds until the next entry */
  char *reading;         /* the value on show, held between calls to sb_plot_take_readings() */
  guint64 read_end;      /* the end of the waveform at that time */
} SbPlotTrace;

typedef struct
{
  char *title;
  char *unit;
  char *note;
  double min_span;
  int decimals;
  GPtrArray *traces;
  SbAxisRange range;
  double largest_reading; /* never shrinks, so that the room kept for digits does not jitter */
} SbPlotLane;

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
  GArray *markers; /* in order of time */
  GHashTable *former_ranges;
  SbTimeView view;
  SbTimeAxis axis;
  SbExtremes extent_s; /* where there are samples, in the waveform or not */
  gboolean autoscale;
  double cursor; /* the pointer: 0 at the left edge, 1 at the right, NAN for none */
  SbPlotCursors cursors;
  SbTrigger trigger;
} SbPlot;

SbPlot *sb_plot_new (void);
void sb_plot_free (SbPlot *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbPlot, sb_plot_free)

void sb_plot_clear_lanes (SbPlot *self);
SbPlotLane *
sb_plot_add_lane (SbPlot *self, const char *title, const char *unit, double min_span, int decimals);
SbPlotTrace *sb_plot_lane_add_trace (SbPlotLane *lane,
                                     SbWaveform *waveform,
                                     const char *name,
                                     guint style,
                                     double factor);

/* The first that is no reference, or NULL. */
const SbPlotTrace *sb_plot_lane_get_measured (const SbPlotLane *lane);

/* The height of the line as it is drawn, in the lane's unit; NAN where there is none. */
double sb_plot_get_value (const SbPlot *self, const SbPlotTrace *trace, double time_s);

/* Until when the last value of a reference holds. */
double sb_plot_get_hold_end_s (const SbPlot *self);

/* Returns TRUE if that changed the note. */
gboolean sb_plot_lane_set_note (SbPlotLane *lane, const char *note);

/* TRUE until one of its traces has had a sample in view. */
gboolean sb_plot_lane_is_empty (const SbPlotLane *lane);

void sb_plot_add_marker (SbPlot *self, double time_s, const char *label);

/* The index of the first marker at or after @time_s, or their number. */
guint sb_plot_find_marker (const SbPlot *self, double time_s);

/* The times of the oldest and newest sample of all traces, widened to any fixed range. */
SbExtremes sb_plot_get_data_times (const SbPlot *self);

/* The extremes, as shown, of a lane's traces between two times. */
SbExtremes sb_plot_lane_get_extremes (const SbPlotLane *lane, double from_s, double before_s);

/* Whether a trace or marker is in view, so that scrolling would show. */
gboolean sb_plot_has_content_in_view (const SbPlot *self);

/* The sample that a trace reports for the cursor, or for the right edge if there is no cursor. */
gboolean sb_plot_get_sample (const SbPlot *self, const SbPlotTrace *trace, SbWaveformEntry *sample);

/* Returns TRUE if a reading has changed, or a waveform has grown since the last call. */
gboolean sb_plot_take_readings (SbPlot *self);

/* The latest values in words, a line for each lane: "Speed: Shoulder 360 °/s, Elbow no value". */
char *sb_plot_describe (const SbPlot *self);

G_END_DECLS
