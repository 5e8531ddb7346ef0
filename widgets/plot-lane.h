#pragma once

#include "widgets/axis-range.h"
#include "widgets/plot-types.h"

G_BEGIN_DECLS

/* A lane and what is in it. Strings are valid UTF-8, never NULL. */

typedef struct
{
  SbWaveform *waveform;
  char *name;
  guint style;
  double factor;
  double offset_s;
  gboolean is_reference;
  gboolean is_faded;
  double value;     /* on show, held between calls to sb_plot_take_readings() */
  char *reading;    /* the same, with its unit */
  guint64 read_end; /* the end of the waveform at that time */
} SbPlotTrace;

typedef struct
{
  char *label;
  double value;
  SbLineKind kind;
  gboolean is_strong;
} SbPlotLine;

typedef struct
{
  char *key;
  char *title;
  char *unit;
  char *note;
  double min_span;
  int decimals;
  GPtrArray *traces;
  GArray *lines;
  double scale; /* of its unit to a base unit; 0 if it has none */
  double weight;
  SbAxisRange fixed_range;
  SbAxisRange range;      /* on show */
  gboolean is_zoomed;     /* the user has moved it, and it stays there */
  double largest_reading; /* never shrinks, so that the room kept for digits does not jitter */
} SbPlotLane;

/* Traces that are highlighted together: those of a style, which is their number, or its faded ones.
 */
static inline guint
sb_plot_trace_get_series (const SbPlotTrace *self)
{
  return self->style | (self->is_faded ? 1U << 31 : 0);
}

/* A valid copy of any text, or of NULL. */
char *sb_plot_copy_text (const char *text);

SbPlotLane *sb_plot_lane_new (const char *title, const char *unit, double min_span, int decimals);
void sb_plot_lane_free (SbPlotLane *self);

SbPlotTrace *sb_plot_lane_add_trace (SbPlotLane *self,
                                     SbWaveform *waveform,
                                     const char *name,
                                     guint style,
                                     double factor);

static inline const SbPlotTrace *
sb_plot_lane_get_trace (const SbPlotLane *self, guint index)
{
  return g_ptr_array_index (self->traces, index);
}

/* The first that is neither a reference nor faded, or NULL. */
const SbPlotTrace *sb_plot_lane_get_measured (const SbPlotLane *self);

/* These two return TRUE if that changed anything. */
gboolean sb_plot_lane_set_note (SbPlotLane *self, const char *note);
gboolean sb_plot_lane_set_lines (SbPlotLane *self, const SbLine *lines, guint n_lines);

/* TRUE until one of its traces has had a sample in view. */
gboolean sb_plot_lane_is_empty (const SbPlotLane *self);

/* The extremes, as shown, between two times. */
SbExtremes sb_plot_trace_get_extremes (const SbPlotTrace *self, double from_s, double before_s);
SbExtremes sb_plot_lane_get_extremes (const SbPlotLane *self, double from_s, double before_s);

/* Widens @shown, the extremes of the traces, by the lines that are strong or near. */
SbExtremes sb_plot_lane_include_lines (const SbPlotLane *self, SbExtremes shown);

G_END_DECLS
