/* An RS485 adapter. Finding frames in its bytes is the protocols' job. */
#pragma once

#include "proto/link/link.h"

SbLink *sb_rs485_open (const char *path, guint baud, SbClock *clock, GError **error);
