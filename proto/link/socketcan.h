/* A CAN interface of the kernel. */
#pragma once

#include "proto/link/link.h"

/* A `bitrate` of 0 takes the interface as it is. Besides frames, the link gives the controller's
 * error reports, flagged SB_FRAME_ERROR and laid out as in linux/can/error.h. */
SbLink *sb_socketcan_open (const char *name, guint bitrate, SbClock *clock, GError **error);
