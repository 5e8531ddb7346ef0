/* One channel against another, although the two need not be measured together. */
#pragma once

#include "app/core/model/step-figures.h"

typedef struct
{
  double x;
  double y;
} SbPair;

/* From two arrays of SbStepPoint in order of time, in which a value of NAN is a gap. Each sample of
 * the sparser gives an SbPair with the other's value at that time, unless that falls in a gap. */
GArray *sb_pairs_match (const GArray *xs, const GArray *ys);
