/* How long a frame occupies its wire. */
#pragma once

#include "proto/frame.h"

/* On CAN this includes the stuff bits and the space after the frame. */
gint64 sb_sim_get_wire_time_us (SbMedium medium, guint bitrate, const SbFrame *frame);
