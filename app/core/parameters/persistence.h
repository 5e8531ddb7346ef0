/* Proves what ROM holds, in the only way there is: by reading after a restart. */
#pragma once

#include "app/core/parameters/restart.h"
#include "app/core/parameters/values.h"

typedef enum
{
  SB_FATE_UNKNOWN, /* it could not be read, and is still to be checked */
  SB_FATE_SURVIVED,
  SB_FATE_LOST,
  SB_FATE_REPLACED, /* it was never saved, but set anew by a value that was */
} SbFate;

typedef struct
{
  const SbParameter *parameter;
  double saved; /* raw; for SB_FATE_REPLACED, what RAM held */
  double found; /* raw; NAN when it could not be read */
  SbFate fate;
  SbEvidence evidence; /* of the restart */
} SbCheckedValue;

/* Returns an array of SbCheckedValue, never empty: one for each value saved since the last check,
 * and for each that those have replaced. With nothing to check it is SB_ERROR_REFUSED; otherwise it
 * fails as sb_restart_await() does, and leaves them all to be checked. A motor that was saved a new
 * ID is followed there, and is then its entry's successor. */
GArray *
sb_persistence_check (SbBus *bus, guint handle, const SbRestartOptions *options, GError **error);

/* For scripts and sessions. */
const char *sb_fate_get_name (SbFate fate);
/* "speed.kp survived the restart: 60.", translated. */
char *sb_checked_value_describe (const SbCheckedValue *self, const SbMotor *motor);
