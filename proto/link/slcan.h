/* A serial CAN adapter, driven directly, so that it needs neither root nor slcand. */
#pragma once

#include "proto/link/link.h"

SbLink *sb_slcan_open (const char *path, guint bitrate, SbClock *clock, GError **error);
