/* Readings of current that are wrong for one sample. */
#pragma once

#include "app/core/analysis/step-response.h"

/* Drops from an array of SbStepPoint, in order of time, each value that towers over those around
 * it. Right after a step at time 0 a true current may do so, and is believed up to `plausible`. */
void sb_spikes_remove (GArray *points, double plausible);
