/* Binds a yes to the unit that the question was about. The next motor out of its box has the same
 * ID and the same values, and a swap while the question is open need not be seen. */
#pragma once

#include "app/core/bus/bus.h"

/* NAN when the motor does not tell. */
double sb_bus_read_encoder_offset (SbBus *bus, guint handle);

typedef struct
{
  guint handle;
  SbIdentity identity;
  double encoder_offset;
} SbUnitStamp;

/* These only read. */

SbUnitStamp sb_unit_stamp_take (SbBus *bus, guint handle);
/* Refuses if the serial number or the zero is now another. A read that fails is left for whatever
 * follows to report. */
gboolean sb_unit_stamp_check (const SbUnitStamp *self, SbBus *bus, GError **error);
