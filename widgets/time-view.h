#pragma once

#include "widgets/waveform.h"

G_BEGIN_DECLS

#define SB_TIME_VIEW_MIN_SPAN_S 1e-3
#define SB_TIME_VIEW_DEFAULT_SPAN_S 10.0
#define SB_TIME_VIEW_MAX_SPAN_S 1e8

typedef enum
{
  SB_TIME_AXIS_LIVE,     /* while following, times count back from now */
  SB_TIME_AXIS_RECORDED, /* they always count from the start, and waveform reach beyond now */
  SB_TIME_AXIS_COUNTED,  /* the same, but they are the numbers of samples */
} SbTimeAxis;

/* The stretch of time on show. Unless it is paused, it ends now. */
typedef struct
{
  double now_s;
  double end_s;
  double span_s;
  gboolean paused;
  gboolean fixed; /* always paused, and at home on the range below */
  double fixed_from_s;
  double fixed_to_s;
} SbTimeView;

#define SB_TIME_VIEW_INIT ((SbTimeView){ .span_s = SB_TIME_VIEW_DEFAULT_SPAN_S })

void sb_time_view_set_now (SbTimeView *self, double now_s);
void sb_time_view_set_paused (SbTimeView *self, gboolean paused);

/* Shows that range, and stays paused until the field `fixed` is cleared. */
void sb_time_view_fix (SbTimeView *self, double from_s, double to_s);

/* @position is 0 at the left edge and 1 at the right. */
double sb_time_view_get_time_s (const SbTimeView *self, double position);
double sb_time_view_get_position (const SbTimeView *self, double time_s);

/* FALSE for NAN. */
gboolean sb_time_view_contains (const SbTimeView *self, double time_s);

/* Moves as little as it takes for @time_s to be in view, and clear of the edges if it was not. */
void sb_time_view_reveal (SbTimeView *self, double time_s);

/* These two never move the view further off @data_s, the times of the first and last sample. */

/* Keeps the time at @anchor in place; while following, the right edge instead. */
void sb_time_view_set_span (SbTimeView *self, double span_s, double anchor, SbExtremes data_s);

/* Pauses, and moves later by @shift_s. */
void sb_time_view_pan (SbTimeView *self, double shift_s, SbExtremes data_s);

G_END_DECLS
