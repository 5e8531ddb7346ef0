#pragma once

#include "app/gui/scope/lanes.h"

G_BEGIN_DECLS

/* Draws the recording that is laid over a replay in the same lanes, and says which it is and by
 * what offset. It hides while there is none. */
#define SB_TYPE_COMPARISON_BAR (sb_comparison_bar_get_type ())
G_DECLARE_FINAL_TYPE (SbComparisonBar, sb_comparison_bar, SB, COMPARISON_BAR, GtkBox)

/* Once. Both must outlast it. */
void sb_comparison_bar_set_lanes (SbComparisonBar *self, SbLanes *lanes, SbScope *scope);

G_END_DECLS
