/* A frame's meaning in words. */

#pragma once

#include "proto/sniffer.h"

/* "Motor 1, reply to read motion: 36 °C, effort -28, 0 °/s, encoder 6323", translated. Angles
 * and speeds are the rotor's, and currents are counts. `dialect` is unused for SB_ROLE_OTHER. */
void sb_dissect_frame (GString *text, const SbFrame *frame, SbRole role, const SbDialect *dialect);
