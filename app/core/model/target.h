/* What the motion command in force asks of a motor, whoever sent it. */
#pragma once

#include <glib.h>

/* Sessions store these numbers. */
typedef enum
{
  SB_TARGET_NONE, /* or not known */
  SB_TARGET_IQ,
  SB_TARGET_SPEED,
  SB_TARGET_ANGLE,
  /* Nobody reads the angle, so it is counted from the encoder, and may be off by whole turns. */
  SB_TARGET_ANGLE_OTHER_TURN,
  /* The same, from an encoder that may be on another shaft. */
  SB_TARGET_ANGLE_OTHER_SHAFT,
  SB_TARGET_POWER,
  SB_N_TARGET_KINDS,
} SbTargetKind;

typedef struct
{
  SbTargetKind kind;
  double value; /* raw, as the channel that measures it */
} SbTarget;
