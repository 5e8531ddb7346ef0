/* The lines for the selected motor's drive limits and safety envelope. */
#pragma once

#include "app/gui/scope/lanes.h"

/* Keeps them on the scope for as long as `lanes` lasts. */
void sb_lane_lines_follow (SbLanes *lanes);
