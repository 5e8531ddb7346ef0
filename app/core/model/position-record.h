/* What lasts of a joint's position from one run of the program to the next; in the rotor's
 * degrees. */
#pragma once

#include <glib.h>

typedef struct
{
  double drive_deg;   /* as last read; NAN before the first */
  double carried_deg; /* whole turns to add to that */
  gboolean lost;
  gboolean unsettled;      /* it may have been moved or switched off since that reading */
  gboolean awaits_zero;    /* a new zero has been sent, and is not yet in force */
  gboolean temporary_zero; /* a restart would shift the angle by less than a turn */
} SbPositionRecord;
