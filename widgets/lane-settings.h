#pragma once

#include "widgets/plot-lane.h"

G_BEGIN_DECLS

#define SB_LANE_SETTINGS_TYPE "(a{sd}a{s(dd)})"

/* What the user has chosen for lanes, which outlasts them: weights and fixed ranges. */
typedef struct
{
  GHashTable *weights;
  GHashTable *ranges;
} SbLaneSettings;

void sb_lane_settings_init (SbLaneSettings *self);
void sb_lane_settings_clear (SbLaneSettings *self);

double sb_lane_settings_get_weight (const SbLaneSettings *self, const char *key);
void sb_lane_settings_set_weight (SbLaneSettings *self, const char *key, double weight);

/* A range that is not set means autoscale. */
SbAxisRange sb_lane_settings_get_range (const SbLaneSettings *self, const SbPlotLane *lane);
void sb_lane_settings_set_range (SbLaneSettings *self, const SbPlotLane *lane, SbAxisRange range);

/* Returns a floating value. */
GVariant *sb_lane_settings_save (const SbLaneSettings *self);
void sb_lane_settings_restore (SbLaneSettings *self, GVariant *saved);

G_END_DECLS
