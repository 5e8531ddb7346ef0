#pragma once

#include "widgets/waveform.h"

G_BEGIN_DECLS

/* The values at the bottom and top of a lane. All zeros means that it has had no data yet. */
typedef struct
{
  double low;
  double high;
} SbAxisRange;

static inline gboolean
sb_axis_range_is_set (const SbAxisRange *self)
{
  return self->high > self->low;
}

/* As near to that range as can be drawn; not set unless @low is below @high. */
SbAxisRange sb_axis_range_make (double low, double high);

/* Grows at once to hold @data, but shrinks only when most of the room is unused, so that the
 * axis does not breathe with the noise. Empty data changes nothing. */
void sb_axis_range_autoscale (SbAxisRange *self, SbExtremes data, double min_span);

/* Zooms in by @factor around @anchor, which is 0 at the bottom and 1 at the top. */
void sb_axis_range_zoom (SbAxisRange *self, double factor, double anchor);

/* Moves towards higher values by @share of the range. */
void sb_axis_range_pan (SbAxisRange *self, double share);

G_END_DECLS
