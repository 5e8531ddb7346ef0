#pragma once

#include "widgets/plot-layout.h"

G_BEGIN_DECLS

typedef enum
{
  SB_PART_NONE,
  SB_PART_LANE,
  SB_PART_TITLE,
  SB_PART_VALUE_AXIS,
  SB_PART_DIVIDER, /* under the lane */
  SB_PART_TIME_AXIS,
  SB_PART_CURSOR,
  SB_PART_NAME, /* in the legend */
  SB_PART_TABLE,
} SbPlotPart;

/* What is at a point of a plot. */
typedef struct
{
  SbPlotPart part;
  guint index;  /* of the lane, the cursor or the legend's entry */
  guint series; /* of the name or the trace there, or SB_NO_STYLE */
} SbPlotHit;

/* @layout may be a frame behind @plot; a lane's index is valid in both. */
SbPlotHit sb_plot_hit_test (const SbPlot *plot, const SbPlotLayout *layout, double x, double y);

G_END_DECLS
