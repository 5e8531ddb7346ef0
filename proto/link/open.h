/* From the name of a bus to an open link. */
#pragma once

#include "proto/link/link.h"

/* Opens any bus but a simulated one. `clock` must outlive the link. A failure is cheap and prints
 * nothing, so this can be repeated until a lost adapter is back. */
SbLink *sb_link_open (const SbAddress *address, SbClock *clock, GError **error);
