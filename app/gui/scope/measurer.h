#pragma once

#include "app/gui/scope/lanes.h"

G_BEGIN_DECLS

/* Reads the statistics between the cursors from the session file, wherever the waveforms hold only
 * an outline of that stretch, or a part. */
#define SB_TYPE_MEASURER (sb_measurer_get_type ())
G_DECLARE_FINAL_TYPE (SbMeasurer, sb_measurer, SB, MEASURER, GObject)

/* The lanes must outlast it. */
SbMeasurer *sb_measurer_new (SbLanes *lanes);
/* To be called when the waveforms have been filled anew. It follows all else by itself. */
void sb_measurer_update (SbMeasurer *self);

G_END_DECLS
