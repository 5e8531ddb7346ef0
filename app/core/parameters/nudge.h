/* The steps by which arrow keys change a value. */
#pragma once

#include "proto/parameter.h"

/* The raw value that many steps up or down, stopping at the ends of the manual's range. A value
 * that is unknown, out of that range or no limit is returned as it is. */
double sb_parameter_nudge (const SbParameter *self,
                           SbStore store,
                           const SbGearing *gearing,
                           double raw,
                           int n_steps);
