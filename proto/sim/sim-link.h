/* A link to a simulated bench. It has no thread, and runs on a real or a simulated clock. */
#pragma once

#include "proto/link/link.h"
#include "proto/sim/bench.h"

/* A `bitrate` of 0 is the medium's default. The link holds a reference to the bench. Frames that
 * are still queued when it is freed reach the motors, at once or as the CAN queue allows.
 *
 * Fails with SB_ERROR_NOT_FOUND while the bench is unplugged, and with SB_ERROR_BUSY while the
 * bench has a link on another clock. */
SbLink *sb_sim_link_new (SbSimBench *bench, SbClock *clock, guint bitrate, GError **error);
