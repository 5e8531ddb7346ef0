/* What may hold a step's response back, whatever its gains. */
#pragma once

#include <glib.h>

typedef enum
{
  SB_RUN_LIMIT_TORQUE,      /* the drive's own, in A */
  SB_RUN_LIMIT_CURRENT_CAP, /* the envelope's, which the command carried */
  SB_RUN_LIMIT_SPEED,       /* the drive's own, in °/s */
  SB_RUN_LIMIT_POSITION_SPEED,
  SB_RUN_LIMIT_SPEED_CAP, /* the command's, a little under the envelope's speed */
  SB_RUN_LIMIT_RAMP,      /* in °/s² */
  SB_N_RUN_LIMITS,
} SbRunLimitKind;

typedef struct
{
  double value; /* a magnitude at the output shaft; 0 where there is none, or it is not known */
  gboolean was_met;
} SbRunLimit;

/* For scripts and sessions: "torque", "current-cap", "speed", "position-speed", "speed-cap",
 * "ramp". */
const char *sb_run_limit_get_name (SbRunLimitKind kind);
/* Translated. */
const char *sb_run_limit_get_label (SbRunLimitKind kind);
const char *sb_run_limit_get_unit (SbRunLimitKind kind);
/* "Held back by the drive’s torque limit of 2 A.", translated. */
char *sb_run_limit_describe (SbRunLimitKind kind, double value);
