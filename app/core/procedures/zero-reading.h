/* Where a motor says that its shaft is, and what that shows of a new zero. */

#pragma once

#include "app/core/procedures/wizard.h"

typedef struct
{
  double angle_deg; /* the rotor's */
  /* Counts; NAN where the motor does not tell. */
  double count;
  double raw;
  double offset; /* the one in force, which ROM need not hold */
} SbZeroReading;

gboolean sb_zero_reading_take (SbZeroReading *self, SbBus *bus, guint handle, GError **error);

gboolean sb_zero_reading_is_at (const SbZeroReading *self, double angle_deg);
/* After a power cycle the turns are gone, and a shaft just short of its zero reads a whole one. */
gboolean sb_zero_reading_is_in_turn_at (const SbZeroReading *self, double angle_deg);

/* These two are for a reading after a restart that has evidence. They name a `reason`. */

/* Of a zero that was set where the shaft stood at `before`. `new_offset` may be NAN. */
SbConclusion sb_zero_reading_classify_mark (const SbZeroReading *self,
                                            const SbZeroReading *before,
                                            double new_offset,
                                            const char **reason);
SbConclusion
sb_zero_reading_classify_offset (const SbZeroReading *self, double new_offset, const char **reason);
