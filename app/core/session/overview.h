/* The table that makes zooming cost the same at any length: the extremes of every track over
 * stretches of time, which double in width from level to level.
 *
 * It is only a short cut. A stretch with few readings is left out, as is one that a crash cut
 * short, and whatever no stretch covers is taken from the readings themselves. */

#pragma once

#include "app/core/session/schema.h"

#define SB_OVERVIEW_LEVELS 30
/* Of level 0's width in microseconds: 33 ms. */
#define SB_OVERVIEW_SHIFT 15

/* Raw values; `low` is above `high` for an SbTrack that has none. */
typedef struct
{
  float low[SB_N_TRACKS];
  float high[SB_N_TRACKS];
} SbRanges;

typedef struct SbOverview SbOverview;

/* For the motors whose rows follow `motor_base`, on any bus. */
SbOverview *sb_overview_new (sqlite3 *db, gint64 motor_base, gint64 start_us, GError **error);
void sb_overview_free (SbOverview *self);

/* These two write, within a transaction. */
gboolean
sb_overview_add (SbOverview *self, gint64 time_us, gint64 motor_row, const SbSample *sample);
gboolean sb_overview_finish (SbOverview *self);
/* Forgets the stretches that are under way. */
void sb_overview_restart (SbOverview *self);

SbRanges sb_overview_unpack (const guint8 *bytes, gsize length);
