/* Proves what ROM holds, in the only way there is: by reading after a restart. */
#pragma once

#include "app/core/parameters/values.h"

typedef enum
{
  SB_RESTART_COMMAND,     /* where sb_motor_can_restart() */
  SB_RESTART_POWER_CYCLE, /* waits for the motor to fall silent and to come back */
  SB_RESTART_DONE,        /* the user has just cycled the power */
} SbRestart;

typedef struct
{
  SbRestart restart;
  gint64 patience_us; /* for a power cycle */
  /* Optional: the motor has fallen silent. Called on the bus's thread. */
  void (*gone) (gpointer data);
  gpointer data;
} SbSurvivalOptions;

typedef struct
{
  const SbParameter *parameter;
  double saved; /* raw */
  double found; /* raw; NAN when it could not be read */
} SbSurvivor;

gboolean sb_motor_can_restart (const SbMotor *motor);

/* Returns an array of SbSurvivor, one for each value saved since the last check; one has survived
 * when `found == saved`. With nothing to check, or with a restart command for a motor that is
 * turning, it is SB_ERROR_REFUSED. Can be cancelled. */
GArray *
sb_survival_check (SbBus *bus, guint handle, const SbSurvivalOptions *options, GError **error);

/* "speed.kp survived the restart: 60.", translated. */
char *sb_survivor_describe (const SbSurvivor *self, const SbMotor *motor);
