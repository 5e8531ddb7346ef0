/* A motor's state in a word or two, for the list and the table. All text is translated. */
#pragma once

#include "app/core/model/motor.h"

typedef struct
{
  const char *state;
  const char *advice; /* what to do about it; NULL for nothing */
  const char *style;  /* "error" or "warning" for what needs attention; or NULL */
} SbMotorWords;

SbMotorWords sb_motor_put_in_words (const SbMotor *motor);
