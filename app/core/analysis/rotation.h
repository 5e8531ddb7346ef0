/* Whether a shaft turns steadily enough for a frequency to be told in cycles a turn. */
#pragma once

#include "app/core/model/step-figures.h"

typedef enum
{
  SB_ROTATION_UNKNOWN,
  SB_ROTATION_RESTS,
  SB_ROTATION_REVERSES,
  SB_ROTATION_VARIES,
  SB_ROTATION_STEADY,
} SbRotationKind;

typedef struct
{
  SbRotationKind kind;
  double turns_per_s; /* above 0 if it is steady, and else NAN */
} SbRotation;

/* Between two times, from arrays of SbStepPoint in order of time. The speeds, whose scale is less
 * sure, serve only where the angles are too few. `turn_deg` is what one turn reads as. */
SbRotation sb_rotation_measure (const GArray *angles,
                                const GArray *speeds,
                                double from_s,
                                double to_s,
                                double turn_deg);
