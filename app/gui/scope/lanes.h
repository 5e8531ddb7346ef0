#pragma once

#include "app/core/service/source.h"
#include "app/gui/common/quantity.h"
#include "widgets/scope.h"

G_BEGIN_DECLS

/* A set of SbChannel, with one more bit for the following error. */
#define SB_CHANNEL_BIT(channel) (1U << (channel))
#define SB_ERROR_CHANNELS SB_CHANNEL_BIT (SB_N_CHANNELS)
#define SB_PHASE_CHANNELS                                                                          \
  (SB_CHANNEL_BIT (SB_CHANNEL_PHASE_A) | SB_CHANNEL_BIT (SB_CHANNEL_PHASE_B) |                     \
   SB_CHANNEL_BIT (SB_CHANNEL_PHASE_C))

typedef enum
{
  SB_TRACE_MEASURED,
  SB_TRACE_COMMANDED,
  SB_TRACE_ERROR,
} SbTraceKind;

typedef struct
{
  SbMotorItem *item;
  SbChannel channel;
  SbTraceKind kind;
  SbWaveform *waveform;
  SbQuantity quantity;
  guint lane;
} SbLaneTrace;

/* Keeps a scope's lanes and traces in step with the selected motor, those that are overlaid, the
 * channels and the units. It remembers their heights and fixed ranges.
 *
 * Signals:
 *   source-changed ()
 *   replaced ()  the scope has new lanes
 *   updated ()   anything about the plotted motors may have changed; it follows "replaced" */
#define SB_TYPE_LANES (sb_lanes_get_type ())
G_DECLARE_FINAL_TYPE (SbLanes, sb_lanes, SB, LANES, GObject)

/* The scope must outlast it. */
SbLanes *sb_lanes_new (SbScope *scope);

/* Either may be NULL. It keeps neither alive. */
void sb_lanes_set_motor (SbLanes *self, SbSource *source, SbMotorItem *selected);
void sb_lanes_set_channels (SbLanes *self, guint channels);
/* Even if they would be the same, for a handler of "replaced" that adds traces of its own. */
void sb_lanes_replace (SbLanes *self);

SbScope *sb_lanes_get_scope (SbLanes *self);
/* These may be NULL. */
SbSource *sb_lanes_get_source (SbLanes *self);
SbMotorItem *sb_lanes_get_selected (SbLanes *self);
/* The SbMotorItem that are plotted. This and the next last until "updated". */
GPtrArray *sb_lanes_get_motors (SbLanes *self);
/* SbLaneTrace; none if there is nothing to plot. */
const GArray *sb_lanes_get_traces (SbLanes *self);
/* The first trace of a lane, whose quantity it shows; NULL past the last lane. */
const SbLaneTrace *sb_lanes_get_first_trace (SbLanes *self, guint lane);

G_END_DECLS
