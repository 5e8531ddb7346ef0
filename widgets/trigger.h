#pragma once

#include "widgets/time-view.h"

G_BEGIN_DECLS

typedef enum
{
  SB_TRIGGER_RISING = 1 << 0,
  SB_TRIGGER_FALLING = 1 << 1,
  SB_TRIGGER_EITHER = SB_TRIGGER_RISING | SB_TRIGGER_FALLING,
} SbTriggerEdge;

typedef enum
{
  SB_TRIGGER_OFF,
  SB_TRIGGER_ARMED,    /* waiting for a crossing */
  SB_TRIGGER_FIRED,    /* the view runs on, to show what follows */
  SB_TRIGGER_CAPTURED, /* the view has paused */
} SbTriggerState;

#define SB_TYPE_TRIGGER_STATE (sb_trigger_state_get_type ())
GType sb_trigger_state_get_type (void);

/* Where the crossing ends up, as a share of the view from its left edge. */
#define SB_TRIGGER_POSITION 0.2

/* A single-shot trigger. */
typedef struct
{
  SbTriggerState state;
  gboolean is_event; /* its owner fires it, and it has no level */
  guint lane;
  double level;
  SbTriggerEdge edge;
  double seen_s;     /* a waveform that is filled anew repeats what came before this */
  guint64 next;      /* the first entry that has not been looked at */
  double crossing_s; /* once it has fired */
} SbTrigger;

/* Only samples that @waveform gets from now on can fire it. */
void sb_trigger_arm (SbTrigger *self, const SbWaveform *waveform);

/* Looks for a crossing in the new samples, times @factor and later by @offset_s. */
void sb_trigger_watch (SbTrigger *self, const SbWaveform *waveform, double factor, double offset_s);

/* Pauses @view once the crossing is in place. */
void sb_trigger_step (SbTrigger *self, SbTimeView *view);

G_END_DECLS
