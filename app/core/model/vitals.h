/* A motor's condition as lines to show. */

#pragma once

#include "app/core/model/motor.h"

#define SB_MAX_VITALS 12

typedef struct
{
  const char *label; /* translated */
  char text[SB_SERIAL_BYTES];
} SbVital;

/* `latest` has the last value of each channel. Only what the motor has is listed; returns how many.
 */
guint sb_vitals_list (const SbMotor *motor, const SbSample *latest, SbVital vitals[SB_MAX_VITALS]);
/* Its protocol, and what it told of itself. */
guint sb_vitals_list_identity (const SbMotor *motor, SbVital vitals[SB_MAX_VITALS]);
