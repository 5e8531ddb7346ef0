/* Decides which lanes and traces a scope gets for some motors. */
#pragma once

#include "app/core/service/motor-item.h"
#include "widgets/scope.h"

/* A set of SbChannel. */
#define SB_CHANNEL_BIT(channel) (1U << (channel))
#define SB_PHASE_CHANNELS                                                                          \
  (SB_CHANNEL_BIT (SB_CHANNEL_PHASE_A) | SB_CHANNEL_BIT (SB_CHANNEL_PHASE_B) |                     \
   SB_CHANNEL_BIT (SB_CHANNEL_PHASE_C))

/* Replaces the scope's lanes with those `channels` of `items` that they have, and returns the
 * lanes' titles. Only traces of the same quantity share a lane. */
GStrv sb_lanes_fill (SbScope *scope, GPtrArray *items, guint channels);
/* A text that changes whenever sb_lanes_fill() would give other lanes or traces. */
char *sb_lanes_digest (GPtrArray *items, guint channels);
